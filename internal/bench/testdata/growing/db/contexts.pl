% Each context opens another, which has all its assumptions and one more.
p(N) :- M = N + 1, seen(N), (seen(M) => p(M)).
p(N) :- seen(N), not last(N), (seen(N + 1) => q).
q :- p(_).
last(-1).
?- seen(0) => q.
