% Sets of integers. A domain is a list of intervals Low-High in rising order,
% with a gap between each and the next, so equal sets are identical terms. The
% first Low may be inf, and the last High may be sup.

% ---- Ranges, as programs write them ----

range_domain(Range, Domain) :-
    (   range_intervals(Range, Intervals, [])
    ->  intervals_domain(Intervals, Domain)
    ;   domain_error(clpfd_domain, Range)
    ).

range_intervals(Range) -->
    (   { var(Range) }
    ->  { instantiation_error(Range) }
    ;   { integer(Range) }
    ->  [Range-Range]
    ;   { Range = Left \/ Right }
    ->  range_intervals(Left),
        range_intervals(Right)
    ;   { Range = Low..High,
          range_bound(Low, inf),
          range_bound(High, sup)
        },
        [Low-High]
    ).

range_bound(Bound, Infinite) :-
    (   var(Bound)
    ->  instantiation_error(Bound)
    ;   integer(Bound)
    ->  true
    ;   Bound == Infinite
    ).

% The domain is not empty.
domain_range([Interval|Intervals], Range) :-
    interval_range(Interval, First),
    add_ranges(Intervals, First, Range).

add_ranges([], Range, Range).
add_ranges([Interval|Intervals], Range0, Range) :-
    interval_range(Interval, Next),
    add_ranges(Intervals, Range0 \/ Next, Range).

interval_range(Low-High, Range) :-
    (   Low == High
    ->  Range = Low
    ;   Range = Low..High
    ).

% ---- Making domains ----

% The intervals may be empty, overlap and come in any order.
intervals_domain(Intervals, Domain) :-
    msort(Intervals, Sorted),
    unbounded_first(Sorted, Bounded, Ordered, Bounded),
    coalesce(Ordered, Domain).

% The standard order has inf after the integers. This splits the intervals into
% those that start with an integer, and a difference list of the others.
unbounded_first([], [], Rest, Rest).
unbounded_first([Low-High|Intervals], Bounded, Unbounded, Rest) :-
    (   Low == inf
    ->  Unbounded = [Low-High|More],
        unbounded_first(Intervals, Bounded, More, Rest)
    ;   Bounded = [Low-High|More],
        unbounded_first(Intervals, More, Unbounded, Rest)
    ).

% Drops empty intervals, and joins those that overlap or touch.
coalesce([], []).
coalesce([Low-High|Intervals], Domain) :-
    (   bound_less(High, Low)
    ->  coalesce(Intervals, Domain)
    ;   Intervals = [NextLow-NextHigh|Later],
        bound_sum(High, 1, After),
        \+ bound_less(After, NextLow)
    ->  bound_max(High, NextHigh, End),
        coalesce([Low-End|Later], Domain)
    ;   Domain = [Low-High|Rest],
        coalesce(Intervals, Rest)
    ).

values_domain(Values, Domain) :-
    sort(Values, Distinct),
    pairs_keys_values(Intervals, Distinct, Distinct),
    coalesce(Intervals, Domain).

% ---- Looking at domains ----

domain_contains([Low-High|Intervals], Value) :-
    (   integer(High),
        High < Value
    ->  domain_contains(Intervals, Value)
    ;   integer(Low)
    ->  Low =< Value
    ;   true
    ).

% The domain is not empty.
domain_bounds([Min-High|Intervals], Min, Max) :-
    last_bound(Intervals, High, Max).

last_bound([], Max, Max).
last_bound([_-High|Intervals], _, Max) :-
    last_bound(Intervals, High, Max).

domain_size(Domain, Size) :-
    add_sizes(Domain, 0, Size).

add_sizes([], Size, Size).
add_sizes([Low-High|Intervals], Size0, Size) :-
    (   integer(Low),
        integer(High)
    ->  Size1 is Size0 + High - Low + 1,
        add_sizes(Intervals, Size1, Size)
    ;   Size = sup
    ).

% ---- Operations on sets ----

% Takes one value out. Fails if it is not there.
domain_without([Low-High|Intervals], Value, Domain) :-
    (   integer(High),
        High < Value
    ->  Domain = [Low-High|Rest],
        domain_without(Intervals, Value, Rest)
    ;   Low == Value
    ->  (   High == Value
        ->  Domain = Intervals
        ;   Above is Value + 1,
            Domain = [Above-High|Intervals]
        )
    ;   integer(Low),
        Low > Value
    ->  fail
    ;   High == Value
    ->  Below is Value - 1,
        Domain = [Low-Below|Intervals]
    ;   Below is Value - 1,
        Above is Value + 1,
        Domain = [Low-Below, Above-High|Intervals]
    ).

% An interval whose Low is above its High is allowed here, and is empty.
domain_intersection([], _, []).
domain_intersection([Low-High|Intervals], Others, Domain) :-
    overlaps(Others, Low, High, Intervals, Domain).

overlaps([], _, _, _, []).
overlaps([Low2-High2|Others], Low1, High1, Intervals, Domain) :-
    (   Low1 == inf
    ->  Low = Low2
    ;   Low2 == inf
    ->  Low = Low1
    ;   Low is max(Low1, Low2)
    ),
    (   bound_less(High2, High1)
    ->  add_interval(Low, High2, Rest, Domain),
        overlaps(Others, Low1, High1, Intervals, Rest)
    ;   add_interval(Low, High1, Rest, Domain),
        overlaps(Intervals, Low2, High2, Others, Rest)
    ).

add_interval(Low, High, Rest, Domain) :-
    (   integer(Low),
        integer(High),
        Low > High
    ->  Domain = Rest
    ;   Domain = [Low-High|Rest]
    ).

domain_union(Domain1, Domain2, Union) :-
    append(Domain1, Domain2, Intervals),
    intervals_domain(Intervals, Union).

domain_complement(Domain, Complement) :-
    gaps(Domain, inf, Complement).

gaps([], Start, [Start-sup]).
gaps([Low-High|Intervals], Start, Gaps) :-
    (   Low == inf
    ->  Gaps = Rest
    ;   End is Low - 1,
        Gaps = [Start-End|Rest]
    ),
    (   High == sup
    ->  Rest = []
    ;   Next is High + 1,
        gaps(Intervals, Next, Rest)
    ).

% ---- Operations on each value ----

% Image has Factor * V + Offset for each value V, where Factor is not zero. An
% interval stays an interval, so it may also have values in between.
domain_image(Domain, Factor, Offset, Image) :-
    (   Factor =:= 1
    ->  shift_intervals(Domain, Offset, Image)
    ;   Factor =:= -1
    ->  mirror_intervals(Domain, Offset, [], Image)
    ;   Size is abs(Factor),
        Sign is sign(Factor),
        multiply_intervals(Domain, Size, Multiplied),
        domain_image(Multiplied, Sign, Offset, Image)
    ).

% Origin has each V for which Factor * V + Offset is in Domain.
domain_origin(Domain, Factor, Offset, Origin) :-
    Sign is sign(Factor),
    Back is -Sign * Offset,
    domain_image(Domain, Sign, Back, Multiples),
    (   Factor =:= Sign
    ->  Origin = Multiples
    ;   Size is abs(Factor),
        divide_intervals(Multiples, Size, Divided),
        coalesce(Divided, Origin)
    ).

multiply_intervals([], _, []).
multiply_intervals([Low-High|Intervals], Factor, [Min-Max|Multiplied]) :-
    multiply_bounds(Low, High, Factor, Min, Max),
    multiply_intervals(Intervals, Factor, Multiplied).

divide_intervals([], _, []).
divide_intervals([Low-High|Intervals], Factor, [Min-Max|Divided]) :-
    divide_bounds(Low, High, Factor, Min, Max),
    divide_intervals(Intervals, Factor, Divided).

shift_intervals([], _, []).
shift_intervals([Low0-High0|Intervals], Offset, [Low-High|Shifted]) :-
    bound_sum(Low0, Offset, Low),
    bound_sum(High0, Offset, High),
    shift_intervals(Intervals, Offset, Shifted).

mirror_intervals([], _, Mirrored, Mirrored).
mirror_intervals([Low0-High0|Intervals], Offset, SoFar, Mirrored) :-
    bound_difference(Offset, High0, Low),
    bound_difference(Offset, Low0, High),
    mirror_intervals(Intervals, Offset, [Low-High|SoFar], Mirrored).

% Both has V and -V for each value V.
domain_both_signs(Domain, Both) :-
    domain_image(Domain, -1, 0, Mirrored),
    domain_union(Mirrored, Domain, Both).

% Sizes has abs(V) for each value V.
domain_magnitudes(Domain, Sizes) :-
    (   Domain = [Low-_|_],
        integer(Low),
        Low >= 0
    ->  Sizes = Domain
    ;   domain_both_signs(Domain, Both),
        domain_intersection(Both, [0-sup], Sizes)
    ).
