:- table nat/1.
nat(0).
nat(N) :- nat(M), N is M + 1.

?- nat(-1) ; nat(_).
