% Every pair keeps a constraint, and none covers another.
band(0, X, Y) :- X >= 0, Y >= X, X + Y =< 1.
band(2 * N + 1, X, Y) :- band(N, U, Y), X = U + 1.
band(2 * N + 2, X, Y) :- band(N, X, V), Y = V + 1.
?- band(N, X, Y).
