//! The result of `F (struct … end)` must have a signature that does not mention the argument. A type that depends on
//! it can become abstract, but a value or an exception cannot.

use super::scope::{Meaning, ModuleId};
use super::{Checked, Checker, Context};
use crate::types::{Decl, Home, Type};
use kleene_common::{Diagnostic, Span};

impl Checker<'_> {
    /// `span` is that of the argument.
    pub(super) fn check_elimination(
        &mut self,
        functor: ModuleId,
        result: ModuleId,
        span: Span,
    ) -> Checked<()> {
        // When a body is checked again, more types may be nameless than its author could know of.
        if !self.context.warns || !self.is_own_functor(functor) {
            return Ok(());
        }
        self.within(Context { warns: false, ..self.context.clone() }, |this| {
            let (Some(parameter), generic) = this.generic_application(functor)? else {
                return Ok(());
            };
            this.check_entries([result, generic], this[parameter].home, span)
        })
    }

    /// The library's functors give every type of their parameter a name in their result.
    fn is_own_functor(&self, module: ModuleId) -> bool {
        self[module].functor.as_ref().is_some_and(|functor| functor.library.is_none())
    }

    /// Inference may choose between equal types, and its choice in the generic result is the one that counts.
    fn check_entries(
        &mut self,
        [result, generic]: [ModuleId; 2],
        parameter: Home,
        span: Span,
    ) -> Checked<()> {
        if self.is_own_functor(result) && self.is_own_functor(generic) {
            let (real, formal) =
                (self.generic_application(result)?, self.generic_application(generic)?);
            if let Some(parameters) = real.0.zip(formal.0) {
                self.check_entries(parameters.into(), parameter, span)?;
            }
            return self.check_entries([real.1, formal.1], parameter, span);
        }
        for entry in self[result].exports() {
            let name = entry.name.text;
            let Some(formal) = self[generic].get(entry.meaning.space(), name) else { continue };
            if let (Meaning::Module(real), Meaning::Module(formal)) = (entry.meaning, formal) {
                self.check_entries([real, formal], parameter, span)?;
            }
            for (real, formal) in
                self.types_of(entry.meaning).into_iter().zip(self.types_of(formal))
            {
                if self.types.mentions(formal, parameter)
                    && let Some(decl) = self.types.nameless_part(real)
                {
                    return Err(not_eliminated(name, self.types[decl].name, span));
                }
            }
        }
        Ok(())
    }

    /// The type of a value, or those of an exception's arguments. What is included from the library is left unread.
    fn types_of(&mut self, meaning: Meaning) -> Vec<Type> {
        match meaning {
            Meaning::Value(var) if self.variable(var).owner.is_none() => vec![self.scheme_of(var)],
            Meaning::Constructor(Decl::EXN, index) => {
                self.types.argument_types(&self.types[Decl::EXN].constructors()[index])
            }
            _ => Vec::new(),
        }
    }
}

fn not_eliminated(entry: &str, ty: &str, span: Span) -> Diagnostic {
    Diagnostic::error("the parameter cannot be eliminated from the result of this functor")
        .at(span, format!("{entry} needs the type {ty}, which has no name outside this argument"))
        .hint("give the argument a name first, as in `module Key = struct … end`")
}
