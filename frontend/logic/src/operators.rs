//! The fixed table of operators.

/// An infix operator's priority, and the greatest of its left and right operands.
pub(crate) fn infix(name: &str) -> Option<[u16; 3]> {
    let (xfx, xfy, yfx) = (|p| [p, p - 1, p - 1], |p| [p, p - 1, p], |p| [p, p, p - 1]);
    Some(match name {
        ":-" => xfx(1200),
        ";" => xfy(1100),
        "->" => xfy(1050),
        "," => xfy(1000),
        "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=" | "=.." => xfx(700),
        "is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=" => xfx(700),
        ":" => xfy(600),
        "+" | "-" | "/\\" | "\\/" => yfx(500),
        "*" | "/" | "//" | "mod" | "rem" | "div" | "xor" | "<<" | ">>" => yfx(400),
        "**" => xfx(200),
        "^" => xfy(200),
        _ => return None,
    })
}

/// A prefix operator's priority, and the greatest of its operand.
pub(crate) fn prefix(name: &str) -> Option<[u16; 2]> {
    Some(match name {
        ":-" | "?-" => [1200, 1199],
        "dynamic" | "discontiguous" | "initialization" => [1150, 1149],
        "\\+" => [900, 900],
        "-" | "+" | "\\" => [200, 200],
        _ => return None,
    })
}
