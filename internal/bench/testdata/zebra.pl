% The zebra puzzle, searched to the end 20 times.
in(X, [X|_]).
in(X, [_|T]) :- in(X, T).
right(R, L, [L, R|_]).
right(R, L, [_|T]) :- right(R, L, T).
next(A, B, Hs) :- right(A, B, Hs).
next(A, B, Hs) :- right(B, A, Hs).
street([h(_, norway, _, _, _), _, h(_, _, _, milk, _), _, _]).
zebra(Hs) :- street(Hs),
    in(h(red, england, _, _, _), Hs), in(h(_, spain, dog, _, _), Hs), in(h(green, _, _, coffee, _), Hs),
    in(h(_, ukraine, _, tea, _), Hs), right(h(green, _, _, _, _), h(ivory, _, _, _, _), Hs),
    in(h(_, _, snails, _, gold), Hs), in(h(yellow, _, _, _, kools), Hs),
    next(h(_, _, _, _, chester), h(_, _, fox, _, _), Hs), next(h(_, _, _, _, kools), h(_, _, horse, _, _), Hs),
    in(h(_, _, _, juice, lucky), Hs), in(h(_, japan, _, _, parliament), Hs),
    next(h(_, norway, _, _, _), h(blue, _, _, _, _), Hs), in(h(_, _, zebra, _, _), Hs), in(h(_, _, _, water, _), Hs).
d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7). d(8). d(9).
two(0). two(1).
goal(Hs) :- two(_), d(_), zebra(Hs).
