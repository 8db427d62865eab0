:- module(sort, [predsort/3]).

% predsort(:Compare, +List, -Sorted): a merge sort by call(Compare, Order, X, Y).
% Of two elements whose Order is =, the second is dropped.
predsort(Compare, List, Sorted) :-
    must_be(list, List),
    length(List, Length),
    sort_front(Length, Compare, List, [], Sorted).

% sort_front(+Count, :Compare, +List, -Rest, -Sorted): sorts the first Count elements.
% As in SWI-Prolog, backtracking tries Compare again where it sorted two elements, but not in a merge.
sort_front(Count, Compare, List, Rest, Sorted) :-
    (   Count < 2
    ->  length(Sorted, Count),
        append(Sorted, Rest, List)
    ;   Count =:= 2
    ->  List = [X, Y|Rest],
        call(Compare, Order, X, Y),
        two_in_order(Order, X, Y, Sorted)
    ;   Half is Count // 2,
        Others is Count - Half,
        sort_front(Half, Compare, List, Middle, Xs),
        sort_front(Others, Compare, Middle, Rest, Ys),
        merge_by(Xs, Ys, Compare, Sorted)
    ).

two_in_order(<, X, Y, [X, Y]).
two_in_order(=, X, _, [X]).
two_in_order(>, X, Y, [Y, X]).

merge_by([], Ys, _, Ys).
merge_by([X|Xs], [], _, [X|Xs]).
merge_by([X|Xs], [Y|Ys], Compare, [First|Merged]) :-
    once(call(Compare, Order, X, Y)),
    take_first(Order, [X|Xs], [Y|Ys], First, RestXs, RestYs),
    merge_by(RestXs, RestYs, Compare, Merged).

take_first(>, Xs, [Y|Ys], Y, Xs, Ys).
take_first(=, [X|Xs], [_|Ys], X, Xs, Ys).
take_first(<, [X|Xs], Ys, X, Xs, Ys).
