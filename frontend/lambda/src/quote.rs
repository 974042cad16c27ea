//! Terms as constant data, in the form that `support/nodes.scm` describes.

use kleene_ir::{Atom, Builder, Token};
use rustc_hash::FxHashMap;

use crate::ast::{Definition, Node, Term, shown};
use kleene_common::scopes::Scopes;
use kleene_kernel::Support;
use kleene_kernel::code::{data, list};

pub(crate) struct Quoter<'t> {
    /// Whether a defined name stays a name. If not, its term is pasted in its place.
    keeps_names: bool,
    /// Makes what an abstraction holds for its binder.
    binder: fn(&mut Support, &str) -> Atom,
    levels: Scopes<'t, usize>,
    definitions: FxHashMap<*const Definition, Atom>,
    /// Every node that has been quoted, if names are kept. Each then has just one place.
    nodes: FxHashMap<*const Node, Atom>,
}

impl<'t> Quoter<'t> {
    pub(crate) fn new(keeps_names: bool, binder: fn(&mut Support, &str) -> Atom) -> Self {
        let (definitions, nodes) = Default::default();
        Quoter { keeps_names, binder, levels: Scopes::new(), definitions, nodes }
    }

    pub(crate) fn quote(&mut self, support: &mut Support, term: &'t Term) -> Atom {
        self.with_reach(support, term).0
    }

    /// A definition's name if names are kept, else its term with nothing captured.
    pub(crate) fn definition(&mut self, support: &mut Support, definition: &'t Definition) -> Atom {
        if let Some(&known) = self.definitions.get(&(definition as *const _)) {
            return known;
        }
        let outer = std::mem::replace(&mut self.levels, Scopes::new());
        let mut atom = self.quote(support, &definition.term);
        self.levels = outer;
        if self.keeps_names {
            let values = vec![support.ir.text(&*definition.name), atom];
            atom = support.constant_record(&definition.name, "global", values);
        }
        self.definitions.insert(definition, atom);
        atom
    }

    /// A part of a term that has been quoted with its names kept.
    pub(crate) fn part(&self, term: &Term) -> Atom {
        self.nodes[&(&raw const *term.node)]
    }

    pub(crate) fn binder(&self, support: &mut Support, name: &str) -> Atom {
        (self.binder)(support, shown(name))
    }

    fn with_reach(&mut self, support: &mut Support, term: &'t Term) -> (Atom, usize) {
        let depth = self.levels.depth();
        let quoted = match &*term.node {
            Node::Variable(name) if let Some(level) = self.levels.get(name) => {
                (Atom::Int((depth - level - 1) as i64), depth - level)
            }
            Node::Variable(name) | Node::Constant(name) => (support.ir.text(&**name), 0),
            Node::Defined(open) if open.free.iter().any(|it| self.levels.get(it).is_some()) => {
                self.with_reach(support, &open.term)
            }
            Node::Defined(definition) => (self.definition(support, definition), 0),
            Node::Numeral(n) => {
                let values = vec![support.ir.integer(n)];
                (support.constant_record("numeral", "numeral", values), 0)
            }
            Node::Application(function, argument) => {
                let ((f, f_reach), (a, a_reach)) =
                    (self.with_reach(support, function), self.with_reach(support, argument));
                (data(&mut support.ir, "application", None, vec![f, a]), f_reach.max(a_reach))
            }
            Node::Abstraction(binder, body) => {
                self.levels.bind(binder, depth);
                let (body, reach) = self.with_reach(support, body);
                self.levels.leave(depth);
                let reach = reach.saturating_sub(1);
                let values = vec![self.binder(support, binder), body, Atom::Int(reach as i64)];
                (support.constant_record("abstraction", "abstraction", values), reach)
            }
        };
        if self.keeps_names {
            self.nodes.insert(&*term.node, quoted.0);
        }
        quoted
    }
}

pub(crate) fn texts<'n>(ir: &mut Builder, texts: impl IntoIterator<Item = &'n str>) -> Atom {
    let items = texts.into_iter().map(|text| ir.text(text)).collect();
    list(ir, "names", items, Token::Nil)
}
