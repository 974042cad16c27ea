% Atoms, and the numbers and lists of characters that they spell.

:- module(atoms, [
    atom_length/2,
    atom_chars/2,
    atom_codes/2,
    char_code/2,
    atom_number/2,
    number_codes/2,
    number_chars/2,
    name/2,
    atom_concat/3,
    sub_atom/5,
    atomic_list_concat/2,
    atomic_list_concat/3,
    upcase_atom/2,
    downcase_atom/2,
    concat/3,
    concat_atom/2,
    concat_atom/3
]).

%!  atom_length(+Atom, ?Length)
%   Atom has Length characters.
atom_length(Atom, Length) :-
    string_length(Atom, Length).

%!  atom_codes(?Atom, ?Codes)
%   Codes has the code of each character of Atom.
atom_codes(Atom, Codes) :-
    (   var(Atom)
    ->  '$list_text'(Codes, Text),
        '$interned'(Text, Atom)
    ;   atom_text(Atom, Text),
        '$codes_of'(Text, Codes)
    ).

%!  atom_chars(?Atom, ?Chars)
%   Chars has each character of Atom, as an atom.
atom_chars(Atom, Chars) :-
    (   var(Atom)
    ->  atom_codes(Atom, Chars)
    ;   atom_text(Atom, Text),
        '$character_atoms'(Text, Chars)
    ).

atom_text(Atom, Text) :-
    (   '$text_of'(Atom, Own)
    ->  Text = Own
    ;   '$expected'(atom, Atom)
    ).

%!  char_code(?Char, ?Code)
%   The character Char has this Code.
char_code(Char, Code) :-
    (   var(Char),
        integer(Code),
        Code >= 0,
        Code < 256
    ->  '$character_atom'(Code, Char)
    ;   nonvar(Code),
        \+ integer(Code)
    ->  type_error(integer, Code)
    ;   atom(Char),
        '$code_of'(Char, Own)
    ->  Code = Own
    ;   nonvar(Char)
    ->  type_error(character, Char)
    ;   '$check_integer'(Code),
        '$code_of'(Code, _)
    ->  '$character_atom'(Code, Char)
    ;   type_error(character_code, Code)
    ).

%!  upcase_atom(+Atom, -Upper)
%!  downcase_atom(+Atom, -Lower)
upcase_atom(Atom, Upper) :-
    string_upper(Atom, Text),
    '$interned'(Text, Upper).

downcase_atom(Atom, Lower) :-
    string_lower(Atom, Text),
    '$interned'(Text, Lower).

% ---- Numbers ----

%!  atom_number(?Atom, ?Number)
%   Atom spells Number. It fails if Atom spells none.
atom_number(Atom, Number) :-
    (   var(Atom)
    ->  must_be(number, Number),
        '$text_of'(Number, Text),
        '$interned'(Text, Atom)
    ;   ( atom(Atom) ; string(Atom) )
    ->  '$codes_of'(Atom, Codes),
        '$spells_number'(Codes, Number)
    ;   type_error(atom, Atom)
    ).

%!  number_codes(?Number, ?Codes)
%!  number_chars(?Number, ?Chars)
%   The list spells Number, after any spaces. It is an error if it spells none.
number_codes(Number, Codes) :-
    (   '$decimal_value'(Codes, Value),
        var(Number)
    ->  Number = Value
    ;   var(Codes),
        '$decimal_codes'(Number, Digits)
    ->  Codes = Digits
    ;   spelt(Number, Codes, Text)
    ->  '$codes_of'(Text, Codes)
    ;   read_number(Codes, Number)
    ).

number_chars(Number, Chars) :-
    (   spelt(Number, Chars, Text)
    ->  '$character_atoms'(Text, Chars)
    ;   read_number(Chars, Number)
    ).

% Number is given and List is not.
spelt(Number, List, Text) :-
    nonvar(Number),
    (   number(Number)
    ->  \+ ground(List)
    ;   type_error(number, Number)
    ),
    '$text_of'(Number, Text).

read_number(List, Number) :-
    '$list_text'(List, Text),
    (   '$number_after_spaces'(Text, Read)
    ->  Number = Read
    ;   syntax_error(illegal_number)
    ).

%!  name(?Constant, ?Codes)
%   Like atom_codes/2, but codes that spell a number give that number.
name(Constant, Codes) :-
    (   var(Constant),
        '$list_text'(Codes, Text),
        '$codes_of'(Text, Spelling),
        '$spells_number'(Spelling, Number)
    ->  Constant = Number
    ;   atom_codes(Constant, Codes)
    ).

% ---- Parts and wholes ----

%!  atom_concat(?Front, ?Back, ?Whole)
%   Whole is Front and then Back. Given only Whole, it finds every split.
atom_concat(Front, Back, Whole) :-
    atom(Front),
    atom(Back),
    var(Whole),
    !,
    '$both_texts'(Front, Back, Text),
    '$interned'(Text, Whole).
atom_concat(Front, Back, Whole) :-
    var(Front),
    atom(Back),
    atom(Whole),
    !,
    '$size_of'(Whole, Size),
    '$size_of'(Back, Length),
    Before is Size - Length,
    '$lies_at'(Whole, Back, Before),
    '$slice_of'(Whole, 0, Before, Text),
    '$interned'(Text, Front).
atom_concat(Front, Back, Whole) :-
    atom(Front),
    var(Back),
    atom(Whole),
    !,
    '$lies_at'(Whole, Front, 0),
    '$size_of'(Front, Before),
    '$size_of'(Whole, Size),
    part_between(Before, Size, Whole, Back).
atom_concat(Front, Back, Whole) :-
    maybe_text(Front, FrontText),
    maybe_text(Back, BackText),
    maybe_text(Whole, WholeText),
    string_concat(FrontText, BackText, WholeText),
    as_atom(FrontText, Front),
    as_atom(BackText, Back),
    as_atom(WholeText, Whole).

%!  sub_atom(+Atom, ?Before, ?Length, ?After, ?Part)
%   Part has Length characters of Atom, with so many Before and After it.
sub_atom(Atom, Before, Length, After, Part) :-
    atom(Atom),
    atom(Part),
    !,
    '$occurrence'(Atom, Before, Length, After, Part).
sub_atom(Atom, Before, Length, After, Part) :-
    atom_text(Atom, Text),
    maybe_text(Part, PartText),
    sub_string(Text, Before, Length, After, PartText),
    as_atom(PartText, Part).

% These two pass an argument that may be unknown to a predicate on strings, and
% take its result.
maybe_text(Atom, Text) :-
    (   var(Atom)
    ->  true
    ;   '$atomic_text'(Atom, Text)
    ).

as_atom(Text, Atom) :-
    (   var(Atom)
    ->  '$interned'(Text, Atom)
    ;   '$text_of'(Atom, Own),
        '$same_spelling'(Own, Text)
    ).

%!  atomic_list_concat(+Parts, ?Atom)
%!  atomic_list_concat(?Parts, +Separator, ?Atom)
%   Atom has the texts of Parts, with Separator between them. Unless Parts are
%   all given, Atom is split at each Separator.
atomic_list_concat(Parts, Atom) :-
    atomics_to_string(Parts, Text),
    as_atom(Text, Atom).

atomic_list_concat(Parts, Separator, Atom) :-
    '$atomic_text'(Separator, Between),
    (   ( ground(Parts) ; var(Atom) )
    ->  atomics_to_string(Parts, Between, Text),
        as_atom(Text, Atom)
    ;   '$size_of'(Between, 0)
    ->  domain_error(non_empty_atom, Separator)
    ;   '$atomic_text'(Atom, Text),
        split_from(0, Text, Between, Parts)
    ).

split_from(Start, Text, Between, [Part|Parts]) :-
    (   '$position_in'(Text, Between, Start, End)
    ->  '$size_of'(Between, Skipped),
        Next is End + Skipped,
        part_between(Start, End, Text, Part),
        split_from(Next, Text, Between, Parts)
    ;   '$size_of'(Text, End),
        part_between(Start, End, Text, Part),
        Parts = []
    ).

part_between(Start, End, Text, Part) :-
    Size is End - Start,
    '$slice_of'(Text, Start, Size, Slice),
    as_atom(Slice, Part).

% ---- Older names ----

concat(Front, Back, Whole) :-
    atom_concat(Front, Back, Whole).

concat_atom(Parts, Atom) :-
    atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :-
    atomic_list_concat(Parts, Separator, Atom).
