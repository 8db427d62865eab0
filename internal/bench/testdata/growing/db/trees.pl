% The number of ground trees is squared in each iteration.
t(leaf).
t(node(L, R)) :- t(L), t(R).
?- t(X).
