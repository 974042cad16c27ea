% The truth of a constraint as an unknown, which is 1 if the constraint holds
% and 0 if it does not. A formula is a comparison, X in Range, 0, 1, a variable,
% or formulas joined by the connectives below.

%!  #<==>(?P, ?Q)
%   The formulas are both true or both false. In X #> 3 #<==> B, the variable B
%   is the truth of X #> 3.
P #<==> Q :-
    enforce(P #<==> Q).

%!  #==>(?P, ?Q)
%   If P is true, so is Q.
P #==> Q :-
    enforce(P #==> Q).

%!  #<==(?P, ?Q)
%   If Q is true, so is P.
P #<== Q :-
    enforce(P #<== Q).

%!  #\/(?P, ?Q)
%   At least one of the formulas is true.
P #\/ Q :-
    (   alternative_ranges(P #\/ Q, X, Range)
    ->  X in Range
    ;   enforce(P #\/ Q)
    ).

%!  #/\(?P, ?Q)
%   Both formulas are true.
P #/\ Q :-
    enforce(P #/\ Q).

%!  #\(?P, ?Q)
%   Exactly one of the formulas is true.
P #\ Q :-
    enforce(P #\ Q).

%!  #\(?P)
%   The formula is false.
#\ P :-
    enforce(#\ P).

enforce(Formula) :-
    reify(Formula, 1, Agenda),
    settle(Agenda).

% The formula only lists values for one variable, as X #= 1 #\/ X #= 3 does.
alternative_ranges(Formula, X, Range) :-
    nonvar(Formula),
    (   Formula = (P #\/ Q)
    ->  alternative_ranges(P, X, Left),
        alternative_ranges(Q, Y, Right),
        X == Y,
        Range = Left \/ Right
    ;   Formula = (X #= Range)
    ->  integer(Range)
    ;   Formula = (X in Range)
    ),
    var(X).

% ---- Formulas ----

reify(Formula, Truth, Agenda) :-
    narrow(Truth, 0, 1, Agenda),
    (   is_truth(Formula)
    ->  equate(Formula, Truth, Agenda)
    ;   Formula = (P #<==> Q),
        Truth == 1
    ->  reify(P, Shared, Agenda),
        reify(Q, Shared, Agenda)
    ;   Formula = (P #/\ Q),
        Truth == 1
    ->  reify(P, 1, Agenda),
        reify(Q, 1, Agenda)
    ;   Formula = (#\ P)
    ->  post_sum(=, [1*Truth, 1*Opposite], 1, Agenda),
        reify(P, Opposite, Agenda)
    ;   connective(Formula, P, Q, Relation, FactorP, FactorQ, Bound)
    ->  reify(P, TruthP, Agenda),
        reify(Q, TruthQ, Agenda),
        Terms = [FactorP*TruthP, FactorQ*TruthQ],
        reify_sum(Relation, Terms, Bound, Truth, Agenda)
    ;   comparison(Formula, Relation, Left, Right, Bound)
    ->  reify_comparison(Relation, Left, Right, Bound, Truth, Agenda)
    ;   Formula = (X in Range)
    ->  must_be_unknown(X),
        range_domain(Range, Domain),
        reify_within(X, Domain, Truth, Agenda)
    ;   marked_unknown(Formula, X)
    ->  must_be_unknown(X),
        equate(X, Truth, Agenda)
    ;   domain_error(clpfd_reifiable_expression, Formula)
    ).

is_truth(Formula) :-
    (   var(Formula)
    ->  true
    ;   Formula == 0
    ->  true
    ;   Formula == 1
    ).

% Each connective compares a sum of two truths with a bound. For instance,
% P #==> Q is true when 1*P + -1*Q =< 0.
connective(P #<==> Q, P, Q, =, 1, -1, 0).
connective(P #\ Q, P, Q, =, 1, 1, 1).
connective(P #==> Q, P, Q, =<, 1, -1, 0).
connective(P #<== Q, P, Q, =<, -1, 1, 0).
connective(P #\/ Q, P, Q, =<, -1, -1, -1).
connective(P #/\ Q, P, Q, =<, -1, -1, -2).

% The comparison says that Left - Right is in Relation to Bound.
comparison(A #= B, =, A, B, 0).
comparison(A #\= B, \=, A, B, 0).
comparison(A #=< B, =<, A, B, 0).
comparison(A #< B, =<, A, B, -1).
comparison(A #>= B, =<, B, A, 0).
comparison(A #> B, =<, B, A, -1).

% ---- Comparisons ----

% A comparison is true when it holds and all its operations have values.
reify_comparison(Relation, Left0, Right0, Bound, Truth, Agenda) :-
    (   Truth == 1
    ->  post_comparison(Relation, Left0, Right0, Bound, Agenda)
    ;   total(Left0 - Right0, Left - Right, Agenda, Conditions, []),
        difference_terms(Left, Right, Agenda, Terms, []),
        (   Conditions == []
        ->  reify_sum(Relation, Terms, Bound, Truth, Agenda)
        ;   narrow(Holds, 0, 1, Agenda),
            reify_sum(Relation, Terms, Bound, Holds, Agenda),
            foldl(conjoin, Conditions, Holds, All),
            reify(All, Truth, Agenda)
        )
    ).

conjoin(Q, P, P #/\ Q).

% Total is an expression that always has a value, which is that of Expression
% if all the truths in the list are 1.
total(Expression, Total, Agenda) -->
    (   { compound(Expression),
          operands(Expression, Operator, Parts)
        }
    ->  totals(Parts, TotalParts, Agenda),
        guard(Operator, TotalParts, Guarded, Agenda),
        { Total =.. [Operator|Guarded] }
    ;   { Total = Expression }
    ).

totals([], [], _) -->
    [].
totals([Expression|Expressions], [Total|Totals], Agenda) -->
    total(Expression, Total, Agenda),
    totals(Expressions, Totals, Agenda).

operands(A + B, +, [A, B]).
operands(A - B, -, [A, B]).
operands(-A, -, [A]).
operands(\A, \, [A]).
operands(abs(A), abs, [A]).
operands(Expression, Operator, [A, B]) :-
    operation(Expression, Operator, A, B).

% Where there would be no value, this divides by 1 or raises to the power 0.
guard(Operator, Parts, Guarded, Agenda) -->
    (   { memberchk(Operator, [//, div, mod, rem]),
          Parts = [A, B],
          \+ ( value(B, Divisor),
               Divisor =\= 0
             )
        }
    ->  { operand(B, Y, Agenda),
          reify(Y #\= 0, Defined, Agenda),
          Guarded = [A, Y + 1 - Defined]
        },
        [Defined]
    ;   { Operator == (^),
          Parts = [A, B],
          \+ ( value(B, Exponent),
               Exponent >= 0
             )
        }
    ->  { operand(A, X, Agenda),
          operand(B, Y, Agenda),
          reify(Y #>= 0 #\/ X in -1 \/ 1, Defined, Agenda),
          Guarded = [X, Y * Defined]
        },
        [Defined]
    ;   { Guarded = Parts }
    ).

% ---- Sums ----

reify_sum(Relation, Terms0, Bound0, Truth, Agenda) :-
    simplify_sum(Terms0, Bound0, Terms, Bound),
    (   Truth == 1
    ->  post_simplified(Terms, Relation, Bound, Agenda)
    ;   Truth == 0
    ->  post_negation(Relation, Terms, Bound, Agenda)
    ;   Terms == []
    ->  (   holds(Relation, 0, Bound)
        ->  assign(Truth, 1, Agenda)
        ;   assign(Truth, 0, Agenda)
        )
    ;   Terms = [Factor*X]
    ->  solutions(Relation, Factor, Bound, Domain),
        reify_within(X, Domain, Truth, Agenda)
    ;   term_variables(Terms, Xs),
        Constraint = reified(Relation, Terms, Bound, Truth),
        (   Relation == (=<)
        ->  add_propagator(Constraint, [Truth|Xs], bounds, cheap, Agenda)
        ;   add_propagator(Constraint, [Truth|Xs], domain, cheap, Agenda)
        )
    ).

post_negation(=, Terms, Bound, Agenda) :-
    post_simplified(Terms, \=, Bound, Agenda).
post_negation(\=, Terms, Bound, Agenda) :-
    post_simplified(Terms, =, Bound, Agenda).
post_negation(=<, Terms, Bound, Agenda) :-
    divide_terms(Terms, -1, Negated),
    Below is -Bound - 1,
    post_simplified(Negated, =<, Below, Agenda).

propagate_reified(Relation, Terms0, Bound0, Truth, State, Agenda) :-
    open_terms(Terms0, Bound0, Terms, Bound),
    (   var(Truth),
        Terms = [_, _|_]
    ->  sum_bounds(Terms, 0, 0, Low, High),
        (   verdict(Relation, Terms, Bound, Low, High, Verdict)
        ->  retire(State),
            assign(Truth, Verdict, Agenda)
        ;   true
        )
    ;   retire(State),
        reify_sum(Relation, Terms, Bound, Truth, Agenda)
    ).

sum_bounds([], Low, High, Low, High).
sum_bounds([Factor*X|Terms], Low0, High0, Low, High) :-
    bounds(X, Min, Max),
    multiply_bounds(Min, Max, Factor, TermLow, TermHigh),
    bound_sum(Low0, TermLow, Low1),
    bound_sum(High0, TermHigh, High1),
    sum_bounds(Terms, Low1, High1, Low, High).

% Gives the truth if the domains decide it, for a sum that is in Low..High.
verdict(=, Terms, Bound, Low, High, 0) :-
    out_of_reach(Terms, Bound, Low, High).
verdict(\=, Terms, Bound, Low, High, 1) :-
    out_of_reach(Terms, Bound, Low, High).
verdict(=<, _, Bound, Low, High, Verdict) :-
    (   bound_less(Bound, Low)
    ->  Verdict = 0
    ;   \+ bound_less(Bound, High),
        Verdict = 1
    ).

out_of_reach(Terms, Bound, Low, High) :-
    (   bound_less(Bound, Low)
    ->  true
    ;   bound_less(High, Bound)
    ->  true
    ;   Bound =:= 0,
        Terms = [A*X, B*Y],
        A =:= -B,
        cannot_be_equal(X, Y)
    ).

% ---- Domains ----

reify_within(X, Domain, Truth, Agenda) :-
    add_propagator(within(X, Domain, Truth), [X, Truth], domain, cheap, Agenda).

propagate_within(X, Domain, Truth, State, Agenda) :-
    (   Truth == 1
    ->  retire(State),
        restrict(X, Domain, Agenda)
    ;   Truth == 0
    ->  retire(State),
        domain_complement(Domain, Outside),
        restrict(X, Outside, Agenda)
    ;   domain(X, Possible),
        domain_intersection(Possible, Domain, Common),
        (   Common == []
        ->  retire(State),
            assign(Truth, 0, Agenda)
        ;   Common == Possible
        ->  retire(State),
            assign(Truth, 1, Agenda)
        ;   true
        )
    ).
