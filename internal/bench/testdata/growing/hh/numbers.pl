% Large numbers, each of them an answer.
power(3 ** 20000).
power(X + 1) :- power(X).
?- power(X).
