:- module(backcomp, [
    sumlist/2, checklist/2, sublist/3, proper_list/1, merge/3, merge_set/3, 'C'/3, otherwise/0,
    variant/2, subsumes_chk/2, assertion/1, concat_atom/2, concat_atom/3, sformat/3,
    concat/3, string_to_list/2, substring/4, simple/1, unknown/2
]).

% Names from older Prologs, which textbooks still use.

sumlist(Numbers, Sum) :-
    sum_list(Numbers, Sum).

checklist(Goal, List) :-
    maplist(Goal, List).

sublist(Test, List, Kept) :-
    include(Test, List, Kept).

proper_list(Term) :-
    is_list(Term).

% merge(+Xs, +Ys, -Merged): merges two sorted lists, and keeps what both have twice.
merge([], Ys, Ys).
merge([X|Xs], [], [X|Xs]).
merge([X|Xs], [Y|Ys], [Least|Merged]) :-
    (   X @=< Y
    ->  Least = X,
        merge(Xs, [Y|Ys], Merged)
    ;   Least = Y,
        merge([X|Xs], Ys, Merged)
    ).

merge_set(Xs, Ys, Union) :-
    ord_union(Xs, Ys, Union).

% 'C'(?Before, ?Token, ?After): how old grammars read one token.
'C'([Token|After], Token, After).

otherwise.

variant(X, Y) :-
    X =@= Y.

subsumes_chk(General, Specific) :-
    subsumes_term(General, Specific).

% assertion(:Goal): it is an error if Goal fails or throws. It binds nothing.
assertion(Goal) :-
    (   \+ catch(Goal, Ball, throw(error(assertion_error(Ball, user:Goal), _)))
    ->  throw(error(assertion_error(fail, user:Goal), _))
    ;   true
    ).

concat_atom([Front, Back], Atom) :-
    !,
    atom_concat(Front, Back, Atom).
concat_atom(Parts, Atom) :-
    atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :-
    atomic_list_concat(Parts, Separator, Atom).

sformat(String, Format, Arguments) :-
    format(string(String), Format, Arguments).

concat(Front, Back, Atom) :-
    atom_concat(Front, Back, Atom).

string_to_list(String, Codes) :-
    string_codes(String, Codes).

% substring(+Text, +Start, +Length, -Part): Start counts from 1.
substring(Text, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, Part).

simple(Term) :-
    \+ compound(Term).

% unknown(-Old, +New): what a call of an undefined predicate does, which is trace for an error, or fail.
unknown(Old, New) :-
    current_prolog_flag(unknown, Before),
    unknown_action(Old, Before),
    must_be(atom, New),
    unknown_action(New, After),
    set_prolog_flag(unknown, After).

unknown_action(trace, error) :-
    !.
unknown_action(Action, Action).
