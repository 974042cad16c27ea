% oracle: SWI-Prolog 9
% Every library predicate, in each mode that ends.
small(X) :- X < 3.
add(X, Y, Z) :- Z is X + Y.
?- not(member(c, [a,b])).
?- not(member(X, [a,b])).
?- once(member(X, [a,b])).
?- forall(member(X, [1,2]), small(X)).
?- forall(member(X, [1,3]), small(X)).
?- between(1, 3, X).
?- between(3, 1, X).
?- between(1, 3, 3).
?- between(1, inf, X), X > 2, !.
?- succ(3, X), succ(Y, 3).
?- succ(X, 0).
?- member(X, [[], [a], [a|_], [a|b], a, _]), is_list(X).
?- member(X, [f(a), f(_), [a|_], 1]), ground(X).
?- member(X, ["a", a, [], 1]), string(X).
?- writeln(f('A b', "c", [1,2])).
?- length([a,b], N), length(L, N).
?- length([a|T], 3).
?- length([a,b|T], 1).
?- length([a|T], N), N > 2, !.
?- append(X, Y, [a,b]).
?- append([a], Y, Z).
?- append(X, [c], [a,b,c]).
?- member(f(X), [f(a), g(b), Y]).
?- memberchk(f(X), [g(a), f(b), f(c)]).
?- memberchk(a, L).
?- reverse([a,B,c], L).
?- once(reverse(L, [a,b])).
?- nth0(1, [a,b], X), nth1(1, [a,b], Y).
?- nth0(I, [a,b,a], a).
?- nth1(I, [a,b], X).
?- nth0(2, L, a).
?- nth1(0, [a], X).
?- nth1(3, [a,b], X).
?- last([a,b], X).
?- last([], X).
?- select(X, [a,b,c], R).
?- select(a, L, [b,c]).
?- permutation([a,b,c], P).
?- permutation(P, [a,b,c]).
?- delete([a,f(b),X,a,c], a, L).
?- delete([f(a),g(b),f(c)], f(X), L).
?- subtract([a,b,c,a], [a,d], L).
?- subtract([X,b], [a], L).
?- list_to_set([b,X,a,b,Y,X], L).
?- flatten([a,[b,[],[X,[c]]],d], L).
?- flatten(a, L).
?- flatten([a|T], L).
?- sum_list([], X), sum_list([1,2+3], Y).
?- max_list([1,3,2], X), min_list([2,-1,3], Y).
?- max_list([], X).
?- min_list([], X).
?- numlist(-1, 2, L).
?- numlist(2, 1, L).
?- msort([b,1,f(a),a,b,X], L).
?- sort([b,1,f(a),a,b,f(a)], L).
?- keysort([b-1,a-2,b-0,a-1], L).
?- maplist(small, [1,2]).
?- maplist(succ, L, [1,2]).
?- maplist(member, L, [[a,b],[c,d]]).
?- maplist(add, [1,2], [3,4], L).
?- maplist(add, [1,2], [3], L).
?- include(small, [1,5,2], I), exclude(small, [1,5,2], E).
?- include(=(X), [a,b,a], L).
?- foldl(add, [1,2,3], 0, S).
