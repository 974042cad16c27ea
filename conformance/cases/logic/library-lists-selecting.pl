% oracle: SWI-Prolog 9.0.4 with the occurs check
% Taking items out of lists, and lists as sets.
?- nth0(I, [a, b], X, Rest).
?- nth1(2, L, new, [a, b]).
?- catch(nth1(0, [a], _, _), error(E, _), true).
?- select(x, L, [a, b]).
?- select(x, [x, y, x], z, L).
?- selectchk(x, [x, y, x], L), selectchk(x, [x, y, x], z, M).
?- delete([f(1), g, f(2)], f(_), L).
?- permutation(L, [1, 2]).
?- member(L, [[a, b], [a, a], [a|b]]), is_set(L).
?- list_to_set([b, a, b, 1, 1.0], S).
?- subset([a, c], [c, b, a]), \+ subset([d], [a]).
?- subtract([a, b, a, c], [a], D), intersection([a, b, a], [a], I).
?- union([a, b, b], [a, c], U).
