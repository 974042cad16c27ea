//! Expressions, from the loosest construct to the tightest.

use super::{Parser, unsupported};
use crate::ast::{Case, Expr, ExprKind, Let, Path, Pattern, PatternKind, Step};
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
                steps.push(Step::Let(self.let_group()?));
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

    pub(super) fn let_group(&mut self) -> Parsed<Let<'s>> {
        let keyword = self.tokens.advance().span;
        self.refuse(Token::Open, "local opens")?;
        self.refuse(Token::Exception, "local exceptions")?;
        let is_recursive = self.tokens.eat(Token::Rec);
        let bindings = self.separated(Token::And, Self::binding)?;
        Ok(Let { is_recursive, bindings, keyword })
    }

    fn binding(&mut self) -> Parsed<(Pattern<'s>, Expr<'s>)> {
        let is_function =
            self.value_name_length().is_some_and(|length| self.pattern_starts_at(length));
        if is_function && let Some(name) = self.value_name() {
            let pattern = Pattern { kind: PatternKind::Variable(name), span: name.span };
            return Ok((pattern, self.nested(|parser| parser.function(Token::Equals, "`=`"))?));
        }
        let pattern = self.annotated_pattern()?;
        self.expect(Token::Equals, "`=`")?;
        let is_nested_let = self.tokens.at(Token::Let);
        Ok((pattern, if is_nested_let { self.nested(Self::sequence) } else { self.sequence() }?))
    }

    /// Parameters, perhaps the type of the result, `separator`, and a body.
    fn function(&mut self, separator: Token, wanted: &str) -> Parsed<Expr<'s>> {
        let mut params = vec![self.simple_pattern()?];
        while self.pattern_starts_at(0) {
            params.push(self.simple_pattern()?);
        }
        let result = if separator == Token::Arrow { Self::applied_type } else { Self::type_expr };
        let result = self.tokens.eat(Token::Colon).then(|| result(self)).transpose()?;
        self.expect(separator, wanted)?;
        let mut body = self.sequence()?;
        if let Some(ty) = result {
            body = Expr { span: body.span, kind: ExprKind::Annotated(body.into(), ty.into()) };
        }
        for pattern in params.into_iter().rev() {
            self.link()?;
            let start = pattern.span;
            body =
                self.finish(ExprKind::Function(vec![Case { pattern, guard: None, body }]), start);
        }
        Ok(body)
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
            Ok(parser.finish(ExprKind::Operator(operator, vec![left, right]), start))
        })
    }

    /// What stands between operators. One that starts with a keyword reaches as far as it can.
    pub(super) fn operand(&mut self) -> Parsed<Expr<'s>> {
        let start = self.tokens.span();
        let kind = match self.tokens.peek() {
            Some(Token::Let) => return self.sequence(),
            Some(Token::If) => return self.conditional(),
            _ if self.tokens.eat(Token::Fun) => self.function(Token::Arrow, "`->`")?.kind,
            _ if self.tokens.eat(Token::Function) => ExprKind::Function(self.cases()?),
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
            parser.refuse(Token::Dot, "refutation cases")?;
            let body = parser.sequence()?;
            parser.link().map(|()| Case { pattern, guard, body })
        })
    }

    fn application(&mut self) -> Parsed<Expr<'s>> {
        let head = self.simple()?;
        let start = head.span;
        let kind = match head.kind {
            _ if self.tokens.at(Token::LeftArrow) => self.update(head)?,
            _ if !self.at_simple() => return Ok(head),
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
                while self.at_simple() {
                    arguments.push(self.simple()?);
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
                if module.text == "String" {
                    return Err(unsupported("changing a string", self.tokens.span()));
                }
                self.tokens.advance();
                operands.push(self.expr()?);
                let set = Path { module: Some(module), name: Name { text: "set", ..name } };
                Ok(ExprKind::Operator(set, operands))
            }
            _ => Err(self
                .unexpected("an operator")
                .hint("`<-` changes a field or an array's element, and `:=` a reference")),
        }
    }

    /// What can be an argument as it stands.
    fn simple(&mut self) -> Parsed<Expr<'s>> {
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
        Ok(ExprKind::Operator(Path { module: Some(module), name }, vec![whole, index]))
    }

    fn atom(&mut self) -> Parsed<Expr<'s>> {
        let start = self.tokens.span();
        let module = self.qualifier()?;
        let kind = if let Some(name) = self.value_name() {
            ExprKind::Variable(Path { module, name })
        } else if let Some(path) = self.constructor_name(module) {
            ExprKind::Constructor(path, None)
        } else if module.is_some() {
            return Err(self.unexpected("a name"));
        } else if let Some(constant) = self.constant()? {
            ExprKind::Constant(constant)
        } else if self.tokens.at(Token::Prefix) {
            ExprKind::Operator(self.tokens.advance().into(), vec![self.nested(Self::atom)?])
        } else {
            self.bracketed()?
        };
        Ok(self.finish(kind, start))
    }

    fn bracketed(&mut self) -> Parsed<ExprKind<'s>> {
        let start = self.tokens.span();
        Ok(if self.tokens.eat(Token::LeftParen) {
            let inner = self.sequence()?;
            let kind = match self.tokens.eat(Token::Colon) {
                true => ExprKind::Annotated(inner.into(), self.type_expr()?.into()),
                false => inner.kind,
            };
            self.expect(Token::RightParen, "`)`")
                .map_err(|error| error.at(start, "opened here"))?;
            kind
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
        } else {
            return Err(self.unexpected("an expression"));
        })
    }

    fn record(&mut self) -> Parsed<ExprKind<'s>> {
        use Token::{Colon, Equals, RightBrace, Semicolon};
        let after_name = self.tokens.ahead(if self.at_qualifier() { 3 } else { 1 });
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
            let pun = Expr { kind: ExprKind::Variable(name.into()), span: name.span };
            Ok((name, if parser.tokens.eat(Equals) { parser.expr()? } else { pun }))
        })?;
        Ok(ExprKind::Record(base, fields))
    }

    fn at_simple(&self) -> bool {
        use Token::*;
        matches!(
            self.tokens.peek(),
            Some(
                Name | Capital
                    | Bool
                    | Int
                    | Float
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
            Some(Let | If | Fun | Function | Match | Try | While | For | Lazy | Assert)
        );
        at_keyword || self.at_simple() || self.at_sign()
    }

    fn finish(&self, kind: ExprKind<'s>, start: Span) -> Expr<'s> {
        Expr { kind, span: self.since(start) }
    }
}
