% Ordered sets: lists in the standard order with no two items identical, as
% sort/2 makes them. An operation on two sets goes along each only once.

:- module(ordsets, [
    is_ordset/1,
    list_to_ord_set/2,
    ord_empty/1,
    ord_seteq/2,
    ord_memberchk/2,
    ord_subset/2,
    ord_intersect/2,
    ord_disjoint/2,
    ord_add_element/3,
    ord_del_element/3,
    ord_selectchk/3,
    ord_union/2,
    ord_union/3,
    ord_union/4,
    ord_intersection/2,
    ord_intersection/3,
    ord_intersection/4,
    ord_intersect/3,
    ord_subtract/3,
    ord_symdiff/3
]).

%!  is_ordset(@Term)
%   Term is a list in which each item is before the next in the standard order.
is_ordset(Term) :-
    is_list(Term),
    (   Term = [First|Items]
    ->  rises_from(Items, First)
    ;   true
    ).

rises_from([], _).
rises_from([Item|Items], Previous) :-
    Previous @< Item,
    rises_from(Items, Item).

%!  list_to_ord_set(+List, -Set)
%   Set has the items of List.
list_to_ord_set(List, Set) :-
    sort(List, Set).

% ---- Tests ----

%!  ord_empty(?Set)
%   Set has no items.
ord_empty([]).

%!  ord_seteq(+Xs, +Ys)
%   The sets have the same items.
ord_seteq(Xs, Ys) :-
    Xs == Ys.

%!  ord_memberchk(@Item, +Set)
%   Item is identical to an item of Set.
ord_memberchk(Item, [First|Rest]) :-
    compare(Order, Item, First),
    (   Order == (>)
    ->  ord_memberchk(Item, Rest)
    ;   Order == (=)
    ).

%!  ord_subset(+Part, +Whole)
%   Every item of Part is in Whole.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order == (>)
    ->  ord_subset([X|Xs], Ys)
    ;   Order == (=),
        ord_subset(Xs, Ys)
    ).

%!  ord_intersect(+Xs, +Ys)
%   The sets have an item in common.
ord_intersect([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  ord_intersect(Xs, [Y|Ys])
    ;   Order == (>)
    ->  ord_intersect([X|Xs], Ys)
    ;   true
    ).

%!  ord_disjoint(+Xs, +Ys)
%   The sets have no item in common.
ord_disjoint(Xs, Ys) :-
    \+ ord_intersect(Xs, Ys).

% ---- One item ----

%!  ord_add_element(+Set0, @Item, -Set)
%   Set has Item and the items of Set0.
ord_add_element(Set0, Item, Set) :-
    ord_union(Set0, [Item], Set).

%!  ord_del_element(+Set0, @Item, -Set)
%   Set is Set0 without Item, whether or not it was there.
ord_del_element(Set0, Item, Set) :-
    ord_subtract(Set0, [Item], Set).

%!  ord_selectchk(@Item, ?Set, ?Others)
%   Item is in Set, and Others has the rest. One of the sets must be given.
ord_selectchk(Item, Set, Others) :-
    (   is_list(Set)
    ->  ord_memberchk(Item, Set),
        ord_del_element(Set, Item, Others)
    ;   must_be(list, Others),
        \+ ord_memberchk(Item, Others),
        ord_add_element(Others, Item, Set)
    ).

% ---- Unions ----

%!  ord_union(+Sets, -Union)
%   Union has each item that is in any of Sets.
ord_union(Sets, Union) :-
    append(Sets, Items),
    sort(Items, Union).

%!  ord_union(+Xs, +Ys, -Union)
%   Union has each item that is in either set.
ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Union) :-
    union_with(Ys, X, Xs, Union).

% The same, where the other set is [X|Xs].
union_with([], X, Xs, [X|Xs]).
union_with([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Union = [X|Rest],
        union_with(Xs, Y, Ys, Rest)
    ;   Order == (>)
    ->  Union = [Y|Rest],
        union_with(Ys, X, Xs, Rest)
    ;   Union = [X|Rest],
        ord_union(Xs, Ys, Rest)
    ).

%!  ord_union(+Xs, +Ys, -Union, -New)
%   The same, and New has the items of Ys that are not in Xs.
ord_union(Xs, Ys, Union, New) :-
    ord_union(Xs, Ys, Union),
    ord_subtract(Ys, Xs, New).

% ---- Intersections ----

%!  ord_intersection(+Sets, -Common)
%   Common has each item that is in all of Sets, and is empty if Sets is.
ord_intersection([], []).
ord_intersection([Set|Sets], Common) :-
    foldl(ord_intersection, Sets, Set, Common).

%!  ord_intersection(+Xs, +Ys, -Common)
%   Common has each item that is in both sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Common) :-
    intersection_with(Ys, X, Xs, Common).

intersection_with([], _, _, []).
intersection_with([Y|Ys], X, Xs, Common) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  intersection_with(Xs, Y, Ys, Common)
    ;   Order == (>)
    ->  intersection_with(Ys, X, Xs, Common)
    ;   Common = [X|Rest],
        ord_intersection(Xs, Ys, Rest)
    ).

%!  ord_intersection(+Xs, +Ys, -Common, -New)
%   The same, and New has the items of Ys that are not in Xs.
ord_intersection(Xs, Ys, Common, New) :-
    ord_intersection(Xs, Ys, Common),
    ord_subtract(Ys, Xs, New).

%!  ord_intersect(+Xs, +Ys, -Common)
%   An older name for ord_intersection/3.
ord_intersect(Xs, Ys, Common) :-
    ord_intersection(Xs, Ys, Common).

% ---- Differences ----

%!  ord_subtract(+Set, +Unwanted, -Kept)
%   Kept has the items of Set that are not in Unwanted.
ord_subtract([], _, []).
ord_subtract([X|Xs], Unwanted, Kept) :-
    subtract_from(Unwanted, X, Xs, Kept).

subtract_from([], X, Xs, [X|Xs]).
subtract_from([Y|Ys], X, Xs, Kept) :-
    compare(Order, X, Y),
    (   Order == (<)
    ->  Kept = [X|Rest],
        ord_subtract(Xs, [Y|Ys], Rest)
    ;   Order == (>)
    ->  subtract_from(Ys, X, Xs, Kept)
    ;   ord_subtract(Xs, Ys, Kept)
    ).

%!  ord_symdiff(+Xs, +Ys, -Difference)
%   Difference has each item that is in just one of the sets.
ord_symdiff(Xs, Ys, Difference) :-
    ord_subtract(Xs, Ys, OnlyXs),
    ord_subtract(Ys, Xs, OnlyYs),
    ord_union(OnlyXs, OnlyYs, Difference).
