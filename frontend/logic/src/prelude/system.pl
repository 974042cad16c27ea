% Files, messages, and what else concerns the whole run.

:- module(system, [
    exists_file/1,
    exists_directory/1,
    delete_file/1,
    getenv/2,
    main/0,
    print_message/2,
    use_module/1,
    use_module/2,
    ensure_loaded/1,
    (discontiguous)/1,
    style_check/1,
    garbage_collect/0
]).

% ---- Files. For the numbers, see `ask_path` in the IR's reference ----

%!  exists_file(+Path)
%!  exists_directory(+Path)
exists_file(Path) :-
    ask(0, Path, 1).

exists_directory(Path) :-
    ask(0, Path, 2).

%!  delete_file(+Path)
delete_file(Path) :-
    (   ask(1, Path, 0)
    ->  true
    ;   exists_file(Path)
    ->  permission_error(delete, file, Path)
    ;   existence_error(file, Path)
    ).

%!  getenv(+Name, -Value)
%   The environment has a variable of this Name.
getenv(Name, Value) :-
    ask(8, Name, Text),
    string(Text),
    '$interned'(Text, Value).

ask(Operation, Path, Answer) :-
    '$text'(Path, Text),
    '$path_answer'(Operation, Text, Answer).

% ---- The program ----

%!  main
%   Calls the program's main/1 on the list of its arguments.
main :-
    current_prolog_flag(argv, Arguments),
    user:main(Arguments).

%!  print_message(+Kind, +Message)
%   Tells of an error or a warning on standard error. Message is the ball of an
%   exception, or format(Format, Arguments). Any other Kind is silent.
print_message(Kind, Message) :-
    (   memberchk(Kind, [error, warning])
    ->  (   subsumes_term(format(_, _), Message)
        ->  Message = format(Format, Arguments),
            format(string(Text), Format, Arguments)
        ;   '$message_of'(Message, Text)
        ),
        format(user_error, "~w: ~w~n", [Kind, Text])
    ;   true
    ).

%!  use_module(+File)
%!  use_module(+File, +Imports)
%!  ensure_loaded(+File)
%   The library is always there. Any other file can be loaded only by a directive.
use_module(File) :-
    (   subsumes_term(library(_), File)
    ->  true
    ;   '$raise_error'(not_supported(loading_a_file_at_run_time))
    ).

use_module(File, _) :-
    use_module(File).

ensure_loaded(File) :-
    use_module(File).

%!  discontiguous(+Indicators)
%!  style_check(+Option)
%   A run gives none of the warnings that these turn off.
discontiguous(_).

style_check(_).

%!  garbage_collect
%   Memory is collected whenever it is needed, so there is nothing to ask for.
garbage_collect.
