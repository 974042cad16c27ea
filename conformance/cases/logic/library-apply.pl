% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Calling a goal on each item, for every number of lists.
row(A, B, C, [A, B, C]).
half(N, Half) :- N mod 2 =:= 0, Half is N // 2.
add(A, B, S0, S) :- S is S0 + A * B.
add(A, B, C, S0, S) :- S is S0 + A * B * C.
add(A, B, C, D, S0, S) :- S is S0 + A * B * C * D.
side(N, Order) :- compare(Order, N, 2).
?- maplist(between(0, 1), [X, Y]).
?- maplist(succ, L, [1, 2]), maplist(plus, L, L, M).
?- maplist(row, [a, b], [c, d], [e, f], L).
?- convlist(half, [1, 2, 3, 4], L).
?- include(atom, [a, 1, b], I), exclude(atom, [a, 1, b], E).
?- partition(atom, [a, 1, b], I, E).
?- partition(side, [3, 2, 1, 2], Less, Equal, Greater).
?- foldl(plus, [1, 2, 3], 0, S), scanl(plus, [1, 2, 3], 0, Ss).
?- _L = [1, 2], foldl(add, _L, _L, 0, S), scanl(add, _L, _L, 0, Ss).
?- _L = [1, 2], foldl(add, _L, _L, _L, 0, S), scanl(add, _L, _L, _L, 0, Ss).
?- _L = [1, 2], foldl(add, _L, _L, _L, _L, 0, S),
   scanl(add, _L, _L, _L, _L, 0, Ss).
