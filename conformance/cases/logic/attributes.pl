% oracle: SWI-Prolog 9.0.4
only(X, Values) :- put_attr(Y, user, Values), X = Y.
attr_unify_hook(Values, Other) :-
    (   get_attr(Other, user, Others)
    ->  intersection(Values, Others, Both),
        Both \== [],
        put_attr(Other, user, Both)
    ;   memberchk(Other, Values)
    ).
guarded(1, first) :- !.
guarded(_, second).
n(1). n(2). n(3). n(4). n(5). n(6). n(7). n(8). n(9).
:- dynamic d/1.
d(1). d(2).

?- only(X, [a, b]), only(X, [b, c]), member(X, [a, b, c]).
?- dif(_X, 1), guarded(_X, W), _X = 2.
?- dif(X, 1), ( X = 1 -> R = then ; R = else ), X \= 1, X = 0.
?- only(X, [2, 9]), n(X).
?- dif(X, 1), assertz(d(3)), d(X).
?- dif(X, 2), member(E, [1 + 1, 3]), X is E.
?- freeze(X, Y = 1), X = go, Y > 0.
?- dif(X, a), copy_term(X, Y), \+ Y = a, X = b, Y = c.
?- put_attr(X, user, [1]), ( put_attr(X, user, [2]), fail ; get_attr(X, user, V) ), del_attr(X, user), X = 5.
?- b_setval(v, 1), ( b_setval(v, 2), fail ; b_getval(v, X) ).
?- nb_setval(w, 1), ( nb_setval(w, 2), fail ; nb_getval(w, X) ).
