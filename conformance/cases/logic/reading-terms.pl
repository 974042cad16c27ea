% oracle: SWI-Prolog 9.0.4
:- op(700, xfx, likes).
read_all(Stream, Terms) :-
    catch(read(Stream, Term), error(syntax_error(_), _), Term = bad),
    (   Term == end_of_file
    ->  Terms = []
    ;   Terms = [Term|Later],
        read_all(Stream, Later)
    ).
terms(Text, Terms) :- open_string(Text, Stream), read_all(Stream, Terms), close(Stream).

?- terms("a. f(X, Y, X). % note\n [1, 2|T]. /* a. b. */ {x, y}. 'it''s. here'. \"s\". `ab`.", Ts).
?- terms("1 + 2 * 3 - 4. - 1. -1. -(1). 1 - -1. a- (b, c). \\+ a, b. - - a. (a :- b ; c -> d).", Ts).
?- terms("0'a. 0''' . 0'\\n. 0xff. 0b101. 36'z. 1_000. 1.5e3. 1.0Inf. '\\x41\\\\101\\\\u00e9'.", Ts).
?- terms("ann likes bob. f(+, -). [-]. f(:-). a = \\+ . f(a :- b).", Ts).
?- terms("f(. ok. a b. ). fine.", Ts).
?- atom_to_term('p(X, _Y, X, _)', T, Names).
?- term_to_atom(f('A b', "s", [1, 2], 1 + 2), A), term_to_atom(T, A).
?- op(200, xfy, then), term_to_atom(T, 'a then b then c'), T =.. L.
?- findall(P-T, current_op(P, T, likes), Ops).
?- atom_number('0x1A', A), atom_number('-2.5', B), \+ atom_number('2x', _), number_codes(C, " 12"), name(D, "7").
