:- module(clpfd, [transpose/2]).

% Programs with no constraint at all import this library for its one predicate on lists.

% transpose(+Rows, -Columns): the rows must be of one length.
transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|_]
    ->  columns_of(First, Rows, Columns)
    ;   Columns = []
    ).

% The first argument has an item for each column that is left.
columns_of([], Rows, []) :-
    are_used_up(Rows).
columns_of([_|Left], Rows, [Column|Columns]) :-
    first_column(Rows, Column, Shorter),
    columns_of(Left, Shorter, Columns).

first_column([], [], []).
first_column([[Item|Rest]|Rows], [Item|Items], [Rest|Rests]) :-
    first_column(Rows, Items, Rests).

are_used_up([]).
are_used_up([[]|Rows]) :-
    are_used_up(Rows).
