:- module(aggregate, [aggregate/3, aggregate/4, aggregate_all/4, foreach/2]).

% aggregate(+Spec, :Goal, -Result): aggregate_all/3 for each value of Goal's free variables, as bagof/3 finds them.
aggregate(Spec, Goal, Result) :-
    term_variables(Spec, Row),
    bagof(Row, Goal, Rows),
    aggregate_rows(Spec, Row, Rows, Result).

% aggregate(+Spec, +Key, :Goal, -Result) and aggregate_all/4 count solutions with the same Key and values once.
aggregate(Spec, Key, Goal, Result) :-
    term_variables(Spec, Row),
    setof(Key-Row, Goal, Rows),
    aggregate_rows(Spec, Key-Row, Rows, Result).

aggregate_all(Spec, Key, Goal, Result) :-
    term_variables(Spec, Row),
    findall(Key-Row, Goal, Found),
    sort(Found, Rows),
    aggregate_rows(Spec, Key-Row, Rows, Result).

% foreach(:Generator, :Goal): the conjunction of Goal for each solution of Generator.
% Unlike in forall/2, the variables that only Goal has keep their bindings.
foreach(Generator, Goal) :-
    term_variables(Generator, Row),
    term_variables(Row-Goal, All),
    append(Row, Shared, All),
    findall(Row, Generator, Rows),
    call_for_rows(Rows, Row, Shared, Goal).

call_for_rows([], _, _, _).
call_for_rows([Values|Rows], Row, Shared, Goal) :-
    copy_term_nat(Row-Shared-Goal, Values-Shared-Instance),
    call(Instance),
    call_for_rows(Rows, Row, Shared, Goal).
