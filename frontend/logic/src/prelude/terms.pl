% Looking at terms, beyond the core.

:- module(terms, [
    float/1,
    rational/1,
    string/1,
    ground/1,
    acyclic_term/1,
    cyclic_term/1,
    (=@=)/2,
    (\=@=)/2,
    (?=)/2,
    subsumes_term/2,
    unifiable/3,
    unify_with_occurs_check/2,
    term_variables/2,
    term_variables/3,
    numbervars/1,
    numbervars/3,
    compound_name_arity/3,
    compound_name_arguments/3,
    duplicate_term/2,
    copy_term_nat/2,
    sub_term/2
]).

% ---- Type tests ----

%!  float(@Term)
%   Term is a floating-point number.
float(Term) :-
    float(Term).

%!  rational(@Term)
%   Term is an exact number. Those are all integers.
rational(Term) :-
    integer(Term).

%!  string(@Term)
%   Term is a string, such as "abc".
string(Term) :-
    string(Term).

%!  ground(@Term)
%   Term has no unbound variable.
ground(Term) :-
    '$ground'(Term).

%!  acyclic_term(@Term)
%!  cyclic_term(@Term)
%   No term is cyclic, as every unification has the occurs check.
acyclic_term(_).

cyclic_term(_) :-
    fail.

% ---- Comparing ----

%!  @Left =@= @Right
%   The terms are the same, up to the names of their variables.
Left =@= Right :-
    '$variant'(Left, Right).

%!  @Left \=@= @Right
%   The terms differ by more than the names of their variables.
Left \=@= Right :-
    \+ '$variant'(Left, Right).

%!  ?=(@Left, @Right)
%   No binding can change whether the terms are equal.
?=(Left, Right) :-
    \+ unifiable(Left, Right, [_|_]).

%!  subsumes_term(@General, @Specific)
%   General can be made identical to Specific, with no change to that.
subsumes_term(General, Specific) :-
    copy_term_nat(General-Specific, PlainGeneral-PlainSpecific),
    matches(PlainGeneral, PlainSpecific, PlainSpecific).

% Unifies Pattern with Term, unless that would change Given.
matches(Pattern, Term, Given) :-
    term_variables(Given, Before),
    Pattern = Term,
    term_variables(Before, After),
    Before == After.

% The last clause of a predicate whose rules have =>.
no_rule_for(Goal) :-
    existence_error(matching_rule, Goal).

%!  unifiable(@Left, @Right, -Unifier)
%   Unifier has Variable = Value for each binding that would unify the terms.
unifiable(Left, Right, Unifier) :-
    '$unifier_of'(Left, Right, Unifier).

%!  unify_with_occurs_check(?Left, ?Right)
%   The same as Left = Right.
unify_with_occurs_check(Term, Term).

% ---- Variables ----

%!  term_variables(@Term, -Variables)
%!  term_variables(@Term, -Variables, ?Tail)
%   Variables has each one of Term once, from left to right.
term_variables(Term, Variables) :-
    '$variables_of'(Term, Variables).

term_variables(Term, Variables, Tail) :-
    '$variables_of'(Term, Own),
    append(Own, Tail, Variables).

%!  numbervars(?Term)
%!  numbervars(?Term, +First, -End)
%   Binds the variables of Term to '$VAR'(First) and on, which print as A, B and
%   so on. End is the first number that is left.
numbervars(Term) :-
    numbervars(Term, 0, _).

numbervars(Term, First, End) :-
    '$check_integer'(First),
    term_variables(Term, Variables),
    number_each(Variables, First, End).

number_each([], End, End).
number_each(['$VAR'(Number)|Variables], Number, End) :-
    Next is Number + 1,
    number_each(Variables, Next, End).

% ---- Parts and copies ----

%!  compound_name_arity(?Compound, ?Name, ?Arity)
%   Like functor/3, but only for a compound term.
compound_name_arity(Compound, Name, Arity) :-
    functor(Compound, Name, Arity),
    must_be(compound, Compound).

%!  compound_name_arguments(?Compound, ?Name, ?Arguments)
%   Like Compound =.. [Name|Arguments], but only for a compound term.
compound_name_arguments(Compound, Name, Arguments) :-
    Compound =.. [Name|Arguments],
    must_be(compound, Compound).

%!  sub_term(?Part, @Term)
%   Part is Term, or lies anywhere within it.
sub_term(Term, Term).
sub_term(Part, Term) :-
    compound(Term),
    arg(_, Term, Argument),
    sub_term(Part, Argument).

%!  duplicate_term(@Term, -Copy)
%   The same as copy_term/2.
duplicate_term(Term, Copy) :-
    copy_term(Term, Copy).

%!  copy_term_nat(@Term, -Copy)
%   Like copy_term/2, but the new variables have no attributes.
copy_term_nat(Term, Copy) :-
    '$plain_copy_of'(Term, Copy).
