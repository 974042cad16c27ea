//! The predicates that come with the language. `prelude/` has a module for each topic.
//!
//! A program reads the lists of exports, and then only the clauses of the names that it reaches.

use std::sync::{LazyLock, OnceLock};

use memchr::memmem;
use rustc_hash::FxHashMap;

use crate::ast::{Sentence, Term};
use crate::goal::{Meta, is_control};
use crate::load::{declare_operators, grammar};
use crate::parse::Syntax;
use crate::program::Program;
use kleene_common::tokens::Tokens;

pub(crate) struct Module {
    pub(crate) name: &'static str,
    pub(crate) class: Class,
    /// The first has the list of exports, one to a line.
    texts: &'static [&'static str],
    metas: OnceLock<Metas>,
    contents: OnceLock<Contents>,
    hooks: OnceLock<[String; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    /// A program cannot define these.
    Core,
    /// A program's own clauses replace one of these, but it cannot assert any.
    System,
    Library,
    /// The same, but a goal that is made at run time finds these only if the program imports the module.
    Imported,
}

/// The arguments of each predicate that takes goals, by name and arity.
type Metas = FxHashMap<String, Vec<Vec<Meta>>>;

struct Contents {
    syntax: Syntax,
    /// The clauses that start with each name. Those that start otherwise, as `X = X` does, are under the empty one.
    groups: FxHashMap<&'static str, Group>,
}

#[derive(Default)]
struct Group {
    clauses: Vec<&'static str>,
    program: OnceLock<Program>,
}

macro_rules! module {
    ($class:ident $name:literal) => {
        module!($class $name: $name)
    };
    ($class:ident $name:literal: $($file:literal),+) => {
        Module {
            name: $name,
            class: Class::$class,
            texts: &[$(include_str!(concat!("prelude/", $file, ".pl"))),+],
            metas: OnceLock::new(),
            contents: OnceLock::new(),
            hooks: OnceLock::new(),
        }
    };
}

pub(crate) static MODULES: [Module; 46] = [
    module!(Core "core"),
    module!(System "control"),
    module!(System "database"),
    module!(System "flags"),
    module!(System "streams"),
    module!(System "input"),
    module!(System "output"),
    module!(System "format"),
    module!(System "reader"),
    module!(System "listing"),
    module!(System "globals"),
    module!(System "tabling"),
    module!(System "attributes"),
    module!(System "plunit"),
    module!(System "system"),
    module!(Library "integers"),
    module!(Library "quintus"),
    module!(Library "sorting"),
    module!(Library "terms"),
    module!(Library "error"),
    module!(Library "solutions"),
    module!(Library "grammar"),
    module!(Library "clocks"),
    module!(Library "atoms"),
    module!(Library "strings"),
    module!(Library "characters"),
    module!(Library "numerals"),
    module!(Library "tokens"),
    module!(Library "parser"),
    module!(Library "views"),
    module!(Library "lists"),
    module!(Library "apply"),
    module!(Library "pairs"),
    module!(Library "assoc"),
    module!(Library "ordsets"),
    module!(Library "aggregate"),
    module!(Library "yall"),
    module!(Library "random"),
    module!(Library "solution_sequences"),
    module!(Library "option"),
    module!(Library "dif"),
    module!(Library "freeze"),
    module!(Library "when"),
    module!(Imported "dcg_basics"),
    module!(Imported "dcg_high_order"),
    module!(
        Imported "clpfd":
        "clpfd/clpfd", "clpfd/agenda", "clpfd/bounds", "clpfd/distinct",
        "clpfd/domains", "clpfd/expressions", "clpfd/global", "clpfd/labeling",
        "clpfd/linear", "clpfd/nonlinear", "clpfd/reification", "clpfd/residuals",
        "clpfd/store"
    ),
];

/// The arities of each name that is exported, each with its module.
static EXPORTS: LazyLock<FxHashMap<&str, Vec<(usize, usize)>>> = LazyLock::new(|| {
    let mut exports = FxHashMap::<_, Vec<_>>::with_capacity_and_hasher(800, Default::default());
    for (index, module) in MODULES.iter().enumerate() {
        module
            .exports()
            .for_each(|(name, arity)| exports.entry(name).or_default().push((arity, index)));
    }
    exports
});

/// The index of the module that exports a predicate.
pub(crate) fn exporter(name: &str, arity: usize) -> Option<usize> {
    EXPORTS.get(name)?.iter().find(|it| it.0 == arity).map(|it| it.1)
}

/// The class of a predicate that programs see. Names that start with `$` are for the other modules.
pub(crate) fn offered(name: &str, arity: usize) -> Option<Class> {
    exporter(name, arity).filter(|_| !is_hidden(name)).map(|index| MODULES[index].class)
}

pub(crate) fn is_hidden(name: &str) -> bool {
    name.len() > 1 && name.starts_with('$')
}

pub(crate) fn arities(name: &str) -> impl Iterator<Item = usize> + use<> {
    EXPORTS.get(name).filter(|_| !is_hidden(name)).into_iter().flatten().map(|it| it.0)
}

/// The names that programs see.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    EXPORTS.keys().copied().filter(|name| !is_hidden(name))
}

pub(crate) fn named(module: &str) -> Option<usize> {
    MODULES.iter().position(|it| it.name == module)
}

/// The name that means a predicate as a module sees it, wherever it is used.
pub(crate) fn qualified(module: &str, name: &str) -> String {
    format!("${module}:{name}")
}

/// The module and the plain name, if this is such a name.
pub(crate) fn unqualified(name: &str) -> Option<(usize, &str)> {
    let (module, name) = name.strip_prefix('$')?.split_once(':')?;
    Some((named(module)?, name))
}

/// Whether SWI-Prolog has a predicate of this name that Kleene leaves out.
pub(crate) fn is_left_out(name: &str) -> bool {
    let lines = include_str!("prelude/left-out.txt").lines().filter(|line| !line.starts_with('%'));
    lines.flat_map(str::split_whitespace).any(|known| known == name)
}

impl Module {
    pub(crate) fn exports(&self) -> impl Iterator<Item = (&'static str, usize)> + use<> {
        self.header().lines().filter_map(|line| {
            let (name, arity) = line.trim_matches([' ', '[', ',']).rsplit_once('/')?;
            let (name, hidden) = name
                .strip_suffix('/')
                .filter(|it| it.ends_with(char::is_alphanumeric))
                .map_or((name, 0), |it| (it, 2));
            let name = name.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(name);
            Some((name.trim_matches('\''), arity.parse::<usize>().ok()? + hidden))
        })
    }

    /// The goals that declare the operators which it exports.
    pub(crate) fn operators(&self) -> Vec<Term> {
        let header = parse(&Syntax::default(), self.header()).next().expect("it has a header");
        let exports =
            header.term.descendants().filter(|it| matches!(it.functor(), Some(("op", [_, _, _]))));
        exports.cloned().collect()
    }

    /// What each argument of one of its predicates is, if any is a goal.
    pub(crate) fn meta(&self, name: &str, arity: usize) -> Option<&[Meta]> {
        let metas = self.metas.get_or_init(|| {
            let (mut metas, syntax) = (Metas::default(), Syntax::default());
            for declaration in
                self.texts.iter().flat_map(|it| directives(it, "\n:- meta_predicate"))
            {
                let sentence = parse(&syntax, declaration).next().expect("it is a sentence");
                for head in sentence.term.parts()[0].parts()[0].declared() {
                    let (name, arguments) = head.functor().expect("it is a head");
                    metas
                        .entry(name.into())
                        .or_default()
                        .push(arguments.iter().map(Meta::of).collect());
                }
            }
            metas
        });
        metas.get(name)?.iter().map(Vec::as_slice).find(|it| it.len() == arity)
    }

    /// Some of its clauses, among which are all those of this name.
    pub(crate) fn clauses_of(&self, name: &str) -> Option<&Program> {
        let Contents { syntax, groups } = self.contents();
        let group = groups.get(name).or_else(|| groups.get(""))?;
        Some(group.program.get_or_init(|| {
            let mut program = Program::default();
            group
                .clauses
                .iter()
                .flat_map(|text| parse(syntax, text))
                .for_each(|it| program.add(self.prepared(it)));
            program
        }))
    }

    /// All of them.
    #[cfg(test)]
    pub(crate) fn groups(&self) -> impl Iterator<Item = &Program> {
        self.contents().groups.keys().filter_map(|name| self.clauses_of(name))
    }

    /// Each sentence starts at the beginning of a line, and nothing else does but a comment or a closing bracket.
    fn contents(&self) -> &Contents {
        self.contents.get_or_init(|| {
            let (mut syntax, mut groups) = (Syntax::default(), FxHashMap::<_, Group>::default());
            if self.header().contains("op(") {
                self.operators().iter().for_each(|goal| declare_operators(goal, &mut syntax));
            }
            for text in self.texts {
                let lines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
                let starts = lines.filter(|&at| !text[at..].starts_with([' ', '\n', '%', ']']));
                let starts = Vec::from_iter(starts);
                for sentence in starts.windows(2).map(|ends| &text[ends[0]..ends[1]]) {
                    if !sentence.starts_with(":- ") {
                        groups.entry(leading_name(sentence)).or_default().clauses.push(sentence);
                    }
                }
            }
            Contents { syntax, groups }
        })
    }

    fn prepared(&self, mut clause: Sentence) -> Sentence {
        if let Some(("-->", [_, _])) = clause.term.functor() {
            clause = grammar::translate(clause).expect("the rule is well formed");
        }
        if let Some(body) = clause.body() {
            let rule = vec![clause.head().clone(), self.with_closures(body)];
            clause.term = Term::compound(":-", rule, clause.term.span);
        }
        clause
    }

    /// The qualified names of `attr_unify_hook/2` and `attribute_goals//1`, if it gives variables attributes.
    pub(crate) fn attribute_hooks(&self) -> Option<&[String; 2]> {
        let names = || ["attr_unify_hook", "attribute_goals"].map(|it| qualified(self.name, it));
        self.contents()
            .groups
            .contains_key("attr_unify_hook")
            .then(|| self.hooks.get_or_init(names))
    }

    fn header(&self) -> &'static str {
        directives(self.texts[0], "\n:- module(").next().expect("a module has a header")
    }

    /// A goal in which each goal that is passed as data has its [qualified] name, so that it keeps its
    /// meaning whatever the program defines.
    fn with_closures(&self, goal: &Term) -> Term {
        let Some((name, arguments)) = goal.functor() else { return goal.clone() };
        let rebuilt = |arguments| Term::compound(name, arguments, goal.span);
        let foreign = || MODULES[exporter(name, arguments.len())?].meta(name, arguments.len());
        if let Some(inner) = crate::goal::goal_positions(name, arguments.len()) {
            let each = arguments.iter().enumerate();
            let each =
                each.map(
                    |(at, it)| {
                        if inner.contains(&at) { self.with_closures(it) } else { it.clone() }
                    },
                );
            return rebuilt(each.collect());
        }
        if let ("call", [closure, extra @ ..]) = (name, arguments) {
            return rebuilt([&[self.closure(closure)], extra].concat());
        }
        let Some(metas) = self.meta(name, arguments.len()).or_else(foreign) else {
            return goal.clone();
        };
        let passed = |(argument, meta): (&Term, &Meta)| match meta {
            Meta::Closure(_) | Meta::Grammar => self.closure(argument),
            Meta::Data | Meta::Clause => argument.clone(),
        };
        rebuilt(arguments.iter().zip(metas).map(passed).collect())
    }

    fn closure(&self, closure: &Term) -> Term {
        let (name, parts) = match closure.functor() {
            None | Some((":" | "!" | "{}", _)) => return closure.clone(),
            Some((name @ ("^" | ">>"), [bound, body])) => {
                (name.into(), vec![bound.clone(), self.closure(body)])
            }
            Some((name, parts)) if is_control(name, parts.len()) => {
                (name.into(), parts.iter().map(|it| self.closure(it)).collect())
            }
            Some((name, parts)) => match crate::goal::goal_positions(name, parts.len()) {
                Some(inner) => {
                    let each = parts.iter().enumerate();
                    let each =
                        each.map(
                            |(at, it)| {
                                if inner.contains(&at) { self.closure(it) } else { it.clone() }
                            },
                        );
                    (qualified(self.name, name), each.collect())
                }
                None => (qualified(self.name, name), self.with_closures(closure).parts().to_vec()),
            },
        };
        Term::compound(&name, parts, closure.span)
    }
}

/// The word or the quoted name that a sentence starts with, or else the empty text.
fn leading_name(sentence: &str) -> &str {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    match sentence.strip_prefix('\'') {
        Some(quoted) => quoted.split('\'').next().unwrap_or_default(),
        None if sentence.starts_with(char::is_lowercase) => {
            sentence.split(|it| !is_word(it)).next().unwrap_or_default()
        }
        None => "",
    }
}

/// The text of each directive that starts like this.
fn directives(text: &'static str, start: &'static str) -> impl Iterator<Item = &'static str> {
    memmem::find_iter(text.as_bytes(), start).map(move |at| {
        let end = memmem::find(&text.as_bytes()[at..], b").\n");
        &text[at..at + end.expect("a directive ends with a bracket") + 2]
    })
}

fn parse(syntax: &Syntax, text: &'static str) -> impl Iterator<Item = Sentence> {
    let mut tokens = Tokens::of_text(text);
    std::iter::from_fn(move || {
        let sentence = (!tokens.at_end()).then(|| syntax.sentence(&mut tokens, false))?;
        Some(sentence.unwrap_or_else(|error| {
            let place = text[error.start()..].lines().next().unwrap_or_default();
            panic!("the library has a syntax error at `{place}`")
        }))
    })
}
