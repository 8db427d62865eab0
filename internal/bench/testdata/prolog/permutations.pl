% Backtracking: nine queens, by testing each permutation.
pick(X, [X|T], T).
pick(X, [H|T], [H|R]) :- pick(X, T, R).

perm([], []).
perm(L, [H|T]) :- pick(H, L, R), perm(R, T).

safe([]).
safe([Q|Qs]) :- apart(Q, 1, Qs), safe(Qs).

apart(_, _, []).
apart(Q, D, [P|Ps]) :- Q =\= P + D, Q =\= P - D, E is D + 1, apart(Q, E, Ps).

goal(Qs) :- perm([1, 2, 3, 4, 5, 6, 7, 8, 9], Qs), safe(Qs).
