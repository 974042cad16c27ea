% cmd: run {} --max-memory 64M
% exit: 3
% stderr: --decide
path(X, Z) :- path(X, Y), edge(Y, Z).
path(X, Y) :- edge(X, Y).
edge(a, b).
?- path(a, Where).
