grow(N) :- M is N + 1, grow(M), true.

?- grow(0).
