% Quicksort with cuts, and symbolic differentiation.
split([], _, [], []).
split([X|Xs], P, [X|L], G) :- X =< P, !, split(Xs, P, L, G).
split([X|Xs], P, L, [X|G]) :- split(Xs, P, L, G).

quick([], S, S).
quick([P|Xs], S, Rest) :- split(Xs, P, L, G), quick(G, T, Rest), quick(L, S, [P|T]).

numbers(0, _, []) :- !.
numbers(N, Seed, [Seed|Xs]) :- M is N - 1, Next is Seed * 75 mod 65537, numbers(M, Next, Xs).

d(U + V, X, A + B) :- !, d(U, X, A), d(V, X, B).
d(U * V, X, A * V + U * B) :- !, d(U, X, A), d(V, X, B).
d(log(U), X, A / U) :- !, d(U, X, A).
d(X, X, 1) :- !.
d(_, _, 0).

formula(log(x * x + y) * (x + log(x)) * (x * y + 3) * log(log(x))).

churn :- numbers(300, 1, Xs), between(1, 2000, _), quick(Xs, _, []), fail.
churn :- formula(F), between(1, 200000, _), d(F, x, _), fail.
churn.

main :- churn, numbers(10, 1, Xs), quick(Xs, S, []), write(S), nl.

?- main.
