% Changing the sequence of a goal's answers: cutting it short, dropping some,
% sorting them or taking several at a time. What must outlive backtracking is
% kept in boxes.

:- module(solution_sequences, [
    call_nth/2,
    limit/2,
    offset/2,
    distinct/1,
    distinct/2,
    order_by/2,
    group_by/4,
    findnsols/4,
    findnsols/5
]).

:- meta_predicate
    call_nth(0, ?),
    limit(?, 0),
    offset(?, 0),
    distinct(0),
    distinct(?, 0),
    order_by(?, 0),
    group_by(?, ?, 0, ?),
    findnsols(?, ?, 0, ?),
    findnsols(?, ?, 0, ?, ?),
    numbered(0, ?).

% ---- Counting answers ----

%!  call_nth(:Goal, ?N)
%   This is the Nth answer of Goal, counting from 1.
call_nth(Goal, N) :-
    (   var(N)
    ->  numbered(Goal, N)
    ;   must_be(integer, N),
        N < 1
    ->  domain_error(not_less_than_one, N)
    ;   once(numbered(Goal, N))
    ).

numbered(Goal, N) :-
    '$new_box'(0, Counter),
    call(Goal),
    '$box_value'(Counter, Before),
    Count is Before + 1,
    '$set_box'(Counter, Count),
    N = Count.

%!  limit(+Count, :Goal)
%   Gives at most the first Count answers of Goal. Count may be infinite.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        numbered(Goal, N),
        (   N >= Count
        ->  !
        ;   true
        )
    ).

%!  offset(+Count, :Goal)
%   Gives the answers of Goal that follow the first Count.
offset(Count, Goal) :-
    must_be_count(Count),
    numbered(Goal, N),
    N > Count.

must_be_count(Count) :-
    must_be(integer, Count),
    (   Count >= 0
    ->  true
    ;   domain_error(not_less_than_zero, Count)
    ).

% ---- Dropping repeats ----

%!  distinct(:Goal)
%   Gives each answer of Goal that is not a variant of an earlier one.
distinct(Goal) :-
    term_variables(Goal, Variables),
    distinct(Variables, Goal).

%!  distinct(?Witness, :Goal)
%   Gives each answer of Goal in which Witness is new.
distinct(Witness, Goal) :-
    new_store(Seen),
    call(Goal),
    variant_key(Witness, Key),
    \+ store_has(Seen, Key),
    store_add(Seen, [Key-seen]).

% Terms have identical keys if they differ only in the names of variables.
variant_key(Term, Key) :-
    copy_term_nat(Term, Key),
    term_variables(Key, Variables),
    foldl(name_variable, Variables, 0, _).

name_variable('$variable'(N), N, Next) :-
    Next is N + 1.

% ---- Sorting and grouping ----

%!  order_by(+Orders, :Goal)
%   Gives the answers of Goal sorted by Orders, each of which is asc(Term) or
%   desc(Term). Later orders break the ties of earlier ones.
order_by(Orders, Goal) :-
    must_be(list, Orders),
    (   Orders == []
    ->  domain_error(non_empty_list, Orders)
    ;   maplist(read_order, Orders, Directions, Keys)
    ),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    sort_rows(Directions, 2, Rows, Sorted),
    member(Row, Sorted).

read_order(Order, Direction, Key) :-
    (   var(Order)
    ->  instantiation_error(Order)
    ;   Order = asc(Key)
    ->  Direction = (@=<)
    ;   Order = desc(Key)
    ->  Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ).

% The sort is stable, so the column that matters most is sorted last.
sort_rows([], _, Rows, Rows).
sort_rows([Direction|Directions], Column, Rows, Sorted) :-
    Next is Column + 1,
    sort_rows(Directions, Next, Rows, ByLater),
    sort(Column, Direction, ByLater, Sorted).

%!  group_by(?Key, ?Template, :Goal, -Bag)
%   For each binding of Key, Bag has the instances of Template. Unlike bagof/3,
%   this does not group by the other variables of Goal.
group_by(Key, Template, Goal, Bag) :-
    findall(Key-Template, Goal, Pairs),
    bagof(Template, Pairs^member(Key-Template, Pairs), Bag).

% ---- Several answers at a time ----

%!  findnsols(+Count, ?Template, :Goal, -List)
%   Like findall/3 for the first Count answers of Goal. On backtracking it gives
%   the next Count, and so on. List is empty only if it could have no items.
findnsols(Count, Template, Goal, List) :-
    findnsols(Count, Template, Goal, List, []).

%!  findnsols(+Count, ?Template, :Goal, -List, ?Tail)
%   The same, but List ends in Tail.
findnsols(Count, Template, Goal, List, Tail) :-
    must_be_count(Count),
    copy_term(Template-Goal, Item-Search),
    new_store(Found),
    '$new_box'(0, Total),
    (   Count > 0,
        numbered(Search, N),
        '$set_box'(Total, N),
        store_add(Found, [N-Item]),
        N mod Count =:= 0
    ;   '$box_value'(Total, N),
        (   N =:= 0
        ->  true
        ;   N mod Count =\= 0
        )
    ),
    store_drain(Found, Items),
    append(Items, Tail, List).

% ---- A map that outlives backtracking ----
%
% A box copies all that is put in it, so one box for the whole map would take
% quadratic time. A store is a list of Limit-Box, with an assoc in each box. New
% pairs go in the first, and one that outgrows its limit spills into the next.

new_store(Store) :-
    maplist(new_tier, [8, 64, 512, 4096, 32768, 262144, none], Store).

new_tier(Limit, Limit-Box) :-
    empty_assoc(Empty),
    '$new_box'(Empty, Box).

store_has(Store, Key) :-
    member(_-Box, Store),
    '$box_value'(Box, Assoc),
    get_assoc(Key, Assoc, _),
    !.

% The keys of the pairs are not yet in the store.
store_add([Limit-Box|Larger], New) :-
    take_pairs(Limit-Box, Old),
    append(New, Old, Pairs),
    length(Pairs, Count),
    (   integer(Limit),
        Count > Limit
    ->  store_add(Larger, Pairs)
    ;   list_to_assoc(Pairs, Assoc),
        '$set_box'(Box, Assoc)
    ).

% Empties the store, and gives its values in the order of their keys.
store_drain(Store, Values) :-
    maplist(take_pairs, Store, Tiers),
    append(Tiers, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Values).

take_pairs(_-Box, Pairs) :-
    '$box_value'(Box, Assoc),
    assoc_to_list(Assoc, Pairs),
    empty_assoc(Empty),
    '$set_box'(Box, Empty).
