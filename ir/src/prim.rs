//! The primitives, and the one table that says what each takes, gives and does.
//!
//! Giving a primitive the wrong kind of value is a bug of the front end, not a run-time error. A
//! language that must report it tests first.

/// What an operation may do besides giving its result. Each allows what those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Nothing: it may be dropped, moved or shared.
    None,
    /// Its result is a new object, or depends on mutable state. It may be dropped.
    Reads,
    /// It may end the run with an error.
    Fails,
    /// It changes mutable state, or writes output.
    Writes,
}

macro_rules! primitives {
    ($($(#[$doc:meta])* $prim:ident = $name:literal, $arity:literal -> $results:literal, $effect:ident;)*) => {
        /// An operation that every executor provides. Truth values are the integers 1 and 0.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Prim {
            $($(#[$doc])* $prim,)*
        }

        impl Prim {
            /// Every primitive.
            pub const ALL: &[Prim] = &[$(Prim::$prim),*];

            /// Its name in the text form.
            pub fn name(self) -> &'static str {
                match self { $(Prim::$prim => $name,)* }
            }

            /// The number of operands.
            pub fn arity(self) -> usize {
                match self { $(Prim::$prim => $arity,)* }
            }

            /// Whether it gives a value.
            pub fn has_result(self) -> bool {
                match self { $(Prim::$prim => $results == 1,)* }
            }

            /// What else it may do.
            pub fn effect(self) -> Effect {
                match self { $(Prim::$prim => Effect::$effect,)* }
            }
        }
    };
}

primitives! {
    /// Nothing. It marks a step of the source, for an unoptimised listing to show.
    Nop = "nop", 0 -> 0, None;
    /// Its operand, under a name of which more may be known.
    Copy = "copy", 1 -> 1, None;
    /// `b` if `a` is not 0, else `c`.
    Select = "select", 3 -> 1, None;

    /// The exact sum.
    Add = "add", 2 -> 1, None;
    /// The exact difference.
    Sub = "sub", 2 -> 1, None;
    /// The difference, or 0 if that is negative.
    Monus = "monus", 2 -> 1, None;
    /// The exact product.
    Mul = "mul", 2 -> 1, None;
    /// The quotient, truncated toward zero. Fails with `division by zero`.
    Quot = "quot", 2 -> 1, Fails;
    /// The remainder, with the sign of the dividend. Fails with `division by zero`.
    Rem = "rem", 2 -> 1, Fails;
    /// Whether two integers are equal.
    Eq = "eq", 2 -> 1, None;
    /// Whether one integer is less than another.
    Lt = "lt", 2 -> 1, None;

    /// Whether a value is 0.
    Not = "not", 1 -> 1, None;
    /// Whether neither value is 0.
    And = "and", 2 -> 1, None;
    /// Whether either value is not 0.
    Or = "or", 2 -> 1, None;

    /// Whether `a` is an integer with -2^b ≤ a < 2^b, for a constant `b` of at most 62.
    Fits = "fits", 2 -> 1, None;
    /// A small `a` divided by 2^b and rounded down, for a constant `b` of at most 62.
    ShiftRight = "shift_right", 2 -> 1, None;
    /// The bits that two small integers have in common, in two's complement.
    BitAnd = "bit_and", 2 -> 1, None;

    /// The bits that either has.
    BitOr = "bit_or", 2 -> 1, None;
    /// The bits that just one has.
    BitXor = "bit_xor", 2 -> 1, None;
    /// The sum of two small integers modulo 2^63, so that it is small too.
    WrapAdd = "wrap_add", 2 -> 1, None;
    /// The same for their difference.
    WrapSub = "wrap_sub", 2 -> 1, None;
    /// The same for their product.
    WrapMul = "wrap_mul", 2 -> 1, None;
    /// The same for their truncated quotient. The divisor may not be 0.
    WrapQuot = "wrap_quot", 2 -> 1, None;
    /// The same for their remainder.
    WrapRem = "wrap_rem", 2 -> 1, None;
    /// The 63 bits of `a`, shifted left by `b` modulo 64.
    WrapShiftLeft = "wrap_shift_left", 2 -> 1, None;
    /// The same to the right, keeping the sign.
    WrapShiftRight = "wrap_shift_right", 2 -> 1, None;
    /// The same, bringing in zeros.
    WrapShiftLogical = "wrap_shift_logical", 2 -> 1, None;
    /// Whether one small integer is less than another.
    SmallLt = "small_lt", 2 -> 1, None;

    /// The number of bits in an integer's magnitude.
    BitLength = "bit_length", 1 -> 1, None;
    /// Whether two values are both small integers.
    BothSmall = "both_small", 2 -> 1, None;
    /// Whether they are, and their sum is too.
    AddFits = "add_fits", 2 -> 1, None;
    /// The same for their difference.
    SubFits = "sub_fits", 2 -> 1, None;
    /// The same for their product.
    MulFits = "mul_fits", 2 -> 1, None;

    /// Whether two values are the same small integer, token, pair, block or closure. For two equal
    /// big integers, floats or texts, it may be either.
    Same = "same", 2 -> 1, None;
    /// Whether a value is an integer.
    IsInteger = "is_integer", 1 -> 1, None;
    /// Whether it is a float.
    IsFloat = "is_float", 1 -> 1, None;
    /// Whether it is a text.
    IsText = "is_text", 1 -> 1, None;
    /// Whether it is a pair.
    IsPair = "is_pair", 1 -> 1, None;
    /// Whether it is a block with the constant tag `b`.
    IsBlock = "is_block", 2 -> 1, None;
    /// Whether it is a closure whose function has the constant number `b` of parameters.
    IsClosure = "is_closure", 2 -> 1, None;
    /// That number for a closure, and 0 for any other value.
    Arity = "arity", 1 -> 1, None;

    /// A new pair, which never changes once it is filled in.
    Cons = "cons", 2 -> 1, Reads;
    /// The first half of a pair.
    Car = "car", 1 -> 1, None;
    /// The second half.
    Cdr = "cdr", 1 -> 1, None;
    /// Fills in the first half, where it was made as `unset`, before anything reads it.
    SetCar = "set_car", 2 -> 0, Writes;
    /// The same for the second.
    SetCdr = "set_cdr", 2 -> 0, Writes;
    /// A block's tag.
    BlockTag = "block_tag", 1 -> 1, None;
    /// A new block with the tag 0, of `a` values that are all `b`.
    Repeat = "repeat", 2 -> 1, Reads;
    /// The number of values in a block or a closure.
    Length = "length", 1 -> 1, None;
    /// A block's value at an index from 0.
    Field = "field", 2 -> 1, Reads;
    /// Changes that value to `c`. The block may not be a constant.
    SetField = "set_field", 3 -> 0, Writes;
    /// A closure's value at an index from 0.
    Captured = "captured", 2 -> 1, None;
    /// Fills in that value, where it was made as `unset`, before anything reads it.
    SetCaptured = "set_captured", 3 -> 0, Writes;

    /// The sum of two floats, which are IEEE doubles.
    FloatAdd = "float_add", 2 -> 1, None;
    /// Their difference.
    FloatSub = "float_sub", 2 -> 1, None;
    /// Their product.
    FloatMul = "float_mul", 2 -> 1, None;
    /// Their quotient.
    FloatDiv = "float_div", 2 -> 1, None;
    /// Whether they are equal.
    FloatEq = "float_eq", 2 -> 1, None;
    /// Whether one is less than the other.
    FloatLt = "float_lt", 2 -> 1, None;
    /// Whether one is less than or equal to the other.
    FloatLe = "float_le", 2 -> 1, None;
    /// The remainder of their truncated division.
    FloatRem = "float_rem", 2 -> 1, None;
    /// A float with its sign changed.
    FloatNeg = "float_neg", 1 -> 1, None;
    /// A value for an [unboxed](crate::Fact::Unboxed) float.
    BoxFloat = "box_float", 1 -> 1, None;
    /// A float's square root.
    Sqrt = "sqrt", 1 -> 1, None;
    /// Its exponential.
    Exp = "exp", 1 -> 1, None;
    /// Its natural logarithm.
    Log = "log", 1 -> 1, None;
    /// Its logarithm to base 10.
    Log10 = "log10", 1 -> 1, None;
    /// Its arc sine.
    Asin = "asin", 1 -> 1, None;
    /// Its arc cosine.
    Acos = "acos", 1 -> 1, None;
    /// Its sine.
    Sin = "sin", 1 -> 1, None;
    /// Its cosine.
    Cos = "cos", 1 -> 1, None;
    /// Its tangent.
    Tan = "tan", 1 -> 1, None;
    /// The angle of the point at height `a` and distance `b`.
    Atan2 = "atan2", 2 -> 1, None;
    /// One float to the power of another.
    Pow = "pow", 2 -> 1, None;
    /// A float rounded down.
    Floor = "floor", 1 -> 1, None;
    /// The float nearest to an integer.
    ToFloat = "to_float", 1 -> 1, None;
    /// A float's whole part as an integer, or 0 if it is not finite.
    ToInteger = "to_integer", 1 -> 1, None;
    /// The float nearest to a small integer.
    SmallToFloat = "small_to_float", 1 -> 1, None;
    /// The small integer nearest to a float's whole part, or 0 for NaN.
    FloatToSmall = "float_to_small", 1 -> 1, None;
    /// A float as a text with `b` digits after the point, but at most 2000.
    FloatFixed = "float_fixed", 2 -> 1, None;
    /// The same with an exponent, like `1.50e-7`.
    FloatExponent = "float_exponent", 2 -> 1, None;
    /// The shortest text that reads back as a float, like `-1.5e-7`, `2e0`, `inf` or `NaN`.
    FloatText = "float_text", 1 -> 1, None;
    /// The float that a text spells, or else NaN.
    ParseFloat = "parse_float", 1 -> 1, None;

    /// The number of characters in a text.
    TextLength = "text_length", 1 -> 1, None;
    /// The Unicode code of its character at an index from 0.
    TextChar = "text_char", 2 -> 1, None;
    /// 1 if the character of a code is a letter, else 0.
    IsAlphabetic = "is_alphabetic", 1 -> 1, None;
    /// 1 if it is a numeral, else 0.
    IsNumeric = "is_numeric", 1 -> 1, None;
    /// 1 if it is white space, else 0.
    IsWhitespace = "is_whitespace", 1 -> 1, None;
    /// The code of its capital, if that is one character.
    ToUpper = "to_upper", 1 -> 1, None;
    /// The same for its small form.
    ToLower = "to_lower", 1 -> 1, None;
    /// -1, 0 or 1 as one text sorts before, with or after another, by codes.
    CompareText = "compare_text", 2 -> 1, Reads;
    /// Writes an integer in decimal, and a newline.
    Print = "print", 1 -> 0, Writes;
    /// Writes a text, or an integer in decimal.
    Write = "write", 1 -> 0, Writes;
    /// Writes the character of a code.
    WriteChar = "write_char", 1 -> 0, Writes;
    /// Writes each code of a text as one byte.
    WriteBytes = "write_bytes", 1 -> 0, Writes;
    /// The same to standard error.
    WriteError = "write_error", 1 -> 0, Writes;
    /// The bytes of the next line of standard input, without its newline, or 0 at the end.
    ReadLine = "read_line", 0 -> 1, Writes;
    /// What such a text of bytes spells in UTF-8.
    DecodeBytes = "decode_bytes", 1 -> 1, None;
    /// Ends the run with an exit status.
    Quit = "quit", 1 -> 0, Writes;
    /// Starts a new text, to which all writing goes in place of the output.
    BeginText = "begin_text", 0 -> 0, Writes;
    /// Gives that text, and sends writing to the output again.
    EndText = "end_text", 0 -> 1, Writes;
    /// Writes the text `b` to a new file at the path `a` and gives 1, or gives 0 if that exists.
    CreateFile = "create_file", 2 -> 1, Writes;
    /// Gives a text to show with the message of a memory or time limit.
    Advise = "advise", 1 -> 0, Writes;
    /// Sets the [place](crate::Place::packed) of any later failure that has none of its own.
    Blame = "blame", 1 -> 0, Writes;

    /// The number of the program's arguments.
    ArgumentCount = "argument_count", 0 -> 1, None;
    /// The argument at an index from 0, or 0 if there is none.
    Argument = "argument", 1 -> 1, None;
    /// The name of the argument at an index, or the empty text.
    ArgumentName = "argument_name", 1 -> 1, None;

    /// Whether 0 ≤ `a` < `b`, for small integers of which `b` is not negative.
    Below = "below", 2 -> 1, None;
    /// Its operand, which must be a float, and so can be [unboxed](crate::Fact::Unboxed).
    AsFloat = "as_float", 1 -> 1, None;

    /// A float without its sign.
    FloatAbs = "float_abs", 1 -> 1, None;
    /// As `repeat`, for a block of [floats](crate::FLOATS_TAG).
    RepeatFloats = "repeat_floats", 2 -> 1, Reads;
    /// As `field`, for such a block.
    FloatField = "float_field", 2 -> 1, Reads;
    /// As `set_field`, for such a block.
    SetFloatField = "set_float_field", 3 -> 0, Writes;

    /// A new block with the tag of `a`, of its `c` values from index `b` on.
    SliceBlock = "slice_block", 3 -> 1, Reads;
    /// A new block of the values of `a` and then those of `b`. Its tag is that of `a`, unless `a` is empty.
    JoinBlocks = "join_blocks", 2 -> 1, Reads;
    /// Copies `e` values of block `a`, from index `b` on, to block `c` from index `d` on. They may overlap.
    CopyFields = "copy_fields", 5 -> 0, Writes;

    /// Whether two texts have the same characters.
    SameText = "same_text", 2 -> 1, None;
    /// A new text of the `c` characters of `a` from index `b` on.
    SliceText = "slice_text", 3 -> 1, Reads;
    /// A new text of the characters of `a`, and then those of `b`.
    JoinTexts = "join_texts", 2 -> 1, Reads;
    /// A new text of `a` characters that all have the code `b`.
    RepeatChar = "repeat_char", 2 -> 1, Reads;
    /// Fills in the code `c` at index `b` of such a text. Only one that was made of a code above 255 may
    /// get such a code, and `same_text` expects it to have one.
    SetTextChar = "set_text_char", 3 -> 0, Writes;

    /// The greatest common divisor of two integers, which is 0 if both are.
    Gcd = "gcd", 2 -> 1, None;

    /// A handle for the file at the path `a`, or an error code, which is negative. The mode `b` is a sum
    /// of 1 read, 2 write, 4 append, 8 create, 16 truncate and 32 exclusive.
    OpenFile = "open_file", 2 -> 1, Writes;
    /// The next byte of a handle, 256 at the end, or an error code. If `b` is 0 the byte stays unread.
    ReadByte = "read_byte", 2 -> 1, Writes;
    /// Its next `b` bytes, or fewer at the end or after the byte `c`, or an error code.
    ReadBytes = "read_bytes", 3 -> 1, Writes;
    /// Writes the bytes `b` to a handle, and gives 0 or an error code.
    WriteFile = "write_file", 2 -> 1, Writes;
    /// Does the operation `b` on a handle: 0 close, 1 flush, 2 position, 3 seek to `c`, 4 length, 5 whether
    /// it is a terminal. Gives a number or an error code.
    ControlFile = "control_file", 3 -> 1, Writes;
    /// Does the operation `a` on the path `b`: 0 kind, 1 remove file, 2 rename to `c`, 3 make folder,
    /// 4 remove folder, 5 list folder, 6 current folder, 7 temporary folder, 8 environment variable,
    /// 9 change folder, 10 list environment variables. Gives a number, bytes or an error code.
    AskPath = "ask_path", 3 -> 1, Writes;
    /// The C library's wording for an error code.
    ErrorText = "error_text", 1 -> 1, Reads;
    /// The bytes of the command line's word at an index, or 0 beyond the last. Word 0 is the program's name.
    Word = "word", 1 -> 1, Reads;
    /// Microseconds: for 0 of the program's processor time, and for 1 since the Unix epoch.
    Clock = "clock", 1 -> 1, Writes;
    /// 62 random bits.
    Entropy = "entropy", 0 -> 1, Writes;
    /// 62 well-mixed bits that depend only on a small integer.
    Scramble = "scramble", 1 -> 1, None;

    /// The upper 32 bits of a float, as a natural number.
    FloatHigh = "float_high", 1 -> 1, None;
    /// The lower 32.
    FloatLow = "float_low", 1 -> 1, None;
    /// The float whose halves are the lowest 32 bits of `a` and of `b`.
    JoinFloat = "join_float", 2 -> 1, None;
    /// The C library's function of the number `a` on three floats, of which most use only the first: atan,
    /// sinh, cosh, tanh, asinh, acosh, atanh, expm1, log1p, exp2, log2, cbrt, erf, erfc, hypot, fma.
    Math = "math", 4 -> 1, None;

    /// The byte that a text of bytes now has at an index from 0.
    ByteAt = "byte_at", 2 -> 1, Reads;
    /// Changes that byte to `c`. The text may not be a constant.
    SetByte = "set_byte", 3 -> 0, Writes;
    /// As `copy_fields`, for two texts of bytes.
    CopyBytes = "copy_bytes", 5 -> 0, Writes;

    /// The first half that a pair now has. A program that reads its pairs only so may change them at any time.
    CurrentCar = "current_car", 1 -> 1, Reads;
    /// The same for the second half.
    CurrentCdr = "current_cdr", 1 -> 1, Reads;
    /// The same for the code that a text now has at an index.
    CurrentChar = "current_char", 2 -> 1, Reads;
}

impl Prim {
    /// The primitive of this name.
    pub fn named(name: &str) -> Option<Prim> {
        Prim::ALL.iter().copied().find(|prim| prim.name() == name)
    }

    /// Whether its result is always 1 or 0.
    pub fn is_test(self) -> bool {
        use Prim::*;
        matches!(self, Eq | Lt | Not | And | Or | Same | SmallLt | Below | SameText)
            || matches!(self, FloatEq | FloatLt | FloatLe)
            || self.tests_kind()
    }

    /// Whether it is a test that takes values of any kind.
    pub fn tests_kind(self) -> bool {
        use Prim::*;
        matches!(
            self,
            Fits | BothSmall
                | AddFits
                | SubFits
                | MulFits
                | IsInteger
                | IsFloat
                | IsText
                | IsPair
                | IsBlock
                | IsClosure
        )
    }

    /// The operation whose result this test says is small.
    pub fn guarded(self) -> Option<Prim> {
        match self {
            Prim::AddFits => Some(Prim::Add),
            Prim::SubFits => Some(Prim::Sub),
            Prim::MulFits => Some(Prim::Mul),
            _ => None,
        }
    }

    /// Whether it only computes an integer from integers.
    pub fn is_arithmetic(self) -> bool {
        use Prim::*;
        matches!(self, Nop | Add | Sub | Monus | Mul | Quot | Rem | Eq | Lt | Not | And | Or)
    }

    /// Whether it takes two small integers and gives one.
    pub fn wraps(self) -> bool {
        use Prim::*;
        matches!(
            self,
            WrapAdd
                | WrapSub
                | WrapMul
                | WrapQuot
                | WrapRem
                | BitAnd
                | BitOr
                | BitXor
                | WrapShiftLeft
                | WrapShiftRight
                | WrapShiftLogical
        )
    }

    /// Whether its result may be [unboxed](crate::Fact::Unboxed).
    pub fn gives_unboxed(self) -> bool {
        use Prim::*;
        matches!(
            self,
            FloatAdd | FloatSub | FloatMul | FloatDiv | FloatNeg | Sqrt | SmallToFloat | AsFloat
        ) || matches!(self, FloatRem | Pow | Atan2 | Exp | Log | Log10 | Floor)
            || matches!(self, Sin | Cos | Tan | Asin | Acos | FloatAbs | FloatField)
    }

    /// Whether all its operands may be.
    pub fn takes_unboxed(self) -> bool {
        use Prim::*;
        // Even the operand of this may be a float, behind a test that never lets it through.
        self.gives_unboxed() && !matches!(self, SmallToFloat | FloatField)
            || matches!(self, FloatEq | FloatLt | FloatLe | FloatToSmall | BoxFloat)
    }

    /// Whether its two operands may change places.
    pub fn commutes(self) -> bool {
        use Prim::*;
        matches!(
            self,
            Add | Mul
                | Eq
                | And
                | Or
                | BitAnd
                | Same
                | BothSmall
                | AddFits
                | MulFits
                | WrapAdd
                | WrapMul
        )
    }
}
