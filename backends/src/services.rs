//! The IR's notions in the runtime's terms. Neither crate knows the other.

use kleene_ir::{Inputs, Prim};
use kleene_runtime::Service;
use kleene_runtime::arguments::Signature;
use kleene_runtime::object::{Header, Kind};

const _: () = assert!(kleene_ir::FLOATS_TAG == Header::FLOATS);

/// The service that performs a primitive in full, if the runtime has one.
pub(crate) fn service(prim: Prim) -> Option<Service> {
    macro_rules! of_the_same_name {
        ($($name:ident)*) => {
            match prim {
                $(Prim::$name => Some(Service::$name),)*
                // They differ only in what the optimiser and machine code may assume.
                Prim::ByteAt | Prim::CurrentChar => Some(Service::TextChar),
                Prim::SetByte => Some(Service::SetTextChar),
                _ => None,
            }
        };
    }
    of_the_same_name! {
        Add Sub Monus Mul Quot Rem Eq Lt Fits BitAnd BitLength Argument ArgumentCount ArgumentName
        FloatAdd FloatSub FloatMul FloatDiv FloatEq FloatLt Sqrt Exp Log Sin Cos Tan Atan2 Pow Floor
        ToFloat ToInteger FloatText ParseFloat CompareText TextLength TextChar Print Write WriteChar
        BeginText EndText Blame IsAlphabetic IsNumeric IsWhitespace ToUpper ToLower
        IsInteger IsFloat IsText IsBlock IsClosure Arity Length Repeat CreateFile BlockTag
        WrapAdd WrapSub WrapMul WrapQuot WrapRem BitOr BitXor WrapShiftLeft WrapShiftRight
        WrapShiftLogical WriteBytes WriteError ReadLine DecodeBytes Advise Quit FloatLe FloatRem FloatNeg
        Log10 Asin Acos SmallToFloat FloatToSmall FloatFixed FloatExponent Below FloatAbs RepeatFloats SliceBlock JoinBlocks
        CopyFields SameText SliceText JoinTexts RepeatChar SetTextChar Gcd OpenFile ReadByte ReadBytes WriteFile
        ControlFile AskPath ErrorText Word Clock Entropy Scramble FloatHigh FloatLow JoinFloat Math CopyBytes
    }
}

/// The low half of the header that a test of a tag or an arity looks for, given its constant operand.
pub(crate) fn shape(test: Prim, operand: i64) -> Option<u32> {
    let kind = match test {
        Prim::IsBlock => Kind::Block,
        Prim::IsClosure => Kind::Closure,
        _ => return None,
    };
    Some(Header::new(kind, operand.try_into().ok()?, 0).shape())
}

/// What reads the command line of a program with these inputs.
pub fn signature(inputs: &Inputs) -> Signature {
    match inputs {
        Inputs::Nothing => Signature::Nothing,
        Inputs::Bindings => Signature::Bindings,
        Inputs::Naturals => Signature::Naturals,
        Inputs::Words => Signature::Words,
        Inputs::Call(entries) => {
            Signature::Call(entries.iter().map(|entry| (entry.name.clone(), entry.arity)).collect())
        }
    }
}
