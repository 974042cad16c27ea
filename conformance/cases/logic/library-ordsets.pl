% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Ordered sets.
?- list_to_ord_set([c, a, c], S), is_ordset(S), ord_empty(E).
?- is_ordset([a, a]).
?- member(X, [a, b, c, d]), ord_memberchk(X, [a, c]).
?- member(S, [[], [a, c], [a, d]]), ord_subset(S, [a, b, c]).
?- member(S, [[a], [b], [c, d]]), ord_intersect(S, [b, d]).
?- member(S, [[a], [b], [c, d]]), ord_disjoint(S, [b, d]).
?- ord_seteq([a], [a]), \+ ord_seteq([a], [b]).
?- ord_add_element([a, c], b, S), ord_add_element(S, b, T).
?- ord_del_element([a, b], a, S), ord_del_element(S, z, T).
?- ord_selectchk(b, [a, b, c], S), ord_selectchk(b, T, [a, c]).
?- ord_union([a, c], [b, c], U), ord_union([[c], [a], [a, b]], V).
?- ord_union([a, c], [b, c], U, New).
?- ord_intersection([a, c], [b, c], I), ord_intersect([a], [a, b], J).
?- ord_intersection([[a, b, c], [b, c], [a, c]], I).
?- ord_intersection([a, c], [b, c], I, New).
?- ord_subtract([a, b, c], [b, d], D), ord_symdiff([a, b], [b, c], S).
