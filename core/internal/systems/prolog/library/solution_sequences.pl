:- module(solution_sequences, [limit/2, offset/2, call_nth/2, distinct/1, distinct/2, order_by/2]).

% A tally survives backtracking: tally(Tally, Term, N) says that Term, or a variant, is now seen for the Nth time.

% limit(+Count, :Goal): the first Count solutions of Goal.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        call_nth(Goal, Nth),
        (   Nth =:= Count
        ->  !
        ;   true
        )
    ).

% offset(+Count, :Goal): the solutions of Goal after the first Count.
offset(Count, Goal) :-
    (   Count < 0
    ->  domain_error(not_less_than_zero, Count)
    ;   call_nth(Goal, Nth),
        Nth > Count
    ).

% call_nth(:Goal, ?Nth): Goal has succeeded for the Nth time.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  new_tally(Tally),
        call(Goal),
        tally(Tally, solution, Nth)
    ;   must_be(integer, Nth),
        Nth > 0
    ->  call_nth(Goal, Count),
        Count =:= Nth,
        !
    ;   domain_error(not_less_than_one, Nth)
    ).

% distinct(?Witness, :Goal): the solutions of Goal that give Witness a new value.
distinct(Goal) :-
    distinct(Goal, Goal).

distinct(Witness, Goal) :-
    new_tally(Tally),
    call(Goal),
    tally(Tally, Witness, 1).

% order_by(+Orders, :Goal): the solutions of Goal, sorted by a list of asc(Key) and desc(Key).
order_by(Orders, Goal) :-
    must_be(list, Orders),
    (   Orders == []
    ->  domain_error(non_empty_list, Orders)
    ;   term_variables(Goal, Row),
        findall(Orders-Row, Goal, Rows),
        sort_rows(Orders, 1, Rows, Sorted),
        member(_-Row, Sorted)
    ).

% The sort is stable, so the last key is sorted by first.
sort_rows([], _, Rows, Rows).
sort_rows([Order|Orders], Place, Rows, Sorted) :-
    Next is Place + 1,
    sort_rows(Orders, Next, Rows, ByLater),
    (   Order = asc(_)
    ->  Direction = (@=<)
    ;   Order = desc(_)
    ->  Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ),
    with_keys(ByLater, Place, Keyed),
    sort(1, Direction, Keyed, InOrder),
    pairs_values(InOrder, Sorted).

with_keys([], _, []).
with_keys([Keys-Row|Rows], Place, [Key-(Keys-Row)|Keyed]) :-
    nth1(Place, Keys, Key),
    with_keys(Rows, Place, Keyed).
