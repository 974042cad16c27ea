//! Whether a module has all that a signature asks for. Finding out also links the two: each value and each type of
//! the signature learns which of the module's stands behind it.

use super::applications::Identities;
use super::scope::{Entry, Meaning, ModuleId};
use super::variable::Source;
use super::{Checked, Checker};
use crate::ast::Signature;
use crate::typed::Var;
use crate::types::{Constructor, Decl, Definition, Field, Former, Home, Printer, Renaming, Type};
use kleene_common::diagnostic::plural;
use kleene_common::{Diagnostic, Span};

/// An entry of a module, and the entry of a signature that it provides.
type Link<'s> = (Entry<'s>, Entry<'s>);

/// What stands behind the parts of a signature.
pub(super) struct Links<'s> {
    entries: Vec<Link<'s>>,
    renaming: Renaming,
    pub(super) identities: Identities,
}

impl<'s> Checker<'s> {
    /// `(actual : written)`.
    pub(super) fn seal(
        &mut self,
        actual: ModuleId,
        written: &Signature<'s>,
        home: Home,
        span: Span,
    ) -> Checked<ModuleId> {
        let specified = self.signature(written, home)?;
        self.hide(actual, specified, span).map(|()| specified)
    }

    /// Puts a module behind a signature, whose abstract types stay so.
    pub(super) fn hide(
        &mut self,
        actual: ModuleId,
        specified: ModuleId,
        span: Span,
    ) -> Checked<()> {
        for decl in self.link(actual, specified, span)?.renaming.into_keys() {
            self.types[decl].is_transparent = false;
        }
        Ok(())
    }

    /// The same, but the signature's types become other names for the module's.
    pub(super) fn view(
        &mut self,
        actual: ModuleId,
        specified: ModuleId,
        span: Span,
    ) -> Checked<()> {
        for (actual, entry) in self.link(actual, specified, span)?.entries {
            match (actual.meaning, entry.meaning) {
                (Meaning::Type(_), Meaning::Type(decl)) => self.types[decl].is_erased = true,
                (Meaning::Module(actual), Meaning::Module(inner)) => self.identify(inner, actual),
                _ => {}
            }
        }
        self.identify(specified, actual);
        Ok(())
    }

    fn identify(&mut self, specified: ModuleId, actual: ModuleId) {
        self[specified].identity = self[actual].identity;
        self[specified].functor.iter_mut().for_each(|functor| functor.is_transparent = true);
    }

    /// The same, but the signature's types keep their own names.
    pub(super) fn reveal(
        &mut self,
        actual: ModuleId,
        specified: ModuleId,
        span: Span,
    ) -> Checked<()> {
        for (actual, entry) in self.link(actual, specified, span)?.entries {
            if let (Meaning::Type(real), Meaning::Type(decl)) = (actual.meaning, entry.meaning)
                && self.types[decl].equal_to.is_none()
            {
                self.types.make_equal(decl, real);
            }
        }
        self[specified].description = None;
        Ok(())
    }

    /// The library's own test has checked its structures against their signatures.
    pub(super) fn is_trusted(&self) -> bool {
        self.context.library.is_some() && !self.library.is_distrusted
    }

    /// All the types are linked first, since any entry may mention them.
    pub(super) fn link(
        &mut self,
        actual: ModuleId,
        specified: ModuleId,
        span: Span,
    ) -> Checked<Links<'s>> {
        let (mut links, mut functors) = (Vec::new(), Vec::new());
        self.pair_entries(actual, specified, span, &mut links, &mut functors)?;
        let mut renaming = Renaming::from_iter(links.iter().filter_map(|(given, wanted)| {
            match (wanted.meaning, given.meaning) {
                (Meaning::Type(wanted), Meaning::Type(given)) => Some((wanted, given)),
                _ => None,
            }
        }));
        let identities = self.identities([actual, specified], &links);
        for (wanted, given) in self.applied_types(identities.clone()) {
            (self.types[wanted].representation, self.types[wanted].is_transparent) =
                (Some(given), true);
            renaming.insert(wanted, given);
        }
        for &(given, wanted) in &links {
            let checked = match (given.meaning, wanted.meaning) {
                (Meaning::Value(given), Meaning::Value(wanted)) => {
                    self.link_value(given, wanted, &renaming, span)
                }
                (Meaning::Type(given), Meaning::Type(wanted)) => {
                    self.check_declaration(given, wanted, span)
                }
                (Meaning::Constructor(decl, given), Meaning::Constructor(_, wanted)) => {
                    self.link_exception((decl, given), wanted, span)
                }
                (Meaning::Module(given), Meaning::Module(alias)) => {
                    self.check_alias([given, alias], wanted.name.text, &identities, span)
                }
                _ => Ok(()),
            };
            checked.map_err(|error| specified_at(error, wanted))?;
        }
        functors
            .into_iter()
            .try_for_each(|(given, wanted)| self.link_functor(given, wanted, span))?;
        Ok(Links { entries: links, renaming, identities })
    }

    /// Leaves out the signature's aliases, whose identities are not its own.
    fn identities(&self, wholes: [ModuleId; 2], links: &[Link<'s>]) -> Identities {
        let inner =
            links.iter().filter_map(|(given, wanted)| match (given.meaning, wanted.meaning) {
                (Meaning::Module(given), Meaning::Module(wanted)) => Some([given, wanted]),
                _ => None,
            });
        let pairs = inner.chain([wholes]).filter_map(|[given, wanted]| {
            let (own, real) = (self[wanted].identity?, self[given].identity?);
            (own == self[wanted].home && own != real).then_some((own, real))
        });
        pairs.collect()
    }

    /// Only another name for `A` fits `module B = A`. Where a body is checked again, its modules have no names.
    fn check_alias(
        &self,
        [given, wanted]: [ModuleId; 2],
        name: &str,
        identities: &Identities,
        span: Span,
    ) -> Checked<()> {
        let required = self[wanted].identity.map(|it| identities.get(&it).copied().unwrap_or(it));
        if !self[wanted].is_required_alias
            || !self.context.warns
            || self[given].identity == required
        {
            return Ok(());
        }
        Err(mismatch(
            &format!("the module {name} is not an alias of the module that is required"),
            span,
        ))
    }

    fn pair_entries(
        &mut self,
        actual: ModuleId,
        specified: ModuleId,
        span: Span,
        links: &mut Vec<Link<'s>>,
        functors: &mut Vec<(ModuleId, ModuleId)>,
    ) -> Checked<()> {
        match (self[actual].functor.is_some(), self[specified].functor.is_some()) {
            (true, true) => functors.push((actual, specified)),
            (true, false) => {
                return Err(mismatch("a structure is required, but this is a functor", span));
            }
            (false, true) => {
                return Err(mismatch("a functor is required, but this is a structure", span));
            }
            (false, false) => {}
        }
        for wanted in self[specified].exports() {
            let noun = match wanted.meaning {
                Meaning::Constructor(Decl::EXN, _) => "exception",
                Meaning::Constructor(..) | Meaning::Field(..) => continue,
                Meaning::Type(_) => "type",
                other => other.space().noun(),
            };
            let Some(position) = self[actual].position(wanted.meaning.space(), wanted.name.text)
            else {
                let why = format!("the {noun} {} is required but not provided", wanted.name.text);
                return Err(specified_at(mismatch(&why, span), wanted));
            };
            let given = self[actual].entries[position];
            links.push((given, wanted));
            match (given.meaning, wanted.meaning) {
                (Meaning::Module(given), Meaning::Module(inner)) => {
                    self.pair_entries(given, inner, span, links, functors)?
                }
                (Meaning::Type(given), Meaning::Type(decl)) => {
                    self.check_arity_of(given, decl, span)
                        .map_err(|error| specified_at(error, wanted))?;
                    (self.types[decl].representation, self.types[decl].is_transparent) =
                        (Some(given), true);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The types are compared in the module's own terms, since that may fix its weak unknowns.
    fn link_value(
        &mut self,
        given: Var,
        wanted: Var,
        renaming: &Renaming,
        span: Span,
    ) -> Checked<()> {
        self.variables[wanted.0].source = Source::Same(given);
        if self.is_trusted() {
            return Ok(());
        }
        let types = [given, wanted].map(|var| self.scheme_of(var));
        let required = self.types.renamed(types[1], renaming);
        if self.types.is_as_general(types[0], required) {
            return Ok(());
        }
        let inside = self.surroundings();
        let [has, wants] =
            types.map(|ty| Printer::among(&mut self.types, &[ty], &inside).quote(ty));
        let name = self.variable(wanted).name;
        Err(mismatch(
            &format!("the value {name} has type {has} but is required to have type {wants}"),
            span,
        ))
    }

    fn link_exception(
        &mut self,
        (decl, given): (Decl, usize),
        wanted: usize,
        span: Span,
    ) -> Checked<()> {
        let [one, other] = [(decl, given), (Decl::EXN, wanted)]
            .map(|(it, at)| self.types[it].constructors()[at].clone());
        let exn = self.types.fresh(Decl::EXN, span);
        if decl != Decl::EXN || !self.are_same_constructors([&one, &other], [exn, exn]) {
            return Err(mismatch(
                &format!("the exception {} is declared differently", other.name),
                span,
            ));
        }
        self.exceptions()[wanted].same_as = Some(given);
        Ok(())
    }

    fn link_functor(&mut self, given: ModuleId, wanted: ModuleId, span: Span) -> Checked<()> {
        if !self.is_trusted() {
            let (parameter, result) = self.generic_application(wanted)?;
            let home = self.types.anonymous_home();
            let actual = self.apply_functor(given, parameter, home, span, &mut Vec::new())?;
            self.hide(actual, result, span)?;
        }
        self[wanted].functor.as_mut().expect("it is a functor").provider = Some(given);
        Ok(())
    }

    fn check_arity_of(&mut self, given: Decl, wanted: Decl, span: Span) -> Checked<()> {
        let (has, wants) = (self.types[given].params.len(), self.types[wanted].params.len());
        let why = format!(
            "the type {} has {} but is required to have {wants}",
            self.types[wanted].name,
            plural(has, "parameter")
        );
        if has == wants { Ok(()) } else { Err(mismatch(&why, span)) }
    }

    /// Whether all that `wanted` says of a type is true of `given`.
    pub(super) fn check_declaration(
        &mut self,
        given: Decl,
        wanted: Decl,
        span: Span,
    ) -> Checked<()> {
        self.check_arity_of(given, wanted, span)?;
        let wholes = self.on_same_arguments(given, wanted);
        let is_private = self.types[wanted].abbreviation().is_none();
        let is_equal = self.types[wanted].equal_to.is_none_or(|body| {
            let body = self.types.member(body, wholes[1]);
            self.stands_for(wholes[0], body, is_private)
        });
        let weak = self.types[given].is_weak.iter().zip(&self.types[wanted].is_weak);
        let is_abstract = matches!(self.types[wanted].definition, Definition::Abstract);
        let is_too_weak = is_abstract
            && self.types[wanted].equal_to.is_none()
            && weak.clone().any(|(has, may)| has > may);
        if is_equal && !is_too_weak && self.are_same_definitions(wholes) {
            return Ok(());
        }
        let inside = self.surroundings();
        let [has, wants] = [given, wanted]
            .map(|it| Printer::for_declaration(&mut self.types, it, &inside).declaration(it));
        Err(mismatch(&format!("`type {has}` does not fit `type {wants}`"), span))
    }

    /// Whether `ty` is `body`, or if that may be private, a private name for it.
    fn stands_for(&mut self, ty: Type, body: Type, may_be_private: bool) -> bool {
        self.types.unify(ty, body).is_ok() || {
            let ty = self.types.expand(ty);
            let hidden =
                self.types.declaration_of(ty).and_then(|it| it.equal_to).filter(|_| may_be_private);
            hidden
                .map(|it| self.types.member(it, ty))
                .is_some_and(|it| self.stands_for(it, body, true))
        }
    }

    /// Two declared types, on arguments that are equal to nothing else.
    pub(super) fn on_same_arguments(&mut self, one: Decl, other: Decl) -> [Type; 2] {
        let constants = Vec::from_iter(self.types[one].params.clone().into_iter().map(|_| {
            let constant = self.types.declare("_", Home::TOP, Vec::new());
            self.types.fresh(constant, Span::default())
        }));
        [one, other].map(|decl| self.types.form(Former::Named(decl), &constants, Span::default()))
    }

    /// Whether the first of two declared types has the constructors or the fields of the second, if that has any.
    pub(super) fn are_same_definitions(&mut self, [mut given, wanted]: [Type; 2]) -> bool {
        let wants = self.types.declaration_of(wanted).expect("it is a declared type").clone();
        while self
            .types
            .declaration_of(given)
            .is_some_and(|it| matches!(it.definition, Definition::Abstract))
            && let Some(meaning) = self.types.expand_once(given)
        {
            given = meaning;
        }
        let has = self.types.declaration_of(given).cloned();
        let has = has.filter(|it| {
            (wants.is_private || !it.is_private) && (wants.is_secret || !it.is_secret)
        });
        match (has.map(|it| it.definition), wants.definition) {
            (_, Definition::Abstract) => true,
            (Some(Definition::Variant(ones)), Definition::Variant(others)) => {
                ones.len() == others.len()
                    && ones.iter().zip(&others).all(|(one, other)| {
                        self.are_same_constructors([one, other], [given, wanted])
                    })
            }
            (Some(Definition::Record(ones)), Definition::Record(others)) => {
                ones.len() == others.len()
                    && ones
                        .iter()
                        .zip(&others)
                        .all(|(one, other)| self.are_same_fields([one, other], [given, wanted]))
            }
            _ => false,
        }
    }

    fn are_same_constructors(
        &mut self,
        [one, other]: [&Constructor; 2],
        wholes: [Type; 2],
    ) -> bool {
        let is_inline =
            self.types.inline_record(one).is_some() && self.types.inline_record(other).is_some();
        (one.name == other.name || wholes[0] == wholes[1])
            && one.arguments.len() == other.arguments.len()
            && one.arguments.iter().zip(&other.arguments).all(|(&a, &b)| {
                let [a, b] = [self.types.member(a, wholes[0]), self.types.member(b, wholes[1])];
                if is_inline {
                    self.are_same_definitions([a, b])
                } else {
                    self.types.unify(a, b).is_ok()
                }
            })
    }

    fn are_same_fields(&mut self, [one, other]: [&Field; 2], wholes: [Type; 2]) -> bool {
        let [a, b] = self.deeper(|this| {
            [this.types.member(one.ty, wholes[0]), this.types.member(other.ty, wholes[1])]
        });
        self.types.generalise(a);
        self.types.generalise(b);
        (one.name, one.is_mutable) == (other.name, other.is_mutable)
            && self.types.is_as_general(a, b)
            && self.types.is_as_general(b, a)
    }
}

fn mismatch(why: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("signature mismatch: {why}")).at(span, "")
}

fn specified_at(error: Diagnostic, entry: Entry) -> Diagnostic {
    if entry.name.span == Span::default() {
        error
    } else {
        error.at(entry.name.span, "required here")
    }
}
