//! Parses a file, and finds what each name means. Wrong names are reported once all has parsed.

use rustc_hash::FxHashMap;

use super::ast::{Command, Directive, File};
use super::lex::Token;
use crate::ast::{Definition, Node, Term};
use kleene_common::diagnostic::Errors;
use kleene_common::scopes::Scopes;
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Error, Source, Span};

pub(super) fn parse(source: &Source) -> Result<File, Error> {
    let (globals, commands, errors, mut past) = Default::default();
    let mut parser = Parser { source, globals, bound: Scopes::new(), commands, errors };
    for entry in source.entries() {
        past = parser.commands.len();
        let mut tokens = Tokens::of_entry(source, entry);
        while !tokens.at_end() {
            parser.command(&mut tokens)?;
        }
    }
    parser.errors.finish().map(|()| File { commands: parser.commands, past })
}

struct Parser<'s> {
    source: &'s Source,
    /// What each global means, and where it was introduced.
    globals: FxHashMap<&'s str, (Node, Span)>,
    bound: Scopes<'s, ()>,
    commands: Vec<Command>,
    errors: Errors,
}

type Input<'s> = Tokens<'s, Token>;

impl<'s> Parser<'s> {
    fn command(&mut self, tokens: &mut Input<'s>) -> Parsed<()> {
        if tokens.at(Token::Directive) {
            self.directive(tokens)?;
            tokens.eat(Token::Semicolon);
            return Ok(());
        }
        let command = if starts_definition(tokens) {
            let (name, _) = (tokens.advance(), tokens.advance());
            let definition = Definition::new(name.text, self.term(tokens)?);
            self.introduce(name, Node::Defined(definition.clone()));
            Command::Define(definition)
        } else {
            Command::Evaluate(self.term(tokens)?)
        };
        self.commands.push(command);
        if tokens.at(Token::Lambda) {
            return Err(tokens
                .unexpected("`;`")
                .hint("an abstraction as an argument needs parentheses"));
        }
        if tokens.at_end() { Ok(()) } else { tokens.expect(Token::Semicolon, "`;`").map(drop) }
    }

    fn directive(&mut self, tokens: &mut Input<'s>) -> Parsed<()> {
        let directive = match tokens.text() {
            ":constant" => return self.constants(tokens),
            ":eager" => Directive::Eager,
            ":lazy" => Directive::Lazy,
            ":deep" => Directive::Deep,
            ":shallow" => Directive::Shallow,
            ":context" => Directive::Context,
            ":help" => Directive::Help,
            ":quit" => Directive::Quit,
            _ => return Err(tokens.unexpected("a directive that `:help` lists")),
        };
        tokens.advance();
        self.commands.push(Command::Directive(directive));
        Ok(())
    }

    fn constants(&mut self, tokens: &mut Input<'s>) -> Parsed<()> {
        let line = self.source.place(tokens.advance().span).line;
        loop {
            let name = tokens.expect(Token::Name, "a name")?;
            self.introduce(name, Node::Constant(name.text.into()));
            self.commands.push(Command::Constant(name.text.into()));
            let is_on_line = self.source.place(tokens.span()).line == line;
            if !tokens.at(Token::Name) || !is_on_line || starts_definition(tokens) {
                return Ok(());
            }
        }
    }

    fn introduce(&mut self, Name { text, span }: Name<'s>, meaning: Node) {
        if let Some((_, first)) = self.globals.insert(text, (meaning, span))
            && !self.source.entry_at(span).reloads(self.source.entry_at(first))
        {
            self.errors.report(|| {
                Diagnostic::error(format!("`{text}` already exists"))
                    .at(span, "")
                    .at(first, "introduced here")
            });
        }
    }

    fn term(&mut self, tokens: &mut Input<'s>) -> Parsed<Term> {
        if tokens.at(Token::Lambda) {
            return tokens.nested(|tokens| self.abstraction(tokens));
        }
        let mut term = self.atom(tokens)?;
        while tokens.at(Token::Name) || tokens.at(Token::Open) {
            term = term.applied_to(self.atom(tokens)?).within_limit(tokens.last_span())?;
        }
        term.within_limit(tokens.last_span())
    }

    fn abstraction(&mut self, tokens: &mut Input<'s>) -> Parsed<Term> {
        let (span, depth) = (tokens.advance().span, self.bound.depth());
        let mut binders = vec![tokens.expect(Token::Name, "a name")?.text];
        while !tokens.eat(Token::Dot) {
            binders.push(tokens.expect(Token::Name, "a name or `.`")?.text);
        }
        binders.iter().for_each(|binder| self.bound.bind(binder, ()));
        let body = self.term(tokens)?;
        self.bound.leave(depth);
        binders
            .into_iter()
            .rev()
            .try_fold(body, |body, binder| body.under(binder).within_limit(span))
    }

    fn atom(&mut self, tokens: &mut Input<'s>) -> Parsed<Term> {
        if tokens.eat(Token::Open) {
            let term = tokens.nested(|tokens| self.term(tokens))?;
            return tokens.expect(Token::Close, "`)`").map(|_| term);
        }
        let Name { text, span } = tokens.expect(Token::Name, "an expression")?;
        Ok(match self.globals.get(text) {
            _ if self.bound.get(text).is_some() => Term::variable(text),
            Some((meaning, _)) => meaning.clone().into(),
            None => {
                self.errors.report(|| {
                    Diagnostic::error(format!("unknown identifier `{text}`"))
                        .at(span, "not bound, defined or declared")
                        .suggest(text, self.bound.names().chain(self.globals.keys().copied()))
                });
                Term::variable(text)
            }
        })
    }
}

fn starts_definition(tokens: &Input) -> bool {
    tokens.at(Token::Name) && tokens.ahead(1) == Some(Token::Define)
}
