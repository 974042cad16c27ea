% oracle: SWI-Prolog 9.0.4
formal(Goal, Formal) :- catch(Goal, error(Formal, _), true).
half(0.5).
half(2.0e300).
name_of(1, integer).
name_of(1.0, float).

?- A is 7 / 2, B is 6 / 2, C is 2 ** -1, D is 2 ** 3, E is 2.0 * 3, F is -7 / 2.0.
?- A is 1.0e15, B is 1.0e14, C is 0.0001, D is 0.00001, E is 123456789.125, F is -0.0, G is 1.5e300.
?- A is 0.1 + 0.2, B is 1 / 3, C is 10 ** 30 / 7.
?- A is round(2.5), B is round(-2.5), C is truncate(-2.7), D is floor(-2.1), E is ceiling(2.1), F is integer(1.0e20).
?- A is max(1, 1.0), B is min(2, 2.5), C is abs(-1.5), D is sign(-2.0), E is float_fractional_part(-2.5).
?- A is sqrt(16), B is exp(0), C is log(1), D is atan2(1, 1) * 4, E is cos(pi), F is e.
?- 1 =:= 1.0, 1 \== 1.0, 1 \= 1.0, 1.0 @< 1, 0.5 < 1, 10 ** 30 > 1.0e29.
?- msort([2, 1.5, 1, 1.0, a, 3.0e20, "s"], L).
?- X is 1.0e300 * 2, half(X), Y is 1 / 2, half(Y), name_of(1.0, N).
?- E = sqrt(2) * pi, X is E.
?- formal(_ is 1 / 0.0, A), formal(_ is sqrt(-1), B), formal(_ is 1.0e308 * 10, C), formal(_ is 5 mod 2.0, D).
?- X is inf, Y is nan, Y =\= Y.
?- format("~2f ~0f ~4e ~g ~3f~n", [3.14159, 2.5, 31415.9, 0.5, 7]).
