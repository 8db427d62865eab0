:- system(db).
flight(amsterdam, barcelona, 2).  flight(amsterdam, copenhagen, 1.5).
flight(barcelona, casablanca, 2).  flight(copenhagen, stockholm, 1).
flight(stockholm, helsinki, 1).  flight(helsinki, singapore, 12).
flight(amsterdam, singapore, 13).  flight(singapore, melbourne, 7.5).

travel(From, To, Hours) :- flight(From, To, Duration), Hours >= Duration.
travel(From, To, Hours) :-
    flight(From, Via, First), travel(Via, To, Rest), Hours >= First + Rest.
connection(From, To) :- travel(From, To, _), not flight(From, To, _).

?- flight(casablanca, melbourne, Duration) => travel(amsterdam, melbourne, 20).
