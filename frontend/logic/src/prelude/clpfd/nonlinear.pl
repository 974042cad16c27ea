% Propagators for Z = abs(X), and for Z = X Operator Y where operation/4 lists
% the operator. Those on bits mostly wait until X and Y are known.

propagate_magnitude(X, Z, State, Agenda) :-
    (   integer(X)
    ->  retire(State),
        Value is abs(X),
        assign(Z, Value, Agenda)
    ;   integer(Z)
    ->  retire(State),
        Z >= 0,
        restrict_magnitude(X, [Z-Z], Agenda)
    ;   domain(X, DomainX),
        domain_magnitudes(DomainX, Sizes),
        restrict(Z, Sizes, Agenda),
        domain(Z, DomainZ),
        restrict_magnitude(X, DomainZ, Agenda)
    ).

% abs(X) is in the domain Sizes.
restrict_magnitude(X, Sizes, Agenda) :-
    domain_both_signs(Sizes, Allowed),
    restrict(X, Allowed, Agenda).

magnitude_bounds(X, Min, Max) :-
    domain(X, Domain),
    domain_magnitudes(Domain, Sizes),
    domain_bounds(Sizes, Min, Max).

post_operation(Operator, X, Y, Z, Agenda) :-
    (   integer(X),
        integer(Y)
    ->  calculate(Operator, X, Y, Value),
        assign(Z, Value, Agenda)
    ;   Constraint = operation(Operator, X, Y, Z),
        add_propagator(Constraint, [X, Y, Z], bounds, cheap, Agenda)
    ).

propagate_operation(Operator, X, Y, Z, State, Agenda) :-
    (   integer(X),
        integer(Y)
    ->  retire(State),
        post_operation(Operator, X, Y, Z, Agenda)
    ;   narrow_operation(Operator, X, Y, Z, State, Agenda)
    ).

narrow_operation(*, X, Y, Z, State, Agenda) :-
    (   integer(X)
    ->  retire(State),
        post_sum(=, [X*Y, -1*Z], 0, Agenda)
    ;   integer(Y)
    ->  retire(State),
        post_sum(=, [Y*X, -1*Z], 0, Agenda)
    ;   X == Y
    ->  retire(State),
        post_operation(^, X, 2, Z, Agenda)
    ;   narrow_product(X, Y, Z, Agenda)
    ).
narrow_operation(//, X, Y, Z, _, Agenda) :-
    narrow_division(toward_zero, X, Y, Z, _, Agenda).
narrow_operation(rem, X, Y, Z, _, Agenda) :-
    narrow_division(toward_zero, X, Y, _, Z, Agenda).
narrow_operation(div, X, Y, Z, _, Agenda) :-
    narrow_division(down, X, Y, Z, _, Agenda).
narrow_operation(mod, X, Y, Z, _, Agenda) :-
    narrow_division(down, X, Y, _, Z, Agenda).
narrow_operation(^, X, Y, Z, State, Agenda) :-
    (   integer(Y),
        Y >= 0
    ->  narrow_fixed_power(X, Y, Z, State, Agenda)
    ;   X == 1
    ->  retire(State),
        assign(Z, 1, Agenda)
    ;   narrow_power(X, Y, Z, Agenda)
    ).
narrow_operation(min, X, Y, Z, _, Agenda) :-
    narrow_below(Z, X, 0, Agenda),
    narrow_below(Z, Y, 0, Agenda),
    narrow_either(X, Y, Z, Agenda).
narrow_operation(max, X, Y, Z, _, Agenda) :-
    narrow_below(X, Z, 0, Agenda),
    narrow_below(Y, Z, 0, Agenda),
    narrow_either(X, Y, Z, Agenda).
narrow_operation(<<, X, Y, Z, State, Agenda) :-
    narrow_shift(*, X, Y, Z, State, Agenda).
narrow_operation(>>, X, Y, Z, State, Agenda) :-
    narrow_shift(div, X, Y, Z, State, Agenda).
narrow_operation(/\, _, _, _, _, _).
narrow_operation(\/, _, _, _, _, _).
narrow_operation(xor, _, _, _, _, _).

% A shift by a known distance multiplies or divides by a power of two.
narrow_shift(Operator, X, Y, Z, State, Agenda) :-
    (   integer(Y),
        Y >= 0
    ->  retire(State),
        Power is 1 << Y,
        post_operation(Operator, X, Power, Z, Agenda)
    ;   true
    ).

% Z is X or Y.
narrow_either(X, Y, Z, Agenda) :-
    (   cannot_be_equal(X, Z)
    ->  equate(Y, Z, Agenda)
    ;   cannot_be_equal(Y, Z)
    ->  equate(X, Z, Agenda)
    ;   domain(X, DomainX),
        domain(Y, DomainY),
        domain_union(DomainX, DomainY, Either),
        restrict(Z, Either, Agenda)
    ).

% ---- Products ----

narrow_product(X, Y, Z, Agenda) :-
    narrow_factor(X, Y, Z, Agenda),
    narrow_factor(Y, X, Z, Agenda),
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    scaled_bounds(MinX, MinY, MaxY, Low1, High1),
    scaled_bounds(MaxX, MinY, MaxY, Low2, High2),
    bound_min(Low1, Low2, Low),
    bound_max(High1, High2, High),
    narrow(Z, Low, High, Agenda).

scaled_bounds(Factor, Min, Max, Low, High) :-
    bound_product(Factor, Min, A),
    bound_product(Factor, Max, B),
    (   bound_less(B, A)
    ->  Low = B,
        High = A
    ;   Low = A,
        High = B
    ).

% Narrows X to Z / Y. The positive and the negative values of Y each allow an
% interval.
narrow_factor(X, Y, Z, Agenda) :-
    (   can_be(Y, 0),
        can_be(Z, 0)
    ->  true
    ;   bounds(Z, Low, High),
        domain(Y, Divisors),
        positive_quotients(Low, High, Divisors, ByPositive),
        (   Divisors = [Min-_|_],
            bound_less(Min, 0)
        ->  domain_image(Divisors, -1, 0, Mirrored),
            positive_quotients(Low, High, Mirrored, Opposite),
            domain_image(Opposite, -1, 0, ByNegative),
            domain_union(ByNegative, ByPositive, Quotients),
            restrict(X, Quotients, Agenda)
        ;   restrict(X, ByPositive, Agenda)
        ),
        (   can_be(Z, 0)
        ->  true
        ;   forbid(X, 0, Agenda)
        )
    ).

positive_quotients(Low, High, Divisors, Quotients) :-
    domain_intersection(Divisors, [1-sup], Positive),
    (   Positive == []
    ->  Quotients = []
    ;   domain_bounds(Positive, Min, Max),
        least_quotient(Low, Min, Max, Least),
        greatest_quotient(High, Min, Max, Greatest),
        add_interval(Least, Greatest, [], Quotients)
    ).

% ---- Division ----

% X is Multiple + Remainder, where Multiple is Quotient * Y. Only one of
% Quotient and Remainder is wanted. The other is new on each run, like Multiple.
narrow_division(Rounding, X, Y, Quotient, Remainder, Agenda) :-
    forbid(Y, 0, Agenda),
    narrow_rounding(Rounding, X, Y, Multiple, Remainder, Agenda),
    narrow_difference(X, Remainder, Multiple, Agenda),
    narrow_product(Quotient, Y, Multiple, Agenda),
    narrow_difference(X, Multiple, Remainder, Agenda),
    bounds(Multiple, MinMultiple, MaxMultiple),
    bounds(Remainder, MinRemainder, MaxRemainder),
    bound_sum(MinMultiple, MinRemainder, Low),
    bound_sum(MaxMultiple, MaxRemainder, High),
    narrow(X, Low, High, Agenda).

% Narrows Z to X - Y.
narrow_difference(X, Y, Z, Agenda) :-
    bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    bound_difference(MinX, MaxY, Low),
    bound_difference(MaxX, MinY, High),
    narrow(Z, Low, High, Agenda).

% The remainder is smaller than Y. It has the sign of X when the quotient is
% rounded toward zero, and that of Y when it is rounded down.
narrow_rounding(toward_zero, X, Y, Multiple, Remainder, Agenda) :-
    narrow_part(Multiple, X, 0, Agenda),
    narrow_part(Remainder, X, 0, Agenda),
    magnitude_bounds(Y, _, MaxY),
    bound_sum(MaxY, -1, High),
    bound_negation(High, Low),
    narrow(Remainder, Low, High, Agenda),
    magnitude_bounds(Remainder, MinRemainder, _),
    Least is MinRemainder + 1,
    restrict_magnitude(Y, [Least-sup], Agenda).
narrow_rounding(down, X, Y, Multiple, Remainder, Agenda) :-
    narrow_part(Remainder, Y, 1, Agenda),
    (   is_natural(X),
        is_natural(Y)
    ->  narrow_part(Multiple, X, 0, Agenda)
    ;   true
    ).

is_natural(X) :-
    bounds(X, Min, _),
    integer(Min),
    Min >= 0.

% Part is zero, or has the sign of Whole and is at least Gap nearer to zero.
narrow_part(Part, Whole, Gap, Agenda) :-
    bounds(Whole, MinWhole, MaxWhole),
    bound_sum(MinWhole, Gap, Lowest),
    bound_difference(MaxWhole, Gap, Highest),
    bound_min(Lowest, 0, Low),
    bound_max(Highest, 0, High),
    narrow(Part, Low, High, Agenda),
    bounds(Part, MinPart, MaxPart),
    (   bound_less(0, MinPart)
    ->  Least is MinPart + Gap,
        narrow(Whole, Least, sup, Agenda)
    ;   bound_less(MaxPart, 0)
    ->  Most is MaxPart - Gap,
        narrow(Whole, inf, Most, Agenda)
    ;   true
    ).

% ---- Powers ----

% Z is X ^ N, where N is a natural number. Once Z is known, the roots say all.
narrow_fixed_power(X, N, Z, State, Agenda) :-
    (   N =:= 0
    ->  retire(State),
        assign(Z, 1, Agenda)
    ;   N =:= 1
    ->  retire(State),
        equate(X, Z, Agenda)
    ;   (   integer(Z)
        ->  retire(State)
        ;   true
        ),
        (   N mod 2 =:= 1
        ->  bounds(X, Min, Max),
            narrow_to_powers(Min, Max, N, Z, Roots, Agenda),
            restrict(X, Roots, Agenda)
        ;   magnitude_bounds(X, Min, Max),
            narrow_to_powers(Min, Max, N, Z, Roots, Agenda),
            restrict_magnitude(X, Roots, Agenda)
        )
    ).

% Narrows Z to the Nth powers of Min..Max, and gives the domain of its roots.
narrow_to_powers(Min, Max, N, Z, [LeastRoot-GreatestRoot], Agenda) :-
    bound_power(Min, N, Low),
    bound_power(Max, N, High),
    narrow(Z, Low, High, Agenda),
    bounds(Z, MinZ, MaxZ),
    ceiling_root(MinZ, N, LeastRoot),
    floor_root(MaxZ, N, GreatestRoot).

% Z is X ^ Y, where Y is unknown or negative.
narrow_power(X, Y, Z, Agenda) :-
    narrow_exponent(X, Y, Z, Agenda),
    narrow_base(X, Y, Z, Agenda),
    magnitude_bounds(X, MinX, MaxX),
    bounds(Y, MinY, MaxY),
    least_power(MinX, MinY, Low),
    greatest_power(MaxX, MaxY, High),
    (   is_natural(X)
    ->  narrow(Z, Low, High, Agenda)
    ;   restrict_magnitude(Z, [Low-High], Agenda)
    ).

narrow_exponent(X, Y, Z, Agenda) :-
    magnitude_bounds(X, MinX, MaxX),
    magnitude_bounds(Z, MinZ, MaxZ),
    (   MinZ >= 2,
        integer(MaxX),
        MaxX >= 2
    ->  Below is MinZ - 1,
        floor_log(Below, MaxX, TooSmall),
        Low is TooSmall + 1
    ;   MinZ >= 2
    ->  Low = 1
    ;   can_be(X, 1)
    ->  Low = inf
    ;   can_be(X, -1)
    ->  Low = inf
    ;   Low = 0
    ),
    (   MinX >= 2,
        integer(MaxZ)
    ->  floor_log(MaxZ, MinX, High)
    ;   High = sup
    ),
    narrow(Y, Low, High, Agenda).

% Only 1 and -1 have negative powers that are integers.
narrow_base(X, Y, Z, Agenda) :-
    bounds(Y, MinY, MaxY),
    magnitude_bounds(Z, MinZ, MaxZ),
    (   bound_less(MaxY, 0)
    ->  restrict_magnitude(X, [1-1], Agenda)
    ;   bound_less(0, MinY)
    ->  Low is min(MinZ, 2),
        floor_root(MaxZ, MinY, High),
        restrict_magnitude(X, [Low-High], Agenda)
    ;   true
    ).

% Bounds on a power, from those on its exponent and on the size of its base.
% They are left loose for a large exponent, which could fill the memory.
least_power(Base, Exponent, Power) :-
    (   Base =:= 0
    ->  Power = 0
    ;   bound_less(Exponent, 0)
    ->  Power = 1
    ;   largest_exponent(Largest),
        Power is Base ^ min(Exponent, Largest)
    ).

greatest_power(Base, Exponent, Power) :-
    largest_exponent(Largest),
    (   bound_less(Base, 2)
    ->  Power = 1
    ;   bound_less(Exponent, 1)
    ->  Power = 1
    ;   bound_less(Largest, Exponent)
    ->  Power = sup
    ;   bound_power(Base, Exponent, Power)
    ).

largest_exponent(4096).
