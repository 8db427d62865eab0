:- system(gclp).
road(amsterdam, utrecht).  road(utrecht, eindhoven).
road(eindhoven, maastricht).  road(amsterdam, rotterdam).
reachable(From, To) :- road(From, To).
reachable(From, To) :- road(From, Via), reachable(Via, To).

?- reachable(amsterdam, City), not road(amsterdam, City).
