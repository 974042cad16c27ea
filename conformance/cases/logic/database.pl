% oracle: SWI-Prolog 9.0.4
:- dynamic item/2, queue/1, rule/1, spot/1.
static(1).
static(X) :- X = 2.
fill :- forall(between(1, 30, N), (R is N mod 7, assertz(item(N, R)))).
formal(Goal, Formal) :- catch(Goal, error(Formal, _), true).

% With this many clauses, each argument gets an index.
?- fill, findall(N, item(N, 3), Ns), item(20, R).
?- asserta(item(_, any)), assertz(item(20, last)), findall(R, item(20, R), Rs).
?- retract(item(_, any)), retractall(item(_, 6)), findall(R, item(20, R), Rs).
?- findall(N, (item(N, 1), retractall(item(_, 1)), assertz(item(0, 1))), Ns).
?- forall((between(1, 5, X), between(1, 5, Y)), assertz(spot(at(X, Y)))),
   assertz(spot(at(9, _))), spot(at(2, 4)), spot(at(9, 9)), findall(Y, spot(at(3, Y)), Ys).
?- assertz(queue(a)), assertz(queue(b)), asserta(queue(c)), retract(queue(X)), assertz(queue(f(X))).
?- findall(X, queue(X), Xs).
?- assertz((rule(X) :- member(X, [1, 2, 3]), X > 1, !)), assertz(rule(9)), rule(Y).
?- retract((rule(_) :- Body)), Body \== true.
?- assertz((twice(G) :- G, G)), clause(twice(A), Body).
?- assertz(same(X, X, [X|_])), same(f(Y), Z, L).
?- same(X, f(X), _).
?- assertz(text("a", 1.5, 100000000000000000000)), text("a", 1.5, N).
?- clause(static(X), Body).
?- formal(assertz(static(3)), F).
?- formal(assertz((atom(_) :- true)), F).
?- formal(assertz((oops :- 4)), F).
?- formal(clause(atom(_), _), F).
?- assertz(brief), abolish(brief/0), catch(brief, error(existence_error(K, _), _), true).
?- retractall(fresh(_)), \+ fresh(_).
?- current_predicate(static/N).
?- atom_concat(sta, tic, Name), Goal =.. [Name, X], Goal.
?- atom_concat(atom_, length, Name), call(Name, four, N).
?- assertz((shown(X, _, "s") :- (X > 1 -> a ; \+ b, c), d([X, 'A']))), listing(shown/3).
