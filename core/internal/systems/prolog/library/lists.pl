:- module(lists, [
    member/2, append/3, append/2, prefix/2, select/3, select/4, selectchk/3, selectchk/4,
    nextto/3, delete/3, nth0/3, nth1/3, nth0/4, nth1/4, last/2, same_length/2, proper_length/2,
    reverse/2, permutation/2, flatten/2, clumped/2, numlist/3, sum_list/2, max_list/2, min_list/2,
    max_member/2, min_member/2, max_member/3, min_member/3,
    is_set/1, list_to_set/2, subset/2, union/3, intersection/3, subtract/3, '$append'/3
]).

% member(?X, ?List): X is an element of List.
member(X, [X|_]).
member(X, [_|Tail]) :-
    member(X, Tail).

% append(?Xs, ?Ys, ?Zs): Zs is Xs followed by Ys.
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :-
    append(Xs, Ys, Zs).

% '$append'(?Xs, ?Ys, ?Zs): what a grammar rule calls for terminals with an open tail, whatever the program's own append does.
'$append'(Xs, Ys, Zs) :-
    append(Xs, Ys, Zs).

% append(+Lists, ?Whole): Whole is the Lists, one after another.
append(Lists, Whole) :-
    must_be(list, Lists),
    append_all(Lists, Whole).

append_all([], []).
append_all([List|Lists], Whole) :-
    append(List, Rest, Whole),
    append_all(Lists, Rest).

% prefix(?Front, ?List): List begins with Front.
prefix([], _).
prefix([X|Front], [X|Tail]) :-
    prefix(Front, Tail).

% select(?X, ?List, ?Rest): Rest is List without one occurrence of X.
select(X, [X|Tail], Tail).
select(X, [Other|Tail], [Other|Rest]) :-
    select(X, Tail, Rest).

% select(?X, ?Xs, ?Y, ?Ys): Ys is Xs with Y in place of one occurrence of X.
select(X, [X|Tail], Y, [Y|Tail]).
select(X, [Other|Xs], Y, [Other|Ys]) :-
    select(X, Xs, Y, Ys).

% selectchk/3 and selectchk/4 give only the first solution of select.
selectchk(X, List, Rest) :-
    select(X, List, Found),
    !,
    Rest = Found.

selectchk(X, Xs, Y, Ys) :-
    select(X, Xs, Y, Ys),
    !.

% nextto(?X, ?Y, ?List): Y comes right after X in List.
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Tail]) :-
    nextto(X, Y, Tail).

% delete(+List, @Pattern, -Rest): Rest is List without the elements that unify with Pattern.
delete([], _, []).
delete([X|Xs], Pattern, Rest) :-
    (   X \= Pattern
    ->  Rest = [X|Others]
    ;   Rest = Others
    ),
    delete(Xs, Pattern, Others).

% nth0(?Index, ?List, ?X): X is the element of List at Index, counting from 0.
nth0(Index, List, X) :-
    (   var(Index)
    ->  position(List, X, 0, Index)
    ;   must_be(integer, Index),
        skip_items(Index, List, [X|_])
    ).

% nth1(?Index, ?List, ?X): the same, counting from 1.
nth1(Index, List, X) :-
    (   var(Index)
    ->  position(List, X, 1, Index)
    ;   must_be(integer, Index),
        Skip is Index - 1,
        skip_items(Skip, List, [X|_])
    ).

position([X|_], X, Here, Here).
position([_|Tail], X, Here, Index) :-
    Next is Here + 1,
    position(Tail, X, Next, Index).

% nth0(?Index, ?List, ?X, ?Rest) and nth1/4: Rest is List without that element.
nth0(Index, List, X, Rest) :-
    (   var(Index)
    ->  position(List, X, Rest, 0, Index)
    ;   must_be(nonneg, Index),
        element_after(Index, List, X, Rest)
    ).

nth1(Index, List, X, Rest) :-
    (   var(Index)
    ->  position(List, X, Rest, 1, Index)
    ;   must_be(positive_integer, Index),
        Skip is Index - 1,
        element_after(Skip, List, X, Rest)
    ).

position([X|Tail], X, Tail, Here, Here).
position([Other|Tail], X, [Other|Rest], Here, Index) :-
    Next is Here + 1,
    position(Tail, X, Rest, Next, Index).

element_after(Skip, [First|Tail], X, Rest) :-
    (   Skip > 0
    ->  Rest = [First|Others],
        Fewer is Skip - 1,
        element_after(Fewer, Tail, X, Others)
    ;   X = First,
        Rest = Tail
    ).

% last(?List, ?X): X is the last element of List.
last([X], X).
last([_|Tail], X) :-
    last(Tail, X).

% same_length(?Xs, ?Ys): the two lists are equally long.
same_length([], []).
same_length([_|Xs], [_|Ys]) :-
    same_length(Xs, Ys).

% proper_length(@List, -Length): like length/2, but fails unless List is a list already.
proper_length(List, Length) :-
    is_list(List),
    length(List, Found),
    Length = Found.

% reverse(?Xs, ?Ys): Ys is Xs backwards. Fixing the length first makes it end whichever is given.
reverse(Xs, Ys) :-
    same_length(Xs, Ys),
    reverse_onto(Xs, [], Ys).

reverse_onto([], Reversed, Reversed).
reverse_onto([X|Xs], SoFar, Reversed) :-
    reverse_onto(Xs, [X|SoFar], Reversed).

% permutation(?Xs, ?Ys): Ys has the elements of Xs, in some order.
permutation(Xs, Ys) :-
    must_be(list_or_partial_list, Xs),
    must_be(list_or_partial_list, Ys),
    same_length(Xs, Ys),
    arrange(Ys, Xs).

arrange([], []).
arrange([Y|Ys], Pool) :-
    select(Y, Pool, Rest),
    arrange(Ys, Rest).

% flatten(+Nested, -Flat): Flat has the elements of Nested and of the lists inside it, at any depth.
flatten(Nested, Flat) :-
    leaves(Nested, Found, []),
    Flat = Found.

leaves(Tree, Leaves, Rest) :-
    (   Tree == []
    ->  Leaves = Rest
    ;   nonvar(Tree),
        Tree = [First|Others]
    ->  leaves(First, Leaves, Middle),
        leaves(Others, Middle, Rest)
    ;   Leaves = [Tree|Rest]
    ).

% clumped(+Items, -Runs): each run of identical Items becomes Item-Count.
clumped([], []).
clumped([X|Xs], [X-Count|Runs]) :-
    run_length(Xs, X, 1, Count, Rest),
    clumped(Rest, Runs).

run_length(Items, X, SoFar, Count, Rest) :-
    (   Items = [Next|Others],
        Next == X
    ->  More is SoFar + 1,
        run_length(Others, X, More, Count, Rest)
    ;   Count = SoFar,
        Rest = Items
    ).

% numlist(+Low, +High, -Numbers): Numbers is [Low, Low+1, ..., High].
numlist(Low, High, Numbers) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    count_up(Low, High, Numbers).

count_up(Low, High, [Low|Numbers]) :-
    (   Low < High
    ->  Next is Low + 1,
        count_up(Next, High, Numbers)
    ;   Numbers = []
    ).

% sum_list(+Numbers, -Sum), max_list(+Numbers, -Max) and min_list(+Numbers, -Min).
sum_list(Numbers, Sum) :-
    must_be_closed(Numbers, Tail, lists:sum_list(Tail, 0, Sum)),
    add_up(Numbers, 0, Sum).

add_up([], Sum, Sum).
add_up([X|Xs], SoFar, Sum) :-
    Next is SoFar + X,
    add_up(Xs, Next, Sum).

max_list(Numbers, Max) :-
    must_be_closed(Numbers, Tail, lists:max_list(Tail, Max)),
    Numbers = [X|Xs],
    greatest(Xs, X, Max).

greatest([], Max, Max).
greatest([X|Xs], SoFar, Max) :-
    Next is max(SoFar, X),
    greatest(Xs, Next, Max).

min_list(Numbers, Min) :-
    must_be_closed(Numbers, Tail, lists:min_list(Tail, Min)),
    Numbers = [X|Xs],
    least(Xs, X, Min).

least([], Min, Min).
least([X|Xs], SoFar, Min) :-
    Next is min(SoFar, X),
    least(Xs, Next, Min).

% max_member(-Max, +List) and min_member(-Min, +List) go by the standard order of terms.
max_member(Max, List) :-
    must_be_closed(List, Tail, lists:max_member(Max, Tail)),
    max_member(@=<, Max, List).

min_member(Min, List) :-
    must_be_closed(List, Tail, lists:min_member(Min, Tail)),
    min_member(@=<, Min, List).

% max_member(:AtMost, -Max, +List) and min_member/3 go by call(AtMost, X, Y).
max_member(AtMost, Max, [X|Xs]) :-
    greatest_by(Xs, AtMost, X, Max).

greatest_by([], _, Max, Max).
greatest_by([X|Xs], AtMost, SoFar, Max) :-
    (   call(AtMost, X, SoFar)
    ->  greatest_by(Xs, AtMost, SoFar, Max)
    ;   greatest_by(Xs, AtMost, X, Max)
    ).

min_member(AtMost, Min, [X|Xs]) :-
    least_by(Xs, AtMost, X, Min).

least_by([], _, Min, Min).
least_by([X|Xs], AtMost, SoFar, Min) :-
    (   call(AtMost, SoFar, X)
    ->  least_by(Xs, AtMost, SoFar, Min)
    ;   least_by(Xs, AtMost, X, Min)
    ).

% is_set(@List): List is a list with no two identical elements.
is_set(List) :-
    is_list(List),
    sort(List, Distinct),
    same_length(List, Distinct).

% list_to_set(+List, -Set): Set keeps the first of identical elements, in the order of List.
list_to_set(List, Set) :-
    must_be(list, List),
    with_places(List, 1, Placed),
    sort(1, @<, Placed, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

with_places([], _, []).
with_places([X|Xs], Place, [X-Place|Placed]) :-
    Next is Place + 1,
    with_places(Xs, Next, Placed).

% subset(+Xs, +Ys): every element of Xs is in Ys.
subset(Xs, Ys) :-
    must_be_closed(Xs, Tail, lists:subset(Tail, Ys)),
    all_among(Xs, Ys).

all_among([], _).
all_among([X|Xs], Ys) :-
    memberchk(X, Ys),
    all_among(Xs, Ys).

% union(+Xs, +Ys, -Union): the elements of Xs that are not in Ys, and then Ys.
union(Xs, Ys, Union) :-
    must_be_closed(Xs, Tail, lists:union(Tail, Ys, Union)),
    not_among(Xs, Ys, Union, Ys).

% subtract(+Xs, +Ys, -Difference): the elements of Xs that are not in Ys.
subtract(Xs, Ys, Difference) :-
    must_be_closed(Xs, Tail, lists:subtract(Tail, Ys, Difference)),
    not_among(Xs, Ys, Difference, []).

not_among([], _, End, End).
not_among([X|Xs], Ys, Kept, End) :-
    (   memberchk(X, Ys)
    ->  Kept = Rest
    ;   Kept = [X|Rest]
    ),
    not_among(Xs, Ys, Rest, End).

% intersection(+Xs, +Ys, -Common): the elements of Xs that are in Ys.
intersection(Xs, Ys, Common) :-
    must_be_closed(Xs, Tail, lists:intersection(Tail, Ys, Common)),
    among(Xs, Ys, Common).

among([], _, []).
among([X|Xs], Ys, Kept) :-
    (   memberchk(X, Ys)
    ->  Kept = [X|Rest]
    ;   Kept = Rest
    ),
    among(Xs, Ys, Rest).
