% Constraints that compare a sum of terms Factor*X with an integer.

% ---- Simplifying ----

% Constrains the sum of Terms0 to be in Relation to Bound0.
post_sum(Relation, Terms0, Bound0, Agenda) :-
    simplify_sum(Terms0, Bound0, Terms, Bound),
    post_simplified(Terms, Relation, Bound, Agenda).

% Leaves one term for each variable that matters.
simplify_sum(Terms0, Bound0, Terms, Bound) :-
    open_terms(Terms0, Bound0, Open, Bound),
    (   repeats_variable(Open)
    ->  sort(2, @=<, Open, Sorted),
        add_like_terms(Sorted, Terms)
    ;   Terms = Open
    ).

% Moves the terms whose values are known over to the bound.
open_terms([], Bound, [], Bound).
open_terms([Factor*X|Terms], Bound0, Open, Bound) :-
    (   integer(X)
    ->  Bound1 is Bound0 - Factor * X,
        open_terms(Terms, Bound1, Open, Bound)
    ;   Factor =:= 0
    ->  declare(X),
        open_terms(Terms, Bound0, Open, Bound)
    ;   Open = [Factor*X|Rest],
        open_terms(Terms, Bound0, Rest, Bound)
    ).

repeats_variable([_*X, _*Y|Terms]) :-
    (   Terms == []
    ->  X == Y
    ;   term_variables([X, Y|Terms], Variables),
        \+ same_length([X, Y|Terms], Variables)
    ).

add_like_terms([], []).
add_like_terms([Factor*X|Terms], Added) :-
    (   Terms = [Other*Y|Later],
        X == Y
    ->  Sum is Factor + Other,
        add_like_terms([Sum*X|Later], Added)
    ;   Factor =:= 0
    ->  declare(X),
        add_like_terms(Terms, Added)
    ;   Added = [Factor*X|Rest],
        add_like_terms(Terms, Rest)
    ).

common_factor([], Common, Common).
common_factor([Factor*_|Terms], Common0, Common) :-
    Common1 is gcd(Common0, Factor),
    (   Common1 =:= 1
    ->  Common = 1
    ;   common_factor(Terms, Common1, Common)
    ).

divide_terms([], _, []).
divide_terms([Factor0*X|Terms], Divisor, [Factor*X|Divided]) :-
    Factor is Factor0 // Divisor,
    divide_terms(Terms, Divisor, Divided).

% ---- Choosing a propagator ----

post_simplified([], Relation, Bound, _) :-
    holds(Relation, 0, Bound).
post_simplified([Term|Terms], Relation, Bound, Agenda) :-
    (   Terms == []
    ->  Term = Factor*X,
        post_single(Relation, Factor, X, Bound, Agenda)
    ;   common_factor([Term|Terms], 0, Common),
        post_divided(Relation, [Term|Terms], Bound, Common, Agenda)
    ).

holds(=, X, Y) :-
    X =:= Y.
holds(\=, X, Y) :-
    X =\= Y.
holds(=<, X, Y) :-
    X =< Y.

% With one variable, its domain says it all.
post_single(Relation, Factor, X, Bound, Agenda) :-
    (   Relation == (=)
    ->  Bound mod Factor =:= 0,
        Value is Bound // Factor,
        assign(X, Value, Agenda)
    ;   solutions(Relation, Factor, Bound, Domain),
        restrict(X, Domain, Agenda)
    ).

% Domain has each X for which Factor * X is in Relation to Bound.
solutions(=, Factor, Bound, Domain) :-
    (   Bound mod Factor =:= 0
    ->  Value is Bound // Factor,
        Domain = [Value-Value]
    ;   Domain = []
    ).
solutions(\=, Factor, Bound, Domain) :-
    solutions(=, Factor, Bound, Equal),
    domain_complement(Equal, Domain).
solutions(=<, Factor, Bound, [Min-Max]) :-
    divide_bounds(inf, Bound, Factor, Min, Max).

% Dividing by the common factor shows that 2*X + 2*Y can never be 7.
post_divided(Relation, Terms0, Bound0, Common, Agenda) :-
    (   Common =:= 1
    ->  post_several(Relation, Terms0, Bound0, Agenda)
    ;   Relation \== (=<),
        Bound0 mod Common =\= 0
    ->  Relation == (\=),
        term_variables(Terms0, Variables),
        maplist(declare, Variables)
    ;   divide_terms(Terms0, Common, Terms),
        Bound is Bound0 div Common,
        post_several(Relation, Terms, Bound, Agenda)
    ).

post_several(=, Terms, Bound, Agenda) :-
    (   Terms = [A*X, B*Y],
        abs(A) =:= 1
    ->  post_image(A, X, B, Y, Bound, Agenda)
    ;   Terms = [B*Y, A*X],
        abs(A) =:= 1
    ->  post_image(A, X, B, Y, Bound, Agenda)
    ;   post_linear(=, Terms, Bound, Agenda)
    ).
post_several(\=, Terms, Bound, _) :-
    (   Terms = [A*X, B*Y],
        A * B =:= -1
    ->  Offset is A * Bound,
        watch([X, Y], value, differ(X, Y, Offset))
    ;   term_variables(Terms, Variables),
        watch(Variables, value, sum_differs(Terms, Bound))
    ).
post_several(=<, Terms, Bound, Agenda) :-
    (   Terms = [1*X, -1*Y]
    ->  add_propagator(below(X, Y, Bound), [X, Y], bounds, cheap, Agenda)
    ;   Terms = [-1*Y, 1*X]
    ->  add_propagator(below(X, Y, Bound), [X, Y], bounds, cheap, Agenda)
    ;   post_linear(=<, Terms, Bound, Agenda)
    ).

% Solves A*X + B*Y = Bound for X, where A is 1 or -1.
post_image(A, X, B, Y, Bound, Agenda) :-
    Factor is -A * B,
    Offset is A * Bound,
    (   Factor =:= 1,
        Offset =:= 0
    ->  equate(X, Y, Agenda)
    ;   Constraint = image(X, Factor, Y, Offset),
        add_propagator(Constraint, [X, Y], domain, cheap, Agenda)
    ).

post_linear(Relation, Terms, Bound, Agenda) :-
    term_variables(Terms, Xs),
    add_propagator(linear(Relation, Terms, Bound), Xs, bounds, cheap, Agenda).

% ---- Two variables ----

% X is Factor * Y + Offset, so a hole in either domain makes one in the other.
propagate_image(X, Factor, Y, Offset, State, Agenda) :-
    (   integer(Y)
    ->  retire(State),
        Value is Factor * Y + Offset,
        assign(X, Value, Agenda)
    ;   integer(X)
    ->  retire(State),
        Product is X - Offset,
        post_single(=, Factor, Y, Product, Agenda)
    ;   domain(X, DomainX),
        domain(Y, DomainY),
        domain_image(DomainY, Factor, Offset, Image),
        (   Image == DomainX
        ->  true
        ;   domain_origin(DomainX, Factor, Offset, Origin),
            restrict(X, Image, Agenda),
            restrict(Y, Origin, Agenda)
        )
    ).

% X is at most Y + Offset.
propagate_below(X, Y, Offset, State, Agenda) :-
    bounds(X, _, MaxX),
    bounds(Y, MinY, _),
    (   integer(MaxX),
        integer(MinY),
        MaxX =< MinY + Offset
    ->  retire(State)
    ;   narrow_below(X, Y, Offset, Agenda)
    ).

narrow_below(X, Y, Offset, Agenda) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    bound_sum(MaxY, Offset, High),
    (   bound_less(High, MaxX)
    ->  narrow(X, inf, High, Agenda)
    ;   true
    ),
    bound_difference(MinX, Offset, Low),
    (   bound_less(MinY, Low)
    ->  narrow(Y, Low, sup, Agenda)
    ;   true
    ).

% abs(X - Y) is at least Distance.
propagate_apart(X, Y, Distance, State, Agenda) :-
    (   integer(X)
    ->  retire(State),
        keep_away(Y, X, Distance, Agenda)
    ;   integer(Y)
    ->  retire(State),
        keep_away(X, Y, Distance, Agenda)
    ;   X == Y
    ->  retire(State),
        Distance =:= 0
    ;   keep_away(X, Y, Distance, Agenda),
        keep_away(Y, X, Distance, Agenda)
    ).

% Takes from X the values that are too near to every value of Y.
keep_away(X, Y, Distance, Agenda) :-
    bounds(Y, Min, Max),
    (   integer(Min),
        integer(Max),
        Max - Min + 1 < 2 * Distance
    ->  Below is Max - Distance,
        Above is Min + Distance,
        restrict(X, [inf-Below, Above-sup], Agenda)
    ;   true
    ).

% ---- Any number of variables ----

% Relation is = or =<. When at most one variable is left, or a sum of three has
% come down to two, something simpler takes over.
propagate_linear(Relation, Terms, Bound0, State, Agenda) :-
    measure(Terms, Bound0, 0, 0, Open, Bound, Low, High),
    (   needs_linear(Open, Terms)
    ->  (   integer(Low)
        ->  narrow_finite_sum(Relation, Open, Bound, Low, High, State, Agenda)
        ;   lower_bound(Relation, Bound, Least),
            narrow_any_sum(Open, Least, Bound, _, _, Agenda)
        )
    ;   retire(State),
        post_sum(Relation, Terms, Bound0, Agenda)
    ).

needs_linear([term(A, _, _, _), term(B, _, _, _)|Others], Terms) :-
    (   Others == [],
        abs(A) =:= abs(B)
    ->  Terms \= [_, _, _]
    ;   true
    ).

lower_bound(=, Bound, Bound).
lower_bound(=<, _, inf).

% Like open_terms/4, but each open term becomes term(Factor, X, Min, Max). Their
% sum is in Low..High, which is inf..sup if any domain is infinite.
measure([], Bound, Low, High, [], Bound, Low, High).
measure([Factor*X|Terms], Bound0, Low0, High0, Open, Bound, Low, High) :-
    (   integer(X)
    ->  Bound1 is Bound0 - Factor * X,
        measure(Terms, Bound1, Low0, High0, Open, Bound, Low, High)
    ;   bounds(X, Min, Max),
        Open = [term(Factor, X, Min, Max)|Rest],
        (   integer(Min),
            integer(Max),
            integer(Low0)
        ->  (   Factor > 0
            ->  Low1 is Low0 + Factor * Min,
                High1 is High0 + Factor * Max
            ;   Low1 is Low0 + Factor * Max,
                High1 is High0 + Factor * Min
            ),
            measure(Terms, Bound0, Low1, High1, Rest, Bound, Low, High)
        ;   measure(Terms, Bound0, inf, sup, Rest, Bound, Low, High)
        )
    ).

% No term can be more than Rise above its least value, even if all the others
% have theirs. Nor can it be more than Fall below its greatest.
narrow_finite_sum(Relation, Open, Bound, Low, High, State, Agenda) :-
    Rise is Bound - Low,
    Rise >= 0,
    (   Relation == (=)
    ->  Fall is High - Bound,
        Fall >= 0,
        narrow_terms(Open, Rise, Fall, Agenda)
    ;   High =< Bound
    ->  retire(State)
    ;   Fall is High - Low,
        narrow_terms(Open, Rise, Fall, Agenda)
    ).

narrow_terms([], _, _, _).
narrow_terms([term(Factor, X, Min, Max)|Terms], Rise, Fall, Agenda) :-
    Span is abs(Factor) * (Max - Min),
    (   Span =< Rise,
        Span =< Fall
    ->  true
    ;   Factor > 0
    ->  Low is Max - Fall // Factor,
        High is Min + Rise // Factor,
        narrow(X, Low, High, Agenda)
    ;   Low is Max + Rise // Factor,
        High is Min - Fall // Factor,
        narrow(X, Low, High, Agenda)
    ),
    narrow_terms(Terms, Rise, Fall, Agenda).

% The slower way, for bounds that may be infinite. The sum of the terms must be
% in Least..Most, and by their domains it is in Low..High.
narrow_any_sum([], _, _, 0, 0, _).
narrow_any_sum([Term|Terms], Least, Most, Low, High, Agenda) :-
    Term = term(Factor, X, Min, Max),
    multiply_bounds(Min, Max, Factor, TermLow, TermHigh),
    bound_difference(Least, TermHigh, RestLeast),
    bound_difference(Most, TermLow, RestMost),
    narrow_any_sum(Terms, RestLeast, RestMost, RestLow, RestHigh, Agenda),
    bound_difference(Least, RestHigh, TermLeast),
    bound_difference(Most, RestLow, TermMost),
    divide_bounds(TermLeast, TermMost, Factor, NewMin, NewMax),
    narrow(X, NewMin, NewMax, Agenda),
    bound_sum(TermLow, RestLow, Low),
    bound_sum(TermHigh, RestHigh, High).
