% oracle: SWI-Prolog 9.0.4
age(ann, 7, red). age(bob, 5, red). age(cy, 7, blue).
first([X|_], Y) => Y = X.
first([], Y) => Y = none.
twin(X, X, R) => R = same.
twin(X, _, R), integer(X) => R = number.
by_length(Order, A, B) :- length(A, N), length(B, M), compare(Order, N, M).

?- bagof(N, C^age(N, A, C), Ns).
?- setof(A-Ns, setof(N, C^age(N, A, C), Ns), Groups).
?- bagof(X, (X = Y ; X = Z ; Y = 1), L).
?- bagof(X, member(X-_K, [1-f(_), 2-f(_)]), L).
?- setof(X, fail, L).
?- ( member(X, [1, 2]) *-> member(Y, [a, b]) ; Y = none ), X > 1.
?- ( fail *-> X = then ; X = else ).
?- forall(member(X, [1, 2]), X > 0), \+ forall(member(X, [1, 2]), X > 1), ignore(fail).
?- sort(2, @>=, [f(a, 1), f(b, 2), f(c, 1)], A), sort(0, @>, [1, 3, 1], B).
?- predsort(by_length, [[1, 2], [3], [4, 5]], L).
?- first([a], X), twin(A, A, R), twin(1, B, S).
?- catch(first(_, _), error(existence_error(K, _), _), true).
?- call(lists:append([a]), [b], L), subsumes_term(f(_), f(a)), \+ subsumes_term(f(X, X), f(_, _)).
?- T = f(X, g(Y, X)), term_variables(T, Vs), numbervars(T, 25, End).
