//! Type schemes: making them, taking copies of them, and comparing them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Decl, Former, GENERIC, Shape, Type, Types};
use kleene_common::Span;

/// A type of so many parts is quickly copied.
const SMALL: usize = 100;

/// New declarations for old ones.
pub(crate) type Renaming = FxHashMap<Decl, Decl>;

/// What a copy has for a generic unknown.
enum Generics<'a> {
    /// The type that is paired with it here, or else a new unknown.
    Replaced(&'a [(Type, Type)]),
    /// The same unknown. But the declarations are others.
    Kept(&'a Renaming),
}

impl Types<'_> {
    /// Makes generic the unknowns that no open `let` can see, and says whether a use needs a copy.
    ///
    /// A small type is copied even if it has nothing generic, so that a use has its own origin.
    pub(crate) fn generalise(&mut self, ty: Type) -> bool {
        let parts = self.parts(ty);
        self.make_generic(&parts) || parts.len() <= SMALL
    }

    /// The same for a variable of a match. As in OCaml, one whose type is still being found shares it with the
    /// subject, and so takes on the abbreviations that it meets.
    pub(crate) fn generalise_matched(&mut self, ty: Type) -> bool {
        let parts = self.parts(ty);
        self.make_generic(&parts)
            || parts.len() <= SMALL && parts.iter().all(|&part| self.former(part).is_some())
    }

    fn make_generic(&mut self, parts: &[Type]) -> bool {
        let mut is_polymorphic = false;
        for part in parts {
            if let Shape::Unknown { level, .. } = &mut self.nodes[part.0 as usize].shape
                && *level > self.level
            {
                (*level, is_polymorphic) = (GENERIC, true);
            }
        }
        is_polymorphic
    }

    /// Keeps from being generalised all unknowns but those in covariant places alone (Garrigue,
    /// *Relaxing the Value Restriction*).
    pub(crate) fn restrict(&mut self, ty: Type) {
        for part in self.weak_parts(vec![ty], Vec::new()) {
            self.lower(part, self.level);
        }
    }

    /// All that is left of an arrow or under something mutable in `types`, and all of `weak`.
    pub(super) fn weak_parts(&mut self, types: Vec<Type>, mut weak: Vec<Type>) -> Vec<Type> {
        for part in self.parts_of_all(types) {
            let arguments = self.arguments(part);
            match self.former(part) {
                Some(Former::Arrow(_)) => weak.push(arguments[0]),
                Some(Former::Named(decl)) => {
                    let marked = arguments.iter().zip(&self[decl].is_weak);
                    weak.extend(
                        marked.filter(|(_, is_weak)| **is_weak).map(|(&argument, _)| argument),
                    );
                }
                Some(Former::Tuple | Former::Row(_)) | None => {}
            }
        }
        self.parts_of_all(weak)
    }

    /// A copy with new unknowns for the generic ones.
    pub(crate) fn instantiate(&mut self, scheme: Type, origin: Span) -> Type {
        self.copy(scheme, Generics::Replaced(&[]), origin)
    }

    /// A type from the declaration of `whole`, with the arguments of `whole` for its parameters.
    pub(crate) fn member(&mut self, declared: Type, whole: Type) -> Type {
        let Some(Former::Named(decl)) = self.former(whole) else {
            unreachable!("only a declared type has members")
        };
        let given = self[decl].params.iter().copied().zip(self.arguments(whole).iter().copied());
        self.copy(declared, Generics::Replaced(&given.collect::<Vec<_>>()), self.origin(whole))
    }

    /// The same scheme, about other declarations.
    pub(crate) fn renamed(&mut self, scheme: Type, renaming: &Renaming) -> Type {
        self.copy(scheme, Generics::Kept(renaming), Span::default())
    }

    /// Whether every instance of `wanted` is one of `offered`. Finding out may fix the weak unknowns of that.
    pub(crate) fn is_as_general(&mut self, offered: Type, wanted: Type) -> bool {
        self.level += 1;
        let [offered, wanted] = [offered, wanted].map(|ty| self.instantiate(ty, Span::default()));
        self.level -= 1;
        let (parts, level) = (self.parts(wanted), self.level);
        let is_own = |types: &Self, ty: Type| types.level_of(ty).is_some_and(|it| it > level);
        let mut rigid = FxHashSet::from_iter(parts.iter().copied().filter(|&it| is_own(self, it)));
        // Unifying two rows always makes a third, so it is their tags that must stay as they are.
        let mut rows = Vec::new();
        for &part in &parts {
            if matches!(self.former(part), Some(Former::Row(_)))
                && rigid.remove(&self.arguments(part)[0])
            {
                rows.push((part, self.row(part).map(|row| row.extent())));
            }
        }
        if self.unify(offered, wanted).is_err() {
            return false;
        }
        let distinct = FxHashSet::from_iter(rigid.iter().map(|&it| self.root(it)));
        distinct.len() == rigid.len()
            && distinct.into_iter().all(|it| is_own(self, it))
            && rows.into_iter().all(|(part, extent)| {
                self.row(part).map(|row| row.extent()) == extent
                    && self.row_level(part) > Some(level)
            })
    }

    /// Puts an unknown in the place of a type that was abstract within `(type a)`.
    pub(crate) fn forget(&mut self, decl: Decl, within: Type) {
        let unknown = self.add(
            Shape::Unknown { level: self.level, name: Some(self[decl].name) },
            Span::default(),
        );
        for part in self.parts(within) {
            if self.former(part) == Some(Former::Named(decl)) {
                self.node(part).link.set(unknown);
            }
        }
    }

    /// Makes all the new nodes first, and then points their arguments at each other.
    fn copy(&mut self, ty: Type, generics: Generics, origin: Span) -> Type {
        let first_argument = self.arguments.len();
        for part in self.parts(ty) {
            self.nodes[part.0 as usize].copy = match (self.node(part).shape, &generics) {
                (Shape::Unknown { level: GENERIC, .. }, Generics::Replaced(given)) => {
                    let found = given.iter().find(|(param, _)| *param == part);
                    found.map_or_else(|| self.unknown(), |&(_, argument)| argument)
                }
                (Shape::Unknown { .. }, _) => part,
                _ if self.is_shared_row(part) => part,
                (Shape::Formed { mut former, start, end }, _) => {
                    if let (Former::Named(decl), Generics::Kept(renaming)) =
                        (&mut former, &generics)
                    {
                        *decl = renaming.get(decl).copied().unwrap_or(*decl);
                    }
                    let new_start = self.arguments.len() as u32;
                    self.arguments.extend_from_within(start as usize..end as usize);
                    self.add(
                        Shape::Formed { former, start: new_start, end: new_start + end - start },
                        origin,
                    )
                }
            };
        }
        for index in first_argument..self.arguments.len() {
            self.arguments[index] = self.node(self.arguments[index]).copy;
        }
        self.node(ty).copy
    }
}
