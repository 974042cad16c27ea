//! Pairs up equations, resolves names, and enforces the form of primitive recursion.

use rustc_hash::FxHashMap;

use crate::ast::{
    Call, Callee, Definition, Equation, Expr, Function, FunctionName, Kind, Line, Program,
};
use kleene_common::diagnostic::{Errors, plural};
use kleene_common::scopes::Scopes;
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Error, Source, Span};

/// Every enclosing search adds a parameter to the function that the innermost becomes.
const MOST_PARAMS: usize = kleene_ir::Function::MOST_PARAMS - kleene_common::MAX_NESTING - 1;

pub(crate) fn check<'s>(lines: Vec<Line<'s>>, source: &Source) -> Result<Program<'s>, Error> {
    let program = Program { functions: Vec::new(), shown: Vec::new() };
    let mut checker = Checker {
        program,
        known: FxHashMap::default(),
        scopes: Scopes::new(),
        own: None,
        errors: Errors::default(),
    };
    for line in lines {
        match line {
            Line::Equation { left, right } => {
                // An entry may define a name anew. What earlier ones have defined keeps its meaning.
                let entry = |name: FunctionName| source.entry_index(name.span);
                if checker
                    .known
                    .get(left.name.text)
                    .is_some_and(|it| entry(it.name) < entry(left.name))
                {
                    checker.known.remove(left.name.text);
                }
                checker.equation(left, right);
            }
            Line::Show(expr) if source.is_past(expr.span) => {}
            Line::Show(mut expr) => {
                checker.expr(&mut expr);
                checker.program.shown.push(expr);
            }
        }
    }
    let unfinished = checker
        .known
        .values()
        .filter(|known| matches!(known.state, State::Base { is_reported: false, .. }));
    let mut unfinished: Vec<FunctionName> = unfinished.map(|known| known.name).collect();
    unfinished.sort_by_key(|name| name.span.range().start);
    unfinished.into_iter().for_each(|name| {
        checker.errors.report(|| no_step(name, name.span, "this base has no step below it"))
    });
    checker.errors.finish().map(|()| checker.program)
}

/// What the last place of a left side holds.
#[derive(Clone, Copy, PartialEq)]
enum Pattern {
    Variable,
    Zero,
    Successor,
}

struct Known<'s> {
    name: FunctionName<'s>,
    arity: usize,
    state: State<'s>,
}

enum State<'s> {
    Base {
        base: Equation<'s>,
        is_reported: bool,
    },
    Complete(usize),
    /// An error has been reported, and any more about this function would be its echo.
    Broken,
}

struct Checker<'s> {
    program: Program<'s>,
    known: FxHashMap<&'s str, Known<'s>>,
    scopes: Scopes<'s, usize>,
    /// The function being defined, and its arity if this is its step.
    own: Option<(&'s str, Option<usize>)>,
    errors: Errors,
}

impl<'s> Checker<'s> {
    fn equation(&mut self, left: Call<'s>, mut body: Expr<'s>) {
        let (name, arity) = (left.name, left.args.len());
        let earlier = self.known.remove(name.text);
        let checked = patterns(&left).and_then(|(params, pattern)| {
            fits(name, arity, pattern, earlier.as_ref())?;
            Ok((params, pattern))
        });
        let state = match (checked, earlier) {
            (_, Some(Known { state: State::Broken, .. })) => State::Broken,
            (Err(error), earlier) => {
                self.errors.report(|| error);
                if let Some(complete @ Known { state: State::Complete(_), .. }) = earlier {
                    self.known.insert(name.text, complete);
                    return;
                }
                State::Broken
            }
            (Ok((params, pattern)), earlier) => {
                self.body(name, &params, pattern, &mut body);
                let equation = Equation { span: name.span, params, body };
                match earlier {
                    Some(Known { state: State::Base { base, .. }, .. }) => {
                        self.complete(name, arity, Definition::Recursive { base, step: equation })
                    }
                    _ if pattern == Pattern::Zero => {
                        State::Base { base: equation, is_reported: false }
                    }
                    _ => self.complete(name, arity, Definition::Direct(equation)),
                }
            }
        };
        self.known.insert(name.text, Known { name, arity, state });
    }

    fn complete(
        &mut self,
        name: FunctionName<'s>,
        arity: usize,
        definition: Definition<'s>,
    ) -> State<'s> {
        self.program.functions.push(Function { name, arity, definition });
        State::Complete(self.program.functions.len() - 1)
    }

    fn body(
        &mut self,
        name: FunctionName<'s>,
        params: &[Name<'s>],
        pattern: Pattern,
        body: &mut Expr<'s>,
    ) {
        for (level, param) in params.iter().enumerate() {
            if let Some(&first) = self.scopes.get(param.text) {
                self.errors.report(|| {
                    Diagnostic::error(format!("duplicate parameter `{}`", param.text))
                        .at(param.span, "named again here")
                        .at(params[first].span, "first named here")
                });
            }
            self.scopes.bind(param.text, level);
        }
        let is_step = pattern == Pattern::Successor;
        if is_step {
            // The previous value takes a level, under a name that no program can write.
            self.scopes.bind("", params.len());
        }
        self.own = Some((name.text, is_step.then_some(params.len())));
        self.expr(body);
        self.own = None;
        self.scopes.leave(0);
    }

    fn expr(&mut self, expr: &mut Expr<'s>) {
        match &mut expr.kind {
            Kind::Number(_) => {}
            Kind::Variable(name, level) => match self.scopes.get(name) {
                Some(&found) => *level = found,
                None => self.errors.report(|| {
                    let error = Diagnostic::error(format!("unknown variable `{name}`"))
                        .at(expr.span, "this is no parameter, and no search binds it");
                    match self.known.contains_key(name) {
                        true => error.hint(format!("`{name}` is a function, and needs arguments")),
                        false => {
                            error.suggest(name, self.scopes.names().filter(|name| !name.is_empty()))
                        }
                    }
                }),
            },
            Kind::Call(call) => {
                call.args.iter_mut().for_each(|arg| self.expr(arg));
                match self.callee(call, expr.span) {
                    Ok(callee) => call.callee = callee,
                    Err(error) => self.errors.report(|| error),
                }
            }
            Kind::Not(operand) => self.expr(operand),
            Kind::And(parts) | Kind::Or(parts) | Kind::If(parts) => {
                parts.iter_mut().for_each(|part| self.expr(part))
            }
            Kind::Search(search) => {
                search.bound.iter_mut().for_each(|bound| self.expr(&mut bound.limit));
                let level = self.scopes.depth();
                self.scopes.bind(search.variable.text, level);
                self.expr(&mut search.body);
                self.scopes.leave(level);
            }
        }
    }

    fn callee(&mut self, call: &Call, span: Span) -> Result<Callee, Diagnostic> {
        let (name, given) = (call.name, call.args.len());
        if let Some((_, step_arity)) = self.own.filter(|(own, _)| *own == name.text) {
            let repeats_params =
                call.args.iter().enumerate().all(
                    |(level, arg)| matches!(arg.kind, Kind::Variable(_, found) if found == level),
                );
            return step_arity.filter(|&arity| arity == given && repeats_params).map(Callee::Previous).ok_or_else(|| {
                not_primitive(format!("`{name}` is used in its own definition"), span)
                    .hint("only a step may do that, and only on its own variables in order, as in `f(x, Sc(y)) := g(f(x, y))`")
            });
        }
        let wrong_count = |takes: String| {
            Diagnostic::error(format!("wrong number of arguments: `{name}` {takes}"))
                .at(span, format!("this call passes {given}"))
        };
        match (Callee::predefined(name.text), self.known.get_mut(name.text)) {
            (Some(Callee::Projection(index)), _) if index >= given => Err(wrong_count(
                "must have an index from 1 up to the number of its arguments".to_owned(),
            )),
            (Some(Callee::Zero | Callee::Successor), _) if given != 1 => {
                Err(wrong_count("takes 1 argument".to_owned()))
            }
            (Some(predefined), _) => Ok(predefined),
            (_, Some(Known { state: State::Broken, .. })) => Ok(Callee::Zero),
            (_, Some(Known { state: State::Base { is_reported, .. }, name: base, .. })) => {
                *is_reported = true;
                Err(no_step(name, name.span, "called here")
                    .at(base.span, "only this base comes before"))
            }
            (_, Some(known)) if known.arity != given => {
                Err(wrong_count(format!("takes {}", plural(known.arity, "argument")))
                    .at(known.name.span, "defined here"))
            }
            (_, Some(Known { state: State::Complete(index), .. })) => Ok(Callee::Defined(*index)),
            (_, None) => {
                let error = Diagnostic::error(format!("unknown function `{name}`"))
                    .at(name.span, "this is not defined above");
                Err(if self.errors.is_full() {
                    error
                } else {
                    error.suggest(name.text, self.known.keys().copied().chain(["Z", "Sc"]))
                })
            }
        }
    }
}

/// The variables of a left side, and what its last place holds.
fn patterns<'s>(left: &Call<'s>) -> Result<(Vec<Name<'s>>, Pattern), Diagnostic> {
    if left.args.len() > MOST_PARAMS {
        let message = format!("size limit reached: a function may have {MOST_PARAMS} parameters");
        return Err(Diagnostic::limit(message).at(left.name.span, "this has more"));
    }
    let variable = |expr: &Expr<'s>| match expr.kind {
        Kind::Variable(text, _) => Some(Name { text, span: expr.span }),
        _ => None,
    };
    let (mut params, mut pattern) = (Vec::new(), Pattern::Variable);
    for (index, arg) in left.args.iter().enumerate() {
        let param;
        (param, pattern) = match &arg.kind {
            Kind::Variable(..) => (variable(arg), Pattern::Variable),
            Kind::Number(n) if n.is_zero() => (None, Pattern::Zero),
            Kind::Call(Call { name, args, .. })
                if let ("Sc", [only]) = (name.text, &args[..])
                    && let Some(param) = variable(only) =>
            {
                (Some(param), Pattern::Successor)
            }
            _ => {
                return Err(not_primitive(
                    "a parameter is a name, `0` or `Sc(y)`".to_owned(),
                    arg.span,
                ));
            }
        };
        if pattern != Pattern::Variable && index + 1 < left.args.len() {
            return Err(not_primitive(
                "`0` and `Sc(y)` may stand only in the last place".to_owned(),
                arg.span,
            ));
        }
        params.extend(param);
    }
    Ok((params, pattern))
}

/// Checks that an equation may follow what is known of its function.
fn fits(
    name: FunctionName,
    arity: usize,
    pattern: Pattern,
    earlier: Option<&Known>,
) -> Result<(), Diagnostic> {
    let again = || {
        Diagnostic::error(format!("`{name}` is already defined"))
            .at(name.span, "defined again here")
    };
    match (pattern, earlier) {
        _ if Callee::predefined(name.text).is_some() => {
            Err(again().hint("`Z`, `Sc` and `I_n` are predefined"))
        }
        (Pattern::Successor, None) => {
            Err(Diagnostic::error(format!("`{name}` has no base equation"))
                .at(name.span, "this step comes first")
                .hint("put the equation with `0` in the last place above it"))
        }
        (_, None) => Ok(()),
        (Pattern::Successor, Some(base @ Known { state: State::Base { .. }, .. }))
            if base.arity != arity =>
        {
            Err(Diagnostic::error(format!(
                "wrong number of arguments: the equations of `{name}` differ"
            ))
            .at(name.span, format!("this step has {arity}"))
            .at(base.name.span, format!("its base has {}", base.arity)))
        }
        (Pattern::Successor, Some(Known { state: State::Base { .. }, .. })) => Ok(()),
        (_, Some(earlier)) => Err(again().at(earlier.name.span, "already defined here")),
    }
}

fn not_primitive(why: String, span: Span) -> Diagnostic {
    Diagnostic::error(format!("not a primitive recursion: {why}")).at(span, "not allowed here")
}

fn no_step(name: FunctionName, span: Span, label: &str) -> Diagnostic {
    Diagnostic::error(format!("`{name}` has no step equation")).at(span, label)
}
