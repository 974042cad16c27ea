% backends: jit
% oracle: SWI-Prolog 9.0.4 with the occurs check
% Grammar rules that take rules.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
?- phrase(sequence(xdigit, L), `12`, _).
?- phrase(sequence(integer, `,`, L), `1,22,3`).
?- phrase(sequence(integer, `,`, L), `1,`, _).
?- phrase(sequence(integer, `,`, L), `1`, _).
?- phrase(sequence(`[`, integer, `,`, `]`, L), `[1,2]`).
?- phrase(sequence(`[`, integer, `,`, `]`, L), `[]`).
?- phrase(sequence(integer, `+`, [1, 2]), _Codes), atom_codes(A, _Codes).
?- member(_T, [`7`, ``]), phrase(optional(integer(N), {N = 0}), _T).
?- phrase(foreach(member(_X, [a, b]), [_X, Y]), L), Y = y.
?- phrase(foreach(between(1, 3, _X), [_X], [and]), L).
