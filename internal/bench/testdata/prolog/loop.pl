% A determinate loop, which makes garbage at every turn.
loop(0, Last, Last) :- !.
loop(N, _, Last) :- M is N - 1, loop(M, seen(N, [M]), Last).

goal(X) :- loop(10000000, none, X).
