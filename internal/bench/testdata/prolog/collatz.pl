% Cuts and conditions: the longest Collatz sequence that starts below a bound.
steps(1, N, N) :- !.
steps(X, N0, N) :-
    ( X mod 2 =:= 0 -> Y is X // 2 ; Y is 3 * X + 1 ),
    N1 is N0 + 1,
    steps(Y, N1, N).

larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).

longest(0, Best, Best) :- !.
longest(X, Best0, Best) :-
    steps(X, 0, N),
    larger(N, Best0, Best1),
    Next is X - 1,
    longest(Next, Best1, Best).

goal(N) :- longest(20000, 0, N).
