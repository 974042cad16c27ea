% Predicates on lists.

:- module(lists, [
    append/2,
    append/3,
    prefix/2,
    reverse/2,
    flatten/2,
    clumped/2,
    same_length/2,
    proper_length/2,
    member/2,
    memberchk/2,
    nextto/3,
    last/2,
    nth0/3,
    nth1/3,
    nth0/4,
    nth1/4,
    select/3,
    selectchk/3,
    select/4,
    selectchk/4,
    delete/3,
    permutation/2,
    is_set/1,
    list_to_set/2,
    subset/2,
    subtract/3,
    intersection/3,
    union/3,
    max_member/2,
    min_member/2,
    max_member/3,
    min_member/3,
    sum_list/2,
    sumlist/2,
    max_list/2,
    min_list/2,
    numlist/3
]).

:- meta_predicate
    max_member(2, ?, ?),
    min_member(2, ?, ?),
    greatest(?, 2, ?, ?),
    least(?, 2, ?, ?).

% ---- Whole lists ----

%!  append(+Lists, ?Whole)
%   Whole has the items of each of Lists in turn.
append(Lists, Whole) :-
    '$check_list'(Lists),
    concatenate(Lists, Whole).

concatenate([], []).
concatenate([List|Lists], Whole) :-
    join(List, Rest, Whole),
    concatenate(Lists, Rest).

%!  append(?Front, ?Back, ?Whole)
%   Whole has the items of Front and then those of Back. Given only Whole, it
%   finds every way to split it.
append(Front, Back, Whole) :-
    (   var(Whole),
        '$joined'(Front, Back, Joined)
    ->  Whole = Joined
    ;   join(Front, Back, Whole)
    ).

% This is all that append/3 means. '$joined'/3 is a quicker way to the same
% answer, for lists that it can see to be ground.
join([], Back, Back).
join([Item|Front], Back, [Item|Whole]) :-
    join(Front, Back, Whole).

%!  prefix(?Front, ?Whole)
%   Whole starts with the items of Front.
prefix(Front, Whole) :-
    join(Front, _, Whole).

%!  reverse(?List, ?Reversed)
%   Reversed has the items of List in the opposite order.
reverse(List, Reversed) :-
    (   '$reversed'(List, Known)
    ->  Reversed = Known
    ;   reverse_onto(List, [], Reversed, Reversed)
    ).

% The last argument loses a cell for each item. That keeps the lists equally
% long, so either may be the unknown one.
reverse_onto([], Reversed, Reversed, []).
reverse_onto([Item|Items], SoFar, Reversed, [_|Bound]) :-
    reverse_onto(Items, [Item|SoFar], Reversed, Bound).

%!  flatten(@Nested, -Flat)
%   Flat has, in order, everything within Nested that is not itself a list:
%   flatten([a, [b, [], [c]]], [a, b, c]).
flatten(Nested, Flat) :-
    leaves(Nested, Leaves, []),
    Flat = Leaves.

% Leaves has those of the first argument, and then goes on as Rest.
leaves(Variable, Leaves, Rest) :-
    var(Variable),
    !,
    Leaves = [Variable|Rest].
leaves([], Leaves, Rest) :-
    !,
    Leaves = Rest.
leaves([Head|Tail], Leaves, Rest) :-
    !,
    leaves(Head, Leaves, Middle),
    leaves(Tail, Middle, Rest).
leaves(Leaf, [Leaf|Rest], Rest).

%!  clumped(+List, -Runs)
%   Runs has a pair Item-Count for each run of identical items in List:
%   clumped([a, a, b, a], [a-2, b-1, a-1]).
clumped([], []).
clumped([Item|Items], [Item-Count|Runs]) :-
    count_run(Items, Item, 1, Count, Rest),
    clumped(Rest, Runs).

count_run(Items, Item, Count0, Count, Rest) :-
    (   Items = [Next|Later],
        Next == Item
    ->  Count1 is Count0 + 1,
        count_run(Later, Item, Count1, Count, Rest)
    ;   Count = Count0,
        Rest = Items
    ).

%!  same_length(?Xs, ?Ys)
%   The two lists are equally long.
same_length([], []).
same_length([_|Xs], [_|Ys]) :-
    same_length(Xs, Ys).

%!  proper_length(@List, -Length)
%   Like length/2, but fails unless List ends in [].
proper_length(List, Length) :-
    '$end_of'(List, End),
    End == [],
    length(List, Known),
    Length = Known.

% ---- Finding items ----

%!  member(?Item, ?List)
%   Item is in List. There is an answer for each item that unifies with it.
member(Item, [First|Rest]) :-
    first_or_later(Rest, Item, First).

% The rest of the list comes first, so that the choice of a clause can see when
% it is empty, and leave no choice point at the last item.
first_or_later(_, Item, Item).
first_or_later([Next|Rest], Item, _) :-
    first_or_later(Rest, Item, Next).

%!  memberchk(?Item, ?List)
%   Gives only the first answer of member/2.
memberchk(Item, [First|Rest]) :-
    (   Item = First
    ->  true
    ;   memberchk(Item, Rest)
    ).

%!  nextto(?X, ?Y, ?List)
%   Y comes straight after X in List.
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Rest]) :-
    nextto(X, Y, Rest).

%!  last(?List, ?Last)
%   Last is the item that ends List.
last([First|Rest], Last) :-
    last_after(Rest, First, Last).

% The second argument is the item just before the list.
last_after([], Last, Last).
last_after([Next|Rest], _, Last) :-
    last_after(Rest, Next, Last).

%!  nth0(?Index, ?List, ?Item)
%   List has Item at Index, counting from 0.
nth0(Index, List, Item) :-
    nth(Index, List, Item, 0).

%!  nth1(?Index, ?List, ?Item)
%   List has Item at Index, counting from 1.
nth1(Index, List, Item) :-
    nth(Index, List, Item, 1).

% Base is the index of the first item.
nth(Index, List, Item, Base) :-
    (   integer(Index)
    ->  Index >= Base,
        Skip is Index - Base,
        item_after(Skip, List, Item)
    ;   var(Index)
    ->  List = [First|Rest],
        positions(Rest, First, Item, Base, Index)
    ;   '$type_error'(integer, Index)
    ).

% Gives each item with its index, in the manner of first_or_later/3.
positions(_, Item, Item, Index, Index).
positions([Next|Rest], _, Item, Index0, Index) :-
    Index1 is Index0 + 1,
    positions(Rest, Next, Item, Index1, Index).

% Item is the one that follows the first Skip items.
item_after(Skip, [First|Rest], Item) :-
    (   Skip =:= 0
    ->  Item = First
    ;   Fewer is Skip - 1,
        item_after(Fewer, Rest, Item)
    ).

% ---- Taking items out ----

%!  nth0(?Index, ?List, ?Item, ?Others)
%   List has Item at Index, counting from 0, and Others is List without it.
%   Given Others, this inserts Item.
nth0(Index, List, Item, Others) :-
    (   var(Index)
    ->  select_each(List, Item, Others, 0, Index)
    ;   must_be(nonneg, Index),
        select_after(Index, List, Item, Others)
    ).

%!  nth1(?Index, ?List, ?Item, ?Others)
%   Like nth0/4, counting from 1.
nth1(Index, List, Item, Others) :-
    (   var(Index)
    ->  select_each(List, Item, Others, 1, Index)
    ;   must_be(positive_integer, Index),
        Skip is Index - 1,
        select_after(Skip, List, Item, Others)
    ).

select_each([Item|Rest], Item, Rest, Index, Index).
select_each([First|Rest], Item, [First|Others], Index0, Index) :-
    Index1 is Index0 + 1,
    select_each(Rest, Item, Others, Index1, Index).

select_after(Skip, [First|Rest], Item, Others) :-
    (   Skip =:= 0
    ->  Item = First,
        Others = Rest
    ;   Fewer is Skip - 1,
        Others = [First|Later],
        select_after(Fewer, Rest, Item, Later)
    ).

%!  select(?Item, ?List, ?Others)
%   Others is List with one occurrence of Item taken out.
select(Item, [First|Rest], Others) :-
    select_from(Rest, First, Item, Others).

% Like first_or_later/3, this leaves no choice point at the last item.
select_from(Rest, Item, Item, Rest).
select_from([Next|Rest], First, Item, [First|Others]) :-
    select_from(Rest, Next, Item, Others).

%!  selectchk(?Item, ?List, ?Others)
%   Takes out the first item of List that unifies with Item.
selectchk(Item, List, Others) :-
    select(Item, List, Found),
    !,
    Others = Found.

%!  select(?X, ?Xs, ?Y, ?Ys)
%   Ys is Xs with Y in place of one occurrence of X.
select(X, [X|Rest], Y, [Y|Rest]).
select(X, [First|Xs], Y, [First|Ys]) :-
    select(X, Xs, Y, Ys).

%!  selectchk(?X, ?Xs, ?Y, ?Ys)
%   Gives only the first answer of select/4.
selectchk(X, Xs, Y, Ys) :-
    select(X, Xs, Y, Ys),
    !.

%!  delete(+List, @Unwanted, -Kept)
%   Kept has the items of List that do not unify with Unwanted.
delete([], _, []).
delete([Item|Items], Unwanted, Kept) :-
    (   Item \= Unwanted
    ->  Kept = [Item|Rest]
    ;   Kept = Rest
    ),
    delete(Items, Unwanted, Rest).

%!  permutation(?List, ?Permuted)
%   Permuted has the items of List in some order. The lengths are made equal
%   first, so that the search ends whichever of the two is given.
permutation(List, Permuted) :-
    (   is_list(Permuted)
    ->  length(Permuted, Length),
        length(List, Length)
    ;   length(List, Length),
        length(Permuted, Length)
    ),
    permute(List, Permuted).

permute([], []).
permute([First|Rest], [Chosen|Permuted]) :-
    select_from(Rest, First, Chosen, Others),
    permute(Others, Permuted).

% ---- Lists as sets ----

%!  is_set(@Term)
%   Term is a list in which no two items are identical.
is_set(Term) :-
    proper_length(Term, Length),
    sort(Term, Distinct),
    length(Distinct, Length).

%!  list_to_set(+List, -Set)
%   Set is List without the items that are identical to an earlier one. This
%   numbers the items, sorts them, keeps the first of each run of identical
%   ones, and restores the order.
list_to_set(List, Set) :-
    '$check_list'(List),
    number_items(List, 0, Numbered),
    msort(Numbered, Runs),
    firsts(Runs, Firsts),
    msort(Firsts, Ordered),
    pairs_values(Ordered, Set).

number_items([], _, []).
number_items([Item|Items], Index, [Item-Index|Numbered]) :-
    Next is Index + 1,
    number_items(Items, Next, Numbered).

% Keeps the first pair of each run, turned round so that it sorts by its index.
firsts([], []).
firsts([Item-Index|Pairs], Firsts) :-
    (   Pairs = [Next-_|Later],
        Item == Next
    ->  firsts([Item-Index|Later], Firsts)
    ;   Firsts = [Index-Item|Rest],
        firsts(Pairs, Rest)
    ).

%!  subset(+Part, +Whole)
%   memberchk/2 finds each item of Part in Whole.
subset([], _) :-
    !.
subset([Item|Items], Whole) :-
    memberchk(Item, Whole),
    subset(Items, Whole).

%!  subtract(+List, +Unwanted, -Kept)
%   Kept has the items of List that memberchk/2 does not find in Unwanted.
subtract([], _, Kept) :-
    !,
    Kept = [].
subtract([Item|Items], Unwanted, Kept) :-
    (   memberchk(Item, Unwanted)
    ->  Kept = Rest
    ;   Kept = [Item|Rest]
    ),
    subtract(Items, Unwanted, Rest).

%!  intersection(+List, +Wanted, -Kept)
%   Kept has the items of List that memberchk/2 finds in Wanted.
intersection([], _, Kept) :-
    !,
    Kept = [].
intersection([Item|Items], Wanted, Kept) :-
    (   memberchk(Item, Wanted)
    ->  Kept = [Item|Rest]
    ;   Kept = Rest
    ),
    intersection(Items, Wanted, Rest).

%!  union(+Xs, +Ys, -Union)
%   Union has the items of Xs that are not in Ys, and then all of Ys.
union(Xs, Ys, Union) :-
    subtract(Xs, Ys, Extra),
    append(Extra, Ys, Union).

% ---- The greatest and the least ----

%!  max_member(-Max, +List)
%   Max is the last of List in the standard order. Fails if List is empty.
max_member(Max, List) :-
    max_member(@=<, Max, List).

%!  min_member(-Min, +List)
%   Min is the first of List in the standard order. Fails if List is empty.
min_member(Min, List) :-
    min_member(@=<, Min, List).

%!  max_member(:AtMost, -Max, +List)
%   Max is the greatest of List, where call(AtMost, X, Y) acts as X =< Y.
max_member(AtMost, Max, [First|Items]) :-
    greatest(Items, AtMost, First, Max).

greatest([], _, Max, Max).
greatest([Item|Items], AtMost, Max0, Max) :-
    (   call(AtMost, Item, Max0)
    ->  greatest(Items, AtMost, Max0, Max)
    ;   greatest(Items, AtMost, Item, Max)
    ).

%!  min_member(:AtMost, -Min, +List)
%   Min is the least of List, where call(AtMost, X, Y) acts as X =< Y.
min_member(AtMost, Min, [First|Items]) :-
    least(Items, AtMost, First, Min).

least([], _, Min, Min).
least([Item|Items], AtMost, Min0, Min) :-
    (   call(AtMost, Min0, Item)
    ->  least(Items, AtMost, Min0, Min)
    ;   least(Items, AtMost, Item, Min)
    ).

% ---- Lists of numbers ----

%!  sum_list(+Numbers, -Sum)
%   Sum is the total of Numbers, which is 0 if there are none.
sum_list(Numbers, Sum) :-
    add_numbers(Numbers, 0, Sum).

%!  sumlist(+Numbers, -Sum)
%   An older name for sum_list/2.
sumlist(Numbers, Sum) :-
    add_numbers(Numbers, 0, Sum).

add_numbers([], Sum, Sum).
add_numbers([Number|Numbers], Sum0, Sum) :-
    Sum1 is Sum0 + Number,
    add_numbers(Numbers, Sum1, Sum).

%!  max_list(+Numbers, -Max)
%   Max is the greatest of Numbers. Fails if there are none.
max_list([First|Numbers], Max) :-
    max_number(Numbers, First, Max).

max_number([], Max, Max).
max_number([Number|Numbers], Max0, Max) :-
    Max1 is max(Max0, Number),
    max_number(Numbers, Max1, Max).

%!  min_list(+Numbers, -Min)
%   Min is the least of Numbers. Fails if there are none.
min_list([First|Numbers], Min) :-
    min_number(Numbers, First, Min).

min_number([], Min, Min).
min_number([Number|Numbers], Min0, Min) :-
    Min1 is min(Min0, Number),
    min_number(Numbers, Min1, Min).

%!  numlist(+Low, +High, -Numbers)
%   Numbers has the integers from Low to High. Fails if Low is above High.
numlist(Low, High, Numbers) :-
    (   integer(Low),
        integer(High)
    ->  Low =< High,
        count_down(High, Low, [], Numbers)
    ;   '$check_integer'(Low),
        '$check_integer'(High)
    ).

% Builds the list from its end, counting down from N to Low.
count_down(N, Low, SoFar, Numbers) :-
    (   N < Low
    ->  Numbers = SoFar
    ;   Previous is N - 1,
        count_down(Previous, Low, [N|SoFar], Numbers)
    ).
