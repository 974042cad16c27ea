% The ways in which format/2 writes numbers.

:- module(numerals, [
    '$integer_numeral'/4,
    '$number_numeral'/4,
    '$radix_numeral'/4
]).

% Decimals is the number of digits after a point, or none. Separator comes between
% the thousands.
'$integer_numeral'(Expression, Decimals, Separator, Text) :-
    Integer is Expression,
    (   integer(Integer)
    ->  true
    ;   '$raise_error'(format_argument_type(d, Integer))
    ),
    (   ( Decimals == none ; Decimals == 0 )
    ->  Whole is abs(Integer),
        Fraction = []
    ;   Unit is 10 ^ Decimals,
        Whole is abs(Integer) // Unit,
        Part is abs(Integer) mod Unit,
        padded(Part, Decimals, Digits),
        Fraction = [".", Digits]
    ),
    grouped(Whole, Separator, Fraction, Pieces),
    signed(Integer, Pieces, Text).

grouped(N, Separator, Later, Pieces) :-
    (   ( N < 1000 ; Separator == "" )
    ->  '$text_of'(N, Digits),
        Pieces = [Digits|Later]
    ;   Thousands is N // 1000,
        Units is N mod 1000,
        padded(Units, 3, Digits),
        grouped(Thousands, Separator, [Separator, Digits|Later], Pieces)
    ).

% N with zeros in front, to make up Width digits.
padded(N, Width, Digits) :-
    Longer is 10 ^ Width + N,
    '$text_of'(Longer, Text),
    '$slice_of'(Text, 1, Width, Digits).

signed(N, Pieces, Text) :-
    (   N < 0
    ->  '$concatenation'(["-"|Pieces], Text)
    ;   '$concatenation'(Pieces, Text)
    ).

% The Form is fixed, exponent or general, as in C's %f, %e and %g. An integer
% keeps all its digits in the first.
'$number_numeral'(Form, Expression, Decimals, Text) :-
    Number is Expression,
    (   integer(Number),
        Form == fixed
    ->  Scaled is Number * 10 ^ Decimals,
        '$integer_numeral'(Scaled, Decimals, "", Text)
    ;   X is float(Number),
        (   '$finite'(X)
        ->  float_numeral(Form, X, Decimals, Text)
        ;   X > 0
        ->  Text = "inf"
        ;   X < 0
        ->  Text = "-inf"
        ;   Text = "nan"
        )
    ).

float_numeral(fixed, X, Decimals, Text) :-
    Most is min(Decimals, 2000),
    '$fixed_numeral'(X, Most, Text).
float_numeral(exponent, X, Decimals, Text) :-
    Most is min(Decimals, 2000),
    '$exponent_numeral'(X, Most, Text).
float_numeral(general, X, Digits, Text) :-
    Decimals is min(max(0, Digits - 1), 2000),
    '$decimal_exponent'(X, Decimals, Exponent),
    (   between(-4, Decimals, Exponent)
    ->  Needed is Decimals - Exponent,
        float_numeral(fixed, X, Needed, Full),
        without_zeros(Full, Text)
    ;   float_numeral(exponent, X, Decimals, Full),
        split_string(Full, "e", "", [Front, Power]),
        without_zeros(Front, Short),
        '$concatenation'([Short, "e", Power], Text)
    ).

% Drops the zeros that end a fraction, and then a bare point.
without_zeros(Numeral, Short) :-
    (   split_string(Numeral, ".", "", [Whole, Fraction])
    ->  '$concatenation'([".", Fraction], Pointed),
        split_string(Pointed, "", "0", [Kept]),
        (   Kept == "."
        ->  Short = Whole
        ;   '$concatenation'([Whole, Kept], Short)
        )
    ;   Short = Numeral
    ).

% Ten is the code of the digit after 9.
'$radix_numeral'(Integer, Radix, Ten, Text) :-
    '$check_integer'(Integer),
    (   integer(Radix),
        between(2, 36, Radix)
    ->  Size is abs(Integer),
        radix_digits(Size, Radix, Ten, [], Codes),
        '$text_of_list'(Codes, Digits),
        signed(Integer, [Digits], Text)
    ;   '$domain_error'(radix, Radix)
    ).

radix_digits(N, Radix, Ten, Later, Codes) :-
    Digit is N mod Radix,
    (   Digit < 10
    ->  Code is 0'0 + Digit
    ;   Code is Ten + Digit - 10
    ),
    (   N < Radix
    ->  Codes = [Code|Later]
    ;   Rest is N // Radix,
        radix_digits(Rest, Radix, Ten, [Code|Later], Codes)
    ).
