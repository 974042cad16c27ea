% Strings. Where one is given, any *text* will do: an atom, a number, or a list of
% codes or of characters. The primitives take atoms and strings alike.

:- module(strings, [
    string_length/2,
    string_code/3,
    string_codes/2,
    string_chars/2,
    atom_string/2,
    string_to_atom/2,
    number_string/2,
    text_to_string/2,
    string_upper/2,
    string_lower/2,
    string_concat/3,
    text_concat/3,
    sub_string/5,
    atomics_to_string/2,
    atomics_to_string/3,
    split_string/4,
    string_lines/2,
    normalize_space/2,
    '$occurrence'/5,
    '$text'/2,
    '$atomic_text'/2,
    '$list_text'/2
]).

%!  string_length(+Text, ?Length)
%   Text has Length characters.
string_length(Given, Length) :-
    '$text'(Given, Text),
    (   var(Length)
    ->  true
    ;   '$check_integer'(Length)
    ),
    '$size_of'(Text, Length).

%!  string_code(+Index, +Text, ?Code)
%   Text has this Code at Index, counting from 1.
string_code(Index, Given, Code) :-
    '$check_natural'(Index),
    '$text'(Given, Text),
    '$size_of'(Text, Size),
    between(1, Size, Index),
    Position is Index - 1,
    '$code_at'(Text, Position, Code).

% ---- Conversions ----

%!  text_to_string(+Text, ?String)
text_to_string(Given, String) :-
    '$text'(Given, Text),
    '$as_string'(Text, String).

%!  string_codes(?String, ?Codes)
%!  string_chars(?String, ?Chars)
string_codes(String, Codes) :-
    (   var(String)
    ->  text_to_string(Codes, String)
    ;   '$text'(String, Text),
        '$codes_of'(Text, Codes)
    ).

string_chars(String, Chars) :-
    (   var(String)
    ->  text_to_string(Chars, String)
    ;   '$text'(String, Text),
        '$character_atoms'(Text, Chars)
    ).

%!  atom_string(?Atom, ?String)
%!  string_to_atom(?String, ?Atom)
atom_string(Atom, String) :-
    (   var(Atom)
    ->  '$text'(String, Text),
        '$interned'(Text, Atom)
    ;   '$text'(Atom, Text),
        result(Text, String)
    ).

string_to_atom(String, Atom) :-
    atom_string(Atom, String).

%!  number_string(?Number, ?String)
%   String spells Number, after any spaces. It fails if it spells none.
number_string(Number, String) :-
    (   var(String)
    ->  must_be(number, Number),
        '$text_of'(Number, String)
    ;   '$text'(String, Text),
        '$number_after_spaces'(Text, Number)
    ).

%!  string_upper(+Text, -Upper)
%!  string_lower(+Text, -Lower)
string_upper(Given, Upper) :-
    in_case(upper, Given, Upper).

string_lower(Given, Lower) :-
    in_case(lower, Given, Lower).

in_case(Case, Given, String) :-
    '$text'(Given, Text),
    '$codes_of'(Text, Codes),
    each_in_case(Codes, Case, Changed),
    '$text_of_list'(Changed, Result),
    result(Result, String).

each_in_case([], _, []).
each_in_case([Code|Codes], Case, [Changed|Others]) :-
    (   Case == upper
    ->  '$upper_case'(Code, Changed)
    ;   '$lower_case'(Code, Changed)
    ),
    each_in_case(Codes, Case, Others).

% ---- Parts and wholes ----

%!  string_concat(?Front, ?Back, ?Whole)
%!  text_concat(?Front, ?Back, ?Whole)
%   Whole is Front and then Back. Given only Whole, it finds every split.
string_concat(Front, Back, Whole) :-
    (   nonvar(Front),
        nonvar(Back)
    ->  '$atomic_text'(Front, FrontText),
        '$atomic_text'(Back, BackText),
        '$both_texts'(FrontText, BackText, Text),
        result(Text, Whole)
    ;   nonvar(Back)
    ->  sub_string(Whole, Before, _, 0, Back),
        sub_string(Whole, 0, Before, _, Front)
    ;   sub_string(Whole, 0, Before, _, Front),
        sub_string(Whole, Before, _, 0, Back)
    ).

text_concat(Front, Back, Whole) :-
    (   ( string(Front) ; string(Back) ; string(Whole) )
    ->  string_concat(Front, Back, Whole)
    ;   ( is_list(Front) ; is_list(Back) ; is_list(Whole) )
    ->  (   ( ground(Whole) ; ground(Front-Back) )
        ->  append(Front, Back, Whole)
        ;   instantiation_error(Whole)
        )
    ;   atom_concat(Front, Back, Whole)
    ).

%!  sub_string(+Text, ?Before, ?Length, ?After, ?Part)
%   Part has Length characters of Text, with so many Before and After it.
sub_string(Given, Before, Length, After, Part) :-
    '$text'(Given, Text),
    (   var(Part)
    ->  check_count(Before),
        check_count(Length),
        check_count(After),
        '$size_of'(Text, Size),
        extent(Size, Before, Length, After),
        '$slice_of'(Text, Before, Length, Part)
    ;   '$text'(Part, Sought),
        '$occurrence'(Text, Before, Length, After, Sought)
    ).

% The same for a part that is given.
'$occurrence'(Text, Before, Length, After, Sought) :-
    check_count(Length),
    '$size_of'(Text, Size),
    '$size_of'(Sought, Length),
    (   var(Before),
        var(After)
    ->  position_from(0, Text, Sought, Before),
        After is Size - Before - Length
    ;   check_count(Before),
        check_count(After),
        extent(Size, Before, Length, After),
        '$lies_at'(Text, Sought, Before)
    ).

check_count(Count) :-
    (   var(Count)
    ->  true
    ;   '$check_natural'(Count)
    ).

% Three natural numbers add up to Size.
extent(Size, Before, Length, After) :-
    (   integer(Length),
        integer(After)
    ->  Before is Size - Length - After,
        Before >= 0
    ;   between(0, Size, Before),
        Left is Size - Before,
        (   integer(After)
        ->  Length is Left - After,
            Length >= 0
        ;   between(0, Left, Length),
            After is Left - Length
        )
    ).

position_from(Start, Text, Sought, Position) :-
    '$position_in'(Text, Sought, Start, First),
    (   Position = First
    ;   Next is First + 1,
        position_from(Next, Text, Sought, Position)
    ).

%!  atomics_to_string(+Parts, -String)
%!  atomics_to_string(+Parts, +Separator, -String)
%   String has the texts of Parts, with Separator between them.
atomics_to_string(Parts, String) :-
    atomics_to_string(Parts, "", String).

atomics_to_string(Parts, Separator, String) :-
    '$check_list'(Parts),
    '$atomic_text'(Separator, Between),
    separated(Parts, Between, Texts),
    '$concatenation'(Texts, String).

separated([], _, []).
separated([Part|Parts], Between, [Text|Texts]) :-
    '$atomic_text'(Part, Text),
    (   Parts == []
    ->  Texts = []
    ;   Texts = [Between|Later],
        separated(Parts, Between, Later)
    ).

%!  split_string(+Text, +Separators, +Padding, -Parts)
%   Splits Text at each character of Separators, and strips those of Padding from
%   both ends of each part. So a run of characters that are both is one separator.
split_string(Given, GivenSeparators, GivenPadding, Parts) :-
    '$text'(Given, Text),
    '$text'(GivenSeparators, Separators),
    '$text'(GivenPadding, Padding),
    '$size_of'(Text, Size),
    skip_back(Size, 0, Text, Padding, End),
    split_from(0, End, Text, Separators, Padding, Found),
    Parts = Found.

split_from(From, End, Text, Separators, Padding, [Part|Parts]) :-
    skip_while(among, From, End, Text, Padding, Start),
    skip_while(outside, Start, End, Text, Separators, Stop),
    skip_back(Stop, Start, Text, Padding, Last),
    Size is Last - Start,
    '$slice_of'(Text, Start, Size, Part),
    (   Stop =:= End
    ->  Parts = []
    ;   Next is Stop + 1,
        split_from(Next, End, Text, Separators, Padding, Parts)
    ).

% Goes on while the characters of Text are among those of Set, or outside them.
skip_while(Side, From, End, Text, Set, Stop) :-
    (   From < End,
        side_at(From, Text, Set, Side)
    ->  Next is From + 1,
        skip_while(Side, Next, End, Text, Set, Stop)
    ;   Stop = From
    ).

skip_back(From, Start, Text, Set, Stop) :-
    Previous is From - 1,
    (   From > Start,
        side_at(Previous, Text, Set, among)
    ->  skip_back(Previous, Start, Text, Set, Stop)
    ;   Stop = From
    ).

side_at(Position, Text, Set, Side) :-
    '$code_at'(Text, Position, Code),
    (   '$has_code'(Set, Code)
    ->  Side = among
    ;   Side = outside
    ).

%!  string_lines(?String, ?Lines)
%   String has these Lines, each ended by a newline. The last may lack it.
string_lines(String, Lines) :-
    (   var(String)
    ->  append(Lines, [""], Parts),
        atomics_to_string(Parts, "\n", String)
    ;   split_string(String, "\n", "", Parts),
        (   append(Ended, [""], Parts)
        ->  Lines = Ended
        ;   Lines = Parts
        )
    ).

%!  normalize_space(+Output, +Text)
%   Writes the words of Text with one space between them, as format/3 would.
normalize_space(Output, Text) :-
    split_string(Text, " \t\n\r", " \t\n\r", Words),
    atomics_to_string(Words, " ", Normal),
    format(Output, "~w", [Normal]).

% ---- Taking arguments ----

% An argument that is given is compared as a text.
result(Text, String) :-
    (   var(String)
    ->  '$as_string'(Text, String)
    ;   '$text'(String, Given),
        '$same_spelling'(Text, Given)
    ).

'$text'(Given, Text) :-
    (   Given \== [],
        '$text_of'(Given, Own)
    ->  Text = Own
    ;   '$end_of'(Given, End),
        ( var(End) ; End == [] )
    ->  '$list_text'(Given, Text)
    ;   type_error(text, Given)
    ).

'$atomic_text'(Given, Text) :-
    (   '$text_of'(Given, Own)
    ->  Text = Own
    ;   '$expected'(atomic, Given)
    ).

'$list_text'(List, Text) :-
    (   '$text_of_list'(List, Own)
    ->  Text = Own
    ;   string(List)
    ->  Text = List
    ;   '$check_list'(List),
        member(Item, List),
        \+ '$code_of'(Item, _)
    ->  (   integer(Item)
        ->  type_error(character_code, Item)
        ;   '$expected'(character, Item)
        )
    ).
