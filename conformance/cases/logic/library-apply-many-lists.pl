% backends: jit
% oracle: worked out from the rules of the language
% maplist/6 and maplist/7, which SWI-Prolog 9.0.4 does not have.
row(A, B, C, D, [A, B, C, D]).
row(A, B, C, D, E, [A, B, C, D, E]).
?- maplist(row, [a, b], [c, d], [e, f], [g, h], L).
?- maplist(row, A, B, C, D, E, [[1, 2, 3, 4, 5]]).
