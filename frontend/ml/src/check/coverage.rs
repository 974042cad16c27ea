//! The warnings for missed values and unused cases (Maranget, *Warnings for Pattern Matching*).
//!
//! One walk splits all values into classes that the patterns cannot tell apart. A case is used if it
//! is the first for some class, and a class with no case is a missed value.

use std::collections::BTreeMap;

use super::Checker;
use super::witness::Witness;
use crate::typed::{Head, Pattern, PatternKind};
use crate::types::{Decl, Types};
use kleene_common::{Diagnostic, Span};

/// The question is NP-hard. After this many cells of matrices, it is left unanswered.
pub(super) const MOST_WORK: usize = 5_000_000;

impl Checker<'_> {
    /// Each case is a pattern, and whether it has a guard. With `must_cover`, that construct is
    /// blamed for a missed value.
    pub(super) fn warn_of_coverage(
        &mut self,
        cases: &[(&Pattern, bool)],
        must_cover: Option<Span>,
    ) {
        let types = &self.types;
        let is_plain =
            matches!(cases, [(only, false)] if only.has_only(&|head| head.is_certain(types)));
        if is_plain || !self.context.warns {
            return;
        }
        let rows = cases
            .iter()
            .enumerate()
            .map(|(case, (pattern, _))| Row { case, cells: vec![cell(pattern)] });
        let mut walk =
            Walk { types: &mut self.types, cases, is_used: vec![false; cases.len()], work: 0 };
        let missed = walk.explore(rows.collect(), 1).and_then(|mut missed| missed.pop());
        if let (Some(span), Some(missed)) = (must_cover, missed) {
            let unguarded =
                cases.iter().filter(|(_, has_guard)| !has_guard).map(|(pattern, _)| *pattern);
            let missed = missed.widened(&Vec::from_iter(unguarded)).text(walk.types);
            let mut warning =
                Diagnostic::warning(format!("this match is not exhaustive: it misses {missed}"))
                    .at(span, "");
            if cases.iter().any(|(_, has_guard)| *has_guard) {
                warning = warning.hint("a case with `when` covers nothing");
            }
            self.warnings.push(warning);
        }
        for ((pattern, _), is_used) in cases.iter().zip(walk.is_used) {
            if !is_used && walk.work <= MOST_WORK {
                let warning = Diagnostic::warning("this case is unused");
                self.warnings
                    .push(warning.at(pattern.span, "earlier cases take all that it matches"));
            }
        }
    }
}

/// What is left of one alternative of a case. Its next column is its last cell.
#[derive(Clone)]
pub(super) struct Row<'p> {
    pub(super) case: usize,
    pub(super) cells: Vec<Option<&'p Pattern>>,
}

/// Nothing, if the pattern takes all values.
pub(super) fn cell(pattern: &Pattern) -> Option<&Pattern> {
    match &pattern.kind {
        PatternKind::Any => None,
        PatternKind::Bind(_, inner) => cell(inner),
        _ => Some(pattern),
    }
}

/// A row without its next column, and the head and parts that it had there.
pub(super) type Opened<'p> = (Row<'p>, Option<(&'p Head, &'p [Pattern])>);

pub(super) fn open<'p>(row: Row<'p>, next: Option<&'p Pattern>, opened: &mut Vec<Opened<'p>>) {
    match next.map(|pattern| &pattern.kind) {
        Some(PatternKind::Or(alternatives)) => {
            alternatives.iter().for_each(|each| open(row.clone(), cell(each), opened));
        }
        Some(PatternKind::Test(head, parts)) => opened.push((row, Some((head, parts)))),
        _ => opened.push((row, None)),
    }
}

/// The row for values whose head has so many parts, which become its next columns.
pub(super) fn specialise<'p>((row, test): &Opened<'p>, arity: usize) -> Row<'p> {
    let mut row = row.clone();
    match test {
        Some((_, parts)) => row.cells.extend(parts.iter().rev().map(cell)),
        None => row.cells.resize(row.cells.len() + arity, None),
    }
    row
}

struct Walk<'a, 's> {
    types: &'a mut Types<'s>,
    cases: &'a [(&'a Pattern, bool)],
    is_used: Vec<bool>,
    work: usize,
}

impl Walk<'_, '_> {
    /// Marks the rows that are used, and gives a missed value for each column, the next one last.
    fn explore(&mut self, rows: Vec<Row>, width: usize) -> Option<Vec<Witness>> {
        self.work += (rows.len() + 1) * (width + 1);
        if self.work > MOST_WORK {
            return None;
        }
        let mut opened = Vec::new();
        for mut row in rows {
            if opened.is_empty() && row.cells.iter().all(Option::is_none) {
                self.is_used[row.case] = true;
                let (_, has_guard) = self.cases[row.case];
                if !has_guard {
                    return None;
                }
            } else {
                let next = row.cells.pop().flatten();
                open(row, next, &mut opened);
            }
        }
        if opened.is_empty() { Some(vec![Witness::ANY; width]) } else { self.split(&opened, width) }
    }

    fn split(&mut self, rows: &[Opened], width: usize) -> Option<Vec<Witness>> {
        let heads =
            rows.iter().enumerate().filter_map(|(at, (_, test))| Some((at, test.as_ref()?.0)));
        let groups = Head::partition(heads, self.types);
        let wild: Vec<usize> = (0..rows.len()).filter(|&at| rows[at].1.is_none()).collect();
        let other = self.other_value(&groups);
        let is_complete = other.is_none();
        let mut missed = other.and_then(|other| {
            let mut missed =
                self.explore(wild.iter().map(|&at| rows[at].0.clone()).collect(), width - 1)?;
            missed.push(other);
            Some(missed)
        });
        for (head, mut members) in groups {
            if self.work > MOST_WORK {
                break;
            }
            // If some value has none of the heads, it has told all about the later wild rows.
            let last = if is_complete { rows.len() } else { members[members.len() - 1] };
            members.extend(wild.iter().take_while(|&&at| at < last));
            members.sort_unstable();
            let arity = head.arity(self.types);
            let specialised = members.into_iter().map(|at| specialise(&rows[at], arity));
            let within = self.explore(specialised.collect(), width - 1 + arity);
            if let (None, true, Some(mut within)) = (&missed, is_complete, within) {
                let parts = within.drain(width - 1..).rev().collect();
                within.push(Witness { head: Some(head), parts });
                missed = Some(within);
            }
        }
        missed
    }

    /// A value that has none of these heads, if there is one.
    fn other_value(&mut self, heads: &BTreeMap<Head, Vec<usize>>) -> Option<Witness> {
        let is_new = |head: &Head| !heads.contains_key(head);
        let head = match heads.keys().next() {
            None | Some(Head::Constructor(Decl::EXN, _) | Head::Stamp(_)) => {
                return Some(Witness::ANY);
            }
            Some(Head::Tuple(_) | Head::Record(_) | Head::Lazy) => None,
            Some(&Head::Constructor(decl, _)) => {
                let count = self.types[decl].constructors().len();
                (0..count).map(|index| Head::Constructor(decl, index)).find(is_new)
            }
            Some(&Head::Tag(.., ty)) => {
                let Some(row) = self.types.row(ty).filter(|row| row.is_closed) else {
                    return Some(Witness::ANY);
                };
                let tags = row.tags.into_iter();
                tags.map(|tag| Head::Tag(self.types.symbol(tag.name), tag.argument.is_some(), ty))
                    .find(is_new)
            }
            Some(Head::Chars(..)) => {
                let bytes = (b'a'..=b'z').chain(b'A'..=b'Z').chain(b'0'..=u8::MAX).chain(0..b'0');
                bytes
                    .map(|byte| Head::Chars(byte, byte))
                    .find(|one| !heads.keys().any(|it| it.meets(one)))
            }
            Some(Head::Int(_)) => (0..).map(Head::Int).find(is_new),
            Some(Head::Array(_)) => (0..).map(Head::Array).find(is_new),
            Some(Head::Float(_)) => (0..).map(|n| Head::Float(f64::from(n).to_bits())).find(is_new),
            Some(Head::String(_)) => (0..).map(|n| Head::String(vec![b'*'; n].into())).find(is_new),
        }?;
        Some(Witness { parts: vec![Witness::ANY; head.arity(self.types)], head: Some(head) })
    }
}
