% oracle: SWI-Prolog 9.0.4
kind("one", 1).
kind("two", 2).

?- findall(A + B, atom_concat(A, B, ab), Splits).
?- atom_concat(X, '.pl', 'a.pl'), atom_concat(1, 2.5, Y), atom_concat(a, Z, abc).
?- findall(B, sub_atom(banana, B, _, _, ana), Bs), sub_atom(banana, 1, 2, After, Part).
?- atomic_list_concat([a, "b", 1], A), atomic_list_concat(Parts, ', ', 'x, y, '), atomic_list_concat([p, q], -, B).
?- atom_chars(A, ['A', ' ', b]), atom_codes(B, [0'., 0'.]), char_code(C, 10), atom_chars(D, []), atom_chars(E, ['é', x]).
?- upcase_atom('aé', U), string_lower("AB", L), atom_length('λx', N).
?- string_concat("t", "wo", S), kind(S, N), S == "two", S @> "one".
?- split_string("a,b,,c", ",", "", A), split_string("  a b ", " ", " ", B), split_string(" x ", "", " ", C).
?- string_chars(S, [a, b]), string_code(2, S, C), sub_string("hello", 1, 3, _, T), number_string(N, "42").
?- char_type(X, to_lower('A')), char_type('7', digit(W)), code_type(0'a, lower(U)), \+ char_type(-, alnum).
?- with_output_to(string(S), (write(a), print('B'), nl, tab(2))).
?- format("~a~t~8|~w~n~t~d~6|~t~s~t~7+|~n~`*t~5|~n", [ab, c, 42, "mid"]).
?- format("~D ~2d ~8r ~16R ~c~c ~q ~i~~~*c~n", [1234567, 314, 64, 255, 104, 105, 'A', x, 2, 0'!]).
?- write_term([1 + 2, 'A', '$VAR'(1)], [quoted(true), ignore_ops(true)]), write_canonical(f(X, _, X)).
?- gensym(g, A), gensym(g, B).
?- \+ atom_concat(_, abc, bc), \+ atom_concat(abc, _, ab), \+ atom_concat(b, _, ab), atom_concat(A, ab, ab), atom_concat(a, b, B).
?- sub_atom(abab, B, L, 0, ab), \+ sub_atom(abab, 1, _, _, ab), \+ sub_atom(a, _, _, _, ab), sub_atom(ab, 2, _, A, '').
?- number_codes(0, A), number_codes(-5, B), number_codes(C, `007`), number_codes(D, `123456789012345678901234567890`), atom_chars('aλ', E).
