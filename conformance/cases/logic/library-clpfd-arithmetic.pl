% oracle: SWI-Prolog 9.0.4 with the occurs check
% Arithmetic constraints, in every direction.
:- use_module(library(clpfd)).
factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).
domain(Goal, X, Domain) :- findall(D, (Goal, fd_dom(X, D)), [Domain]).
?- X #= 2 + 3 * 4, 10 #= Y - 1, 3 * Z #= -12.
?- 7 #= 2 * _X.
?- X #= 2 ^ 100 // 3 ^ 40.
?- A #= -7 // 2, B #= -7 div 2, C #= -7 mod 2, D #= -7 rem 2.
?- A #= abs(-3), B #= min(1, 2), C #= max(1, 2), D #= -(4).
?- A #= 5 << 2, B #= 5 >> 1, C #= 5 /\ 6, D #= 5 \/ 2, E #= 5 xor 1, F #= \ 5.
?- _X #= 1 // 0.
?- X #= Y, Y = 3.
?- X * X #= 144, X #< 0.
?- 2 ^ X #= 1024, Y ^ 3 #= -27.
?- X + Y #= 10, X = Y.
?- _X #\= _Y, _X = _Y.
?- [X, Y] ins 0..sup, X + Y #= 30, 2 * X + 4 * Y #= 74.
?- X * Y #= 12, X #> 1, X #=< Y, label([X, Y]).
?- X in 0..20, X mod 7 #= 3, X // 7 #>= 1, indomain(X).
?- factorial(N, 120), !.
?- \+ \+ ( _X #> _Y, _Y #> _X, _X #> 0 ).
?- domain((_X #> 3, _X #\= 5), _X, D).
?- domain((_X in 1..3 \/ 7, _Y #= _X + 1), _Y, D).
?- domain((_X in -5..3, _Y #= abs(_X)), _Y, D).
?- \+ \+ ( _X in 2..4 \/ 9, fd_var(_X), fd_inf(_X, 2), fd_sup(_X, 9),
           fd_size(_X, 4) ).
?- fd_inf(_, Low), fd_sup(_, High), fd_size(_, Size), \+ fd_var(3).
?- catch(_ #= two, error(E, _), true).
?- catch(_ in 1..many, error(E, _), true).
?- catch((_X in 1..3, _X = a), error(E, _), true).
