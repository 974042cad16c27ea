% Runs the tests between begin_tests and end_tests, which `load/units.rs` has made
% into clauses of '$test'/5. The report goes to standard error.

:- module(plunit, [
    run_tests/0,
    run_tests/1
]).

%!  run_tests
%!  run_tests(+Wanted)
%   Runs all tests, or those of a Unit, a Unit:Name or a list of these. It fails if
%   any of them does.
%
%   A test has these options: true(Condition) or just a comparison, all(Answers)
%   and set(Answers) as in all(X == [a, b]), fail, throws(Ball), error(Formal),
%   condition(Goal), setup(Goal), cleanup(Goal), forall(Goal), blocked(Reason),
%   fixme(Reason) and nondet.
run_tests :-
    run_tests(_).

run_tests(Wanted) :-
    findall(Verdict,
            ( user:'$test'(Id, Unit, Name, _, list),
              is_wanted(Wanted, Unit:Name),
              verdict(Id, Verdict),
              report(Verdict, Id, Name)
            ),
            Verdicts),
    maplist(tally(Verdicts),
            [passed, failed(_), blocked(_)],
            [Passed, Failed, Blocked]),
    format(user_error,
           "% tests: ~d passed, ~d failed, ~d blocked~n",
           [Passed, Failed, Blocked]),
    Failed =:= 0.

is_wanted(Wanted, Unit:Name) :-
    (   is_list(Wanted)
    ->  once(( member(Each, Wanted),
               is_wanted(Each, Unit:Name)
             ))
    ;   \+ \+ memberchk(Wanted, [Unit, Unit:Name])
    ).

tally(Verdicts, Kind, Count) :-
    findall(Kind, member(Kind, Verdicts), Found),
    length(Found, Count).

report(passed, _, _).
report(blocked(Reason), Place-_, Name) :-
    format(user_error, "% ~w: test ~q is blocked: ~w~n", [Place, Name, Reason]).
report(failed(Why), Place-_, Name) :-
    format(user_error, "~w: test ~q failed: ~w~n", [Place, Name, Why]).

% A test has no verdict if its condition fails, and one for each answer of forall.
verdict(Id, Verdict) :-
    user:'$test'(Id, _, _, Given, list),
    (   is_list(Given)
    ->  Options = Given
    ;   Options = [Given]
    ),
    (   ( has(Options, blocked(Reason)) ; has(Options, fixme(Reason)) )
    ->  Verdict = blocked(Reason)
    ;   catch(( once(optional(Options, condition(_))),
                optional(Options, forall(_)),
                prepared(Id, Given, Options, Verdict)
              ),
              Ball,
              raised(Ball, Verdict))
    ).

prepared(Id, Given, Options, Verdict) :-
    (   optional(Options, setup(_))
    ->  catch(judge(body(Id, Given), Options, Outcome), Ball, true),
        ignore(optional(Options, cleanup(_))),
        (   var(Ball)
        ->  expect_no_ball(Options, Outcome, Verdict)
        ;   expected_ball(Options, Expected),
            subsumes_term(Expected, Ball)
        ->  Verdict = passed
        ;   raised(Ball, Verdict)
        )
    ;   Verdict = failed("its setup failed")
    ).

% Proves the goal of an option, if the test has that.
optional(Options, Option) :-
    (   has(Options, Option)
    ->  arg(1, Option, Goal),
        call(Goal)
    ;   true
    ).

has(Options, Option) :-
    member(Given, Options),
    nonvar(Given),
    Given = Option,
    !.

expected_ball(Options, Ball) :-
    (   has(Options, throws(Ball))
    ->  true
    ;   has(Options, error(Formal, Context))
    ->  Ball = error(Formal, Context)
    ;   has(Options, error(Formal)),
        Ball = error(Formal, _)
    ).

expect_no_ball(Options, Outcome, Verdict) :-
    (   expected_ball(Options, Ball)
    ->  failure("expected the exception ~q", [Ball], Verdict)
    ;   Verdict = Outcome
    ).

raised(Ball, failed(Why)) :-
    '$message_of'(Ball, Why).

failure(Format, Arguments, failed(Why)) :-
    format(string(Why), Format, Arguments).

% ---- Judging what the body gives ----

judge(Body, Options, Verdict) :-
    (   ( has(Options, fail) ; has(Options, false) )
    ->  (   run(Body)
        ->  Verdict = failed("it was meant to fail")
        ;   Verdict = passed
        )
    ;   has(Options, all(Comparison))
    ->  Comparison =.. [Relation, Template, Expected],
        findall(Template, run(Body), Found),
        compare_each(Relation, Found, Expected, Verdict)
    ;   has(Options, set(Comparison))
    ->  Comparison =.. [Relation, Template, Expected],
        findall(Template, run(Body), Found),
        maplist(sort, [Found, Expected], [FoundSet, ExpectedSet]),
        compare_each(Relation, FoundSet, ExpectedSet, Verdict)
    ;   run(Body)
    ->  check_conditions(Options, Verdict)
    ;   Verdict = failed("it has no answer")
    ).

% The options are passed in, as they share variables with the body.
run(body(Id, Options)) :-
    user:'$test'(Id, _, _, Options, run).

compare_each(Relation, Found, Expected, Verdict) :-
    (   maplist(Relation, Found, Expected)
    ->  Verdict = passed
    ;   failure("expected ~q, got ~q", [Expected, Found], Verdict)
    ).

check_conditions(Options, Verdict) :-
    (   member(Option, Options),
        condition_of(Option, Condition),
        \+ Condition
    ->  failure("~q does not hold", [Condition], Verdict)
    ;   Verdict = passed
    ).

condition_of(true(Condition), Condition).
condition_of(Comparison, Comparison) :-
    functor(Comparison, Relation, 2),
    memberchk(Relation, [=, ==, =:=, =@=]).
