% The kinds of characters.

:- module(characters, [
    char_type/2,
    code_type/2
]).

%!  code_type(?Code, ?Type)
%   The character Code, which may also be given as an atom, is of this Type. An
%   unknown one takes each value up to 255.
code_type(Given, Type) :-
    character(Given, Code),
    (   var(Given)
    ->  Given = Code
    ;   true
    ),
    (   nonvar(Type),
        with_partner(Type, Partner, Asked, PartnerCode)
    ->  (   var(Partner)
        ->  Partner = PartnerCode
        ;   character(Partner, PartnerCode)
        ),
        has_type(Asked, Code)
    ;   check_type(Type),
        has_type(Type, Code)
    ).

%!  char_type(?Char, ?Type)
%   The same with atoms for the characters, that within Type too.
char_type(Given, Type) :-
    character(Given, Code),
    (   var(Given)
    ->  '$character_atom'(Code, Given)
    ;   true
    ),
    (   nonvar(Type),
        with_partner(Type, Partner, Asked, PartnerCode),
        var(Partner)
    ->  has_type(Asked, Code),
        '$character_atom'(PartnerCode, Partner)
    ;   code_type(Code, Type)
    ).

character(Given, Code) :-
    (   var(Given)
    ->  between(0, 255, Code)
    ;   '$code_of'(Given, Own)
    ->  Code = Own
    ;   string(Given),
        '$codes_of'(Given, [Only])
    ->  Code = Only
    ;   Given == -1
    ->  fail
    ;   type_error(character, Given)
    ).

% The types that name a second character.
with_partner(upper(A), A, upper(B), B).
with_partner(lower(A), A, lower(B), B).
with_partner(to_lower(A), A, to_lower(B), B).
with_partner(to_upper(A), A, to_upper(B), B).

check_type(Type) :-
    (   memberchk(Type,
                  [ alpha, alnum, csym, csymf, digit, digit(_), xdigit(_), space,
                    white, upper, lower, punct, graph, print, cntrl, ascii,
                    end_of_line, newline, period, quote, paren
                  ])
    ->  true
    ;   type_error(char_type, Type)
    ).

has_type(alpha, Code) :-
    '$letter'(Code).
has_type(alnum, Code) :-
    '$word_code'(Code),
    Code =\= 0'_.
has_type(csym, Code) :-
    '$word_code'(Code).
has_type(csymf, Code) :-
    '$word_code'(Code),
    \+ has_type(digit, Code).
has_type(digit, Code) :-
    between(0'0, 0'9, Code).
has_type(digit(Weight), Code) :-
    has_type(digit, Code),
    Weight is Code - 0'0.
has_type(xdigit(Weight), Code) :-
    '$digit_weight'(Code, Weight),
    Weight < 16.
has_type(space, Code) :-
    '$space'(Code).
has_type(white, Code) :-
    '$has_code'(" \t", Code).
has_type(upper, Code) :-
    '$capital'(Code).
has_type(lower, Code) :-
    has_type(lower(_), Code).
has_type(upper(Lower), Code) :-
    '$capital'(Code),
    '$lower_case'(Code, Lower).
has_type(lower(Upper), Code) :-
    '$upper_case'(Code, Upper),
    Upper =\= Code.
has_type(to_lower(Upper), Code) :-
    (   var(Upper)
    ->  '$upper_case'(Code, Upper)
    ;   '$lower_case'(Upper, Code)
    ).
has_type(to_upper(Lower), Code) :-
    (   var(Lower)
    ->  '$lower_case'(Code, Lower)
    ;   '$upper_case'(Lower, Code)
    ).
has_type(punct, Code) :-
    has_type(graph, Code),
    \+ has_type(alnum, Code).
has_type(graph, Code) :-
    has_type(print, Code),
    \+ '$space'(Code).
has_type(print, Code) :-
    \+ has_type(cntrl, Code).
has_type(cntrl, Code) :-
    (   Code < 32
    ->  true
    ;   between(127, 159, Code)
    ).
has_type(ascii, Code) :-
    Code < 128.
has_type(end_of_line, Code) :-
    '$has_code'("\n\r", Code).
has_type(newline, 0'\n).
has_type(period, Code) :-
    '$has_code'(".!?", Code).
has_type(quote, Code) :-
    '$has_code'("'\"`", Code).
has_type(paren, Code) :-
    '$has_code'("()[]{}", Code).
