:- system(prolog).
train(amsterdam, brussels, 2).  train(brussels, luxembourg, 3).
train(amsterdam, dusseldorf, 2).  train(dusseldorf, luxembourg, 4).
train(luxembourg, strasbourg, 2).
itinerary(City, City, _, [City], 0).
itinerary(From, To, Visited, [From|Stops], Hours) :-
    train(From, Via, First), \+ member(Via, Visited),
    itinerary(Via, To, [Via|Visited], Stops, Rest), Hours is First + Rest.

?- itinerary(amsterdam, strasbourg, [amsterdam], Stops, Hours), format("~w takes ~w hours~n", [Stops, Hours]).
