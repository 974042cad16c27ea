e§(a, b).
e§(b, c).
e§(c, d).
p§(X, Y) :- e§(X, Y).
p§(X, Y) :-
  e§(X, Z), p§(Z, Y).
l§([], 0).
l§([_|T], N) :-
  l§(T, M), N is M + §.
?- p§(a, d), l§([1,2], N).
