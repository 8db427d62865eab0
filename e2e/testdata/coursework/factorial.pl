:- system(horn).
add(0, N, N).
add(s(M), N, s(Sum)) :- add(M, N, Sum).
multiply(0, _, 0).
multiply(s(M), N, Product) :- multiply(M, N, Partial), add(N, Partial, Product).
factorial(0, s(0)).
factorial(s(N), Result) :- factorial(N, Previous), multiply(s(N), Previous, Result).

?- factorial(s(s(s(0))), Result).
