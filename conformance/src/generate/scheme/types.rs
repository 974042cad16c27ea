//! The types that keep a generated program from going wrong by accident.

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Integer,
    /// A small natural number, which may bound a recursion. No variable of it is assigned.
    Count,
    /// An integer or a double.
    Number,
    Boolean,
    String,
    Symbol,
    /// That of an expression that is there for its effect.
    Void,
    List(Box<Type>),
    /// Never empty.
    Vector(Box<Type>),
    Box(Box<Type>),
    Procedure(Vec<Type>, Box<Type>),
}

impl Type {
    /// Reads a hole of a template, such as `list t` or `a, int -> t`.
    pub(super) fn parse(hole: &str, t: &Type, a: &Type) -> Type {
        let parse = |part: &str| Type::parse(part.trim(), t, a);
        if let Some((params, result)) = hole.split_once("->") {
            let params = params.split_terminator(',').map(parse).collect();
            return Type::Procedure(params, Box::new(parse(result)));
        }
        match hole.split_once(' ').unwrap_or((hole, "")) {
            ("t", _) => t.clone(),
            ("a", _) => a.clone(),
            ("int", _) => Type::Integer,
            ("count", _) => Type::Count,
            ("number", _) => Type::Number,
            ("bool", _) => Type::Boolean,
            ("string", _) => Type::String,
            ("symbol", _) => Type::Symbol,
            ("void", _) => Type::Void,
            ("list", item) => Type::List(Box::new(parse(item))),
            ("vector", item) => Type::Vector(Box::new(parse(item))),
            ("box", item) => Type::Box(Box::new(parse(item))),
            _ => unreachable!("a template has the hole `{hole}`"),
        }
    }

    /// What a container holds. Any other type stands for itself.
    pub(super) fn item(&self) -> &Type {
        match self {
            Type::List(item) | Type::Vector(item) | Type::Box(item) => item,
            _ => self,
        }
    }

    pub(super) fn holds_procedure(&self) -> bool {
        match self {
            Type::List(item) | Type::Vector(item) | Type::Box(item) => item.holds_procedure(),
            _ => matches!(self, Type::Procedure(..)),
        }
    }
}
