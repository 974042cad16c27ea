% Collecting all the answers of a goal.

:- module(solutions, [
    findall/4,
    bagof/3,
    setof/3
]).

:- meta_predicate
    findall(?, 0, ?, ?),
    bagof(?, ^, ?),
    setof(?, ^, ?).

%!  findall(?Template, :Goal, -Results, ?Tail)
%   Like findall/3, but Results goes on as Tail.
findall(Template, Goal, Results, Tail) :-
    findall(Template, Goal, Found),
    append(Found, Tail, Results).

%!  bagof(?Template, :Goal, -Bag)
%   Like findall/3, but gives a Bag for each value of the free variables of Goal,
%   and fails if there is none. A variable is free unless it is in Template, or
%   in front of a ^ at the start of Goal.
bagof(Template, Goal, Bag) :-
    bound_in(Goal, Inner, Template, Bound),
    term_variables(Bound, Known),
    term_variables(Known-Inner, All),
    append(Known, Free, All),
    (   Free == []
    ->  findall(Template, Inner, Found),
        Found \== [],
        Bag = Found
    ;   Witness =.. [v|Free],
        findall(Witness-Template, Inner, Pairs),
        share_variables(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Witness-Bag, Groups)
    ).

bound_in(Goal, Inner, Bound0, Bound) :-
    (   var(Goal)
    ->  instantiation_error(Goal)
    ;   Goal = Variables^Rest
    ->  bound_in(Rest, Inner, Variables-Bound0, Bound)
    ;   Goal = _:Rest
    ->  bound_in(Rest, Inner, Bound0, Bound)
    ;   Inner = Goal,
        Bound = Bound0
    ).

% Makes witnesses identical if they differ only in the names of their variables.
share_variables([], _).
share_variables([Witness-_|Pairs], Shared) :-
    (   ground(Witness)
    ->  true
    ;   term_variables(Witness, Shared, _)
    ),
    share_variables(Pairs, Shared).

%!  setof(?Template, :Goal, -Set)
%   Like bagof/3, but each Set is sorted, and has no item twice.
setof(Template, Goal, Set) :-
    bagof(Template, Goal, Bag),
    sort(Bag, Set).
