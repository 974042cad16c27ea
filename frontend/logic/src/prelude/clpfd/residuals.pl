% Pending constraints, as the goals that an answer shows.

% A constraint is shown by its first variable alone, so that it appears once.
attribute_goals(X) -->
    { domain(X, Domain),
      pending_constraints(X, Constraints),
      convlist(goal_shown_by(X), Constraints, Repeated),
      list_to_set(Repeated, Goals)
    },
    (   { Domain == [inf-sup],
          Constraints \== []
        }
    ->  []
    ;   { domain_range(Domain, Range) },
        [X in Range]
    ),
    goals(Goals).

goals([]) -->
    [].
goals([Goal|Goals]) -->
    [Goal],
    goals(Goals).

% The constraints that still watch the variable X, oldest first in each kind.
pending_constraints(X, Constraints) :-
    get_attr(X, clpfd, fd(_, _, _, watchers(OnValue, OnBounds, OnDomain, _))),
    include(has_two_variables, OnValue, Checks),
    append(OnBounds, OnDomain, Propagators),
    convlist(live_constraint, Propagators, Live),
    append(Checks, Live, NewestFirst),
    reverse(NewestFirst, Constraints).

% A check with one variable left has already done its work on that domain.
has_two_variables(Check) :-
    (   Check = sum_differs(Terms0, Bound0)
    ->  open_terms(Terms0, Bound0, [_, _|_], _)
    ;   Check = unlike(_, Before, After, _)
    ->  \+ ground(Before-After)
    ;   term_variables(Check, [_, _])
    ).

live_constraint(Propagator, Constraint) :-
    is_live(Propagator),
    Propagator = propagator(_, _, Constraint).

goal_shown_by(X, Constraint, Goal) :-
    constraint_goal(Constraint, Goal),
    term_variables(Goal, [First|_]),
    First == X.

% There is none for distinct/1, which its checks show, or for order/3, which a
% frozen goal shows.
constraint_goal(differ(X, Y, Offset), Goal) :-
    sum_goal(\=, [1*X, -1*Y], Offset, Goal).
constraint_goal(distance_differs(X, Y, Distance), abs(X - Y) #\= Distance).
constraint_goal(sum_differs(Terms, Bound), Goal) :-
    sum_goal(\=, Terms, Bound, Goal).
constraint_goal(unlike(_, _, _, Goal), Goal).
constraint_goal(image(X, Factor, Y, Offset), Goal) :-
    Negation is -Factor,
    Back is -Offset,
    (   Factor > 0,
        Offset >= 0
    ->  sum_goal(=, [Factor*Y, -1*X], Back, Goal)
    ;   sum_goal(=, [1*X, Negation*Y], Offset, Goal)
    ).
constraint_goal(below(X, Y, Offset), Goal) :-
    (   Offset =:= 0
    ->  Goal = (Y #>= X)
    ;   Goal = (X #=< Y + Offset)
    ).
constraint_goal(apart(X, Y, Distance), abs(X - Y) #>= Distance).
constraint_goal(linear(Relation, Terms, Bound), Goal) :-
    sum_goal(Relation, Terms, Bound, Goal).
constraint_goal(operation(Operator, X, Y, Z), Goal) :-
    Expression =.. [Operator, X, Y],
    (   memberchk(Operator, [min, max])
    ->  Goal = (Z #= Expression)
    ;   Goal = (Expression #= Z)
    ).
constraint_goal(magnitude(X, Z), Z #= abs(X)).
constraint_goal(reified(Relation, Terms, Bound, Truth), Goal #<==> Truth) :-
    sum_goal(Relation, Terms, Bound, Goal).
constraint_goal(within(X, Domain, Truth), Goal #<==> Truth) :-
    domain_goal(Domain, X, Goal).
constraint_goal(element(Index, Items, Item), element(Index, Items, Item)).
constraint_goal(tuple(Xs, Table), tuples_in([Xs], Rows)) :-
    get_attr(Table, clpfd_rows, Rows).
constraint_goal(cardinality(Xs, Pairs), global_cardinality(Xs, Pairs)).
constraint_goal(lexical(Xs, Ys), lex_chain([Xs, Ys])).

domain_goal(Domain, X, Goal) :-
    (   Domain = [Value-Value]
    ->  Goal = (X #= Value)
    ;   Domain = [Low-sup]
    ->  Goal = (X #>= Low)
    ;   Domain = [inf-High]
    ->  Goal = (X #=< High)
    ;   domain_complement(Domain, [Value-Value])
    ->  Goal = (X #\= Value)
    ;   domain_range(Domain, Range),
        Goal = (X in Range)
    ).

% ---- Sums ----

% Each term goes to the side where its factor is positive, and the side with
% more variables goes to the left.
sum_goal(Relation, Terms0, Bound0, Goal) :-
    open_terms(Terms0, Bound0, Terms, Bound),
    partition(is_added, Terms, Added, Negative),
    divide_terms(Negative, -1, Subtracted),
    sides(Added, Subtracted, Bound, Left, Right),
    goal_operators(Relation, Operator, Converse),
    length(Added, LeftCount),
    length(Subtracted, RightCount),
    (   LeftCount >= RightCount
    ->  Goal =.. [Operator, Left, Right]
    ;   Goal =.. [Converse, Right, Left]
    ).

is_added(Factor*_) :-
    Factor > 0.

goal_operators(=, #=, #=).
goal_operators(\=, #\=, #\=).
goal_operators(=<, #=<, #>=).

sides(Added, Subtracted, Bound, Left, Right) :-
    (   bound_goes_right(Added, Subtracted, Bound)
    ->  side(Added, 0, Left),
        side(Subtracted, Bound, Right)
    ;   Constant is -Bound,
        side(Added, Constant, Left),
        side(Subtracted, 0, Right)
    ).

% The bound has a side to itself if it can, and otherwise stays positive.
bound_goes_right(Added, Subtracted, Bound) :-
    (   Subtracted == []
    ->  true
    ;   Added \== [],
        Bound > 0
    ).

side([], Constant, Constant).
side([Term|Terms], Constant, Expression) :-
    term_expression(Term, First),
    foldl(add_term, Terms, First, Sum),
    (   Constant =:= 0
    ->  Expression = Sum
    ;   Expression = Sum + Constant
    ).

add_term(Term, Sum, Sum + Expression) :-
    term_expression(Term, Expression).

term_expression(Factor*X, Expression) :-
    (   Factor =:= 1
    ->  Expression = X
    ;   Expression = Factor * X
    ).
