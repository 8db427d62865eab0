% Each call assumes one more clause, with a parameter.
grow(N, X) :- seen(N, X, _) => grow(N + 1, X).
?- grow(0, X).
