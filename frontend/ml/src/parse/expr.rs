//! Expressions, from the loosest construct to the tightest.

use super::function::{annotated, variable};
use super::{Parser, unsupported};
use crate::ast::{
    Case, Expr, ExprKind, Label, ModuleExpr, ModuleKind, Path, Phrase, PhraseKind, Step,
};
use crate::lex::Token;
use kleene_common::Span;
use kleene_common::tokens::{Name, Parsed};

impl<'s> Parser<'s> {
    pub(super) fn sequence(&mut self) -> Parsed<Expr<'s>> {
        self.sequence_from(self.tokens.span(), Vec::new())
    }

    /// The rest of a run of `let … in` and `e;`.
    pub(super) fn sequence_from(
        &mut self,
        start: Span,
        mut steps: Vec<Step<'s>>,
    ) -> Parsed<Expr<'s>> {
        loop {
            if self.tokens.at(Token::Let) {
                steps.push(self.nested(Self::let_step)?);
                self.expect(Token::In, "`in`")?;
                continue;
            }
            let expr = self.expr()?;
            if self.tokens.eat(Token::Semicolon) && self.at_expression() {
                steps.push(Step::Do(expr));
            } else if steps.is_empty() {
                return Ok(expr);
            } else {
                return Ok(self.finish(ExprKind::Block(steps, expr.into()), start));
            }
        }
    }

    /// An expression with no `;` outside its brackets and its `let`, `fun` and `match`.
    fn expr(&mut self) -> Parsed<Expr<'s>> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let mut parts = parser.separated(Token::Comma, Self::operators)?;
            let left = match parts.len() {
                1 => parts.remove(0),
                _ => parser.finish(ExprKind::Tuple(parts), start),
            };
            if !parser.tokens.at(Token::Assign) {
                return Ok(left);
            }
            let operator = parser.tokens.advance().into();
            let right = parser.expr()?;
            Ok(parser.finish(ExprKind::operator(operator, [left, right]), start))
        })
    }

    /// What stands between operators. One that starts with a keyword reaches as far as it can.
    pub(super) fn operand(&mut self) -> Parsed<Expr<'s>> {
        let start = self.tokens.span();
        let kind = match self.tokens.peek() {
            Some(Token::Let) => return self.sequence(),
            Some(Token::If) => return self.conditional(),
            Some(Token::LetOperator) => self.operator_binding()?,
            _ if self.tokens.eat(Token::Fun) => self.function(Token::Arrow, "`->`")?.kind,
            _ if self.tokens.eat(Token::Function) => {
                ExprKind::Function(Label::Plain, self.cases()?)
            }
            _ if self.tokens.eat(Token::Match) => {
                ExprKind::Match(self.sequence_until(Token::With, "`with`")?.into(), self.cases()?)
            }
            _ if self.tokens.eat(Token::Try) => {
                ExprKind::Try(self.sequence_until(Token::With, "`with`")?.into(), self.cases()?)
            }
            _ if self.tokens.eat(Token::While) => ExprKind::While(
                self.sequence_until(Token::Do, "`do`")?.into(),
                self.sequence_until(Token::Done, "`done`")?.into(),
            ),
            _ if self.tokens.eat(Token::For) => self.for_loop()?,
            _ if self.tokens.eat(Token::Lazy) => ExprKind::Lazy(self.simple()?.into()),
            _ if self.tokens.eat(Token::Assert) => ExprKind::Assert(self.simple()?.into()),
            _ => return self.application(),
        };
        Ok(self.finish(kind, start))
    }

    fn sequence_until(&mut self, close: Token, wanted: &str) -> Parsed<Expr<'s>> {
        let expr = self.sequence()?;
        self.expect(close, wanted).map(|_| expr)
    }

    /// A chain of `else if` does not nest.
    fn conditional(&mut self) -> Parsed<Expr<'s>> {
        let mut branches = Vec::new();
        let mut otherwise = loop {
            let start = self.tokens.advance().span;
            branches.push((start, self.sequence_until(Token::Then, "`then`")?, self.expr()?));
            if !self.tokens.eat(Token::Else) {
                break None;
            } else if !self.tokens.at(Token::If) {
                break Some(self.expr()?);
            }
        };
        for (start, test, then) in branches.into_iter().rev() {
            self.link()?;
            let kind = ExprKind::If(test.into(), then.into(), otherwise.map(Box::new));
            otherwise = Some(self.finish(kind, start));
        }
        Ok(otherwise.expect("there is a branch"))
    }

    fn for_loop(&mut self) -> Parsed<ExprKind<'s>> {
        let counter = match self.tokens.at(Token::Underscore) {
            true => self.tokens.advance(),
            false => self.expect(Token::Name, "a variable")?,
        };
        self.expect(Token::Equals, "`=`")?;
        let first = self.sequence()?;
        let is_upward = !self.tokens.eat(Token::Downto);
        if is_upward {
            self.expect(Token::To, "`to` or `downto`")?;
        }
        let last = self.sequence_until(Token::Do, "`do`")?;
        let body = self.sequence_until(Token::Done, "`done`")?;
        Ok(ExprKind::For { counter, is_upward, parts: Box::new([first, last, body]) })
    }

    fn cases(&mut self) -> Parsed<Vec<Case<'s>>> {
        self.tokens.eat(Token::Bar);
        self.separated(Token::Bar, |parser| {
            let pattern = parser.pattern()?;
            let guard = parser.tokens.eat(Token::When).then(|| parser.sequence()).transpose()?;
            parser.expect(Token::Arrow, "`->`")?;
            let start = parser.tokens.span();
            let body = match parser.tokens.eat(Token::Dot) {
                true => parser.finish(ExprKind::Unreachable, start),
                false => parser.sequence()?,
            };
            parser.link().map(|()| Case { pattern, guard, body })
        })
    }

    fn application(&mut self) -> Parsed<Expr<'s>> {
        let head = self.simple()?;
        let start = head.span;
        let kind = match head.kind {
            _ if self.tokens.at(Token::LeftArrow) => self.update(head)?,
            _ if !self.at_argument() => return Ok(head),
            ExprKind::Tag(name, None) => ExprKind::Tag(name, Some(self.simple()?.into())),
            ExprKind::Constructor(path, None) if path.span() == start => {
                let argument = self.simple()?;
                if self.at_simple() {
                    let hint = "the arguments of a constructor are written `C (a, b)`";
                    return Err(self.unexpected("an operator").hint(hint));
                }
                ExprKind::Constructor(path, Some(argument.into()))
            }
            _ => {
                let mut arguments = Vec::new();
                while self.at_argument() {
                    arguments.push(self.argument()?);
                }
                ExprKind::Apply(head.into(), arguments)
            }
        };
        Ok(self.finish(kind, start))
    }

    /// `target <- value`.
    fn update(&mut self, target: Expr<'s>) -> Parsed<ExprKind<'s>> {
        match target.kind {
            ExprKind::Field(record, field) => {
                self.tokens.advance();
                Ok(ExprKind::SetField(record, field, self.expr()?.into()))
            }
            ExprKind::Operator(Path { module: Some(module), name }, mut operands) => {
                if module.path.name.text == "String" {
                    return Err(unsupported("changing a string", self.tokens.span()));
                }
                self.tokens.advance();
                operands.push(self.expr()?.into());
                let set = Path { module: Some(module), name: Name { text: "set", ..name } };
                Ok(ExprKind::Operator(set, operands))
            }
            _ => Err(self
                .unexpected("an operator")
                .hint("`<-` changes a field or an array's element, and `:=` a reference")),
        }
    }

    /// What can be an argument as it stands.
    pub(super) fn simple(&mut self) -> Parsed<Expr<'s>> {
        let mut expr = self.atom()?;
        while self.tokens.eat(Token::Dot) {
            self.link()?;
            self.refuse(Token::LeftBrace, "big arrays")?;
            let start = expr.span;
            let kind = if self.tokens.eat(Token::LeftParen) {
                self.index("Array", expr, Token::RightParen, "`)`")?
            } else if self.tokens.eat(Token::LeftBracket) {
                self.index("String", expr, Token::RightBracket, "`]`")?
            } else {
                ExprKind::Field(expr.into(), self.field_name()?)
            };
            expr = self.finish(kind, start);
        }
        self.refuse(Token::Hash, "objects and classes")?;
        Ok(expr)
    }

    fn index(
        &mut self,
        module: &'s str,
        whole: Expr<'s>,
        close: Token,
        wanted: &str,
    ) -> Parsed<ExprKind<'s>> {
        let index = self.sequence_until(close, wanted)?;
        let [module, name] =
            [module, "get"].map(|text| Name { text, span: self.since(whole.span) });
        Ok(ExprKind::operator(Path::within(module.into(), name), [whole, index]))
    }

    fn atom(&mut self) -> Parsed<Expr<'s>> {
        let start = self.tokens.span();
        let module = self.qualifier()?;
        let kind = if let Some(name) = self.value_name() {
            ExprKind::Variable(Path { module, name })
        } else if let Some(name) = self.constructor_name() {
            ExprKind::Constructor(Path { module, name }, None)
        } else if let Some(module) = module {
            self.local_open(module.path.clone())?
        } else if self.tokens.at(Token::Backquote) {
            ExprKind::Tag(self.tag()?.text, None)
        } else if let Some(constant) = self.constant()? {
            ExprKind::Constant(constant)
        } else if self.tokens.at(Token::Prefix) {
            ExprKind::operator(self.tokens.advance().into(), [self.nested(Self::atom)?])
        } else {
            self.bracketed()?
        };
        Ok(self.finish(kind, start))
    }

    /// `M.(e)` is `let open M in e`, and so with the other brackets.
    fn local_open(&mut self, module: Path<'s>) -> Parsed<ExprKind<'s>> {
        if !self.at_bracket() {
            return Err(self.unexpected("a name"));
        }
        let (span, start) = (module.span(), self.tokens.span());
        let kind = PhraseKind::Open(ModuleExpr { kind: ModuleKind::Path(module), span });
        let inner = self.bracketed()?;
        let open = Step::Local(Phrase { kind, span }.into());
        Ok(ExprKind::Block(vec![open], self.finish(inner, start).into()))
    }

    pub(super) fn at_bracket(&self) -> bool {
        use Token::{LeftArray, LeftBrace, LeftBracket, LeftParen};
        matches!(self.tokens.peek(), Some(LeftParen | LeftBracket | LeftArray | LeftBrace))
    }

    fn bracketed(&mut self) -> Parsed<ExprKind<'s>> {
        let start = self.tokens.span();
        Ok(if self.tokens.eat(Token::LeftParen) {
            self.refuse(Token::Module, "first-class modules")?;
            let inner = self.sequence()?;
            self.closed(inner, start)?.kind
        } else if self.tokens.eat(Token::Begin) {
            match self.tokens.eat(Token::End) {
                true => ExprKind::Constructor(Path::implied("()", self.since(start)), None),
                false => self.sequence_until(Token::End, "`end`")?.kind,
            }
        } else if self.tokens.eat(Token::LeftBracket) {
            ExprKind::List(self.items_until(Token::RightBracket, Self::expr)?, None)
        } else if self.tokens.eat(Token::LeftArray) {
            ExprKind::Array(self.items_until(Token::RightArray, Self::expr)?)
        } else if self.tokens.eat(Token::LeftBrace) {
            self.record()?
        } else if self.at_object() {
            return Err(unsupported("objects and classes", start));
        } else {
            return Err(self.unexpected("an expression"));
        })
    }

    /// Whether `object` or `new` comes next, and is not a slip for the name of a variable.
    fn at_object(&self) -> bool {
        use Token::{Capital, End, LeftParen, Name, Reserved, Val};
        match self.tokens.text() {
            "object" => matches!(self.tokens.ahead(1), Some(Reserved | Val | LeftParen | End)),
            "new" => matches!(self.tokens.ahead(1), Some(Name | Capital)),
            _ => false,
        }
    }

    fn record(&mut self) -> Parsed<ExprKind<'s>> {
        use Token::{Capital, Colon, Equals, RightBrace, Semicolon};
        let modules =
            (0..).take_while(|count| self.tokens.ahead(2 * count) == Some(Capital)).count();
        let after_name = self.tokens.ahead(2 * modules + 1);
        let mut base = None;
        if self.at_simple() && !matches!(after_name, Some(Equals | Semicolon | RightBrace | Colon))
        {
            base = Some(self.nested(Self::simple)?.into());
            self.expect(Token::With, "`with`")?;
        }
        if self.tokens.at(RightBrace) {
            return Err(self.unexpected("the name of a field"));
        }
        let fields = self.items_until(RightBrace, |parser| {
            let name = parser.field_name()?;
            let ty = parser.tokens.eat(Colon).then(|| parser.type_expr()).transpose()?;
            let value =
                if parser.tokens.eat(Equals) { parser.expr()? } else { variable(name.name) };
            Ok((name, annotated(value, ty)))
        })?;
        Ok(ExprKind::Record(base, fields))
    }

    pub(super) fn at_simple(&self) -> bool {
        use Token::*;
        matches!(
            self.tokens.peek(),
            Some(
                Name | Capital
                    | Bool
                    | Int
                    | Float
                    | HexadecimalFloat
                    | SizedInt
                    | Backquote
                    | Char
                    | String
                    | RawString
                    | Prefix
                    | Begin
                    | LeftParen
                    | LeftBracket
                    | LeftArray
                    | LeftBrace
            )
        )
    }

    pub(super) fn at_expression(&self) -> bool {
        use Token::*;
        let at_keyword = matches!(
            self.tokens.peek(),
            Some(
                Let | LetOperator | If | Fun | Function | Match | Try | While | For | Lazy | Assert
            )
        );
        at_keyword || self.at_simple() || self.at_sign()
    }

    pub(super) fn finish(&self, kind: ExprKind<'s>, start: Span) -> Expr<'s> {
        Expr { kind, span: self.since(start) }
    }
}
