% From expressions to sums. Every comparison becomes
%
%     Factor1 * X1 + Factor2 * X2 + ...   Relation   Bound
%
% where Relation is =, \= or =<, and the factors and Bound are integers. The sum
% is a list of terms Factor*X. Any other operation, such as X * Y, gets a new
% variable for its result, and a propagator of its own.

% ---- Expressions without variables ----

% Fails if the expression has a variable, is malformed or has no value.
value(Expression, Value) :-
    (   integer(Expression)
    ->  Value = Expression
    ;   compound(Expression),
        compound_value(Expression, Value)
    ).

compound_value(A + B, Value) :-
    !,
    value(A, X),
    value(B, Y),
    Value is X + Y.
compound_value(A - B, Value) :-
    !,
    value(A, X),
    value(B, Y),
    Value is X - Y.
compound_value(-A, Value) :-
    !,
    value(A, X),
    Value is -X.
compound_value(abs(A), Value) :-
    !,
    value(A, X),
    Value is abs(X).
compound_value(Expression, Value) :-
    operation(Expression, Operator, A, B),
    value(A, X),
    value(B, Y),
    calculate(Operator, X, Y, Value).

operation(A * B, *, A, B).
operation(A // B, //, A, B).
operation(A div B, div, A, B).
operation(A mod B, mod, A, B).
operation(A rem B, rem, A, B).
operation(A ^ B, ^, A, B).
operation(min(A, B), min, A, B).
operation(max(A, B), max, A, B).
operation(A << B, <<, A, B).
operation(A >> B, >>, A, B).
operation(A /\ B, /\, A, B).
operation(A \/ B, \/, A, B).
operation(A xor B, xor, A, B).

% Fails if there is no result, or it is not an integer.
calculate(*, X, Y, Z) :-
    Z is X * Y.
calculate(//, X, Y, Z) :-
    Y =\= 0,
    Z is X // Y.
calculate(div, X, Y, Z) :-
    Y =\= 0,
    Z is X div Y.
calculate(mod, X, Y, Z) :-
    Y =\= 0,
    Z is X mod Y.
calculate(rem, X, Y, Z) :-
    Y =\= 0,
    Z is X rem Y.
calculate(^, X, Y, Z) :-
    (   Y >= 0
    ->  Z is X ^ Y
    ;   abs(X) =:= 1,
        Z is X ^ (-Y)
    ).
calculate(min, X, Y, Z) :-
    Z is min(X, Y).
calculate(max, X, Y, Z) :-
    Z is max(X, Y).
calculate(<<, X, Y, Z) :-
    Z is X << Y.
calculate(>>, X, Y, Z) :-
    Z is X >> Y.
calculate(/\, X, Y, Z) :-
    Z is X /\ Y.
calculate(\/, X, Y, Z) :-
    Z is X \/ Y.
calculate(xor, X, Y, Z) :-
    Z is X xor Y.

% ---- Expressions with variables ----

% Constrains Left - Right to be in Relation to Bound, and propagates.
post(Relation, Left, Right, Bound) :-
    post_comparison(Relation, Left, Right, Bound, Agenda),
    settle(Agenda).

% Comparing a distance with a number is common enough to have constraints of its
% own, which make holes in domains.
post_comparison(Relation, Left, Right, Bound, Agenda) :-
    (   Relation == (\=),
        distance_comparison(Left, Right, X, Y, Distance)
    ->  post_distance_differs(X, Y, Distance, Agenda)
    ;   Relation \== (=),
        distance_comparison(Right, Left, X, Y, Distance)
    ->  (   Relation == (\=)
        ->  post_distance_differs(X, Y, Distance, Agenda)
        ;   Least is Distance - Bound,
            add_propagator(apart(X, Y, Least), [X, Y], bounds, cheap, Agenda)
        )
    ;   difference_terms(Left, Right, Agenda, Terms, []),
        post_sum(Relation, Terms, Bound, Agenda)
    ).

distance_comparison(Expression, Number, X, Y, Distance) :-
    nonvar(Expression),
    Expression = abs(Difference),
    nonvar(Difference),
    Difference = X - Y,
    is_unknown(X),
    is_unknown(Y),
    X \== Y,
    value(Number, Distance),
    Distance >= 0.

post_distance_differs(X, Y, Distance, Agenda) :-
    (   var(X),
        var(Y)
    ->  watch([X, Y], value, distance_differs(X, Y, Distance))
    ;   run_check(distance_differs(X, Y, Distance), Agenda)
    ).

difference_terms(Left, Right, Agenda) -->
    terms(Left, 1, Agenda),
    terms(Right, -1, Agenda).

% Describes terms whose sum is Factor times Expression.
terms(Expression, Factor, Agenda) -->
    (   { is_unknown(Expression) }
    ->  [Factor*Expression]
    ;   compound_terms(Expression, Factor, Agenda)
    ).

compound_terms(A + B, Factor, Agenda) -->
    !,
    terms(A, Factor, Agenda),
    terms(B, Factor, Agenda).
compound_terms(A - B, Factor, Agenda) -->
    !,
    { Negation is -Factor },
    terms(A, Factor, Agenda),
    terms(B, Negation, Agenda).
compound_terms(-A, Factor, Agenda) -->
    !,
    { Negation is -Factor },
    terms(A, Negation, Agenda).
compound_terms(\A, Factor, Agenda) -->
    !,
    terms(-1 - A, Factor, Agenda).
compound_terms(A * B, Factor, Agenda) -->
    { constant_factor(A, B, Constant, Other) },
    !,
    { Product is Factor * Constant },
    terms(Other, Product, Agenda).
compound_terms(Expression, Factor, Agenda) -->
    { result(Expression, Z, Agenda) },
    [Factor*Z].

constant_factor(A, B, Constant, Other) :-
    (   value(A, Constant)
    ->  Other = B
    ;   value(B, Constant),
        Other = A
    ).

% Z is an unknown that stands for an expression that is not a sum.
result(Expression, Z, Agenda) :-
    (   operation(Expression, Operator, A, B)
    ->  operand(A, X, Agenda),
        (   A == B
        ->  Y = X
        ;   operand(B, Y, Agenda)
        ),
        post_operation(Operator, X, Y, Z, Agenda)
    ;   Expression = abs(A)
    ->  operand(A, X, Agenda),
        add_propagator(magnitude(X, Z), [X, Z], domain, cheap, Agenda)
    ;   marked_unknown(Expression, Z)
    ->  must_be_unknown(Z)
    ;   domain_error(clpfd_expression, Expression)
    ).

% These say that X is an integer, and will not turn out to be an expression.
marked_unknown(#(X), X).
marked_unknown(?(X), X).

% X is an unknown that stands for any expression.
operand(Expression, X, Agenda) :-
    (   var(Expression)
    ->  X = Expression
    ;   value(Expression, Value)
    ->  X = Value
    ;   terms(Expression, 1, Agenda, Terms, [-1*X]),
        post_sum(=, Terms, 0, Agenda)
    ).
