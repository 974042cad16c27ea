parent(tom, bob).
parent(tom, liz).
parent(bob, ann).
anc(X, Y) :- parent(X, Y).
anc(X, Y) :- parent(X, Z), anc(Z, Y).
len([], 0).
len([_|T], N) :- len(T, M), N is M + 1.
?- anc(tom, W).
?- append(X, Y, [1,2,3]), len(X, N).
?- findall(C, parent(tom, C), Cs), length(Cs, N).
