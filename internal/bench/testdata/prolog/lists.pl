% Lists: quicksort and naive reverse.
numbers(0, _, []) :- !.
numbers(N, Seed, [Seed|T]) :- Next is (Seed * 1103 + 12345) mod 65536, M is N - 1, numbers(M, Next, T).

split([], _, [], []).
split([H|T], P, [H|Low], High) :- H =< P, !, split(T, P, Low, High).
split([H|T], P, Low, [H|High]) :- split(T, P, Low, High).

quicksort([], []).
quicksort([P|T], Sorted) :-
    split(T, P, Low, High),
    quicksort(Low, A), quicksort(High, B),
    append(A, [P|B], Sorted).

nrev([], []).
nrev([H|T], R) :- nrev(T, S), append(S, [H], R).

goal(X) :- numbers(50000, 1, L), quicksort(L, _), numbers(3000, 1, M), nrev(M, [X|_]).
