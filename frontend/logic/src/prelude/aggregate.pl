% Summing up the answers of a goal. A template says how:
%
%     count          the number of answers
%     sum(Expr)      the total of an arithmetic expression
%     max(Expr)      its greatest value, and min(Expr) its least
%     max(N, W)      max(Greatest, Witness), with the W of the first answer that
%                    has the greatest number N; min(N, W) is like it
%     bag(Term)      a list of the instances of Term
%     set(Term)      the same, sorted and without duplicates
%
% Any other compound, such as r(count, sum(X)), has templates as its arguments,
% and gives the same compound of their results. With no answers, max and min
% fail.

:- module(aggregate, [
    aggregate_all/3,
    aggregate_all/4,
    aggregate/3,
    aggregate/4,
    foreach/2
]).

:- meta_predicate
    aggregate_all(?, ^, ?),
    aggregate_all(?, ?, ^, ?),
    aggregate(?, ^, ?),
    aggregate(?, ?, ^, ?),
    foreach(0, 0),
    fold_answers(?, ?, 0, ?),
    call_instances(?, ?, ?, 0).

%!  aggregate_all(+Template, :Goal, -Result)
%   Result sums up all the answers of Goal, as findall/3 finds them. Counts,
%   sums, maxima and minima take constant space.
aggregate_all(Template, Quantified, Result) :-
    plan(Template, Plan, Item),
    unquantified(Quantified, Goal),
    (   Plan = fold(Operation)
    ->  fold_answers(Operation, Item, Goal, Result)
    ;   findall(Item, Goal, Items),
        summarise(Plan, Items, Result)
    ).

%!  aggregate_all(+Template, ?Key, :Goal, -Result)
%   The same, but answers that agree on Key and Template count once, and are
%   taken in the order of Key.
aggregate_all(Template, Key, Quantified, Result) :-
    plan(Template, Plan, Item),
    unquantified(Quantified, Goal),
    findall(Key-Item, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Items),
    summarise(Plan, Items, Result).

%!  aggregate(+Template, :Goal, -Result)
%   Like aggregate_all/3, but as bagof/3 finds answers: there is a result for
%   each binding of the free variables of Goal, and none if Goal fails.
aggregate(Template, Goal, Result) :-
    plan(Template, Plan, Item),
    bagof(Item, Goal, Items),
    summarise(Plan, Items, Result).

%!  aggregate(+Template, ?Key, :Goal, -Result)
%   Like aggregate_all/4, but as setof/3 finds answers.
aggregate(Template, Key, Goal, Result) :-
    plan(Template, Plan, Item),
    setof(Key-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    summarise(Plan, Items, Result).

unquantified(Quantified, Goal) :-
    (   nonvar(Quantified),
        Quantified = _^Inner
    ->  unquantified(Inner, Goal)
    ;   Goal = Quantified
    ).

% ---- Templates ----

% Item is what to take from each answer, and Plan is what to do with the items.
plan(Template, Plan, Item) :-
    (   compound(Template),
        \+ simple_plan(Template, _, _)
    ->  Template =.. [Name|Templates],
        maplist(plan_part, Templates, Plans, Item),
        Plan = parts(Name, Plans)
    ;   plan_part(Template, Plan, Item)
    ).

plan_part(Template, Plan, Item) :-
    (   var(Template)
    ->  instantiation_error(Template)
    ;   simple_plan(Template, Plan, Item)
    ->  true
    ;   domain_error(aggregate_template, Template)
    ).

simple_plan(count, fold(sum), 1).
simple_plan(sum(Expression), fold(sum), Expression).
simple_plan(max(Expression), fold(max), Expression).
simple_plan(min(Expression), fold(min), Expression).
simple_plan(max(Number, Witness), fold(witnessed), max(Number, Witness)).
simple_plan(min(Number, Witness), fold(witnessed), min(Number, Witness)).
simple_plan(bag(Term), bag, Term).
simple_plan(set(Term), set, Term).

summarise(fold(Operation), Items, Result) :-
    initial(Operation, Initial),
    foldl(combine(Operation), Items, Initial, Final),
    Final \== none,
    Result = Final.
summarise(bag, Items, Items).
summarise(set, Items, Set) :-
    sort(Items, Set).
summarise(parts(Name, Plans), Rows, Result) :-
    summarise_columns(Plans, Rows, Results),
    Result =.. [Name|Results].

summarise_columns([], _, []).
summarise_columns([Plan|Plans], Rows, [Result|Results]) :-
    maplist(first_and_rest, Rows, Column, Rests),
    summarise(Plan, Column, Result),
    summarise_columns(Plans, Rests, Results).

first_and_rest([First|Rest], First, Rest).

% ---- Folding ----

% The box keeps the result so far while Goal backtracks.
fold_answers(Operation, Item, Goal, Result) :-
    initial(Operation, Initial),
    '$new_box'(Initial, Box),
    (   call(Goal),
        '$box_value'(Box, Before),
        combine(Operation, Item, Before, After),
        '$set_box'(Box, After),
        fail
    ;   '$box_value'(Box, Final),
        Final \== none,
        Result = Final
    ).

initial(sum, 0).
initial(max, none).
initial(min, none).
initial(witnessed, none).

combine(sum, Expression, Sum0, Sum) :-
    Sum is Sum0 + Expression.
combine(max, Expression, Max0, Max) :-
    (   Max0 == none
    ->  Max is Expression
    ;   Max is max(Max0, Expression)
    ).
combine(min, Expression, Min0, Min) :-
    (   Min0 == none
    ->  Min is Expression
    ;   Min is min(Min0, Expression)
    ).
combine(witnessed, Candidate, Best0, Best) :-
    arg(1, Candidate, Number),
    (   \+ number(Number)
    ->  must_be(number, Number)
    ;   beats(Best0, Number)
    ->  Best = Candidate
    ;   Best = Best0
    ).

% The number is better than the best so far.
beats(none, _).
beats(max(Max, _), Number) :-
    Number > Max.
beats(min(Min, _), Number) :-
    Number < Min.

% ---- A goal for each answer ----

%!  foreach(:Generator, :Goal)
%   The conjunction of an instance of Goal for each answer of Generator. Unlike
%   forall/2, it keeps the bindings of the variables that are only in Goal:
%   foreach(member(N, [1, 2]), dif(X, N)) leaves two constraints on X.
foreach(Generator, Goal) :-
    term_variables(Generator, Varying),
    term_variables(Varying-Goal, All),
    append(Varying, Shared, All),
    findall(Varying, Generator, Answers),
    call_instances(Answers, Varying, Shared, Goal).

call_instances([], _, _, _).
call_instances([Answer|Answers], Varying, Shared, Goal) :-
    copy_term_nat(Varying-Shared-Goal, Answer-Shared-Instance),
    call(Instance),
    call_instances(Answers, Varying, Shared, Goal).
