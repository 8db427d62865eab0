% The database: the sieve of Eratosthenes, with a counter.
:- dynamic composite/1, count/1.

strike(P, Max) :-
    Last is Max // P,
    forall((between(P, Last, K), M is P * K, \+ composite(M)), assertz(composite(M))).

sieve(Max) :-
    between(2, Max, P),
    \+ composite(P),
    retract(count(N)), N1 is N + 1, assertz(count(N1)),
    strike(P, Max),
    fail.
sieve(_).

goal(N) :- assertz(count(0)), sieve(300000), count(N).
