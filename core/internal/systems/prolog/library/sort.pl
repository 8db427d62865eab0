:- module(sort, [predsort/3]).

% predsort(:Compare, +List, -Sorted): a merge sort by call(Compare, Order, X, Y).
% Of two elements whose Order is =, the second is dropped.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    sort_front(Length, Compare, List, [], Found),
    !,
    Sorted = Found.

% sort_front(+Count, :Compare, +List, -Rest, -Sorted): sorts the first Count elements.
sort_front(0, _, Rest, Rest, []).
sort_front(1, _, [X|Rest], Rest, [X]).
sort_front(Count, Compare, List, Rest, Sorted) :-
    Count > 1,
    Half is Count // 2,
    Others is Count - Half,
    sort_front(Half, Compare, List, Middle, Xs),
    sort_front(Others, Compare, Middle, Rest, Ys),
    merge_by(Xs, Ys, Compare, Sorted).

merge_by([], Ys, _, Ys).
merge_by([X|Xs], [], _, [X|Xs]).
merge_by([X|Xs], [Y|Ys], Compare, [First|Merged]) :-
    call(Compare, Order, X, Y),
    take_first(Order, [X|Xs], [Y|Ys], First, RestXs, RestYs),
    !,
    merge_by(RestXs, RestYs, Compare, Merged).

take_first(=, [X|Xs], [_|Ys], X, Xs, Ys).
take_first(<, [X|Xs], Ys, X, Xs, Ys).
take_first(>, Xs, [Y|Ys], Y, Xs, Ys).
