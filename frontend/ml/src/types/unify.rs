//! Unification, which sees through abbreviations and keeps them where it can.

use super::{Shape, Type, Types};

/// The innermost parts of two types that cannot be made equal.
pub(crate) enum Mismatch {
    Clash { actual: Type, expected: Type },
    Occurs { unknown: Type, within: Type },
}

enum Task {
    Unify(Type, Type),
    /// Their arguments have been unified, so they need never be compared again.
    Merge(Type, Type),
}

impl Types<'_> {
    pub(crate) fn unify(&mut self, actual: Type, expected: Type) -> Result<(), Mismatch> {
        let mut tasks = Vec::new();
        self.unify_tops(actual, expected, &mut tasks)?;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Unify(actual, expected) => self.unify_tops(actual, expected, &mut tasks)?,
                Task::Merge(from, to) => self.node(from).link.set(self.root(to)),
            }
        }
        Ok(())
    }

    fn unify_tops(
        &mut self,
        actual: Type,
        expected: Type,
        tasks: &mut Vec<Task>,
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

    /// Whoever could see the unknown can now see all that is in `value`.
    fn bind(&mut self, unknown: Type, value: Type) -> Result<(), Mismatch> {
        let Shape::Unknown { level, name } = self.node(unknown).shape else {
            unreachable!("only an unknown is bound")
        };
        for part in self.parts(value) {
            if part == unknown {
                return Err(Mismatch::Occurs { unknown, within: value });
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
