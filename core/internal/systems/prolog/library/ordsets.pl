:- module(ordsets, [
    is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_seteq/2, ord_memberchk/2, ord_subset/2,
    ord_add_element/3, ord_del_element/3, ord_selectchk/3, ord_disjoint/2, ord_intersect/2, ord_intersect/3,
    ord_union/2, ord_union/3, ord_union/4, ord_intersection/2, ord_intersection/3, ord_intersection/4,
    ord_subtract/3, ord_symdiff/3
]).

% An ordered set is a list in the standard order of terms, with no element twice.

is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Sorted == Term.

list_to_ord_set(List, Set) :-
    sort(List, Set).

ord_empty([]).

ord_seteq(Xs, Ys) :-
    Xs == Ys.

% ord_memberchk(+X, +Set): X is identical to an element of Set.
ord_memberchk(X, [Y|Ys]) :-
    (   X @> Y
    ->  ord_memberchk(X, Ys)
    ;   X == Y
    ).

% ord_subset(+Xs, +Ys): every element of Xs is in Ys.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    (   X @> Y
    ->  ord_subset([X|Xs], Ys)
    ;   X == Y,
        ord_subset(Xs, Ys)
    ).

% ord_add_element(+Set, +X, -Larger) and ord_del_element(+Set, +X, -Smaller).
ord_add_element([], X, [X]).
ord_add_element([Y|Ys], X, Larger) :-
    (   Y @< X
    ->  Larger = [Y|Rest],
        ord_add_element(Ys, X, Rest)
    ;   Y == X
    ->  Larger = [Y|Ys]
    ;   Larger = [X, Y|Ys]
    ).

ord_del_element(Set, X, Smaller) :-
    ord_subtract(Set, [X], Smaller).

% ord_selectchk(+X, ?Set, ?Rest): Set is Rest with the further element X.
ord_selectchk(X, Set, Rest) :-
    (   is_list(Set)
    ->  ord_memberchk(X, Set),
        ord_del_element(Set, X, Rest)
    ;   \+ ord_memberchk(X, Rest),
        ord_add_element(Rest, X, Set)
    ).

% ord_intersect(+Xs, +Ys): the sets have an element in common. ord_disjoint/2: they have none.
ord_intersect([X|Xs], [Y|Ys]) :-
    (   X @< Y
    ->  ord_intersect(Xs, [Y|Ys])
    ;   X @> Y
    ->  ord_intersect([X|Xs], Ys)
    ;   true
    ).

ord_disjoint(Xs, Ys) :-
    \+ ord_intersect(Xs, Ys).

% ord_union(+Xs, +Ys, -Union): the elements of either set.
ord_union(Xs, Ys, Union) :-
    must_be_closed(Xs, Tail, ordsets:ord_union(Tail, Ys, Union)),
    unite(Xs, Ys, Union).

unite([], Ys, Ys).
unite([X|Xs], [], [X|Xs]).
unite([X|Xs], [Y|Ys], [Least|Union]) :-
    (   X @< Y
    ->  Least = X,
        unite(Xs, [Y|Ys], Union)
    ;   X @> Y
    ->  Least = Y,
        unite([X|Xs], Ys, Union)
    ;   Least = X,
        unite(Xs, Ys, Union)
    ).

% ord_union(+Sets, -Union): the elements of any of the Sets.
ord_union(Sets, Union) :-
    append(Sets, All),
    sort(All, Union).

% ord_union(+Xs, +Ys, -Union, -New): New has the elements that only Ys brings.
ord_union(Xs, Ys, Union, New) :-
    ord_union(Xs, Ys, Union),
    ord_subtract(Ys, Xs, New).

% ord_intersection(+Xs, +Ys, -Common): the elements of both sets.
ord_intersection([], _, []).
ord_intersection([_|_], [], []).
ord_intersection([X|Xs], [Y|Ys], Common) :-
    (   X @< Y
    ->  ord_intersection(Xs, [Y|Ys], Common)
    ;   X @> Y
    ->  ord_intersection([X|Xs], Ys, Common)
    ;   Common = [X|Rest],
        ord_intersection(Xs, Ys, Rest)
    ).

ord_intersect(Xs, Ys, Common) :-
    ord_intersection(Xs, Ys, Common).

% ord_intersection(+Sets, -Common): the elements of all the Sets.
ord_intersection([Set], Set).
ord_intersection([Xs, Ys|Sets], Common) :-
    ord_intersection(Xs, Ys, Both),
    ord_intersection([Both|Sets], Common).

% ord_intersection(+Xs, +Ys, -Common, -Others): Others has the rest of Ys.
ord_intersection(Xs, Ys, Common, Others) :-
    ord_intersection(Xs, Ys, Common),
    ord_subtract(Ys, Xs, Others).

% ord_subtract(+Xs, +Ys, -Difference): the elements of Xs that are not in Ys.
ord_subtract([], _, []).
ord_subtract([X|Xs], [], [X|Xs]).
ord_subtract([X|Xs], [Y|Ys], Difference) :-
    (   X @< Y
    ->  Difference = [X|Rest],
        ord_subtract(Xs, [Y|Ys], Rest)
    ;   X @> Y
    ->  ord_subtract([X|Xs], Ys, Difference)
    ;   ord_subtract(Xs, Ys, Difference)
    ).

% ord_symdiff(+Xs, +Ys, -Difference): the elements of exactly one of the sets.
ord_symdiff(Xs, Ys, Difference) :-
    ord_subtract(Xs, Ys, OnlyXs),
    ord_subtract(Ys, Xs, OnlyYs),
    ord_union(OnlyXs, OnlyYs, Difference).
