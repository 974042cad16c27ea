% Output that follows a pattern.

:- module(format, [
    format/1,
    format/2,
    format/3,
    ansi_format/3,
    writef/1,
    writef/2
]).

%!  format(+Format)
%!  format(+Format, +Arguments)
%!  format(+Output, +Format, +Arguments)
%   Prints Format, in which each directive, such as ~w, takes the next argument.
%   Arguments that are no list are the only one. Output is a stream, or a sink as
%   for with_output_to/2.
%
%   A directive may have a number before its letter: digits, `c for the code of a
%   character, or * for the next argument.
%
%     ~w ~p ~q ~k  write, print, writeq, write_canonical
%     ~a ~s ~c     an atom, a text, a code
%     ~d ~D        an integer, with a point so many digits in; with commas
%     ~f ~e ~g     a number, with so many decimals
%     ~r ~R        an integer in that radix
%     ~n ~N ~~ ~i  new lines, one unless it is new, a tilde, nothing
%     ~| ~+ ~t     a column at that place, one so wide, a place for filling
format(Format) :-
    format(Format, []).

format(Format, Arguments) :-
    '$current_output'(Stream),
    format_to(Stream, Format, Arguments).

format(Output, Format, Arguments) :-
    (   compound(Output)
    ->  '$new_sink'(Output, Stream),
        format_to(Stream, Format, Arguments),
        '$fill_sink'(Output, Stream)
    ;   '$stream_for'(output, text, Output, Stream),
        format_to(Stream, Format, Arguments)
    ).

%!  ansi_format(+Attributes, +Format, +Arguments)
%   The same as format/2. The output has no colours.
ansi_format(_, Format, Arguments) :-
    format(Format, Arguments).

format_to(Stream, Format, Given) :-
    '$text'(Format, Text),
    '$codes_of'(Text, Codes),
    (   is_list(Given)
    ->  Arguments = Given
    ;   Arguments = [Given]
    ),
    '$stream_column'(Stream, Column),
    follow(Codes, Arguments, line(Stream, Column, [])).

% The state is line(Stream, Stop, Held). Stop is the place of the last column.
% From a ~t up to the next column the pieces are held, the newest first.
follow([], Arguments, Line) :-
    release(Line, 0, _),
    (   Arguments == []
    ->  true
    ;   complain('too many arguments')
    ).
follow([First|Codes], Arguments0, Line0) :-
    (   First =:= 0'~
    ->  count(Codes, Arguments0, Count, Arguments1, Letter, Later),
        directive(Letter, Count, Arguments1, Arguments, Line0, Line)
    ;   plain(Codes, Plain, Later),
        '$text_of_list'([First|Plain], Text),
        emit(Text, Line0, Line),
        Arguments = Arguments0
    ),
    follow(Later, Arguments, Line).

plain([], [], []).
plain([Code|Codes], Plain, Later) :-
    (   Code =:= 0'~
    ->  Plain = [],
        Later = [Code|Codes]
    ;   Plain = [Code|Others],
        plain(Codes, Others, Later)
    ).

% Reads a directive. Its Count is none if it has no number.
count(Codes, Arguments0, Count, Arguments, Letter, Later) :-
    (   Codes = [0'*|Rest]
    ->  next(Arguments0, Count, Arguments),
        '$check_natural'(Count)
    ;   Arguments = Arguments0,
        (   Codes = [0'`, Count|Rest]
        ->  true
        ;   digits(Codes, none, Count, Rest)
        )
    ),
    (   Rest = [Letter|Later]
    ->  true
    ;   complain('a directive is cut short')
    ).

digits(Codes, Count0, Count, Rest) :-
    (   Codes = [Code|Later],
        Code >= 0'0,
        Code =< 0'9
    ->  given(Count0, 0, Tens),
        Count1 is Tens * 10 + Code - 0'0,
        digits(Later, Count1, Count, Rest)
    ;   Count = Count0,
        Rest = Codes
    ).

given(Count, Usual, Value) :-
    (   Count == none
    ->  Value = Usual
    ;   Value = Count
    ).

next(Arguments0, Argument, Arguments) :-
    (   Arguments0 = [Argument|Arguments]
    ->  true
    ;   complain('not enough arguments')
    ).

complain(Problem) :-
    '$raise_error'(format(Problem)).

% ---- Directives ----

directive(Letter, Count, Arguments0, Arguments, Line0, Line) :-
    (   '$has_code'("nN~t|+", Letter)
    ->  Arguments = Arguments0,
        layout(Letter, Count, Line0, Line)
    ;   '$has_code'("wpqkascdDfegrRi", Letter)
    ->  next(Arguments0, Argument, Arguments),
        piece(Letter, Count, Argument, Text),
        emit(Text, Line0, Line)
    ;   '$text_of_list'([0'~, Letter], Directive),
        (   '$has_code'("@W", Letter)
        ->  '$raise_error'(not_supported(format(Directive)))
        ;   existence_error(format_character, Directive)
        )
    ).

layout(0'n, Count, Line0, Line) :-
    given(Count, 1, Times),
    release(Line0, 0, Line1),
    '$repetition'(0'\n, Times, Text),
    emit(Text, Line1, Line).
layout(0'N, _, Line0, Line) :-
    column(Line0, Column),
    Times is sign(Column),
    layout(0'n, Times, Line0, Line).
layout(0'~, _, Line0, Line) :-
    emit("~", Line0, Line).
layout(0't, Count, line(Stream, Stop, Held), Line) :-
    given(Count, 0'\s, Code),
    '$list_text'([Code], _),
    Line = line(Stream, Stop, [fill(Code)|Held]).
layout(0'|, Count, Line0, Line) :-
    column(Line0, Column),
    given(Count, Column, Stop),
    stop_at(Stop, Line0, Line).
layout(0'+, Count, Line0, Line) :-
    Line0 = line(_, Last, _),
    given(Count, 8, Width),
    Stop is Last + Width,
    stop_at(Stop, Line0, Line).

piece(0'w, _, Term, Text) :-
    '$text_of_term'(Term, 1200, 2, Text).
piece(0'q, _, Term, Text) :-
    '$text_of_term'(Term, 1200, 3, Text).
piece(0'k, _, Term, Text) :-
    '$text_of_term'(Term, 1200, 5, Text).
piece(0'p, _, Term, Text) :-
    '$text_stream'(Stream),
    '$describe_stream'(Stream, [output]),
    '$current_output'(Outer),
    '$set_output'(Stream),
    print(Term),
    '$set_output'(Outer),
    '$gathered'(Stream, Text).
piece(0'a, _, Atom, Text) :-
    '$atomic_text'(Atom, Text).
piece(0's, _, Given, Text) :-
    '$text'(Given, Text).
piece(0'c, Count, Code, Text) :-
    '$check_integer'(Code),
    '$list_text'([Code], _),
    given(Count, 1, Times),
    '$repetition'(Code, Times, Text).
piece(0'i, _, _, "").
piece(0'd, Count, Expression, Text) :-
    '$integer_numeral'(Expression, Count, "", Text).
piece(0'D, Count, Expression, Text) :-
    '$integer_numeral'(Expression, Count, ",", Text).
piece(0'f, Count, Expression, Text) :-
    given(Count, 6, Decimals),
    '$number_numeral'(fixed, Expression, Decimals, Text).
piece(0'e, Count, Expression, Text) :-
    given(Count, 6, Decimals),
    '$number_numeral'(exponent, Expression, Decimals, Text).
piece(0'g, Count, Expression, Text) :-
    given(Count, 6, Digits),
    '$number_numeral'(general, Expression, Digits, Text).
piece(0'r, Radix, Integer, Text) :-
    '$radix_numeral'(Integer, Radix, 0'a, Text).
piece(0'R, Radix, Integer, Text) :-
    '$radix_numeral'(Integer, Radix, 0'A, Text).

% ---- Columns ----

emit(Text, line(Stream, Stop, Held), Line) :-
    (   Held == []
    ->  '$put_text'(Stream, Text),
        Line = line(Stream, Stop, [])
    ;   Line = line(Stream, Stop, [text(Text)|Held])
    ).

column(line(Stream, _, Held), Column) :-
    '$stream_column'(Stream, Start),
    measure(Held, Start, Column, 0, _).

% Adds up the characters and the places for filling.
measure([], Width, Width, Fills, Fills).
measure([Piece|Pieces], Width0, Width, Fills0, Fills) :-
    (   Piece = text(Text)
    ->  '$size_of'(Text, Size),
        Width1 is Width0 + Size,
        measure(Pieces, Width1, Width, Fills0, Fills)
    ;   Fills1 is Fills0 + 1,
        measure(Pieces, Width0, Width, Fills1, Fills)
    ).

% With no ~t, a column is filled at its end.
stop_at(Stop, line(Stream, _, Held), Line) :-
    column(line(Stream, _, Held), Column),
    Padding is max(0, Stop - Column),
    Reached is Column + Padding,
    (   Held == []
    ->  release(line(Stream, Reached, [fill(0'\s)]), Padding, Line)
    ;   release(line(Stream, Reached, Held), Padding, Line)
    ).

% Prints what is held. Its places for filling share the Padding, and the last has
% what is left over.
release(line(Stream, Stop, Held), Padding, line(Stream, Stop, [])) :-
    measure(Held, 0, _, 0, Fills),
    Share is Padding // max(1, Fills),
    Extra is Padding - Share * Fills,
    put_held(Held, Share, Extra, Stream).

put_held([], _, _, _).
put_held([Piece|Earlier], Share, Extra, Stream) :-
    (   Piece = fill(Code)
    ->  put_held(Earlier, Share, 0, Stream),
        Times is Share + Extra,
        '$repetition'(Code, Times, Text)
    ;   put_held(Earlier, Share, Extra, Stream),
        Piece = text(Text)
    ),
    '$put_text'(Stream, Text).

% ---- The older way ----

%!  writef(+Format)
%!  writef(+Format, +Arguments)
%   In Format, %w and %d write the next argument, %s prints a text, and \n and \l
%   end the line.
writef(Format) :-
    writef(Format, []).

writef(Format, Arguments) :-
    string_codes(Format, Codes),
    write_each(Codes, Arguments).

write_each([], _).
write_each([Code|Codes], Arguments) :-
    (   Code =:= 0'%,
        Codes = [Letter|Later],
        Arguments = [Argument|Others],
        '$has_code'("wds", Letter)
    ->  (   Letter =:= 0's
        ->  format("~s", [Argument])
        ;   write(Argument)
        ),
        write_each(Later, Others)
    ;   Code =:= 0'\\,
        Codes = [Letter|Later],
        '$has_code'("nl", Letter)
    ->  nl,
        write_each(Later, Arguments)
    ;   put_char(Code),
        write_each(Codes, Arguments)
    ).
