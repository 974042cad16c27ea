//! Terms as constant data, in the form that `support/nodes.scm` describes.

use kleene_ir::{Atom, Builder, Token};
use rustc_hash::FxHashMap;

use super::ast::{Definition, Node, Term, shown};
use crate::code::{data, list};
use crate::scopes::Scopes;

const ABSTRACTION: u16 = 1;
const GLOBAL: u16 = 2;
const NUMERAL: u16 = 3;

pub(super) struct Quoter<'t> {
    /// Whether a defined name stays a name. If not, its term is pasted in its place.
    keeps_names: bool,
    /// Makes what an abstraction holds for its binder.
    binder: fn(&mut Builder, &str) -> Atom,
    levels: Scopes<'t, usize>,
    definitions: FxHashMap<*const Definition, Atom>,
    /// Every node that has been quoted, if names are kept. Each then has just one place.
    nodes: FxHashMap<*const Node, Atom>,
}

impl<'t> Quoter<'t> {
    pub(super) fn new(keeps_names: bool, binder: fn(&mut Builder, &str) -> Atom) -> Self {
        let (definitions, nodes) = Default::default();
        Quoter { keeps_names, binder, levels: Scopes::new(), definitions, nodes }
    }

    pub(super) fn quote(&mut self, ir: &mut Builder, term: &'t Term) -> Atom {
        self.with_reach(ir, term).0
    }

    /// A definition's name if names are kept, else its term with nothing captured.
    pub(super) fn definition(&mut self, ir: &mut Builder, definition: &'t Definition) -> Atom {
        if let Some(&known) = self.definitions.get(&(definition as *const _)) {
            return known;
        }
        let outer = std::mem::replace(&mut self.levels, Scopes::new());
        let mut atom = self.quote(ir, &definition.term);
        self.levels = outer;
        if self.keeps_names {
            let values = vec![ir.text(&*definition.name), atom];
            atom = data(ir, &definition.name, Some(GLOBAL), values);
        }
        self.definitions.insert(definition, atom);
        atom
    }

    /// A part of a term that has been quoted with its names kept.
    pub(super) fn part(&self, term: &Term) -> Atom {
        self.nodes[&(&raw const *term.node)]
    }

    pub(super) fn binder(&self, ir: &mut Builder, name: &str) -> Atom {
        (self.binder)(ir, shown(name))
    }

    fn with_reach(&mut self, ir: &mut Builder, term: &'t Term) -> (Atom, usize) {
        let depth = self.levels.depth();
        let quoted = match &*term.node {
            Node::Variable(name) if let Some(level) = self.levels.get(name) => {
                (Atom::Int((depth - level - 1) as i64), depth - level)
            }
            Node::Variable(name) | Node::Constant(name) => (ir.text(&**name), 0),
            Node::Defined(open) if open.free.iter().any(|it| self.levels.get(it).is_some()) => {
                self.with_reach(ir, &open.term)
            }
            Node::Defined(definition) => (self.definition(ir, definition), 0),
            Node::Numeral(n) => {
                let values = vec![ir.integer(n)];
                (data(ir, "numeral", Some(NUMERAL), values), 0)
            }
            Node::Application(function, argument) => {
                let ((f, f_reach), (a, a_reach)) =
                    (self.with_reach(ir, function), self.with_reach(ir, argument));
                (data(ir, "application", None, vec![f, a]), f_reach.max(a_reach))
            }
            Node::Abstraction(binder, body) => {
                self.levels.bind(binder, depth);
                let (body, reach) = self.with_reach(ir, body);
                self.levels.leave(depth);
                let reach = reach.saturating_sub(1);
                let values = vec![self.binder(ir, binder), body, Atom::Int(reach as i64)];
                (data(ir, "abstraction", Some(ABSTRACTION), values), reach)
            }
        };
        if self.keeps_names {
            self.nodes.insert(&*term.node, quoted.0);
        }
        quoted
    }
}

pub(super) fn texts<'n>(ir: &mut Builder, texts: impl IntoIterator<Item = &'n str>) -> Atom {
    let items = texts.into_iter().map(|text| ir.text(text)).collect();
    list(ir, "names", items, Token::Nil)
}
