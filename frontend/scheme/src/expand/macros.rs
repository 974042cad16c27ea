//! The definitions of macros, the program's and the library's, and the forms that stand for other syntax.

use std::rc::Rc;

use super::Expander;
use super::core::Core;
use super::read::read;
use super::rules::Macro;
use super::scopes::{Binding, Env, Structure};
use super::syntax::Syntax;
use crate::library;
use crate::parse::{misshapen, not_supported};
use kleene_common::Diagnostic;
use kleene_common::tokens::Parsed;
use kleene_kernel::datum::Data;
use kleene_kernel::read::malformed;

/// What `cond-expand` finds to be so.
const FEATURES: [&str; 6] = ["else", "r7rs", "kleene", "ratios", "full-unicode", "exact-closed"];

impl Expander<'_> {
    /// Expands a form until it is no use of a macro. Also gives the core form that it then is, if any.
    pub(super) fn expand_head(
        &mut self,
        mut form: Syntax,
        env: Env,
    ) -> Parsed<(Syntax, Option<Core>)> {
        loop {
            form = match self.head(form, env) {
                Some(Binding::Macro(rules)) => self.transcribe(&rules, form, env)?,
                Some(Binding::Core(
                    core @ (Core::IfAmong
                    | Core::Structure
                    | Core::Quoted
                    | Core::InPlace
                    | Core::CondExpand),
                )) => self.rewrite(core, form, env)?,
                Some(Binding::Core(Core::SyntaxError)) => {
                    return Err(self.syntax_error(&self.operands(form)?, form));
                }
                Some(Binding::Core(core)) => return Ok((form, Some(core))),
                _ => return Ok((form, None)),
            };
        }
    }

    /// What follows the keyword of a form.
    pub(super) fn operands(&self, form: Syntax) -> Parsed<Vec<Syntax>> {
        let operands = self.arena.pair(form).and_then(|(_, rest)| self.arena.items(rest));
        operands.ok_or_else(|| malformed("a dotted list must be quoted", self.arena.span(form)))
    }

    pub(super) fn misshapen(&self, form: Syntax) -> Diagnostic {
        let keyword = self.arena.pair(form).and_then(|(head, _)| self.arena.word(head));
        misshapen(keyword.unwrap_or_default(), self.arena.span(form))
    }

    fn rewrite(&mut self, core: Core, form: Syntax, env: Env) -> Parsed<Syntax> {
        let (operands, span) = (self.operands(form)?, self.arena.span(form));
        let (next, more) = match (core, &operands[..]) {
            (Core::IfAmong, &[name, others, then, otherwise]) => {
                let mut others =
                    self.arena.spine(others).0.into_iter().map(|it| self.arena.identifier(it));
                return Ok(if others.any(|it| it == self.arena.identifier(name)) {
                    then
                } else {
                    otherwise
                });
            }
            (Core::Structure, &[name, next]) => {
                let structure = self.structure(name, env)?;
                (next, vec![self.closed(structure.kind, structure.env, span), structure.fields])
            }
            (Core::InPlace, &[name, transformer]) => {
                let variable = self.arena.identifier(name).and_then(|it| self.lookup(it, env));
                if let (Some(Binding::Variable(variable)), Binding::Macro(rules)) =
                    (variable, self.transformer(transformer, env)?)
                {
                    variable.calls.get_or_init(|| rules);
                }
                let nothing = self.library_name("begin", span);
                return Ok(self.arena.list(&[nothing], span));
            }
            (Core::Quoted, &[name, next]) => (next, vec![self.quoted(name, env)?]),
            _ => return self.cond_expand(&operands, form),
        };
        let items = [self.arena.spine(next).0, more].concat();
        Ok(self.arena.list(&items, span))
    }

    pub(super) fn structure(&mut self, name: Syntax, env: Env) -> Parsed<Rc<Structure>> {
        match self.arena.identifier(name).and_then(|it| self.lookup(it, env)) {
            Some(Binding::Structure(structure)) => Ok(structure),
            _ => {
                let why = format!(
                    "`{}` is not the name of a structure",
                    self.arena.word(name).unwrap_or("this")
                );
                Err(malformed(&why, self.arena.span(name)))
            }
        }
    }

    /// The datum of a quotation, or of a variable that is defined as one.
    fn quoted(&mut self, expr: Syntax, env: Env) -> Parsed<Syntax> {
        let datum = match self.arena.identifier(expr).and_then(|it| self.lookup(it, env)) {
            Some(Binding::Variable(variable)) => variable.quoted,
            _ => self.quotation(expr, env),
        };
        datum.ok_or_else(|| {
            not_supported(
                "a grammar that is not defined earlier as a quoted list",
                self.arena.span(expr),
            )
        })
    }

    pub(super) fn quotation(&mut self, expr: Syntax, env: Env) -> Option<Syntax> {
        matches!(self.head(expr, env)?, Binding::Core(Core::Quote))
            .then(|| self.operands(expr).ok()?.pop())?
    }

    fn cond_expand(&mut self, clauses: &[Syntax], form: Syntax) -> Parsed<Syntax> {
        let span = self.arena.span(form);
        let chosen = clauses
            .iter()
            .filter_map(|&it| self.arena.pair(it))
            .find(|&(test, _)| self.has_feature(test));
        let body = chosen.map_or_else(|| self.arena.list(&[], span), |(_, body)| body);
        let begin = self.library_name("begin", span);
        Ok(self.arena.prepend(&[begin], body, span))
    }

    fn has_feature(&self, test: Syntax) -> bool {
        let Some((word, parts)) = self.arena.form(test) else {
            return self.arena.word(test).is_some_and(|word| FEATURES.contains(&word));
        };
        match &*word {
            "and" => parts.iter().all(|&part| self.has_feature(part)),
            "or" => parts.iter().any(|&part| self.has_feature(part)),
            "not" => !parts.iter().any(|&part| self.has_feature(part)),
            _ => parts
                .iter()
                .filter_map(|&it| self.arena.form(it))
                .any(|(first, _)| &*first == "scheme"),
        }
    }

    /// `(define-syntax name transformer)`, or Racket's `(define-syntax (name stx) body)`.
    pub(super) fn syntax_definition(
        &mut self,
        form: Syntax,
        env: Env,
    ) -> Parsed<(Syntax, Binding)> {
        let &[target, value] = &self.operands(form)?[..] else { return Err(self.computes(form)) };
        match self.arena.pair(target) {
            Some((name, _)) => Ok((name, self.syntax_case(value, env)?)),
            None => Ok((target, self.transformer(value, env)?)),
        }
    }

    pub(super) fn transformer(&mut self, written: Syntax, env: Env) -> Parsed<Binding> {
        let (form, core) = self.expand_head(written, env)?;
        let operands = self.operands(form).unwrap_or_default();
        let (ellipsis, literals, clauses) = match (core, &operands[..]) {
            (Some(Core::Lambda), &[_, body]) => return self.syntax_case(body, env),
            (Some(Core::SyntaxRules | Core::WordRules), [first, rest @ ..]) => {
                match (self.arena.word(*first), rest) {
                    (Some(ellipsis), [literals, clauses @ ..]) => {
                        (ellipsis.into(), *literals, clauses)
                    }
                    _ => ("...".into(), *first, rest),
                }
            }
            _ => return Err(self.computes(written)),
        };
        let rule = |&clause: &Syntax| match self.arena.items(clause).as_deref() {
            Some(&[pattern, template]) => Ok((pattern, template)),
            _ => Err(malformed("a rule is written (pattern template)", self.arena.span(clause))),
        };
        let rules = clauses.iter().map(rule).collect::<Parsed<_>>()?;
        self.new_macro(
            Macro {
                env,
                ellipsis,
                literals: Vec::new(),
                matches_by_spelling: core == Some(Core::WordRules),
                rules,
            },
            literals,
        )
    }

    /// `(syntax-case stx (literal …) (pattern #'template) …)`.
    fn syntax_case(&mut self, form: Syntax, env: Env) -> Parsed<Binding> {
        let parts = self
            .arena
            .form(form)
            .filter(|(word, _)| &**word == "syntax-case")
            .map(|(_, parts)| parts);
        let Some([_, literals, clauses @ ..]) = parts.as_deref() else {
            return Err(self.computes(form));
        };
        let rule = |&clause: &Syntax| match self.arena.items(clause).as_deref() {
            Some(&[pattern, result])
                if let Some((word, parts)) = self.arena.form(result)
                    && let ("syntax", &[template]) | ("syntax/loc", &[_, template]) =
                        (&*word, &parts[..]) =>
            {
                Ok((pattern, template))
            }
            _ => Err(self.computes(clause)),
        };
        let rules = clauses.iter().map(rule).collect::<Parsed<_>>()?;
        self.new_macro(
            Macro {
                env,
                ellipsis: "...".into(),
                literals: Vec::new(),
                matches_by_spelling: false,
                rules,
            },
            *literals,
        )
    }

    fn new_macro(&mut self, rules: Macro, literals: Syntax) -> Parsed<Binding> {
        self.has_own_macros |= rules.env != Env::LIBRARY;
        let names = self
            .arena
            .items(literals)
            .and_then(|all| all.iter().map(|&it| self.arena.identifier(it)).collect());
        let literals = names.ok_or_else(|| {
            malformed("the literals are a list of names", self.arena.span(literals))
        })?;
        Ok(Binding::Macro(Macro { literals, ..rules }.into()))
    }

    fn computes(&self, form: Syntax) -> Diagnostic {
        not_supported("a macro that computes", self.arena.span(form))
            .hint("a macro is `syntax-rules`, or `syntax-case` whose clauses are plain templates")
    }

    pub(super) fn structure_definition(
        &mut self,
        form: Syntax,
        env: Env,
    ) -> Parsed<(Syntax, Binding)> {
        let &[name, kind, constructor, fields, companions] = &self.operands(form)?[..] else {
            return Err(self.misshapen(form));
        };
        Ok((
            name,
            Binding::Structure(Structure { env, kind, constructor, fields, companions }.into()),
        ))
    }

    fn syntax_error(&self, operands: &[Syntax], form: Syntax) -> Diagnostic {
        let word = |&operand: &Syntax| match self.arena.data(operand) {
            Some(Data::Text(text)) => Some(text.clone()),
            Some(Data::Keyword(name)) => Some(format!("#:{name}")),
            _ => self.arena.word(operand).map(str::to_owned),
        };
        let text = Vec::from_iter(operands.iter().filter_map(word)).join(" ");
        // A list among the operands is the part at fault.
        let span = self.arena.span(
            operands.iter().copied().find(|&it| self.arena.pair(it).is_some()).unwrap_or(form),
        );
        match text.strip_prefix("not supported: ") {
            Some(what) => not_supported(what, span),
            None => malformed(&text, span),
        }
    }

    /// What the library itself means by a name. A macro is read when it is first named.
    pub(super) fn library_binding(&mut self, name: &str) -> Option<Binding> {
        if let Some(known) =
            Core::named(name).map(Binding::Core).or_else(|| self.library.get(name).cloned())
        {
            return Some(known);
        }
        let Some((name, text)) = library::syntax_definition(name) else {
            return library::own_name(name, self.flavour).map(Binding::Library);
        };
        let defined = read(text, 0, &mut self.arena).and_then(|text| {
            match self.expand_head(text.forms[0], Env::LIBRARY)? {
                (form, Some(Core::DefineStructure)) => {
                    self.structure_definition(form, Env::LIBRARY)
                }
                (form, _) => self.syntax_definition(form, Env::LIBRARY),
            }
        });
        let (_, binding) =
            defined.unwrap_or_else(|error| panic!("the library's {name} is at fault: {error:?}"));
        self.library.insert(name, binding.clone());
        Some(binding)
    }
}
