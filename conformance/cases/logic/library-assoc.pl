% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% AVL trees: their shape, and that they stay balanced.
put_square(K, A0, A) :- V is K * K, put_assoc(K, A0, V, A).
remove(K, A0, A) :- del_assoc(K, A0, _, A), is_assoc(A).
squares(N, A) :- numlist(1, N, Ks), empty_assoc(E), foldl(put_square, Ks, E, A).
?- squares(3, A).
?- list_to_assoc([b-2, a-1], A), ord_list_to_assoc([a-1, b-2], A).
?- catch(list_to_assoc([a-1, a-2], _), error(E, _), true).
?- catch(ord_list_to_assoc([b-1, a-2], _), error(E, _), true).
?- squares(4, _A), assoc_to_list(_A, L), assoc_to_keys(_A, K),
   assoc_to_values(_A, V).
?- squares(9, _A), get_assoc(7, _A, V), \+ get_assoc(10, _A, _).
?- squares(2, _A), get_assoc(2, _A, Old, _B, new), assoc_to_list(_B, L).
?- squares(3, _A), gen_assoc(K, _A, V).
?- squares(9, _A), min_assoc(_A, K, V), max_assoc(_A, L, W).
?- squares(3, _A), map_assoc(integer, _A), map_assoc(succ, _A, _B),
   assoc_to_values(_B, V).
?- squares(12, _A), foldl(remove, [8, 4, 1, 2, 3, 12, 6], _A, _B),
   assoc_to_keys(_B, K).
?- squares(3, _A), del_assoc(5, _A, V, _).
?- squares(4, _A), del_min_assoc(_A, K, V, _B), del_max_assoc(_B, L, W, _C),
   assoc_to_keys(_C, Keys).
?- is_assoc(t(a, 1, <, t(b, 2, -, t, t), t)).
