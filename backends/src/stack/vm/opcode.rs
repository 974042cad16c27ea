//! The one list of the VM's operations, and of the runs of them that it does in one step.

/// Passes the list to another macro.
macro_rules! with_opcodes {
    ($user:ident) => {
        $user! {
            Move,
            /// `a` and `b` name four registers, of 16 bits each. All are read, and then written from `c` on.
            Gather,
            /// `a` and `b` are the low and high halves of a value.
            Constant,
            /// `a` and `b` are the halves of an offset into the image.
            Static,
            /// `a` is a global.
            GetGlobal,
            /// `b` is a global.
            SetGlobal,

            Add,
            Sub,
            Monus,
            Mul,
            Quot,
            Rem,
            AddImm,
            MonusImm,
            MulImm,
            QuotImm,
            RemImm,
            WrapAdd,
            WrapAddImm,
            WrapSub,
            WrapMul,
            WrapQuot,
            WrapRem,
            FloatAdd,
            FloatSub,
            FloatMul,
            FloatDiv,
            BitAnd,
            BitAndImm,
            BitOr,
            And,
            Or,
            /// Has the runtime perform the service of its [`Site`].
            Serve,

            Cons,
            Car,
            Cdr,
            Field,
            FieldImm,
            Captured,
            CapturedImm,
            /// `c` is the register of the new value.
            SetField,
            SetFieldImm,
            SetCaptured,
            /// `b` tells which half of the pair gets the value of `c`.
            SetHalf,
            BlockTag,
            Length,
            TextLength,
            TextChar,
            /// `b` is the tag.
            Make,
            /// The code is at distance `b`.
            Closure,

            /// The callee's frame starts at register `a`, with its arguments, and its code is at distance
            /// `b`. Its result goes to `c`.
            Call,
            /// The same, but the arguments first move to the start of this frame.
            TailCall,
            /// These find the code in the closure that is the first argument.
            Apply,
            TailApply,
            Return,
            Raise,
            /// Does nothing, but is where an exception of the call before it jumps from.
            Catch,
            /// Comes just before a function's code, where `count` tells its arity. It halts like `Halt`,
            /// but nothing leads to it.
            Function,
            Halt,
            /// Shows the `b` places of the stack from register `a`, and starts the instruction of its site
            /// if `c` is 1.
            Trace,

            Jump,
            // The conditional jumps.
            IfZero,
            IfEq,
            IfEqImm,
            IfLt,
            IfLtImm,
            IfSame,
            IfSameImm,
            IfPair,
            IfFloatEq,
            IfFloatLt,
            IfFloatLe,
            /// `b` is the low half of a header.
            IfShape,
            IfBothSmall,
            IfAddFits,
            IfAddFitsImm,
            IfSubFits,
            IfMulFits,
            ;
            // The runs that are most frequent in the benchmarks, counted over all languages.
            GatherCall = Gather Call,
            GatherJump = Gather Jump,
            GatherApply = Gather Apply,
            GatherTailApply = Gather TailApply,
            GatherMake = Gather Make,
            GatherClosure = Gather Closure,
            MoveMove = Move Move,
            MoveJump = Move Jump,
            MoveCall = Move Call,
            MoveApply = Move Apply,
            ConstantJump = Constant Jump,
            ConstantReturn = Constant Return,
            ConstantGather = Constant Gather,
            ConstantSetFieldImm = Constant SetFieldImm,
            SetFieldImmFieldImmGetGlobalIfLt = SetFieldImm FieldImm GetGlobal IfLt,
            GatherGather = Gather Gather,
            GatherTailCall = Gather TailCall,
            IfSameIfPair = IfSame IfPair,
            IfPairIfShape = IfPair IfShape,
            FieldImmBitAndImmIfSameImm = FieldImm BitAndImm IfSameImm,
            WrapAddImmIfSame = WrapAddImm IfSame,
            IfSameImmConstantReturn = IfSameImm Constant Return,
            IfZeroMove = IfZero Move,
            ConstantIfZero = Constant IfZero,
            StaticGather = Static Gather,
            StaticIfSame = Static IfSame,
            IfShapeFieldImm = IfShape FieldImm,
            IfShapeFieldImmIfSameImm = IfShape FieldImm IfSameImm,
            IfShapeFieldImmIfShape = IfShape FieldImm IfShape,
            IfShapeLength = IfShape Length,
            IfShapeMove = IfShape Move,
            IfShapeIfShape = IfShape IfShape,
            FieldImmFieldImm = FieldImm FieldImm,
            FieldImmIfShape = FieldImm IfShape,
            FieldImmIfSameImm = FieldImm IfSameImm,
            FieldImmGetGlobalIfLt = FieldImm GetGlobal IfLt,
            FieldImmStaticIfSame = FieldImm Static IfSame,
            FieldImmSetGlobal = FieldImm SetGlobal,
            BlockTagIfSameImm = BlockTag IfSameImm,
            BlockTagIfLtImm = BlockTag IfLtImm,
            LengthIfSameImm = Length IfSameImm,
            LengthIfLt = Length IfLt,
            IfLtField = IfLt Field,
            FieldField = Field Field,
            CapturedImmCapturedImm = CapturedImm CapturedImm,
            CapturedImmCapturedImmCapturedImm = CapturedImm CapturedImm CapturedImm,
            IfPairCar = IfPair Car,
            IfPairCdr = IfPair Cdr,
            IfPairCarCdr = IfPair Car Cdr,
            CarCdr = Car Cdr,
            IfSameImmMove = IfSameImm Move,
            IfSameImmIfShape = IfSameImm IfShape,
            IfSameImmFieldImm = IfSameImm FieldImm,
            IfSameIfShape = IfSame IfShape,
            GetGlobalGetGlobal = GetGlobal GetGlobal,
            GetGlobalWrapAddImmSetGlobal = GetGlobal WrapAddImm SetGlobal,
            BitAndImmIfSameImm = BitAndImm IfSameImm,
            IfBothSmallIfLt = IfBothSmall IfLt,
            IfBothSmallIfLtImm = IfBothSmall IfLtImm,
            IfBothSmallIfEq = IfBothSmall IfEq,
            IfBothSmallIfZero = IfBothSmall IfZero,
            IfAddFitsImmAddImm = IfAddFitsImm AddImm,
            IfAddFitsAdd = IfAddFits Add,
            IfSubFitsSub = IfSubFits Sub,
            IfMulFitsMul = IfMulFits Mul,
            AddImmJump = AddImm Jump,
            AddImmIfLtImm = AddImm IfLtImm,
            AddImmIfLt = AddImm IfLt,
            WrapAddImmJump = WrapAddImm Jump,
            WrapAddImmIfLt = WrapAddImm IfLt,
            RemIfZero = Rem IfZero,
            RemImmIfZero = RemImm IfZero,
            MulAdd = Mul Add,
            FloatMulFloatAdd = FloatMul FloatAdd,
        }
    };
}
pub(super) use with_opcodes;

macro_rules! declare {
    ($($(#[$doc:meta])* $single:ident,)* ; $($fused:ident = $($part:ident)+,)*) => {
        /// In a name that ends in `Imm`, `b` is a value that fits an `i32`.
        #[derive(Clone, Copy, PartialEq, PartialOrd)]
        pub(super) enum Opcode {
            $($(#[$doc])* $single,)*
            $($fused,)*
        }

        const RUNS: &[(Opcode, &[Opcode])] = &[$((Opcode::$fused, &[$(Opcode::$part),+]),)*];
    };
}
with_opcodes!(declare);

impl Opcode {
    pub(super) fn is_conditional(self) -> bool {
        self > Opcode::Jump && self < RUNS[0].0
    }

    /// The opcode that does the most of `opcodes` in one step. The operations that it takes in keep
    /// their operands and their own opcodes, so a jump may still lead to any of them.
    pub(super) fn fusing(opcodes: &[Opcode]) -> Opcode {
        let runs = RUNS.iter().filter(|(_, parts)| opcodes.starts_with(parts));
        runs.max_by_key(|(_, parts)| parts.len()).map_or(opcodes[0], |&(fused, _)| fused)
    }
}
