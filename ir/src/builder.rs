//! Lets a front end write continuation-passing code in direct style.
//!
//! The builder always has a current continuation, and each call adds to it. After an exit the
//! current continuation is a new one that nothing reaches, so a front end need not ask whether
//! control can come to where it is.

use std::ops::Range;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::{
    Atom, Callee, Constants, Exit, Fact, FuncId, Function, Global, Inputs, Inst, Label, Next, Op,
    Place, Prim, Program, Slot, rewrite, text,
};

/// A program under construction.
///
/// ```
/// use kleene_ir::{Atom, Builder, Inputs, Prim, verify};
///
/// let mut builder = Builder::new("sum", Inputs::Nothing);
/// let sum = builder.prim(Prim::Add, &[Atom::Int(1), Atom::Int(2)]);
/// builder.perform(Prim::Print, &[sum]);
/// assert!(verify(&builder.finish()).is_ok());
/// ```
pub struct Builder {
    program: Program,
    function: FuncId,
    current: Label,
    shared: FxHashMap<String, Global>,
}

/// Where the builder was before it entered another function.
#[must_use]
pub struct Outer(FuncId, Label);

impl Builder {
    /// Starts a program, at the entry of its main function.
    pub fn new(file: &str, inputs: Inputs) -> Builder {
        let mut program = Program { file: file.to_owned(), inputs, ..Program::default() };
        let function = program.functions.push(Function::new("main", 0));
        Builder { program, function, current: Function::ENTRY, shared: FxHashMap::default() }
    }

    /// Says that the places from `first_line` on are in another source file, whose line 1 that is.
    ///
    /// # Panics
    /// Unless `first_line` is beyond that of the file added before.
    pub fn add_file(&mut self, name: &str, first_line: u32) {
        let files = &mut self.program.further_files;
        assert!(files.last().map_or(0, |&(_, line)| line) < first_line, "files come in order");
        files.push((name.to_owned(), first_line));
    }

    /// Ends the main function where the builder is, and gives the program.
    pub fn finish(mut self) -> Program {
        self.program.functions.values_mut().for_each(rewrite::tidy);
        self.program
    }

    /// Branches on an `index` that is one of `cases`, and has `case` fill in each
    /// branch. One that does not end in an exit returns 0.
    pub fn switch(
        &mut self,
        index: Atom,
        cases: Range<usize>,
        case: &mut dyn FnMut(&mut Builder, usize),
    ) {
        if cases.len() <= 1 {
            return cases.for_each(|only| case(self, only));
        }
        let middle = cases.start.midpoint(cases.end);
        let is_below = self.prim(Prim::Lt, &[index, Atom::Int(middle as i64)]);
        let upper = self.when(is_below);
        self.switch(index, cases.start..middle, case);
        self.resume(upper);
        self.switch(index, middle..cases.end, case);
    }

    /// Adds the functions and globals of a library written in the IR's [text form](text).
    ///
    /// # Panics
    /// If the library does not parse. It is part of the compiler, not input.
    pub fn link(&mut self, library: &str) {
        text::parse_into(&mut self.program, library).expect("a bundled library parses");
    }

    /// The first function of this name.
    ///
    /// # Panics
    /// If there is none.
    pub fn function_named(&self, name: &str) -> FuncId {
        let mut functions = self.program.functions.iter();
        functions.find(|(_, function)| function.name == name).expect("the function is linked").0
    }

    /// Adds a function, to be defined between [`enter`](Self::enter) and [`leave`](Self::leave).
    pub fn declare(&mut self, name: &str, arity: usize) -> FuncId {
        self.program.functions.push(Function::new(name, arity))
    }

    /// Goes to the entry of a function, and gives its parameters.
    pub fn enter(&mut self, function: FuncId) -> (Vec<Atom>, Outer) {
        let outer = Outer(self.function, self.current);
        self.function = function;
        (self.resume(Function::ENTRY), outer)
    }

    /// Goes back to where the builder was.
    pub fn leave(&mut self, Outer(function, current): Outer) {
        // Most continuations have an instruction or two, and a large program has millions of them.
        self.function().conts.values_mut().for_each(|cont| cont.body.shrink_to_fit());
        self.function().conts.shrink_to_fit();
        (self.function, self.current) = (function, current);
    }

    /// The program's constants.
    pub fn constants(&mut self) -> &mut Constants {
        &mut self.program.constants
    }

    /// The atom for an integer.
    pub fn integer(&mut self, n: &IBig) -> Atom {
        self.program.constants.integer(n)
    }

    /// The atom for a text.
    pub fn text(&mut self, text: impl Into<String>) -> Atom {
        self.program.constants.text(text)
    }

    /// Adds a global.
    pub fn new_global(&mut self, name: &str) -> Global {
        self.program.globals.push(name.trim_start_matches(Global::SHARED).to_owned())
    }

    /// The [shared](Global::shared_name) global of this name.
    pub fn shared_global(&mut self, name: &str) -> Global {
        let new = || self.program.globals.push(format!("{}{name}", Global::SHARED));
        *self.shared.entry(name.to_owned()).or_insert_with(new)
    }

    /// Adds a slot to the current function.
    pub fn new_slot(&mut self) -> Slot {
        self.function().new_slot()
    }

    /// Promises that a fact holds of `value` wherever it is defined.
    pub fn assume(&mut self, value: Atom, fact: Fact) -> Atom {
        value.as_var().into_iter().for_each(|var| self.function().vars[var] = fact);
        value
    }

    /// Reads a slot.
    pub fn get(&mut self, slot: Slot) -> Atom {
        self.prim(Op::Get(slot), &[])
    }

    /// Writes a slot.
    pub fn set(&mut self, slot: Slot, value: Atom) {
        self.perform(Op::Set(slot), &[value]);
    }

    /// Applies an operation that cannot fail, and gives its result.
    pub fn prim(&mut self, op: impl Into<Op>, args: &[Atom]) -> Atom {
        self.prim_at(op, args, Place::NONE)
    }

    /// Applies an operation that may fail at `place`, and gives its result.
    pub fn prim_at(&mut self, op: impl Into<Op>, args: &[Atom], place: Place) -> Atom {
        let result = self.function().new_var();
        self.push(Inst { place, ..Inst::new(Some(result), op, args) });
        result.into()
    }

    /// Applies an operation that has no result.
    pub fn perform(&mut self, op: impl Into<Op>, args: &[Atom]) {
        self.push(Inst::new(None, op, args));
    }

    /// Adds a continuation, for jumps to go to and [`resume`](Self::resume) to fill in.
    pub fn new_cont(&mut self, arity: usize) -> Label {
        self.function().new_cont(arity)
    }

    /// Makes `label` the current continuation, and gives its parameters.
    pub fn resume(&mut self, label: Label) -> Vec<Atom> {
        self.current = label;
        self.function().conts[label].params.iter().map(|&param| param.into()).collect()
    }

    /// Passes `args` to `target`.
    pub fn jump(&mut self, target: Label, args: &[Atom]) {
        self.exit(Exit::Jump(target, args.to_vec()));
    }

    /// Passes `args` to `target` and goes on there, giving its parameters.
    pub fn fall_into(&mut self, target: Label, args: &[Atom]) -> Vec<Atom> {
        self.jump(target, args);
        self.resume(target)
    }

    /// Branches, and gives the continuations for where `condition` is not 0 and where it is. The
    /// first becomes the current one.
    #[must_use]
    pub fn branch(&mut self, condition: Atom) -> [Label; 2] {
        let targets = [self.new_cont(0), self.new_cont(0)];
        self.exit_to(Exit::Branch(condition, targets), targets[0]);
        targets
    }

    /// Goes on where `condition` is not 0, and gives the continuation for where it is 0.
    #[must_use]
    pub fn when(&mut self, condition: Atom) -> Label {
        self.branch(condition)[1]
    }

    /// Calls a function, and gives its result.
    pub fn call(&mut self, callee: FuncId, args: &[Atom]) -> Atom {
        self.call_any(Callee::Known(callee), args, None)
    }

    /// An exception goes to `handler`, if there is one.
    pub(crate) fn call_any(
        &mut self,
        callee: Callee,
        args: &[Atom],
        handler: Option<Label>,
    ) -> Atom {
        let after = self.new_cont(1);
        let next = handler.map_or(Next::Cont(after), |handler| Next::Try([after, handler]));
        self.exit_to(Exit::Call { callee, args: args.to_vec(), next }, after)[0]
    }

    /// Returns from the current function.
    pub fn ret(&mut self, value: Atom) {
        self.exit(Exit::Return(value));
    }

    /// Ends the run with an error unless `condition` holds.
    pub fn require(&mut self, condition: Atom, message: String, place: Place) {
        let [holds, fails] = self.branch(condition);
        self.resume(fails);
        let message = self.text(message);
        self.exit_to(Exit::Fail(message, place), holds);
    }

    pub(crate) fn function(&mut self) -> &mut Function {
        &mut self.program.functions[self.function]
    }

    fn push(&mut self, inst: Inst) {
        let current = self.current;
        self.function().conts[current].body.push(inst);
    }

    pub(crate) fn exit(&mut self, exit: Exit) {
        let unreachable = self.new_cont(0);
        self.exit_to(exit, unreachable);
    }

    fn exit_to(&mut self, exit: Exit, next: Label) -> Vec<Atom> {
        let current = self.current;
        self.function().conts[current].exit = exit;
        self.resume(next)
    }
}
