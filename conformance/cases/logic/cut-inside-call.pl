% oracle: SWI-Prolog 9
?- call((member(X, [1,2]), !)).
?- member(Y, [a,b]), call((member(X, [1,2]), !)).
?- G = !, member(X, [1,2]), G.
