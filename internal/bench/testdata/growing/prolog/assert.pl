?- between(1, inf, N), assertz(seen(N, f(N))), fail.
