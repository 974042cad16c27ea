//! The forms that are no macros.
//!
//! Those that start with `%` are for the library's macros. `k` is a form, and the result is that form with more
//! operands.
//!
//! | form | meaning |
//! |---|---|
//! | `(%body form …)` | a body, which may have definitions |
//! | `(%count x …)` | the number of its operands |
//! | `(%if-among x (y …) then else)` | `then` if the identifier `x` is one of these, and else `else` |
//! | `(%define-structure name kind constructor (field …) (companion …))` | names a type of structures |
//! | `(%structure name k)` | `k`, with its kind and its fields |
//! | `(%in-place f transformer)` | makes that the meaning of the calls of `f` that it has a rule for |
//! | `(%quoted x k)` | `k`, with the datum that the variable `x` is defined as |

macro_rules! forms {
    ($($variant:ident $($name:literal)+,)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub(super) enum Core {
            $($variant),*
        }

        impl Core {
            pub(super) fn named(name: &str) -> Option<Core> {
                match name {
                    $($($name)|+ => Some(Core::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

forms! {
    Quote "quote",
    Quasiquote "quasiquote",
    Unquote "unquote",
    UnquoteSplicing "unquote-splicing",
    If "if",
    Lambda "lambda",
    Set "set!",
    Begin "begin",
    Let "let",
    Letrec "letrec" "letrec*",
    Define "define",
    DefineSyntax "define-syntax",
    LetSyntax "let-syntax",
    LetrecSyntax "letrec-syntax",
    SyntaxRules "syntax-rules",
    WordRules "word-rules",
    SyntaxError "syntax-error",
    Require "require" "import",
    Provide "provide" "export",
    Module "module",
    Submodule "module+",
    DefineLibrary "define-library",
    Include "include",
    Load "load",
    CondExpand "cond-expand",
    Body "%body",
    Count "%count",
    IfAmong "%if-among",
    DefineStructure "%define-structure",
    Structure "%structure",
    Quoted "%quoted",
    InPlace "%in-place",
}
