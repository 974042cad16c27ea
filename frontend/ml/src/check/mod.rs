//! Hindley-Milner inference, a phrase at a time, which turns the syntax into a [typed](super::typed)
//! tree.
//!
//! The type that is expected travels down to each part, so a mismatch is found at the operand or
//! argument that causes it. The first error ends the check, since those after it tend to be echoes.

mod binding;
mod coverage;
mod data;
mod declare;
mod expr;
mod mismatch;
mod names;
mod pattern;
mod recursion;
mod signature;
mod witness;

use rustc_hash::FxHashMap;

use crate::ast::{self, PhraseKind};
use crate::library::{Module, PREDEFINED, STDLIB};
use crate::primitive::Primitive;
use crate::typed::{Expr, Item, Pattern, PatternKind, Phrase, Step, Var};
use crate::types::{Type, Types};
use kleene_common::{Diagnostic, Span};
use names::{Context, Library};
pub(crate) use signature::Response;

pub(crate) const COMPARISONS: [&str; 6] = ["=", "<>", "<", ">", "<=", ">="];

type Checked<T> = Result<T, Diagnostic>;

pub(crate) struct Checker<'s> {
    pub(crate) types: Types<'s>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether the six comparisons are on `int` alone, as in `explain equations`.
    pub(crate) compares_integers: bool,
    variables: Vec<Variable<'s>>,
    context: Context<'s>,
    library: Library<'s>,
    /// The definitions of the library that have been checked, and not yet lowered.
    definitions: FxHashMap<Var, (&'static Module, Vec<Step>)>,
}

pub(crate) struct Variable<'s> {
    pub(crate) name: &'s str,
    pub(crate) ty: Type,
    /// Whether `ty` is a scheme, of which each use takes a copy.
    is_scheme: bool,
    /// The number of its uses other than as the reference of `!`, `:=`, `incr` or `decr`.
    escaping_uses: usize,
    /// What it names, and on how many operands, if it is an `external`.
    primitive: Option<(Primitive, usize)>,
}

impl<'s> Checker<'s> {
    pub(crate) fn new() -> Self {
        let mut checker = Checker {
            types: Types::default(),
            warnings: Vec::new(),
            compares_integers: false,
            variables: Vec::new(),
            context: Context::default(),
            library: Library::default(),
            definitions: FxHashMap::default(),
        };
        checker.start_from([&PREDEFINED, &STDLIB]);
        checker
    }

    pub(crate) fn phrase(&mut self, phrase: &ast::Phrase<'s>) -> Checked<Phrase> {
        self.context.type_variables.clear();
        let (steps, items) = match &phrase.kind {
            PhraseKind::Let(ast::Let { is_recursive: false, bindings, .. })
                if let [(pattern, value)] = &bindings[..]
                    && let ast::PatternKind::Any = pattern.without_annotations().kind =>
            {
                self.evaluation(Some(pattern), value)?
            }
            PhraseKind::Let(group) => {
                let (steps, variables) = self.let_group(group)?;
                (steps, variables.into_iter().map(Item::Value).collect())
            }
            PhraseKind::Expr(value) => self.evaluation(None, value)?,
            PhraseKind::Types(group) => (vec![], vec![Item::Types(self.declare_types(group)?)]),
            PhraseKind::Exception(constructor) => {
                (vec![], vec![Item::Exception(self.declare_exception(constructor)?)])
            }
            PhraseKind::Open(module) => self.open(*module).map(|()| (vec![], vec![]))?,
            PhraseKind::External(name, ty, primitive) => {
                (vec![], vec![Item::Value(self.external(name.text, ty, primitive)?)])
            }
        };
        Ok(Phrase { steps, items, span: phrase.span })
    }

    /// A phrase whose run failed binds nothing, but it may have stored a value of some type in a reference.
    pub(crate) fn failed_phrase(&mut self, phrase: &ast::Phrase<'s>) -> Checked<()> {
        let depth = self.context.values.depth();
        self.phrase(phrase).map(|_| self.context.values.leave(depth))
    }

    pub(crate) fn variable(&self, var: Var) -> &Variable<'s> {
        &self.variables[var.0]
    }

    /// Whether the reference in a variable is only ever read and written through that variable.
    pub(crate) fn is_private_reference(&self, var: Var) -> bool {
        self.variable(var).escaping_uses == 0
    }

    /// Gives up the definition of a variable of the library, and says whose it is.
    pub(crate) fn take_definition(&mut self, var: Var) -> (&'static Module, Vec<Step>) {
        self.definitions.remove(&var).expect("a variable is bound before it is used")
    }

    /// A bare expression, or `let _ =`, binds a variable that has no name.
    fn evaluation(
        &mut self,
        wildcard: Option<&ast::Pattern<'s>>,
        value: &ast::Expr<'s>,
    ) -> Checked<(Vec<Step>, Vec<Item>)> {
        self.types.level += 1;
        let mut ty = self.types.unknown();
        if let Some(pattern) = wildcard {
            self.pattern(pattern, ty, &mut pattern::Bound::default())?;
        }
        let typed = self.check(value, ty)?;
        self.types.level -= 1;
        if !typed.is_value() {
            self.types.restrict(ty);
        }
        self.types.generalise(ty);
        // A variable of the program shows its type with the names that annotations gave.
        if let (Expr::Variable(var), ast::ExprKind::Variable(_), None) =
            (&typed, &value.kind, wildcard)
            && !self.definitions.contains_key(var)
        {
            ty = self.variable(*var).ty;
        }
        let result = self.new_variable("it", ty);
        let pattern = variable_pattern(result, ty, value.span);
        Ok((vec![Step::Let(pattern, typed, value.span)], vec![Item::Result(result)]))
    }

    fn external(&mut self, name: &'s str, ty: &ast::TypeExpr<'s>, primitive: &str) -> Checked<Var> {
        let primitive = Primitive::named(primitive).expect("the library names only primitives");
        let ty = self.annotation(ty)?;
        let arrows = std::iter::successors(self.types.as_arrow(ty), |&[_, result]| {
            self.types.as_arrow(result)
        });
        let arity = arrows.count();
        let var = self.new_variable(name, ty);
        self.generalise(var);
        self.variables[var.0].primitive = Some((primitive, arity));
        Ok(var)
    }

    fn new_variable(&mut self, name: &'s str, ty: Type) -> Var {
        self.variables.push(Variable {
            name,
            ty,
            is_scheme: false,
            escaping_uses: 0,
            primitive: None,
        });
        Var(self.variables.len() - 1)
    }

    fn generalise(&mut self, var: Var) {
        self.variables[var.0].is_scheme = self.types.generalise(self.variable(var).ty);
    }
}

fn variable_pattern(var: Var, ty: Type, span: Span) -> Pattern {
    let any = Pattern { kind: PatternKind::Any, ty, span };
    Pattern { kind: PatternKind::Bind(var, any.into()), ty, span }
}
