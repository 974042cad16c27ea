% Goals that wait for a variable to be bound. The attribute of the variable
% lists them, newest first.

:- module(freeze, [
    freeze/2,
    frozen/2
]).

:- meta_predicate
    freeze(?, 0).

%!  freeze(?X, :Goal)
%   Calls Goal as soon as X is bound to something other than a variable.
freeze(X, Goal) :-
    (   nonvar(X)
    ->  call(Goal)
    ;   add_goals(X, [Goal])
    ).

%!  frozen(@Term, -Goal)
%   Goal is the conjunction of the goals that would restore the constraints on
%   the variables of Term, such as freeze(X, G). It is true if there are none.
frozen(Term, Goal) :-
    copy_term(Term, Copy, Goals),
    term_variables(Term, Variables),
    term_variables(Copy, Variables),
    conjunction(Goals, Goal).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

add_goals(X, Goals) :-
    (   get_attr(X, freeze, Older)
    ->  append(Goals, Older, All),
        put_attr(X, freeze, All)
    ;   put_attr(X, freeze, Goals)
    ).

attr_unify_hook(Goals, Other) :-
    (   var(Other)
    ->  add_goals(Other, Goals)
    ;   call_oldest_first(Goals)
    ).

call_oldest_first([]).
call_oldest_first([Goal|Older]) :-
    call_oldest_first(Older),
    call(Goal).

attribute_goals(X) -->
    { get_attr(X, freeze, Goals) },
    freeze_goals(Goals, X).

freeze_goals([], _) -->
    [].
freeze_goals([Goal|Older], X) -->
    freeze_goals(Older, X),
    [freeze(X, Goal)].
