% The constraint that two terms stay different. The attribute of a variable
% lists terms pending(Woken, Left, Right). Woken is bound when any variable of
% the constraint is, so that the others know it has been dealt with.

:- module(dif, [
    dif/2
]).

%!  dif(?Left, ?Right)
%   The terms are not identical, and no later binding may make them so. Unlike
%   Left \= Right, this waits if it is too early to tell.
dif(Left, Right) :-
    Left \== Right,
    (   atomic(Left),
        atomic(Right)
    ->  true
    ;   var(Left),
        var(Right)
    ->  suspend(Left, Right)
    ;   unifiable(Left, Right, Bindings)
    ->  suspend_bindings(Bindings)
    ;   true
    ).

% Only the parts that could still differ are kept: those of f(X, a, Y) and
% f(1, a, 2) are f(X, Y) and f(1, 2).
suspend_bindings(Bindings) :-
    (   Bindings = [Variable = Value]
    ->  suspend(Variable, Value)
    ;   reverse(Bindings, OldestFirst),
        maplist(sides, OldestFirst, Variables, Values),
        Left =.. [f|Variables],
        Right =.. [f|Values],
        suspend(Left, Right)
    ).

sides(Variable = Value, Variable, Value).

suspend(Left, Right) :-
    term_variables(Left-Right, Variables),
    attach(Variables, pending(_, Left, Right)).

attach([], _).
attach([X|Xs], Pending) :-
    (   get_attr(X, dif, Older)
    ->  put_attr(X, dif, [Pending|Older])
    ;   put_attr(X, dif, [Pending])
    ),
    attach(Xs, Pending).

attr_unify_hook(Constraints, _) :-
    reconsider(Constraints).

reconsider([]).
reconsider([pending(Woken, Left, Right)|Older]) :-
    (   var(Woken)
    ->  Woken = true,
        dif(Left, Right)
    ;   true
    ),
    reconsider(Older).

% A constraint is shown by its first variable alone, so that it appears once.
attribute_goals(X) -->
    { get_attr(X, dif, Constraints) },
    dif_goals(Constraints, X).

dif_goals([], _) -->
    [].
dif_goals([pending(Woken, Left, Right)|Older], X) -->
    dif_goals(Older, X),
    (   { var(Woken),
          term_variables(Left, [First|_]),
          First == X
        }
    ->  [dif(Left, Right)]
    ;   []
    ).
