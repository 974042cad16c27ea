% oracle: SWI-Prolog 9.0.4 with the occurs check
% Joining, splitting and looking into lists.
?- append([[a], [], [b, c]], L).
?- append([X, Y], [a, b]).
?- append(X, [c], [a, b, c]), reverse(X, R), reverse(S, [1, 2]).
?- prefix(P, [a, b]).
?- flatten([a, [[b], []], c], F), clumped([a, a, b, a], C).
?- same_length([a, b], L), proper_length(L, N).
?- proper_length([a|_], N).
?- nextto(X, Y, [1, 2, 3]).
?- member(X, [a, b]), memberchk(X-N, [b-1, b-2]), last([1, 2], Last).
?- nth0(I, [a, b], X), nth1(J, [a, b], X).
?- nth0(-1, [a], X).
?- catch(nth1(one, [a], _), error(E, _), true).
?- max_member(Max, [1, b, a]), min_member(Min, [b, 1, a]).
?- max_member(=<, Max, [1, 3, 2]), min_member(@=<, Min, [b, a]).
?- max_member(Max, []).
?- numlist(2, 4, L), sum_list(L, S), sumlist([1, 0.5], T).
?- max_list([1, 3, 2], Max), min_list([2, 1, 3], Min).
