% oracle: SWI-Prolog 9.0.4 with the occurs check
% What a head or a condition binds is undone if it fails, and kept if it commits.
pick(a, X, X, first) :- integer(X), !.
pick(b, f(X), X, second) :- X \== 1, !.
pick(_, _, _, last).

kind(X, X, variable) :- var(X), !.
kind([X|_], _, atoms) :- atom(X).
kind([X|_], _, others) :- nonvar(X).
kind(_, _, any).

?- pick(K, A, 1, W).
?- pick(K, A, z, W).
?- pick(K, f(1), B, W).
?- ( pick(K, A, 1, W) ; true ).
?- kind(A, B, W).
?- kind(A, [a], W).
?- kind([1], _, W).
?- kind([A], _, W).
?- ( X = 1, Y = 2, X > Y -> Z = then ; Z = else ).
?- ( ( X = f(Y), Y = 1 -> Z = then ; Z = else ) ; Z = again ).
?- \+ ( X = 1, X = 2 ), \+ \+ Y = 1.
?- member(T, [f(a), g(b, c), d]), ( functor(T, N, 2), T =.. [_, A|_] -> true ; N = none ).
?- arg(N, f(a, b), X), arg(N, [c|d], Y).
?- member(N, [0, 2, 3]), arg(N, f(a, b), X).
?- member(_E, [+ 1, - 2, 7 mod -2, 2 ** 70, min(1, 2) << 3, \ 5]), X is _E.
