//! Terms, as they are written.

use std::io;

use dashu_int::IBig;

use kleene_common::Span;
use kleene_common::outline::Outline;

#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    pub(crate) is_ground: bool,
}

#[derive(Clone)]
pub(crate) enum Kind {
    /// An index into its sentence's variables.
    Variable(usize),
    Integer(IBig),
    Float(f64),
    Text(String),
    Nil,
    /// With no arguments it is an atom.
    Compound(String, Vec<Term>),
    /// One or more items, and then the tail.
    List(Vec<Term>),
}

/// A clause, a query or a directive.
#[derive(Clone)]
pub(crate) struct Sentence {
    pub(crate) term: Term,
    /// In order of first appearance. Each `_` is another.
    pub(crate) variables: Vec<Variable>,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) first: Span,
    pub(crate) is_repeated: bool,
}

impl Term {
    pub(crate) fn new(kind: Kind, span: Span) -> Term {
        let is_ground = match &kind {
            Kind::Variable(_) => false,
            Kind::Compound(_, parts) | Kind::List(parts) => parts.iter().all(|part| part.is_ground),
            _ => true,
        };
        Term { kind, span, is_ground }
    }

    pub(crate) fn compound(name: &str, arguments: Vec<Term>, span: Span) -> Term {
        let is_cell = name == "[|]" && arguments.len() == 2;
        Term::new(
            if is_cell { Kind::List(arguments) } else { Kind::Compound(name.into(), arguments) },
            span,
        )
    }

    pub(crate) fn atom(name: &str, span: Span) -> Term {
        Term::compound(name, Vec::new(), span)
    }

    pub(crate) fn integer(n: impl Into<IBig>, span: Span) -> Term {
        Term::new(Kind::Integer(n.into()), span)
    }

    pub(crate) fn list(items: Vec<Term>, span: Span) -> Term {
        Term::partial_list(items, Term::new(Kind::Nil, span), span)
    }

    pub(crate) fn partial_list(mut items: Vec<Term>, tail: Term, span: Span) -> Term {
        if items.is_empty() {
            return tail;
        }
        items.push(tail);
        Term::new(Kind::List(items), span)
    }

    /// The list of the codes of a text.
    pub(crate) fn codes(text: &str, span: Span) -> Term {
        Term::list(text.chars().map(|it| Term::integer(u32::from(it), span)).collect(), span)
    }

    pub(crate) fn as_atom(&self) -> Option<&str> {
        self.functor().filter(|(_, arguments)| arguments.is_empty()).map(|(name, _)| name)
    }

    pub(crate) fn as_count(&self) -> Option<usize> {
        if let Kind::Integer(n) = &self.kind { n.try_into().ok() } else { None }
    }

    /// The items of a list that ends in `[]`.
    pub(crate) fn items(&self) -> Option<&[Term]> {
        match &self.kind {
            Kind::Nil => Some(&[]),
            Kind::List(parts) => {
                let (tail, items) = parts.split_last()?;
                matches!(tail.kind, Kind::Nil).then_some(items)
            }
            _ => None,
        }
    }

    /// It without any `module:` in front, since modules share one name space.
    pub(crate) fn unqualified(&self) -> &Term {
        match self.functor() {
            Some((":", [module, inner])) if module.as_atom().is_some() => inner.unqualified(),
            _ => self,
        }
    }

    /// The name and the arguments of an atom or a compound.
    pub(crate) fn functor(&self) -> Option<(&str, &[Term])> {
        if let Kind::Compound(name, arguments) = &self.kind {
            Some((name, arguments))
        } else {
            None
        }
    }

    pub(crate) fn parts(&self) -> &[Term] {
        if let Kind::Compound(_, parts) | Kind::List(parts) = &self.kind { parts } else { &[] }
    }

    /// It and all within it, in the order of the text.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|term| pending.extend(term.parts().iter().rev()))
        })
    }

    /// Each occurrence of a variable.
    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> {
        self.descendants().filter_map(Term::as_variable)
    }

    pub(crate) fn as_variable(&self) -> Option<usize> {
        if let Kind::Variable(index) = self.kind { Some(index) } else { None }
    }

    /// The goals that commas join.
    pub(crate) fn conjuncts(&self) -> Vec<&Term> {
        self.leaves(|name, arity| name == "," && arity == 2)
    }

    /// The goals within the control constructs that make up a body.
    pub(crate) fn goals(&self) -> Vec<&Term> {
        self.leaves(crate::goal::is_control)
    }

    /// The things that a declaration lists, with commas or in brackets.
    pub(crate) fn declared(&self) -> Vec<&Term> {
        match (self.items(), self.unqualified().functor()) {
            (Some(items), _) => items.iter().flat_map(Term::declared).collect(),
            (_, Some((",", [_, _]))) => {
                self.unqualified().conjuncts().into_iter().flat_map(Term::declared).collect()
            }
            (_, Some(("as", [inner, _]))) => inner.declared(),
            _ => vec![self.unqualified()],
        }
    }

    fn leaves(&self, is_branch: fn(&str, usize) -> bool) -> Vec<&Term> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term.functor() {
                Some((name, parts)) if is_branch(name, parts.len()) => {
                    pending.extend(parts.iter().rev())
                }
                _ => leaves.push(term),
            }
        }
        leaves
    }

    pub(crate) fn outline(&self, sentence: &Sentence, outline: &mut Outline) -> io::Result<()> {
        let label = match &self.kind {
            Kind::Variable(index) => format!("variable {}", sentence.variables[*index].name),
            Kind::Integer(n) => format!("integer {n}"),
            Kind::Float(x) => format!("float {x:?}"),
            Kind::Text(text) => format!("string {text:?}"),
            Kind::Nil => "[]".to_owned(),
            Kind::Compound(name, arguments) => {
                format!("{}/{}", super::lex::spell(name), arguments.len())
            }
            Kind::List(_) => "list, and then its tail".to_owned(),
        };
        outline.node(label, |inner| {
            self.parts().iter().try_for_each(|part| part.outline(sentence, inner))
        })
    }
}

impl Variable {
    pub(crate) fn is_singleton(&self) -> bool {
        !self.is_repeated && !self.name.starts_with('_')
    }
}

impl Sentence {
    pub(crate) fn head(&self) -> &Term {
        self.rule().map_or(&self.term, |[head, _]| head)
    }

    pub(crate) fn body(&self) -> Option<&Term> {
        self.rule().map(|[_, body]| body)
    }

    fn rule(&self) -> Option<&[Term; 2]> {
        self.term.functor().filter(|(name, _)| *name == ":-")?.1.try_into().ok()
    }

    /// A further variable, for a clause that is being rewritten.
    pub(crate) fn new_variable(&mut self, stem: &str) -> Term {
        let (first, taken) = (self.term.span, &self.variables);
        let names = (taken.iter().filter(|it| it.name.starts_with(stem)).count()..)
            .map(|number| format!("{stem}{number}"));
        let mut free = names.filter(|name| taken.iter().all(|it| it.name != *name));
        let name = free.next().expect("there is no end of names");
        self.variables.push(Variable { name, first, is_repeated: true });
        Term::new(Kind::Variable(self.variables.len() - 1), first)
    }

    /// The variables that an answer lists.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (usize, &str)> {
        let names = self.variables.iter().map(|variable| &*variable.name).enumerate();
        names.filter(|(_, name)| !name.starts_with('_'))
    }
}
