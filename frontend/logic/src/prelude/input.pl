% Reading characters, bytes and lines. Without a stream, each reads the current
% input.

:- module(input, [
    get_char/1,
    get_char/2,
    peek_char/1,
    peek_char/2,
    get_code/1,
    get_code/2,
    peek_code/1,
    peek_code/2,
    get_byte/1,
    get_byte/2,
    peek_byte/1,
    peek_byte/2,
    get0/1,
    get0/2,
    get/1,
    get/2,
    skip/1,
    skip/2,
    at_end_of_stream/0,
    at_end_of_stream/1,
    read_line_to_codes/2,
    read_line_to_string/2,
    read_stream_to_codes/2,
    read_string/3,
    read_string/5,
    read_file_to_codes/3,
    read_file_to_string/3,
    '$text_input'/2
]).

%!  get_char(+Stream, ?Char)
%!  peek_char(+Stream, ?Char)
%   Char is the next character, or end_of_file. The second leaves it unread.
get_char(Char) :-
    '$current_input'(Stream),
    get_char(Stream, Char).

get_char(Stream, Char) :-
    get_code(Stream, Code),
    as_char(Code, Char).

peek_char(Char) :-
    '$current_input'(Stream),
    peek_char(Stream, Char).

peek_char(Stream, Char) :-
    peek_code(Stream, Code),
    as_char(Code, Char).

as_char(Code, Char) :-
    (   Code < 0
    ->  Char = end_of_file
    ;   '$character_atom'(Code, Char)
    ).

%!  get_code(+Stream, ?Code)
%!  peek_code(+Stream, ?Code)
%   The same with a code, or -1.
get_code(Code) :-
    '$current_input'(Stream),
    get_code(Stream, Code).

get_code(Given, Code) :-
    '$text_input'(Given, Stream),
    '$take_code'(Stream, Code).

peek_code(Code) :-
    '$current_input'(Stream),
    peek_code(Stream, Code).

peek_code(Given, Code) :-
    '$text_input'(Given, Stream),
    '$peek_code'(Stream, Code).

'$text_input'(Given, Stream) :-
    '$stream_for'(input, text, Given, Stream),
    (   '$past_end'(Stream),
        '$has_property'(Stream, eof_action(error))
    ->  permission_error(input, past_end_of_stream, Given)
    ;   true
    ).

%!  get_byte(+Stream, ?Byte)
%!  peek_byte(+Stream, ?Byte)
%   The same for a binary stream.
get_byte(Byte) :-
    '$current_input'(Stream),
    get_byte(Stream, Byte).

get_byte(Given, Byte) :-
    '$stream_for'(input, binary, Given, Stream),
    '$next_byte'(Stream, 1, Byte).

peek_byte(Byte) :-
    '$current_input'(Stream),
    peek_byte(Stream, Byte).

peek_byte(Given, Byte) :-
    '$stream_for'(input, binary, Given, Stream),
    '$next_byte'(Stream, 0, Byte).

%!  at_end_of_stream(+Stream)
%   Nothing is left to read.
at_end_of_stream :-
    '$current_input'(Stream),
    at_end_of_stream(Stream).

at_end_of_stream(Given) :-
    '$stream_for'(input, Type, Given, Stream),
    (   Type == binary
    ->  '$next_byte'(Stream, 0, -1)
    ;   '$peek_code'(Stream, -1)
    ).

% ---- The older names ----

%!  get0(+Stream, ?Code)
%   The same as get_code/2.
get0(Code) :-
    get_code(Code).

get0(Stream, Code) :-
    get_code(Stream, Code).

%!  get(+Stream, ?Code)
%   Code is the next that is no space.
get(Code) :-
    '$current_input'(Stream),
    get(Stream, Code).

get(Stream, Code) :-
    get_code(Stream, Next),
    (   between(0, 32, Next)
    ->  get(Stream, Code)
    ;   Code = Next
    ).

%!  skip(+Stream, +Char)
%   Reads up to and including this character, or else to the end.
skip(Char) :-
    '$current_input'(Stream),
    skip(Stream, Char).

skip(Stream, Char) :-
    read_string(Stream, [Char], "", _, _).

% ---- Lines and files ----

%!  read_line_to_string(+Stream, -Line)
%!  read_line_to_codes(+Stream, -Line)
%   Line is the next, without its ending, or else end_of_file.
read_line_to_string(Stream, Line) :-
    read_string(Stream, "\n", "\r", Last, Text),
    (   Last < 0,
        Text == ""
    ->  Line = end_of_file
    ;   Line = Text
    ).

read_line_to_codes(Stream, Line) :-
    read_line_to_string(Stream, Text),
    (   string(Text)
    ->  string_codes(Text, Line)
    ;   Line = Text
    ).

%!  read_string(+Stream, +Separators, +Padding, -Last, -String)
%   Reads up to the code Last, which is one of Separators or else -1. String has
%   what came before, without Padding at its ends.
read_string(Given, Separators, Padding, Last, String) :-
    '$text_input'(Given, Stream),
    '$text'(Separators, Stops),
    codes_up_to(Stops, -1, Stream, Codes, Stop),
    split_string(Codes, "", Padding, [Text]),
    Last = Stop,
    String = Text.

%!  read_string(+Stream, ?Length, -String)
%   Reads Length characters at most, or all if that is unknown.
read_string(Given, Length, String) :-
    '$text_input'(Given, Stream),
    (   var(Length)
    ->  codes_up_to("", -1, Stream, Codes, _),
        length(Codes, Length)
    ;   '$check_natural'(Length),
        codes_up_to("", Length, Stream, Codes, _)
    ),
    string_codes(Text, Codes),
    String = Text.

% A negative Most is no limit.
codes_up_to(Stops, Most, Stream, Codes, Last) :-
    (   Most =:= 0
    ->  Codes = []
    ;   '$take_code'(Stream, Code),
        (   ( Code < 0 ; '$has_code'(Stops, Code) )
        ->  Codes = [],
            Last = Code
        ;   Codes = [Code|Later],
            Fewer is Most - 1,
            codes_up_to(Stops, Fewer, Stream, Later, Last)
        )
    ).

%!  read_stream_to_codes(+Stream, -Codes)
%!  read_file_to_codes(+File, -Codes, +Options)
%!  read_file_to_string(+File, -String, +Options)
%   Reads all that there is.
read_stream_to_codes(Stream, Codes) :-
    read_string(Stream, _, String),
    string_codes(String, Codes).

read_file_to_codes(File, Codes, Options) :-
    read_file_to_string(File, String, Options),
    string_codes(String, Codes).

read_file_to_string(File, String, _) :-
    open(File, read, Stream),
    read_string(Stream, _, Text),
    close(Stream),
    String = Text.
