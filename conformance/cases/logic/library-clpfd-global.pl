% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Constraints on lists.
:- use_module(library(clpfd)).
?- L = [_, _, 2], L ins 1..3, all_different(L), label(L).
?- _L = [_, _, _], _L ins 1..2, all_distinct(_L).
?- [X, _Y] ins 1 \/ 3, Z in 1..3, all_distinct([X, _Y, Z]), integer(Z), X = 1.
?- L = [_, _], L ins 0..2, sum(L, #>=, 3), label(L).
?- L = [_, _], L ins 0..9, scalar_product([3, 5], L, #=, 30), label(L).
?- L = [_, _, _], L ins 1..3, chain(L, #>).
?- element(I, [10, 20, 10], 10), label([I]).
?- element(2, [1, X], Y), Y = 5.
?- tuples_in([[X, Y], [Y, Z]], [[1, 2], [2, 3], [3, 5]]), label([X, Y, Z]).
?- L = [_, _, _], global_cardinality(L, [1-2, 3-N]), label(L).
?- [X, Y] ins 1..3, lex_chain([[2, 2], [X, Y], [3, 1]]), label([X, Y]).
?- zcompare(O, 1, 2), zcompare(=, X, 4).
?- X in 5..6, zcompare(O, X, 2), nonvar(O), X = 5.
?- X in 1..3, zcompare(O, X, 2), O = (>).
?- transpose([[1, 2, 3], [4, 5, 6]], T).
?- transpose([[1], [2, 3]], T).
?- catch(sum([_], is, 1), error(E, _), true).
