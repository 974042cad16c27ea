% Search: trying values for variables, and propagating after each choice.

%!  indomain(?X)
%   X takes each value in its finite domain, in rising order.
indomain(X) :-
    label([X]).

%!  label(+Xs)
%   The same as labeling([], Xs).
label(Xs) :-
    labeling([], Xs).

%!  labeling(+Options, +Xs)
%   Gives values to all of Xs, whose domains must be finite, in each way that
%   the constraints allow. In each group of options, the first is the default.
%
%   Which variable is next, with ties going to the left:
%       leftmost    the first
%       ff          the one with the smallest domain
%       ffc         the same, and then with the most constraints
%       min, max    the one with the least or the greatest bound
%
%   Which values come first:
%       up, down    the small ones or the large ones
%
%   What the choice is between:
%       step        one value and all the others
%       enum        each of the values
%       bisect      the two halves of the domain
%
%   With min(Expression) or max(Expression), the answers come in order of that
%   expression, best first. Later options of this kind break the ties.
labeling(Options, Xs) :-
    must_be(list, Options),
    must_be(list, Xs),
    maplist(must_be_finite, Xs),
    Strategy = strategy(Selection, Order, Branching),
    read_options(Options, Options, Strategy, Costs),
    default(Selection, leftmost),
    default(Order, up),
    default(Branching, step),
    optimise(Costs, Xs, Strategy).

must_be_finite(X) :-
    bounds(X, Min, Max),
    (   integer(Min),
        integer(Max)
    ->  true
    ;   instantiation_error(X)
    ).

% ---- Options ----

% Fills in Strategy, and gives an unknown for each expression to minimise.
read_options([], _, _, []).
read_options([Option|Options], All, Strategy, Costs) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   objective(Option, Expression)
    ->  Cost #= Expression,
        Costs = [Cost|Rest]
    ;   setting(Option, Strategy, Setting)
    ->  set_once(Setting, Option, All),
        Costs = Rest
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, All, Strategy, Rest).

objective(min(Expression), Expression).
objective(max(Expression), -Expression).

setting(leftmost, strategy(Selection, _, _), Selection).
setting(ff, strategy(Selection, _, _), Selection).
setting(ffc, strategy(Selection, _, _), Selection).
setting(min, strategy(Selection, _, _), Selection).
setting(max, strategy(Selection, _, _), Selection).
setting(up, strategy(_, Order, _), Order).
setting(down, strategy(_, Order, _), Order).
setting(step, strategy(_, _, Branching), Branching).
setting(enum, strategy(_, _, Branching), Branching).
setting(bisect, strategy(_, _, Branching), Branching).

set_once(Setting, Option, All) :-
    (   var(Setting)
    ->  Setting = Option
    ;   Setting == Option
    ->  domain_error(nonrepeating_labeling_options, All)
    ;   domain_error(consistent_labeling_options, All)
    ).

default(Setting, Default) :-
    (   var(Setting)
    ->  Setting = Default
    ;   true
    ).

% ---- The best answers first ----

optimise([], Xs, Strategy) :-
    search(Xs, Strategy, unlimited).
optimise([Cost|Costs], Xs, Strategy) :-
    least_cost(Cost, Xs, Strategy, Least),
    (   Cost = Least,
        optimise(Costs, Xs, Strategy)
    ;   Cost #> Least,
        optimise([Cost|Costs], Xs, Strategy)
    ).

% Branch and bound. The box outlives backtracking, and has the least cost so
% far, which the rest of the search must beat.
least_cost(Cost, Xs, Strategy, Least) :-
    '$new_box'(sup, Best),
    forall(search(Xs, Strategy, cheaper(Cost, Best)),
           ( must_be(integer, Cost),
             '$set_box'(Best, Cost)
           )),
    '$box_value'(Best, Least),
    integer(Least).

apply_limit(unlimited, _).
apply_limit(cheaper(Cost, Best), Agenda) :-
    '$box_value'(Best, Least),
    bound_sum(Least, -1, High),
    narrow(Cost, inf, High, Agenda).

% ---- Searching ----

search([], _, _).
search([First|Xs], Strategy, Limit) :-
    (   integer(First)
    ->  search(Xs, Strategy, Limit)
    ;   Strategy = strategy(Selection, Order, Branching),
        choose(Selection, First, Xs, X),
        branch(Branching, Order, X, Agenda),
        apply_limit(Limit, Agenda),
        settle(Agenda),
        search([First|Xs], Strategy, Limit)
    ).

choose(Selection, First, Xs, X) :-
    (   Selection == leftmost
    ->  X = First
    ;   rank(Selection, First, Rank),
        lowest_ranked(Xs, Selection, First, Rank, X)
    ).

lowest_ranked([], _, Best, _, Best).
lowest_ranked([X|Xs], Selection, Best0, Rank0, Best) :-
    (   integer(X)
    ->  lowest_ranked(Xs, Selection, Best0, Rank0, Best)
    ;   rank(Selection, X, Rank),
        (   Rank @< Rank0
        ->  lowest_ranked(Xs, Selection, X, Rank, Best)
        ;   lowest_ranked(Xs, Selection, Best0, Rank0, Best)
        )
    ).

rank(ff, X, Size) :-
    fd_size(X, Size).
rank(ffc, X, Size-Freedom) :-
    fd_size(X, Size),
    pending_constraints(X, Constraints),
    length(Constraints, Count),
    Freedom is -Count.
rank(min, X, Min) :-
    bounds(X, Min, _).
rank(max, X, Rank) :-
    bounds(X, _, Max),
    Rank is -Max.

branch(step, Order, X, Agenda) :-
    bounds(X, Min, Max),
    in_order(Order, Min, Max, Value, _),
    (   assign(X, Value, Agenda)
    ;   forbid(X, Value, Agenda)
    ).
branch(enum, Order, X, Agenda) :-
    domain(X, Domain),
    domain_value(Order, Domain, Value),
    assign(X, Value, Agenda).
branch(bisect, Order, X, Agenda) :-
    bounds(X, Min, Max),
    Middle is min((Min + Max) // 2, Max - 1),
    Above is Middle + 1,
    in_order(Order, [Min-Middle], [Above-Max], First, Second),
    (   restrict(X, First, Agenda)
    ;   restrict(X, Second, Agenda)
    ).

in_order(up, Lower, Higher, Lower, Higher).
in_order(down, Lower, Higher, Higher, Lower).

domain_value(up, Domain, Value) :-
    member(Low-High, Domain),
    between(Low, High, Value).
domain_value(down, Domain, Value) :-
    domain_image(Domain, -1, 0, Mirrored),
    domain_value(up, Mirrored, Negation),
    Value is -Negation.
