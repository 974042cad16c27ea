% Printing clauses as a programmer would lay them out.

:- module(listing, [
    portray_clause/1,
    portray_clause/2,
    listing/0,
    listing/1,
    '$name_variables'/1
]).

%!  listing
%!  listing(+Predicates)
%   Prints the clauses of each predicate that is named, as Name or Name/Arity, or
%   else of all.
listing :-
    listing(_/_).

listing(Predicates) :-
    must_be(nonvar, Predicates),
    (   is_list(Predicates)
    ->  forall(member(Each, Predicates), listing(Each))
    ;   Predicates = _:Plain
    ->  listing(Plain)
    ;   atom(Predicates)
    ->  listing(Predicates/_)
    ;   Predicates = Name//Own
    ->  Arity is Own + 2,
        listing(Name/Arity)
    ;   forall(current_predicate(Predicates), list_predicate(Predicates))
    ).

list_predicate(Name/Arity) :-
    functor(Head, Name, Arity),
    (   '$find_predicate'(Head, Predicate),
        '$predicate_kind'(Predicate, dynamic)
    ->  write(':- dynamic '),
        writeq(Name/Arity),
        write('.\n\n')
    ;   true
    ),
    forall(clause(Head, Body), portray_clause((Head :- Body))),
    nl.

%!  portray_clause(@Clause)
%!  portray_clause(+Stream, @Clause)
%   Its variables are called A, B and so on, or _ if they occur once.
portray_clause(Clause) :-
    '$current_output'(Stream),
    portray_clause(Stream, Clause).

portray_clause(Given, Clause) :-
    '$stream_for'(output, text, Given, Stream),
    \+ \+ ( copy_term_nat(Clause, Copy),
            '$name_variables'(Copy),
            clause_text(Copy, Stream),
            '$put_text'(Stream, ".\n")
          ).

clause_text((Head :- Body), Stream) :-
    !,
    (   Body == true
    ->  term(Head, 1199, Stream)
    ;   rule(Head, " :-", Body, Stream)
    ).
clause_text((Head --> Body), Stream) :-
    !,
    rule(Head, " -->", Body, Stream).
clause_text((:- Goal), Stream) :-
    !,
    '$put_text'(Stream, ":- "),
    body(Goal, 3, Stream).
clause_text(Fact, Stream) :-
    term(Fact, 1199, Stream).

rule(Head, Neck, Body, Stream) :-
    term(Head, 1199, Stream),
    '$put_text'(Stream, Neck),
    new_line(4, Stream),
    body(Body, 4, Stream).

% Any further lines start at the column Indent, where the first has started.
body((First , Others), Indent, Stream) :-
    !,
    goal(First, Indent, Stream),
    '$put_text'(Stream, ","),
    new_line(Indent, Stream),
    body(Others, Indent, Stream).
body(Goal, Indent, Stream) :-
    goal(Goal, Indent, Stream).

goal(Goal, Indent, Stream) :-
    (   Goal = (_ , _)
    ->  Inner is Indent + 2,
        '$put_text'(Stream, "( "),
        body(Goal, Inner, Stream),
        close_at(Indent, Stream)
    ;   is_branching(Goal)
    ->  '$put_text'(Stream, "(   "),
        branches(Goal, Indent, Stream),
        close_at(Indent, Stream)
    ;   Goal = (\+ Negated)
    ->  Inner is Indent + 3,
        '$put_text'(Stream, "\\+ "),
        goal(Negated, Inner, Stream)
    ;   term(Goal, 999, Stream)
    ).

is_branching((_ ; _)).
is_branching((_ -> _)).
is_branching((_ *-> _)).

branches(Goal, Indent, Stream) :-
    Inner is Indent + 4,
    (   Goal = (Either ; Or)
    ->  (   Either = (_ ; _)
        ->  body(Either, Inner, Stream)
        ;   branches(Either, Indent, Stream)
        ),
        new_line(Indent, Stream),
        '$put_text'(Stream, ";   "),
        branches(Or, Indent, Stream)
    ;   arrow(Goal, If, Arrow, Then)
    ->  body(If, Inner, Stream),
        new_line(Indent, Stream),
        '$put_text'(Stream, Arrow),
        body(Then, Inner, Stream)
    ;   body(Goal, Inner, Stream)
    ).

arrow((If -> Then), If, "->  ", Then).
arrow((If *-> Then), If, "*-> ", Then).

close_at(Indent, Stream) :-
    new_line(Indent, Stream),
    '$put_text'(Stream, ")").

new_line(Indent, Stream) :-
    '$put_text'(Stream, "\n"),
    '$repetition'(0'\s, Indent, Spaces),
    '$put_text'(Stream, Spaces).

% With quotes, the names of variables, and a space after each comma.
term(Term, Priority, Stream) :-
    '$write_to'(Stream, Term, Priority, 11).

% ---- Naming variables ----

% Binds each variable of Term to a name, which only the writer can take.
'$name_variables'(Term) :-
    term_variables(Term, Variables),
    occurrences(Term, Occurrences, []),
    msort(Occurrences, Sorted),
    clumped(Sorted, Counts),
    maplist(name_if_single, Counts),
    foldl(name_by_number, Variables, 0, _).

occurrences(Term, Variables, Rest) :-
    (   var(Term)
    ->  Variables = [Term|Rest]
    ;   ground(Term)
    ->  Variables = Rest
    ;   Term =.. [_|Arguments],
        foldl(occurrences, Arguments, Variables, Rest)
    ).

name_if_single(Variable-Count) :-
    (   Count =:= 1
    ->  '$give_name'(Variable, '_')
    ;   true
    ).

name_by_number(Variable, Number, Next) :-
    (   var(Variable)
    ->  '$text_of_term'('$VAR'(Number), 0, 2, Name),
        '$give_name'(Variable, Name),
        Next is Number + 1
    ;   Next = Number
    ).
