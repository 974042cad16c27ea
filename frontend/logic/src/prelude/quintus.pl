% Functions of arithmetic as predicates, whose last argument is the result.

:- module(quintus, [
    abs/2,
    floor/2,
    round/2,
    sign/2,
    sqrt/2,
    sin/2,
    cos/2,
    tan/2,
    log/2,
    pow/3
]).

abs(X, Result) :-
    Result is abs(X).

floor(X, Result) :-
    Result is floor(X).

round(X, Result) :-
    Result is round(X).

sign(X, Result) :-
    Result is sign(X).

sqrt(X, Result) :-
    Result is sqrt(X).

sin(X, Result) :-
    Result is sin(X).

cos(X, Result) :-
    Result is cos(X).

tan(X, Result) :-
    Result is tan(X).

log(X, Result) :-
    Result is log(X).

pow(X, Power, Result) :-
    Result is X ** Power.
