% Steps that build no term, so that only the searches and the models take memory.
a :- a, b, (a ; b), c.
a :- b, b, b, b, b, b, b, b.
b :- a, a.
b.
c :- b, c.
c.
?- a.
