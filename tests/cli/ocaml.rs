//! ML's modules, library and files, at the prompt and in every form of a program.

use std::fs;

use crate::Folder;

const FILES: &[(&str, &str)] = &[
    ("shapes.ml", "let () = print_endline \"once\"\nlet count = ref 0\nlet per n = 10 / n"),
    ("used.ml", "let next x = x + 1\n\nlet stop () = assert false"),
    ("ill.ml", "let a = 1\nlet b = a + \"x\""),
    ("failing.ml", "let a = 1\nlet b = a / 0"),
];

/// The values that a session's expressions have.
fn values(printed: &str) -> Vec<&str> {
    let answers = printed.lines().filter(|line| line.starts_with("- : "));
    answers.filter_map(|line| Some(line.split_once(" = ")?.1)).filter(|it| *it != "()").collect()
}

#[test]
fn containers_and_functors_last_from_entry_to_entry() {
    let input = "module M = Map.Make (String);;\nlet m = M.singleton \"b\" 1;;\nM.bindings (M.add \"a\" 2 m);;\n\
        let t = Hashtbl.create 1;;\nHashtbl.add t 1 'x';;\nHashtbl.find t 1;;\n\
        module F (X : sig val n : int end) = struct exception E let r = ref X.n end;;\n\
        module A = F (struct let n = 5 end);;\nincr A.r;;\nmodule B = F (struct let n = 50 end);;\n\
        !A.r, !B.r;;\ntry raise A.E with B.E -> 1 | A.E -> 2;;";
    let printed = Folder::with(&[]).repl("ml", input).succeeds();
    assert_eq!(values(&printed), ["[(\"a\", 2); (\"b\", 1)]", "'x'", "(6, 50)", "2"]);
}

#[test]
fn the_library_keeps_its_state_from_entry_to_entry() {
    let input = "Random.init 3;;\nlet a = Random.bits ();;\nlet b = Random.bits ();;\na = b;;\n\
        Random.init 3;;\na = Random.bits ();;\n\
        let name e = Printexc.to_string e;;\nexception Later of int;;\nname (Later 1);;";
    let printed = Folder::with(&[]).repl("ml", input).succeeds();
    assert_eq!(values(&printed), ["false", "true", "\"Later(1)\""]);
}

#[test]
fn each_phrase_flushes_its_formatter_and_only_exit_runs_the_last_actions() {
    let input = "let () = at_exit (fun () -> print_string \"last\");;\n\
        let say text = Format.printf \"@[%s\" text;;\nsay \"a\";;\nsay \"b\";;\nexit 0;;";
    Folder::with(&[])
        .repl("ml", input)
        .prints("val say : string -> unit = <fun>\na- : unit = ()\nb- : unit = ()\nlast\n");
}

#[test]
fn a_session_reads_other_files_and_outlives_their_faults() {
    let input = "#use \"used.ml\";;\nincr Shapes.count;;\nIll.a;;\nFailing.a;;\n#use \"none.ml\";;\n\
        Shapes.per 0;;\nstop ();;\nnext !Shapes.count;;\n:type Shapes.per";
    let ran = Folder::with(FILES).repl("ml", input);
    for place in ["ill.ml:2:13", "failing.ml:2:11", "none.ml", "shapes.ml:3:16", "used.ml:3:15"] {
        assert!(ran.stderr.contains(place), "{place} in {ran:?}");
    }
    assert_eq!(ran.stdout.matches("once").count(), 1);
    assert!(ran.stdout.ends_with("- : int = 2\n- : int -> int\n"), "{ran:?}");
}

#[test]
fn a_long_value_ends_in_an_ellipsis() {
    let folder = Folder::with(&[(
        "dense.ml",
        "type node = { mutable next : node array }\n\
         let nodes = Array.init 30 (fun _ -> { next = [||] })\n\
         let () = Array.iter (fun node -> node.next <- Array.copy nodes) nodes;;\nnodes",
    )]);
    assert!(folder.repl("ml", "List.init 400 succ;;").succeeds().ends_with("298; 299; ...]\n"));
    assert!(folder.run("kleene run --echo dense.ml").succeeds().ends_with("...|]\n"));
}

#[test]
fn an_error_in_another_file_names_it_in_every_form() {
    for (program, place) in [
        ("#use \"used.ml\";;\nstop ()", "used.ml:3:15: error: uncaught exception Assert_failure"),
        ("Shapes.per 0", "shapes.ml:3:16: error: uncaught exception Division_by_zero"),
    ] {
        let folder = Folder::with(&[FILES, &[("main.ml", program)]].concat());
        for line in folder.every_way("main.ml") {
            folder.run(&line).fails(1, place);
        }
        fs::write(folder.path("main.sm"), folder.run("kleene asm main.ml").succeeds()).unwrap();
        folder.run("kleene build --emit bytecode main.ml").prints("");
        FILES.iter().for_each(|(name, _)| fs::remove_file(folder.path(name)).unwrap());
        for stored in ["main.sm", "main.smb"] {
            folder.run(&format!("kleene run {stored}")).fails(1, place);
        }
    }
    for program in ["#use \"ill.ml\"", "Ill.a"] {
        let folder = Folder::with(&[FILES, &[("main.ml", program)]].concat());
        folder.run("kleene run main.ml").fails(1, "ill.ml:2:13");
    }
}

#[test]
fn a_program_has_its_arguments_and_its_input() {
    let program = "Scanf.scanf \"%d\" (Printf.printf \"%s %s %d\" Sys.argv.(1) Sys.argv.(2))";
    let folder = Folder::with(&[("main.ml", program), ("input", "42")]);
    for line in folder.every_way("main.ml") {
        let input = fs::File::open(folder.path("input")).unwrap();
        crate::Ran::of(folder.command(&format!("{line} a b")).stdin(input)).prints("a b 42");
    }
}

#[test]
fn the_syntax_tree_has_modules_and_labels() {
    let folder = Folder::with(&[("p.ml", "module M = F (struct let y = f ~x:1 end)")]);
    folder.run("kleene emit ast p.ml").prints("module M\n  apply\n    F\n    struct\n      let\n        y\n        apply\n          f\n          ~x:\n            1\n");
}

#[test]
fn an_uncaught_exception_reads_the_same_whatever_else_is_declared() {
    for raised in ["A", "B (-1)", "B 2", "C (-3, \"é\\n\")", "D (4, \"\")", "Failure \"no\""] {
        for other in ["", "exception E of float list"] {
            let program = format!(
                "exception A exception B of int exception C of int * string exception D of (int * string) \
                 {other};; raise ({raised})"
            );
            let folder = Folder::with(&[("p.ml", &program)]);
            folder.run("kleene run p.ml").fails(1, &format!("uncaught exception {raised}\n"));
        }
    }
}
