% Reading terms at run time. The text of a clause is taken from its stream, cut
% into tokens, and parsed by the rules of `parse.rs`.

:- module(reader, [
    read/1,
    read/2,
    read_term/2,
    read_term/3,
    read_term_from_atom/3,
    atom_to_term/3,
    term_to_atom/2,
    term_string/2,
    term_string/3
]).

%!  read(+Stream, ?Term)
%   Term is the next one, up to its full stop, or else end_of_file.
read(Term) :-
    read_term(Term, []).

read(Stream, Term) :-
    read_term(Stream, Term, []).

%!  read_term(+Stream, ?Term, +Options)
%   The options give variables(All), variable_names(Named) and singletons(Named),
%   where Named has Name = Variable for each. Others are ignored.
read_term(Term, Options) :-
    '$current_input'(Stream),
    read_term(Stream, Term, Options).

read_term(Given, Term, Options) :-
    must_be(list(nonvar), Options),
    '$text_input'(Given, Stream),
    clause_text(Stream, other, Codes, End),
    '$tokens'(Codes, Tokens),
    (   End == end_of_file,
        Tokens \== []
    ->  syntax_error(end_of_file)
    ;   parse(Tokens, End, Term, Options)
    ).

%!  read_term_from_atom(+Text, ?Term, +Options)
%   The same for a text, which needs no full stop.
read_term_from_atom(Given, Term, Options) :-
    must_be(list(nonvar), Options),
    '$text'(Given, Text),
    '$string_stream'(Text, Stream),
    clause_text(Stream, other, Codes, End),
    '$tokens'(Codes, Tokens),
    parse(Tokens, End, Term, Options).

%!  atom_to_term(+Text, ?Term, -Names)
atom_to_term(Text, Term, Names) :-
    read_term_from_atom(Text, Term, [variable_names(Names)]).

%!  term_to_atom(?Term, ?Atom)
%!  term_string(?Term, ?String)
%!  term_string(?Term, ?String, +Options)
%   Reads the text if it is given, and else writes Term with quotes.
term_to_atom(Term, Atom) :-
    (   var(Atom)
    ->  term_string(Term, String),
        atom_string(Atom, String)
    ;   read_term_from_atom(Atom, Term, [])
    ).

term_string(Term, String) :-
    term_string(Term, String, []).

term_string(Term, String, Options) :-
    (   var(String)
    ->  '$text_of_term'(Term, 1200, 3, String)
    ;   read_term_from_atom(String, Term, Options)
    ).

% ---- The text of a clause ----

% clause_text(+Stream, +After, -Codes, -End)
% Codes has a space for each comment. End is stop or end_of_file. After tells what
% the last token is so far: zero, digits, word, signs or other.
clause_text(Stream, After, Codes, End) :-
    '$take_code'(Stream, Code),
    (   Code < 0
    ->  Codes = [],
        End = end_of_file
    ;   Code =:= 0'.,
        After \== signs,
        '$peek_code'(Stream, Next),
        ( Next < 0 ; Next =:= 0'% ; '$space'(Next) )
    ->  Codes = [],
        End = stop
    ;   text_from(Code, After, Stream, Codes, Later, Now),
        clause_text(Stream, Now, Later, End)
    ).

% Takes a character, and all that belongs with it if it opens a comment or a quote.
text_from(Code, After, Stream, Codes, Later, Now) :-
    (   Code =:= 0'%
    ->  skip_line(Stream),
        Codes = [0'\s|Later],
        Now = other
    ;   Code =:= 0'/,
        After \== signs,
        '$peek_code'(Stream, 0'*)
    ->  '$take_code'(Stream, _),
        skip_comment(Stream),
        Codes = [0'\s|Later],
        Now = other
    ;   Codes = [Code|Inside],
        (   Code =:= 0'\',
            After == zero
        ->  character_text(Stream, Inside, Later),
            Now = other
        ;   '$has_code'("'\"`", Code),
            After \== digits
        ->  quoted_text(Code, Stream, Inside, Later),
            Now = other
        ;   Inside = Later,
            kind_after(After, Code, Now)
        )
    ).

kind_after(After, Code, Now) :-
    (   '$symbolic'(Code)
    ->  Now = signs
    ;   \+ '$word_code'(Code)
    ->  Now = other
    ;   ( After == word ; Code > 0'9 )
    ->  Now = word
    ;   Code =:= 0'0,
        memberchk(After, [signs, other])
    ->  Now = zero
    ;   Now = digits
    ).

skip_line(Stream) :-
    '$take_code'(Stream, Code),
    (   ( Code < 0 ; Code =:= 0'\n )
    ->  true
    ;   skip_line(Stream)
    ).

skip_comment(Stream) :-
    '$take_code'(Stream, Code),
    (   Code < 0
    ->  syntax_error(end_of_file_in_block_comment)
    ;   Code =:= 0'*,
        '$peek_code'(Stream, 0'/)
    ->  '$take_code'(Stream, _)
    ;   skip_comment(Stream)
    ).

% What follows 0'.
character_text(Stream, [Code|Codes], Later) :-
    code_in_quotes(Stream, Code),
    (   Code =:= 0'\\
    ->  escape_text(Stream, Codes, Later)
    ;   Code =:= 0'\',
        '$peek_code'(Stream, Code)
    ->  '$take_code'(Stream, _),
        Codes = [Code|Later]
    ;   Codes = Later
    ).

% A doubled quote is taken as an end, and then a beginning.
quoted_text(Quote, Stream, [Code|Codes], Later) :-
    code_in_quotes(Stream, Code),
    (   Code =:= Quote
    ->  Codes = Later
    ;   Code =:= 0'\\
    ->  escape_text(Stream, Codes, Rest),
        quoted_text(Quote, Stream, Rest, Later)
    ;   quoted_text(Quote, Stream, Codes, Later)
    ).

escape_text(Stream, [Code|Codes], Later) :-
    code_in_quotes(Stream, Code),
    (   Code =:= 0'x
    ->  numbered_text(16, Stream, Codes, Later)
    ;   between(0'0, 0'7, Code)
    ->  numbered_text(8, Stream, Codes, Later)
    ;   Codes = Later
    ).

% The digits of an escape, and the backslash that may close it.
numbered_text(Radix, Stream, Codes, Later) :-
    '$peek_code'(Stream, Code),
    (   Code =:= 0'\\
    ->  '$take_code'(Stream, _),
        Codes = [Code|Later]
    ;   Code >= 0,
        '$digit_weight'(Code, Weight),
        Weight < Radix
    ->  '$take_code'(Stream, _),
        Codes = [Code|Others],
        numbered_text(Radix, Stream, Others, Later)
    ;   Codes = Later
    ).

code_in_quotes(Stream, Code) :-
    '$take_code'(Stream, Code),
    (   Code < 0
    ->  syntax_error(end_of_file_in_quoted)
    ;   true
    ).

% ---- Variables and options ----

parse(Tokens, End, Term, Options) :-
    with_variables(Tokens, Prepared, Occurrences),
    keysort(Occurrences, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(identify, Groups),
    (   Tokens == [],
        End == end_of_file
    ->  Read = end_of_file
    ;   '$parse_term'(Prepared, Read)
    ),
    Term = Read,
    maplist(read_option(Read, Occurrences, Groups), Options).

% Gives each occurrence of a variable a new one, and lists those that are named.
with_variables([], [], []).
with_variables([Token|Tokens], [Prepared|Others], Occurrences) :-
    (   Token = variable(Name)
    ->  Prepared = variable(Variable),
        (   Name == '_'
        ->  Occurrences = Later
        ;   Occurrences = [Name-Variable|Later]
        )
    ;   Prepared = Token,
        Occurrences = Later
    ),
    with_variables(Tokens, Others, Later).

identify(_-[Variable|Others]) :-
    maplist(=(Variable), Others).

read_option(Term, Occurrences, Groups, Option) :-
    (   Option = variables(Variables)
    ->  term_variables(Term, Variables)
    ;   Option = variable_names(Names)
    ->  list_to_set(Occurrences, Distinct),
        maplist(as_name, Distinct, Names)
    ;   Option = singletons(Names)
    ->  include(is_single(Groups), Occurrences, Single),
        maplist(as_name, Single, Names)
    ;   true
    ).

as_name(Name-Variable, Name = Variable).

is_single(Groups, Name-_) :-
    memberchk(Name-[_], Groups).
