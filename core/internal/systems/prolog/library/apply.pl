:- module(apply, [
    maplist/2, maplist/3, maplist/4, maplist/5, convlist/3, include/3, exclude/3, partition/4, partition/5,
    foldl/4, foldl/5, foldl/6, foldl/7, scanl/4, scanl/5, scanl/6, scanl/7
]).

% maplist(:Goal, ?Xs, ...): Goal holds of the elements at each place of the lists.
maplist(_, []).
maplist(Goal, [X|Xs]) :-
    call(Goal, X),
    maplist(Goal, Xs).

maplist(_, [], []).
maplist(Goal, [X|Xs], [Y|Ys]) :-
    call(Goal, X, Y),
    maplist(Goal, Xs, Ys).

maplist(_, [], [], []).
maplist(Goal, [X|Xs], [Y|Ys], [Z|Zs]) :-
    call(Goal, X, Y, Z),
    maplist(Goal, Xs, Ys, Zs).

maplist(_, [], [], [], []).
maplist(Goal, [W|Ws], [X|Xs], [Y|Ys], [Z|Zs]) :-
    call(Goal, W, X, Y, Z),
    maplist(Goal, Ws, Xs, Ys, Zs).

% convlist(:Goal, +Xs, -Ys): like maplist/3, but leaves out the elements for which Goal fails.
convlist(_, [], []).
convlist(Goal, [X|Xs], Ys) :-
    (   call(Goal, X, Y)
    ->  Ys = [Y|Rest]
    ;   Ys = Rest
    ),
    convlist(Goal, Xs, Rest).

% include(:Test, +List, -Kept): the elements that pass Test.
include(_, [], []).
include(Test, [X|Xs], Kept) :-
    (   call(Test, X)
    ->  Kept = [X|Rest]
    ;   Kept = Rest
    ),
    include(Test, Xs, Rest).

% exclude(:Test, +List, -Kept): the elements that fail Test.
exclude(_, [], []).
exclude(Test, [X|Xs], Kept) :-
    (   call(Test, X)
    ->  Kept = Rest
    ;   Kept = [X|Rest]
    ),
    exclude(Test, Xs, Rest).

% partition(:Test, +List, -Passed, -Failed): include/3 and exclude/3 at once.
partition(_, [], [], []).
partition(Test, [X|Xs], Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|Others],
        partition(Test, Xs, Others, Failed)
    ;   Failed = [X|Others],
        partition(Test, Xs, Passed, Others)
    ).

% partition(:Compare, +List, -Less, -Equal, -Greater): call(Compare, X, Order) says where each X goes.
partition(_, [], [], [], []).
partition(Compare, [X|Xs], Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order = (<),
        Less = [X|Others]
    ->  partition(Compare, Xs, Others, Equal, Greater)
    ;   Order = (=),
        Equal = [X|Others]
    ->  partition(Compare, Xs, Less, Others, Greater)
    ;   Order = (>),
        Greater = [X|Others]
    ->  partition(Compare, Xs, Less, Equal, Others)
    ;   must_be(oneof([<, =, >]), Order),
        fail
    ).

% foldl(:Step, ?Xs, ..., +Start, -End): Step takes the elements at each place, and one value to the next.
foldl(_, [], End, End).
foldl(Step, [X|Xs], Value, End) :-
    call(Step, X, Value, Next),
    foldl(Step, Xs, Next, End).

foldl(_, [], [], End, End).
foldl(Step, [X|Xs], [Y|Ys], Value, End) :-
    call(Step, X, Y, Value, Next),
    foldl(Step, Xs, Ys, Next, End).

foldl(_, [], [], [], End, End).
foldl(Step, [X|Xs], [Y|Ys], [Z|Zs], Value, End) :-
    call(Step, X, Y, Z, Value, Next),
    foldl(Step, Xs, Ys, Zs, Next, End).

foldl(_, [], [], [], [], End, End).
foldl(Step, [W|Ws], [X|Xs], [Y|Ys], [Z|Zs], Value, End) :-
    call(Step, W, X, Y, Z, Value, Next),
    foldl(Step, Ws, Xs, Ys, Zs, Next, End).

% scanl(:Step, ?Xs, ..., +Start, -Values): like foldl, but keeps every value on the way.
scanl(_, [], End, [End]).
scanl(Step, [X|Xs], Value, [Value, Next|Values]) :-
    call(Step, X, Value, Next),
    scanl(Step, Xs, Next, [Next|Values]).

scanl(_, [], [], End, [End]).
scanl(Step, [X|Xs], [Y|Ys], Value, [Value, Next|Values]) :-
    call(Step, X, Y, Value, Next),
    scanl(Step, Xs, Ys, Next, [Next|Values]).

scanl(_, [], [], [], End, [End]).
scanl(Step, [X|Xs], [Y|Ys], [Z|Zs], Value, [Value, Next|Values]) :-
    call(Step, X, Y, Z, Value, Next),
    scanl(Step, Xs, Ys, Zs, Next, [Next|Values]).

scanl(_, [], [], [], [], End, [End]).
scanl(Step, [W|Ws], [X|Xs], [Y|Ys], [Z|Zs], Value, [Value, Next|Values]) :-
    call(Step, W, X, Y, Z, Value, Next),
    scanl(Step, Ws, Xs, Ys, Zs, Next, [Next|Values]).
