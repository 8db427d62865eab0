:- system(hh).
quicksort([], []).
quicksort([Pivot|Tail], Sorted) :-
    partition(Pivot, Tail, Less, More),
    quicksort(Less, Left), quicksort(More, Right),
    append(Left, [Pivot|Right], Sorted).
partition(_, [], [], []).
partition(Pivot, [X|Xs], [X|Less], More) :- X =< Pivot, partition(Pivot, Xs, Less, More).
partition(Pivot, [X|Xs], Less, [X|More]) :- X > Pivot, partition(Pivot, Xs, Less, More).
append([], List, List).
append([Head|Tail], List, [Head|Rest]) :- append(Tail, List, Rest).

?- quicksort([3, 1, 2], Sorted).
