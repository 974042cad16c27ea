//! The modules that types belong to, as far as their printed names depend on that.

use super::Types;

/// A module, as the place where types and exceptions are declared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Home(u32);

impl Home {
    /// The program itself, or a module that has no name.
    pub(crate) const TOP: Home = Home(u32::MAX);
    /// Where `int` and `Not_found` are.
    pub(crate) const PREDEFINED: Home = Home(u32::MAX - 1);
    /// Its name is printed only where the program has hidden one of its types.
    pub(crate) const STDLIB: Home = Home(u32::MAX - 2);
}

#[derive(Clone)]
pub(super) enum Address {
    Module {
        /// It is empty for a module that has none.
        name: String,
        outer: Home,
        is_parameter: bool,
        standing: Standing,
    },
    /// `F(A)`.
    Application(Home, Home),
}

/// How much is left of a module's name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Named,
    /// No later phrase can name it, so its abbreviations are printed as what they stand for.
    Erased,
    /// It was a functor's nameless argument, so no signature may mention its types.
    Eliminated,
}

impl Types<'_> {
    pub(crate) fn new_home(&mut self, name: &str, outer: Home) -> Home {
        self.add_home(Address::Module {
            name: name.to_owned(),
            outer,
            is_parameter: false,
            standing: Standing::Named,
        })
    }

    pub(crate) fn parameter_home(&mut self, name: &str) -> Home {
        let (name, outer) = (name.to_owned(), Home::TOP);
        self.add_home(Address::Module {
            name,
            outer,
            is_parameter: true,
            standing: Standing::Named,
        })
    }

    pub(crate) fn anonymous_home(&mut self) -> Home {
        let home = self.new_home("", Home::TOP);
        self.erase(home);
        home
    }

    pub(crate) fn application_home(&mut self, functor: Home, argument: Home) -> Home {
        self.add_home(Address::Application(functor, argument))
    }

    fn add_home(&mut self, address: Address) -> Home {
        self.homes.push(address);
        Home(self.homes.len() as u32 - 1)
    }

    pub(crate) fn erase(&mut self, home: Home) {
        self.demote(home, Standing::Erased);
    }

    pub(crate) fn eliminate(&mut self, home: Home) {
        self.demote(home, Standing::Eliminated);
    }

    fn demote(&mut self, home: Home, to: Standing) {
        if let Some(Address::Module { standing, .. }) = self.homes.get_mut(home.0 as usize) {
            *standing = to.max(*standing);
        }
    }

    /// Gives a home the name of another.
    pub(crate) fn name_after(&mut self, home: Home, other: Home) {
        if let Some(address) = self.address(other).cloned() {
            self.homes[home.0 as usize] = address;
        }
    }

    /// A home, and those that it lies in.
    pub(crate) fn enclosing(&self, home: Home) -> impl Iterator<Item = Home> {
        std::iter::successors(Some(home), |&home| match self.address(home)? {
            Address::Module { outer, .. } => Some(*outer),
            Address::Application(..) => None,
        })
    }

    pub(crate) fn is_erased(&self, home: Home) -> bool {
        self.standing(home) != Standing::Named
    }

    pub(super) fn standing(&self, home: Home) -> Standing {
        let own = |it| match self.address(it) {
            Some(&Address::Module { standing, .. }) => standing,
            Some(&Address::Application(functor, argument)) => {
                self.standing(functor).max(self.standing(argument))
            }
            None => Standing::Named,
        };
        self.enclosing(home).map(own).fold(Standing::Named, Ord::max)
    }

    /// Whether `home` lies in `other`, or comes from applying a functor that does, or to a module that does.
    pub(super) fn depends_on(&self, home: Home, other: Home) -> bool {
        self.enclosing(home).any(|it| match self.address(it) {
            Some(&Address::Application(functor, argument)) => {
                self.depends_on(functor, other) || self.depends_on(argument, other)
            }
            _ => it == other,
        })
    }

    /// Whether another name for the module is printed as `module B = A`, and not with a signature.
    pub(crate) fn may_be_aliased(&self, home: Home) -> bool {
        let is_parameter =
            |it| matches!(self.address(it), Some(Address::Module { is_parameter: true, .. }));
        !self.is_erased(home) && !self.enclosing(home).any(is_parameter)
    }

    /// What stands before the names of a home, as seen from within the homes `inside`.
    pub(crate) fn prefix(&self, home: Home, inside: &[Home]) -> String {
        match self.path(home, inside) {
            path if path.is_empty() || home == Home::STDLIB || inside.contains(&home) => {
                String::new()
            }
            path => path + ".",
        }
    }

    /// The home's own name, as seen from there.
    pub(crate) fn path(&self, home: Home, inside: &[Home]) -> String {
        match self.address(home) {
            Some(Address::Module { name, outer, .. }) => self.prefix(*outer, inside) + name,
            Some(&Address::Application(functor, argument)) => {
                format!("{}({})", self.path(functor, inside), self.path(argument, inside))
            }
            None if home == Home::STDLIB => "Stdlib".to_owned(),
            None => String::new(),
        }
    }

    fn address(&self, home: Home) -> Option<&Address> {
        self.homes.get(home.0 as usize)
    }
}
