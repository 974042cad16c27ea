% For SWI-Prolog: prints the answers of each file named as Kleene does, then a line `% end`.

:- initialization(main, main).

main(Files) :-
    set_prolog_flag(occurs_check, true),
    % Optimisations are off. That of last calls can let `p(Z, Z)` match the fact `p(a, b)`.
    set_prolog_flag(optimise_unify, false),
    set_prolog_flag(last_call_optimisation, false),
    forall(member(File, Files), (run(File), writeln('% end'))).

% A file's path is also the name of the module that holds its clauses.
run(File) :-
    setup_call_cleanup(open(File, read, Stream), sentences(Stream, Sentences), close(Stream)),
    forall(member((:- Directive)-_, Sentences), File:Directive),
    forall((member(Clause-_, Sentences), Clause \= (?- _), Clause \= (:- _)), assertz(File:Clause)),
    forall(member((?- Goal)-Names, Sentences), ask(File:Goal, Names)).

sentences(Stream, Sentences) :-
    read_term(Stream, Term, [variable_names(Names)]),
    (   Term == end_of_file
    ->  Sentences = []
    ;   Sentences = [Term-Names|Rest],
        sentences(Stream, Rest)
    ).

ask(Goal, Names) :-
    aggregate_all(count, (Goal, answer(Names)), Count),
    (Count =:= 0 -> writeln(false) ; true).

answer(Names) :-
    exclude(is_hidden, Names, Listed),
    exclude(is_alone(Listed), Listed, Shown),
    term_variables(Shown, Variables),
    foldl(number_variable, Variables, Numbered, 1, _),
    maplist(binding(Numbered), Shown, Bindings),
    (Bindings == [] -> Line = true ; atomic_list_concat(Bindings, ', ', Line)),
    writeln(Line).

is_hidden(Name = _) :- sub_atom(Name, 0, 1, _, '_').

is_alone(Listed, _ = Value) :- var(Value), occurrences_of_var(Value, Listed, 1).

number_variable(Variable, Name = Variable, N, Next) :- atom_concat('_', N, Name), Next is N + 1.

binding(Numbered, Name = Value, Text) :-
    Options = [quoted(true), numbervars(true), priority(699), variable_names(Numbered)],
    format(atom(Text), '~w = ~W', [Name, Value, Options]).
