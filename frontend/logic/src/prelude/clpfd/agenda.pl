% Which propagator runs when. A propagator is
%
%     propagator(State, Cost, Constraint)
%
% State is a variable whose attribute is idle, queued or retired. Cost is cheap
% or costly, and the cheap ones run first. A propagator that narrows its own
% variables is queued again, so one run need not find all that it can.
%
% An agenda is a variable whose attributes list the queued propagators. A new
% variable is an empty agenda. Being attributes, both are restored on
% backtracking.

% Adds a propagator that runs now, and after each Event on one of Unknowns.
add_propagator(Constraint, Unknowns, Event, Cost, Agenda) :-
    put_attr(State, clpfd_state, idle),
    Propagator = propagator(State, Cost, Constraint),
    watch(Unknowns, Event, Propagator),
    schedule([Propagator], Agenda).

% A propagator retires when it can have nothing more to say.
retire(State) :-
    put_attr(State, clpfd_state, retired).

is_live(propagator(State, _, _)) :-
    \+ get_attr(State, clpfd_state, retired).

schedule([], _).
schedule([Propagator|Propagators], Agenda) :-
    Propagator = propagator(State, Cost, _),
    (   get_attr(State, clpfd_state, idle)
    ->  put_attr(State, clpfd_state, queued),
        enqueue(Cost, Propagator, Agenda)
    ;   true
    ),
    schedule(Propagators, Agenda).

enqueue(cheap, Propagator, Agenda) :-
    (   get_attr(Agenda, clpfd_cheap, Queued)
    ->  put_attr(Agenda, clpfd_cheap, [Propagator|Queued])
    ;   put_attr(Agenda, clpfd_cheap, [Propagator])
    ).
enqueue(costly, Propagator, Agenda) :-
    (   get_attr(Agenda, clpfd_costly, Queued)
    ->  put_attr(Agenda, clpfd_costly, [Propagator|Queued])
    ;   put_attr(Agenda, clpfd_costly, [Propagator])
    ).

% Runs propagators until none is queued.
settle(Agenda) :-
    (   get_attr(Agenda, clpfd_cheap, Queued),
        Queued \== []
    ->  put_attr(Agenda, clpfd_cheap, []),
        run_propagators(Queued, Agenda),
        settle(Agenda)
    ;   get_attr(Agenda, clpfd_costly, [Propagator|Later])
    ->  put_attr(Agenda, clpfd_costly, Later),
        run_propagators([Propagator], Agenda),
        settle(Agenda)
    ;   true
    ).

run_propagators([], _).
run_propagators([propagator(State, _, Constraint)|Propagators], Agenda) :-
    (   get_attr(State, clpfd_state, queued)
    ->  put_attr(State, clpfd_state, idle),
        propagate(Constraint, State, Agenda)
    ;   true
    ),
    run_propagators(Propagators, Agenda).

propagate(image(X, Factor, Y, Offset), State, Agenda) :-
    propagate_image(X, Factor, Y, Offset, State, Agenda).
propagate(below(X, Y, Offset), State, Agenda) :-
    propagate_below(X, Y, Offset, State, Agenda).
propagate(apart(X, Y, Distance), State, Agenda) :-
    propagate_apart(X, Y, Distance, State, Agenda).
propagate(linear(Relation, Terms, Bound), State, Agenda) :-
    propagate_linear(Relation, Terms, Bound, State, Agenda).
propagate(operation(Operator, X, Y, Z), State, Agenda) :-
    propagate_operation(Operator, X, Y, Z, State, Agenda).
propagate(magnitude(X, Z), State, Agenda) :-
    propagate_magnitude(X, Z, State, Agenda).
propagate(reified(Relation, Terms, Bound, Truth), State, Agenda) :-
    propagate_reified(Relation, Terms, Bound, Truth, State, Agenda).
propagate(within(X, Domain, Truth), State, Agenda) :-
    propagate_within(X, Domain, Truth, State, Agenda).
propagate(distinct(Xs), State, Agenda) :-
    propagate_distinct(Xs, State, Agenda).
propagate(element(Index, Items, Item), State, Agenda) :-
    propagate_element(Index, Items, Item, State, Agenda).
propagate(tuple(Xs, Table), State, Agenda) :-
    propagate_tuple(Xs, Table, State, Agenda).
propagate(cardinality(Xs, Counts), _, Agenda) :-
    propagate_cardinality(Counts, Xs, Agenda).
propagate(lexical(Xs, Ys), State, Agenda) :-
    propagate_lexical(Xs, Ys, State, Agenda).
propagate(order(X, Y, Order), State, _) :-
    propagate_order(X, Y, Order, State).

% A check is a constraint that can do nothing until a variable has its value.
% Checks are so quick that they run at once, and need no state.
run_checks([], _).
run_checks([Check|Checks], Agenda) :-
    run_check(Check, Agenda),
    run_checks(Checks, Agenda).

run_check(differ(X, Y, Offset), Agenda) :-
    (   integer(X)
    ->  Value is X - Offset,
        forbid(Y, Value, Agenda)
    ;   Value is Y + Offset,
        forbid(X, Value, Agenda)
    ).
run_check(distance_differs(X, Y, Distance), Agenda) :-
    (   integer(X)
    ->  forbid_around(X, Distance, Y, Agenda)
    ;   forbid_around(Y, Distance, X, Agenda)
    ).
run_check(sum_differs(Terms0, Bound0), Agenda) :-
    open_terms(Terms0, Bound0, Terms, Bound),
    (   Terms = [_, _|_]
    ->  true
    ;   post_simplified(Terms, \=, Bound, Agenda)
    ).
run_check(unlike(X, Before, After, _), Agenda) :-
    forbid_each(Before, X, Agenda),
    forbid_each(After, X, Agenda).

forbid_around(Centre, Distance, X, Agenda) :-
    Below is Centre - Distance,
    Above is Centre + Distance,
    forbid(X, Below, Agenda),
    forbid(X, Above, Agenda).
