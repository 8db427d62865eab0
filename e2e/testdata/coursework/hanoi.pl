:- system(hh).
hanoi(0, _, _, _, 0).
hanoi(Discs, From, To, Spare, Moves) :-
    Discs > 0,
    hanoi(Discs - 1, From, Spare, To, Before),
    hanoi(Discs - 1, Spare, To, From, After),
    Moves = Before + 1 + After.

?- hanoi(3, left, right, middle, Moves).
