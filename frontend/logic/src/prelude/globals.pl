% Global variables and counters.

:- module(globals, [
    nb_setval/2,
    nb_getval/2,
    nb_current/2,
    b_setval/2,
    b_getval/2,
    flag/3,
    get_flag/2,
    set_flag/2,
    gensym/2
]).

% The first argument of a primitive is a space of names: 0 for the variables,
% 2 for the counters of flag/3, and 3 for those of gensym/2. Prolog's own flags
% have 1.

%!  nb_setval(+Name, @Value)
%   Gives the variable Name a copy of Value, which backtracking leaves alone.
nb_setval(Name, Value) :-
    check_name(Name),
    '$set_global'(0, Name, Value).

%!  b_setval(+Name, ?Value)
%   Gives it Value itself, until backtracking takes that back.
b_setval(Name, Value) :-
    check_name(Name),
    '$revise_global'(0, Name, Value).

%!  nb_getval(+Name, ?Value)
%!  b_getval(+Name, ?Value)
%   The variable Name has this Value. It is an error if it has none.
nb_getval(Name, Value) :-
    check_name(Name),
    (   '$global_value'(0, Name, Known)
    ->  Value = Known
    ;   existence_error(variable, Name)
    ).

b_getval(Name, Value) :-
    nb_getval(Name, Value).

%!  nb_current(+Name, ?Value)
%   The same, but fails if it has none.
nb_current(Name, Value) :-
    check_name(Name),
    '$global_value'(0, Name, Value).

%!  flag(+Name, ?Old, +New)
%   The counter Name, which starts at 0, has the value Old, and gets that of the
%   expression or the atom New.
flag(Name, Old, New) :-
    get_flag(Name, Old),
    (   atom(New)
    ->  Value = New
    ;   Value is New
    ),
    set_flag(Name, Value).

get_flag(Name, Value) :-
    counter(2, Name, Value).

set_flag(Name, Value) :-
    check_name(Name),
    '$set_global'(2, Name, Value).

%!  gensym(+Stem, -Atom)
%   Atom is Stem followed by a number that is new for it.
gensym(Stem, Atom) :-
    counter(3, Stem, Last),
    Number is Last + 1,
    '$set_global'(3, Stem, Number),
    atom_concat(Stem, Number, Atom).

counter(Space, Name, Value) :-
    check_name(Name),
    (   '$global_value'(Space, Name, Known)
    ->  Value = Known
    ;   Value = 0
    ).

check_name(Name) :-
    (   atom(Name)
    ->  true
    ;   '$expected'(atom, Name)
    ).
