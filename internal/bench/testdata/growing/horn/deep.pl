% Terms that grow without end, to the left and to the right.
grow(X, Y) :- grow(X + _ + a, [_, b|Y]).
grow(X, X).
n(0).
n(s(s(X))) :- n(X).
?- n(X), grow(X, _).
