:- module(heaps, [
    empty_heap/1, singleton_heap/3, add_to_heap/4, get_from_heap/4, min_of_heap/3, merge_heaps/3,
    heap_size/2, list_to_heap/2, heap_to_list/2
]).

% A priority queue is heap(Tree, Size), a pairing heap. Tree is nil, or t(Item, Priority, Subtrees)
% with the least priority at its root, by the standard order of terms.

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Item, Priority, []), 1), Priority, Item).

heap_size(heap(_, Size), Size).

min_of_heap(heap(t(Item, Priority, _), _), Priority, Item).

% add_to_heap(+Heap, +Priority, ?Item, -Larger).
add_to_heap(Heap, Priority, Item, Larger) :-
    singleton_heap(One, Priority, Item),
    merge_heaps(Heap, One, Larger).

merge_heaps(heap(Tree1, Size1), heap(Tree2, Size2), heap(Tree, Size)) :-
    Size is Size1 + Size2,
    link_trees(Tree1, Tree2, Tree).

% The tree whose root comes later goes under the other's root.
link_trees(First, Second, Tree) :-
    (   First = t(Item1, Priority1, Subtrees1),
        Second = t(Item2, Priority2, Subtrees2)
    ->  (   Priority1 @< Priority2
        ->  Tree = t(Item1, Priority1, [Second|Subtrees1])
        ;   Tree = t(Item2, Priority2, [First|Subtrees2])
        )
    ;   First == nil
    ->  Tree = Second
    ;   Tree = First
    ).

% get_from_heap(+Heap, ?Priority, ?Item, -Rest): takes out the item of least priority.
get_from_heap(heap(t(Item, Priority, Subtrees), Size), Priority, Item, heap(Tree, Smaller)) :-
    Smaller is Size - 1,
    link_in_pairs(Subtrees, Tree).

link_in_pairs(Trees, Tree) :-
    (   Trees = [First, Second|Others]
    ->  link_trees(First, Second, Pair),
        link_in_pairs(Others, Rest),
        link_trees(Pair, Rest, Tree)
    ;   Trees = [Only]
    ->  Tree = Only
    ;   Tree = nil
    ).

% list_to_heap(+Pairs, -Heap) and heap_to_list(+Heap, -Pairs): each pair is Priority-Item.
list_to_heap(Pairs, Heap) :-
    must_be(list, Pairs),
    empty_heap(Empty),
    add_pairs(Pairs, Empty, Heap).

add_pairs([], Heap, Heap).
add_pairs([Priority-Item|Pairs], SoFar, Heap) :-
    add_to_heap(SoFar, Priority, Item, Larger),
    add_pairs(Pairs, Larger, Heap).

heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Item, Rest)
    ->  Pairs = [Priority-Item|Later],
        heap_to_list(Rest, Later)
    ;   Pairs = []
    ).
