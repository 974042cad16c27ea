//! What saving does to the file, the link or the descriptor that it is given.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use crate::{Folder, Ran};

const NOBODY: u32 = 65534;
const BUILD: &str = "./kleene build --emit bytecode -O0 p.comm -o";

/// A folder whose commands are not root's, since root may write anything.
struct Home {
    folder: Folder,
    /// What [`BUILD`] writes.
    bytecode: Vec<u8>,
}

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

impl Home {
    fn new() -> Home {
        let program = "print 123456 ;".repeat(2000);
        let mut home = Home { folder: Folder::with(&[("p.comm", &program)]), bytecode: Vec::new() };
        // The binary may be in a folder that only root can enter.
        let (built, own) = (env!("CARGO_BIN_EXE_kleene"), home.folder.path("kleene"));
        if fs::hard_link(built, &own).is_err() {
            assert!(Command::new("cp").arg(built).arg(own).status().unwrap().success());
        }
        if is_root() {
            for name in ["", "p.comm"] {
                chown(home.folder.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
            }
        }
        home.shell(&format!("{BUILD} plain")).prints("");
        home.bytecode = home.read("plain");
        home
    }

    fn shell(&self, script: &str) -> Ran {
        let mut shell = Command::new("sh");
        shell.args(["-ec", &format!("umask 022; {script}")]).current_dir(self.folder.path(""));
        if is_root() {
            shell.uid(NOBODY).gid(NOBODY).env("TMPDIR", self.folder.path(""));
        }
        Ran::of(&mut shell)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.folder.path(name)).unwrap()
    }

    fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.folder.path(name)).unwrap().mode() & 0o7777
    }

    /// Also lets the folder be removed.
    fn names_in(&self, name: &str) -> Vec<String> {
        fs::set_permissions(self.folder.path(name), Permissions::from_mode(0o700)).unwrap();
        let entries = fs::read_dir(self.folder.path(name)).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let home = Home::new();
    for script in [
        format!("echo before > log; {BUILD} /dev/stdout >> log; echo after >> log"),
        format!("(echo before; {BUILD} /dev/stdout; echo after) > log"),
        format!("(echo before; {BUILD} /dev/stdout; echo after) | cat > log"),
        format!("(echo before >&5; {BUILD} /dev/fd/5; echo after >&5) 5> log"),
        format!("ln -s /dev/stderr link; (echo before >&2; {BUILD} link; echo after >&2) 2> log"),
    ] {
        home.shell(&script).prints("");
        assert!(
            home.read("log") == [b"before\n", &*home.bytecode, b"after\n"].concat(),
            "{script}"
        );
    }
    home.shell(&format!("{BUILD} /dev/fd/99")).fails(2, "cannot write /dev/fd/99");
    home.shell(&format!("echo old > log; ulimit -f 4; {BUILD} /dev/stdout >> log"))
        .fails(2, "too large");
    assert_eq!(home.read("log"), b"old\n");
}

#[test]
fn a_plot_and_a_runs_figures_are_added_to_a_log() {
    let home = Home::new();
    let bench = "./kleene bench p.imp --backends vm --runs 1 --plot /dev/stdout";
    home.shell(&format!("echo 42 > p.imp; echo old > log; {bench} >> log")).prints("");
    let log = String::from_utf8(home.read("log")).unwrap();
    assert!(log.starts_with("old\n") && log.find("ratio").unwrap() < log.find("<svg").unwrap());
    home.shell("echo old > log; KLEENE_STATS=/dev/stderr ./kleene run p.imp 2>> log")
        .prints("42\n");
    let log = String::from_utf8(home.read("log")).unwrap();
    assert!(log.starts_with("old\n") && log.lines().count() == 2, "{log}");
}

#[test]
fn a_file_keeps_its_mode() {
    let home = Home::new();
    assert_eq!(home.mode("plain"), 0o644);
    for mode in [0o600, 0o664, 0o755] {
        home.shell(&format!("echo old > out; chmod {mode:o} out; {BUILD} out")).prints("");
        assert!(home.mode("out") == mode && home.read("out") == home.bytecode, "{mode:o}");
    }
    if kleene::Backend::JIT_AVAILABLE {
        let build = "./kleene build --lang comm -e 'print 1' -o out";
        home.shell(&format!("chmod 640 out; {build}; ./out")).prints("1\n");
        assert_eq!(home.mode("out"), 0o750);
    }
}

/// Root saves over the file of another user, and any other user over one of their own.
#[test]
fn a_file_keeps_its_owner() {
    let home = Home::new();
    let owner = || fs::metadata(home.folder.path("plain")).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    home.folder.run("kleene build --emit bytecode --lang comm -e skip -o plain").prints("");
    assert!(owner() == before && home.read("plain") != home.bytecode);
}

#[test]
fn a_read_only_file_is_refused() {
    let home = Home::new();
    let ran = home.shell(&format!("echo old > out; chmod 444 out; {BUILD} out"));
    ran.fails(2, "cannot write out: permission denied");
    assert_eq!(home.read("out"), b"old\n");
}

#[test]
fn links_are_written_through() {
    let home = Home::new();
    home.shell("mkdir deep; ln -s target deep/near; ln -s deep/near far").prints("");
    for _dangling_and_then_not in 0..2 {
        home.shell(&format!("{BUILD} far")).prints("");
        assert!(home.read("deep/target") == home.bytecode);
        assert_eq!(fs::read_link(home.folder.path("far")).unwrap(), Path::new("deep/near"));
        home.shell("echo old > deep/target").prints("");
    }
    home.shell(&format!("ln -s loop loop; {BUILD} loop")).fails(2, "cannot write loop");
}

#[test]
fn a_folder_need_not_be_readable() {
    let home = Home::new();
    // Its owner gets what 0733 gives to everyone else.
    home.shell(&format!("mkdir -m 333 box; {BUILD} box/out; {BUILD} box/out")).prints("");
    assert!(home.read("box/out") == home.bytecode);
    home.shell("echo ':export box/saved' > p.plam").prints("");
    for backend in kleene::Backend::ALL {
        home.shell(&format!("rm -f box/saved.plam; ./kleene run --backend {backend} p.plam"))
            .succeeds();
        assert_eq!(home.mode("box/saved.plam"), 0o644);
    }
    assert_eq!(home.names_in("box"), ["out", "saved.plam"]);
}

#[test]
fn a_writable_file_needs_no_writable_folder() {
    let home = Home::new();
    let long = "old ".repeat(home.bytecode.len());
    fs::write(home.folder.path("long"), &long).unwrap();
    home.shell("mkdir shut; echo old > shut/short; cp long shut/long; chmod 555 shut").prints("");
    for (name, old) in [("shut/short", "old\n"), ("shut/long", &long)] {
        home.shell(&format!("ulimit -f 4; {BUILD} {name}")).fails(2, "too large");
        assert!(home.read(name) == old.as_bytes(), "{name}");
        home.shell(&format!("{BUILD} {name}")).prints("");
        assert!(home.read(name) == home.bytecode, "{name}");
    }
    home.shell(&format!("{BUILD} shut/new")).fails(2, "permission denied");
    assert_eq!(home.names_in("shut"), ["long", "short"]);
}

#[test]
fn a_program_creates_its_file_under_any_free_name() {
    let name = "n".repeat(250);
    let folder =
        Folder::with(&[("long.plam", &format!(":export {name}")), ("p.plam", ":export link")]);
    for line in folder.every_way("long.plam") {
        folder.run(&line).succeeds();
        fs::remove_file(folder.path(&format!("{name}.plam"))).unwrap();
    }
    symlink("elsewhere", folder.path("link.plam")).unwrap();
    for line in folder.every_way("p.plam") {
        folder.run(&line).fails(1, "already exists");
        assert!(!folder.path("elsewhere").exists());
    }
}
