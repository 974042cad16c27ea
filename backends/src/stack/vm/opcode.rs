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
            /// `a` and `b` are the halves of a pointer into the image.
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
            /// These give whether the test of a conditional jump has the outcome that `sense` names.
            IsZero,
            IsEq,
            IsEqImm,
            IsLt,
            IsLtImm,
            /// Has the runtime perform the service whose number is `count`.
            Serve,
            /// The same, on the `b` registers from `a` on.
            ServeAll,
            Fail,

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
            IfBelow,
            IfFloat,
            IfText,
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
            AddImmIfLtImm = AddImm IfLtImm,
            AddImmMoveIfLtImmJump = AddImm Move IfLtImm Jump,
            CapturedImmCapturedImm = CapturedImm CapturedImm,
            CapturedImmCapturedImmCapturedImmCapturedImm = CapturedImm CapturedImm CapturedImm CapturedImm,
            CarCdr = Car Cdr,
            CarCdrIfSameWrapSub = Car Cdr IfSame WrapSub,
            CdrConstantConsSetHalf = Cdr Constant Cons SetHalf,
            CdrIfShapeMoveApply = Cdr IfShape Move Apply,
            ConstantConsSetHalfMove = Constant Cons SetHalf Move,
            ConstantJump = Constant Jump,
            ConstantMakeConsIfBothSmall = Constant Make Cons IfBothSmall,
            ConstantMoveMakeGather = Constant Move Make Gather,
            ConstantReturn = Constant Return,
            ConstantSetFieldImmCdrIfPair = Constant SetFieldImm Cdr IfPair,
            ConstantWrapSubJump = Constant WrapSub Jump,
            FieldFieldWrapAddImmIfSame = Field Field WrapAddImm IfSame,
            FieldImmBitAndImmIfSameImmIfPair = FieldImm BitAndImm IfSameImm IfPair,
            FieldImmFieldImm = FieldImm FieldImm,
            FieldImmIfSameImmIfShape = FieldImm IfSameImm IfShape,
            FieldImmSetGlobalFieldImm = FieldImm SetGlobal FieldImm,
            FieldImmStaticIfSameLength = FieldImm Static IfSame Length,
            FloatMulFloatAdd = FloatMul FloatAdd,
            GatherCall = Gather Call,
            GatherClosure = Gather Closure,
            GatherClosureConsReturn = Gather Closure Cons Return,
            GatherJump = Gather Jump,
            GatherMoveTailCall = Gather Move TailCall,
            GetGlobalConsSetGlobalConstant = GetGlobal Cons SetGlobal Constant,
            GetGlobalGetGlobal = GetGlobal GetGlobal,
            GetGlobalMakeSetGlobalConstant = GetGlobal Make SetGlobal Constant,
            GetGlobalWrapAddImmSetGlobal = GetGlobal WrapAddImm SetGlobal,
            GetGlobalWrapAddImmSetGlobalWrapAddImm = GetGlobal WrapAddImm SetGlobal WrapAddImm,
            IfAddFitsImmAddImm = IfAddFitsImm AddImm,
            IfBothSmallBlockTagIfSameImmFieldImm = IfBothSmall BlockTag IfSameImm FieldImm,
            IfBothSmallConstantJump = IfBothSmall Constant Jump,
            IfBothSmallIfLt = IfBothSmall IfLt,
            IfBothSmallIfLtImm = IfBothSmall IfLtImm,
            IfBothSmallMoveJump = IfBothSmall Move Jump,
            IfBelowField = IfBelow Field,
            LengthIfBelowField = Length IfBelow Field,
            IfLtGetGlobalIfSame = IfLt GetGlobal IfSame,
            IfLtSubQuotImmAdd = IfLt Sub QuotImm Add,
            IfMulFitsMul = IfMulFits Mul,
            IfPairCar = IfPair Car,
            IfPairCarCdrIfShape = IfPair Car Cdr IfShape,
            IfPairIfShape = IfPair IfShape,
            IfSameGatherCall = IfSame Gather Call,
            IfSameWrapAddImm = IfSame WrapAddImm,
            IfSameImmFieldImm = IfSameImm FieldImm,
            IfSameImmFieldImmIfShape = IfSameImm FieldImm IfShape,
            IfSameImmIfShape = IfSameImm IfShape,
            IfShapeFieldImmIfSameImm = IfShape FieldImm IfSameImm,
            IfShapeFieldImmIfSameImmIfShape = IfShape FieldImm IfSameImm IfShape,
            IfShapeFieldImmStaticIfSame = IfShape FieldImm Static IfSame,
            IfShapeGatherApply = IfShape Gather Apply,
            IfShapeMove = IfShape Move,
            IfShapeMoveFieldImmIfSameImm = IfShape Move FieldImm IfSameImm,
            IfZeroMoveJump = IfZero Move Jump,
            LengthIfSameImmFieldImmIfShape = Length IfSameImm FieldImm IfShape,
            MoveCall = Move Call,
            MoveIfBothSmall = Move IfBothSmall,
            MoveIfPairCarCdr = Move IfPair Car Cdr,
            MoveIfSameJump = Move IfSame Jump,
            MoveIfShape = Move IfShape,
            MoveJump = Move Jump,
            MoveMoveMoveIfLtImm = Move Move Move IfLtImm,
            MoveTailApply = Move TailApply,
            MulAddConstantIfLt = Mul Add Constant IfLt,
            MulMulAddConstant = Mul Mul Add Constant,
            MulQuotImmAddAddImm = Mul QuotImm Add AddImm,
            MulRemQuotImmIfLtImm = Mul Rem QuotImm IfLtImm,
            MulImmMulQuotImmAdd = MulImm Mul QuotImm Add,
            QuotImmAddImmIfLtImmJump = QuotImm AddImm IfLtImm Jump,
            RemImmAddQuotImmIfLtImm = RemImm Add QuotImm IfLtImm,
            RemImmIfEqImmMulRem = RemImm IfEqImm Mul Rem,
            RemImmIfZeroMulImmAddImm = RemImm IfZero MulImm AddImm,
            SetFieldImmFieldImmGetGlobalIfLt = SetFieldImm FieldImm GetGlobal IfLt,
            SetFieldImmGetGlobalIfLt = SetFieldImm GetGlobal IfLt,
            SetGlobalGetGlobalWrapAddImmSetGlobal = SetGlobal GetGlobal WrapAddImm SetGlobal,
            StaticIfSameIfShape = Static IfSame IfShape,
            SubQuotImmAddMulImm = Sub QuotImm Add MulImm,
            WrapAddImmCall = WrapAddImm Call,
            WrapAddImmGatherCall = WrapAddImm Gather Call,
            WrapAddImmIfBothSmallJump = WrapAddImm IfBothSmall Jump,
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

    /// The opcode that gives the outcome of this conditional jump's test as a value.
    pub(super) fn as_value(self) -> Option<Opcode> {
        Some(match self {
            Opcode::IfZero => Opcode::IsZero,
            Opcode::IfEq => Opcode::IsEq,
            Opcode::IfEqImm => Opcode::IsEqImm,
            Opcode::IfLt => Opcode::IsLt,
            Opcode::IfLtImm => Opcode::IsLtImm,
            _ => return None,
        })
    }

    /// The opcode that does the most of `opcodes` in one step. The operations that it takes in keep
    /// their operands and their own opcodes, so a jump may still lead to any of them.
    pub(super) fn fusing(opcodes: &[Opcode]) -> Opcode {
        let runs = RUNS.iter().filter(|(_, parts)| opcodes.starts_with(parts));
        runs.max_by_key(|(_, parts)| parts.len()).map_or(opcodes[0], |&(fused, _)| fused)
    }
}
