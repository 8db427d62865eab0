:- module(assoc, [
    empty_assoc/1, is_assoc/1, get_assoc/3, get_assoc/5, gen_assoc/3, put_assoc/4, min_assoc/3, max_assoc/3,
    del_assoc/4, del_min_assoc/4, del_max_assoc/4, map_assoc/2, map_assoc/3,
    list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2, assoc_to_keys/2, assoc_to_values/2
]).

% An association is an AVL tree: t, or t(Key, Value, Balance, Left, Right).
% Balance is < if Left is the deeper side, > if Right is, and - if they are equally deep.

empty_assoc(t).

is_assoc(Tree) :-
    tree_depth(Tree, _),
    assoc_to_keys(Tree, Keys),
    ground(Keys),
    is_ordset(Keys).

tree_depth(Tree, Depth) :-
    (   Tree == t
    ->  Depth = 0
    ;   nonvar(Tree),
        Tree = t(_, _, Balance, Left, Right),
        tree_depth(Left, LeftDepth),
        tree_depth(Right, RightDepth),
        balance_of(LeftDepth, RightDepth, Balance, Depth)
    ).

balance_of(LeftDepth, RightDepth, Balance, Depth) :-
    Lean is RightDepth - LeftDepth,
    lean_symbol(Lean, Balance),
    Depth is max(LeftDepth, RightDepth) + 1.

lean_symbol(-1, <).
lean_symbol(0, -).
lean_symbol(1, >).

check_assoc(Tree) :-
    (   var(Tree)
    ->  instantiation_error(Tree)
    ;   ( Tree = t ; Tree = t(_, _, _, _, _) )
    ->  true
    ;   type_error(btree, Tree)
    ).

% get_assoc(+Key, +Tree, ?Value): Tree gives Key this Value.
get_assoc(Key, Tree, Value) :-
    check_assoc(Tree),
    look_up(Tree, Key, Value).

look_up(t(K, V, _, Left, Right), Key, Value) :-
    (   Key @< K
    ->  look_up(Left, Key, Value)
    ;   Key @> K
    ->  look_up(Right, Key, Value)
    ;   Value = V
    ).

% get_assoc(+Key, +Tree, ?Old, ?Changed, ?New): Changed is Tree with New in place of Key's value Old.
get_assoc(Key, Tree, Old, Changed, New) :-
    get_assoc(Key, Tree, Old),
    put_assoc(Key, Tree, New, Changed).

% gen_assoc(?Key, +Tree, ?Value): each entry, in the order of the keys.
gen_assoc(Key, Tree, Value) :-
    check_assoc(Tree),
    tree_entry(Tree, Key, Value).

tree_entry(t(K, V, _, Left, Right), Key, Value) :-
    (   tree_entry(Left, Key, Value)
    ;   Key-Value = K-V
    ;   tree_entry(Right, Key, Value)
    ).

% min_assoc(+Tree, -Key, -Value) and max_assoc/3: the entry with the least key, and the greatest.
min_assoc(t(K, V, _, Left, _), Key, Value) :-
    (   Left == t
    ->  Key-Value = K-V
    ;   min_assoc(Left, Key, Value)
    ).

max_assoc(t(K, V, _, _, Right), Key, Value) :-
    (   Right == t
    ->  Key-Value = K-V
    ;   max_assoc(Right, Key, Value)
    ).

% put_assoc(+Key, +Tree, +Value, -New): New is Tree with this Value for Key.
put_assoc(Key, Tree, Value, New) :-
    check_assoc(Tree),
    tree_insert(Tree, Key, Value, New, _).

% The last argument says how the depth changed: same, deeper or shallower.
tree_insert(t, Key, Value, t(Key, Value, -, t, t), deeper).
tree_insert(t(K, V, Balance, Left, Right), Key, Value, New, Change) :-
    (   Key @< K
    ->  tree_insert(Left, Key, Value, NewLeft, Below),
        rebalance(Below, <, t(K, V, Balance, NewLeft, Right), New, Change)
    ;   Key @> K
    ->  tree_insert(Right, Key, Value, NewRight, Below),
        rebalance(Below, >, t(K, V, Balance, Left, NewRight), New, Change)
    ;   New = t(K, Value, Balance, Left, Right),
        Change = same
    ).

% del_assoc(+Key, +Tree, ?Value, -Rest): Rest is Tree without the entry of Key.
del_assoc(Key, Tree, Value, Rest) :-
    tree_delete(Tree, Key, Value, Rest, _).

del_min_assoc(Tree, Key, Value, Rest) :-
    min_assoc(Tree, Key, Value),
    del_assoc(Key, Tree, _, Rest).

del_max_assoc(Tree, Key, Value, Rest) :-
    max_assoc(Tree, Key, Value),
    del_assoc(Key, Tree, _, Rest).

tree_delete(t(K, V, Balance, Left, Right), Key, Value, Rest, Change) :-
    (   Key @< K
    ->  tree_delete(Left, Key, Value, NewLeft, Below),
        rebalance(Below, >, t(K, V, Balance, NewLeft, Right), Rest, Change)
    ;   Key @> K
    ->  tree_delete(Right, Key, Value, NewRight, Below),
        rebalance(Below, <, t(K, V, Balance, Left, NewRight), Rest, Change)
    ;   Value = V,
        join_subtrees(Balance, Left, Right, Rest, Change)
    ).

% The place of a deleted root goes to its neighbour on the deeper side.
join_subtrees(Balance, Left, Right, Tree, Change) :-
    (   Left == t
    ->  Tree-Change = Right-shallower
    ;   Right == t
    ->  Tree-Change = Left-shallower
    ;   Balance == (>)
    ->  min_assoc(Right, K, V),
        tree_delete(Right, K, _, NewRight, Below),
        rebalance(Below, <, t(K, V, Balance, Left, NewRight), Tree, Change)
    ;   max_assoc(Left, K, V),
        tree_delete(Left, K, _, NewLeft, Below),
        rebalance(Below, >, t(K, V, Balance, NewLeft, Right), Tree, Change)
    ).

% rebalance(+Below, +Side, +Tree, -New, -Change): the change Below in a subtree tips Tree towards Side.
rebalance(same, _, Tree, Tree, same).
rebalance(deeper, Side, Tree, New, Change) :-
    tip(Side, Tree, New, Balance),
    (   Balance == (-)
    ->  Change = same
    ;   Change = deeper
    ).
rebalance(shallower, Side, Tree, New, Change) :-
    tip(Side, Tree, New, Balance),
    (   Balance == (-)
    ->  Change = shallower
    ;   Change = same
    ).

tip(Side, t(K, V, Old, Left, Right), New, Balance) :-
    (   Old == Side
    ->  rotate(Side, K, V, Left, Right, New)
    ;   Old == (-)
    ->  New = t(K, V, Side, Left, Right)
    ;   New = t(K, V, -, Left, Right)
    ),
    arg(3, New, Balance).

% rotate(+Side, +Key, +Value, +Left, +Right, -Tree): Side is two levels deeper than the other.
rotate(<, K, V, t(LK, LV, Balance, A, B), Right, Tree) :-
    (   Balance == (<)
    ->  Tree = t(LK, LV, -, A, t(K, V, -, B, Right))
    ;   Balance == (-)
    ->  Tree = t(LK, LV, >, A, t(K, V, <, B, Right))
    ;   lift_middle(A, LK, LV, B, K, V, Right, Tree)
    ).
rotate(>, K, V, Left, t(RK, RV, Balance, A, B), Tree) :-
    (   Balance == (>)
    ->  Tree = t(RK, RV, -, t(K, V, -, Left, A), B)
    ;   Balance == (-)
    ->  Tree = t(RK, RV, <, t(K, V, >, Left, A), B)
    ;   lift_middle(Left, K, V, A, RK, RV, B, Tree)
    ).

% The double rotation: of three subtrees and the two entries between them, the middle's root comes on top.
lift_middle(Left, LK, LV, t(K, V, Balance, A, B), RK, RV, Right, Tree) :-
    halves_balance(Balance, LeftBalance, RightBalance),
    Tree = t(K, V, -, t(LK, LV, LeftBalance, Left, A), t(RK, RV, RightBalance, B, Right)).

halves_balance(<, -, >).
halves_balance(-, -, -).
halves_balance(>, <, -).

% map_assoc(:Goal, +Tree): Goal holds of each value. map_assoc/3 makes a tree of the results.
map_assoc(Goal, Tree) :-
    assoc_to_values(Tree, Values),
    maplist(Goal, Values).

map_assoc(_, t, t).
map_assoc(Goal, t(Key, Value, Balance, Left, Right), t(Key, New, Balance, NewLeft, NewRight)) :-
    map_assoc(Goal, Left, NewLeft),
    call(Goal, Value, New),
    map_assoc(Goal, Right, NewRight).

% list_to_assoc(+Pairs, -Tree): Tree has these entries. For ord_list_to_assoc/2 they are sorted already.
list_to_assoc(Pairs, Tree) :-
    must_be(list, Pairs),
    keysort(Pairs, Sorted),
    (   sorted_to_tree(Sorted, Built)
    ->  Tree = Built
    ;   domain_error(unique_key_pairs, Pairs)
    ).

ord_list_to_assoc(Pairs, Tree) :-
    (   sorted_to_tree(Pairs, Built)
    ->  Tree = Built
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

sorted_to_tree(Pairs, Tree) :-
    pairs_keys(Pairs, Keys),
    is_ordset(Keys),
    length(Pairs, Size),
    build_tree(Size, Pairs, [], Tree, _).

build_tree(Size, Pairs, Rest, Tree, Depth) :-
    (   Size =:= 0
    ->  Tree = t,
        Rest = Pairs,
        Depth = 0
    ;   LeftSize is Size // 2,
        RightSize is Size - LeftSize - 1,
        Tree = t(Key, Value, Balance, Left, Right),
        build_tree(LeftSize, Pairs, [Key-Value|Later], Left, LeftDepth),
        build_tree(RightSize, Later, Rest, Right, RightDepth),
        balance_of(LeftDepth, RightDepth, Balance, Depth)
    ).

% assoc_to_list(+Tree, -Pairs), assoc_to_keys/2 and assoc_to_values/2: in the order of the keys.
assoc_to_list(Tree, Pairs) :-
    must_be(nonvar, Tree),
    tree_entries(Tree, Pairs, []).

assoc_to_keys(Tree, Keys) :-
    assoc_to_list(Tree, Pairs),
    pairs_keys(Pairs, Keys).

assoc_to_values(Tree, Values) :-
    assoc_to_list(Tree, Pairs),
    pairs_values(Pairs, Values).

tree_entries(t, Rest, Rest).
tree_entries(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    tree_entries(Left, Pairs, [Key-Value|Later]),
    tree_entries(Right, Later, Rest).
