% Prolog's flags, and the operators.

:- module(flags, [
    set_prolog_flag/2,
    current_prolog_flag/2,
    op/3,
    current_op/3,
    '$flag_value'/2
]).

%!  set_prolog_flag(+Flag, +Value)
%   Of the flags, only unknown and double_quotes change what Kleene does.
set_prolog_flag(Flag, Value) :-
    must_be(atom, Flag),
    must_be(nonvar, Value),
    (   fixed(Flag, _)
    ->  permission_error(modify, flag, Flag)
    ;   choices(Flag, Values),
        \+ memberchk(Value, Values)
    ->  domain_error(Flag, Value)
    ;   Flag-Value == unknown-error
    ->  '$set_unknown_fails'(0)
    ;   Flag == unknown
    ->  '$set_unknown_fails'(1)
    ;   true
    ),
    '$set_global'(1, Flag, Value).

%!  current_prolog_flag(?Flag, ?Value)
%   Flag has this Value. That of argv is the list of the program's arguments.
current_prolog_flag(Flag, Value) :-
    (   var(Flag)
    ->  (   fixed(Flag, _)
        ;   choices(Flag, _)
        ;   Flag = argv
        )
    ;   must_be(atom, Flag)
    ),
    (   '$flag_value'(Flag, Known)
    ->  Value = Known
    ;   Flag == argv,
        words_from(1, Value)
    ).

'$flag_value'(Flag, Value) :-
    (   '$global_value'(1, Flag, Set)
    ->  Value = Set
    ;   choices(Flag, [Initial|_])
    ->  Value = Initial
    ;   fixed(Flag, Value)
    ).

fixed(bounded, false).
fixed(max_integer, 9223372036854775807).
fixed(min_integer, -9223372036854775808).
fixed(max_arity, unbounded).
fixed(integer_rounding_function, toward_zero).
fixed(dialect, swi).

% The first is the one that it starts with.
choices(unknown, [error, fail, warning]).
choices(double_quotes, [string, codes, chars, atom]).
choices(occurs_check, [true, false, error]).
choices(char_conversion, [false, true]).
choices(debug, [false, true]).

words_from(Position, Words) :-
    (   '$command_word'(Position, Text)
    ->  '$interned'(Text, Word),
        Words = [Word|Later],
        Next is Position + 1,
        words_from(Next, Later)
    ;   Words = []
    ).

% ---- Operators, whose numbers `support/operators.scm` explains ----

%!  op(+Priority, +Type, +Names)
%   Makes an operator of an atom, or of each in a list. Priority 0 takes it away.
op(Priority, Type, Names) :-
    '$check_integer'(Priority),
    (   between(0, 1200, Priority)
    ->  true
    ;   domain_error(operator_priority, Priority)
    ),
    (   atom(Type),
        type(Type, Fixity, Looseness)
    ->  true
    ;   atom(Type)
    ->  domain_error(operator_specifier, Type)
    ;   '$expected'(atom, Type)
    ),
    Operator is sign(Priority) * (Priority * 8 + Looseness),
    declare(Names, Fixity, Operator).

declare(Name, Fixity, Operator) :-
    (   var(Name)
    ->  '$unbound_error'
    ;   Name == (',')
    ->  permission_error(modify, operator, Name)
    ;   atom(Name)
    ->  '$set_operator'(Name, Fixity, Operator)
    ;   Name = [First|Others]
    ->  declare(First, Fixity, Operator),
        declare(Others, Fixity, Operator)
    ;   Name = _:Plain
    ->  declare(Plain, Fixity, Operator)
    ;   Name == []
    ->  true
    ;   '$type_error'(atom, Name)
    ).

%!  current_op(?Priority, ?Type, ?Name)
%   Name is an operator of this Priority and Type.
current_op(Priority, Type, Name) :-
    (   var(Name)
    ->  '$operator_names'(Listed),
        sort(Listed, Names),
        member(Name, Names)
    ;   must_be(atom, Name)
    ),
    type(Type, Fixity, Looseness),
    '$operator_of'(Name, Fixity, Operator),
    Operator > 0,
    Looseness =:= Operator mod 4,
    Priority is Operator // 8.

type(fx, 0, 0).
type(fy, 0, 1).
type(xfx, 1, 0).
type(xfy, 1, 1).
type(yfx, 1, 2).
type(xf, 2, 0).
type(yf, 2, 2).
