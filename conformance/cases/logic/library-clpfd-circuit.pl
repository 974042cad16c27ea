% oracle: SWI-Prolog 9.0.4
:- use_module(library(clp/clpfd)).

?- length(Tour, 4), circuit(Tour), label(Tour).
?- between(0, 6, Size), aggregate_all(count, (length(_Tour, Size), circuit(_Tour), label(_Tour)), Count).
?- circuit([2, 1, 4, 3]).
