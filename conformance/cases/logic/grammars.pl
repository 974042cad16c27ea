% oracle: SWI-Prolog 9.0.4
count(0) --> [].
count(N) --> [x], count(M), { N is M + 1 }.
peek(X), [X] --> [X].
choice(A) --> ( [a] -> { A = first } ; "b" -> { A = code } | \+ [c], [A] ).
committed(1) --> [a], !.
committed(2) --> [_].
twice(Body) --> Body, Body.
each(_, []) --> [].
each(Rule, [X|Xs]) --> call(Rule, X), each(Rule, Xs).

?- phrase(count(N), [x, x]).
?- phrase(count(2), L), !.
?- phrase(peek(X), [a, b], Rest).
?- member(In, [[a], [0'b], [c], [d]]), phrase(choice(A), In).
?- phrase(committed(N), [a]).
?- phrase(twice(([a] ; [b], [c])), L).
?- phrase(each(committed, Ns), [a, b]).
?- phrase((count(N), !, [y], { N < 1 } ; [z]), [y]).
?- catch(phrase(count(_), foo), error(E, _), true).
