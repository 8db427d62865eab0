% Many numbers of thousands of digits.
n(7 ** 9000).
n(2 * X) :- n(X).
n(2 * X + 1) :- n(X).
?- n(X), X < 0.
