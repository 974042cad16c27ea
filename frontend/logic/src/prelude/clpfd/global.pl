% Constraints on lists of unknowns.

% ---- Sums and chains ----

%!  sum(+Xs, +Operator, ?Expression)
%   The sum of Xs compares with Expression by Operator, which is one of #=, #\=,
%   #<, #>, #=< and #>=.
sum(Xs, Operator, Expression) :-
    must_be(list, Xs),
    same_length(Xs, Ones),
    maplist(=(1), Ones),
    scalar_product(Ones, Xs, Operator, Expression).

%!  scalar_product(+Factors, +Xs, +Operator, ?Expression)
%   Like sum/3, with each of Xs multiplied by its integer in Factors.
scalar_product(Factors, Xs, Operator, Expression) :-
    must_be(list, Factors),
    maplist(must_be(integer), Factors),
    must_be_unknowns(Xs),
    must_be_operator(Operator, [#=, #\=, #<, #>, #=<, #>=],
                     scalar_product_relation),
    products(Factors, Xs, 0, Sum),
    compare_by(Operator, Sum, Expression).

products([], [], Sum, Sum).
products([Factor|Factors], [X|Xs], Sum0, Sum) :-
    products(Factors, Xs, Sum0 + Factor * X, Sum).

%!  chain(+Xs, +Operator)
%   Each of Xs compares with the next by Operator, which is one of #=, #<, #>,
%   #=< and #>=.
chain(Xs, Operator) :-
    must_be_unknowns(Xs),
    must_be_operator(Operator, [#=, #<, #>, #=<, #>=], chain_relation),
    (   Xs = [First|Rest]
    ->  foldl(link(Operator), Rest, First, _)
    ;   true
    ).

link(Operator, X, Previous, X) :-
    compare_by(Operator, Previous, X).

must_be_operator(Operator, Allowed, Kind) :-
    (   var(Operator)
    ->  instantiation_error(Operator)
    ;   memberchk(Operator, Allowed)
    ->  true
    ;   domain_error(Kind, Operator)
    ).

compare_by(Operator, A, B) :-
    Formula =.. [Operator, A, B],
    comparison(Formula, Relation, Left, Right, Bound),
    post(Relation, Left, Right, Bound).

% ---- Looking up ----

%!  element(?Index, +Items, ?Item)
%   The list of unknowns Items has Item at Index, counting from 1.
element(Index, Items, Item) :-
    must_be_unknowns(Items),
    length(Items, Length),
    narrow(Index, 1, Length, Agenda),
    add_propagator(element(Index, Items, Item), [Index, Item|Items],
                   domain, cheap, Agenda),
    settle(Agenda).

propagate_element(Index, Items, Item, State, Agenda) :-
    (   integer(Index)
    ->  retire(State),
        nth1(Index, Items, Chosen),
        equate(Chosen, Item, Agenda)
    ;   domain(Index, Indices),
        domain(Item, Wanted),
        candidates(Items, 1, Indices, Wanted, Positions, Intervals),
        values_domain(Positions, Possible),
        intervals_domain(Intervals, Offered),
        restrict(Index, Possible, Agenda),
        restrict(Item, Offered, Agenda)
    ).

% Finds the positions whose items can have a wanted value, and those values.
candidates([], _, _, _, [], []).
candidates([Item|Items], Position, Indices, Wanted, Positions, Intervals) :-
    (   domain_contains(Indices, Position),
        domain(Item, Domain),
        domain_intersection(Domain, Wanted, Common),
        Common \== []
    ->  Positions = [Position|LaterPositions],
        append(Common, LaterIntervals, Intervals)
    ;   Positions = LaterPositions,
        Intervals = LaterIntervals
    ),
    Next is Position + 1,
    candidates(Items, Next, Indices, Wanted, LaterPositions, LaterIntervals).

%!  tuples_in(+Tuples, +Rows)
%   Each of Tuples, which is a list of unknowns, is one of Rows, which are lists
%   of integers.
tuples_in(Tuples, Rows) :-
    must_be(list, Tuples),
    maplist(must_be_unknowns, Tuples),
    must_be(list, Rows),
    maplist(must_be_integers, Rows),
    maplist(post_tuple(Rows), Tuples).

must_be_integers(Row) :-
    must_be(list, Row),
    maplist(must_be(integer), Row).

% The attribute of Table has the rows that are still possible.
post_tuple(Rows, Xs) :-
    include(unifiable_row(Xs), Rows, Possible),
    put_attr(Table, clpfd_rows, Possible),
    add_propagator(tuple(Xs, Table), Xs, domain, costly, Agenda),
    settle(Agenda).

unifiable_row(Xs, Row) :-
    unifiable(Xs, Row, _).

propagate_tuple(Xs, Table, State, Agenda) :-
    get_attr(Table, clpfd_rows, Rows0),
    maplist(domain, Xs, Domains),
    possible_rows(Rows0, Domains, Rows),
    Rows = [_|Others],
    (   Others == []
    ->  retire(State)
    ;   put_attr(Table, clpfd_rows, Rows)
    ),
    restrict_to_columns(Xs, Rows, Agenda).

possible_rows([], _, []).
possible_rows([Row|Rows], Domains, Possible) :-
    (   row_fits(Row, Domains)
    ->  Possible = [Row|Rest]
    ;   Possible = Rest
    ),
    possible_rows(Rows, Domains, Rest).

row_fits([], []).
row_fits([Value|Values], [Domain|Domains]) :-
    domain_contains(Domain, Value),
    row_fits(Values, Domains).

restrict_to_columns([], _, _).
restrict_to_columns([X|Xs], Rows, Agenda) :-
    first_column(Rows, Column, Rests),
    values_domain(Column, Domain),
    restrict(X, Domain, Agenda),
    restrict_to_columns(Xs, Rests, Agenda).

%!  transpose(+Rows, ?Columns)
%   Columns are those of the matrix whose equally long rows are Rows.
transpose(Rows, Columns) :-
    must_be(list, Rows),
    maplist(must_be(list), Rows),
    (   Rows = [First|Others]
    ->  maplist(same_length(First), Others),
        columns(First, Rows, Columns)
    ;   Columns = []
    ).

columns([], _, []).
columns([_|Count], Rows, [Column|Columns]) :-
    first_column(Rows, Column, Rests),
    columns(Count, Rests, Columns).

first_column([], [], []).
first_column([[First|Rest]|Rows], [First|Column], [Rest|Rests]) :-
    first_column(Rows, Column, Rests).

% ---- Counting ----

%!  global_cardinality(+Xs, +Pairs)
%   Pairs has terms Key-Count, with different integers as keys. Each of Xs is
%   one of the keys, and each Key occurs Count times among them.
global_cardinality(Xs, Pairs) :-
    must_be_unknowns(Xs),
    must_be(list, Pairs),
    maplist(must_be_count, Pairs),
    pairs_keys_values(Pairs, Keys, Counts),
    (   is_set(Keys)
    ->  true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    length(Xs, Length),
    sum(Counts, #=, Length),
    values_domain(Keys, Domain),
    restrict_each(Xs, Domain, Agenda),
    append(Xs, Counts, Unknowns),
    add_propagator(cardinality(Xs, Pairs), Unknowns, domain, costly, Agenda),
    settle(Agenda).

must_be_count(Pair) :-
    (   Pair = Key-Count
    ->  must_be(integer, Key),
        must_be_unknown(Count)
    ;   domain_error(gcc_pair, Pair)
    ).

propagate_cardinality([], _, _).
propagate_cardinality([Key-Count|Pairs], Xs, Agenda) :-
    occurrences(Xs, Key, 0, Certain, Undecided),
    length(Undecided, Extra),
    Possible is Certain + Extra,
    narrow(Count, Certain, Possible, Agenda),
    (   Count == Certain
    ->  forbid_each(Undecided, Key, Agenda)
    ;   Count == Possible
    ->  restrict_each(Undecided, [Key-Key], Agenda)
    ;   true
    ),
    propagate_cardinality(Pairs, Xs, Agenda).

% Counts the unknowns that are Key, and lists those that may yet be.
occurrences([], _, Certain, Certain, []).
occurrences([X|Xs], Key, Certain0, Certain, Undecided) :-
    (   X == Key
    ->  Certain1 is Certain0 + 1,
        occurrences(Xs, Key, Certain1, Certain, Undecided)
    ;   var(X),
        can_be(X, Key)
    ->  Undecided = [X|Rest],
        occurrences(Xs, Key, Certain0, Certain, Rest)
    ;   occurrences(Xs, Key, Certain0, Certain, Undecided)
    ).

% ---- Ordering ----

%!  lex_chain(+Lists)
%   The equally long lists of unknowns are in dictionary order, and may repeat.
lex_chain(Lists) :-
    must_be(list, Lists),
    maplist(must_be_unknowns, Lists),
    (   Lists = [First|Rest]
    ->  foldl(post_lexical, Rest, First, _)
    ;   true
    ).

post_lexical(Ys, Xs, Ys) :-
    same_length(Xs, Ys),
    append(Xs, Ys, Unknowns),
    add_propagator(lexical(Xs, Ys), Unknowns, bounds, cheap, Agenda),
    settle(Agenda).

% Only the first pair that may differ can be narrowed.
propagate_lexical([], [], State, _) :-
    retire(State).
propagate_lexical([X|Xs], [Y|Ys], State, Agenda) :-
    (   X == Y
    ->  propagate_lexical(Xs, Ys, State, Agenda)
    ;   surely_less(X, Y)
    ->  retire(State)
    ;   surely_after(Xs, Ys)
    ->  narrow_below(X, Y, -1, Agenda)
    ;   narrow_below(X, Y, 0, Agenda)
    ).

surely_less(X, Y) :-
    bounds(X, _, Max),
    bounds(Y, Min, _),
    bound_less(Max, Min).

surely_after([X|Xs], [Y|Ys]) :-
    (   X == Y
    ->  surely_after(Xs, Ys)
    ;   surely_less(Y, X)
    ).

%!  zcompare(?Order, ?X, ?Y)
%   Like compare/3 for two unknowns. Order is <, = or >, and is found as soon as
%   their domains decide it.
zcompare(Order, X, Y) :-
    (   integer(X),
        integer(Y)
    ->  compare(Known, X, Y),
        Order = Known
    ;   must_be_unknowns([X, Y]),
        (   nonvar(Order)
        ->  order_operator(Order, Operator),
            compare_by(Operator, X, Y)
        ;   freeze(Order, zcompare(Order, X, Y)),
            add_propagator(order(X, Y, Order), [X, Y], bounds, cheap, Agenda),
            settle(Agenda)
        )
    ).

order_operator(<, #<).
order_operator(=, #=).
order_operator(>, #>).

propagate_order(X, Y, Order, State) :-
    (   X == Y
    ->  retire(State),
        Order = (=)
    ;   surely_less(X, Y)
    ->  retire(State),
        Order = (<)
    ;   surely_less(Y, X)
    ->  retire(State),
        Order = (>)
    ;   true
    ).
