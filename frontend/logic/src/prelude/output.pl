% Writing terms and characters. Without a stream, each writes to the current
% output. For the numbers that stand for styles, see `support/write.scm`.

:- module(output, [
    writeln/1,
    writeln/2,
    write/2,
    writeq/2,
    nl/1,
    print/1,
    print/2,
    write_canonical/1,
    write_canonical/2,
    display/1,
    display/2,
    write_term/2,
    write_term/3,
    put_char/1,
    put_char/2,
    put/1,
    put/2,
    put_code/1,
    put_code/2,
    put_byte/1,
    put_byte/2,
    tab/1,
    tab/2,
    '$new_sink'/2,
    '$fill_sink'/2
]).

%!  writeln(@Term)
%   Prints Term and ends the line.
writeln(Term) :-
    write(Term),
    nl.

writeln(Stream, Term) :-
    write(Stream, Term),
    nl(Stream).

%!  write(+Stream, @Term)
%!  writeq(+Stream, @Term)
%!  nl(+Stream)
write(Stream, Term) :-
    write_in_style(Stream, Term, 1200, 2).

writeq(Stream, Term) :-
    write_in_style(Stream, Term, 1200, 3).

nl(Stream) :-
    write(Stream, '\n').

write_in_style(Given, Term, Priority, Style) :-
    '$stream_for'(output, text, Given, Stream),
    '$write_to'(Stream, Term, Priority, Style).

%!  print(@Term)
%   Like writeq/1, unless the program's portray/1 takes Term.
print(Term) :-
    (   nonvar(Term),
        user:portray(Term)
    ->  true
    ;   writeq(Term)
    ).

print(Given, Term) :-
    '$stream_for'(output, text, Given, Stream),
    '$current_output'(Outer),
    '$set_output'(Stream),
    print(Term),
    '$set_output'(Outer).

%!  write_canonical(+Stream, @Term)
%   Prints Term so that it can be read back whatever the operators are.
write_canonical(Term) :-
    '$current_output'(Stream),
    write_canonical(Stream, Term).

write_canonical(Stream, Term) :-
    \+ \+ ( '$name_variables'(Term),
            write_in_style(Stream, Term, 1200, 5)
          ).

%!  display(+Stream, @Term)
%   Prints Term without operators and without quotes.
display(Term) :-
    '$current_output'(Stream),
    display(Stream, Term).

display(Stream, Term) :-
    write_in_style(Stream, Term, 1200, 4).

%!  write_term(+Stream, @Term, +Options)
%   The options are quoted(true), numbervars(true), ignore_ops(true), fullstop(true),
%   nl(true), spacing(next_argument), priority(N), max_depth(N) and
%   variable_names([Name = Variable, ...]). Others are ignored.
write_term(Term, Options) :-
    '$current_output'(Stream),
    write_term(Stream, Term, Options).

write_term(Stream, Term, Options) :-
    must_be(list(nonvar), Options),
    foldl(add_style, Options, 0, Style),
    option(priority(Priority), Options, 1200),
    '$check_integer'(Priority),
    option(max_depth(Depth), Options, 0),
    option(variable_names(Names), Options, []),
    \+ \+ ( maplist(give_name, Names),
            abridged(Depth, Term, Shown),
            write_in_style(Stream, Shown, Priority, Style)
          ),
    (   option(fullstop(true), Options)
    ->  (   option(nl(true), Options)
        ->  write(Stream, '.\n')
        ;   write(Stream, '. ')
        )
    ;   option(nl(true), Options)
    ->  nl(Stream)
    ;   true
    ).

add_style(Option, Style0, Style) :-
    (   style(Known, Bit),
        Known == Option
    ->  Style is Style0 \/ Bit
    ;   Style = Style0
    ).

style(quoted(true), 1).
style(numbervars(true), 2).
style(ignore_ops(true), 4).
style(spacing(next_argument), 8).

give_name(Name = Variable) :-
    must_be(atom, Name),
    '$give_name'(Variable, Name).

% Shown has `...` for what lies deeper than Depth, unless that is 0.
abridged(Depth, Term, Shown) :-
    (   Depth =:= 0
    ->  Shown = Term
    ;   within(Depth, Term, Shown)
    ).

within(Depth, Term, Shown) :-
    Deeper is Depth - 1,
    (   Depth =< 0
    ->  Shown = '...'
    ;   \+ compound(Term)
    ->  Shown = Term
    ;   Term = [First|Rest]
    ->  within(Depth, First, ShownFirst),
        (   Rest == []
        ->  Shown = [ShownFirst]
        ;   Deeper =< 1
        ->  Shown = [ShownFirst|'...']
        ;   within(Deeper, Rest, ShownRest),
            Shown = [ShownFirst|ShownRest]
        )
    ;   Term =.. [Name|Arguments],
        maplist(within(Deeper), Arguments, ShownArguments),
        Shown =.. [Name|ShownArguments]
    ).

% ---- Characters and bytes ----

%!  put_char(+Stream, +Char)
%!  put_code(+Stream, +Code)
%!  put(+Stream, +Code)
%   Each takes a character as an atom or as a code.
put_char(Char) :-
    '$current_output'(Stream),
    put_char(Stream, Char).

put_char(Given, Char) :-
    '$stream_for'(output, text, Given, Stream),
    '$list_text'([Char], Text),
    '$put_text'(Stream, Text).

put_code(Code) :-
    put_char(Code).

put_code(Stream, Code) :-
    put_char(Stream, Code).

put(Code) :-
    put_char(Code).

put(Stream, Code) :-
    put_char(Stream, Code).

%!  put_byte(+Stream, +Byte)
put_byte(Byte) :-
    '$current_output'(Stream),
    put_byte(Stream, Byte).

put_byte(Given, Byte) :-
    '$stream_for'(output, binary, Given, Stream),
    (   is_of_type(between(0, 255), Byte)
    ->  '$put_byte'(Stream, Byte)
    ;   '$expected'(byte, Byte)
    ).

%!  tab(+Stream, +Count)
%   Prints so many spaces. Count is an expression.
tab(Count) :-
    spaces(Count, Spaces),
    write(Spaces).

tab(Stream, Count) :-
    spaces(Count, Spaces),
    write(Stream, Spaces).

spaces(Expression, Spaces) :-
    Count is max(0, Expression),
    '$check_integer'(Count),
    '$repetition'(0'\s, Count, Spaces).

% ---- Writing to a term, as in format(atom(A), ...) ----

'$new_sink'(Sink, Stream) :-
    (   nonvar(Sink),
        memberchk(Sink,
                  [ atom(_), string(_), codes(_), codes(_, _), chars(_),
                    chars(_, _)
                  ])
    ->  '$text_stream'(Stream),
        '$describe_stream'(Stream, [output, mode(write)])
    ;   must_be(nonvar, Sink),
        domain_error(output_sink, Sink)
    ).

'$fill_sink'(Sink, Stream) :-
    '$gathered'(Stream, Text),
    fill(Sink, Text).

fill(atom(Atom), Text) :-
    '$interned'(Text, Atom).
fill(string(Text), Text).
fill(codes(Codes), Text) :-
    '$codes_of'(Text, Codes).
fill(chars(Chars), Text) :-
    '$character_atoms'(Text, Chars).
fill(codes(Codes, Tail), Text) :-
    '$codes_of'(Text, Own),
    append(Own, Tail, Codes).
fill(chars(Chars, Tail), Text) :-
    '$character_atoms'(Text, Own),
    append(Own, Tail, Chars).
