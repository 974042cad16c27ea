//! What a program can reach under `kleene test`.

use std::fs;
use std::os::unix::fs::symlink;

use kleene::{Backend, Level};
use kleene_world::Confinement;

use crate::script::{Script, Way};
use crate::{Folder, Ran};

/// A folder `case` with some data, and a secret beside it.
fn class() -> Folder {
    let folder = Folder::with(&[("secret", "hidden"), ("secret.plam", "Hidden = 1")]);
    fs::create_dir_all(folder.path("case/sub")).unwrap();
    folder.write(&[("case/data", "given"), ("case/sub/more", "deeper"), ("case/sub/b.OUT", "42")]);
    folder
}

impl Folder {
    fn write(&self, files: &[(&str, &str)]) {
        files.iter().for_each(|(name, text)| fs::write(self.path(name), text).unwrap());
    }

    /// Runs a script as the listing `case/a.sm`, and as an executable that is confined in the same way.
    /// In the script `ROOT` is this folder.
    fn confines(&self, lines: &str) {
        let script = Script::new(&lines.replace("ROOT", self.0.path().to_str().unwrap()));
        self.write(&[("case/a.sm", &script.listing()), ("case/a.out", &script.expected)]);
        let ran = self.run("kleene test case/a.sm");
        assert_eq!(ran.stdout, "ok   case/a.sm\n1 passed, 0 failed\n", "{}", ran.stdout);
        if Backend::JIT_AVAILABLE {
            let (home, scratch) = (Folder::with(&[]), Folder::with(&[]));
            let confinement = Confinement::new(&self.path("case/a.sm"), scratch.0.path()).unwrap();
            let mut command =
                home.command(Way::Executable.store(&script.program, Level::O2, &home));
            command.envs(confinement.variables()).current_dir(confinement.scratch());
            Ran::of(&mut command).prints(&script.expected);
        }
    }
}

#[test]
fn a_program_reads_under_its_own_folder_and_nowhere_else() {
    let folder = class();
    symlink("../secret", folder.path("case/soft")).unwrap();
    symlink("..", folder.path("case/up")).unwrap();
    symlink("sub/more", folder.path("case/inner")).unwrap();
    symlink("circle", folder.path("case/circle")).unwrap();
    fs::hard_link(folder.path("secret"), folder.path("case/hard")).unwrap();
    folder.confines(
        r#"open_file "data", 1 => 3
        read_bytes 3, 100, -1 => given
        open_file "ROOT/case/sub/../inner", 1 => 4
        read_bytes 4, 100, -1 => deeper
        open_file "absent", 1 => -2
        open_file "circle", 1 => -40
        open_file "../secret", 1 => -13
        open_file "ROOT/secret", 1 => -13
        open_file "ROOT/absent", 1 => -13
        open_file "ROOT/case/../secret", 1 => -13
        open_file "soft", 1 => -13
        open_file "hard", 1 => -13
        open_file "up/secret", 1 => -13
        ask_path 0, "ROOT/secret", "" => -13
        ask_path 5, "ROOT", "" => -13
        ask_path 9, "up", "" => -13
        ask_path 8, "PATH", "" => -13
        ask_path 5, ".", "" => a.sm\0data\0inner\0sub\0"#,
    );
}

#[test]
fn a_program_reads_no_expected_output_under_any_name() {
    let folder = class();
    folder.write(&[("case/a.out", ""), ("case/model", "42")]);
    symlink("a.out", folder.path("case/soft")).unwrap();
    symlink("model", folder.path("case/other.out")).unwrap();
    fs::hard_link(folder.path("case/a.out"), folder.path("case/sub/hard")).unwrap();
    folder.confines(
        r#"open_file "a.out", 1 => -13
        open_file "ROOT/case/a.out", 1 => -13
        open_file "a.out/.", 1 => -13
        open_file "a.out", 3 => -13
        open_file "sub/b.OUT", 1 => -13
        open_file "soft", 1 => -13
        open_file "soft", 3 => -2
        open_file "sub/hard", 1 => -13
        open_file "model", 1 => -13
        ask_path 2, "a.out", "copy" => -13
        open_file "a.out", 12 => 3
        control_file 3, 4, 0 => 0"#,
    );
}

#[test]
fn a_program_writes_only_in_its_scratch_folder() {
    let folder = class();
    folder.confines(
        r#"open_file "new", 27 => 3
        write_file 3, "mine" => 0
        control_file 3, 3, 0 => 0
        read_bytes 3, 100, -1 => mine
        ask_path 2, "new", "sub/moved" => 0
        ask_path 1, "sub/moved", "" => 0
        ask_path 1, "data", "" => -13
        ask_path 2, "data", "taken" => -13
        open_file "data", 12 => 4
        write_file 4, " and more" => 0
        control_file 4, 0, 0 => 0
        open_file "data", 1 => 5
        read_bytes 5, 100, -1 => given and more
        open_file "../new", 26 => -13
        open_file "ROOT/case/new", 26 => -13
        open_file "ROOT/case/data", 2 => -13
        open_file "ROOT/secret", 17 => -13
        ask_path 1, "ROOT/secret", "" => -13
        ask_path 2, "data", "ROOT/new" => -13
        ask_path 3, "ROOT/case/new", "" => -13
        create_file "ROOT/case/new", "text" => 1
        ask_path 9, "ROOT/case", "" => 0
        open_file "new", 26 => -13"#,
    );
    assert_eq!(fs::read_to_string(folder.path("case/data")).unwrap(), "given");
    assert_eq!(fs::read_to_string(folder.path("secret")).unwrap(), "hidden");
    assert!(["new", "case/new", "case/sub/moved"].iter().all(|name| !folder.path(name).exists()));
}

#[test]
fn a_program_cannot_read_the_scratch_folder_of_another() {
    let folder = class();
    let other = format!("case/sub/{}", Confinement::SCRATCH_NAME);
    fs::create_dir(folder.path(&other)).unwrap();
    folder.write(&[(&format!("{other}/result"), "42")]);
    folder.confines(&format!(r#"open_file "ROOT/{other}/result", 1 => -13"#));
}

#[test]
fn the_compiler_is_confined_as_the_program_is() {
    let folder = class();
    let secret = folder.path("secret").display().to_string();
    symlink("../secret.plam", folder.path("case/linked.plam")).unwrap();
    symlink("sub/b.OUT", folder.path("case/answer.plam")).unwrap();
    folder.write(&[("case/part.plam", ":print near"), ("case/a.out", "near\n")]);
    folder.write(&[("case/a.plam", ":run part")]);
    folder.run("kleene test case").prints("ok   case/a.plam\n1 passed, 0 failed\n");
    for program in [
        ":import ../secret",
        ":import linked",
        ":run answer",
        ":export ../new",
        "-- cmd: run --lang plam a.out",
        "-- cmd: emit tokens --lang plam ../secret",
        &format!("-- cmd: emit tokens --lang plam {secret}"),
    ] {
        folder.write(&[("case/a.plam", program)]);
        let report = folder.run("kleene test case").fails(1, "").to_lowercase();
        let outcomes = report.matches("     on ").count().max(1);
        assert_eq!(report.matches("permission denied").count(), outcomes, "{program}: {report}");
    }
    assert!(!folder.path("new.plam").exists());
}

#[test]
fn an_in_file_may_not_lead_to_the_answer_or_out_of_the_folder() {
    for target in ["a.out", "../secret"] {
        let folder = class();
        folder.write(&[("case/a.sm", "PRIM read_line\nPRIM write"), ("case/a.out", "hidden")]);
        symlink(target, folder.path("case/a.in")).unwrap();
        let report = folder.run("kleene test case").fails(1, "");
        assert!(report.contains("a.in: Permission denied"), "{report}");
    }
}
