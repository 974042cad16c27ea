% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% What holds of random choices, whichever they are. Drawing 300 times misses
% one of six outcomes less than once in 10^22 runs.
outcomes(X, Goal, Set) :-
    findall(X, (between(1, 300, _), Goal), L), sort(L, Set).
?- outcomes(_X, random(1, 4, _X), S).
?- random(1.0, 2.0, _X), float(_X), _X >= 1, _X < 2.
?- outcomes(_X, (maybe -> _X = yes ; _X = no), S).
?- maybe(1.0), \+ maybe(0.0), maybe(3, 3), \+ maybe(0, 3).
?- outcomes(_X, random_member(_X, [a, b, c]), S).
?- random_member(X, []).
?- outcomes(_X-_R, random_select(_X, [a, b], _R), S).
?- outcomes(_L, random_select(x, _L, [a]), S).
?- outcomes(_P, random_permutation([a, b, c], _P), S).
?- outcomes(_L, randset(2, 3, _L), S).
?- outcomes(_L, randseq(2, 3, _L), S).
?- randset(3, 2, L).
