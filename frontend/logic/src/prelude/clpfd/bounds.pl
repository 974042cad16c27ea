% Arithmetic on bounds. A lower bound is an integer or inf, and an upper bound
% is an integer or sup.

% A is less than B.
bound_less(A, B) :-
    (   integer(A),
        integer(B)
    ->  A < B
    ;   A == inf
    ->  B \== inf
    ;   B == sup,
        A \== sup
    ).

bound_min(A, B, Min) :-
    (   bound_less(B, A)
    ->  Min = B
    ;   Min = A
    ).

bound_max(A, B, Max) :-
    (   bound_less(A, B)
    ->  Max = B
    ;   Max = A
    ).

bound_negation(A, Negation) :-
    (   integer(A)
    ->  Negation is -A
    ;   A == inf
    ->  Negation = sup
    ;   Negation = inf
    ).

% A and B are both lower bounds or both upper bounds, so inf never meets sup.
bound_sum(A, B, Sum) :-
    (   atom(A)
    ->  Sum = A
    ;   atom(B)
    ->  Sum = B
    ;   Sum is A + B
    ).

% One of A and B is a lower bound and the other is an upper bound.
bound_difference(A, B, Difference) :-
    bound_negation(B, Negation),
    bound_sum(A, Negation, Difference).

% An infinite bound is never reached, so zero times it is zero.
bound_product(A, B, Product) :-
    (   integer(A),
        integer(B)
    ->  Product is A * B
    ;   bound_sign(A, SignA),
        bound_sign(B, SignB),
        (   SignA * SignB =:= 0
        ->  Product = 0
        ;   SignA =:= SignB
        ->  Product = sup
        ;   Product = inf
        )
    ).

bound_sign(A, Sign) :-
    (   integer(A)
    ->  Sign is sign(A)
    ;   A == inf
    ->  Sign = -1
    ;   Sign = 1
    ).

% Quotient is the greatest Q such that Q * D =< High for some D in Min..Max.
% Min is positive.
greatest_quotient(High, Min, Max, Quotient) :-
    (   High == sup
    ->  Quotient = sup
    ;   High >= 0
    ->  Quotient is High // Min
    ;   Max == sup
    ->  Quotient = -1
    ;   Quotient is High div Max
    ).

% Quotient is the least Q such that Q * D >= Low for some D in Min..Max.
least_quotient(Low, Min, Max, Quotient) :-
    bound_negation(Low, High),
    greatest_quotient(High, Min, Max, Negation),
    bound_negation(Negation, Quotient).

% Dividing Low..High by a factor that is not zero gives Min..Max, rounded
% inwards.
divide_bounds(Low, High, Factor, Min, Max) :-
    (   Factor > 0
    ->  least_quotient(Low, Factor, Factor, Min),
        greatest_quotient(High, Factor, Factor, Max)
    ;   Size is -Factor,
        multiply_bounds(Low, High, -1, MirrorLow, MirrorHigh),
        divide_bounds(MirrorLow, MirrorHigh, Size, Min, Max)
    ).

% Multiplying Low..High by an integer gives Min..Max.
multiply_bounds(Low, High, Factor, Min, Max) :-
    (   Factor >= 0
    ->  bound_product(Low, Factor, Min),
        bound_product(High, Factor, Max)
    ;   bound_product(High, Factor, Min),
        bound_product(Low, Factor, Max)
    ).

% N is positive, and odd unless Base is at least zero.
bound_power(Base, N, Power) :-
    (   integer(Base)
    ->  Power is Base ^ N
    ;   Power = Base
    ).

% Root is the greatest R such that R ^ N =< High. N is as in bound_power/3.
floor_root(High, N, Root) :-
    (   atom(High)
    ->  Root = High
    ;   High < 0
    ->  Size is -High,
        ceiling_root(Size, N, Negation),
        Root is -Negation
    ;   High =:= 0
    ->  Root = 0
    ;   N > msb(High)
    ->  Root = 1
    ;   Guess is 2 << (msb(High) // N),
        newton_root(Guess, High, N, Root)
    ).

% Newton's method, from a guess that is not too small.
newton_root(Guess, Power, N, Root) :-
    Better is ((N - 1) * Guess + Power // Guess ^ (N - 1)) // N,
    (   Better < Guess
    ->  newton_root(Better, Power, N, Root)
    ;   Root = Guess
    ).

% Root is the least R such that R ^ N >= Low.
ceiling_root(Low, N, Root) :-
    (   atom(Low)
    ->  Root = Low
    ;   Low =< 0
    ->  Size is -Low,
        floor_root(Size, N, Negation),
        Root is -Negation
    ;   Below is Low - 1,
        floor_root(Below, N, TooSmall),
        Root is TooSmall + 1
    ).

% Log is the greatest L such that Base ^ L =< N, or 0 if there is none. Base is
% at least 2.
floor_log(N, Base, Log) :-
    (   N < Base
    ->  Log = 0
    ;   Smaller is N // Base,
        floor_log(Smaller, Base, Log0),
        Log is Log0 + 1
    ).
