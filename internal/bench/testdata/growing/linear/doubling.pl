p(z) o- top.
p(f(X, Y)) o- p(X) | q(Y).
q(g(X)) o- p(X).
q(z) o- top.
r(X) o- r(s(X)) | r(t(X)).
?- r(z).
