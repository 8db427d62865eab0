% The parts multiply, and so do the computations.
p(X) :- (X = a ; X = f(Y), p(Y)), p(_), p(_).
?- p(X).
