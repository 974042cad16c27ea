//! Prolog programs with several files, files of data and arguments, and at the prompt.

use std::fs;

use crate::Folder;

fn ask(program: &str, flags: &str) -> crate::Ran {
    Folder::with(&[("a.pl", program)]).run(&format!("kleene run a.pl {flags}"))
}

#[test]
fn an_error_names_the_file_that_it_is_in() {
    let folder = Folder::with(&[
        ("main.pl", ":- use_module(part).\n?- X halves Y, X = 1.\n"),
        ("part.pl", ":- module(part, [op(700, xfx, halves)]).\nX halves Y :-\n    X is Y / 2.\n"),
    ]);
    let ways = folder.every_way("main.pl");
    for line in &ways {
        folder.run(line).fails(1, "part.pl:3:10: error: arguments are not sufficiently");
    }
    fs::remove_file(folder.path("part.pl")).unwrap();
    folder.run(&ways[0]).fails(1, "cannot find the file part");
    if kleene::Backend::JIT_AVAILABLE {
        folder.run("built").fails(1, "part.pl:3:10");
    }
}

#[test]
fn files_may_need_each_other_but_not_load_themselves() {
    let folder = Folder::with(&[
        ("a.pl", ":- ensure_loaded(b).\np(1).\n?- q(X)."),
        ("b.pl", ":- ensure_loaded(a).\nq(X) :- p(X)."),
        ("c.pl", ":- [d]."),
        ("d.pl", "\n:- consult(c)."),
    ]);
    folder.run("kleene run a.pl").prints("X = 1\n");
    folder.run("kleene run c.pl").fails(1, "d.pl:2:");
    folder.run("kleene run --no-files a.pl").fails(1, "no file may be read");
}

#[test]
fn a_later_file_replaces_a_predicate_unless_it_is_shared() {
    let folder = Folder::with(&[
        ("a.pl", ":- multifile q/1.\np(a). q(a).\n:- [b].\n?- p(X).\n?- q(X)."),
        ("b.pl", "p(b). q(b)."),
        ("c.pl", "p(c).\n:- use_module(m)."),
        ("m.pl", ":- module(m, []).\np(m)."),
    ]);
    folder.run("kleene run a.pl").prints("X = b\nX = a\nX = b\n");
    folder.run("kleene run c.pl").fails(1, "a second p/1, in another module, is not supported");
}

#[test]
fn terms_go_to_a_file_and_come_back() {
    let program = "\
        main([Name]) :-
            tell(Name), portray_clause(p(X, 'é', X)), format('~q.~n', [\"s\"]), told,
            open(Name, read, In), read(In, A), read(In, B), read(In, C), close(In),
            numbervars(A, 0, _), print([A, B, C]), nl,
            catch(read(In, _), error(existence_error(stream, _), _), writeln(closed)),
            see(missing).
        :- initialization(main, main).";
    let folder = Folder::with(&[("a.pl", program)]);
    for line in folder.every_way("a.pl") {
        let printed = folder.run(&format!("{line} data")).fails(1, "there is no file missing");
        assert_eq!(printed, "[p(A,é,A),\"s\",end_of_file]\nclosed\n");
        assert_eq!(fs::read_to_string(folder.path("data")).unwrap(), "p(A, é, A).\n\"s\".\n");
        fs::remove_file(folder.path("data")).unwrap();
    }
    folder.run("kleene run --no-files a.pl data").fails(1, "no permission to open");
}

#[test]
fn a_given_query_follows_only_the_directives_that_change_something() {
    let program = ":- write(noise).\n:- assertz(a(1)).\n:- op(200, xfy, to).\n\
                   :- initialization(halt, main).\n?- assertz(a(2)).";
    ask(program, "--query 'a(X), Y = X to b'").prints("X = 1, Y = 1 to b\n");
}

#[test]
fn exit_statuses() {
    assert_eq!(ask("?- write(a), halt(7).", "").fails(7, ""), "a");
    ask(":- initialization(fail, main).", "").fails(1, "a.pl:1:19: error: the main goal failed");
    ask("p :- throw(ball(_)).\n?- p.", "")
        .fails(1, "a.pl:1:6: error: unhandled exception: ball(_1)");
    let atoms = "?- between(1, inf, N), atom_concat(a, N, _), fail.";
    ask(atoms, "--max-memory 40M").fails(3, "memory limit");
}

#[test]
fn a_loop_that_asserts_and_retracts_needs_no_more_memory() {
    let program = "\
        step(N) :- assertz(f(N, N)), Old is N - 40, ignore(retract(f(Old, _))).
        ?- forall(between(1, 600000, N), step(N)), aggregate_all(count, f(_, _), Left).";
    ask(program, "--max-memory 40M").prints("Left = 40\n");
}

#[test]
fn what_is_missing_is_told_apart_from_what_is_left_out() {
    ask("colour(red).\n?- color(X).", "")
        .fails(1, "unknown predicate color/1; did you mean colour/1?");
    ask("p(a).\n?- G = p, call(G, 1, 2).", "").fails(1, "unknown predicate p/2; there is p/1");
    ask("?- setarg(1, f(a), b).", "").fails(1, "setarg/3 is not supported");
    ask("?- X = point{x: 1}.", "").fails(1, "a dict is not supported");
    ask("?- X #= 1 + 2.", "").fails(1, "use_module(library(clpfd))");
    let folder = Folder::with(&[("a.pl", "p :- assertz(q(1)), q(_), maplist(r, [1]), shell(ls).")]);
    let warnings = folder.run("kleene check a.pl").stderr;
    assert!(
        warnings.contains("undefined predicate r/1") && !warnings.contains("q/1"),
        "{warnings}"
    );
    assert!(warnings.contains("shell/1 is not supported"), "{warnings}");
}

#[test]
fn pending_constraints_follow_the_bindings() {
    let program =
        ":- use_module(library(clpfd)).\n?- X in 1..5, X #\\= 3, Y = a.\n?- dif(X, a), Y = f(X).";
    ask(program, "").prints("Y = a, X in 1..2\\/4..5\nX = _1, Y = f(_1), dif(_1,a)\n");
}

#[test]
fn the_prompt_keeps_the_database_and_the_operators() {
    let entries = "\
        assertz(stock(tea, 1)).\n\
        assertz((low(X) :- stock(X, N), N < 2)), nb_setval(seen, f(_)).\n\
        op(700, xfx, is_in).\n\
        atom_concat(ca, ke, C), assertz(stock(C, 0)), _ is 1 / 0.\n\
        retract(stock(tea, _)).\n\
        low(X), nb_getval(seen, V), Y = (X is_in V).\n\
        :trace low(cake)";
    let printed = Folder::with(&[]).repl("logic", entries).fails(0, "division by zero");
    let answers = "true\ntrue\ntrue\ntrue\nX = cake, V = f(_1), Y = (cake is_in f(_1))\n";
    let trace = printed.strip_prefix(answers).unwrap_or_else(|| panic!("{printed}"));
    assert!(
        trace.starts_with("?- low(cake)\n  [asserted] {A_1 = cake} stock(cake,B_1)"),
        "{trace}"
    );
}

#[test]
fn a_proof_tree_shows_asserted_and_tabled_steps() {
    let program =
        ":- table t/1.\nt(X) :- t(X).\nt(2).\n:- assertz((c(X) :- t(X))).\n?- c(N), print(N).";
    Folder::with(&[("a.pl", program)]).run("kleene explain proof-tree a.pl").prints(
        "?- c(N), print(N)\n  [asserted] {A_1 = N} t(N), print(N)\n    [tabled] print(2)\n      \
         [builtin] true => success: N = 2\n",
    );
}
