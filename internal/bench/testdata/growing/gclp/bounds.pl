% A stream of constraints that are not equations, under a negation.
rising(X, [Y|T]) :- Y > X, Y < X + 2, rising(Y, T).
rising(_, []).
?- not rising(0, L).
