% What is known about a variable. Its attribute is
%
%     fd(Min, Max, Domain, watchers(OnValue, OnBounds, OnDomain, Moves))
%
% The domain has at least two values: a variable with one is bound to it.
% OnValue lists the checks to make when that happens. OnBounds and OnDomain list
% the propagators to run when Min or Max changes, and after any change. For
% Moves, see count_move/5.
%
% An unknown is an integer or a variable. Narrowing one can bind others, so all
% that follows takes either, and reads its state afresh.

must_be_unknowns(Xs) :-
    must_be(list, Xs),
    each_is_unknown(Xs).

each_is_unknown([]).
each_is_unknown([X|Xs]) :-
    must_be_unknown(X),
    each_is_unknown(Xs).

must_be_unknown(X) :-
    (   is_unknown(X)
    ->  true
    ;   type_error(integer, X)
    ).

is_unknown(X) :-
    (   var(X)
    ->  true
    ;   integer(X)
    ).

% Constrains X to be an integer.
declare(X) :-
    (   nonvar(X)
    ->  must_be_unknown(X)
    ;   get_attr(X, clpfd, _)
    ->  true
    ;   put_attr(X, clpfd, fd(inf, sup, [inf-sup], watchers([], [], [], none)))
    ).

% ---- Reading ----

bounds(X, Min, Max) :-
    (   integer(X)
    ->  Min = X,
        Max = X
    ;   get_attr(X, clpfd, fd(Low, High, _, _))
    ->  Min = Low,
        Max = High
    ;   must_be_unknown(X),
        Min = inf,
        Max = sup
    ).

domain(X, Domain) :-
    (   integer(X)
    ->  Domain = [X-X]
    ;   get_attr(X, clpfd, fd(_, _, Known, _))
    ->  Domain = Known
    ;   must_be_unknown(X),
        Domain = [inf-sup]
    ).

can_be(X, Value) :-
    domain(X, Domain),
    domain_contains(Domain, Value).

cannot_be_equal(X, Y) :-
    domain(X, DomainX),
    domain(Y, DomainY),
    domain_intersection(DomainX, DomainY, Common),
    Common == [].

% ---- Narrowing ----
%
% Each of these fails if no value is left. Otherwise it puts the propagators
% that the change concerns on Agenda.

% X is in the domain Allowed.
restrict(X, Allowed, Agenda) :-
    (   integer(X)
    ->  domain_contains(Allowed, X)
    ;   get_attr(X, clpfd, fd(Min, Max, Domain0, Watchers))
    ->  domain_intersection(Domain0, Allowed, Domain),
        (   Domain == Domain0
        ->  true
        ;   update(Domain, X, Min, Max, Watchers, Agenda)
        )
    ;   declare(X),
        restrict(X, Allowed, Agenda)
    ).

restrict_each([], _, _).
restrict_each([X|Xs], Allowed, Agenda) :-
    restrict(X, Allowed, Agenda),
    restrict_each(Xs, Allowed, Agenda).

% X is in Low..High.
narrow(X, Low, High, Agenda) :-
    restrict(X, [Low-High], Agenda).

% X is not Value.
forbid(X, Value, Agenda) :-
    (   integer(X)
    ->  X =\= Value
    ;   get_attr(X, clpfd, fd(Min, Max, Domain0, Watchers))
    ->  (   domain_without(Domain0, Value, Domain)
        ->  update(Domain, X, Min, Max, Watchers, Agenda)
        ;   true
        )
    ;   declare(X),
        forbid(X, Value, Agenda)
    ).

forbid_each([], _, _).
forbid_each([X|Xs], Value, Agenda) :-
    forbid(X, Value, Agenda),
    forbid_each(Xs, Value, Agenda).

% X is Value.
assign(X, Value, Agenda) :-
    (   get_attr(X, clpfd, fd(_, _, Domain, Watchers))
    ->  domain_contains(Domain, Value),
        bind(X, Value, Watchers, Agenda)
    ;   X = Value
    ).

% X and Y are the same integer.
equate(X, Y, Agenda) :-
    (   integer(Y)
    ->  assign(X, Y, Agenda)
    ;   integer(X)
    ->  assign(Y, X, Agenda)
    ;   X = Y,
        declare(X)
    ).

% Gives X a smaller domain, where its bounds were Min0 and Max0.
update([Min-High|Intervals], X, Min0, Max0, Watchers0, Agenda) :-
    last_bound(Intervals, High, Max),
    (   Min == Max
    ->  bind(X, Min, Watchers0, Agenda)
    ;   integer(Min),
        integer(Max)
    ->  put_attr(X, clpfd, fd(Min, Max, [Min-High|Intervals], Watchers0)),
        wake(Watchers0, Min0, Max0, Min, Max, Agenda)
    ;   Watchers0 = watchers(OnValue, OnBounds, OnDomain, Moves0),
        Watchers = watchers(OnValue, OnBounds, OnDomain, Moves),
        (   count_move(Moves0, Min, Max, Agenda, Moves)
        ->  wake(Watchers0, Min0, Max0, Min, Max, Agenda)
        ;   Moves = Moves0
        ),
        put_attr(X, clpfd, fd(Min, Max, [Min-High|Intervals], Watchers))
    ).

% An infinite domain can shrink for ever, as under X #> Y, Y #> X, X #> 0. So
% within one agenda it wakes its propagators only a few times, and only once if
% its bound is huge. No wrong answer follows, since they all run again when the
% variable has a value.
count_move(Moves0, Min, Max, Agenda, moves(Agenda, Count)) :-
    (   Moves0 = moves(Previous, Count0),
        Previous == Agenda
    ->  Count0 < 8,
        \+ huge(Min),
        \+ huge(Max),
        Count is Count0 + 1
    ;   Count = 1
    ).

huge(Bound) :-
    integer(Bound),
    abs(Bound) >> 64 > 0.

wake(watchers(_, OnBounds, OnDomain, _), Min0, Max0, Min, Max, Agenda) :-
    schedule(OnDomain, Agenda),
    (   Min == Min0,
        Max == Max0
    ->  true
    ;   schedule(OnBounds, Agenda)
    ).

% Without its attribute, X is bound with no call of attr_unify_hook/2, which
% would start an agenda of its own.
bind(X, Value, Watchers, Agenda) :-
    del_attr(X, clpfd),
    X = Value,
    wake_all(Watchers, Agenda).

wake_all(watchers(OnValue, OnBounds, OnDomain, _), Agenda) :-
    run_checks(OnValue, Agenda),
    schedule(OnBounds, Agenda),
    schedule(OnDomain, Agenda).

% ---- Watching ----

% Has each variable in the list remember Watcher. Event is value, bounds or
% domain.
watch([], _, _).
watch([X|Xs], Event, Watcher) :-
    declare(X),
    (   get_attr(X, clpfd, fd(Min, Max, Domain, Watchers))
    ->  Watchers = watchers(OnValue, OnBounds, OnDomain, Moves),
        (   Event == value
        ->  More = watchers([Watcher|OnValue], OnBounds, OnDomain, Moves),
            put_attr(X, clpfd, fd(Min, Max, Domain, More))
        ;   Event == bounds
        ->  More = watchers(OnValue, [Watcher|OnBounds], OnDomain, Moves),
            put_attr(X, clpfd, fd(Min, Max, Domain, More))
        ;   More = watchers(OnValue, OnBounds, [Watcher|OnDomain], Moves),
            put_attr(X, clpfd, fd(Min, Max, Domain, More))
        )
    ;   true
    ),
    watch(Xs, Event, Watcher).

% ---- Unification ----

attr_unify_hook(fd(_, _, Domain, Watchers), Other) :-
    (   integer(Other)
    ->  domain_contains(Domain, Other),
        wake_all(Watchers, Agenda)
    ;   declare(Other),
        inherit(Other, Watchers),
        restrict(Other, Domain, Agenda),
        Watchers = watchers(OnValue, OnBounds, OnDomain, _),
        maplist(survives_alias, OnValue),
        revise_after_alias(OnBounds, Agenda),
        revise_after_alias(OnDomain, Agenda)
    ),
    settle(Agenda).

inherit(X, watchers(OnValue1, OnBounds1, OnDomain1, _)) :-
    get_attr(X, clpfd, fd(Min, Max, Domain, Watchers2)),
    Watchers2 = watchers(OnValue2, OnBounds2, OnDomain2, Moves),
    append(OnValue1, OnValue2, OnValue),
    append(OnBounds1, OnBounds2, OnBounds),
    append(OnDomain1, OnDomain2, OnDomain),
    Watchers = watchers(OnValue, OnBounds, OnDomain, Moves),
    put_attr(X, clpfd, fd(Min, Max, Domain, Watchers)).

% Fails for a check that tells a variable to differ from itself.
survives_alias(differ(X, Y, Offset)) :-
    (   X == Y
    ->  Offset =\= 0
    ;   true
    ).
survives_alias(distance_differs(X, Y, Distance)) :-
    (   X == Y
    ->  Distance =\= 0
    ;   true
    ).
survives_alias(sum_differs(_, _)).
survives_alias(unlike(_, _, _, _)).

% A sum that now has the same variable twice is posted again, so that X + X is
% seen to be 2 * X. The other propagators only run again.
revise_after_alias([], _).
revise_after_alias([Propagator|Propagators], Agenda) :-
    Propagator = propagator(State, _, Constraint),
    (   is_live(Propagator),
        linear_form(Constraint, Relation, Terms0, Bound0, Truth),
        open_terms(Terms0, Bound0, Terms, Bound),
        repeats_variable(Terms)
    ->  retire(State),
        reify_sum(Relation, Terms, Bound, Truth, Agenda)
    ;   schedule([Propagator], Agenda)
    ),
    revise_after_alias(Propagators, Agenda).

% Truth is that of the comparison of the sum of Terms with Bound.
linear_form(image(X, Factor, Y, Offset), =, [1*X, Negation*Y], Offset, 1) :-
    Negation is -Factor.
linear_form(below(X, Y, Offset), =<, [1*X, -1*Y], Offset, 1).
linear_form(linear(Relation, Terms, Bound), Relation, Terms, Bound, 1).
linear_form(reified(Relation, Terms, Bound, Truth),
            Relation, Terms, Bound, Truth).
