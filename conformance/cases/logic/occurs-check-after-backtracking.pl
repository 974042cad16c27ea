% oracle: SWI-Prolog 9.0.4 with the occurs check
same(X, X).

% Binds a variable within a structure to T, so that T is checked.
look(T) :- same(g(_), g(T)).

open_list(0, End, End) :- !.
open_list(N, [N|Items], End) :- M is N - 1, open_list(M, Items, End).

nest(0, T, T) :- !.
nest(N, T, Nested) :- M is N - 1, nest(M, f(T, [T|T]), Nested).

cycle(V, T, Verdict) :- ( V = [T] -> Verdict = none ; Verdict = found ).

% The term is ground only until the binding is undone.
?- open_list(20, _L, _E), ( _E = [], look(_L), fail ; cycle(_E, _L, V) ).
?- nest(60, _X, _T), ( _X = a, look(_T), fail ; cycle(_X, _T, V) ).

% A cut keeps the binding on the trail for the older choice.
?- open_list(20, _L, _E), ( once((member(_E, [[], a]), look(_L))), fail ; cycle(_E, _L, V) ).

% The open end moves on, and then moves back.
?- open_list(20, _L, _E), look(_L), _E = [a|_F], cycle(_F, _L, V).
?- open_list(20, _L, _E), member(_E, [[a|_F], [b|_G]]), look(_L), cycle(_F, _L, V), cycle(_G, _L, W).

% One variable becomes two.
?- nest(60, _X, _T), look(_T), _X = _Y-_Z, look(_T), cycle(_Y, _T, V), cycle(_Z, _T, W).
?- nest(60, _X-_Y, _T), look(_T), same(_-_, _Z-_), cycle(_Z, _T, V), cycle(_Y, _T, W).

% What is built or collected from a term that is ground for now stays open.
?- open_list(2, L, _E), findall(L, ( member(_E, [[], [x]]), look(L) ), Ls).
?- open_list(2, _L, _E), ( _E = [], ground(_L), V = ground ; \+ ground(_L), V = open ).

% The built-ins make terms that the check can see into.
?- _T =.. [f, a, [b, _X]], cycle(_X, _T, V).
?- f(a, _X) =.. _L, cycle(_X, _L, V).
?- functor(_T, f, 9), arg(9, _T, _X), cycle(_X, _T, V).
?- length(_L, 3), last(_L, _X), cycle(_X, _L, V).
?- msort([b, f(_X), a], _L), cycle(_X, _L, V).
?- copy_term([a, f(_X), b]-_X, _L-_Y), cycle(_Y, _L, V), cycle(_X, _L, W).
?- findall(f(_), member(_, [1, 2]), _L), last(_L, f(_X)), cycle(_X, _L, V).
?- T =.. [f, T].
?- arg(1, f(X), g(X)).
