% CLP(FD): constraints on integers. Unlike is/2, a constraint works in every
% direction, and waits if too little is known:
%
%     ?- 17 #= 3 * X + 2.                 X = 5
%     ?- X in 1..9, X #> 6, X #\= 8.      X in 7\/9
%
% Each variable has a domain, which is the set of values still open to it. A
% constraint leaves propagators, which take impossible values out of domains.
% That alone may not settle the question, so labeling searches what remains.
%
%     domains.pl       sets of integers
%     bounds.pl        arithmetic on integers, inf and sup
%     store.pl         what a variable knows, and how that is narrowed
%     agenda.pl        which propagator runs when
%     expressions.pl   from an expression to a sum of variables
%     linear.pl        propagators for sums
%     nonlinear.pl     propagators for the other operations
%     reification.pl   the truth of a constraint as a variable
%     distinct.pl      all_different/1 and all_distinct/1
%     global.pl        the other constraints on lists
%     labeling.pl      search
%     residuals.pl     pending constraints as goals

:- module(clpfd, [
    op(760, yfx, #<==>),
    op(750, xfy, #==>),
    op(750, yfx, #<==),
    op(740, yfx, #\/),
    op(730, yfx, #\),
    op(720, yfx, #/\),
    op(710, fy, #\),
    op(700, xfx, #=),
    op(700, xfx, #\=),
    op(700, xfx, #<),
    op(700, xfx, #>),
    op(700, xfx, #=<),
    op(700, xfx, #>=),
    op(700, xfx, in),
    op(700, xfx, ins),
    op(450, xfx, ..),
    (#=)/2,
    (#\=)/2,
    (#<)/2,
    (#>)/2,
    (#=<)/2,
    (#>=)/2,
    (in)/2,
    (ins)/2,
    fd_var/1,
    fd_inf/2,
    fd_sup/2,
    fd_size/2,
    fd_dom/2,
    (#<==>)/2,
    (#==>)/2,
    (#<==)/2,
    (#\/)/2,
    (#/\)/2,
    (#\)/2,
    (#\)/1,
    all_different/1,
    all_distinct/1,
    sum/3,
    scalar_product/4,
    chain/2,
    element/3,
    circuit/1,
    tuples_in/2,
    global_cardinality/2,
    lex_chain/1,
    zcompare/3,
    transpose/2,
    indomain/1,
    label/1,
    labeling/2
]).

% ---- Comparisons ----
%
% An expression is made of integers and variables, with + - * // div mod rem ^
% abs min max and the operations on bits, << >> /\ \/ xor and \. A comparison is
% false where either side has no value, as after a division by zero.

%!  #=(?Left, ?Right)
%   The two expressions are equal.
Left #= Right :-
    (   value(Right, Y)
    ->  (   var(Left)
        ->  Left = Y
        ;   value(Left, X)
        ->  X =:= Y
        ;   post(=, Left, Y, 0)
        )
    ;   var(Right),
        value(Left, X)
    ->  Right = X
    ;   post(=, Left, Right, 0)
    ).

%!  #\=(?Left, ?Right)
%   The two expressions are not equal.
Left #\= Right :-
    (   value(Left, X),
        value(Right, Y)
    ->  X =\= Y
    ;   post(\=, Left, Right, 0)
    ).

%!  #=<(?Left, ?Right)
%   Left is at most Right.
Left #=< Right :-
    (   value(Left, X),
        value(Right, Y)
    ->  X =< Y
    ;   post(=<, Left, Right, 0)
    ).

%!  #<(?Left, ?Right)
%   Left is less than Right.
Left #< Right :-
    (   value(Left, X),
        value(Right, Y)
    ->  X < Y
    ;   post(=<, Left, Right, -1)
    ).

%!  #>=(?Left, ?Right)
%   Left is at least Right.
Left #>= Right :-
    Right #=< Left.

%!  #>(?Left, ?Right)
%   Left is greater than Right.
Left #> Right :-
    Right #< Left.

% ---- Domains ----

%!  in(?X, +Range)
%   X is in Range, which is an integer, Low..High or Range1 \/ Range2. Low may
%   be inf and High may be sup, for no bound.
X in Range :-
    [X] ins Range.

%!  ins(+Xs, +Range)
%   Each of Xs is in Range.
Xs ins Range :-
    must_be_unknowns(Xs),
    range_domain(Range, Domain),
    restrict_each(Xs, Domain, Agenda),
    settle(Agenda).

%!  fd_var(@Term)
%   Term is a variable that is constrained to be an integer.
fd_var(Term) :-
    get_attr(Term, clpfd, _).

%!  fd_inf(@X, -Low)
%   Low is the least value in the domain of X, or inf.
fd_inf(X, Low) :-
    bounds(X, Min, _),
    Low = Min.

%!  fd_sup(@X, -High)
%   High is the greatest value in the domain of X, or sup.
fd_sup(X, High) :-
    bounds(X, _, Max),
    High = Max.

%!  fd_size(@X, -Size)
%   Size is the number of values in the domain of X, or sup.
fd_size(X, Size) :-
    domain(X, Domain),
    domain_size(Domain, Size).

%!  fd_dom(@X, -Range)
%   Range is the domain of X, as in/2 takes it.
fd_dom(X, Range) :-
    (   integer(X)
    ->  Range = X..X
    ;   domain(X, Domain),
        domain_range(Domain, Range)
    ).
