% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Lists of pairs, and lists of options.
?- pairs_keys_values(P, [a, b], [1, 2]), pairs_keys(P, K), pairs_values(P, V).
?- pairs_keys_values([a-1], K, V), pairs_keys_values(P, _, [1]).
?- group_pairs_by_key([a-1, a-2, b-3, a-4], G).
?- transpose_pairs([a-2, b-1, c-2], T).
?- map_list_to_pairs(atom_length, [abc, d], P).
?- option(size(S), [colour(red), size(3), size(4)]), option(a(A), [a = 1]).
?- option(size(4), [size(3), size(4)]).
?- option(size(S), [colour(red)], 10), option(size(T), [size(3)], 10).
?- select_option(a(A), [b(1), a(2), a(3)], Rest).
?- select_option(a(A), [b(1)], Rest, none).
?- merge_options([b(1), a = 2], [c(3), a(4)], M).
