% Calling the body of a grammar rule. `load/grammar.rs` translates whole rules.

:- module(grammar, [
    phrase/2,
    phrase/3,
    phrase_from_file/2,
    phrase_from_stream/2
]).

:- meta_predicate
    phrase(//, ?),
    phrase(//, ?, ?),
    phrase_from_file(//, +),
    phrase_from_stream(//, +).

%!  phrase(:Body, ?List)
%   The whole of List is a phrase of the kind that Body describes.
phrase(Body, List) :-
    phrase(Body, List, []).

%!  phrase(:Body, ?List, ?Rest)
%   List starts with such a phrase, and goes on as Rest.
phrase(Body, List, Rest) :-
    check_start(List),
    check_start(Rest),
    '$current_choice'(Barrier),
    parse(Body, Barrier, List, Rest).

%!  phrase_from_file(:Body, +File)
%!  phrase_from_stream(:Body, +Stream)
%   The codes of the text are such a phrase. All of it is read first.
phrase_from_file(Body, File) :-
    read_file_to_codes(File, Codes, []),
    phrase(Body, Codes).

phrase_from_stream(Body, Stream) :-
    read_stream_to_codes(Stream, Codes),
    phrase(Body, Codes).

check_start(List) :-
    (   \+ List = [],
        \+ List = [_|_]
    ->  '$type_error'(list, List)
    ;   true
    ).

% A cut in the body goes back to Barrier.
parse(Body, _, _, _) :-
    var(Body),
    !,
    '$unbound_error'.
parse((First , Second), Barrier, List, Rest) :-
    !,
    parse(First, Barrier, List, Middle),
    parse(Second, Barrier, Middle, Rest).
parse((Either ; Or), Barrier, List, Rest) :-
    !,
    (   nonvar(Either),
        Either = (If -> Then)
    ->  (   phrase(If, List, Middle)
        ->  parse(Then, Barrier, Middle, Rest)
        ;   parse(Or, Barrier, List, Rest)
        )
    ;   parse(Either, Barrier, List, Rest)
    ;   parse(Or, Barrier, List, Rest)
    ).
parse((Either | Or), Barrier, List, Rest) :-
    !,
    parse((Either ; Or), Barrier, List, Rest).
parse((If -> Then), Barrier, List, Rest) :-
    !,
    once(phrase(If, List, Middle)),
    parse(Then, Barrier, Middle, Rest).
parse(\+ Body, _, List, Rest) :-
    !,
    \+ phrase(Body, List, _),
    List = Rest.
parse({Goal}, Barrier, List, Rest) :-
    !,
    '$solve'(Goal, Barrier),
    List = Rest.
parse(!, Barrier, List, Rest) :-
    !,
    '$cut'(Barrier),
    List = Rest.
parse([], _, List, Rest) :-
    !,
    List = Rest.
parse([First|Others], _, List, Rest) :-
    !,
    '$check_list'(Others),
    append([First|Others], Rest, List).
parse(Body, _, List, Rest) :-
    (   string(Body)
    ->  '$codes_of'(Body, Codes),
        append(Codes, Rest, List)
    ;   call(Body, List, Rest)
    ).
