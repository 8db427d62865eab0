% A net with very many minimal facts and very many markings.
a | a | a | a | a | a | a | a | a | a | a | a | a | a | a | a | a | a | a | a | stop o- top.
b o- a.  c o- b.  d o- c.  e o- d.  f o- e.  g o- f.  h o- g.  i o- h.  j o- i.
start o- start | j.
?- start.
