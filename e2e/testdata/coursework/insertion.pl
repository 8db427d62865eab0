:- system(gclp).
insertion_sort([], []).
insertion_sort([Head|Tail], Sorted) :- insertion_sort(Tail, Rest), insert(Head, Rest, Sorted).
insert(Item, [], [Item]).
insert(Item, [Head|Tail], [Item, Head|Tail]) :- Item =< Head.
insert(Item, [Head|Tail], [Head|Rest]) :- Item > Head, insert(Item, Tail, Rest).

?- insertion_sort([3, 1, 2], Sorted).
