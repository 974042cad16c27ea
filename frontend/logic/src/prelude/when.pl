% Goals that wait for a condition. The attribute of a variable lists terms
% pending(Woken, First, Condition, Goal), newest first. Woken is bound when any
% of the variables that the goal waits on is, so that the others know it has
% been dealt with. First is the one of them that shows the goal in an answer.

:- module(when, [
    when/2
]).

:- meta_predicate
    when(?, 0),
    call_or_suspend(?, 0).

%!  when(@Condition, :Goal)
%   Calls Goal as soon as Condition holds. That is nonvar(X), ground(X),
%   ?=(X, Y), or conditions joined by a comma or a semicolon.
when(Condition, Goal) :-
    must_be_condition(Condition),
    call_or_suspend(Condition, Goal).

must_be_condition(Condition) :-
    (   var(Condition)
    ->  instantiation_error(Condition)
    ;   joins(Condition, First, Second)
    ->  must_be_condition(First),
        must_be_condition(Second)
    ;   is_test(Condition)
    ->  true
    ;   domain_error(when_condition, Condition)
    ).

joins((First, Second), First, Second).
joins((First ; Second), First, Second).

is_test(nonvar(_)).
is_test(ground(_)).
is_test(?=(_, _)).

call_or_suspend(Condition, Goal) :-
    (   awaited(Condition, Variables, [])
    ->  Variables = [First|_],
        sort(Variables, Distinct),
        attach(Distinct, pending(_, First, Condition, Goal))
    ;   call(Goal)
    ).

% Describes variables, one of which must be bound before the condition can hold.
% Fails if it holds already.
awaited(nonvar(X)) -->
    { var(X) },
    [X].
awaited(ground(Term)) -->
    { term_variables(Term, [X|_]) },
    [X].
awaited(?=(Left, Right)) -->
    { unifiable(Left, Right, Bindings),
      Bindings \== [],
      term_variables(Bindings, Variables)
    },
    items(Variables).
awaited((First, Second)) -->
    (   awaited(First)
    ->  []
    ;   awaited(Second)
    ).
awaited((First ; Second)) -->
    awaited(First),
    awaited(Second).

items([]) -->
    [].
items([Item|Items]) -->
    [Item],
    items(Items).

attach([], _).
attach([X|Xs], Pending) :-
    (   get_attr(X, when, Older)
    ->  put_attr(X, when, [Pending|Older])
    ;   put_attr(X, when, [Pending])
    ),
    attach(Xs, Pending).

attr_unify_hook(Goals, _) :-
    reconsider(Goals).

reconsider([]).
reconsider([pending(Woken, _, Condition, Goal)|Older]) :-
    reconsider(Older),
    (   var(Woken)
    ->  Woken = true,
        call_or_suspend(Condition, Goal)
    ;   true
    ).

attribute_goals(X) -->
    { get_attr(X, when, Goals) },
    when_goals(Goals, X).

when_goals([], _) -->
    [].
when_goals([pending(Woken, First, Condition, Goal)|Older], X) -->
    when_goals(Older, X),
    (   { var(Woken),
          First == X
        }
    ->  [when(Condition, Goal)]
    ;   []
    ).
