% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% The grammar rules for pieces of text.
:- use_module(library(dcg/basics)).
reads(Rule, Text, Rest) :-
    atom_codes(Text, Codes), phrase(Rule, Codes, Left), atom_codes(Rest, Left).
writes(Rule, Text) :- phrase(Rule, Codes), atom_codes(Text, Codes).
?- reads(string(S), ab, R).
?- reads(string_without(",;", S), 'ab;c', R).
?- reads((blank, blanks, remainder(S), eos), ' \n\tx', R).
?- member(T, ['\nx', '\r\nx', '', x]), reads(eol, T, R).
?- member(T, [' \n x', ' ', ' x']), reads(blanks_to_nl, T, R).
?- reads((white, whites), ' \t\nx', R).
?- reads((nonblank(C), nonblanks(Cs)), 'a+b c', R).
?- member(T, ['Q', q, '1', '_']), reads(alpha_to_lower(C), T, _).
?- member(T, ['Ab_1+', '_', ab]), reads(prolog_var_name(N), T, R).
?- reads((digit(D), digits(Ds)), '123x', R).
?- member(T, ['-12.5', '+7', '- 1']), reads(integer(N), T, R).
?- member(T, ['12.x', '-1.5', '2e3', '1.5E-1,']), reads(number(N), T, R).
?- member(T, ['1', '1.0']), reads(float(F), T, _).
?- reads((xdigit(W), xdigits(Ws)), 'aF0g', R), reads(xinteger(N), fF, _).
?- writes((atom(f(x)), integer(-3), number(0.5), xinteger(255)), T).
