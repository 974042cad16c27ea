% Opening and closing streams, and the current ones. See `support/streams.scm`.

:- module(streams, [
    open/3,
    open/4,
    open_string/2,
    close/1,
    close/2,
    current_input/1,
    current_output/1,
    set_input/1,
    set_output/1,
    flush_output/0,
    flush_output/1,
    flush/0,
    ttyflush/0,
    stream_property/2,
    set_stream/2,
    is_stream/1,
    with_output_to/2,
    see/1,
    seeing/1,
    seen/0,
    tell/1,
    append/1,
    telling/1,
    told/0,
    '$stream_for'/4,
    '$has_property'/2
]).

:- meta_predicate
    with_output_to(?, 0).

%!  open(+File, +Mode, -Stream)
%!  open(+File, +Mode, -Stream, +Options)
%   Mode is read, write, append or update. The options that matter are
%   alias(Atom), type(binary) and eof_action(error). Text is in UTF-8.
open(File, Mode, Stream) :-
    open(File, Mode, Stream, []).

open(File, Mode, Stream, Options) :-
    must_be(list(nonvar), Options),
    must_be(atom, Mode),
    (   mode(Mode, Direction, Bits)
    ->  true
    ;   domain_error(io_mode, Mode)
    ),
    (   '$text_of'(File, Path)
    ->  must_be(var, Stream)
    ;   must_be(nonvar, File),
        domain_error(source_sink, File)
    ),
    '$file_stream'(Path, Bits, Outcome),
    (   '$stream'(Outcome)
    ->  include(is_kept, Options, Kept),
        enrol(Outcome, [Direction, mode(Mode), file_name(File)|Kept]),
        Stream = Outcome
    ;   Outcome =:= -2
    ->  existence_error(source_sink, File)
    ;   permission_error(open, source_sink, File)
    ).

% The number is the mode of the primitive `open_file`.
mode(read, input, 1).
mode(write, output, 26).
mode(append, output, 12).
mode(update, output, 10).

is_kept(alias(_)).
is_kept(type(_)).
is_kept(eof_action(_)).

%!  open_string(+Text, -Stream)
%   Stream gives the characters of Text.
open_string(Given, Stream) :-
    '$text'(Given, Text),
    '$string_stream'(Text, Stream),
    enrol(Stream, [input, mode(read)]).

enrol(Stream, Properties) :-
    '$describe_stream'(Stream, Properties),
    '$open_streams'(Streams),
    '$set_open_streams'([Stream|Streams]).

%!  close(+Stream)
%!  close(+Stream, +Options)
%   If it was a current one, the standard one takes its place. Those stay open.
close(Given) :-
    stream(Given, Stream),
    '$open_streams'(Streams),
    (   selectchk(Stream, Streams, Others)
    ->  '$set_open_streams'(Others),
        '$describe_stream'(Stream, [closed]),
        (   '$current_input'(Stream)
        ->  set_input(user_input)
        ;   '$current_output'(Stream)
        ->  set_output(user_output)
        ;   true
        ),
        '$close_stream'(Stream)
    ;   true
    ).

close(Stream, _) :-
    close(Stream).

%!  flush_output
%!  flush_output(+Stream)
%!  flush
%!  ttyflush
flush_output :-
    current_output(Stream),
    flush_output(Stream).

flush_output(Given) :-
    '$stream_for'(output, _, Given, Stream),
    '$flush_stream'(Stream).

flush :-
    flush_output.

ttyflush :-
    flush_output(user_output).

% ---- The current streams ----

%!  current_input(?Stream)
%!  current_output(?Stream)
current_input(Stream) :-
    '$current_input'(Current),
    same_stream(Stream, Current).

current_output(Stream) :-
    '$current_output'(Current),
    same_stream(Stream, Current).

same_stream(Given, Stream) :-
    (   var(Given)
    ->  Given = Stream
    ;   stream(Given, Stream)
    ).

%!  set_input(+Stream)
%!  set_output(+Stream)
set_input(Given) :-
    '$stream_for'(input, _, Given, Stream),
    '$set_input'(Stream).

set_output(Given) :-
    '$stream_for'(output, _, Given, Stream),
    '$set_output'(Stream).

%!  with_output_to(+Sink, :Goal)
%   Runs Goal once, and gives what it writes. Sink is atom(A), string(S),
%   codes(Cs), chars(Cs), or one of the last two with a tail.
with_output_to(Sink, Goal) :-
    '$current_output'(Outer),
    '$new_sink'(Sink, Stream),
    '$set_output'(Stream),
    (   catch(Goal, Ball, true)
    ->  '$set_output'(Outer),
        (   var(Ball)
        ->  '$fill_sink'(Sink, Stream)
        ;   throw(Ball)
        )
    ;   '$set_output'(Outer),
        fail
    ).

% ---- The older way, by the names of files ----

%!  see(+File)
%!  tell(+File)
%!  append(+File)
%   Makes File the current input or output, and opens it unless it is open. The
%   name user stands for the standard stream.
see(File) :-
    named(File, read, user_input, Stream),
    set_input(Stream).

tell(File) :-
    named(File, write, user_output, Stream),
    set_output(Stream).

append(File) :-
    named(File, append, user_output, Stream),
    set_output(Stream).

named(File, Mode, Standard, Stream) :-
    must_be(nonvar, File),
    (   File == user
    ->  Stream = Standard
    ;   is_stream(File)
    ->  Stream = File
    ;   mode(Mode, Direction, _),
        stream_property(Stream, file_name(File)),
        '$has_property'(Stream, Direction)
    ->  true
    ;   open(File, Mode, Stream)
    ).

%!  seeing(-Stream)
%!  telling(-Stream)
%   Stream is the current one, or user for the standard one.
seeing(Stream) :-
    current_input(Current),
    older_name(Current, Stream).

telling(Stream) :-
    current_output(Current),
    older_name(Current, Stream).

older_name(Stream, Name) :-
    (   '$stream_handle'(Stream, Handle),
        Handle < 2
    ->  Name = user
    ;   Name = Stream
    ).

%!  seen
%!  told
%   Closes the current input or output.
seen :-
    current_input(Stream),
    close(Stream).

told :-
    current_output(Stream),
    close(Stream).

% ---- Properties ----

%!  is_stream(@Term)
%   Term is an open stream, or the alias of one.
is_stream(Term) :-
    (   '$stream'(Term)
    ->  \+ '$has_property'(Term, closed)
    ;   atom(Term),
        aliased(Term, _)
    ).

%!  stream_property(?Stream, ?Property)
%   Property is input, output, mode(M), alias(A), file_name(F), type(T) or
%   eof_action(A).
stream_property(Given, Property) :-
    (   var(Given)
    ->  any_stream(Stream),
        Given = Stream
    ;   stream(Given, Stream)
    ),
    properties(Stream, Properties),
    (   member(Property, Properties)
    ;   member(Property, [type(text), eof_action(eof_code)]),
        functor(Property, Name, 1),
        functor(Own, Name, 1),
        \+ memberchk(Own, Properties)
    ).

%!  set_stream(+Stream, +Property)
%   Changes one of the options of open/4.
set_stream(Given, Property) :-
    stream(Given, Stream),
    must_be(compound, Property),
    properties(Stream, Properties),
    (   is_kept(Property)
    ->  functor(Property, Name, Arity),
        functor(Earlier, Name, Arity),
        delete(Properties, Earlier, Others),
        '$describe_stream'(Stream, [Property|Others])
    ;   true
    ).

'$has_property'(Stream, Property) :-
    properties(Stream, Properties),
    memberchk(Property, Properties).

properties(Stream, Properties) :-
    '$stream_properties'(Stream, Own),
    (   Own == []
    ->  '$stream_handle'(Stream, Handle),
        standard(Alias, Handle, Direction, Mode),
        Properties = [Direction, mode(Mode), alias(Alias)]
    ;   Properties = Own
    ),
    !.

standard(user_input, 0, input, read).
standard(user_output, 1, output, append).
standard(user_error, 2, output, append).

any_stream(Stream) :-
    (   '$open_streams'(Streams),
        member(Stream, Streams)
    ;   between(0, 2, Handle),
        '$standard_stream'(Handle, Stream)
    ).

% ---- Taking a stream as an argument ----

% '$stream_for'(+Direction, ?Type, +Given, -Stream)
% An unbound Type allows both text and binary.
'$stream_for'(Direction, Type, Given, Stream) :-
    (   Given == user
    ->  once(standard(Alias, _, Direction, _)),
        stream(Alias, Stream)
    ;   stream(Given, Stream)
    ),
    properties(Stream, Properties),
    (   \+ memberchk(Direction, Properties)
    ->  permission_error(Direction, stream, Given)
    ;   memberchk(type(binary), Properties)
    ->  check_type(Type, binary, Direction, binary_stream, Given)
    ;   check_type(Type, text, Direction, text_stream, Given)
    ).

check_type(Wanted, Type, Direction, Kind, Given) :-
    (   Wanted = Type
    ->  true
    ;   permission_error(Direction, Kind, Given)
    ).

stream(Given, Stream) :-
    (   var(Given)
    ->  '$unbound_error'
    ;   '$stream'(Given),
        \+ '$has_property'(Given, closed)
    ->  Stream = Given
    ;   atom(Given),
        aliased(Given, Found)
    ->  Stream = Found
    ;   ( atom(Given) ; '$stream'(Given) )
    ->  existence_error(stream, Given)
    ;   domain_error(stream_or_alias, Given)
    ).

aliased(Alias, Stream) :-
    (   Alias == current_output
    ->  '$current_output'(Stream)
    ;   Alias == current_input
    ->  '$current_input'(Stream)
    ;   any_stream(Stream),
        '$has_property'(Stream, alias(Alias))
    ->  true
    ).
