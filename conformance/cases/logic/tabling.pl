% oracle: SWI-Prolog 9.0.4
:- table even/1, odd/1, path/2, lonely/1, first/1, risky/1, any/2.
:- table cheapest(_, _, min), longest(_, lattice(longer/3)).
edge(a, b, 1). edge(b, c, 2). edge(c, a, 4). edge(a, c, 9). edge(c, d, 1).

even(0).
even(N) :- odd(M), M < 7, N is M + 1.
odd(N) :- even(M), N is M + 1.

path(X, Y) :- edge(X, Y, _).
path(X, Z) :- ( edge(X, Y, _) ; fail ), path(Y, Z).

% Negation and findall/3 see the whole of a table that does not depend on their own.
lonely(X-N) :- member(X, [a, d]), \+ path(X, X), findall(Y, path(a, Y), Ys), length(Ys, N).

first(X) :- first(Y), !, Y < 3, X is Y + 1.
first(0).

risky(X) :- ( nb_getval(armed, yes) -> throw(stopped) ; X = 1 ).

any(X, f(X, _)).
any(a, b).

cheapest(X, Y, C) :- edge(X, Y, C).
cheapest(X, Z, C) :- cheapest(X, Y, A), edge(Y, Z, B), C is A + B.

longest(k, L) :- member(L, [[1], [1, 2, 3], [1, 2]]).
longer(A, B, C) :- length(A, N), length(B, M), ( N >= M -> C = A ; C = B ).

?- setof(N, even(N), Ns).
?- setof(Y, path(X, Y), Ys).
?- lonely(X).
?- first(0).
?- nb_setval(armed, yes), catch(risky(_), Ball, true), nb_setval(armed, no), risky(X).
?- findall(A-B, any(A, B), _L), length(_L, N), any(z, T).
?- setof(Y-C, cheapest(a, Y, C), Cs).
?- longest(k, L).
?- once(path(a, _)), aggregate_all(count, path(_, _), N).
