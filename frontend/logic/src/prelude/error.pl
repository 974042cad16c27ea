% Checking arguments, and raising the standard errors.

:- module(error, [
    must_be/2,
    is_of_type/2,
    instantiation_error/1,
    uninstantiation_error/1,
    type_error/2,
    domain_error/2,
    existence_error/2,
    permission_error/3,
    representation_error/1,
    resource_error/1,
    syntax_error/1
]).

%!  must_be(+Type, @Term)
%   It is an error unless is_of_type(Type, Term) holds.
must_be(Type, Term) :-
    (   is_of_type(Type, Term)
    ->  true
    ;   complain(Type, Term)
    ).

complain(var, Term) :-
    !,
    uninstantiation_error(Term).
complain(ground, Term) :-
    !,
    instantiation_error(Term).
complain(Type, Term) :-
    item_type(Type, Each),
    !,
    '$check_list'(Term),
    member(Item, Term),
    \+ is_of_type(Each, Item),
    complain(Each, Item).
complain(Type, Term) :-
    '$expected'(Type, Term).

%!  is_of_type(+Type, @Term)
%   Term is of this Type: a type test such as atom, or nonneg, positive_integer,
%   boolean, char, code, pair, list, list(Type), chars, codes, text,
%   oneof(Terms) or between(Low, High).
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   item_type(Type, Each)
    ->  is_list(Term),
        all_of_type(Term, Each)
    ;   has_type(Type, Term)
    ).

item_type(list, any).
item_type(proper_list, any).
item_type(list(Each), Each).
item_type(chars, char).
item_type(codes, code).

all_of_type([], _).
all_of_type([Item|Items], Type) :-
    is_of_type(Type, Item),
    all_of_type(Items, Type).

has_type(any, _) :-
    !.
has_type(var, Term) :-
    !,
    var(Term).
has_type(nonvar, Term) :-
    !,
    nonvar(Term).
has_type(ground, Term) :-
    !,
    ground(Term).
has_type(atom, Term) :-
    !,
    atom(Term).
has_type(atomic, Term) :-
    !,
    atomic(Term).
has_type(callable, Term) :-
    !,
    callable(Term).
has_type(compound, Term) :-
    !,
    compound(Term).
has_type(integer, Term) :-
    !,
    integer(Term).
has_type(float, Term) :-
    !,
    float(Term).
has_type(number, Term) :-
    !,
    number(Term).
has_type(string, Term) :-
    !,
    string(Term).
has_type(nonneg, Term) :-
    !,
    integer(Term),
    Term >= 0.
has_type(positive_integer, Term) :-
    !,
    integer(Term),
    Term > 0.
has_type(negative_integer, Term) :-
    !,
    integer(Term),
    Term < 0.
has_type(boolean, Term) :-
    !,
    has_type(oneof([true, false]), Term).
has_type(char, Term) :-
    !,
    atom(Term),
    '$code_of'(Term, _).
has_type(code, Term) :-
    !,
    integer(Term),
    '$code_of'(Term, _).
has_type(pair, Term) :-
    !,
    nonvar(Term),
    Term = _-_.
has_type(text, Term) :-
    !,
    (   ( atom(Term) ; string(Term) )
    ->  true
    ;   '$text_of_list'(Term, _)
    ).
has_type(list_or_partial_list, Term) :-
    !,
    '$end_of'(Term, End),
    \+ \+ End = [].
has_type(oneof(Terms), Term) :-
    !,
    nonvar(Term),
    \+ \+ memberchk(Term, Terms).
has_type(between(Low, High), Term) :-
    !,
    (   integer(Low),
        integer(High)
    ->  integer(Term)
    ;   number(Term)
    ),
    Term >= Low,
    Term =< High.
has_type(Type, _) :-
    existence_error(type, Type).

% ---- Each of these throws error(Formal, _), where Formal has its name ----

instantiation_error(_) :-
    '$unbound_error'.

uninstantiation_error(Term) :-
    '$raise_error'(uninstantiation_error(Term)).

type_error(Type, Term) :-
    '$raise_error'(type_error(Type, Term)).

domain_error(Domain, Term) :-
    '$raise_error'(domain_error(Domain, Term)).

existence_error(Kind, Term) :-
    '$raise_error'(existence_error(Kind, Term)).

permission_error(Action, Kind, Term) :-
    '$raise_error'(permission_error(Action, Kind, Term)).

representation_error(Limit) :-
    '$raise_error'(representation_error(Limit)).

resource_error(Resource) :-
    '$raise_error'(resource_error(Resource)).

syntax_error(Problem) :-
    '$raise_error'(syntax_error(Problem)).
