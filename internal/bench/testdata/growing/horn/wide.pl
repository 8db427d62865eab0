% Goals that triple at each round, with a choice at every atom.
p(X, Y) :- p(X, Z), p(Z, W), p(W, Y).
p(f(X), g(X, _)).
p(a, b).
?- p(X, Y).
