% The predicates that a program may not redefine.
%
% Each file of this folder is a module. What it does not export is private, and
% an export that starts with $ is only for the other modules. Any other goal that
% starts with $ is a primitive: see `lower/builtins.rs`.
%
% A line that starts with %! gives the modes of a predicate's arguments:
%
%     +  must be given        -  is a result
%     ?  may be either        @  is only looked at, and never bound
%     :  is a goal to call

:- module(core, [
    true/0,
    fail/0,
    false/0,
    !/0,
    (',')/2,
    (;)/2,
    (->)/2,
    (\+)/1,
    call/1,
    call/2,
    call/3,
    call/4,
    call/5,
    call/6,
    call/7,
    call/8,
    findall/3,
    halt/0,
    (=)/2,
    (\=)/2,
    (==)/2,
    (\==)/2,
    (@<)/2,
    (@>)/2,
    (@=<)/2,
    (@>=)/2,
    compare/3,
    (is)/2,
    (=:=)/2,
    (=\=)/2,
    (<)/2,
    (>)/2,
    (=<)/2,
    (>=)/2,
    var/1,
    nonvar/1,
    atom/1,
    number/1,
    integer/1,
    atomic/1,
    compound/1,
    callable/1,
    functor/3,
    arg/3,
    (=..)/2,
    copy_term/2,
    write/1,
    writeq/1,
    nl/0,
    '$run'/1,
    '$as_body'/2,
    '$solve'/2
]).

:- meta_predicate
    findall(?, 0, ?),
    call(0),
    call(1, ?),
    call(2, ?, ?),
    call(3, ?, ?, ?),
    call(4, ?, ?, ?, ?),
    call(5, ?, ?, ?, ?, ?),
    call(6, ?, ?, ?, ?, ?, ?),
    call(7, ?, ?, ?, ?, ?, ?, ?).

% ---- Goals that are expanded in place ----
%
% The compiler expands these goals where it meets them, so the clauses serve
% only call/N. A clause that seems to call itself does not: its body is
% expanded too.

%!  true
%   Succeeds once.
true.

%!  fail
%   Has no answer.
fail :-
    fail.

%!  false
%   Another name for fail/0.
false :-
    fail.

%!  !
%   The cut commits a clause to the choices made since its predicate was called.
%   When it is called by itself, there are no such choices.
!.

%!  \+ :Goal
%   Succeeds if Goal has no answer. It binds nothing.
\+ Goal :-
    \+ Goal.

%!  findall(?Template, :Goal, -Results)
%   Results has a copy of Template for each answer of Goal, in order.
findall(Template, Goal, Results) :-
    findall(Template, Goal, Results).

%!  call(:Goal)
%!  call(:Goal, ?Argument, ...)
%   Calls Goal, with up to seven arguments added after its own. A cut in Goal
%   has no effect outside it.
call(Goal) :-
    call(Goal).

call(Goal, A1) :-
    call(Goal, A1).

call(Goal, A1, A2) :-
    call(Goal, A1, A2).

call(Goal, A1, A2, A3) :-
    call(Goal, A1, A2, A3).

call(Goal, A1, A2, A3, A4) :-
    call(Goal, A1, A2, A3, A4).

call(Goal, A1, A2, A3, A4, A5) :-
    call(Goal, A1, A2, A3, A4, A5).

call(Goal, A1, A2, A3, A4, A5, A6) :-
    call(Goal, A1, A2, A3, A4, A5, A6).

call(Goal, A1, A2, A3, A4, A5, A6, A7) :-
    call(Goal, A1, A2, A3, A4, A5, A6, A7).

%!  halt
%   Ends the program.
halt :-
    halt.

%!  ?Left = ?Right
%   Unifies the two terms, with the occurs check.
Term = Term.

%!  @Left \= @Right
%   The two terms do not unify.
Left \= Right :-
    Left \= Right.

%!  @Left == @Right
%   The two terms are identical as they stand.
Left == Right :-
    Left == Right.

%!  @Left \== @Right
%   The two terms are not identical.
Left \== Right :-
    Left \== Right.

%!  @Left @< @Right
%   Left comes before Right in the standard order of terms.
Left @< Right :-
    Left @< Right.

%!  @Left @> @Right
%   Left comes after Right in the standard order.
Left @> Right :-
    Left @> Right.

%!  @Left @=< @Right
%   Left comes before Right in the standard order, or is identical to it.
Left @=< Right :-
    Left @=< Right.

%!  @Left @>= @Right
%   Left comes after Right in the standard order, or is identical to it.
Left @>= Right :-
    Left @>= Right.

%!  ?Value is +Expression
%   Evaluates Expression, and unifies Value with the result.
Value is Expression :-
    Value is Expression.

%!  +Left =:= +Right
%   The two expressions have the same value.
Left =:= Right :-
    Left =:= Right.

%!  +Left =\= +Right
%   The two expressions have different values.
Left =\= Right :-
    Left =\= Right.

%!  +Left < +Right
%   The value of Left is less than that of Right.
Left < Right :-
    Left < Right.

%!  +Left > +Right
%   The value of Left is greater than that of Right.
Left > Right :-
    Left > Right.

%!  +Left =< +Right
%   The value of Left is at most that of Right.
Left =< Right :-
    Left =< Right.

%!  +Left >= +Right
%   The value of Left is at least that of Right.
Left >= Right :-
    Left >= Right.

%!  var(@Term)
%   Term is an unbound variable.
var(Term) :-
    var(Term).

%!  nonvar(@Term)
%   Term is anything but an unbound variable.
nonvar(Term) :-
    nonvar(Term).

%!  atom(@Term)
%   Term is an atom.
atom(Term) :-
    atom(Term).

%!  number(@Term)
%   Term is an integer or a float.
number(Term) :-
    number(Term).

%!  integer(@Term)
%   Term is an integer.
integer(Term) :-
    integer(Term).

%!  atomic(@Term)
%   Term is a constant: neither a variable nor a compound term.
atomic(Term) :-
    atomic(Term).

%!  compound(@Term)
%   Term has a name and arguments. A list that is not empty is such a term.
compound(Term) :-
    compound(Term).

%!  callable(@Term)
%   Term has the form of a goal: an atom or a compound term.
callable(Term) :-
    callable(Term).

%!  compare(?Order, @Left, @Right)
%   Order is <, > or =, as Left stands to Right in the standard order of terms.
compare(Order, Left, Right) :-
    compare(Order, Left, Right).

%!  functor(+Term, ?Name, ?Arity)
%!  functor(-Term, +Name, +Arity)
%   Term has this name and this many arguments. A term that is built has new
%   variables for its arguments.
functor(Term, Name, Arity) :-
    functor(Term, Name, Arity).

%!  arg(?Position, +Term, ?Argument)
%   The compound Term has Argument at Position, counting from 1.
arg(Position, Term, Argument) :-
    arg(Position, Term, Argument).

%!  +Term =.. ?List
%!  -Term =.. +List
%   List has the name of Term and then its arguments: f(a, b) =.. [f, a, b].
Term =.. List :-
    Term =.. List.

%!  copy_term(@Term, -Copy)
%   Copy is Term with a new variable in place of each of its own.
copy_term(Term, Copy) :-
    copy_term(Term, Copy).

%!  write(@Term)
%   Prints Term, without quotes.
write(Term) :-
    write(Term).

%!  writeq(@Term)
%   Prints Term, with the quotes that would be needed to read it back.
writeq(Term) :-
    writeq(Term).

%!  nl
%   Ends the line of output.
nl :-
    nl.

% ---- Goals that are built at run time ----
%
% A cut in such a goal goes back to the barrier: the choice point that was the
% newest when the goal began.

%!  :First , :Second
%   Proves Second for each answer of First.
(First , Second) :-
    '$run'((First , Second)).

%!  :Either ; :Or
%   Gives the answers of Either, and then those of Or. If Either has the form
%   If -> Then, Or is tried only when If has no answer.
(Either ; Or) :-
    '$run'((Either ; Or)).

%!  :If -> :Then
%   Proves Then for the first answer of If, and fails if there is none.
(If -> Then) :-
    '$run'((If -> Then)).

'$run'(Goal) :-
    '$as_body'(Goal, Body),
    '$current_choice'(Barrier),
    '$solve'(Body, Barrier).

% Checks the whole of a goal before any of it runs, and puts call/1 around each
% variable that stands for a part of it.
'$as_body'(Goal, Body) :-
    (   body(Goal, Checked)
    ->  Body = Checked
    ;   '$type_error'(callable, Goal)
    ).

body(Goal, Body) :-
    (   var(Goal)
    ->  Body = call(Goal)
    ;   with_parts(Goal, Left, Right, Body, LeftBody, RightBody)
    ->  body(Left, LeftBody),
        body(Right, RightBody)
    ;   callable(Goal),
        Body = Goal
    ).

% Two goals have the same control construct, and these parts.
with_parts((A , B), A, B, (C , D), C, D).
with_parts((A ; B), A, B, (C ; D), C, D).
with_parts((A | B), A, B, (C ; D), C, D).
with_parts((A -> B), A, B, (C -> D), C, D).
with_parts((A *-> B), A, B, (C *-> D), C, D).

% Takes the control constructs of a goal apart, so that each cut among them
% reaches Barrier.
'$solve'(Goal, _) :-
    var(Goal),
    !,
    '$unbound_error'.
'$solve'(true, _) :-
    !.
'$solve'(!, Barrier) :-
    !,
    '$cut'(Barrier).
'$solve'((First , Second), Barrier) :-
    !,
    '$solve'(First, Barrier),
    '$solve'(Second, Barrier).
'$solve'((If -> Then), Barrier) :-
    !,
    (   If
    ->  '$solve'(Then, Barrier)
    ).
'$solve'((If *-> Then), Barrier) :-
    !,
    call(If),
    '$solve'(Then, Barrier).
'$solve'((Either ; Or), Barrier) :-
    !,
    either(Either, Or, Barrier).
'$solve'((Either | Or), Barrier) :-
    !,
    either(Either, Or, Barrier).
'$solve'(call(Goal), _) :-
    !,
    call(Goal).
'$solve'(Goal, _) :-
    call(Goal).

either(Either, _, _) :-
    var(Either),
    !,
    '$unbound_error'.
either((If -> Then), Else, Barrier) :-
    !,
    (   If
    ->  '$solve'(Then, Barrier)
    ;   '$solve'(Else, Barrier)
    ).
either((If *-> Then), Else, Barrier) :-
    !,
    (   If
    *-> '$solve'(Then, Barrier)
    ;   '$solve'(Else, Barrier)
    ).
either(Either, Or, Barrier) :-
    (   '$solve'(Either, Barrier)
    ;   '$solve'(Or, Barrier)
    ).

% ---- Searching the arguments of a term ----

% The whole of arg/3. What is expanded in place comes here unless it finds an
% argument at a given position.
search_arguments(Position, Term, Argument) :-
    (   compound(Term)
    ->  '$arity_of'(Term, Arity)
    ;   '$expected'(compound, Term)
    ),
    between(1, Arity, Position),
    '$argument_of'(Term, Position, Argument).
