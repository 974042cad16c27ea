% oracle: SWI-Prolog 9.0.4
formal(Goal, Formal) :- catch(Goal, error(Formal, _), true).
once_then_throw(1).
once_then_throw(_) :- throw(again).

% A catch is over once its goal has succeeded, and active again when that is retried.
?- catch((catch(member(X, [1, 2]), inner, X = caught), throw(inner)), inner, Y = outer).
?- catch(once_then_throw(X), again, X = retried).
?- catch((X = bound, throw(ball(X))), ball(Y), true).
?- catch(catch(throw(f(1, 2)), f(X, 3), true), f(Y, Z), true).
?- catch((member(X, [1, 2, 3]), !), _, true) ; X = after.
?- catch(findall(X, (member(X, [1, 2]), throw(in(X))), _), in(Y), true).
?- G = catch(throw(a), B, member(X, [1, 2])), G.
?- formal(throw(_), F).
?- formal(call((fail, 1)), F).
?- formal((G = (true, _), call(G)), F).
?- formal(functor(_, foo(a), 1), F).
?- formal(_ =.. [f|bar], F).
?- formal(compare(less, 1, 2), F).
?- formal(length(_, -1), F).
?- formal(atom_length(f(x), _), F).
?- formal(_ is foo + 1, F).
?- formal(must_be(positive_integer, 0), F).
?- G = (C = !, member(X, [1, 2]), C), findall(X, G, Xs).
