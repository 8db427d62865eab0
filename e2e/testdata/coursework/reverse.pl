:- system(horn).
append([], List, List).
append([Head|Tail], List, [Head|Rest]) :- append(Tail, List, Rest).
reverse([], []).
reverse([Head|Tail], Reversed) :- reverse(Tail, Back), append(Back, [Head], Reversed).

?- reverse([amsterdam, brussels, copenhagen], Reversed).
