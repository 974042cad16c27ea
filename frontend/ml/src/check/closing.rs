//! Which polymorphic variants a match allows (Garrigue, *Typing Deep Pattern-Matching in Presence of Polymorphic
//! Variants*).
//!
//! Where the match would miss a value with some other tag, the tags that it names are all that the type may have.
//! Elsewhere they are just some of the type's.

use super::Checker;
use super::coverage::{MOST_WORK, Row, cell, open, specialise};
use crate::typed::{Head, Pattern, PatternKind};
use crate::types::{self, Decl, Tag, Type};

impl Checker<'_> {
    pub(super) fn close_rows(&mut self, patterns: &[Pattern]) {
        let rows = patterns
            .iter()
            .enumerate()
            .map(|(case, pattern)| Row { case, cells: vec![cell(pattern)] });
        self.covers(rows.collect(), true, &mut 0);
        let mut pending = Vec::from_iter(patterns);
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                PatternKind::Any => {}
                PatternKind::Bind(_, inner) => pending.push(inner),
                PatternKind::Or(alternatives) => pending.extend(alternatives),
                PatternKind::Test(head, parts) => {
                    if let Head::Tag(.., ty) = *head {
                        self.settle_row(ty, false);
                    }
                    pending.extend(parts);
                }
            }
        }
    }

    /// Whether the rows would take every value, if each type had just the tags that they name. If it `closes`, a
    /// type is given just those wherever that is needed.
    fn covers(&mut self, rows: Vec<Row>, closes: bool, work: &mut usize) -> bool {
        *work += 100 * rows.len();
        if rows.first().is_none_or(|first| first.cells.is_empty()) || *work > MOST_WORK {
            return !rows.is_empty();
        }
        let mut opened = Vec::new();
        for mut row in rows {
            let next = row.cells.pop().flatten();
            open(row, next, &mut opened);
        }
        let groups = Head::partition(
            opened.iter().enumerate().filter_map(|(at, (_, test))| Some((at, test.as_ref()?.0))),
            &self.types,
        );
        let wild = Vec::from_iter((0..opened.len()).filter(|&at| opened[at].1.is_none()));
        let others = || Vec::from_iter(wild.iter().map(|&at| opened[at].0.clone()));
        let is_complete = match groups.keys().next() {
            Some(Head::Tuple(_) | Head::Record(_) | Head::Lazy | Head::Tag(..)) => true,
            Some(&Head::Constructor(decl, _)) => {
                decl != Decl::EXN && self.types[decl].constructors().len() == groups.len()
            }
            _ => false,
        };
        let mut is_covered = is_complete || self.covers(others(), closes, work);
        for (head, members) in &groups {
            let arity = head.arity(&self.types);
            let specialised = members.iter().chain(&wild).map(|&at| specialise(&opened[at], arity));
            is_covered &= self.covers(specialised.collect(), closes, work);
        }
        if let (true, Some(&Head::Tag(.., ty))) = (closes, groups.keys().next())
            && !self.covers(others(), false, work)
        {
            self.settle_row(ty, true);
        }
        is_covered
    }

    /// Closes a row that is open, or else makes all its tags required.
    fn settle_row(&mut self, ty: Type, is_closed: bool) {
        let is_settled = |row: &types::Row| {
            row.is_closed || !is_closed && row.tags.iter().all(|tag| tag.is_required)
        };
        let Some(row) = self.types.row(ty).filter(|row| !is_settled(row)) else { return };
        let tags =
            row.tags.iter().map(|&tag| Tag { is_required: tag.is_required || !is_closed, ..tag });
        let settled = self
            .types
            .new_row(types::Row { tags: tags.collect(), is_closed, ..row }, self.types.origin(ty));
        assert!(self.types.unify(ty, settled).is_ok(), "a row fits its own tags");
    }
}
