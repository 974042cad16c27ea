% Loading these on demand would count as part of the loop.
:- use_module(library(apply)).
:- use_module(library(lists)).

% Tells the sweep how long it took to start, and to load the program.
report_start_up :-
    statistics(process_cputime, Seconds),
    open('start-up', write, Stream),
    write(Stream, Seconds),
    close(Stream).

:- initialization(report_start_up).

