:- module(pairs, [
    pairs_keys_values/3, pairs_keys/2, pairs_values/2, group_pairs_by_key/2, transpose_pairs/2, map_list_to_pairs/3
]).

% pairs_keys_values(?Pairs, ?Keys, ?Values): Pairs is a list of Key-Value.
pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :-
    pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :-
    pairs_values(Pairs, Values).

% group_pairs_by_key(+Pairs, -Groups): neighbours with identical keys become one Key-Values.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    leading_values(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

leading_values(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Others],
        Next == Key
    ->  Values = [Value|More],
        leading_values(Others, Key, More, Rest)
    ;   Values = [],
        Rest = Pairs
    ).

% transpose_pairs(+Pairs, -Transposed): each Key-Value becomes Value-Key, sorted by Value.
transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Swapped, Values, Keys),
    keysort(Swapped, Transposed).

% map_list_to_pairs(:KeyOf, +Values, -Pairs): each Value gets the Key of call(KeyOf, Value, Key).
map_list_to_pairs(_, [], []).
map_list_to_pairs(KeyOf, [Value|Values], [Key-Value|Pairs]) :-
    call(KeyOf, Value, Key),
    map_list_to_pairs(KeyOf, Values, Pairs).
