% Large numbers, and an answer at every round.
power(1).
power(Y) :- Y = X * 12345678901234567890123456789, power(X).
?- power(X).
