:- system(hh).
mortgage(Principal, 0, _, Principal).
mortgage(Principal, Years, Payment, Balance) :-
    Years >= 1,
    mortgage(Principal * 1.1 - Payment, Years - 1, Payment, Balance).

?- mortgage(Principal, 4, Payment, 0).
