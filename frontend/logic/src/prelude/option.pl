% Lists of options, each written Name(Value) or Name = Value. Where a name
% occurs twice, the first of the form Name(Value) counts, or else the first.

:- module(option, [
    option/2,
    option/3,
    select_option/3,
    select_option/4,
    merge_options/3
]).

%!  option(?Option, +Options)
%   Options has an option with the name of Option, and their values unify.
option(Option, Options) :-
    select_option(Option, Options, _).

%!  option(?Option, +Options, +Default)
%   The same, but the value is Default if Options does not have that name.
option(Option, Options, Default) :-
    select_option(Option, Options, _, Default).

%!  select_option(?Option, +Options, -Others)
%   Like option/2, and Others is Options without the one that was found.
select_option(Option, Options, Others) :-
    take_option(Option, Options, Found, Rest),
    Option = Found,
    Others = Rest.

%!  select_option(?Option, +Options, -Others, +Default)
%   Like option/3, and Others is Options without any that was found.
select_option(Option, Options, Others, Default) :-
    (   take_option(Option, Options, Found, Rest)
    ->  Option = Found,
        Others = Rest
    ;   arg(1, Option, Default),
        Others = Options
    ).

% Finds an option by its name and arity, whatever its value.
take_option(Option, Options, Found, Others) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Others)
    ->  true
    ;   Found =.. [Name, Value],
        selectchk(Name = Value, Options, Others)
    ).

%!  merge_options(+New, +Old, -Merged)
%   Merged has the options of New, and those of Old with other names, all in the
%   form Name(Value). They are sorted if both lists have some.
merge_options(New, Old, Merged) :-
    must_be(list, New),
    must_be(list, Old),
    maplist(canonical, New, Preferred),
    maplist(canonical, Old, Defaults),
    exclude(is_named_in(Preferred), Defaults, Kept),
    append(Preferred, Kept, All),
    (   New \== [],
        Old \== []
    ->  sort(All, Merged)
    ;   Merged = All
    ).

canonical(Option, Canonical) :-
    (   Option = (Name = Value)
    ->  Canonical =.. [Name, Value]
    ;   Canonical = Option
    ).

is_named_in(Options, Option) :-
    take_option(Option, Options, _, _).
