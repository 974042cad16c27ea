% Clocks and random numbers.

:- module(clocks, [
    time/1,
    statistics/2,
    get_time/1,
    random/1,
    random_between/3,
    set_random/1
]).

:- meta_predicate
    time(0).

% ---- Clocks ----

%!  time(:Goal)
%   Proves Goal, and tells on standard error how long each answer has taken.
time(Goal) :-
    Start is cputime,
    (   call(Goal)
    *-> report_time(Start)
    ;   report_time(Start),
        fail
    ).

report_time(Start) :-
    Seconds is cputime - Start,
    format(user_error, "% ~3f seconds of CPU time~n", [Seconds]).

%!  statistics(+Key, -Value)
%   For cputime and process_cputime, Value is in seconds. For runtime and
%   walltime it is [Total, SinceLastAsked] in milliseconds, and for real_time
%   the same in seconds.
statistics(Key, Value) :-
    must_be(atom, Key),
    (   memberchk(Key, [cputime, process_cputime])
    ->  Value is cputime
    ;   reading(Key, Total)
    ->  (   '$global_value'(4, Key, Last)
        ->  Since is Total - Last
        ;   Since = Total
        ),
        '$set_reading'(4, Key, Total),
        Value = [Total, Since]
    ;   '$raise_error'(not_supported(statistics(Key)))
    ).

reading(runtime, Milliseconds) :-
    '$processor_microseconds'(Microseconds),
    Milliseconds is Microseconds // 1000.
reading(walltime, Milliseconds) :-
    '$elapsed_microseconds'(Microseconds),
    Milliseconds is Microseconds // 1000.
reading(real_time, Seconds) :-
    Seconds is realtime.

%!  get_time(-Seconds)
%   Seconds have passed since 1970 began.
get_time(Seconds) :-
    '$wall_microseconds'(Microseconds),
    Seconds is Microseconds / 1.0e6.

% ---- Random numbers ----

%!  random(-X)
%   X is a float between 0 and 1.
random(X) :-
    X is random_float.

%!  random_between(+Low, +High, -N)
%   N is an integer from Low to High, both included.
random_between(Low, High, N) :-
    '$check_integer'(Low),
    '$check_integer'(High),
    Low =< High,
    N is Low + random(High - Low + 1).

%!  set_random(+Option)
%   After seed(Integer), the same numbers come in each run.
set_random(Option) :-
    must_be(compound, Option),
    (   Option == seed(random)
    ->  '$wall_microseconds'(Seed)
    ;   Option = seed(Seed)
    ->  '$check_integer'(Seed)
    ;   domain_error(random_option, Option)
    ),
    '$seed_random'(Seed).
