% Predicates that call a goal on each item of a list.

:- module(apply, [
    maplist/2,
    maplist/3,
    maplist/4,
    maplist/5,
    maplist/6,
    maplist/7,
    convlist/3,
    include/3,
    exclude/3,
    partition/4,
    partition/5,
    foldl/4,
    foldl/5,
    foldl/6,
    foldl/7,
    scanl/4,
    scanl/5,
    scanl/6,
    scanl/7
]).

:- meta_predicate
    maplist(1, ?),
    maplist(2, ?, ?),
    maplist(3, ?, ?, ?),
    maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?),
    maplist(6, ?, ?, ?, ?, ?, ?),
    convlist(2, ?, ?),
    include(1, ?, ?),
    exclude(1, ?, ?),
    partition(1, ?, ?, ?),
    partition(2, ?, ?, ?, ?),
    foldl(3, ?, ?, ?),
    foldl(4, ?, ?, ?, ?),
    foldl(5, ?, ?, ?, ?, ?),
    foldl(6, ?, ?, ?, ?, ?, ?),
    scanl(3, ?, ?, ?),
    scanl(4, ?, ?, ?, ?),
    scanl(5, ?, ?, ?, ?, ?),
    scanl(6, ?, ?, ?, ?, ?, ?).

% ---- Mapping ----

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

%!  maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds)
%   The same for four lists.
maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :-
    call(Goal, A, B, C, D),
    maplist(Goal, As, Bs, Cs, Ds).

%!  maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es)
%   The same for five lists.
maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :-
    call(Goal, A, B, C, D, E),
    maplist(Goal, As, Bs, Cs, Ds, Es).

%!  maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs)
%   The same for six lists.
maplist(_, [], [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist(Goal, As, Bs, Cs, Ds, Es, Fs).

%!  convlist(:Goal, +Xs, -Ys)
%   Ys has the first Y such that call(Goal, X, Y), for each X that has one.
convlist(_, [], []).
convlist(Goal, [X|Xs], Ys) :-
    (   call(Goal, X, Y)
    ->  Ys = [Y|Rest]
    ;   Ys = Rest
    ),
    convlist(Goal, Xs, Rest).

% ---- Filtering ----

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

%!  partition(:Test, +List, -Included, -Excluded)
%   Does the work of include/3 and exclude/3 at once.
partition(_, [], [], []).
partition(Test, [Item|Items], Included, Excluded) :-
    (   call(Test, Item)
    ->  Included = [Item|Rest],
        partition(Test, Items, Rest, Excluded)
    ;   Excluded = [Item|Rest],
        partition(Test, Items, Included, Rest)
    ).

%!  partition(:Compare, +List, -Less, -Equal, -Greater)
%   Each Item of List goes to one of three lists, as call(Compare, Item, Order)
%   gives <, = or > for Order.
partition(_, [], [], [], []).
partition(Compare, [Item|Items], Less, Equal, Greater) :-
    call(Compare, Item, Order),
    (   Order == (<)
    ->  Less = [Item|Rest],
        partition(Compare, Items, Rest, Equal, Greater)
    ;   Order == (=)
    ->  Equal = [Item|Rest],
        partition(Compare, Items, Less, Rest, Greater)
    ;   Order == (>)
    ->  Greater = [Item|Rest],
        partition(Compare, Items, Less, Equal, Rest)
    ;   var(Order)
    ->  instantiation_error(Order)
    ;   type_error(oneof([<, =, >]), Order)
    ).

% ---- Folding ----

%!  foldl(:Step, ?List, ?Initial, ?Final)
%   Carries a state along List, from Initial to Final. For each item in turn,
%   call(Step, Item, Before, After) gives the next state.
foldl(_, [], State, State).
foldl(Step, [Item|Items], State0, State) :-
    call(Step, Item, State0, State1),
    foldl(Step, Items, State1, State).

%!  foldl(:Step, ?Xs, ?Ys, ?Initial, ?Final)
%   The same along two lists, by call(Step, X, Y, Before, After).
foldl(_, [], [], State, State).
foldl(Step, [X|Xs], [Y|Ys], State0, State) :-
    call(Step, X, Y, State0, State1),
    foldl(Step, Xs, Ys, State1, State).

%!  foldl(:Step, ?Xs, ?Ys, ?Zs, ?Initial, ?Final)
%   The same along three lists.
foldl(_, [], [], [], State, State).
foldl(Step, [X|Xs], [Y|Ys], [Z|Zs], State0, State) :-
    call(Step, X, Y, Z, State0, State1),
    foldl(Step, Xs, Ys, Zs, State1, State).

%!  foldl(:Step, ?As, ?Bs, ?Cs, ?Ds, ?Initial, ?Final)
%   The same along four lists.
foldl(_, [], [], [], [], State, State).
foldl(Step, [A|As], [B|Bs], [C|Cs], [D|Ds], State0, State) :-
    call(Step, A, B, C, D, State0, State1),
    foldl(Step, As, Bs, Cs, Ds, State1, State).

%!  scanl(:Step, ?List, ?Initial, ?States)
%   Like foldl/4, but States has every state, starting with Initial:
%   scanl(plus, [1, 2, 3], 0, [0, 1, 3, 6]).
scanl(_, [], State, [State]).
scanl(Step, [Item|Items], State0, [State0, State1|States]) :-
    call(Step, Item, State0, State1),
    scanl(Step, Items, State1, [State1|States]).

%!  scanl(:Step, ?Xs, ?Ys, ?Initial, ?States)
%   The same along two lists.
scanl(_, [], [], State, [State]).
scanl(Step, [X|Xs], [Y|Ys], State0, [State0, State1|States]) :-
    call(Step, X, Y, State0, State1),
    scanl(Step, Xs, Ys, State1, [State1|States]).

%!  scanl(:Step, ?Xs, ?Ys, ?Zs, ?Initial, ?States)
%   The same along three lists.
scanl(_, [], [], [], State, [State]).
scanl(Step, [X|Xs], [Y|Ys], [Z|Zs], State0, [State0, State1|States]) :-
    call(Step, X, Y, Z, State0, State1),
    scanl(Step, Xs, Ys, Zs, State1, [State1|States]).

%!  scanl(:Step, ?As, ?Bs, ?Cs, ?Ds, ?Initial, ?States)
%   The same along four lists.
scanl(_, [], [], [], [], State, [State]).
scanl(Step, [A|As], [B|Bs], [C|Cs], [D|Ds], State0, [State0, State1|States]) :-
    call(Step, A, B, C, D, State0, State1),
    scanl(Step, As, Bs, Cs, Ds, State1, [State1|States]).
