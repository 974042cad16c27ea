% Constraints that keep the unknowns of a list apart.

%!  all_different(+Xs)
%   No two of Xs are equal. This is quick but weak: it only takes the value of
%   each that is known from the domains of the others.
all_different(Xs) :-
    must_be_unknowns(Xs),
    post_unlike(Xs, [], all_different(Xs), Agenda),
    settle(Agenda).

%!  all_distinct(+Xs)
%   No two of Xs are equal. This removes every value that is in no solution of
%   the constraint, so it sees that three unknowns in 1..2 cannot differ.
all_distinct(Xs) :-
    must_be_unknowns(Xs),
    post_unlike(Xs, [], all_distinct(Xs), Agenda),
    add_propagator(distinct(Xs), Xs, domain, costly, Agenda),
    settle(Agenda).

% Each unknown differs from those before it and those after it. Goal is how an
% answer shows that.
post_unlike([], _, _, _).
post_unlike([X|After], Before, Goal, Agenda) :-
    (   integer(X)
    ->  run_check(unlike(X, Before, After, Goal), Agenda)
    ;   watch([X], value, unlike(X, Before, After, Goal))
    ),
    post_unlike(After, [X|Before], Goal, Agenda).

%!  circuit(+Successors)
%   Going from each position to the one that Successors has there, counting from
%   1, visits every position and comes back.
circuit(Successors) :-
    must_be_unknowns(Successors),
    length(Successors, Count),
    Successors ins 1..Count,
    (   Count > 1
    ->  foldl(leads_elsewhere, Successors, 1, _),
        all_distinct(Successors),
        visits(Count, 1, Successors, Visited),
        all_different(Visited)
    ;   true
    ).

leads_elsewhere(Successor, Position, Next) :-
    Successor #\= Position,
    Next is Position + 1.

% Visited has the first Count positions of the walk that starts at Position.
visits(Count, Position, Successors, [Position|Visited]) :-
    (   Count =:= 1
    ->  Visited = []
    ;   element(Position, Successors, Next),
        Left is Count - 1,
        visits(Left, Next, Successors, Visited)
    ).

% ---- Hall sets ----
%
% If K variables have only K values between them, they need them all, and no
% other variable can have one. Such values are a Hall set. They are found from a
% matching, which gives each variable a value of its own (Regin, 1994).
%
% A set of values is held as the bits of an integer, with one bit for each value
% in the union of the domains.

propagate_distinct(Xs, State, Agenda) :-
    term_variables(Xs, Variables),
    length(Variables, Count),
    (   Count =< 1
    ->  retire(State)
    ;   small_domains(Variables, Count, Domains),
        append(Domains, Intervals),
        intervals_domain(Intervals, Union),
        match(Domains, Union, 0, Taken, [], Matching),
        hall_sets(Matching, Matching, Taken, Found),
        sort(Found, Sets),
        reserve_sets(Sets, Union, Variables, Agenda)
    ).

% A variable with a value for each of the Count is in no Hall set that matters.
small_domains([], _, []).
small_domains([X|Xs], Count, Domains) :-
    domain(X, Domain),
    domain_size(Domain, Size),
    (   integer(Size),
        Size < Count
    ->  Domains = [Domain|Rest]
    ;   Domains = Rest
    ),
    small_domains(Xs, Count, Rest).

% A matching is a list of pairs Bit-Choices, one for each variable. Taken is the
% set of its bits. This fails if there are too few values to go round.
match([], _, Taken, Taken, Matching, Matching).
match([Domain|Domains], Union, Taken0, Taken, Matching0, Matching) :-
    domain_bits(Domain, Union, 0, 0, Choices),
    place(Choices, Taken0, 0, Matching0, Outcome),
    Outcome = placed(Taken1, Matching1),
    match(Domains, Union, Taken1, Taken, Matching1, Matching).

% Finds a bit for one more variable. If none is free, it takes one that has not
% been tried, and finds another for the variable that had it.
place(Choices, Taken, Tried0, Matching, Outcome) :-
    Free is Choices /\ \Taken,
    Untried is Choices /\ \Tried0,
    (   Free =\= 0
    ->  Bit is Free /\ -Free,
        Taken1 is Taken \/ Bit,
        Outcome = placed(Taken1, [Bit-Choices|Matching])
    ;   Untried =:= 0
    ->  Outcome = stuck(Tried0)
    ;   Bit is Untried /\ -Untried,
        Tried1 is Tried0 \/ Bit,
        selectchk(Bit-Displaced, Matching, Others),
        place(Displaced, Taken, Tried1, [Bit-Choices|Others], Attempt),
        (   Attempt = stuck(Tried2)
        ->  place(Choices, Taken, Tried2, Matching, Outcome)
        ;   Outcome = Attempt
        )
    ).

% The choices of a variable, those of the variables that have them, and so on,
% are a Hall set unless one of them is free.
hall_sets([], _, _, []).
hall_sets([_-Choices|Pairs], Matching, Taken, Sets) :-
    (   closure(Choices, Matching, Taken, Set)
    ->  Sets = [Set|Rest]
    ;   Sets = Rest
    ),
    hall_sets(Pairs, Matching, Taken, Rest).

closure(Set0, Matching, Taken, Set) :-
    Set0 /\ \Taken =:= 0,
    add_choices(Matching, Set0, Set1),
    (   Set1 =:= Set0
    ->  Set = Set0
    ;   closure(Set1, Matching, Taken, Set)
    ).

add_choices([], Set, Set).
add_choices([Bit-Choices|Pairs], Set0, Set) :-
    (   Bit /\ Set0 =:= 0
    ->  add_choices(Pairs, Set0, Set)
    ;   Set1 is Set0 \/ Choices,
        add_choices(Pairs, Set1, Set)
    ).

reserve_sets([], _, _, _).
reserve_sets([Set|Sets], Union, Variables, Agenda) :-
    bits_values(Union, Set, Values),
    values_domain(Values, Reserved),
    domain_complement(Reserved, Others),
    keep_outside(Variables, Others, Agenda),
    reserve_sets(Sets, Union, Variables, Agenda).

% The variables that need the Hall set are those with no value outside it.
keep_outside([], _, _).
keep_outside([X|Xs], Others, Agenda) :-
    domain(X, Domain),
    domain_intersection(Domain, Others, Outside),
    (   Outside \== [],
        Outside \== Domain
    ->  restrict(X, Outside, Agenda)
    ;   true
    ),
    keep_outside(Xs, Others, Agenda).

% ---- Sets as bits ----

% Position is that of the bit for the first value in what is left of the union.
domain_bits([], _, _, Bits, Bits).
domain_bits([Low-High|Intervals], [Start-End|Union], Position, Bits0, Bits) :-
    (   End < Low
    ->  Next is Position + End - Start + 1,
        domain_bits([Low-High|Intervals], Union, Next, Bits0, Bits)
    ;   Ones is (2 << (High - Low)) - 1,
        Bits1 is Bits0 \/ (Ones << (Position + Low - Start)),
        domain_bits(Intervals, [Start-End|Union], Position, Bits1, Bits)
    ).

bits_values([], _, []).
bits_values([Low-High|Union], Bits, Values) :-
    (   Low > High
    ->  bits_values(Union, Bits, Values)
    ;   (   Bits /\ 1 =:= 1
        ->  Values = [Low|Rest]
        ;   Values = Rest
        ),
        Next is Low + 1,
        Higher is Bits >> 1,
        bits_values([Next-High|Union], Higher, Rest)
    ).
