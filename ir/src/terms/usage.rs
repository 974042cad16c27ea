//! How each variable is used, and which variables each function needs from outside.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;

use super::{Lambda, Local, Statement, Term};

/// A function, by its variable. None is the top level.
type Owner = Option<Local>;

#[derive(Clone, Default)]
pub(super) struct Usage<'t> {
    owner: Owner,
    /// It is bound directly at the top level, so there is only ever one of it.
    pub(super) is_outermost: bool,
    pub(super) is_assigned: bool,
    /// A function other than its owner uses it.
    pub(super) is_shared: bool,
    pub(super) lambda: Option<&'t Lambda>,
    /// It is a function that is used as a value, and so has a closure.
    pub(super) escapes: bool,
    /// For a function: what its closure holds, or what its callers pass after its arguments.
    pub(super) free: BTreeSet<Local>,
    callers: Vec<Owner>,
}

pub(super) type Usages<'t> = SecondaryMap<Local, Usage<'t>>;

pub(super) fn analyse(program: &[Statement]) -> Usages<'_> {
    let mut walker = Walker { usages: Usages::new(), owner: None, uses: Vec::new() };
    program.iter().for_each(|statement| walker.statement(statement, true));
    let Walker { mut usages, uses, .. } = walker;

    // Calling a function that has no closure needs its free variables, and not the function.
    let mut needs = Vec::new();
    for (user, local, is_call) in uses {
        let usage = &mut usages[local];
        if is_call && !usage.escapes {
            usage.callers.push(user);
        } else if !(is_call && usage.is_outermost) {
            needs.push((user, local));
        }
    }
    while let Some((user, local)) = needs.pop() {
        // A function finds its own closure in its first parameter, unless it is outermost.
        let is_at_hand =
            user == usages[local].owner || user == Some(local) && !usages[local].is_outermost;
        let Some(function) = user.filter(|_| !is_at_hand) else { continue };
        usages[local].is_shared = true;
        if !usages[local].is_outermost && usages[function].free.insert(local) {
            let Usage { escapes, owner, callers, .. } = &usages[function];
            let suppliers = if *escapes { std::slice::from_ref(owner) } else { callers };
            needs.extend(suppliers.iter().map(|&supplier| (supplier, local)));
        }
    }
    usages
}

struct Walker<'t> {
    usages: Usages<'t>,
    owner: Owner,
    /// Who uses what, and whether by calling it.
    uses: Vec<(Owner, Local, bool)>,
}

impl<'t> Walker<'t> {
    fn statement(&mut self, statement: &'t Statement, is_outermost: bool) {
        match statement {
            Statement::Let(local, value) => {
                self.bind(*local, is_outermost);
                self.term(value);
            }
            Statement::Do(term) => self.term(term),
            Statement::Functions(lambdas) => {
                for lambda in lambdas {
                    self.bind(lambda.local, is_outermost);
                    self.usages[lambda.local].lambda = Some(lambda);
                    let outer = self.owner.replace(lambda.local);
                    lambda.params.iter().for_each(|&param| self.bind(param, false));
                    self.term(&lambda.body);
                    self.owner = outer;
                }
            }
        }
    }

    fn bind(&mut self, local: Local, is_outermost: bool) {
        (self.usages[local].owner, self.usages[local].is_outermost) = (self.owner, is_outermost);
    }

    fn term(&mut self, term: &'t Term) {
        match term {
            Term::Constant(_) => {}
            Term::Local(local) => {
                self.usages[*local].escapes = true;
                self.uses.push((self.owner, *local, false));
            }
            Term::Assign(local, value) => {
                self.usages[*local].is_assigned = true;
                self.uses.push((self.owner, *local, false));
                self.term(value);
            }
            Term::Call(local, args) => {
                self.uses.push((self.owner, *local, true));
                args.iter().for_each(|arg| self.term(arg));
            }
            Term::Op(_, parts) | Term::Apply(parts) | Term::Jump(_, parts) => {
                parts.iter().for_each(|part| self.term(part))
            }
            Term::If(parts) => parts.iter().for_each(|part| self.term(part)),
            Term::Seldom(inner)
            | Term::Known(_, inner)
            | Term::Fail(inner, _)
            | Term::Raise(inner) => self.term(inner),
            Term::Try(body, exception, handler) => {
                self.bind(*exception, false);
                [body, handler].into_iter().for_each(|part| self.term(part));
            }
            Term::Join(join) => {
                join.params.iter().for_each(|&param| self.bind(param, false));
                [&join.entry, &join.body].into_iter().for_each(|part| self.term(part));
            }
            Term::Block(statements, last) => {
                statements.iter().for_each(|statement| self.statement(statement, false));
                self.term(last);
            }
        }
    }
}
