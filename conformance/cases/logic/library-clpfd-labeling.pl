% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% The order of the answers under each option of labeling/2.
:- use_module(library(clpfd)).
order(Options, Pairs) :-
    findall(X-Y, (X in 2..4, Y in 1 \/ 5, labeling(Options, [X, Y])), Pairs).
queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs), labeling([ff], Qs).
safe([]).
safe([Q|Qs]) :- foldl(spares(Q), Qs, 1, _), safe(Qs).
spares(Q, R, D, Next) :- Q #\= R, abs(Q - R) #\= D, Next is D + 1.
?- member(O, [[leftmost, up, step], [ff], [min], [max], [down], [enum, down],
              [bisect], [min, bisect, down]]),
   order(O, L).
?- _L = [_X, _Y, _Z], _L ins 1..2, _Y #\= _Z,
   findall(_L, labeling([ffc], _L), Ls).
?- [X, Y] ins 0..1, labeling([max(X + Y)], [X, Y]).
?- [X, Y] ins 0..1, labeling([min(Y), max(X)], [X, Y]).
?- queens(6, Qs).
?- catch((_X #> 0, label([_X])), error(E, _), true).
?- catch(labeling([fast], []), error(E, _), true).
?- catch(labeling([up, down], []), error(E, _), true).
