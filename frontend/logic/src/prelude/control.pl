% Control, beyond the core.

:- module(control, [
    not/1,
    once/1,
    ignore/1,
    forall/2,
    repeat/0,
    (*->)/2,
    ('|')/2,
    (^)/2,
    apply/2,
    catch/3,
    throw/1,
    setup_call_cleanup/3,
    call_cleanup/2,
    assertion/1,
    halt/1,
    ($)/0,
    ($)/1,
    (:)/2,
    (:)/3,
    (:)/4,
    (:)/5,
    (:)/6,
    (:)/7
]).

:- meta_predicate
    not(0),
    once(0),
    ignore(0),
    forall(0, 0),
    ^(?, 0),
    $(0),
    catch(0, ?, 0),
    setup_call_cleanup(0, 0, 0),
    call_cleanup(0, 0),
    assertion(0).

%!  not(:Goal)
%   Succeeds if Goal has no answer, like \+.
not(Goal) :-
    \+ Goal.

%!  once(:Goal)
%   Gives only the first answer of Goal.
once(Goal) :-
    Goal,
    !.

%!  ignore(:Goal)
%   Like once/1, but succeeds even if Goal has no answer.
ignore(Goal) :-
    ignore(Goal).

%!  forall(:Condition, :Test)
%   Test holds for every answer of Condition: there is no counterexample.
forall(Condition, Test) :-
    \+ ( Condition,
         \+ Test
       ).

%!  repeat
%   Succeeds any number of times.
repeat.
repeat :-
    repeat.

%!  :If *-> :Then
%   Proves Then for every answer of If. In (If *-> Then ; Else), Else is tried
%   only when If has none.
(If *-> Then) :-
    '$run'((If *-> Then)).

%!  :Either | :Or
%   Another way to write a semicolon.
(Either | Or) :-
    '$run'((Either ; Or)).

%!  @Variables ^ :Goal
%   Proves Goal. To bagof/3 it says that Variables do not divide the answers.
_ ^ Goal :-
    call(Goal).

%!  apply(:Goal, +Arguments)
%   Calls Goal with Arguments added after its own.
apply(Goal, Arguments) :-
    '$any_goal',
    must_be(callable, Goal),
    Goal =.. Own,
    append(Own, Arguments, Parts),
    Whole =.. Parts,
    call(Whole).

%!  $
%!  $(:Goal)
%   These mark what is meant to have one answer. The first succeeds, and the
%   second is once/1.
($).

$(Goal) :-
    once(Goal).

%!  halt(+Status)
%   Ends the program with this exit status.
halt(Status) :-
    '$check_integer'(Status),
    Byte is Status mod 256,
    '$quit'(Byte).

% ---- Exceptions ----

%!  catch(:Goal, ?Catcher, :Recovery)
%   Proves Goal. If that throws a ball which unifies with Catcher, its bindings
%   are undone and Recovery takes its place.
catch(Goal, Catcher, Recovery) :-
    catch(Goal, Catcher, Recovery).

%!  throw(+Ball)
%   Goes back to the newest catch/3 that is still proving its goal, and whose
%   catcher unifies with a copy of Ball.
throw(Ball) :-
    throw(Ball).

%!  setup_call_cleanup(:Setup, :Goal, :Cleanup)
%   Runs Setup once, and proves Goal. Cleanup runs as soon as Goal can have no
%   further answer: it has given its last, failed, thrown a ball or been cut.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    must_be(callable, Cleanup),
    '$current_choice'(Before),
    (   '$guard_choice'(Guard),
        call(Goal),
        (   '$newest'(Guard)
        ->  '$cut'(Before)
        ;   true
        )
    ;   once(Cleanup),
        fail
    ).

%!  call_cleanup(:Goal, :Cleanup)
%   The same with nothing to set up.
call_cleanup(Goal, Cleanup) :-
    setup_call_cleanup(true, Goal, Cleanup).

%!  assertion(:Goal)
%   It is an error unless Goal has an answer. It binds nothing.
assertion(Goal) :-
    (   \+ Goal
    ->  throw(error(assertion_failed(Goal), _))
    ;   true
    ).

% ---- Modules ----

%!  +Module : :Goal
%   Modules share one name space, so this is Goal. The further arguments are
%   those that call/N has added.
_ : Goal :-
    call(Goal).

:(_, Goal, A1) :-
    call(Goal, A1).

:(_, Goal, A1, A2) :-
    call(Goal, A1, A2).

:(_, Goal, A1, A2, A3) :-
    call(Goal, A1, A2, A3).

:(_, Goal, A1, A2, A3, A4) :-
    call(Goal, A1, A2, A3, A4).

:(_, Goal, A1, A2, A3, A4, A5) :-
    call(Goal, A1, A2, A3, A4, A5).
