split(L) :- split([a|L]).
split(_).

?- split([]).
