% Wide answers, ever more of them.
d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7). d(8). d(9).
row(r(A, B, C, D, E, F, G, H)) :- d(A), d(B), d(C), d(D), d(E), d(F), d(G), d(H).
?- row(R).
