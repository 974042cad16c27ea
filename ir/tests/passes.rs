//! Each pass, from IR text to IR text.
//!
//! `passes/NAME.ir` is given to the pass of that name, and its snapshot shows the result. The
//! program must still verify, still print what it did, and read back from its own text.

use std::fs;

use kleene_ir::passes::{self, Target};
use kleene_ir::{Program, interp, text, verify};

fn behaviour(program: &Program) -> String {
    let arguments = [("a".to_owned(), 7.into()), ("b".to_owned(), (-9).into())];
    let mut output = Vec::new();
    let ended = interp::run(
        program,
        &arguments,
        &mut output,
        interp::Limits { memory: 1 << 20, steps: 100_000 },
    );
    format!("{}{ended:?}", String::from_utf8(output).unwrap())
}

fn apply(name: &str, source: &str) -> Program {
    let mut program = text::parse(source).unwrap_or_else(|error| panic!("{name}: {error}"));
    verify(&program).unwrap_or_else(|violation| panic!("{name}: {violation}"));
    let before = behaviour(&program);
    let pass = *passes::ALL.iter().find(|pass| pass.name == name).unwrap();
    passes::run(&mut program, &[pass], Target::Registers);
    verify(&program).unwrap_or_else(|violation| panic!("after {name}: {violation}"));
    assert_eq!(behaviour(&program), before, "{name}");
    assert_eq!(text::parse(&program.to_string()).unwrap().to_string(), program.to_string());
    program
}

#[test]
fn each_pass_has_its_snapshot() {
    for pass in passes::ALL.iter().filter(|pass| !matches!(pass.name, "split_functions" | "ration"))
    {
        let path = format!("{}/tests/passes/{}.ir", env!("CARGO_MANIFEST_DIR"), pass.name);
        let source = fs::read_to_string(&path).expect(&path);
        insta::with_settings!({ snapshot_path => "passes", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(pass.name, apply(pass.name, &source).to_string());
        });
    }
}

/// Its input is too long to read as a snapshot.
#[test]
fn split_functions_bounds_the_size_of_functions() {
    let steps: String = (0..3000)
        .map(|n| format!("x{n} = get s0  y{n} = add x{n}, turn  set s0, y{n}\n"))
        .collect();
    let looping = format!(
        "jump top(1)  top(turn): {steps} print y0  next = add turn, 1  more = lt next, 4
         branch more, again, done  again: jump top(next)  done: last = get s0  print last"
    );
    // The second function calls itself, and then needs what it had before.
    let source = format!(
        "fn main {{ k0: {looping}  call f(2) -> return }}
         fn f {{ k0(n): set s0, n  {looping}  branch n, deeper, out  out: return 0
         deeper: less = sub n, 1  call f(less) -> back  back(r): {}  print y0  print n  return r }}",
        "print 0 ".repeat(2000)
    );
    let program = apply("split_functions", &source);
    assert!(program.functions.values().all(|function| function.size() < 5000));
}

/// So is this one's.
#[test]
fn ration_spares_loops_and_what_is_most_called() {
    let prints = "print 1 ".repeat(999);
    let bulk: String =
        (0..40).map(|n| format!("fn f{n} {{ k0: {prints} call shared() -> return }}\n")).collect();
    let source = format!(
        "fn main {{ k0: return 0 }} {bulk} fn shared {{ k0: {prints} return 0 }}
         fn endless {{ k0: {prints} call endless() -> return }}"
    );
    let program = apply("ration", &source);
    let cold = program.functions.values().filter(|function| function.cold);
    let cold: Vec<&str> = cold.map(|function| function.name.as_str()).collect();
    assert_eq!(cold, Vec::from_iter((29..40).map(|n| format!("f{n}"))));
}

#[test]
fn an_inner_loop_that_never_goes_round_does_not_bound_the_outer() {
    let source = "fn main {
        k0: n = argument 0  jump outer(0, n, 0)
        outer(still, left, count): fewer = sub left, 1  jump inner(still, 0)
        inner(sum, flag): branch flag, never, onward
        never: one = add flag, 1  more = add sum, one  jump inner(more, flag)
        onward: next = add count, 1  branch fewer, again, done
        again: jump outer(sum, fewer, next)
        done: print next  return 0 }";
    assert_eq!(behaviour(&apply("fold_ranges", source)), "7\nOk(())");
}
