% Grammar rules for the usual pieces of a text, given as a list of codes. Most
% take as much as they can, and leave no choice point. Those for numbers and
% atoms also write: given the value, they describe its codes.

:- module(dcg_basics, [
    string//1,
    string_without//2,
    remainder//1,
    eos//0,
    eol//0,
    blank//0,
    blanks//0,
    blanks_to_nl//0,
    white//0,
    whites//0,
    nonblank//1,
    nonblanks//1,
    alpha_to_lower//1,
    prolog_var_name//1,
    atom//1,
    digit//1,
    digits//1,
    integer//1,
    float//1,
    number//1,
    xdigit//1,
    xdigits//1,
    xinteger//1
]).

% ---- Any text ----

%!  string(?Codes)//
%   Any codes: as few as possible, and one more on each backtrack.
string([]) -->
    [].
string([Code|Codes]) -->
    [Code],
    string(Codes).

%!  string_without(+Stops, -Codes)//
%   All the codes before the first that is in Stops, a list of codes or a
%   string.
string_without(Stops, Codes) -->
    (   { string(Stops) }
    ->  { string_codes(Stops, StopCodes) },
        codes_until(StopCodes, Codes)
    ;   codes_until(Stops, Codes)
    ).

codes_until(Stops, [Code|Codes]) -->
    [Code],
    { \+ memberchk(Code, Stops) },
    !,
    codes_until(Stops, Codes).
codes_until(_, []) -->
    [].

%!  remainder(-Codes)//
%   All that is left.
remainder(Codes, Codes, []).

%!  eos//
%   The end of the text.
eos([], []).

%!  eol//
%   The end of a line, which is \n, \r\n or the end of the text.
eol -->
    (   [0'\n]
    ->  []
    ;   [0'\r, 0'\n]
    ->  []
    ;   eos
    ).

% One code of a kind that code_type/2 knows. It is not made up when writing.
code_of_type(Type, Code) -->
    [Code],
    { nonvar(Code),
      code_type(Code, Type)
    }.

codes_of_type(Type, [Code|Codes]) -->
    code_of_type(Type, Code),
    !,
    codes_of_type(Type, Codes).
codes_of_type(_, []) -->
    [].

literal([]) -->
    [].
literal([Code|Codes]) -->
    [Code],
    literal(Codes).

% ---- White space ----

%!  blank//
%   One character of white space, which may be a newline.
blank -->
    code_of_type(space, _).

%!  blanks//
%   Any amount of white space.
blanks -->
    codes_of_type(space, _).

%!  blanks_to_nl//
%   White space up to and with a newline, or up to the end of the text.
blanks_to_nl -->
    (   [0'\n]
    ->  []
    ;   blank
    ->  blanks_to_nl
    ;   eos
    ).

%!  white//
%   A space or a tab.
white -->
    code_of_type(white, _).

%!  whites//
%   Any number of spaces and tabs.
whites -->
    codes_of_type(white, _).

% ---- Words ----

%!  nonblank(?Code)//
%   One visible character.
nonblank(Code) -->
    code_of_type(graph, Code).

%!  nonblanks(?Codes)//
%   Any number of visible characters.
nonblanks(Codes) -->
    codes_of_type(graph, Codes).

%!  alpha_to_lower(?Lower)//
%   A letter in either case, which is Lower in lower case.
alpha_to_lower(Lower) -->
    [Code],
    (   { var(Code) }
    ->  { Code = Lower }
    ;   { code_type(Code, csymf),
          Code =\= 0'_,
          char_code(Letter, Code),
          downcase_atom(Letter, Small),
          char_code(Small, Lower)
        }
    ).

%!  prolog_var_name(-Name)//
%   The name of a Prolog variable, as an atom.
prolog_var_name(Name) -->
    (   [0'_]
    ->  { First = 0'_ }
    ;   code_of_type(upper, First)
    ),
    codes_of_type(csym, Rest),
    { atom_codes(Name, [First|Rest]) }.

%!  atom(+Term)//
%   The codes that write/1 prints for Term.
atom(Term) -->
    (   { var(Term) }
    ->  { instantiation_error(Term) }
    ;   formatted('~w', Term)
    ).

formatted(Format, Term) -->
    { format(codes(Codes), Format, [Term]) },
    literal(Codes).

% ---- Decimal numbers ----

%!  digit(?Code)//
%   One decimal digit.
digit(Code) -->
    [Code],
    { code_type(Code, digit) }.

%!  digits(?Codes)//
%   Any number of decimal digits.
digits([Code|Codes]) -->
    digit(Code),
    !,
    digits(Codes).
digits([]) -->
    [].

%!  integer(?Integer)//
%   Digits, with perhaps a sign before them.
integer(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~d', Integer)
    ;   sign(Sign),
        some_digits(Codes),
        { number_codes(Size, Codes),
          Integer is Sign * Size
        }
    ).

%!  float(?Float)//
%   A number with a fraction or an exponent.
float(Float) -->
    number(Float),
    { float(Float) }.

%!  number(?Number)//
%   An integer, and then perhaps a fraction and an exponent, as in -1.5e3.
number(Number) -->
    (   { nonvar(Number) }
    ->  formatted('~w', Number)
    ;   sign(Sign),
        some_digits(Whole),
        fraction(Fraction),
        exponent(Exponent),
        { unsigned_number(Whole, Fraction, Exponent, Size),
          Number is Sign * Size
        }
    ).

% Prolog's own syntax has no exponent without a fraction.
unsigned_number(Whole, Fraction, Exponent, Number) :-
    (   Fraction == [],
        Exponent \== []
    ->  append(Whole, [0'., 0'0|Exponent], Codes)
    ;   append([Whole, Fraction, Exponent], Codes)
    ),
    number_codes(Number, Codes).

sign(Sign) -->
    (   [0'-]
    ->  { Sign = -1 }
    ;   [0'+]
    ->  { Sign = 1 }
    ;   { Sign = 1 }
    ).

some_digits([Code|Codes]) -->
    digit(Code),
    digits(Codes).

fraction(Codes) -->
    (   [0'.],
        some_digits(Digits)
    ->  { Codes = [0'.|Digits] }
    ;   { Codes = [] }
    ).

exponent(Codes) -->
    (   [Letter],
        { memberchk(Letter, [0'e, 0'E]) }
    ->  integer(Power),
        { number_codes(Power, Digits),
          Codes = [0'e|Digits]
        }
    ;   { Codes = [] }
    ).

% ---- Hexadecimal numbers ----

%!  xdigit(-Weight)//
%   One hexadecimal digit, whose value is Weight.
xdigit(Weight) -->
    [Code],
    { code_type(Code, xdigit(Weight)) }.

%!  xdigits(-Weights)//
%   Any number of hexadecimal digits.
xdigits([Weight|Weights]) -->
    xdigit(Weight),
    !,
    xdigits(Weights).
xdigits([]) -->
    [].

%!  xinteger(?Integer)//
%   Hexadecimal digits, with perhaps a sign. They are written in lower case.
xinteger(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~16r', Integer)
    ;   sign(Sign),
        xdigit(First),
        xdigits(Weights),
        { foldl(add_hex_digit, Weights, First, Size),
          Integer is Sign * Size
        }
    ).

add_hex_digit(Weight, Value0, Value) :-
    Value is Value0 * 16 + Weight.
