//! Unification, which sees through abbreviations and keeps them where it can.

use super::{Decl, Former, Shape, Type, Types};

/// The innermost parts of two types that cannot be made equal.
pub(crate) enum Mismatch {
    Clash {
        actual: Type,
        expected: Type,
    },
    Occurs {
        unknown: Type,
        within: Type,
    },
    /// The unknown is older than the declaration of a type in its value.
    Escapes {
        unknown: Type,
        local: Type,
    },
}

enum Task {
    Unify(Type, Type),
    /// Their arguments have been unified, so they need never be compared again.
    Merge(Type, Type),
}

impl Types<'_> {
    pub(crate) fn unify(&mut self, actual: Type, expected: Type) -> Result<(), Mismatch> {
        let (mut tasks, mut assumed) = (Vec::new(), Vec::new());
        self.unify_tops(actual, expected, &mut tasks, &mut assumed)?;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Unify(actual, expected) => {
                    self.unify_tops(actual, expected, &mut tasks, &mut assumed)?
                }
                Task::Merge(from, to) => self.node(from).link.set(self.root(to)),
            }
        }
        Ok(())
    }

    /// `assumed` has the abbreviations of rows that are being compared, since those may contain themselves.
    fn unify_tops(
        &mut self,
        actual: Type,
        expected: Type,
        tasks: &mut Vec<Task>,
        assumed: &mut Vec<(Decl, Decl)>,
    ) -> Result<(), Mismatch> {
        let (actual, expected) = (self.root(actual), self.root(expected));
        let is_constant = self.former(actual).is_some() && self.arguments(actual).is_empty();
        if actual == expected || is_constant && self.former(actual) == self.former(expected) {
            return Ok(());
        }
        let (left, right) = (self.expand(actual), self.expand(expected));
        let (lefts, rights) = (self.arguments(left), self.arguments(right));
        match (self.former(left), self.former(right)) {
            _ if left == right => Ok(()),
            (None, _) => self.bind(left, expected),
            (_, None) => self.bind(right, actual),
            (Some(Former::Row(_)), Some(Former::Row(_))) => {
                if let (Some(Former::Named(one)), Some(Former::Named(other))) =
                    (self.former(actual), self.former(expected))
                {
                    if one == other || assumed.contains(&(one, other)) {
                        let pairs = self.arguments(actual).iter().zip(self.arguments(expected));
                        tasks.extend(pairs.map(|(&a, &b)| Task::Unify(a, b)));
                        return Ok(());
                    }
                    assumed.push((one, other));
                }
                self.unify_rows([actual, expected], [left, right], tasks)
            }
            (one, other) if one == other && lefts.len() == rights.len() => {
                // As in OCaml, a type that was spelled out takes the name of an abbreviation.
                tasks.push(match left == actual {
                    true => Task::Merge(left, expected),
                    false => Task::Merge(right, actual),
                });
                tasks.extend(lefts.iter().zip(rights).rev().map(|(&a, &b)| Task::Unify(a, b)));
                Ok(())
            }
            _ => Err(Mismatch::Clash { actual, expected }),
        }
    }

    /// The rows become one at once, so that a row within itself is compared only once.
    fn unify_rows(
        &mut self,
        [actual, expected]: [Type; 2],
        [left, right]: [Type; 2],
        tasks: &mut Vec<Task>,
    ) -> Result<(), Mismatch> {
        let rows = self.row(left).zip(self.row(right)).expect("both are rows");
        let (row, equal) = rows.0.meet(&rows.1).ok_or(Mismatch::Clash { actual, expected })?;
        let level = [left, right].into_iter().filter_map(|it| self.row_level(it)).min();
        let both = match (rows.0.is_exact(), rows.1.is_exact()) {
            (true, _) if left != actual => actual,
            (_, true) => expected,
            (true, _) => actual,
            _ => {
                // It is as general as they are, even if they are deeper than the open `let`.
                let outer = self.level;
                self.level = level.unwrap_or(outer);
                let both = self.new_row(row, self.origin(left));
                self.level = outer;
                both
            }
        };
        if let Some(level) = level {
            self.parts_of_all(vec![both, left, right])
                .into_iter()
                .for_each(|part| self.lower(part, level));
        }
        for (written, row) in [(actual, left), (expected, right)] {
            if written == row || self.row_level(row).is_some() {
                self.node(row).link.set(both);
            }
        }
        tasks.extend(equal.into_iter().rev().map(|(a, b)| Task::Unify(a, b)));
        Ok(())
    }

    /// Whether `unknown` is in `value` other than within a row, where a type may contain itself.
    fn occurs_unguarded(&mut self, unknown: Type, value: Type) -> bool {
        let (mut pending, mut seen) = (vec![value], rustc_hash::FxHashSet::default());
        while let Some(ty) = pending.pop() {
            if seen.insert(self.root(ty)) && self.row(ty).is_none() {
                pending.extend(self.arguments(ty));
            }
        }
        seen.contains(&unknown)
    }

    /// Whoever could see the unknown can now see all that is in `value`.
    fn bind(&mut self, unknown: Type, value: Type) -> Result<(), Mismatch> {
        let Shape::Unknown { level, name } = self.node(unknown).shape else {
            unreachable!("only an unknown is bound")
        };
        for part in self.parts(value) {
            if part == unknown && self.occurs_unguarded(unknown, value) {
                return Err(Mismatch::Occurs { unknown, within: value });
            } else if let Some(Former::Named(decl)) = self.former(part)
                && self[decl].level > level
                && self.expand_once(part).is_none()
            {
                return Err(Mismatch::Escapes { unknown, local: part });
            }
            self.lower(part, level);
        }
        if let Shape::Unknown { name: kept, .. } = &mut self.nodes[value.0 as usize].shape {
            *kept = kept.or(name);
            if let Some(&number) = self.weak_numbers.get(&unknown) {
                self.weak_numbers.entry(value).or_insert(number);
            }
        }
        self.node(unknown).link.set(value);
        Ok(())
    }
}
