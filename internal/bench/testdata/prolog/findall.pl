% All solutions and the library: the numbers whose proper divisors add up to more than they are.
divisors(N, Ds) :- Half is N // 2, findall(D, (between(1, Half, D), N mod D =:= 0), Ds).

abundant(N) :- divisors(N, Ds), sum_list(Ds, Sum), Sum > N.

goal(Count) :-
    findall(N-M, (between(1, 2500, N), abundant(N), between(1, 300, M)), Pairs),
    transpose_pairs(Pairs, Sorted),
    length(Sorted, Count).
