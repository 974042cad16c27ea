//! The table of operators: the standard ones, and what a program has declared so far.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy)]
pub(crate) struct Operator {
    pub(crate) priority: u16,
    pub(crate) fixity: Fixity,
    /// Whether the operand on each side may have the same priority: the `y` of `yfx` and `xfy`.
    loose: [bool; 2],
    /// It is an ordinary word, such as `table`, which programs use as data. So it is never written as an
    /// operator, and never read as a prefix one where it can be an operand.
    pub(crate) is_quiet: bool,
}

impl Operator {
    /// `kind` is `xfx`, `fy` or the like.
    pub(crate) fn new(priority: u16, kind: &str) -> Option<Operator> {
        let fixity = match kind {
            "fx" | "fy" => Fixity::Prefix,
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return None,
        };
        let loose = [kind.starts_with('y'), kind.ends_with('y')];
        Some(Operator { priority, fixity, loose, is_quiet: false })
    }

    /// The greatest priority of its left operand.
    pub(crate) fn left(self) -> u16 {
        self.priority - u16::from(!self.loose[0])
    }

    pub(crate) fn right(self) -> u16 {
        self.priority - u16::from(!self.loose[1])
    }

    /// The number that stands for it in `support/operators.scm`.
    pub(crate) fn code(self) -> i64 {
        let bits = [self.is_quiet, self.loose[0], self.loose[1]];
        bits.into_iter().fold(self.priority.into(), |code, bit| 2 * code + i64::from(bit))
    }
}

const STANDARD: &[(u16, &str, &[&str])] = &[
    (1200, "xfx", &[":-", "-->", "=>"]),
    (1200, "fx", &[":-", "?-"]),
    (1150, "fx", &["dynamic", "discontiguous", "initialization"]),
    (1105, "xfy", &["|"]),
    (1100, "xfy", &[";"]),
    (1050, "xfy", &["->", "*->"]),
    (1000, "xfy", &[","]),
    (900, "fy", &["\\+"]),
    (700, "xfx", &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "=@=", "\\=@="]),
    (700, "xfx", &["is", "=:=", "=\\=", "<", ">", "=<", ">="]),
    (600, "xfy", &[":"]),
    (500, "yfx", &["+", "-", "/\\", "\\/"]),
    (400, "yfx", &["*", "/", "//", "mod", "rem", "div", "xor", "<<", ">>"]),
    (200, "xfx", &["**"]),
    (200, "xfy", &["^"]),
    (200, "fy", &["-", "+", "\\"]),
];

const QUIET: &[(u16, &str, &[&str])] = &[
    (1150, "fx", &["table", "multifile", "meta_predicate", "module_transparent", "public"]),
    (1150, "fx", &["volatile", "thread_local"]),
    (800, "xfx", &[":="]),
    (700, "xfx", &["as"]),
    (400, "yfx", &["rdiv"]),
    (1, "fx", &["$"]),
];

/// The operators of one name, by their fixity.
type Row = [Option<Operator>; 3];

static INITIAL: LazyLock<FxHashMap<&str, Row>> = LazyLock::new(|| {
    let mut initial = FxHashMap::<_, Row>::default();
    for (rows, is_quiet) in [(STANDARD, false), (QUIET, true)] {
        for &(priority, kind, names) in rows {
            let operator = Operator::new(priority, kind).expect("the table has known kinds");
            for &name in names {
                initial.entry(name).or_default()[operator.fixity as usize] =
                    Some(Operator { is_quiet, ..operator });
            }
        }
    }
    initial
});

/// The rows that differ from the initial ones.
#[derive(Clone, Default)]
pub(crate) struct Operators(FxHashMap<String, Row>);

impl Operators {
    pub(crate) fn get(&self, name: &str, fixity: Fixity) -> Option<Operator> {
        self.0.get(name).or_else(|| INITIAL.get(name))?[fixity as usize]
    }

    /// The priority 0 takes an operator away.
    pub(crate) fn declare(&mut self, name: &str, operator: Operator) {
        let entry = &mut self.row(name)[operator.fixity as usize];
        *entry = (operator.priority > 0).then_some(operator);
    }

    pub(crate) fn make_quiet(&mut self, name: &str) {
        self.row(name).iter_mut().flatten().for_each(|it| it.is_quiet = true);
    }

    /// In a fixed order.
    pub(crate) fn names(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.0.keys().map(String::as_str));
        names.extend(INITIAL.keys());
        names.sort_unstable();
        names
    }

    fn row(&mut self, name: &str) -> &mut Row {
        self.0
            .entry(name.to_owned())
            .or_insert_with(|| INITIAL.get(name).copied().unwrap_or_default())
    }
}
