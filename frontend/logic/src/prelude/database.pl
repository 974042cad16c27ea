% Adding, removing and reading clauses.

:- module(database, [
    assert/1,
    asserta/1,
    assertz/1,
    retract/1,
    retractall/1,
    abolish/1,
    abolish/2,
    (dynamic)/1,
    clause/2,
    current_predicate/1,
    current_predicate/2,
    predicate_property/2
]).

:- meta_predicate
    assert(:),
    asserta(:),
    assertz(:).

% Proves a goal that no compiled predicate answers.
call_dynamic(Goal) :-
    (   '$find_predicate'(Goal, Predicate),
        '$predicate_kind'(Predicate, dynamic)
    ->  '$current_choice'(Barrier),
        '$matching_clause'(Predicate, Goal, Body, _),
        (   Body == true
        ->  true
        ;   '$solve'(Body, Barrier)
        )
    ;   '$call_unknown'(Goal)
    ).

% ---- Changing clauses ----

%!  asserta(+Clause)
%   Adds a copy of Clause before the others of its predicate.
asserta(Clause) :-
    add(Clause, first).

%!  assertz(+Clause)
%!  assert(+Clause)
%   Adds a copy of Clause after the others of its predicate.
assertz(Clause) :-
    add(Clause, last).

assert(Clause) :-
    add(Clause, last).

add(Clause, Position) :-
    clause_parts(Clause, Head, Goal),
    (   Goal == true
    ->  Body = true
    ;   '$as_body'(Goal, Body)
    ),
    '$dynamic_predicate'(Head, Predicate),
    check_dynamic(Predicate),
    '$add_clause'(Predicate, Head, Body, Position).

%!  retract(+Clause)
%   Removes the first clause that unifies with Clause, and on backtracking the
%   next. A Clause with no :- stands for a fact.
retract(Clause) :-
    clause_parts(Clause, Head, Body),
    '$find_predicate'(Head, Predicate),
    check_dynamic(Predicate),
    '$matching_clause'(Predicate, Head, Body, Found),
    '$erase_clause'(Found).

%!  retractall(+Head)
%   Removes every clause whose head unifies with Head. A predicate that is
%   unknown becomes dynamic.
retractall(Qualified) :-
    head(Qualified, Head),
    '$dynamic_predicate'(Head, Predicate),
    check_dynamic(Predicate),
    forall('$matching_clause'(Predicate, Head, _, Found),
           '$erase_clause'(Found)).

%!  abolish(+Indicator)
%!  abolish(+Name, +Arity)
%   Removes a dynamic predicate, which is then unknown.
abolish(Indicator) :-
    indicated(Indicator, Head),
    (   '$find_predicate'(Head, Predicate)
    ->  retractall(Head),
        '$forget_predicate'(Predicate)
    ;   true
    ).

abolish(Name, Arity) :-
    abolish(Name/Arity).

%!  dynamic(+Indicators)
%   Makes predicates known though they have no clauses. Indicators is Name/Arity,
%   or several in a list or with commas.
dynamic(Indicators) :-
    (   is_list(Indicators)
    ->  forall(member(Each, Indicators), dynamic(Each))
    ;   nonvar(Indicators),
        Indicators = (First, Others)
    ->  dynamic([First, Others])
    ;   indicated(Indicators, Head),
        '$dynamic_predicate'(Head, Predicate),
        check_dynamic(Predicate)
    ).

check_dynamic(Predicate) :-
    (   '$predicate_kind'(Predicate, Kind),
        Kind == (dynamic)
    ->  true
    ;   refuse(modify, static_procedure, Predicate)
    ).

refuse(Action, Kind, Predicate) :-
    '$predicate_name'(Predicate, Name),
    '$predicate_arity'(Predicate, Arity),
    permission_error(Action, Kind, Name/Arity).

% ---- Reading clauses ----

%!  clause(+Head, ?Body)
%   The program has a clause Head :- Body. The body of a fact is true.
clause(Qualified, Body) :-
    '$inspect',
    head(Qualified, Head),
    '$find_predicate'(Head, Predicate),
    (   '$predicate_kind'(Predicate, system)
    ->  refuse(access, private_procedure, Predicate)
    ;   '$matching_clause'(Predicate, Head, Body, _)
    ).

%!  current_predicate(?Indicator)
%   The program has a predicate Name/Arity.
current_predicate(Qualified) :-
    unqualified(Qualified, Indicator),
    (   Indicator = Module/Arity,
        unqualified(Module, Name),
        \+ ( nonvar(Name), \+ atom(Name) ),
        \+ ( nonvar(Arity), \+ integer(Arity) )
    ->  own_predicate(Name, Arity, _)
    ;   type_error(predicate_indicator, Indicator)
    ).

%!  current_predicate(?Name, ?Head)
%   The program has a predicate of this Name, for goals like Head.
current_predicate(Name, Qualified) :-
    unqualified(Qualified, Head),
    (   nonvar(Head)
    ->  functor(Head, Name, Arity)
    ;   true
    ),
    own_predicate(Name, Arity, _),
    functor(Head, Name, Arity).

own_predicate(Name, Arity, Predicate) :-
    (   atom(Name),
        integer(Arity)
    ->  '$known_predicate'(Name, Arity, Predicate)
    ;   '$all_predicates'(Predicates),
        member(Predicate, Predicates),
        '$predicate_name'(Predicate, Name),
        '$predicate_arity'(Predicate, Arity)
    ),
    '$predicate_kind'(Predicate, Kind),
    Kind \== system.

%!  predicate_property(?Head, ?Property)
%   The predicate of Head is defined, visible, dynamic, static, tabled, system or
%   built_in, or has number_of_clauses(Count).
predicate_property(Qualified, Property) :-
    '$inspect',
    '$any_goal',
    unqualified(Qualified, Head),
    (   var(Head)
    ->  current_predicate(_, Head)
    ;   callable(Head)
    ),
    '$find_predicate'(Head, Predicate),
    '$predicate_kind'(Predicate, Kind),
    property(Property, Kind, Predicate).

property(defined, _, _).
property(visible, _, _).
property(dynamic, dynamic, _).
property(tabled, tabled, _).
property(system, system, _).
property(built_in, system, _).
property(static, Kind, _) :-
    Kind \== (dynamic).
property(number_of_clauses(Count), Kind, Predicate) :-
    Kind \== system,
    '$clauses_of'(Predicate, Clauses),
    length(Clauses, Count).

% ---- Taking arguments apart ----

clause_parts(Qualified, Head, Body) :-
    unqualified(Qualified, Clause),
    (   nonvar(Clause),
        Clause = (Left :- Right)
    ->  head(Left, Head),
        Body = Right
    ;   head(Clause, Head),
        Body = true
    ).

head(Qualified, Head) :-
    unqualified(Qualified, Head),
    (   callable(Head)
    ->  true
    ;   '$expected'(callable, Head)
    ).

% Head is the most general goal of the predicate Name/Arity.
indicated(Qualified, Head) :-
    unqualified(Qualified, Indicator),
    (   Indicator = Module/Arity
    ->  unqualified(Module, Name),
        '$check_natural'(Arity),
        must_be(atom, Name),
        functor(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

unqualified(Term, Plain) :-
    (   nonvar(Term),
        Term = _:Inner
    ->  unqualified(Inner, Plain)
    ;   Plain = Term
    ).
