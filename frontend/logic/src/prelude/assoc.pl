% Association lists: maps from keys to values, with look-up, insertion and
% deletion in logarithmic time. Keys are compared in the standard order.
%
% A map is an AVL tree, which is t when empty and otherwise
%
%     t(Key, Value, Balance, Left, Right)
%
% The depths of Left and Right differ by at most one. Balance is < if Left is
% the deeper, > if Right is, and - if they are level.

:- module(assoc, [
    empty_assoc/1,
    is_assoc/1,
    list_to_assoc/2,
    ord_list_to_assoc/2,
    assoc_to_list/2,
    assoc_to_keys/2,
    assoc_to_values/2,
    get_assoc/3,
    get_assoc/5,
    gen_assoc/3,
    min_assoc/3,
    max_assoc/3,
    map_assoc/2,
    map_assoc/3,
    put_assoc/4,
    del_assoc/4,
    del_min_assoc/4,
    del_max_assoc/4
]).

:- meta_predicate
    map_assoc(1, ?),
    map_assoc(2, ?, ?).

%!  empty_assoc(?Assoc)
%   Assoc has no keys.
empty_assoc(t).

%!  is_assoc(@Term)
%   Term is a balanced tree with its keys in order.
is_assoc(Term) :-
    balanced_depth(Term, _),
    assoc_to_keys(Term, Keys),
    is_ordset(Keys).

balanced_depth(Tree, Depth) :-
    nonvar(Tree),
    (   Tree == t
    ->  Depth = 0
    ;   Tree = t(_, _, Balance, Left, Right),
        balanced_depth(Left, LeftDepth),
        balanced_depth(Right, RightDepth),
        balance(LeftDepth, RightDepth, Expected, Depth),
        Balance == Expected
    ).

% A node over trees of the two depths has this balance and this depth.
balance(LeftDepth, RightDepth, Balance, Depth) :-
    Lean is RightDepth - LeftDepth,
    lean_balance(Lean, Balance),
    Depth is max(LeftDepth, RightDepth) + 1.

lean_balance(-1, <).
lean_balance(0, -).
lean_balance(1, >).

% This looks only at the root, and so takes constant time.
must_be_tree(Tree) :-
    (   var(Tree)
    ->  instantiation_error(Tree)
    ;   Tree == t
    ->  true
    ;   Tree = t(_, _, _, _, _)
    ->  true
    ;   type_error(btree, Tree)
    ).

% ---- To and from lists ----

%!  list_to_assoc(+Pairs, -Assoc)
%   Assoc has the pairs Key-Value, whose keys must all differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    (   ordered_tree(Sorted, Tree)
    ->  Assoc = Tree
    ;   domain_error(unique_key_pairs, Pairs)
    ).

%!  ord_list_to_assoc(+Pairs, -Assoc)
%   The same for pairs whose keys are already in rising order.
ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    (   ordered_tree(Pairs, Tree)
    ->  Assoc = Tree
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

ordered_tree(Pairs, Tree) :-
    pairs_keys(Pairs, Keys),
    is_ordset(Keys),
    length(Pairs, Count),
    build(Count, Pairs, [], Tree, _).

% Makes a tree of the first Count pairs.
build(Count, Pairs, Rest, Tree, Depth) :-
    (   Count =:= 0
    ->  Rest = Pairs,
        Tree = t,
        Depth = 0
    ;   LeftCount is Count // 2,
        RightCount is Count - LeftCount - 1,
        Tree = t(Key, Value, Balance, Left, Right),
        build(LeftCount, Pairs, [Key-Value|Later], Left, LeftDepth),
        build(RightCount, Later, Rest, Right, RightDepth),
        balance(LeftDepth, RightDepth, Balance, Depth)
    ).

%!  assoc_to_list(+Assoc, -Pairs)
%   Pairs has each Key-Value of Assoc, in the order of the keys.
assoc_to_list(Assoc, Pairs) :-
    must_be_tree(Assoc),
    entries(Assoc, Pairs, []).

entries(t) -->
    [].
entries(t(Key, Value, _, Left, Right)) -->
    entries(Left),
    [Key-Value],
    entries(Right).

%!  assoc_to_keys(+Assoc, -Keys)
%   Keys has the keys of Assoc, in order.
assoc_to_keys(Assoc, Keys) :-
    assoc_to_list(Assoc, Pairs),
    pairs_keys(Pairs, Keys).

%!  assoc_to_values(+Assoc, -Values)
%   Values has the values of Assoc, in the order of their keys.
assoc_to_values(Assoc, Values) :-
    assoc_to_list(Assoc, Pairs),
    pairs_values(Pairs, Values).

% ---- Looking up ----

%!  get_assoc(+Key, +Assoc, ?Value)
%   Assoc maps Key to Value.
get_assoc(Key, Assoc, Value) :-
    must_be_tree(Assoc),
    lookup(Assoc, Key, Value).

lookup(t(Here, Found, _, Left, Right), Key, Value) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  lookup(Left, Key, Value)
    ;   Order == (>)
    ->  lookup(Right, Key, Value)
    ;   Value = Found
    ).

%!  get_assoc(+Key, +Assoc0, ?Value0, -Assoc, ?Value)
%   Assoc0 maps Key to Value0, and Assoc is the same with Value in its place.
get_assoc(Key, Assoc0, Value0, Assoc, Value) :-
    get_assoc(Key, Assoc0, Value0),
    insert(Assoc0, Key, Value, Assoc, _).

%!  gen_assoc(?Key, +Assoc, ?Value)
%   Gives each key of Assoc that unifies with Key, in order, with its value.
gen_assoc(Key, Assoc, Value) :-
    must_be_tree(Assoc),
    (   ground(Key)
    ->  lookup(Assoc, Key, Value)
    ;   entry(Assoc, Key, Value)
    ).

entry(t(Here, Found, _, Left, Right), Key, Value) :-
    (   entry(Left, Key, Value)
    ;   Key = Here,
        Value = Found
    ;   entry(Right, Key, Value)
    ).

%!  min_assoc(+Assoc, -Key, -Value)
%   Key is the least key of Assoc. Fails if there is none.
min_assoc(Assoc, Key, Value) :-
    must_be_tree(Assoc),
    Assoc = t(Here, Found, _, Left, _),
    (   Left == t
    ->  Key = Here,
        Value = Found
    ;   min_assoc(Left, Key, Value)
    ).

%!  max_assoc(+Assoc, -Key, -Value)
%   Key is the greatest key of Assoc. Fails if there is none.
max_assoc(Assoc, Key, Value) :-
    must_be_tree(Assoc),
    Assoc = t(Here, Found, _, _, Right),
    (   Right == t
    ->  Key = Here,
        Value = Found
    ;   max_assoc(Right, Key, Value)
    ).

%!  map_assoc(:Test, +Assoc)
%   call(Test, Value) holds for each value, in the order of the keys.
map_assoc(Test, Assoc) :-
    assoc_to_values(Assoc, Values),
    maplist(Test, Values).

%!  map_assoc(:Goal, +Assoc0, ?Assoc)
%   The keys are the same, and call(Goal, Value0, Value) holds for each of them.
map_assoc(_, t, t).
map_assoc(Goal,
          t(Key, Value0, Balance, Left0, Right0),
          t(Key, Value, Balance, Left, Right)) :-
    map_assoc(Goal, Left0, Left),
    call(Goal, Value0, Value),
    map_assoc(Goal, Right0, Right).

% ---- Inserting ----

%!  put_assoc(+Key, +Assoc0, ?Value, -Assoc)
%   Assoc maps Key to Value, and other keys as Assoc0 does.
put_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    insert(Assoc0, Key, Value, Assoc, _).

% The last argument says whether the tree is now deeper or the same.
insert(t, Key, Value, t(Key, Value, -, t, t), deeper).
insert(t(Here, Old, Balance, Left, Right), Key, Value, Tree, Change) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  insert(Left, Key, Value, NewLeft, Below),
        grown(Below, <, t(Here, Old, Balance, NewLeft, Right), Tree, Change)
    ;   Order == (>)
    ->  insert(Right, Key, Value, NewRight, Below),
        grown(Below, >, t(Here, Old, Balance, Left, NewRight), Tree, Change)
    ;   Tree = t(Here, Value, Balance, Left, Right),
        Change = same
    ).

% Repairs a node after an insertion on Side.
grown(same, _, Tree, Tree, same).
grown(deeper, Side, Node, Tree, Change) :-
    tilt(Node, Side, Tree),
    (   Node = t(_, _, -, _, _)
    ->  Change = deeper
    ;   Change = same
    ).

% ---- Deleting ----

%!  del_assoc(+Key, +Assoc0, ?Value, -Assoc)
%   Assoc0 maps Key to Value, and Assoc is the same without that key.
del_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    remove(Assoc0, Key, Value, Tree, _),
    Assoc = Tree.

% The last argument says whether the tree is now shallower or the same.
remove(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Change) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  remove(Left, Key, Value, NewLeft, Below),
        shrunk(Below, >, t(Here, Found, Balance, NewLeft, Right), Tree, Change)
    ;   Order == (>)
    ->  remove(Right, Key, Value, NewRight, Below),
        shrunk(Below, <, t(Here, Found, Balance, Left, NewRight), Tree, Change)
    ;   Value = Found,
        join(Balance, Left, Right, Tree, Change)
    ).

% Makes one tree of the two that were under a node. The nearest key on one side
% takes the place of that node.
join(Balance, Left, Right, Tree, Change) :-
    (   Left == t
    ->  Tree = Right,
        Change = shallower
    ;   Right == t
    ->  Tree = Left,
        Change = shallower
    ;   Balance == (>)
    ->  remove_min(Right, Key, Value, NewRight, Below),
        shrunk(Below, <, t(Key, Value, Balance, Left, NewRight), Tree, Change)
    ;   remove_max(Left, Key, Value, NewLeft, Below),
        shrunk(Below, >, t(Key, Value, Balance, NewLeft, Right), Tree, Change)
    ).

%!  del_min_assoc(+Assoc0, ?Key, ?Value, -Assoc)
%   Key is the least key of Assoc0, and Assoc is the same without it.
del_min_assoc(Assoc0, Key, Value, Assoc) :-
    must_be_tree(Assoc0),
    remove_min(Assoc0, Key, Value, Assoc, _).

remove_min(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Change) :-
    (   Left == t
    ->  Key = Here,
        Value = Found,
        Tree = Right,
        Change = shallower
    ;   remove_min(Left, Key, Value, NewLeft, Below),
        shrunk(Below, >, t(Here, Found, Balance, NewLeft, Right), Tree, Change)
    ).

%!  del_max_assoc(+Assoc0, ?Key, ?Value, -Assoc)
%   Key is the greatest key of Assoc0, and Assoc is the same without it.
del_max_assoc(Assoc0, Key, Value, Assoc) :-
    must_be_tree(Assoc0),
    remove_max(Assoc0, Key, Value, Assoc, _).

remove_max(t(Here, Found, Balance, Left, Right), Key, Value, Tree, Change) :-
    (   Right == t
    ->  Key = Here,
        Value = Found,
        Tree = Left,
        Change = shallower
    ;   remove_max(Right, Key, Value, NewRight, Below),
        shrunk(Below, <, t(Here, Found, Balance, Left, NewRight), Tree, Change)
    ).

% Repairs a node after a deletion opposite Side.
shrunk(same, _, Tree, Tree, same).
shrunk(shallower, Side, Node, Tree, Change) :-
    tilt(Node, Side, Tree),
    (   Tree = t(_, _, -, _, _)
    ->  Change = shallower
    ;   Change = same
    ).

% ---- Keeping the balance ----

% The node leans one step further towards Side than its balance says.
tilt(t(Key, Value, Balance, Left, Right), Side, Tree) :-
    (   Balance == (-)
    ->  Tree = t(Key, Value, Side, Left, Right)
    ;   Balance \== Side
    ->  Tree = t(Key, Value, -, Left, Right)
    ;   Side == (<)
    ->  rotate_right(Left, Key, Value, Right, Tree)
    ;   rotate_left(Right, Key, Value, Left, Tree)
    ).

% The left child is two deeper than Right. It becomes the root, unless it leans
% inwards, and then its inner child does.
rotate_right(t(K1, V1, Balance, Outer, Inner), K3, V3, Right, Tree) :-
    (   Balance == (<)
    ->  Tree = t(K1, V1, -, Outer, t(K3, V3, -, Inner, Right))
    ;   Balance == (-)
    ->  Tree = t(K1, V1, >, Outer, t(K3, V3, <, Inner, Right))
    ;   Inner = t(K2, V2, Lean, InnerLeft, InnerRight),
        split_balance(Lean, Balance1, Balance3),
        Tree = t(K2, V2, -,
                 t(K1, V1, Balance1, Outer, InnerLeft),
                 t(K3, V3, Balance3, InnerRight, Right))
    ).

% The mirror image of rotate_right/5.
rotate_left(t(K3, V3, Balance, Inner, Outer), K1, V1, Left, Tree) :-
    (   Balance == (>)
    ->  Tree = t(K3, V3, -, t(K1, V1, -, Left, Inner), Outer)
    ;   Balance == (-)
    ->  Tree = t(K3, V3, <, t(K1, V1, >, Left, Inner), Outer)
    ;   Inner = t(K2, V2, Lean, InnerLeft, InnerRight),
        split_balance(Lean, Balance1, Balance3),
        Tree = t(K2, V2, -,
                 t(K1, V1, Balance1, Left, InnerLeft),
                 t(K3, V3, Balance3, InnerRight, Outer))
    ).

% The balances of the two nodes that share out the children of a third.
split_balance(<, -, >).
split_balance(-, -, -).
split_balance(>, <, -).
