//! Listings and bytecode are input: however wrong, they end in an error.

use kleene_backends::Run;
use kleene_backends::stack::{Assembly, BytecodeError, assemble};

fn refusal(listing: &str) -> String {
    match assemble("f", listing) {
        Ok(assembly) => assembly.check().unwrap_err().to_string(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn wrong_listings_are_refused_with_their_place() {
    for (listing, expected) in [
        ("NOOP\n12 FROB 1", "2:4: unknown instruction `FROB`"),
        ("PUSH", "1:5: syntax error: expected an integer"),
        ("PUSH 1 2", "1:8: syntax error: expected the end of the line"),
        ("PUSH +1", "syntax error"),
        ("PUSH 1_0", "syntax error"),
        ("PUSH top\ntop:", "syntax error"),
        ("ADD 1", "syntax error"),
        ("ADD;", "syntax error"),
        ("1 2 ADD", "syntax error"),
        (": ADD", "syntax error"),
        ("TEXT \"open", "syntax error"),
        ("JMP out", "1:5: unknown label `out`"),
        ("a:\nA: NOOP", "2:1: duplicate label `A`"),
        ("RET", "f:1:1: error: `RET` is allowed only in a function"),
        ("CALL g", "unknown function `g`"),
        ("FUNC f 0\nFUNC f 0", "duplicate function `f`"),
        ("FUNC f 0\nNOOP", "f:2:1: error: the function runs on past its end"),
        ("FUNC f 0\nJMP -2", "a jump to before the start"),
        ("FUNC f 0\nRET", "pops from the empty stack"),
        ("FUNC f 0\nagain: PUSH 1\nJMP again", "may hold 0 values or 1"),
        ("PRIM select", "no primitive `select`"),
        ("NOOP\nINPUT \"bindings\"", "must come first"),
        ("INPUT \"everything\"", "no kind of arguments"),
        ("ADD @1:2", "1:5: syntax error: expected the end of the line"),
        ("NOOP\nSOURCE \"a\"", "2:1: `SOURCE` must come before all instructions"),
        ("SOURCE a", "1:8: syntax error: expected a file's name"),
        (
            "SOURCE \"a\"\nSOURCE \"b\" 5\nSOURCE \"c\" 5",
            "3:12: syntax error: expected a line number above 5",
        ),
        ("SOURCE \"a\"\nADD @1", "2:7: syntax error: expected `:`"),
        ("SOURCE \"a\"\nRET @7:7", "f:2:1: error: `RET` is allowed only in a function"),
        ("CONST 'xs", "`xs`"),
        ("CLOSURE g 0", "unknown function `g`"),
        ("PUSH 1\nMAKE 0 2", "pops from the empty stack"),
        ("PUSH 1\nTAILAPPLY 1", "allowed only in a function"),
        ("TEXT \"\"\nSET -1", "illegal address -1"),
    ] {
        assert!(refusal(listing).contains(expected), "{listing}: {}", refusal(listing));
    }
}

#[test]
fn values_of_the_wrong_kind_are_run_time_errors() {
    for listing in [
        "PUSH 1\nAPPLY 1",
        "CLOSURE f 0\nAPPLY 1\nFUNC f 2\nLOAD 1\nRET",
        "CONST nil\nPRIM car",
        "CONST 1.5\nPUSH 1\nADD",
        "PUSH 1\nPUSH 1\nPRIM float_add",
        "PUSH 7\nMAKE 0 1\nPUSH 1\nPRIM field",
        "CLOSURE f 0\nPUSH 0\nPRIM captured\nFUNC f 1\nLOAD 0\nRET",
        "DATA 'v BLOCK 0 1\nCONST 'v\nPUSH 0\nPUSH 2\nPRIM set_field",
        "TEXT \"ab\"\nPUSH 2\nPRIM text_char",
        "PUSH 55296\nPRIM write_char",
    ] {
        let assembly = assemble("f", listing).unwrap();
        assembly.check().unwrap();
        let stop = assembly.run(Run::new(&[], &mut Vec::new())).expect_err(listing);
        assert!(stop.status() == 1 && stop.to_string().starts_with("f:"), "{listing}: {stop}");
    }
}

/// This file was stored by format version 1, and every later release must run it.
const VERSION_1: &[u8] = include_bytes!("version-1.smb");

#[test]
fn version_1_bytecode_still_runs() {
    let assembly = Assembly::from_bytecode(VERSION_1).unwrap();
    assert_eq!(assembly.to_string(), include_str!("version-1.sm"));
    let mut output = Vec::new();
    let stop = assembly.run(Run::new(&["n=5".to_owned()], &mut output)).unwrap_err();
    assert_eq!(String::from_utf8(output).unwrap(), "-36893488147419103227\n0\n");
    assert_eq!(stop.to_string(), "version-1.sm:30:5: error: the end");
}

#[test]
fn damaged_bytecode_is_refused() {
    for length in 4..VERSION_1.len() {
        assert_eq!(Assembly::from_bytecode(&VERSION_1[..length]), Err(BytecodeError::Damaged));
    }
    for index in 0..VERSION_1.len() {
        let mut altered = VERSION_1.to_vec();
        altered[index] ^= 0x10;
        let error = Assembly::from_bytecode(&altered).unwrap_err();
        assert!(
            matches!(
                (index, &error),
                (0..4, BytecodeError::NotBytecode)
                    | (4..8, BytecodeError::UnknownVersion(_))
                    | (8.., BytecodeError::Damaged)
            ),
            "{index}: {error}"
        );
    }
}
