% Each call leaves an inequality behind, under a quantifier and an assumption.
climb(X) :- Y > X, forall(Z, (Z > Y => above(Z, X))), climb(Y + 1).
above(A, B) :- A > B.
?- climb(0).
