% The predicates that a program may replace. They call each other whatever it
% defines. Names that start with $ are hidden from it.
%
% A line that starts with %! gives the modes of a predicate's arguments:
%
%     +  must be given        -  is a result
%     ?  may be either        @  is only looked at, and never bound
%     :  is a goal to call

% ---- Control and output ----

%!  not(:Goal)
%   Succeeds if Goal has no answer, like \+.
not(Goal) :-
    \+ Goal.

%!  once(:Goal)
%   Gives only the first answer of Goal.
once(Goal) :-
    Goal,
    !.

%!  forall(:Condition, :Test)
%   Test holds for every answer of Condition: there is no counterexample.
forall(Condition, Test) :-
    \+ ( Condition,
         \+ Test
       ).

%!  writeln(@Term)
%   Prints Term and ends the line.
writeln(Term) :-
    write(Term),
    nl.

% ---- Type tests ----

%!  string(@Term)
%   Term is a string, such as "abc".
string(Term) :-
    '$string'(Term).

%!  is_list(@Term)
%   Term is a list that ends in [], and not in a variable or anything else.
is_list(Term) :-
    '$end'(Term, End),
    End == [].

%!  ground(@Term)
%   Term has no unbound variable.
ground(Term) :-
    '$ground'(Term).

% ---- Integers ----

%!  between(+Low, +High, ?N)
%   N is an integer from Low to High, both included. An unknown N takes each
%   value in rising order. High may be inf or infinite, for no upper bound.
between(Low, High, N) :-
    atom(High),
    (   High == inf
    ;   High == infinite
    ),
    !,
    '$integer'(Low),
    (   var(N)
    ->  '$from'(Low, N)
    ;   '$integer'(N),
        N >= Low
    ).
between(Low, High, N) :-
    '$integer'(Low),
    '$integer'(High),
    (   var(N)
    ->  Low =< High,
        '$range'(Low, High, N)
    ;   '$integer'(N),
        N >= Low,
        N =< High
    ).

% Counts up from Low without end.
'$from'(Low, N) :-
    (   N = Low
    ;   Next is Low + 1,
        '$from'(Next, N)
    ).

% Counts from Low to High, and leaves no choice point after the last answer.
'$range'(Low, High, N) :-
    (   Low =:= High
    ->  N = Low
    ;   N = Low
    ;   Next is Low + 1,
        '$range'(Next, High, N)
    ).

%!  succ(+N, ?Next)
%!  succ(-N, +Next)
%   N and Next are natural numbers, and Next is N + 1.
succ(N, Next) :-
    var(N),
    !,
    '$natural'(Next),
    Next > 0,
    N is Next - 1.
succ(N, Next) :-
    '$natural'(N),
    (   var(Next)
    ->  true
    ;   '$natural'(Next)
    ),
    Next is N + 1.

% ---- Lists ----

%!  length(?List, ?Length)
%   List has Length items. A list that ends in a variable is completed with new
%   variables: to the given length, or else to each length in turn.
length(List, Length) :-
    (   var(Length)
    ->  true
    ;   '$integer'(Length)
    ),
    (   '$length'(List, Known)
    ->  Length = Known
    ;   '$complete'(List, Length)
    ).

% The same for a list that does not end in [].
'$complete'(List, Length) :-
    '$cells'(List, Known),
    '$end'(List, End),
    (   nonvar(End)
    ->  '$expected'('a list', List)
    ;   var(Length)
    ->  End \== Length,
        '$grow'(End, Known, Length)
    ;   '$natural'(Length),
        Length >= Known,
        Missing is Length - Known,
        '$fresh'(Missing, End)
    ).

% Makes ever longer lists, and adds the length of each to the count so far.
'$grow'([], Length, Length).
'$grow'([_|Tail], Length0, Length) :-
    Length1 is Length0 + 1,
    '$grow'(Tail, Length1, Length).

%!  append(?Front, ?Back, ?Whole)
%   Whole has the items of Front and then those of Back. Given only Whole, it
%   finds every way to split it.
append(Front, Back, Whole) :-
    (   var(Whole),
        '$joined'(Front, Back, Joined)
    ->  Whole = Joined
    ;   '$append'(Front, Back, Whole)
    ).

% This is all that append/3 means. '$joined'/3 is a quicker way to the same
% answer, for lists that it can see to be ground.
'$append'([], Back, Back).
'$append'([Item|Front], Back, [Item|Whole]) :-
    '$append'(Front, Back, Whole).

%!  member(?Item, ?List)
%   Item is in List. There is an answer for each item that unifies with it.
member(Item, [First|Rest]) :-
    '$member'(Rest, Item, First).

% The rest of the list comes first, so that the choice of a clause can see when
% it is empty, and leave no choice point at the last item.
'$member'(_, Item, Item).
'$member'([Next|Rest], Item, _) :-
    '$member'(Rest, Item, Next).

%!  memberchk(?Item, ?List)
%   Gives only the first answer of member/2.
memberchk(Item, [First|Rest]) :-
    (   Item = First
    ->  true
    ;   memberchk(Item, Rest)
    ).

%!  reverse(?List, ?Reversed)
%   Reversed has the items of List in the opposite order.
reverse(List, Reversed) :-
    (   '$reversed'(List, Known)
    ->  Reversed = Known
    ;   '$reverse'(List, [], Reversed, Reversed)
    ).

% The last argument loses a cell for each item. That keeps the lists equally
% long, so either may be the unknown one.
'$reverse'([], Reversed, Reversed, []).
'$reverse'([Item|Items], SoFar, Reversed, [_|Bound]) :-
    '$reverse'(Items, [Item|SoFar], Reversed, Bound).

%!  nth0(?Index, ?List, ?Item)
%   List has Item at Index, counting from 0.
nth0(Index, List, Item) :-
    '$nth'(Index, List, Item, 0).

%!  nth1(?Index, ?List, ?Item)
%   List has Item at Index, counting from 1.
nth1(Index, List, Item) :-
    '$nth'(Index, List, Item, 1).

% Base is the index of the first item.
'$nth'(Index, [First|Rest], Item, Base) :-
    var(Index),
    !,
    '$positions'(Rest, First, Item, Base, Index).
'$nth'(Index, List, Item, Base) :-
    nonvar(Index),
    '$natural'(Index),
    Index >= Base,
    Skip is Index - Base,
    '$item'(Skip, List, Item).

% Gives each item with its index, in the manner of '$member'/3.
'$positions'(_, Item, Item, Index, Index).
'$positions'([Next|Rest], _, Item, Index0, Index) :-
    Index1 is Index0 + 1,
    '$positions'(Rest, Next, Item, Index1, Index).

% Item is the one that follows the first Skip items.
'$item'(Skip, [First|Rest], Item) :-
    (   Skip =:= 0
    ->  Item = First
    ;   Fewer is Skip - 1,
        '$item'(Fewer, Rest, Item)
    ).

%!  last(?List, ?Last)
%   Last is the item that ends List.
last([First|Rest], Last) :-
    '$last'(Rest, First, Last).

% The second argument is the item just before the list.
'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :-
    '$last'(Rest, Next, Last).

%!  select(?Item, ?List, ?Others)
%   Others is List with one occurrence of Item taken out.
select(Item, [Item|Rest], Rest).
select(Item, [First|Rest], [First|Others]) :-
    select(Item, Rest, Others).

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
    '$permute'(List, Permuted).

'$permute'([], []).
'$permute'(List, [Chosen|Permuted]) :-
    select(Chosen, List, Others),
    '$permute'(Others, Permuted).

%!  delete(+List, @Unwanted, -Kept)
%   Kept has the items of List that do not unify with Unwanted.
delete([], _, []).
delete([Item|Items], Unwanted, Kept) :-
    (   Item \= Unwanted
    ->  Kept = [Item|Rest]
    ;   Kept = Rest
    ),
    delete(Items, Unwanted, Rest).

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

%!  list_to_set(+List, -Set)
%   Set is List without the items that are identical to an earlier one. This
%   numbers the items, sorts them, keeps the first of each run of identical
%   ones, and restores the order.
list_to_set(List, Set) :-
    '$list'(List),
    '$number'(List, 0, Numbered),
    msort(Numbered, Runs),
    '$firsts'(Runs, Firsts),
    msort(Firsts, Ordered),
    '$values'(Ordered, Set).

'$number'([], _, []).
'$number'([Item|Items], Index, [Item-Index|Numbered]) :-
    Next is Index + 1,
    '$number'(Items, Next, Numbered).

% Keeps the first pair of each run, turned round so that it sorts by its index.
'$firsts'([], []).
'$firsts'([Item-Index|Pairs], Firsts) :-
    (   Pairs = [Next-_|Later],
        Item == Next
    ->  '$firsts'([Item-Index|Later], Firsts)
    ;   Firsts = [Index-Item|Rest],
        '$firsts'(Pairs, Rest)
    ).

'$values'([], []).
'$values'([_-Value|Pairs], [Value|Values]) :-
    '$values'(Pairs, Values).

%!  flatten(@Nested, -Flat)
%   Flat has, in order, everything within Nested that is not itself a list:
%   flatten([a, [b, [], [c]]], [a, b, c]).
flatten(Nested, Flat) :-
    '$flatten'(Nested, Leaves, []),
    Flat = Leaves.

% Leaves has those of the first argument, and then goes on as Rest.
'$flatten'(Variable, Leaves, Rest) :-
    var(Variable),
    !,
    Leaves = [Variable|Rest].
'$flatten'([], Leaves, Rest) :-
    !,
    Leaves = Rest.
'$flatten'([Head|Tail], Leaves, Rest) :-
    !,
    '$flatten'(Head, Leaves, Middle),
    '$flatten'(Tail, Middle, Rest).
'$flatten'(Leaf, [Leaf|Rest], Rest).

% ---- Lists of numbers ----

%!  sum_list(+Numbers, -Sum)
%   Sum is the total of Numbers, which is 0 if there are none.
sum_list(Numbers, Sum) :-
    '$sum'(Numbers, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([Number|Numbers], Sum0, Sum) :-
    Sum1 is Sum0 + Number,
    '$sum'(Numbers, Sum1, Sum).

%!  max_list(+Numbers, -Max)
%   Max is the greatest of Numbers. Fails if there are none.
max_list([First|Numbers], Max) :-
    '$max'(Numbers, First, Max).

'$max'([], Max, Max).
'$max'([Number|Numbers], Max0, Max) :-
    Max1 is max(Max0, Number),
    '$max'(Numbers, Max1, Max).

%!  min_list(+Numbers, -Min)
%   Min is the least of Numbers. Fails if there are none.
min_list([First|Numbers], Min) :-
    '$min'(Numbers, First, Min).

'$min'([], Min, Min).
'$min'([Number|Numbers], Min0, Min) :-
    Min1 is min(Min0, Number),
    '$min'(Numbers, Min1, Min).

%!  numlist(+Low, +High, -Numbers)
%   Numbers has the integers from Low to High. Fails if Low is above High.
numlist(Low, High, Numbers) :-
    '$integer'(Low),
    '$integer'(High),
    Low =< High,
    '$down'(High, Low, [], Numbers).

% Builds the list from its end, counting down from N to Low.
'$down'(N, Low, SoFar, Numbers) :-
    (   N < Low
    ->  Numbers = SoFar
    ;   Previous is N - 1,
        '$down'(Previous, Low, [N|SoFar], Numbers)
    ).

% ---- Sorting ----

%!  msort(+List, -Sorted)
%   Sorted has all the items of List, in the standard order of terms.
msort(List, Sorted) :-
    '$list'(List),
    '$msort'(List, Sorted).

%!  sort(+List, -Sorted)
%   Like msort/2, but keeps only one of the items that are identical.
sort(List, Sorted) :-
    '$list'(List),
    '$sort'(List, Sorted).

%!  keysort(+Pairs, -Sorted)
%   Sorts pairs of the form Key-Value by their keys alone. Pairs with the same
%   key stay in the order that they had.
keysort(Pairs, Sorted) :-
    '$list'(Pairs),
    '$keysort'(Pairs, -, Sorted).

% ---- Calling a goal on each item ----

%!  maplist(:Goal, ?Xs)
%   call(Goal, X) holds for each X in Xs.
maplist(_, []).
maplist(Goal, [X|Xs]) :-
    call(Goal, X),
    maplist(Goal, Xs).

%!  maplist(:Goal, ?Xs, ?Ys)
%   The lists are equally long, and call(Goal, X, Y) holds at each position.
maplist(_, [], []).
maplist(Goal, [X|Xs], [Y|Ys]) :-
    call(Goal, X, Y),
    maplist(Goal, Xs, Ys).

%!  maplist(:Goal, ?Xs, ?Ys, ?Zs)
%   The lists are equally long, and call(Goal, X, Y, Z) holds at each position.
maplist(_, [], [], []).
maplist(Goal, [X|Xs], [Y|Ys], [Z|Zs]) :-
    call(Goal, X, Y, Z),
    maplist(Goal, Xs, Ys, Zs).

%!  include(:Test, +List, -Kept)
%   Kept has each Item of List for which call(Test, Item) succeeds.
include(_, [], []).
include(Test, [Item|Items], Kept) :-
    (   call(Test, Item)
    ->  Kept = [Item|Rest]
    ;   Kept = Rest
    ),
    include(Test, Items, Rest).

%!  exclude(:Test, +List, -Kept)
%   Kept has each Item of List for which call(Test, Item) fails.
exclude(_, [], []).
exclude(Test, [Item|Items], Kept) :-
    (   call(Test, Item)
    ->  Kept = Rest
    ;   Kept = [Item|Rest]
    ),
    exclude(Test, Items, Rest).

%!  foldl(:Step, ?List, ?Initial, ?Final)
%   Carries a state along List, from Initial to Final. For each item in turn,
%   call(Step, Item, Before, After) gives the next state.
foldl(_, [], State, State).
foldl(Step, [Item|Items], State0, State) :-
    call(Step, Item, State0, State1),
    foldl(Step, Items, State1, State).

% ---- Predicates that are not supported ----
%
% Prolog has these. A call of one raises an error that says it is not supported,
% which tells more than that it is undefined.

%!  assert(+Clause)
%   Would add a clause to the program.
assert(_) :-
    '$unsupported'(assert/1).

%!  asserta(+Clause)
%   Would add a clause before the others of its predicate.
asserta(_) :-
    '$unsupported'(asserta/1).

%!  assertz(+Clause)
%   Would add a clause after the others of its predicate.
assertz(_) :-
    '$unsupported'(assertz/1).

%!  retract(+Clause)
%   Would remove a clause from the program.
retract(_) :-
    '$unsupported'(retract/1).

%!  retractall(+Head)
%   Would remove every clause whose head unifies with Head.
retractall(_) :-
    '$unsupported'(retractall/1).

%!  catch(:Goal, ?Catcher, :Recovery)
%   Would handle an exception that Goal throws.
catch(_, _, _) :-
    '$unsupported'(catch/3).

%!  throw(+Exception)
%   Would raise an exception.
throw(_) :-
    '$unsupported'(throw/1).

%!  bagof(?Template, :Goal, -Bag)
%   Would collect answers in groups. See findall/3.
bagof(_, _, _) :-
    '$unsupported'(bagof/3).

%!  setof(?Template, :Goal, -Set)
%   Would collect answers in sorted groups. See findall/3 and sort/2.
setof(_, _, _) :-
    '$unsupported'(setof/3).

%!  op(+Priority, +Type, +Name)
%   Would declare an operator.
op(_, _, _) :-
    '$unsupported'(op/3).
