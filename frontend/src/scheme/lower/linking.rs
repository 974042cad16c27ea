//! Brings in the library definitions that a program reaches, and no others.
//!
//! Each library function takes a site before its arguments, so that its errors name the program's
//! own call.

use std::collections::BTreeSet;

use kleene_ir::terms::{self, Local, Statement, Term};
use kleene_ir::{Atom, Fact, Op, Prim, Token};
use rustc_hash::FxHashMap;

use super::bindings::Holds;
use super::{Lowering, Need};
use crate::Span;
use crate::code;
use crate::scheme::ast::{Expr, Kind, Lambda};
use crate::scheme::library::{self, Definition, Library, Style, Tag};
use crate::scopes::Scopes;

/// The name of a shared global, which no program can write.
const SPREAD: &str = "#spread";

#[derive(Default)]
pub(super) struct Linker {
    /// The arities of the closures that the program can make.
    pub(super) arities: BTreeSet<usize>,
    /// The libraries of another language, whose names come before Scheme's.
    pub(super) support: Vec<&'static Library>,
    locals: FxHashMap<Item, Local>,
    pending: Vec<(Item, Local)>,
    definitions: FxHashMap<&'static str, &'static Definition>,
}

/// Something that exists once in a program, if it is needed at all.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Item {
    Function(&'static str),
    /// A library procedure as a value.
    Value(String),
    /// Where a call with this many arguments goes if its operator is no closure that suits it.
    OtherCall(usize),
    /// A variable of another language's library.
    Variable(&'static str),
    Spread,
    Symbols,
}

impl<'a> Lowering<'a> {
    /// The statements that define every item needed so far.
    pub(super) fn link(&mut self) -> Vec<Statement> {
        let (mut functions, mut values) = (Vec::new(), Vec::new());
        while let Some((item, local)) = self.linker.pending.pop() {
            match item {
                Item::Function(name) => {
                    functions.push(self.library_function(local, self.linker.definitions[name]))
                }
                Item::Value(name) => values.push(Statement::Let(local, self.wrapper(&name))),
                Item::Variable(name) => {
                    let start = self.linker.supporting(name).expect("it was found before").value();
                    values.push(Statement::Let(local, self.value(start)));
                }
                Item::OtherCall(count) => functions.push(self.other_call_function(local, count)),
                // These depend on all the rest.
                Item::Spread | Item::Symbols => {}
            }
        }
        if let Some(&local) = self.linker.locals.get(&Item::Spread) {
            functions.push(self.spread_function(local));
        }
        if let Some(&local) = self.linker.locals.get(&Item::Symbols) {
            let symbols = BTreeSet::from_iter(self.symbols.values().copied());
            let symbols = self.constant_list(Vec::from_iter(symbols), Token::Nil.into());
            values
                .push(Statement::Let(local, Term::op(Op::Make(Tag::Box as u16), [symbols.into()])));
        }
        [Statement::Functions(functions)].into_iter().chain(values).collect()
    }

    pub(super) fn library_takes(&self, name: &str, count: usize) -> bool {
        self.linker.suitable(name, count).is_some()
    }

    pub(super) fn call_library(
        &mut self,
        name: &str,
        args: Vec<Term>,
        span: Span,
        need: Need,
    ) -> Term {
        let site = self.site(name, span);
        self.call_at(name, site, args, need)
    }

    pub(super) fn call_at(&mut self, name: &str, site: Term, args: Vec<Term>, need: Need) -> Term {
        let (definition, lambda) = self
            .linker
            .suitable(name, args.len())
            .unwrap_or_else(|| panic!("the library has no such {name}"));
        let mut statements = Vec::new();
        let mut args: Vec<Term> =
            args.into_iter().map(|arg| self.once(arg, &mut statements)).collect();
        if lambda.rest.is_some() {
            let rest = self.list(&args.split_off(lambda.params.len()), &mut statements);
            args.push(rest);
        }
        self.enter(definition, lambda, site, args, need).after(statements)
    }

    /// `args` has one term for each parameter, the rest parameter included.
    fn enter(
        &mut self,
        definition: &'static Definition,
        lambda: &'static Lambda,
        site: Term,
        args: Vec<Term>,
        need: Need,
    ) -> Term {
        if definition.style != Style::Inline {
            self.linker.definitions.insert(definition.name, definition);
            let name = definition.name.rsplit_once('/').map(|(name, _)| name);
            let function = self.item(
                Item::Function(definition.name),
                name.filter(|name| !name.is_empty()).unwrap_or(definition.name),
            );
            let site = self.linker.supporting(definition.name).is_none().then_some(site);
            return need.of_value(Term::Call(function, site.into_iter().chain(args).collect()));
        }
        let (params, body) = self.library_body(lambda, site, need);
        body.after(
            params.into_iter().zip(args).map(|(param, arg)| Statement::Let(param, arg)).collect(),
        )
    }

    /// What a predefined name, or one that starts with `%`, is as a value.
    pub(super) fn library_value(&mut self, name: &str) -> Term {
        if let Some(variable) = self.support_variable(name) {
            return Term::Local(variable);
        }
        match (name, library::definitions(name).first().map(|it| it.value())) {
            ("%site", _) => self.site.clone().expect("only the library names the site"),
            ("%session", _) => Token::boolean(self.session_names.is_some()).into(),
            ("%void", _) => Token::Void.into(),
            ("%symbols", _) => Term::Local(self.item(Item::Symbols, "symbols")),
            _ if let Some(tag) = name.strip_prefix('%').and_then(Tag::named) => {
                Atom::Int(tag as i64).into()
            }
            (_, Some(Expr { kind: Kind::Literal(datum) | Kind::Quote(datum), .. })) => {
                self.quoted(datum)
            }
            _ => Term::Local(self.item(Item::Value(name.to_owned()), name)),
        }
    }

    pub(super) fn support_variable(&mut self, name: &str) -> Option<Local> {
        let definition = self.linker.supporting(name)?;
        Some(self.item(Item::Variable(definition.name), name))
    }

    /// Lets the code of earlier entries spread arguments as this one does.
    pub(super) fn share_spread(&mut self) -> Statement {
        let store = Op::SetGlobal(self.ir.shared_global(SPREAD));
        Statement::Do(Term::op(store, [Term::Local(self.item(Item::Spread, "spread"))]))
    }

    pub(super) fn other_call(&mut self, count: usize) -> Local {
        self.item(Item::OtherCall(count), &format!("call-other-{count}"))
    }

    pub(super) fn intrinsic(&mut self, name: &str, operands: &'a [Expr], need: Need) -> Term {
        if let ("seldom", [only]) = (name, operands) {
            return self.expr(only, need).seldom();
        }
        let mut args: Vec<Term> = operands.iter().map(|operand| self.value(operand)).collect();
        need.of_value(match (name, &args[..]) {
            ("small", _) => Term::Known(Fact::Small, Box::new(args.remove(0))),
            ("fail", _) => Term::Fail(Box::new(args.remove(0)), kleene_ir::Place::NONE),
            ("raise", _) => Term::Raise(Box::new(args.remove(0))),
            ("apply", _) => Term::Apply(args),
            ("spread", _) if self.session_names.is_some() => {
                args.insert(0, Term::op(Op::GetGlobal(self.ir.shared_global(SPREAD)), []));
                Term::Apply(args)
            }
            ("spread", _) => Term::Call(self.item(Item::Spread, "spread"), args),
            ("make", &[Term::Constant(Atom::Int(tag)), ..]) => {
                Term::Op(Op::Make(tag as u16), args.split_off(1))
            }
            _ => {
                match Prim::named(name).unwrap_or_else(|| panic!("the IR has no primitive {name}"))
                {
                    prim if prim.is_test() => return need.of_test(Term::op(prim, args)),
                    prim if prim.has_result() => Term::op(prim, args),
                    prim => {
                        Term::from(Token::Void).after(vec![Statement::Do(Term::op(prim, args))])
                    }
                }
            }
        })
    }

    /// The failure of a procedure that takes a list, on a list of the wrong length.
    pub(super) fn wrong_count(
        &mut self,
        name: Atom,
        takes: String,
        site: Local,
        arguments: Local,
    ) -> Term {
        let args = vec![name.into(), self.ir.text(takes).into(), Term::Local(arguments)];
        Term::Fail(
            Box::new(self.call_at("wrong-count", Term::Local(site), args, Need::Value)),
            kleene_ir::Place::NONE,
        )
    }

    fn item(&mut self, item: Item, name: &str) -> Local {
        *self.linker.locals.entry(item).or_insert_with_key(|item| {
            let local = self.locals.push(name.to_owned());
            self.linker.pending.push((item.clone(), local));
            local
        })
    }

    /// The parameters and the body of a definition, which sees none of the program's variables.
    fn library_body(
        &mut self,
        lambda: &'static Lambda,
        site: Term,
        need: Need,
    ) -> (Vec<Local>, Term) {
        let outer = (std::mem::replace(&mut self.scopes, Scopes::new()), self.site.replace(site));
        let params = lambda
            .params
            .iter()
            .chain(&lambda.rest)
            .map(|param| self.declare(param, Holds::Value).local)
            .collect();
        let body = self.body(&lambda.body, need);
        (self.scopes, self.site) = outer;
        (params, body)
    }

    fn library_function(&mut self, local: Local, definition: &'static Definition) -> terms::Lambda {
        let site = self.linker.supporting(definition.name).is_none().then(|| self.local("site"));
        let lambda = as_lambda(definition).expect("only procedures are called");
        let (mut params, body) =
            self.library_body(lambda, site.map_or(Atom::Int(0).into(), Term::Local), Need::Value);
        params.splice(0..0, site);
        terms::Lambda { local, params, body, label: None, cold: definition.style == Style::Cold }
    }

    /// A library procedure as a value: it takes a list, and tries each definition on it.
    fn wrapper(&mut self, name: &str) -> Term {
        let [local, caller, site, arguments] =
            [name, "caller", "site", "arguments"].map(|name| self.local(name));
        let text = self.ir.text(name);
        let choices: Vec<_> = procedures(name).collect();
        let takes: Vec<String> = match choices.last() {
            Some((_, Lambda { params, rest: Some(_), .. })) => {
                vec![format!("at least {}", params.len())]
            }
            _ => choices.iter().map(|(_, lambda)| lambda.params.len().to_string()).collect(),
        };
        let mut body = self.wrong_count(text, takes.join(" or "), site, arguments);
        // A general definition can stand in for the special ones, of which that for two is the one to be quick.
        let has_general = choices.last().is_some_and(|(_, lambda)| lambda.rest.is_some());
        let is_needed =
            |lambda: &Lambda| !has_general || lambda.rest.is_some() || lambda.params.len() == 2;
        for (definition, lambda) in
            choices.into_iter().rev().filter(|(_, lambda)| is_needed(lambda))
        {
            let params: Vec<Local> =
                lambda.params.iter().map(|param| self.local(&param.name)).collect();
            let rest = lambda.rest.as_ref().map(|rest| self.local(&rest.name));
            let args = params.iter().copied().chain(rest).map(Term::Local).collect();
            let call = self.enter(definition, lambda, Term::Local(site), args, Need::Value);
            body = self.unpack(arguments, &params, rest, call, body);
        }
        let place = Term::op(Prim::Field, [Term::Local(caller), Atom::Int(0).into()]);
        let body = body.after(vec![Statement::Let(
            site,
            Term::op(Op::Make(Tag::Site as u16), [place, text.into()]),
        )]);
        let function = code::function(local, vec![caller, arguments], body);
        Term::op(Op::Make(Tag::Library as u16), [function.into(), text.into()])
    }

    /// In normal order the arguments are thunks, which a library procedure needs forced.
    fn other_call_function(&mut self, local: Local, count: usize) -> terms::Lambda {
        let params: Vec<Local> = (0..count + 2).map(|_| self.local("")).collect();
        let (operator, mut statements) = (Term::Local(params[1]), Vec::new());
        let mut args: Vec<Term> = params[2..].iter().copied().map(Term::Local).collect();
        if self.is_normal_order {
            let is_strict =
                Term::op(Prim::IsBlock, [operator.clone(), Atom::Int(Tag::Library as i64).into()]);
            let forced =
                |thunk: Term| is_strict.clone().choose(Term::Apply(vec![thunk.clone()]), thunk);
            args =
                args.into_iter().map(|thunk| self.once(forced(thunk), &mut statements)).collect();
        }
        let args = vec![operator, self.list(&args, &mut statements)];
        let body =
            self.call_at("call-other", Term::Local(params[0]), args, Need::Value).after(statements);
        code::function(local, params, body)
    }

    /// Calls a closure on the items of a list, with a case for each arity that there is.
    fn spread_function(&mut self, local: Local) -> terms::Lambda {
        let (operator, arguments) = (self.local("f"), self.local("arguments"));
        let mut body = Term::from(Token::Void);
        for arity in std::mem::take(&mut self.linker.arities).into_iter().rev() {
            let params: Vec<Local> = (0..arity).map(|_| self.local("")).collect();
            let call =
                Term::Apply([operator].iter().chain(&params).copied().map(Term::Local).collect());
            body = self.unpack(arguments, &params, None, call, body);
        }
        terms::Lambda {
            local,
            params: vec![operator, arguments],
            body,
            label: None,
            cold: self.session_names.is_some(),
        }
    }
}

fn as_lambda(definition: &Definition) -> Option<&Lambda> {
    if let Kind::Lambda(lambda) = &definition.value().kind { Some(lambda) } else { None }
}

/// The definitions of a procedure, the special ones first.
fn procedures(name: &str) -> impl Iterator<Item = (&'static Definition, &'static Lambda)> + use<> {
    let name = match name {
        "and" => "strict-and",
        "or" => "strict-or",
        other => other,
    };
    library::definitions(name)
        .into_iter()
        .filter_map(|definition| Some((definition, as_lambda(definition)?)))
}

impl Linker {
    fn supporting(&self, name: &str) -> Option<&'static Definition> {
        self.support.iter().find_map(|library| library.definition(name))
    }

    fn suitable(&self, name: &str, count: usize) -> Option<(&'static Definition, &'static Lambda)> {
        let suits = |(_, lambda): &(_, &Lambda)| {
            lambda.params.len() == count || lambda.params.len() < count && lambda.rest.is_some()
        };
        match self.supporting(name) {
            Some(definition) => Some((definition, as_lambda(definition)?)).filter(suits),
            None => procedures(name).find(suits),
        }
    }
}
