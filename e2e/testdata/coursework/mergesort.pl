:- system(prolog).
mergesort([], []) :- !.
mergesort([Item], [Item]) :- !.
mergesort(List, Sorted) :-
    halve(List, Front, Back), mergesort(Front, Left), mergesort(Back, Right), combine(Left, Right, Sorted).
halve([], [], []).
halve([Item|Items], [Item|Front], Back) :- halve(Items, Back, Front).
combine([], List, List) :- !.
combine(List, [], List) :- !.
combine([X|Xs], [Y|Ys], [X|Rest]) :- X =< Y, !, combine(Xs, [Y|Ys], Rest).
combine(Xs, [Y|Ys], [Y|Rest]) :- combine(Xs, Ys, Rest).

?- mergesort([3, 1, 4, 2], Sorted).
