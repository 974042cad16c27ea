//! Values that a match misses, as a pattern to show.

use crate::ast::Constant;
use crate::typed::{Head, Pattern, PatternKind};
use crate::types::{Decl, Types};

/// Nobody reads a witness with more parts than this, so they are not all tried.
const MOST_WIDENINGS: usize = 200;

#[derive(Clone)]
pub(super) struct Witness {
    /// With none, it is `_`.
    pub(super) head: Option<Head>,
    pub(super) parts: Vec<Witness>,
}

impl Witness {
    pub(super) const ANY: Witness = Witness { head: None, parts: Vec::new() };

    /// Puts `_` wherever all the values that it then stands for are still missed.
    pub(super) fn widened(mut self, patterns: &[&Pattern]) -> Witness {
        let mut paths = vec![Vec::new()];
        for _ in 0..MOST_WIDENINGS {
            let Some(path) = paths.pop() else { break };
            let part = std::mem::replace(self.part(&path), Witness::ANY);
            if patterns.iter().any(|pattern| self.meets(pattern)) {
                paths.extend((0..part.parts.len()).map(|index| [&path[..], &[index]].concat()));
                *self.part(&path) = part;
            }
        }
        self
    }

    fn part(&mut self, path: &[usize]) -> &mut Witness {
        path.iter().fold(self, |whole, &index| &mut whole.parts[index])
    }

    fn meets(&self, pattern: &Pattern) -> bool {
        match (&self.head, &pattern.kind) {
            (None, _) | (_, PatternKind::Any) => true,
            (_, PatternKind::Bind(_, inner)) => self.meets(inner),
            (_, PatternKind::Or(alternatives)) => alternatives.iter().any(|each| self.meets(each)),
            (Some(own), PatternKind::Test(head, parts)) => {
                own.meets(head) && self.parts.iter().zip(parts).all(|(own, part)| own.meets(part))
            }
        }
    }

    pub(super) fn text(&self, types: &Types) -> String {
        let Some(head) = &self.head else { return "_".to_owned() };
        let all = |separator| {
            Vec::from_iter(self.parts.iter().map(|part| part.text(types))).join(separator)
        };
        match (head, &self.parts[..]) {
            (Head::Int(n), _) => n.to_string(),
            (Head::Chars(first, _), _) => Constant::Char(*first).to_string(),
            (Head::Float(bits), _) => Constant::Float(f64::from_bits(*bits)).to_string(),
            (Head::String(bytes), _) => Constant::String(bytes.clone()).to_string(),
            (Head::Tuple(_), _) => format!("({})", all(", ")),
            (Head::Array(_), _) => format!("[|{}|]", all("; ")),
            (Head::Stamp(_), _) => "_".to_owned(),
            (Head::Tag(name, ..), []) => format!("`{}", types.spelling(*name)),
            (Head::Tag(name, ..), parts) => {
                format!("`{} {}", types.spelling(*name), parts[0].argument(types))
            }
            (Head::Lazy, parts) => format!("lazy {}", parts[0].argument(types)),
            (Head::Record(decl), parts) => {
                let fields = types[*decl].fields().iter().zip(parts);
                let fields =
                    fields.map(|(field, part)| format!("{}={}", field.name, part.text(types)));
                format!("{{{}}}", Vec::from_iter(fields).join("; "))
            }
            (Head::Constructor(Decl::LIST, _), [first, rest]) => {
                let is_cons = first.head == self.head;
                let first = if is_cons { first.argument(types) } else { first.text(types) };
                format!("{first}::{}", rest.text(types))
            }
            (Head::Constructor(decl, index), parts) => {
                let name = types[*decl].constructors()[*index].name;
                match parts {
                    [] => name.to_owned(),
                    [only] => format!("{name} {}", only.argument(types)),
                    _ => format!("{name} ({})", all(", ")),
                }
            }
        }
    }

    fn argument(&self, types: &Types) -> String {
        match self.head {
            Some(Head::Constructor(..) | Head::Tag(..) | Head::Lazy) if !self.parts.is_empty() => {
                format!("({})", self.text(types))
            }
            _ => self.text(types),
        }
    }
}
