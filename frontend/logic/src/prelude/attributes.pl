% Variables with attributes. See `support/attributes.scm`.

:- module(attributes, [
    attvar/1,
    get_attr/3,
    put_attr/3,
    del_attr/2,
    get_attrs/2,
    term_attvars/2,
    copy_term/3,
    '$residual_goals'/2
]).

%!  attvar(@Term)
%   Term is a variable that has an attribute.
attvar(Term) :-
    attvar(Term).

%!  get_attr(@Variable, +Module, ?Value)
%   Variable has this Value as its attribute for Module.
get_attr(Variable, Module, Value) :-
    get_attr(Variable, Module, Value).

%!  put_attr(-Variable, +Module, +Value)
%   Gives Variable an attribute, until backtracking takes it back. When Variable
%   is bound to Other, attr_unify_hook(Value, Other) must hold.
put_attr(Variable, Module, Value) :-
    put_attr(Variable, Module, Value).

%!  del_attr(@Variable, +Module)
%   Takes an attribute away, if Variable has it.
del_attr(Variable, Module) :-
    '$delete_attribute'(Variable, Module).

%!  get_attrs(@Variable, -Attributes)
%   Attributes is att(Module, Value, Others), and so on up to [].
get_attrs(Variable, Attributes) :-
    attvar(Variable),
    '$attribute_term'(Variable, Attributes).

% ---- Waking ----

% Calls the hooks of the variables that have just been bound.
wake :-
    '$take_woken'(Woken),
    wake_each(Woken).

wake_each([]).
wake_each([Attributes-Other|Woken]) :-
    call_hooks(Attributes, Other),
    wake_each(Woken).

call_hooks([], _).
call_hooks(att(Module, Value, Attributes), Other) :-
    (   hooks_of(Module, Unify, _)
    ->  call(Unify, Value, Other)
    ;   user:attr_unify_hook(Value, Other)
    ),
    call_hooks(Attributes, Other).

hooks_of(Module, Unify, Goals) :-
    '$attribute_hooks'(Hooks),
    memberchk(hooks(Module, Unify, Goals), Hooks).

% What \= means in a program that has attributes.
differ(Left, Right) :-
    \+ Left = Right.

% ---- Pending constraints ----

%!  term_attvars(@Term, -Variables)
%   Variables has those with attributes that are in Term, or in the attributes of
%   another of them.
term_attvars(Term, Variables) :-
    term_variables(Term, Found),
    attributed_among(Found, All),
    unmark(All),
    Variables = All.

% Each is marked with an attribute, so as to be visited only once.
attributed_among([], []).
attributed_among([Variable|Pending], Variables) :-
    (   get_attrs(Variable, Attributes),
        \+ get_attr(Variable, '$seen', _)
    ->  put_attr(Variable, '$seen', true),
        term_variables(Attributes, Later, Pending),
        Variables = [Variable|Others],
        attributed_among(Later, Others)
    ;   attributed_among(Pending, Variables)
    ).

unmark([]).
unmark([Variable|Variables]) :-
    del_attr(Variable, '$seen'),
    unmark(Variables).

%!  copy_term(@Term, -Copy, -Goals)
%   Copy is Term without attributes, and Goals would give it the same ones.
copy_term(Term, Copy, Goals) :-
    findall(Plain,
            ( pending_goals(Term, Pending),
              copy_term_nat(Term-Pending, Plain)
            ),
            [Copy-Goals]).

% The same goals, on the variables of Term itself.
'$residual_goals'(Term, Goals) :-
    term_variables(Term, Variables),
    copy_term(Variables, Copies, Goals),
    Copies = Variables.

pending_goals(Term, Goals) :-
    term_attvars(Term, Variables),
    once(goals_of_each(Variables, Goals, [])).

goals_of_each([]) -->
    [].
goals_of_each([Variable|Variables]) -->
    (   { get_attrs(Variable, Attributes) }
    ->  goals_of(Attributes, Variable)
    ;   []
    ),
    goals_of_each(Variables).

goals_of([], _, Goals, Goals).
goals_of(att(Module, _, Attributes), Variable, Goals, Rest) :-
    (   hooks_of(Module, _, Describe)
    ->  call(Describe, Variable, Goals, Middle)
    ;   user:attribute_goals(Variable, Goals, Middle)
    ->  true
    ;   Middle = Goals
    ),
    goals_of(Attributes, Variable, Middle, Rest).
