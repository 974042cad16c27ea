//! The primitives that reach outside a program, on every executor.

use std::fs;
use std::time::{SystemTime, UNIX_EPOCH};

use kleene::Level;

use crate::Folder;
use crate::script::{Script, Way};

#[test]
fn a_file_is_written_read_and_moved_within() {
    let script = Script::new(
        r#"open_file "notes", 1 => -2
        error_text -2 => No such file or directory
        open_file "notes", 64 => -22
        open_file "notes", 26 => 3
        write_file 3, "one\ntwo\n" => 0
        control_file 3, 2, 0 => 8
        read_byte 3, 1 => -9
        control_file 3, 0, 0 => 0
        write_file 3, "late" => -9
        open_file "notes", 42 => -17
        open_file "notes", 12 => 4
        write_file 4, "é" => 0
        control_file 4, 1, 0 => 0
        open_file "notes", 1 => 5
        control_file 5, 4, 0 => 9
        control_file 5, 5, 0 => 0
        control_file 5, 6, 0 => -22
        write_file 5, "no" => -9
        read_byte 5, 0 => 111
        read_bytes 5, 100, 10 => one\n
        control_file 5, 2, 0 => 4
        read_bytes 5, 2, -1 => tw
        read_bytes 5, -1, -1 => -22
        control_file 5, 3, 8 => 0
        read_byte 5, 1 => 233
        read_byte 5, 1 => 256
        read_bytes 5, 100, -1 =>
        open_file "notes", 3 => 6
        read_byte 6, 1 => 111
        write_file 6, "N" => 0
        control_file 6, 3, 0 => 0
        read_bytes 6, 3, -1 => oNe"#,
    );
    script.holds_everywhere("", &[]);
}

#[test]
fn paths_are_made_listed_renamed_and_removed() {
    let script = Script::new(
        r#"ask_path 0, "box", "" => 0
        ask_path 3, "box", "" => 0
        ask_path 3, "box", "" => -17
        ask_path 0, "box", "" => 2
        open_file "box/b", 26 => 3
        open_file "a", 26 => 4
        ask_path 2, "a", "box/a" => 0
        ask_path 9, "box/a", "" => -20
        ask_path 9, "box", "" => 0
        ask_path 0, "a", "" => 1
        ask_path 5, ".", "" => a\0b\0
        here = ask_path 6, "", ""
        ask_path 5, here, "" => a\0b\0
        ask_path 1, "a", "" => 0
        ask_path 1, "a", "" => -2
        ask_path 1, "b", "" => 0
        ask_path 9, "..", "" => 0
        ask_path 4, "box", "" => 0
        ask_path 5, ".", "" =>
        temporary = ask_path 7, "", ""
        ask_path 0, temporary, "" => 2
        ask_path 8, "CARGO_PKG_NAME", "" => kleene
        ask_path 8, "NO_SUCH_VARIABLE", "" => -2
        ask_path 11, "", "" => -22"#,
    );
    script.holds_everywhere("", &[]);
}

#[test]
fn every_way_of_reading_shares_standard_input() {
    let script = Script::new(
        r#"read_byte 0, 0 => 97
        read_line => ab
        read_byte 0, 1 => 99
        read_bytes 0, 100, 10 => d\n
        read_line => last
        read_line => 0
        read_byte 0, 1 => 256
        write_file 1, "out " => out 0
        write_file 0, "in" => -9
        read_byte 1, 1 => -9"#,
    );
    script.holds_everywhere("ab\ncd\nlast", &[]);
}

#[test]
fn words_arrive_as_they_are() {
    let script = Script::new(
        "word 2 => two words
        word 3 => --flag
        word 4 =>
        accented = word 5
        text_length accented => 2
        decode_bytes accented => é
        word 6 => 0
        word -1 => 0",
    );
    script.holds_everywhere("", &["two words", "--flag", "", "é"]);
    let (script, folder) = (Script::new("word 0 => stored.sm"), Folder::with(&[]));
    folder.run(Way::Listing.store(&script.program, Level::O2, &folder)).prints(&script.expected);
}

#[test]
fn a_change_to_bytes_is_seen_by_the_next_read() {
    let script = Script::new(
        r#"bytes = slice_text "abcdef", 0, 6
        byte_at bytes, 1 => 98
        compare_text bytes, "abcdef" => 0
        set_byte bytes, 1, 255
        byte_at bytes, 1 => 255
        compare_text bytes, "abcdef" => 1
        copy_bytes bytes, 0, bytes, 2, 4
        copy_bytes "xyz", 1, bytes, 0, 2
        slice_text bytes, 0, 6 => yzaÿcd"#,
    );
    script.holds_everywhere("", &[]);
}

#[test]
fn floats_keep_their_bits_and_have_the_c_librarys_functions() {
    let mut lines = r#"float_high float("-1.5") => 3220701184
        float_low float("0.1") => 2576980378
        float_high float("NaN_fff8000000000001") => 4294443008
        float_low float("NaN_fff8000000000001") => 1
        nan = join_float -524288, 7
        float_high nan => 4294443008
        float_low nan => 7
        tiny = join_float 0, 1
        float_text tiny => 5e-324"#
        .to_owned();
    // From Python's `math`.
    let results = "0.463648 0.521095 1.127626 0.462117 0.481212 1.316958 0.549306 0.648721 \
        0.405465 1.414214 -1.000000 0.793701 0.520500 0.479500 2.061553 4.000000";
    for (function, result) in results.split(' ').enumerate() {
        let first = if function == 5 { "2" } else { "0.5" };
        lines += &format!(
            r#"
            x{function} = math {function}, float("{first}"), float("2"), float("3")
            float_fixed x{function}, 6 => {result}"#
        );
    }
    Script::new(&lines).holds_everywhere("", &[]);
}

#[test]
fn clocks_and_entropy_change_and_scrambling_does_not() {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_micros();
    // SplitMix64's first output from the state 0.
    let scrambled = 0xe220_a839_7b1d_cdaf_u64 >> 2;
    let script = Script::new(&format!(
        "scramble 0 => {scrambled}
        first = entropy
        second = entropy
        eq first, second => 0
        time = clock 1
        lt {now}, time => 1
        used = clock 0
        lt -1, used => 1
        lt used, {now} => 1
        clock 2 => -22"
    ));
    script.holds_everywhere("", &[]);
}

#[test]
fn a_file_left_open_is_flushed_however_the_run_ends() {
    for (ending, status) in [
        ("", 0),
        ("quit 7", 7),
        ("q = quot 1, 0 @1:1", 1),
        ("big = repeat 4000000000, 0\nn = field big, file\nprint n", 3),
    ] {
        let start = "file = open_file \"log\", 26\nwritten = write_file file, \"kept\"";
        let script = Script::new(&format!("{start}\n{ending}"));
        for (way, level) in Way::all().filter(|&(_, level)| level == Level::O2) {
            let folder = Folder::with(&[]);
            let ran = way.run(&script.program, level, &folder, "", &[]);
            assert_eq!(ran.status, Some(status), "{way:?}: {ran:?}");
            assert_eq!(fs::read_to_string(folder.path("log")).unwrap(), "kept", "{way:?}");
        }
    }
}

#[test]
fn a_file_left_open_is_flushed_at_the_time_limit() {
    let listing = "TEXT \"log\"\nPUSH 26\nPRIM open_file\nTEXT \"kept\"\nPRIM write_file\nJMP -1";
    let folder = Folder::with(&[("spins.sm", listing)]);
    folder.run("kleene run --timeout 1 spins.sm").fails(3, "time limit");
    assert_eq!(fs::read_to_string(folder.path("log")).unwrap(), "kept");
}

#[test]
fn an_operand_of_the_wrong_kind_is_an_error_in_a_listing() {
    for listing in [
        "PUSH 1\nPUSH 1\nPRIM open_file",
        "PUSH 1\nTEXT \"λ\"\nPRIM write_file",
        "TEXT \"ab\"\nPUSH 2\nPRIM byte_at",
        "TEXT \"ab\"\nPUSH 0\nPUSH 1\nPRIM set_byte",
        "TEXT \"ab\"\nPUSH 0\nPUSH 2\nPUSH 97\nPRIM repeat_char\nPUSH 1\nPUSH 2\nPRIM copy_bytes",
        "PUSH 16\nCONST 1.0\nCONST 1.0\nCONST 1.0\nPRIM math",
    ] {
        let place = format!("wrong.sm:{}:1: error", listing.lines().count());
        Folder::with(&[("wrong.sm", listing)]).run("kleene run wrong.sm").fails(1, &place);
    }
}

#[test]
fn no_files_refuses_every_path_and_leaves_the_standard_streams() {
    let script = Script::new(
        r#"open_file "data", 1 => -13
        open_file "new", 26 => -13
        ask_path 0, "data", "" => -13
        ask_path 1, "data", "" => -13
        ask_path 8, "PATH", "" => -13
        write_file 1, "out " => out 0"#,
    );
    let folder = Folder::with(&[("data", "text"), ("script.sm", &script.listing())]);
    folder.run("kleene run --no-files script.sm").prints(&script.expected);
    assert!(folder.path("data").exists() && !folder.path("new").exists());

    // A program that was compiled under the flag keeps to it without.
    let mut refusing = script;
    refusing.program.refuse_files();
    refusing.holds_everywhere("", &[]);
}
