:- module(ctypes, [is_alnum/1, is_alpha/1, is_ascii/1, is_digit/1, is_lower/1, is_upper/1, is_punct/1, is_space/1, is_white/1]).

% Tests on a character or its code.

is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_ascii(Code) :- code_type(Code, ascii).
is_digit(Code) :- code_type(Code, digit).
is_lower(Code) :- code_type(Code, lower).
is_upper(Code) :- code_type(Code, upper).
is_punct(Code) :- code_type(Code, punct).
is_space(Code) :- code_type(Code, space).
is_white(Code) :- code_type(Code, white).
