% A magic square: the constraints say what it is, and labeling finds one.
:- use_module(library(clpfd)).

magic(Rows) :-
    Rows = [[A, _, C], [_, E, _], [G, _, I]],
    append(Rows, Cells),
    Cells ins 1..9,
    all_different(Cells),
    transpose(Rows, Columns),
    append([Rows, Columns, [[A, E, I], [C, E, G]]], Lines),
    maplist(adds_up, Lines),
    % Of the eight that mirror each other, keep one.
    A #< C, C #< G, A #< I,
    label(Cells).

adds_up(Line) :-
    sum(Line, #=, 15).

?- magic(Rows).
