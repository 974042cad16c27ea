% Lambda expressions: goals with parameters, written where they are used.
%
%     ?- maplist([X, Y]>>(Y is 2 * X), [1, 2, 3], Ys).
%
% A lambda is copied before each call, so its variables are new each time unless
% they are already bound. Those to be shared with the rest of the clause are
% listed in front, as in {Total}/[X]>>(X < Total).

:- module(yall, [
    (>>)/2,
    (>>)/3,
    (>>)/4,
    (>>)/5,
    (>>)/6,
    (>>)/7,
    (>>)/8,
    (>>)/9,
    (/)/2,
    (/)/3,
    (/)/4,
    (/)/5,
    (/)/6,
    (/)/7,
    (/)/8,
    (/)/9,
    is_lambda/1
]).

:- meta_predicate
    '>>'(?, 0),
    '>>'(?, 0, ?),
    '>>'(?, 0, ?, ?),
    '>>'(?, 0, ?, ?, ?),
    '>>'(?, 0, ?, ?, ?, ?),
    '>>'(?, 0, ?, ?, ?, ?, ?),
    '>>'(?, 0, ?, ?, ?, ?, ?, ?),
    '>>'(?, 0, ?, ?, ?, ?, ?, ?, ?),
    '/'(?, 0),
    '/'(?, 1, ?),
    '/'(?, 2, ?, ?),
    '/'(?, 3, ?, ?, ?),
    '/'(?, 4, ?, ?, ?, ?),
    '/'(?, 5, ?, ?, ?, ?, ?),
    '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '/'(?, 7, ?, ?, ?, ?, ?, ?, ?),
    call_lambda(?, 0, ?),
    call_with(?, 0).

%!  >>(+Parameters, :Body, ?Argument...)
%   Unifies a copy of the list Parameters with the first arguments, and calls
%   the copy of Body with any that remain. Parameters may be Shared/List.
'>>'(Parameters, Body) :-
    call_lambda(Parameters, Body, []).

'>>'(Parameters, Body, A) :-
    call_lambda(Parameters, Body, [A]).

'>>'(Parameters, Body, A, B) :-
    call_lambda(Parameters, Body, [A, B]).

'>>'(Parameters, Body, A, B, C) :-
    call_lambda(Parameters, Body, [A, B, C]).

'>>'(Parameters, Body, A, B, C, D) :-
    call_lambda(Parameters, Body, [A, B, C, D]).

'>>'(Parameters, Body, A, B, C, D, E) :-
    call_lambda(Parameters, Body, [A, B, C, D, E]).

'>>'(Parameters, Body, A, B, C, D, E, F) :-
    call_lambda(Parameters, Body, [A, B, C, D, E, F]).

'>>'(Parameters, Body, A, B, C, D, E, F, G) :-
    call_lambda(Parameters, Body, [A, B, C, D, E, F, G]).

%!  /(@Shared, :Goal, ?Argument...)
%   Calls a copy of Goal that shares with it only the variables of Shared.
'/'(Shared, Goal) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy).

'/'(Shared, Goal, A) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A).

'/'(Shared, Goal, A, B) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A, B).

'/'(Shared, Goal, A, B, C) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A, B, C).

'/'(Shared, Goal, A, B, C, D) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A, B, C, D).

'/'(Shared, Goal, A, B, C, D, E) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A, B, C, D, E).

'/'(Shared, Goal, A, B, C, D, E, F) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A, B, C, D, E, F).

'/'(Shared, Goal, A, B, C, D, E, F, G) :-
    copy_sharing(Shared, Goal, Copy),
    call(Copy, A, B, C, D, E, F, G).

%!  is_lambda(@Term)
%   Term has the form List>>Body or Shared/List>>Body.
is_lambda(Term) :-
    nonvar(Term),
    Term = (Parameters>>_),
    parameter_parts(Parameters, _, List),
    is_list(List).

call_lambda(Parameters, Body, Arguments) :-
    parameter_parts(Parameters, Shared, List),
    (   is_list(List)
    ->  copy_sharing(Shared, List-Body, Names-Goal)
    ;   must_be(list, List)
    ),
    (   split_arguments(Names, Arguments, Values, Extra)
    ->  Names = Values,
        call_with(Extra, Goal)
    ;   domain_error(lambda_parameters, Parameters>>Body)
    ).

% Values has an argument for each name. Fails if there are too few.
split_arguments([], Extra, [], Extra).
split_arguments([_|Names], [Value|Arguments], [Value|Values], Extra) :-
    split_arguments(Names, Arguments, Values, Extra).

parameter_parts(Parameters, Shared, List) :-
    (   nonvar(Parameters),
        Parameters = Front/Back
    ->  Shared = Front,
        List = Back
    ;   Shared = [],
        List = Parameters
    ).

copy_sharing(Shared, Term, Copy) :-
    copy_term_nat(Shared-Term, Shared-Copy).

call_with([], Goal) :-
    call(Goal).
call_with([Argument|Arguments], Goal) :-
    extended(Goal, [Argument|Arguments], Whole),
    call(Whole).

extended(Goal, Arguments, Whole) :-
    must_be(callable, Goal),
    Goal =.. Own,
    append(Own, Arguments, Parts),
    Whole =.. Parts.
