//! Modules and signatures.

use super::{Parser, unsupported};
use crate::ast::{
    Constraint, ConstraintKind, Functor, FunctorResult, ModuleExpr, ModuleKind, Path, Phrase,
    PhraseKind, Signature, SignatureKind, Specification, TypeExpr,
};
use crate::lex::Token;
use kleene_common::Span;
use kleene_common::tokens::{Name, Parsed};

type Parameter<'s> = Option<(Name<'s>, Signature<'s>)>;

impl<'s> Parser<'s> {
    /// What follows `module` in a structure.
    pub(super) fn module_phrase(&mut self) -> Parsed<PhraseKind<'s>> {
        if self.tokens.eat(Token::Type) {
            return self.signature_definition();
        }
        let (name, parameters) = (self.module_name()?, self.functor_parameters()?);
        let signature = self.tokens.eat(Token::Colon).then(|| self.signature()).transpose()?;
        self.expect(Token::Equals, "`=`")?;
        let mut body = self.module_expr()?;
        if let Some(signature) = signature {
            body = ModuleExpr {
                span: body.span,
                kind: ModuleKind::Sealed(body.into(), signature.into()),
            };
        }
        Ok(PhraseKind::Module(name, functor(parameters, body)))
    }

    fn signature_definition(&mut self) -> Parsed<PhraseKind<'s>> {
        let kind = if self.tokens.at(Token::Name) { Token::Name } else { Token::Capital };
        let name = self.expect(kind, "the name of a signature")?;
        if !self.tokens.eat(Token::Equals) {
            return Err(unsupported("abstract module types", name.span));
        }
        Ok(PhraseKind::Signature(name, self.signature()?.into()))
    }

    fn module_name(&mut self) -> Parsed<Name<'s>> {
        self.refuse(Token::Rec, "recursive modules")?;
        let kind =
            if self.tokens.at(Token::Underscore) { Token::Underscore } else { Token::Capital };
        self.expect(kind, "the name of a module")
    }

    fn functor_parameters(&mut self) -> Parsed<Vec<Parameter<'s>>> {
        let mut parameters = Vec::new();
        while self.tokens.eat(Token::LeftParen) {
            self.link()?;
            if self.tokens.eat(Token::RightParen) {
                parameters.push(None);
                continue;
            }
            let name = self.module_name()?;
            self.expect(Token::Colon, "`:`")?;
            parameters.push(Some((name, self.signature()?)));
            self.expect(Token::RightParen, "`)`")?;
        }
        Ok(parameters)
    }

    pub(super) fn module_expr(&mut self) -> Parsed<ModuleExpr<'s>> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            if parser.tokens.eat(Token::Functor) {
                let parameters = parser.functor_parameters()?;
                parser.expect(Token::Arrow, "`->`")?;
                return Ok(functor(parameters, parser.module_expr()?));
            }
            let mut module = parser.simple_module()?;
            while parser.tokens.at(Token::LeftParen) {
                parser.link()?;
                let argument = match parser.constructor_name() {
                    Some(_unit) => None,
                    None => Some(parser.simple_module()?.into()),
                };
                let kind = ModuleKind::Apply(module.into(), argument);
                module = ModuleExpr { kind, span: parser.since(start) };
            }
            Ok(module)
        })
    }

    fn simple_module(&mut self) -> Parsed<ModuleExpr<'s>> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat(Token::Struct) {
            let phrases = self.structure()?;
            self.closing_end(start).map(|()| ModuleKind::Structure(phrases))?
        } else if self.tokens.eat(Token::LeftParen) {
            self.refuse(Token::Val, "first-class modules")?;
            let inner = self.module_expr()?;
            let kind = match self.tokens.eat(Token::Colon) {
                true => ModuleKind::Sealed(inner.into(), self.signature()?.into()),
                false => inner.kind,
            };
            self.expect(Token::RightParen, "`)`").map(|_| kind)?
        } else {
            ModuleKind::Path(self.module_path()?)
        };
        Ok(ModuleExpr { kind, span: self.since(start) })
    }

    fn closing_end(&mut self, opening: Span) -> Parsed<()> {
        self.expect(Token::End, "`end`").map(drop).map_err(|error| error.at(opening, "opened here"))
    }

    /// All of a file.
    pub(super) fn interface(mut self) -> Parsed<Signature<'s>> {
        let span = self.tokens.span();
        let kind = SignatureKind::Specifications(self.specifications()?);
        if self.tokens.at_end() {
            Ok(Signature { kind, span })
        } else {
            Err(self.unexpected("a specification"))
        }
    }

    fn signature(&mut self) -> Parsed<Signature<'s>> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            if parser.tokens.eat(Token::Functor) {
                let parameters = parser.functor_parameters()?;
                parser.expect(Token::Arrow, "`->`")?;
                return Ok(functor_signature(parameters, parser.signature()?));
            }
            let mut signature = parser.simple_signature()?;
            while parser.tokens.eat(Token::With) {
                parser.link()?;
                let constraints = parser.separated(Token::And, Self::constraint)?;
                let kind = SignatureKind::With(signature.into(), constraints);
                signature = Signature { kind, span: parser.since(start) };
            }
            if !parser.tokens.eat(Token::Arrow) {
                return Ok(signature);
            }
            let parameter = Some((Name { text: "_", span: start }, signature));
            Ok(functor_signature(vec![parameter], parser.signature()?))
        })
    }

    fn simple_signature(&mut self) -> Parsed<Signature<'s>> {
        let start = self.tokens.span();
        let kind = if self.tokens.eat(Token::Sig) {
            let specifications = self.specifications()?;
            self.closing_end(start).map(|()| SignatureKind::Specifications(specifications))?
        } else if self.tokens.eat(Token::LeftParen) {
            let inner = self.signature()?;
            self.expect(Token::RightParen, "`)`").map(|_| inner.kind)?
        } else if self.tokens.eat(Token::Module) {
            self.expect(Token::Type, "`type of`")?;
            self.expect(Token::Of, "`of`")?;
            SignatureKind::Of(self.module_expr()?.into())
        } else {
            let module = self.qualifier_with(true)?;
            let kind = if self.tokens.at(Token::Name) { Token::Name } else { Token::Capital };
            SignatureKind::Path(Path { module, name: self.expect(kind, "a signature")? })
        };
        Ok(Signature { kind, span: self.since(start) })
    }

    fn constraint(&mut self) -> Parsed<Constraint<'s>> {
        if self.tokens.eat(Token::Module) {
            self.refuse(Token::Type, "`with module type`")?;
            let (target, removes) = (self.module_path()?, self.constraint_sign()?);
            return Ok(Constraint {
                target,
                removes,
                kind: ConstraintKind::Module(self.module_path()?),
            });
        }
        self.expect(Token::Type, "`type` or `module`")?;
        let (params, target) = (self.type_parameters()?, self.type_name()?);
        let removes = self.constraint_sign()?;
        let kind = ConstraintKind::Type(self.type_equation(target.name, params)?);
        Ok(Constraint { target, removes, kind })
    }

    /// Takes `=` or `:=`, and tells whether it is the latter.
    fn constraint_sign(&mut self) -> Parsed<bool> {
        Ok(self.tokens.eat(Token::Assign)
            || self.expect(Token::Equals, "`=` or `:=`").map(|_| false)?)
    }

    fn specifications(&mut self) -> Parsed<Vec<Specification<'s>>> {
        let mut specifications = Vec::new();
        loop {
            self.separators();
            specifications.push(match (self.tokens.peek(), self.tokens.ahead(1)) {
                _ if self.tokens.at_end() || self.tokens.at(Token::End) => {
                    return Ok(specifications);
                }
                (Some(Token::Type | Token::Exception | Token::Open | Token::External), _)
                | (Some(Token::Module), Some(Token::Type)) => {
                    Specification::Phrase(self.phrase(false)?)
                }
                _ if self.tokens.eat(Token::Module) => self.module_specification()?,
                _ if self.tokens.eat(Token::Include) => Specification::Include(self.signature()?),
                _ if self.tokens.eat(Token::Val) => {
                    let (name, ty) = self.typed_name()?;
                    Specification::Value(name, ty)
                }
                _ if self.tokens.text() == "class" => {
                    return Err(unsupported("objects and classes", self.tokens.span()));
                }
                _ => return Err(self.unexpected("a specification, such as `val` or `type`")),
            });
        }
    }

    fn module_specification(&mut self) -> Parsed<Specification<'s>> {
        let name = self.module_name()?;
        if self.tokens.eat(Token::Equals) {
            let path = self.module_path()?;
            let alias = ModuleExpr { span: path.span(), kind: ModuleKind::Path(path) };
            let kind = PhraseKind::Module(name, alias);
            return Ok(Specification::Phrase(Phrase { kind, span: self.since(name.span) }));
        }
        let parameters = self.functor_parameters()?;
        self.refuse(Token::Assign, "`module M :=` outside `with`")?;
        self.expect(Token::Colon, "`:`")?;
        Ok(Specification::Module(name, functor_signature(parameters, self.signature()?)))
    }

    /// `name : type`.
    pub(super) fn typed_name(&mut self) -> Parsed<(Name<'s>, TypeExpr<'s>)> {
        let name = self.value_name().ok_or_else(|| self.unexpected("a name"))?;
        self.expect(Token::Colon, "`:`")?;
        Ok((name, self.type_expr()?))
    }
}

fn functor<'s>(parameters: Vec<Parameter<'s>>, body: ModuleExpr<'s>) -> ModuleExpr<'s> {
    parameters.into_iter().rfold(body, |body, parameter| ModuleExpr {
        span: body.span,
        kind: ModuleKind::Functor(
            Functor { parameter, result: FunctorResult::Module(body) }.into(),
        ),
    })
}

fn functor_signature<'s>(parameters: Vec<Parameter<'s>>, result: Signature<'s>) -> Signature<'s> {
    parameters.into_iter().rfold(result, |result, parameter| Signature {
        span: result.span,
        kind: SignatureKind::Functor(
            Functor { parameter, result: FunctorResult::Signature(result) }.into(),
        ),
    })
}
