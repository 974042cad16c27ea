% The predicates that a program may replace. They call each other whatever it defines.

not(G) :- \+ G.
once(G) :- G, !.
forall(If, Then) :- \+ ( If, \+ Then ).
writeln(T) :- write(T), nl.
string(T) :- '$string'(T).
is_list(L) :- '$skip'(L, 0, _, End), End == [].
ground(T) :- copy_term(T, Copy), T == Copy.

between(Low, High, N) :- '$integer'(Low), ( High == inf ; High == infinite ), !,
    ( var(N) -> '$from'(Low, N) ; '$integer'(N), N >= Low ).
between(Low, High, N) :- '$integer'(High),
    ( var(N) -> Low =< High, '$range'(Low, High, N) ; '$integer'(N), N >= Low, N =< High ).
'$from'(Low, N) :- ( N = Low ; Next is Low + 1, '$from'(Next, N) ).
'$range'(Low, High, N) :-
    ( Low =:= High -> N = Low ; N = Low ; Next is Low + 1, '$range'(Next, High, N) ).

succ(M, N) :- var(M), !, '$natural'(N), N > 0, M is N - 1.
succ(M, N) :- '$natural'(M), ( var(N) -> true ; '$natural'(N) ), N is M + 1.

length(L, N) :-
    '$skip'(L, 0, Known, End),
    ( var(N) -> true ; '$integer'(N) ),
    (   End == [] -> N = Known
    ;   nonvar(End) -> '$expected'('a list', L)
    ;   var(N) -> End \== N, '$grow'(End, Known, N)
    ;   '$natural'(N), N >= Known, More is N - Known, '$fresh'(More, End)
    ).
'$grow'([], N, N).
'$grow'([_|T], N0, N) :- N1 is N0 + 1, '$grow'(T, N1, N).
'$fresh'(N, L) :- ( N =:= 0 -> L = [] ; L = [_|T], M is N - 1, '$fresh'(M, T) ).

append([], L, L).
append([X|Xs], L, [X|Ys]) :- append(Xs, L, Ys).

member(X, [Y|Ys]) :- '$member'(Ys, X, Y).
'$member'(_, X, X).
'$member'([Y|Ys], X, _) :- '$member'(Ys, X, Y).
memberchk(X, L) :- member(X, L), !.

% The last two arguments keep the lists equally long, so either may be the unknown one.
reverse(Xs, Ys) :- '$reverse'(Xs, [], Ys, Ys).
'$reverse'([], Ys, Ys, []).
'$reverse'([X|Xs], Sofar, Ys, [_|Bound]) :- '$reverse'(Xs, [X|Sofar], Ys, Bound).

nth0(I, L, X) :- '$nth'(I, L, X, 0).
nth1(I, L, X) :- '$nth'(I, L, X, 1).
'$nth'(I, [Y|Ys], X, First) :- var(I), !, '$positions'(Ys, Y, X, First, I).
'$nth'(I, L, X, First) :-
    nonvar(I), '$natural'(I), I >= First, Skip is I - First, '$item'(Skip, L, X).
'$positions'(_, X, X, I, I).
'$positions'([Y|Ys], _, X, I0, I) :- I1 is I0 + 1, '$positions'(Ys, Y, X, I1, I).
'$item'(N, [Y|Ys], X) :- ( N =:= 0 -> X = Y ; M is N - 1, '$item'(M, Ys, X) ).

last([X|Xs], Last) :- '$last'(Xs, X, Last).
'$last'([], X, X).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).

permutation(Xs, Ys) :-
    ( is_list(Ys) -> length(Ys, N), length(Xs, N) ; length(Xs, N), length(Ys, N) ),
    '$permute'(Xs, Ys).
'$permute'([], []).
'$permute'(Xs, [Y|Ys]) :- select(Y, Xs, Rest), '$permute'(Rest, Ys).

delete([], _, []).
delete([X|Xs], Y, L) :- ( X \= Y -> L = [X|Rest] ; L = Rest ), delete(Xs, Y, Rest).

subtract([], _, L) :- !, L = [].
subtract([X|Xs], Ys, L) :- ( memberchk(X, Ys) -> L = Rest ; L = [X|Rest] ), subtract(Xs, Ys, Rest).

% Numbers the items, keeps the first of each run of equal ones, and restores the order.
list_to_set(L, Set) :-
    '$list'(L), '$number'(L, 0, Numbered), msort(Numbered, Runs),
    '$firsts'(Runs, Firsts), msort(Firsts, Ordered), '$values'(Ordered, Set).
'$number'([], _, []).
'$number'([X|Xs], N, [X-N|Ys]) :- M is N + 1, '$number'(Xs, M, Ys).
'$firsts'([], []).
'$firsts'([X-N|Xs], L) :-
    ( Xs = [Y-_|Rest], X == Y -> '$firsts'([X-N|Rest], L) ; L = [N-X|Ys], '$firsts'(Xs, Ys) ).
'$values'([], []).
'$values'([_-X|Xs], [X|Ys]) :- '$values'(Xs, Ys).

flatten(T, L) :- '$flatten'(T, Flat, []), L = Flat.
'$flatten'(T, L, Rest) :- var(T), !, L = [T|Rest].
'$flatten'([], L, Rest) :- !, L = Rest.
'$flatten'([X|Xs], L, Rest) :- !, '$flatten'(X, L, Middle), '$flatten'(Xs, Middle, Rest).
'$flatten'(T, [T|Rest], Rest).

sum_list(L, Sum) :- '$sum'(L, 0, Sum).
'$sum'([], Sum, Sum).
'$sum'([X|Xs], S0, Sum) :- S1 is S0 + X, '$sum'(Xs, S1, Sum).
max_list([X|Xs], Max) :- '$max'(Xs, X, Max).
'$max'([], Max, Max).
'$max'([X|Xs], M0, Max) :- M1 is max(M0, X), '$max'(Xs, M1, Max).
min_list([X|Xs], Min) :- '$min'(Xs, X, Min).
'$min'([], Min, Min).
'$min'([X|Xs], M0, Min) :- M1 is min(M0, X), '$min'(Xs, M1, Min).

numlist(Low, High, L) :- '$integer'(Low), '$integer'(High), Low =< High, '$down'(High, Low, [], L).
'$down'(N, Low, Sofar, L) :- ( N < Low -> L = Sofar ; M is N - 1, '$down'(M, Low, [N|Sofar], L) ).

msort(L, Sorted) :- '$sort'(whole, L, S), Sorted = S.
sort(L, Sorted) :- '$sort'(whole, L, S), '$distinct'(S, D), Sorted = D.
keysort(L, Sorted) :- '$list'(L), '$pairs'(L), '$sort'(key, L, S), Sorted = S.
'$pairs'([]).
'$pairs'([X|Xs]) :- ( nonvar(X), X = _-_ -> '$pairs'(Xs) ; '$expected'('a pair', X) ).
'$distinct'([], []).
'$distinct'([X|Xs], L) :- ( Xs = [Y|_], X == Y -> L = Ys ; L = [X|Ys] ), '$distinct'(Xs, Ys).

% A stable merge sort of the first N items.
'$sort'(By, L, Sorted) :-
    '$list'(L), length(L, N), ( N =:= 0 -> Sorted = [] ; '$sort'(N, By, L, _, Sorted) ).
'$sort'(1, _, [X|Xs], Rest, Sorted) :- !, Rest = Xs, Sorted = [X].
'$sort'(N, By, L, Rest, Sorted) :-
    Half is N // 2, Others is N - Half,
    '$sort'(Half, By, L, Middle, Left), '$sort'(Others, By, Middle, Rest, Right),
    '$merge'(Left, Right, By, Sorted).
'$merge'([], Ys, _, L) :- !, L = Ys.
'$merge'(Xs, [], _, L) :- !, L = Xs.
'$merge'(Left, Right, By, L) :-
    Left = [X|Xs], Right = [Y|Ys],
    ( By == key -> X = A-_, Y = B-_, '$order'(A, B, Order) ; '$order'(X, Y, Order) ),
    (   Order > 0
    ->  L = [Y|Rest], '$merge'(Left, Ys, By, Rest)
    ;   L = [X|Rest], '$merge'(Xs, Right, By, Rest)
    ).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
include(_, [], []).
include(G, [X|Xs], L) :- ( call(G, X) -> L = [X|Rest] ; L = Rest ), include(G, Xs, Rest).
exclude(_, [], []).
exclude(G, [X|Xs], L) :- ( call(G, X) -> L = Rest ; L = [X|Rest] ), exclude(G, Xs, Rest).
foldl(_, [], V, V).
foldl(G, [X|Xs], V0, V) :- call(G, X, V0, V1), foldl(G, Xs, V1, V).

assert(_) :- '$unsupported'(assert/1).
asserta(_) :- '$unsupported'(asserta/1).
assertz(_) :- '$unsupported'(assertz/1).
retract(_) :- '$unsupported'(retract/1).
retractall(_) :- '$unsupported'(retractall/1).
catch(_, _, _) :- '$unsupported'(catch/3).
throw(_) :- '$unsupported'(throw/1).
bagof(_, _, _) :- '$unsupported'(bagof/3).
setof(_, _, _) :- '$unsupported'(setof/3).
op(_, _, _) :- '$unsupported'(op/3).
