?- findall(f(N, _), between(1, inf, N), _).
