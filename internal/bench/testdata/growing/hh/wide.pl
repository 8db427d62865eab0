% Every list over four values, with a long body that is copied and never reached.
word([]).
word([X|T]) :- word(T), (X = a ; letter(X) ; never, word(T), word(T), word(T), word(T), word(T), word(T), word(T), word(T)).
letter(b).  letter(c).  letter(d).
never :- 1 > 2.
?- word(W).
