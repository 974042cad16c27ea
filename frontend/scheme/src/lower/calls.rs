//! Calls that are checked as the program runs, and procedures that take their arguments as a list.

use kleene_common::Span;
use kleene_ir::terms::{self, Local, Statement, Term};
use kleene_ir::{Atom, Place, Prim, Token};
use kleene_kernel::code::{self, int, is};
use kleene_kernel::{Arity, Need};

use super::{Item, Lowering, item, shortcuts};
use crate::ast::Lambda;
use crate::parse::MOST_PARAMS;

/// Calls the first part directly if it is a closure of the right arity.
pub(super) fn checked_call(lowering: &mut Lowering, parts: Vec<Term>, span: Span) -> Term {
    let mut statements = Vec::new();
    let parts: Vec<Term> =
        parts.into_iter().map(|part| lowering.once(part, &mut statements)).collect();
    let (site, count) = (lowering.site("call", span), parts.len() - 1);
    if count > MOST_PARAMS {
        return lowering.call_at("call-other-on", site, parts, Need::Value).after(statements);
    }
    let name = format!("call-other-{count}");
    let other = item(lowering, Item::OtherCall(count), &name, |lowering, local| {
        define_other_call(lowering, local, count);
    });
    let other = Term::Call(other, [&[site], &parts[..]].concat()).seldom();
    let suits = Term::op(Prim::IsClosure, [parts[0].clone(), int(parts.len() as i64)]);
    suits.choose(Term::Apply(parts), other).after(statements)
}

/// In normal order the arguments are thunks, which a library procedure needs forced.
fn define_other_call(lowering: &mut Lowering, local: Local, count: usize) {
    let params: Vec<Local> = (0..count + 2).map(|_| lowering.local("")).collect();
    let (site, operator) = (Term::Local(params[0]), Term::Local(params[1]));
    let mut statements = Vec::new();
    let mut args: Vec<Term> = params[2..].iter().copied().map(Term::Local).collect();
    if lowering.is_normal_order {
        let is_strict =
            lowering.call_at("library-procedure?", int(0), vec![operator.clone()], Need::Test);
        let forced =
            |thunk: Term| is_strict.clone().choose(Term::Apply(vec![thunk.clone()]), thunk);
        args = args.into_iter().map(|arg| lowering.once(forced(arg), &mut statements)).collect();
    }
    args.insert(0, operator);
    let body = lowering.call_at("call-other-on", site, args, Need::Value).after(statements);
    lowering.define_function(code::function(local, params, body));
}

/// A `lambda` that has a rest parameter.
pub(super) fn variadic<'a>(
    lowering: &mut Lowering<'a>,
    lambda: &'a Lambda,
    name: Option<&str>,
) -> Term {
    let [local, site, arguments] =
        [name.unwrap_or("lambda"), "site", "arguments"].map(|name| lowering.local(name));
    let name: Atom = name.map_or(Token::False.into(), |name| lowering.ir.text(name));
    let takes = format!("at least {}", lambda.params.len());
    let too_few = wrong_count(lowering, name, takes, site, arguments);
    let (mut params, body) = lowering.parts(lambda, Need::Value);
    let rest = params.pop();
    let body = unpack(lowering, arguments, &params, rest, body, too_few);
    let function = code::function(local, vec![site, arguments], body);
    lowering.call_at("make-variadic", int(0), vec![function.into(), name.into()], Need::Value)
}

/// A library procedure as a value.
pub(super) fn wrapper(lowering: &mut Lowering, name: &str) -> Term {
    let defined_as = match name {
        "and" => "strict-and",
        "or" => "strict-or",
        other => other,
    };
    let name = &lowering.dialect.public_name(name);
    let fields = vec![
        list_entry(lowering, name, defined_as),
        lowering.ir.text(name).into(),
        direct_entry(lowering, name, defined_as, 1),
        direct_entry(lowering, name, defined_as, 2),
    ];
    lowering.call_at("make-library-procedure", int(0), fields, Need::Value)
}

/// The closure that takes a site and `count` arguments, or `#f` if the procedure does not take so many.
fn direct_entry(lowering: &mut Lowering, name: &str, defined_as: &str, count: usize) -> Term {
    if !lowering.library_takes(defined_as, count) {
        return Token::False.into();
    }
    let [local, caller] = [name, "caller"].map(|name| lowering.local(name));
    let params: Vec<Local> = (0..count).map(|_| lowering.local("")).collect();
    let args = params.iter().copied().map(Term::Local).collect();
    let site = renamed_site(lowering, caller, name);
    let body = shortcuts::operate(lowering, defined_as, site, args, Need::Value);
    code::function(local, [vec![caller], params].concat(), body).into()
}

/// The site of `caller`, as a call of `name`. The term is repeatable, so only the paths that need it
/// make it.
fn renamed_site(lowering: &mut Lowering, caller: Local, name: &str) -> Term {
    let args = vec![Term::Local(caller), lowering.ir.text(name).into()];
    lowering.enter(lowering.procedures("site-for")[0], int(0), args, Need::Value)
}

/// The closure that takes a site and a list, and tries each definition on that.
fn list_entry(lowering: &mut Lowering, name: &str, defined_as: &str) -> Term {
    let [local, caller, site, arguments] =
        [name, "caller", "site", "arguments"].map(|name| lowering.local(name));
    let text = lowering.ir.text(name);
    let mut choices = lowering.procedures(defined_as);
    let last = choices.last().unwrap_or_else(|| panic!("the library has no {name}")).arity();
    let takes = if last.has_rest {
        // The general definition can stand in for the special ones, of which that for two is the one to be quick.
        choices.retain(|choice| choice.arity().has_rest || choice.arity().least == 2);
        format!("at least {}", last.least)
    } else {
        let mut counts = Vec::from_iter(choices.iter().map(|choice| choice.arity().least));
        counts.sort_unstable();
        Vec::from_iter(counts.iter().map(usize::to_string)).join(" or ")
    };
    let mut body = wrong_count(lowering, text, takes, site, arguments);
    for choice in choices.into_iter().rev() {
        let Arity { least, has_rest } = choice.arity();
        let params: Vec<Local> = (0..least).map(|_| lowering.local("")).collect();
        let rest = has_rest.then(|| lowering.local("rest"));
        let args = params.iter().copied().chain(rest).map(Term::Local).collect();
        let call = lowering.enter(choice, Term::Local(site), args, Need::Value);
        body = unpack(lowering, arguments, &params, rest, call, body);
    }
    let body = body.after(vec![Statement::Let(site, renamed_site(lowering, caller, name))]);
    code::function(local, vec![caller, arguments], body).into()
}

/// The function that calls a closure on the items of a list.
pub(super) fn spread(lowering: &mut Lowering) -> Local {
    item(lowering, Item::Spread, "spread", |_, _| ())
}

/// Gives that function, if it is needed, a case for each arity that there is.
pub(super) fn define_spread(lowering: &mut Lowering) {
    let Some(&local) = lowering.dialect.items.get(&Item::Spread) else { return };
    let (operator, arguments) = (lowering.local("f"), lowering.local("arguments"));
    let arities = std::mem::take(&mut lowering.dialect.arities);
    let most = arities.last().copied().unwrap_or(0);
    let params: Vec<Local> = (0..most).map(|_| lowering.local("")).collect();
    let tails: Vec<Local> =
        [arguments].into_iter().chain(params.iter().map(|_| lowering.local(""))).collect();
    let call = |arity: usize| {
        Term::Apply([operator].iter().chain(&params[..arity]).copied().map(Term::Local).collect())
    };
    // The list is walked once, and is sure to end at one of the arities.
    let body = (0..most).rev().fold(call(most), |longer, taken| {
        let part = |prim| Term::op(prim, [Term::Local(tails[taken])]);
        let longer = longer.after(vec![
            Statement::Let(params[taken], part(Prim::Car)),
            Statement::Let(tails[taken + 1], part(Prim::Cdr)),
        ]);
        if arities.contains(&taken) {
            part(Prim::IsPair).choose(longer, call(taken))
        } else {
            longer
        }
    });
    let function = code::function(local, vec![operator, arguments], body);
    lowering.define_function(terms::Lambda { cold: lowering.source.is_session(), ..function });
}

/// The failure of a procedure that takes a list, on a list of the wrong length.
fn wrong_count(
    lowering: &mut Lowering,
    name: Atom,
    takes: String,
    site: Local,
    arguments: Local,
) -> Term {
    let args = vec![name.into(), lowering.ir.text(takes).into(), Term::Local(arguments)];
    let message = lowering.call_at("wrong-count", Term::Local(site), args, Need::Value);
    Term::Fail(Box::new(message), Place::NONE)
}

/// Binds `params` to the items of the list `arguments`, and `rest` to what is left. Gives
/// `otherwise` if there are too few, or too many and no `rest`.
fn unpack(
    lowering: &mut Lowering,
    arguments: Local,
    params: &[Local],
    rest: Option<Local>,
    body: Term,
    otherwise: Term,
) -> Term {
    let tails: Vec<Local> =
        [arguments].into_iter().chain(params.iter().map(|_| lowering.local(""))).collect();
    let last = Term::Local(tails[params.len()]);
    let fits = if rest.is_some() { true.into() } else { is(last.clone(), Token::Nil) };
    let take = |later: Term, (&param, tails): (&Local, &[Local])| {
        let part = |prim| Term::op(prim, [Term::Local(tails[0])]);
        let halves =
            vec![Statement::Let(param, part(Prim::Car)), Statement::Let(tails[1], part(Prim::Cdr))];
        part(Prim::IsPair).choose(later.after(halves), false.into())
    };
    // The body is reached only through the test's last step, so all that the test binds is in scope.
    let test = params.iter().zip(tails.windows(2)).rev().fold(fits, take);
    test.choose(
        body.after(rest.map(|rest| Statement::Let(rest, last)).into_iter().collect()),
        otherwise,
    )
}
