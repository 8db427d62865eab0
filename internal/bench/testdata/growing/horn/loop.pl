% One branch without end, which compare follows to any depth.
p :- p.
?- p.
