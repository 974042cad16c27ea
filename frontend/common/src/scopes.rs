//! Names under nested binders, where an inner one hides an outer.

use rustc_hash::FxHashMap;

/// What each name in scope means.
pub struct Scopes<'s, T> {
    /// Outermost first. Each remembers the binding of the same name that it hides.
    bindings: Vec<(&'s str, T, Option<usize>)>,
    visible: FxHashMap<&'s str, usize>,
}

impl<T> Default for Scopes<'_, T> {
    fn default() -> Self {
        Scopes::new()
    }
}

impl<'s, T> Scopes<'s, T> {
    /// No name is bound.
    pub fn new() -> Self {
        Scopes { bindings: Vec::new(), visible: FxHashMap::default() }
    }

    /// The number of bindings, hidden ones included.
    pub fn depth(&self) -> usize {
        self.bindings.len()
    }

    /// Binds a name, and hides any earlier meaning.
    pub fn bind(&mut self, name: &'s str, meaning: T) {
        let hidden = self.visible.insert(name, self.bindings.len());
        self.bindings.push((name, meaning, hidden));
    }

    /// Ends the scope of all that was bound since [`depth`](Self::depth) gave this number.
    pub fn leave(&mut self, depth: usize) {
        for (name, _, hidden) in self.bindings.drain(depth..).rev() {
            match hidden {
                Some(index) => self.visible.insert(name, index),
                None => self.visible.remove(name),
            };
        }
    }

    /// The innermost meaning of a name.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.visible.get(name).map(|&index| &self.bindings[index].1)
    }

    /// The names that are bound, in no order.
    pub fn names(&self) -> impl Iterator<Item = &'s str> {
        self.visible.keys().copied()
    }
}
