% All 92 ways to place 8 queens, with numerals for numbers.
sel(X, [X|T], T).
sel(X, [H|T], [H|R]) :- sel(X, T, R).
differ(z, s(_)).
differ(s(_), z).
differ(s(A), s(B)) :- differ(A, B).
add(z, Y, Y).
add(s(X), Y, s(Z)) :- add(X, Y, Z).
safe(_, [], _).
safe(Q, [P|Ps], D) :- add(D, Q, A), differ(A, P), add(D, P, B), differ(B, Q), safe(Q, Ps, s(D)).
place([], Qs, Qs).
place(Free, Placed, Qs) :- sel(Q, Free, Rest), safe(Q, Placed, s(z)), place(Rest, [Q|Placed], Qs).
goal(Qs) :- place([z, s(z), s(s(z)), s(s(s(z))), s(s(s(s(z)))), s(s(s(s(s(z))))), s(s(s(s(s(s(z)))))), s(s(s(s(s(s(s(z)))))))], [], Qs).
