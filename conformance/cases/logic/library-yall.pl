% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Lambda expressions, which are copied before each call.
all(A, B, C, D, E, F, [A, B, C, D, E, F]).
?- maplist([_X, _Y]>>(_Y is 2 * _X), [1, 2, 3], L).
?- N = 10, foldl([_X, _A, _B]>>(_B is _A + _X * N), [1, 2], 0, S).
?- maplist([_X]>>(_X = Y), [1, 2]), Y = free.
?- maplist({Y}/[_X]>>(_X = Y), [1, 1]).
?- maplist({Y}/[_X]>>(_X = Y), [1, 2]).
?- []>>write(hello), nl.
?- call([_X]>>plus(_X), 1, 2, Sum).
?- call([]>>all(1, 2, 3), 4, 5, 6, A), call([]>>all(1, 2), 3, 4, 5, 6, A),
   call([]>>all(1), 2, 3, 4, 5, 6, A), call([]>>all, 1, 2, 3, 4, 5, 6, A).
?- {X}/(X-Y = 1-2), Y = free.
?- call({X}/succ(X), 3), call({}/plus(1), 2, Y), call({}/plus, 1, 2, Y).
?- call({}/all(1, 2, 3), 4, 5, 6, A), call({}/all(1, 2), 3, 4, 5, 6, A),
   call({}/all(1), 2, 3, 4, 5, 6, A), call({}/all, 1, 2, 3, 4, 5, 6, A).
?- catch(call([_, _]>>true, 1), error(domain_error(D, _), _), true).
?- is_lambda([_]>>true), \+ is_lambda(a>>true).
