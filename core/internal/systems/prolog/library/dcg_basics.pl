:- module('dcg/basics', [
    eos/2, eol/2, remainder/3, string/3, string_without/4, white/2, whites/2, blank/2, blanks/2, blanks_to_nl/2,
    nonblank/3, nonblanks/3, digit/3, digits/3, integer/3, float/3, number/3, xdigit/3, xdigits/3, xinteger/3,
    alpha_to_lower/3, atom/3, prolog_var_name/3
]).

% Non-terminals over lists of character codes. But for string//1, each takes as much as it can.

eos([], []).

remainder(Rest, Rest, []).

eol --> "\n", !.
eol --> "\r\n", !.
eol --> eos.

% string(-Codes)//: any codes, the fewest first.
string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

% string_without(+Ends, -Codes)//: the codes before the first of Ends, which is a string or a list of codes.
string_without(Ends, Codes) -->
    { string(Ends) -> string_codes(Ends, Stops) ; Stops = Ends },
    codes_before(Stops, Codes).

codes_before(Stops, [Code|Codes]) --> [Code], { \+ memberchk(Code, Stops) }, !, codes_before(Stops, Codes).
codes_before(_, []) --> [].

code_of(Type, Code) --> [Code], { code_type(Code, Type) }.

codes_of(Type, [Code|Codes]) --> code_of(Type, Code), !, codes_of(Type, Codes).
codes_of(_, []) --> [].

% Spacing is read but never generated.
spacing(Type) --> [Code], { nonvar(Code), code_type(Code, Type) }.

white --> spacing(white).

whites --> white, !, whites.
whites --> [].

blank --> spacing(space).

blanks --> blank, !, blanks.
blanks --> [].

blanks_to_nl --> "\n", !.
blanks_to_nl --> blank, !, blanks_to_nl.
blanks_to_nl --> eos.

nonblank(Code) --> code_of(graph, Code).

nonblanks(Codes) --> codes_of(graph, Codes).

digit(Code) --> code_of(digit, Code).

digits(Codes) --> codes_of(digit, Codes).

% A number that is given is written, and one that is not is read.
integer(Integer) --> { nonvar(Integer) }, !, formatted('~d', Integer).
integer(Integer) --> signed_digits(Codes, []), { number_codes(Integer, Codes) }.

float(Float) --> { nonvar(Float) }, !, { must_be(float, Float) }, formatted('~w', Float).
float(Float) --> number(Float), { float(Float) }.

number(Number) --> { nonvar(Number) }, !, formatted('~w', Number).
number(Number) -->
    signed_digits(Codes, Fraction),
    fraction_digits(Fraction, Exponent),
    exponent_digits(Exponent),
    { number_codes(Number, Codes) }.

formatted(Format, Value, Codes, Rest) :-
    format(codes(Written), Format, [Value]),
    append(Written, Rest, Codes).

% These give what they read as a difference list.
signed_digits([0'-|Codes], Tail) --> "-", !, some_digits(Codes, Tail).
signed_digits(Codes, Tail) --> "+", !, some_digits(Codes, Tail).
signed_digits(Codes, Tail) --> some_digits(Codes, Tail).

some_digits(Codes, Tail) --> digits([First|Others]), { append([First|Others], Tail, Codes) }.

fraction_digits([0'.|Codes], Tail) --> ".", some_digits(Codes, Tail), !.
fraction_digits(Tail, Tail) --> [].

exponent_digits([0'e|Codes]) --> ( "e" ; "E" ), !, signed_digits(Codes, []).
exponent_digits([]) --> [].

xdigit(Weight) --> code_of(xdigit(Weight), _).

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

xinteger(Integer) --> { nonvar(Integer) }, !, formatted('~16r', Integer).
xinteger(Integer) --> xdigits([First|Others]), { hexadecimal(Others, First, Integer) }.

hexadecimal([], Value, Value).
hexadecimal([Weight|Weights], SoFar, Value) :-
    Next is 16 * SoFar + Weight,
    hexadecimal(Weights, Next, Value).

% alpha_to_lower(?Lower)//: a letter of either case.
alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   code_type(Code, upper(Small))
    ->  Lower = Small
    ;   code_type(Code, lower),
        Lower = Code
    }.

atom(Atom) --> { must_be(nonvar, Atom) }, formatted('~w', Atom).

prolog_var_name(Name) -->
    code_of(prolog_var_start, First),
    codes_of(prolog_identifier_continue, Others),
    { atom_codes(Name, [First|Others]) }.
