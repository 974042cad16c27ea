% cmd: explain proof-tree {}
% The cut prunes the second clause of each predicate.
first(X) :- item(X), !.
first(none).
item(a).
item(b).
?- first(Y).
