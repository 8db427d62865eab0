% Naive reverse of 30 elements, 2,000 times: about a million inferences.
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7). d(8). d(9).
two(0). two(1).
goal(R) :- two(_), d(_), d(_), d(_),
    nrev([1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30], R).
