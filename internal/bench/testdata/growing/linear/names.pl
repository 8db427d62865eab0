% Sequents and facts that gain new constants and variables at every step.
p(X) o- forall(Y, p(Y) | e(X, Y, Z)).
e(X, Y, Z) | q(f(X, Y, Z, W)) o- q(W).
q(z) o- top.
?- p(a).
