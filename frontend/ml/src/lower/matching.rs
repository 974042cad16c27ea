//! Compiles patterns to decision trees, which test each part of a value at most once (Maranget,
//! *Compiling Pattern Matching to Good Decision Trees*). The body of a case is a join, so the leaves
//! share it.

use kleene_ir::terms::{Join, Local, Statement, Term};
use kleene_ir::{Atom, Op, Prim};

use super::Lowering;
use crate::library::LAZY;
use crate::typed::{Case, Expr, Head, Match, Pattern, PatternKind, Var};
use crate::types::{Decl, Layout, hash_of_tag};
use kleene_common::Span;
use kleene_kernel::code::{int, join, switch};

/// What is left to test of one case.
#[derive(Clone)]
struct Row<'p> {
    /// No pattern here is a variable or `_`.
    tests: Vec<(Local, &'p Pattern)>,
    bound: Vec<(Var, Local)>,
    pattern: &'p Pattern,
    guard: Option<&'p Expr>,
    arm: Local,
}

/// A head, and the patterns of its parts.
type Test<'p> = (&'p Head, &'p [Pattern]);

/// What happens if no case matches: this exception is raised again, or else `Match_failure`.
type Otherwise = Result<Local, Span>;

impl<'p> Row<'p> {
    fn new(subject: Local, pattern: &'p Pattern, guard: Option<&'p Expr>, arm: Local) -> Self {
        Row { tests: Vec::new(), bound: Vec::new(), pattern, guard, arm }.with([(subject, pattern)])
    }

    fn with(mut self, tests: impl IntoIterator<Item = (Local, &'p Pattern)>) -> Self {
        let later = std::mem::take(&mut self.tests);
        for (value, mut pattern) in tests {
            while let PatternKind::Bind(var, inner) = &pattern.kind {
                self.bound.push((*var, value));
                pattern = inner;
            }
            self.tests
                .extend((!matches!(pattern.kind, PatternKind::Any)).then_some((value, pattern)));
        }
        self.tests.extend(later);
        self
    }

    /// Takes out its test of `value`. Each alternative of a `|` gives a row.
    fn split(mut self, value: Local, rows: &mut Vec<(Option<Test<'p>>, Row<'p>)>) {
        let position = self.tests.iter().position(|test| test.0 == value);
        match position.map(|position| &self.tests.remove(position).1.kind) {
            Some(PatternKind::Or(all)) => {
                all.iter().for_each(|it| self.clone().with([(value, it)]).split(value, rows))
            }
            Some(PatternKind::Test(head, parts)) => rows.push((Some((head, parts)), self)),
            _ => rows.push((None, self)),
        }
    }
}

impl Lowering<'_> {
    pub(super) fn matching(
        &mut self,
        Match { subject, is_tuple, cases, handlers, span }: &Match,
    ) -> Term {
        let mut statements = Vec::new();
        if !handlers.is_empty() {
            let (label, value) = (self.local("matched"), self.local(""));
            let jump = Term::Jump(label, vec![self.expr(subject)]);
            let (entry, body) =
                (self.guarded(jump, handlers), self.cases(value, None, cases, Err(*span)));
            return Term::Join(Box::new(Join { label, params: vec![value], entry, body }));
        }
        // A tuple that is written here is made only if some case binds it.
        let (value, known) = match subject {
            Expr::Construct { layout, parts, .. } if *is_tuple => {
                let name = |part| {
                    let value = self.expr(part);
                    self.name(value, &mut statements)
                };
                let parts: Vec<Local> = parts.iter().map(name).collect();
                (
                    self.construct(
                        *layout,
                        false,
                        parts.iter().copied().map(Term::Local).collect(),
                    ),
                    Some(parts),
                )
            }
            _ => (self.expr(subject), None),
        };
        let value = self.name(value, &mut statements);
        self.cases(value, known, cases, Err(*span)).after(statements)
    }

    pub(super) fn guarded(&mut self, body: Term, handlers: &[Case]) -> Term {
        let exception = self.local("exception");
        Term::Try(
            Box::new(body),
            exception,
            Box::new(self.cases(exception, None, handlers, Ok(exception))),
        )
    }

    /// `known` has the parts of the subject, if they are at hand.
    pub(super) fn cases(
        &mut self,
        subject: Local,
        known: Option<Vec<Local>>,
        cases: &[Case],
        otherwise: Otherwise,
    ) -> Term {
        if let [Case { pattern, guard: None, body }] = cases
            && self.is_irrefutable(pattern)
        {
            let mut statements = Vec::new();
            self.destructure(subject, pattern, &mut statements);
            return self.expr(body).after(statements);
        }
        let row = |case| {
            let Case { pattern, guard, .. }: &Case = case;
            Row::new(subject, pattern, guard.as_ref(), self.local("case"))
        };
        let rows: Vec<Row> = cases.iter().map(row).collect();
        let arms: Vec<Local> = rows.iter().map(|row| row.arm).collect();
        let tree = self.rooted(rows, known.map(|parts| (subject, parts)), otherwise);
        cases.iter().zip(arms).fold(tree, |entry, (case, label)| {
            let params = case.pattern.variables().into_iter().map(|var| self.bind(var)).collect();
            Term::Join(Box::new(Join { label, params, entry, body: self.expr(&case.body) }))
        })
    }

    /// A block of the values of the pattern's variables.
    pub(super) fn extract(&mut self, subject: Local, pattern: &Pattern, span: Span) -> Term {
        let label = self.local("matched");
        let entry = self.rooted(vec![Row::new(subject, pattern, None, label)], None, Err(span));
        let params: Vec<Local> = pattern.variables().iter().map(|_| self.local("")).collect();
        let body = Term::Op(Op::Make(0), params.iter().copied().map(Term::Local).collect());
        Term::Join(Box::new(Join { label, params, entry, body }))
    }

    /// Binds the variables of a pattern that cannot fail.
    pub(super) fn destructure(
        &mut self,
        value: Local,
        pattern: &Pattern,
        statements: &mut Vec<Statement>,
    ) {
        match &pattern.kind {
            PatternKind::Bind(var, inner) => {
                statements.push(Statement::Let(self.bind(*var), Term::Local(value)));
                self.destructure(value, inner, statements);
            }
            PatternKind::Test(head, parts) => {
                for (local, inner) in
                    self.parts(value, head, parts, statements).into_iter().zip(parts)
                {
                    self.destructure(local, inner, statements);
                }
            }
            PatternKind::Any | PatternKind::Or(_) => {}
        }
    }

    fn rooted(
        &mut self,
        rows: Vec<Row>,
        known: Option<(Local, Vec<Local>)>,
        otherwise: Otherwise,
    ) -> Term {
        let unmatched = self.local("unmatched");
        let failure = match otherwise {
            Ok(exception) => Term::Raise(Box::new(Term::Local(exception))),
            Err(span) => self.failure("Match_failure", span),
        };
        join(unmatched, self.tree(rows, known.as_ref(), unmatched), failure)
    }

    fn tree(
        &mut self,
        mut rows: Vec<Row>,
        known: Option<&(Local, Vec<Local>)>,
        unmatched: Local,
    ) -> Term {
        let Some(first) = rows.first() else { return Term::Jump(unmatched, Vec::new()) };
        let Some(&(value, _)) = first.tests.first() else {
            let Row { bound, pattern, guard, arm, .. } = rows.remove(0);
            let value_of =
                |var| Term::Local(bound.iter().find(|it| it.0 == var).expect("it is bound").1);
            let jump = Term::Jump(arm, pattern.variables().into_iter().map(value_of).collect());
            let Some(guard) = guard else { return jump };
            let bindings = bound
                .iter()
                .map(|&(var, value)| Statement::Let(self.bind(var), Term::Local(value)))
                .collect();
            return self
                .expr(guard)
                .after(bindings)
                .choose(jump, self.tree(rows, known, unmatched));
        };
        let mut split = Vec::new();
        rows.into_iter().for_each(|row| row.split(value, &mut split));
        let general: Vec<usize> = (0..split.len()).filter(|&at| split[at].0.is_none()).collect();
        let heads = split.iter().enumerate().filter_map(|(at, (test, _))| Some((at, (*test)?.0)));
        let mut branches = Vec::new();
        for (head, mut positions) in Head::partition(heads, &self.checker.types) {
            let (mut statements, patterns) =
                (Vec::new(), split[positions[0]].0.map_or(&[][..], |it| it.1));
            let parts = match known {
                Some((whole, parts)) if *whole == value => parts.clone(),
                _ => self.parts(value, &head, patterns, &mut statements),
            };
            positions.extend(&general);
            positions.sort_unstable();
            let narrowed = |at: usize| {
                split[at]
                    .1
                    .clone()
                    .with(parts.iter().copied().zip(split[at].0.map_or(&[][..], |it| it.1)))
            };
            let rows = positions.into_iter().map(narrowed).collect();
            branches.push((head, self.tree(rows, known, unmatched).after(statements)));
        }
        if let [(head, _)] = &branches[..]
            && (*head == Head::Lazy || head.is_certain(&self.checker.types))
        {
            return branches.remove(0).1;
        }
        let is_complete = match branches[0].0 {
            Head::Constructor(Decl::EXN, _) => false,
            Head::Constructor(decl, _) => {
                branches.len() == self.checker.types[decl].constructors().len()
            }
            _ => false,
        };
        if is_complete {
            return self.choose(value, branches, None);
        }
        let (label, rows) =
            (self.local("others"), general.into_iter().map(|at| split[at].1.clone()).collect());
        join(
            label,
            self.choose(value, branches, Some(Term::Jump(label, Vec::new()))),
            self.tree(rows, known, unmatched),
        )
    }

    /// The branch whose head `value` has. Only if they cover its type is there no `others`.
    fn choose(&mut self, value: Local, branches: Vec<(Head, Term)>, others: Option<Term>) -> Term {
        let (mut numbers, mut tags, mut rest) = (Vec::new(), Vec::new(), others.clone());
        let (subject, mut has_blocks, mut tag_of) = (|| Term::Local(value), false, Prim::BlockTag);
        for (head, code) in branches {
            let test = match head {
                Head::Int(n) => {
                    numbers.push((n, code));
                    continue;
                }
                Head::Constructor(decl, index) => {
                    has_blocks = decl == Decl::EXN
                        || self.checker.types[decl]
                            .constructors()
                            .iter()
                            .any(|it| !it.arguments.is_empty());
                    match self.checker.types[decl].constructors()[index].layout {
                        Layout::Immediate(n) => numbers.push((n, code)),
                        Layout::Block(tag) => tags.push((i64::from(tag), code)),
                        Layout::Pair | Layout::Array(_) => tags.push((-1, code)),
                    }
                    continue;
                }
                Head::Tag(name, has_argument, _) => {
                    (has_blocks, tag_of) = (true, Prim::Car);
                    let number = hash_of_tag(self.checker.types.spelling(name));
                    if has_argument { &mut tags } else { &mut numbers }.push((number, code));
                    continue;
                }
                Head::Stamp(stamp) => {
                    Term::op(Prim::Same, [subject(), self.expr(&Expr::Variable(stamp))])
                }
                Head::Chars(first, last) => Term::op(
                    Prim::SmallLt,
                    [int(i64::from(first) - 1), subject()],
                )
                .choose(Term::op(Prim::SmallLt, [subject(), int(i64::from(last) + 1)]), int(0)),
                Head::Float(bits) => Term::op(
                    Prim::FloatEq,
                    [subject(), self.ir.constants().float(f64::from_bits(bits)).into()],
                ),
                Head::String(bytes) => {
                    Term::op(Prim::SameText, [subject(), self.string(&bytes).into()])
                }
                Head::Array(size) => {
                    Term::op(Prim::Same, [Term::op(Prim::Length, [subject()]), int(size as i64)])
                }
                Head::Tuple(_) | Head::Record(_) | Head::Lazy => {
                    unreachable!("every value of its type has it")
                }
            };
            rest = rest.map(|rest| test.choose(code, rest));
        }
        let (tag, is_pair) =
            (self.local("tag"), matches!(tags[..], [(-1, _)]) && tag_of != Prim::Car);
        let for_numbers = self.among(value, numbers, rest.as_ref());
        let for_blocks = match tags.len() {
            1 if is_pair || others.is_none() => tags.pop().map(|only| only.1),
            0 => others.filter(|_| has_blocks),
            _ => {
                let read = Statement::Let(tag, Term::op(tag_of, [subject()]));
                self.among(tag, tags, others.as_ref()).map(|code| code.after(vec![read]))
            }
        };
        match (for_numbers, for_blocks) {
            (Some(small), Some(block)) => {
                Term::op(Prim::Fits, [subject(), int(Atom::SMALL_BITS)]).choose(small, block)
            }
            (small, block) => small.or(block).expect("there is a branch"),
        }
    }

    /// With no `others`, the last case needs no test.
    fn among(
        &mut self,
        key: Local,
        mut cases: Vec<(i64, Term)>,
        others: Option<&Term>,
    ) -> Option<Term> {
        if let Some(others) = others {
            return Some(switch(key, cases, others));
        }
        let (last, label) = (cases.pop()?.1, self.local("last"));
        Some(join(label, switch(key, cases, &Term::Jump(label, Vec::new())), last))
    }

    /// Reads the parts of a value that has this head.
    fn parts(
        &mut self,
        value: Local,
        head: &Head,
        patterns: &[Pattern],
        statements: &mut Vec<Statement>,
    ) -> Vec<Local> {
        let layout = match *head {
            Head::Lazy => {
                let forced = self.support(&LAZY, "force", vec![Term::Local(value)]);
                return vec![self.name(forced, statements)];
            }
            Head::Tag(_, true, _) => {
                let argument = self.read(Term::Local(value), Layout::Pair, int(1), patterns[0].ty);
                return vec![self.name(argument, statements)];
            }
            Head::Tuple(size) => Layout::of_tuple(size),
            Head::Record(decl) => self.checker.types.record_layout(decl),
            Head::Constructor(decl, index)
                if self.checker.types.is_flat(&self.checker.types[decl].constructors()[index]) =>
            {
                return vec![value];
            }
            Head::Constructor(decl, index) => self.checker.types[decl].constructors()[index].layout,
            _ if let Some(item) = patterns.first() => Layout::Array(item.ty),
            _ => Layout::Block(0),
        };
        let read = |(index, pattern): (usize, &Pattern)| {
            let part = self.read(Term::Local(value), layout, int(index as i64), pattern.ty);
            self.name(part, statements)
        };
        patterns.iter().enumerate().map(read).collect()
    }
}
