% The tokens of a text that is read at run time. `lex.rs` has the same for the
% program's own.

:- module(tokens, [
    '$tokens'/2,
    '$spells_number'/2,
    '$number_after_spaces'/2,
    '$digit_weight'/2
]).

% '$tokens'(+Codes, -Tokens)
% The codes have no comments. A token is one of these:
%
%     name(Atom)      quoted(Atom)    functor(Atom), which takes in its (
%     variable(Name)  number(Number)  minus, which is a - just before a digit
%     string(Codes)   codes(Codes)    mark(Atom), for a bracket, comma or bar
'$tokens'(Codes, Tokens) :-
    spaces(Codes, Rest),
    (   Rest == []
    ->  Tokens = []
    ;   token(Token, Rest, Later)
    ->  Tokens = [Token|Others],
        '$tokens'(Later, Others)
    ;   syntax_error(illegal_character)
    ).

token(number(Number)) -->
    number(Number).
token(Token) -->
    [First],
    token(First, Token).

token(First, variable(Name)) -->
    { '$capital'(First) ; First =:= 0'_ },
    word(Codes),
    { atom_codes(Name, [First|Codes]) }.
token(First, Token) -->
    { '$letter'(First) },
    word(Codes),
    named([First|Codes], name, Token).
token(0'-, minus), [Digit] -->
    digit(Digit).
token(First, Token) -->
    { '$symbolic'(First) },
    signs(Codes),
    named([First|Codes], name, Token).
token(First, Token) -->
    { '$solo'(First) },
    named([First], name, Token).
token(0'\', Token) -->
    quoted(0'\', Codes),
    named(Codes, quoted, Token).
token(0'", string(Codes)) -->
    quoted(0'", Codes).
token(0'`, codes(Codes)) -->
    quoted(0'`, Codes).
token(0'{, functor({})) -->
    "}(".
token(First, mark(Mark)) -->
    { '$has_code'("()[]{},|", First),
      char_code(Mark, First)
    }.

named(Codes, Kind, Token) -->
    { atom_codes(Name, Codes) },
    (   "("
    ->  { Token = functor(Name) }
    ;   { Token =.. [Kind, Name] }
    ).

spaces -->
    (   [Code],
        { '$space'(Code) }
    ->  spaces
    ;   []
    ).

word(Codes) -->
    (   [Code],
        { '$word_code'(Code) }
    ->  { Codes = [Code|Others] },
        word(Others)
    ;   { Codes = [] }
    ).

signs(Codes) -->
    (   [Code],
        { '$symbolic'(Code) }
    ->  { Codes = [Code|Others] },
        signs(Others)
    ;   { Codes = [] }
    ).

% ---- Quotes ----

quoted(Quote, Codes) -->
    (   [Quote, Quote]
    ->  { Codes = [Quote|Others] },
        quoted(Quote, Others)
    ;   [Quote]
    ->  { Codes = [] }
    ;   "\\\n"
    ->  quoted(Quote, Codes)
    ;   "\\c"
    ->  spaces,
        quoted(Quote, Codes)
    ;   "\\"
    ->  (   escape(Code)
        ->  { Codes = [Code|Others] },
            quoted(Quote, Others)
        ;   { syntax_error(undefined_char_escape) }
        )
    ;   [Code]
    ->  { Codes = [Code|Others] },
        quoted(Quote, Others)
    ;   { syntax_error(end_of_file_in_quoted) }
    ).

escape(Code) -->
    (   "x"
    ->  natural(16, Code),
        optional_backslash
    ;   natural(8, Code)
    ->  optional_backslash
    ;   "u"
    ->  hexadecimal(4, 0, Code)
    ;   "U"
    ->  hexadecimal(8, 0, Code)
    ;   [Letter],
        { '$text_of_list'([Letter], Sought),
          '$position_in'("ntrabfves\\'\"`", Sought, 0, Position),
          '$code_at'("\n\t\r\a\b\f\v\e \\'\"`", Position, Code)
        }
    ),
    { '$code_of'(Code, _) }.

optional_backslash -->
    (   "\\"
    ->  []
    ;   []
    ).

hexadecimal(Count, Value0, Value) -->
    (   { Count =:= 0 }
    ->  { Value = Value0 }
    ;   weight(16, Weight),
        { Fewer is Count - 1,
          Value1 is Value0 * 16 + Weight
        },
        hexadecimal(Fewer, Value1, Value)
    ).

% ---- Numbers ----

% The whole of Codes is a number, with any sign.
'$spells_number'(Codes, Number) :-
    (   Codes = [0'-|Digits]
    ->  number(Size, Digits, Rest),
        Value is -Size
    ;   Codes = [0'+|Digits]
    ->  number(Value, Digits, Rest)
    ;   number(Value, Codes, Rest)
    ),
    Rest == [],
    Number = Value.

'$number_after_spaces'(Text, Number) :-
    '$codes_of'(Text, Codes),
    spaces(Codes, Rest),
    '$spells_number'(Rest, Number).

number(Number) -->
    (   "0'",
        character(Code)
    ->  { Number = Code }
    ;   [0'0, Letter],
        { memberchk(Letter-Radix, [0'x-16, 0'o-8, 0'b-2]) },
        natural(Radix, Value)
    ->  { Number = Value }
    ;   float(Value)
    ->  { Number = Value }
    ;   natural(10, Front),
        (   "'",
            { between(2, 36, Front) },
            natural(Front, Value)
        ->  { Number = Value }
        ;   { Number = Front }
        )
    ).

character(Code) -->
    (   "\\"
    ->  escape(Code)
    ;   "''"
    ->  { Code = 0'\' }
    ;   [Code]
    ).

natural(Radix, Value) -->
    weight(Radix, First),
    more_digits(Radix, First, Value).

more_digits(Radix, Value0, Value) -->
    (   (   weight(Radix, Weight)
        ;   "_",
            weight(Radix, Weight)
        )
    ->  { Value1 is Value0 * Radix + Weight },
        more_digits(Radix, Value1, Value)
    ;   { Value = Value0 }
    ).

weight(Radix, Weight) -->
    [Code],
    { '$digit_weight'(Code, Weight),
      Weight < Radix
    }.

% The value of a digit, or of a letter that serves as one.
'$digit_weight'(Code, Weight) :-
    (   Code >= 0'0,
        Code =< 0'9
    ->  Weight is Code - 0'0
    ;   Code < 128,
        '$letter'(Code),
        Weight is Code mod 32 + 9
    ).

float(X) -->
    digits(Codes, Fraction),
    (   ".",
        { Fraction = [0'.|Decimals] },
        digits(Decimals, Exponent)
    ->  (   "Inf"
        ->  { X is inf }
        ;   "NaN"
        ->  { X is nan }
        ;   (   exponent(Exponent)
            ->  []
            ;   { Exponent = [] }
            ),
            { float_of(Codes, X) }
        )
    ;   exponent(Fraction),
        { float_of(Codes, X) }
    ).

exponent([0'e|Codes]) -->
    [Letter],
    { '$has_code'("eE", Letter) },
    (   [Sign],
        { '$has_code'("+-", Sign) }
    ->  { Codes = [Sign|Digits] },
        digits(Digits, [])
    ;   digits(Codes, [])
    ).

% One or more, and then Tail.
digits([Digit|Codes], Tail) -->
    digit(Digit),
    (   digits(Codes, Tail)
    ->  []
    ;   { Codes = Tail }
    ).

digit(Code) -->
    [Code],
    { Code >= 0'0,
      Code =< 0'9
    }.

float_of(Codes, X) :-
    '$text_of_list'(Codes, Text),
    (   '$parsed_float'(Text, Parsed)
    ->  X = Parsed
    ;   syntax_error(illegal_number)
    ).
