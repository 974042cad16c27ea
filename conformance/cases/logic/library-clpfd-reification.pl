% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% The truth of constraints.
:- use_module(library(clpfd)).
?- X #> 3 #<==> B, member(X, [3, 4]).
?- X in 3..4, X #> 3 #<==> B, member(B, [0, 1]).
?- X #= Y #<==> B, X = Y, X = 1.
?- X in 1..2 \/ 5 #<==> B, member(X, [2, 3]).
?- P #==> Q, label([P, Q]).
?- P #<== Q, label([P, Q]).
?- P #\/ Q, label([P, Q]).
?- P #\ Q, label([P, Q]).
?- P #/\ #\ Q.
?- #\ X #= 1, X in 0..2, label([X]).
?- X #= 1 #\/ X #= 7, label([X]).
?- 6 // X #= 3 #<==> B, member(X, [0, 2]).
?- 6 mod X #\= 1 #<==> B, member(X, [0, 2]).
?- catch(maybe #<==> _, error(E, _), true).
