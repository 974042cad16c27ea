//! Programs that read and write files.

use crate::Folder;

#[test]
fn exported_definitions_are_restored_and_never_overwritten() {
    let program = ":import binary\nTwo = [f, 2b]\nTwo = \\f. Two 2\nT = y\n:export saved\n";
    let folder =
        Folder::with(&[("save.plam", program), ("load.plam", ":import saved\n:review all")]);
    std::fs::write(folder.path("show.plam"), program.replace(":export saved", ":review all"))
        .unwrap();
    let expected = folder.run("kleene run show.plam").succeeds();
    for line in folder.every_way("save.plam") {
        folder.run(&line).prints("--- successfully exported to saved.plam\n");
        folder.run(&line).fails(1, "save.plam:5:1: error: saved.plam already exists");
        folder.run("kleene run load.plam").prints(&expected);
        std::fs::remove_file(folder.path("saved.plam")).unwrap();
    }
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let folder = Folder::with(&[("save.plam", ":export nowhere/saved")]);
    for line in folder.every_way("save.plam") {
        folder.run(&line).fails(2, "cannot write nowhere/saved.plam");
    }
}

#[test]
fn an_error_in_an_imported_file_is_placed_there() {
    let folder = Folder::with(&[
        ("a.plam", ":import b"),
        ("b.plam", "\n:run ./a"),
        ("c.plam", ":run d"),
        ("d.plam", "\n\nx Nope"),
    ]);
    folder.run("kleene run a.plam").fails(1, "import cycle");
    folder.run("kleene run c.plam").fails(1, "d.plam:3:3");
}
