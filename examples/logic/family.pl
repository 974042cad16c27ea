% Facts, rules and a recursive relation.
parent(ada, ben).
parent(ada, cleo).
parent(ben, dora).
parent(cleo, emil).

sibling(X, Y) :- parent(P, X), parent(P, Y), X \= Y.
cousin(X, Y) :- parent(P, X), sibling(P, Q), parent(Q, Y).

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Z) :- parent(X, Y), ancestor(Y, Z).

?- cousin(dora, Cousin).
?- ancestor(Ancestor, emil).
?- findall(_D, ancestor(ada, _D), Descendants).
