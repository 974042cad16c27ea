% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Summing up answers, all together and in groups.
sold(ann, pen, 3).
sold(bob, pen, 5).
sold(ann, ink, 5).
?- aggregate_all(count, sold(_, _, _), C), aggregate_all(count, fail, Z).
?- aggregate_all(sum(2 * _N), sold(_, _, _N), S).
?- aggregate_all(max(_N), sold(_, _, _N), Max),
   aggregate_all(min(_N + 1), sold(_, _, _N), Min).
?- aggregate_all(max(_N), fail, Max).
?- aggregate_all(max(_N, _W), sold(_W, _, _N), Max),
   aggregate_all(min(_N, _W), sold(_W, _, _N), Min).
?- aggregate_all(bag(_W), sold(_W, _, _), B),
   aggregate_all(set(_W), sold(_W, _, _), S).
?- aggregate_all(r(count, sum(_N), max(_N)), sold(_, _, _N), R).
?- aggregate_all(count, _W, sold(_W, _, _), C).
?- aggregate(sum(_N), _T^sold(Who, _T, _N), S).
?- aggregate(count, _W^_T^sold(_W, _T, 9), C).
?- aggregate(count, _W, _T^sold(_W, _T, N), C).
?- catch(aggregate_all(mean, true, _), error(E, _), true).
?- foreach(member(_N, [1, 2]), dif(X, _N)), member(X, [1, 2, 3]).
?- foreach(member(_N, [1, 2]), X = _N).
