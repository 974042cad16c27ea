% Relations between integers.

:- module(integers, [
    between/3,
    succ/2,
    succ_or_zero/2,
    plus/3,
    divmod/4
]).

%!  between(+Low, +High, ?N)
%   N is an integer from Low to High, both included. An unknown N takes each
%   value in rising order. High may be inf or infinite, for no upper bound.
between(Low, High, N) :-
    atom(High),
    (   High == inf
    ;   High == infinite
    ),
    !,
    '$check_integer'(Low),
    (   var(N)
    ->  count_from(Low, N)
    ;   '$check_integer'(N),
        N >= Low
    ).
between(Low, High, N) :-
    '$check_integer'(Low),
    '$check_integer'(High),
    (   var(N)
    ->  Low =< High,
        count_between(Low, High, N)
    ;   '$check_integer'(N),
        N >= Low,
        N =< High
    ).

% Counts up from Low without end.
count_from(Low, N) :-
    (   N = Low
    ;   Next is Low + 1,
        count_from(Next, N)
    ).

% Counts from Low to High, and leaves no choice point after the last answer.
count_between(Low, High, N) :-
    (   Low =:= High
    ->  N = Low
    ;   N = Low
    ;   Next is Low + 1,
        count_between(Next, High, N)
    ).

%!  succ(+N, ?Next)
%!  succ(-N, +Next)
%   N and Next are natural numbers, and Next is N + 1.
succ(N, Next) :-
    var(N),
    !,
    '$check_natural'(Next),
    Next > 0,
    N is Next - 1.
succ(N, Next) :-
    '$check_natural'(N),
    (   var(Next)
    ->  true
    ;   '$check_natural'(Next)
    ),
    Next is N + 1.


%!  succ_or_zero(+Next, ?N)
%   N is the natural number before Next, or 0 if there is none.
succ_or_zero(Next, N) :-
    '$check_natural'(Next),
    N is max(Next - 1, 0).

%!  plus(?A, ?B, ?Sum)
%   Sum is A + B. Any two of them must be given.
plus(A, B, Sum) :-
    (   var(Sum)
    ->  Sum is A + B
    ;   var(B)
    ->  B is Sum - A
    ;   A is Sum - B
    ).

%!  divmod(+Dividend, +Divisor, -Quotient, -Remainder)
%   Divides, and rounds the quotient down.
divmod(Dividend, Divisor, Quotient, Remainder) :-
    Quotient is Dividend div Divisor,
    Remainder is Dividend mod Divisor.
