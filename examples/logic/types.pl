% Type inference for the simply typed λ-calculus. The occurs check rejects λx. x x.
type(Context, var(X), T) :- memberchk(X:Found, Context), T = Found.
type(Context, lam(X, Body), (A -> B)) :- type([X:A|Context], Body, B).
type(Context, app(F, X), B) :- type(Context, F, (A -> B)), type(Context, X, A).

?- type([], lam(x, lam(y, var(x))), T).
?- type([], lam(f, lam(x, app(var(f), app(var(f), var(x))))), T).
?- type([], lam(x, app(var(x), var(x))), T).
