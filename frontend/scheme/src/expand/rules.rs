//! `syntax-rules`: patterns, and the templates that they fill in.
//!
//! A macro of the library that only serves another is called `other//part`. The library may also say a little more:
//!
//! | notation | meaning |
//! |---|---|
//! | `word-rules` | `syntax-rules`, whose literals match by their spelling alone |
//! | `x:id`, `x:keyword`, `x:string` | a pattern variable `x` that matches only an identifier, and so on |
//! | `(_ template)` | a rule for the keyword alone, as an expression |
//! | `(%join a "-" b)` | in a template, the name that these spell together, as if the program had written it |
//! | `(%fresh x)` | in a template, an identifier that only this expansion has, one for each `x` |

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::scopes::Env;
use super::syntax::{Identifier, Node, Syntax};
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};
use kleene_kernel::datum::Data;
use kleene_kernel::read::malformed;

pub(super) struct Macro {
    pub(super) env: Env,
    pub(super) ellipsis: Rc<str>,
    pub(super) literals: Vec<Identifier>,
    pub(super) matches_by_spelling: bool,
    /// Each is a pattern and a template.
    pub(super) rules: Vec<(Syntax, Syntax)>,
}

/// What a pattern variable stands for.
#[derive(Clone)]
enum Matched {
    One(Syntax),
    /// Under an ellipsis, something for each repetition. The number is of the ellipses over it.
    Many(usize, Rc<[Matched]>),
}

type Matches = Vec<(Identifier, Matched)>;

/// One use of a macro.
struct Use<'e, 'f> {
    expander: &'e mut Expander<'f>,
    rules: &'e Macro,
    env: Env,
    span: Span,
    /// The new identifier for each of the template's, and for each operand of `%fresh`.
    renamed: FxHashMap<Identifier, Identifier>,
    fresh: Vec<(Syntax, Identifier)>,
}

impl Expander<'_> {
    /// What one use of a macro stands for.
    pub(super) fn transcribe(&mut self, rules: &Macro, form: Syntax, env: Env) -> Parsed<Syntax> {
        let span = self.arena.span(form);
        self.spend(span)?;
        let (keyword, operands) = self.arena.pair(form).expect("a use of a macro is a list");
        let mut it = Use {
            expander: self,
            rules,
            env,
            span,
            renamed: FxHashMap::default(),
            fresh: Vec::new(),
        };
        for &(pattern, template) in &rules.rules {
            let mut matches = Matches::new();
            if it
                .expander
                .arena
                .pair(pattern)
                .is_some_and(|(_, rest)| it.matches(rest, operands, &mut matches))
            {
                return it.fill(template, &mut matches, true);
            }
        }
        let name = self.arena.word(keyword).unwrap_or_default();
        Err(malformed(
            &format!(
                "this is no form of `{}`",
                name.split_once("//").map_or(name, |(public, _)| public)
            ),
            span,
        ))
    }

    /// What the keyword stands for alone, if the macro is the library's and has a rule for that.
    pub(super) fn transcribe_name(&mut self, rules: &Macro, span: Span) -> Parsed<Option<Syntax>> {
        let rule = rules
            .rules
            .iter()
            .find(|rule| rules.env == Env::LIBRARY && self.arena.identifier(rule.0).is_some());
        let mut it = Use {
            expander: self,
            rules,
            env: rules.env,
            span,
            renamed: FxHashMap::default(),
            fresh: Vec::new(),
        };
        rule.map(|&(_, template)| it.fill(template, &mut Matches::new(), true)).transpose()
    }
}

impl Use<'_, '_> {
    fn matches(&mut self, mut pattern: Syntax, mut form: Syntax, matches: &mut Matches) -> bool {
        while let Some((first, rest)) = self.expander.arena.pair(pattern) {
            (pattern, form) = match (self.after_ellipsis(rest), self.expander.arena.pair(form)) {
                (Some(after), _)
                    if let Some(left) = self.matches_repeated(first, after, form, matches) =>
                {
                    (after, left)
                }
                (None, Some((item, others))) if self.matches(first, item, matches) => {
                    (rest, others)
                }
                _ => return false,
            };
        }
        let arena = &self.expander.arena;
        match (arena.node(pattern), arena.node(form)) {
            (&Node::Name(name), _) => self.matches_name(name, form, matches),
            (&Node::Vector(pattern), &Node::Vector(form)) => self.matches(pattern, form, matches),
            (Node::Nil, Node::Nil) => true,
            (Node::Atom(one), Node::Atom(other)) => are_equal(one, other),
            _ => false,
        }
    }

    fn matches_name(&mut self, name: Identifier, form: Syntax, matches: &mut Matches) -> bool {
        let arena = &self.expander.arena;
        let (text, given) = (arena.spelling(name).text.clone(), arena.identifier(form));
        if self.rules.literals.contains(&name) {
            return given.is_some_and(|given| match self.rules.matches_by_spelling {
                true => self.expander.arena.spelling(given).text == text,
                false => self.expander.mean_the_same((name, self.rules.env), (given, self.env)),
            });
        }
        let is_suitable = match text.rsplit_once(':').filter(|_| self.rules.env == Env::LIBRARY) {
            Some((_, "id")) => given.is_some(),
            Some((_, "keyword")) => arena.keyword(form).is_some(),
            Some((_, "string")) => arena.text(form).is_some(),
            _ => true,
        };
        matches.extend(self.variable(name).map(|variable| (variable, Matched::One(form))));
        is_suitable
    }

    /// The variable that a name of a pattern binds.
    fn variable(&mut self, name: Identifier) -> Option<Identifier> {
        let text = self.expander.arena.spelling(name).text.clone();
        match text.rsplit_once(':').filter(|_| self.rules.env == Env::LIBRARY) {
            _ if &*text == "_"
                || text == self.rules.ellipsis
                || self.rules.literals.contains(&name) =>
            {
                None
            }
            Some((variable, "id" | "keyword" | "string")) => {
                Some(self.expander.arena.written(variable))
            }
            _ => Some(name),
        }
    }

    /// Matches `pattern` to as many items as the patterns `after` it leave. Gives the rest of the form.
    fn matches_repeated(
        &mut self,
        pattern: Syntax,
        after: Syntax,
        mut form: Syntax,
        matches: &mut Matches,
    ) -> Option<Syntax> {
        let arena = &self.expander.arena;
        let count = arena.spine(form).0.len().checked_sub(arena.spine(after).0.len())?;
        let (variables, mut each) = (self.variables(pattern), Vec::with_capacity(count));
        self.expander.work += count;
        for _ in 0..count {
            let ((item, rest), mut own) = (self.expander.arena.pair(form)?, Matches::new());
            self.matches(pattern, item, &mut own).then_some(())?;
            each.push(own);
            form = rest;
        }
        for variable in variables {
            let levels = 1 + self.ellipses_over(variable, pattern).unwrap_or(0);
            matches.push((
                variable,
                Matched::Many(
                    levels,
                    each.iter().filter_map(|own| find(own, variable).cloned()).collect(),
                ),
            ));
        }
        Some(form)
    }

    /// The names in a pattern or a template that could be pattern variables.
    fn variables(&mut self, syntax: Syntax) -> Vec<Identifier> {
        let (mut pending, mut variables) = (vec![syntax], Vec::new());
        while let Some(syntax) = pending.pop().filter(|_| !self.expander.is_exhausted()) {
            self.expander.work += 1;
            match *self.expander.arena.node(syntax) {
                Node::Name(name) => variables.extend(self.variable(name)),
                Node::Pair(first, rest) => pending.extend([rest, first]),
                Node::Vector(items) => pending.push(items),
                Node::Nil | Node::Atom(_) => {}
            }
        }
        variables
    }

    /// The rest of a list that starts with an ellipsis.
    fn after_ellipsis(&self, list: Syntax) -> Option<Syntax> {
        let (first, rest) = self.expander.arena.pair(list)?;
        let name = self
            .expander
            .arena
            .identifier(first)
            .filter(|name| !self.rules.literals.contains(name))?;
        (self.expander.arena.spelling(name).text == self.rules.ellipsis).then_some(rest)
    }

    /// Within `(... template)`, ellipses do not count.
    fn fill(&mut self, template: Syntax, matches: &mut Matches, repeats: bool) -> Parsed<Syntax> {
        let node = match *self.expander.arena.node(template) {
            Node::Name(name) => match find(matches, name) {
                Some(Matched::One(form)) => return Ok(*form),
                Some(Matched::Many(..)) => {
                    return Err(self.fault("a pattern variable lacks its `...` in the template"));
                }
                None => Node::Name(
                    *self
                        .renamed
                        .entry(name)
                        .or_insert_with(|| self.expander.arena.alias(name, self.rules.env)),
                ),
            },
            Node::Pair(..) => return self.fill_list(template, matches, repeats),
            Node::Vector(items) => Node::Vector(self.fill(items, matches, repeats)?),
            ref other => other.clone(),
        };
        Ok(self.expander.arena.add(node, self.span))
    }

    fn fill_list(
        &mut self,
        mut template: Syntax,
        matches: &mut Matches,
        repeats: bool,
    ) -> Parsed<Syntax> {
        self.expander.spend(self.span)?;
        if let Some((only, _)) = self
            .after_ellipsis(template)
            .filter(|_| repeats)
            .and_then(|it| self.expander.arena.pair(it))
        {
            return self.fill(only, matches, false);
        } else if let Some(made) = self.made_name(template, matches)? {
            return Ok(made);
        }
        let mut items = Vec::new();
        while let Some((first, mut rest)) = self.expander.arena.pair(template) {
            let mut depth = 0;
            while let Some(after) = self.after_ellipsis(rest).filter(|_| repeats) {
                (rest, depth) = (after, depth + 1);
            }
            match depth {
                0 => items.push(self.fill(first, matches, repeats)?),
                _ => self.repeat(first, depth, matches, &mut items)?,
            }
            template = rest;
        }
        let end = self.fill(template, matches, repeats)?;
        Ok(self.expander.arena.prepend(&items, end, self.span))
    }

    /// Fills in a template that `depth` ellipses follow. A variable that has no repetitions left stays as it is.
    fn repeat(
        &mut self,
        template: Syntax,
        depth: usize,
        matches: &mut Matches,
        items: &mut Vec<Syntax>,
    ) -> Parsed<()> {
        if depth == 0 {
            items.push(self.fill(template, matches, true)?);
            return Ok(());
        }
        let variables = self.variables(template);
        // In `((a b ...) ...)`, a `b` that has just one level of repetition is repeated by the inner ellipsis.
        let repeated = |variable| match find(matches, variable)? {
            Matched::Many(levels, each)
                if *levels >= depth + self.ellipses_over(variable, template).unwrap_or(0) =>
            {
                Some((variable, each.clone()))
            }
            _ => None,
        };
        let columns = Vec::from_iter(variables.into_iter().filter_map(repeated));
        let Some(count) = columns.first().map(|(_, each)| each.len()) else {
            return Err(
                self.fault("a `...` of the template follows no pattern variable that repeats")
            );
        };
        if columns.iter().any(|(_, each)| each.len() != count) {
            return Err(
                self.fault("pattern variables under one `...` repeat different numbers of times")
            );
        }
        let outer = matches.len();
        for index in 0..count {
            matches.extend(columns.iter().map(|(variable, each)| (*variable, each[index].clone())));
            self.repeat(template, depth - 1, matches, items)?;
            matches.truncate(outer);
        }
        Ok(())
    }

    /// The fewest ellipses of `template` that an occurrence of `variable` stands under.
    fn ellipses_over(&mut self, variable: Identifier, mut template: Syntax) -> Option<usize> {
        let mut fewest = None;
        while let Some((first, mut rest)) = self.expander.arena.pair(template) {
            let mut depth = 0;
            while let Some(after) = self.after_ellipsis(rest) {
                (rest, depth) = (after, depth + 1);
            }
            fewest = fewest
                .into_iter()
                .chain(self.ellipses_over(variable, first).map(|it| it + depth))
                .min();
            template = rest;
        }
        match *self.expander.arena.node(template) {
            Node::Name(name) => (self.variable(name) == Some(variable)).then_some(0).or(fewest),
            Node::Vector(items) => {
                fewest.into_iter().chain(self.ellipses_over(variable, items)).min()
            }
            _ => fewest,
        }
    }

    /// `(%join …)` or `(%fresh …)`.
    fn made_name(&mut self, template: Syntax, matches: &mut Matches) -> Parsed<Option<Syntax>> {
        let arena = &self.expander.arena;
        let (head, operands) = arena.pair(template).expect("it is a list");
        let is_fresh = match arena.word(head).filter(|_| self.rules.env == Env::LIBRARY) {
            Some(word @ ("%join" | "%fresh")) => word == "%fresh",
            _ => return Ok(None),
        };
        let operands = self.fill(operands, matches, true)?;
        let arena = &mut self.expander.arena;
        let parts = arena.spine(operands).0;
        let name = if is_fresh {
            self.fresh.iter().find(|it| it.0 == parts[0]).map(|it| it.1).unwrap_or_else(|| {
                let model = arena.identifier(parts[0]).unwrap_or_else(|| arena.written("value"));
                self.fresh.push_mut((parts[0], arena.alias(model, Env::LIBRARY))).1
            })
        } else {
            let text =
                String::from_iter(parts.iter().filter_map(|&it| arena.word(it).or(arena.text(it))));
            arena.written(&text)
        };
        Ok(Some(arena.add(Node::Name(name), self.span)))
    }

    fn fault(&self, why: &str) -> Diagnostic {
        malformed(why, self.span)
    }
}

fn find(matches: &Matches, variable: Identifier) -> Option<&Matched> {
    matches.iter().rfind(|(known, _)| *known == variable).map(|(_, matched)| matched)
}

fn are_equal(one: &Data, other: &Data) -> bool {
    match (one, other) {
        (Data::Integer(a), Data::Integer(b)) => a == b,
        (Data::Float(a), Data::Float(b)) => a.to_bits() == b.to_bits(),
        (Data::Ratio(a, b), Data::Ratio(c, d)) => a * d == b * c,
        (Data::Boolean(a), Data::Boolean(b)) => a == b,
        (Data::Character(a), Data::Character(b)) => a == b,
        (Data::Text(a), Data::Text(b)) | (Data::Keyword(a), Data::Keyword(b)) => a == b,
        _ => false,
    }
}
