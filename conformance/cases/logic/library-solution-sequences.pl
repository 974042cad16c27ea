% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Cutting short, thinning, sorting and grouping the answers of a goal.
score(ann, 2).
score(bob, 1).
score(cat, 2).
?- limit(2, between(1, inf, X)).
?- limit(0, true).
?- offset(2, score(Who, _)).
?- call_nth(score(Who, _), N).
?- call_nth(between(5, inf, X), 3).
?- distinct(member(X, [b, a, b])).
?- distinct(S, score(Who, S)).
?- aggregate_all(count,
                 distinct(_R, (between(1, 3000, _N), _R is _N mod 700)), C).
?- order_by([desc(S)], score(Who, S)).
?- order_by([asc(S), desc(Who)], score(Who, S)).
?- group_by(S, _Who, score(_Who, S), Names).
?- findnsols(2, _X, between(1, 5, _X), L).
?- findnsols(2, _X, between(1, 4, _X), L, [end]).
?- findnsols(2, _, fail, L).
?- once(findnsols(100, _X, between(1, inf, _X), _L)), numlist(1, 100, _L).
