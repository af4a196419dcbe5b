//! The instruction set.

use crate::base::Name;
use crate::hir::{Primitive, ValueKind};
use crate::runtime::Want;
use dashu_int::IBig;
use treadle_syntax::TextRange;

pub(crate) type Reg = u32;
/// A label or a function's number while compiling; then a distance in bytes from the instruction.
pub(crate) type Target = i32;

/// The register of a frame that holds its closure. The return address is below it and the
/// parameters above.
pub(crate) const CLOSURE: Reg = 1;
pub(crate) const FIRST_PARAMETER: Reg = 2;

/// A positive literal, with the reciprocal that divides by it in a few cycles.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(4))]
pub(crate) struct Divisor {
    word: u32,
    reciprocal: u64,
}

impl Divisor {
    /// `number` is no power of two, whose reciprocal would not fit.
    pub fn new(number: i32) -> Self {
        let word = 2 * number as u32;
        Self {
            word,
            reciprocal: ((1u128 << (64 + word.ilog2())) / u128::from(word) + 1) as u64,
        }
    }

    pub fn word(self) -> i64 {
        self.word.into()
    }

    /// The quotient of two words, rounded toward zero. The reciprocal errs by less than one part in
    /// 2⁶³, which no dividend can make a whole unit.
    #[inline(always)]
    pub fn divide(self, word: i64) -> i64 {
        let product = u128::from(word.unsigned_abs()) * u128::from(self.reciprocal);
        let quotient = ((product >> 64) as u64 >> (self.word | 1).ilog2()) as i64;
        if word < 0 { -quotient } else { quotient }
    }
}

/// A `word` is a whole value, tag included; a `number` is a plain integer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Move {
        dst: Reg,
        src: Reg,
    },
    Move2 {
        dst: Reg,
        src: Reg,
        dst2: Reg,
        src2: Reg,
    },
    Load {
        dst: Reg,
        word: i32,
    },
    GetGlobal {
        dst: Reg,
        slot: u32,
    },
    SetGlobal {
        slot: u32,
        src: Reg,
    },
    GetField {
        dst: Reg,
        src: Reg,
        field: u32,
    },
    SetField {
        object: Reg,
        field: u32,
        src: Reg,
    },

    Add {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    AddWord {
        dst: Reg,
        a: Reg,
        word: i32,
    },
    Subtract {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    Multiply {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    MultiplyBy {
        dst: Reg,
        a: Reg,
        number: i32,
    },
    Divide {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    Remainder {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    DivideBy {
        dst: Reg,
        a: Reg,
        divisor: Divisor,
    },
    RemainderBy {
        dst: Reg,
        a: Reg,
        divisor: Divisor,
    },
    /// These two divide by two to the power `shift`.
    DivideByPower {
        dst: Reg,
        a: Reg,
        shift: u32,
    },
    RemainderByPower {
        dst: Reg,
        a: Reg,
        shift: u32,
    },
    Wrap31 {
        dst: Reg,
    },

    Jump {
        to: Target,
    },

    JumpLess {
        a: Reg,
        b: Reg,
        to: Target,
    },
    JumpLessEqual {
        a: Reg,
        b: Reg,
        to: Target,
    },
    JumpEqual {
        a: Reg,
        b: Reg,
        to: Target,
    },
    JumpUnequal {
        a: Reg,
        b: Reg,
        to: Target,
    },
    JumpBelow {
        a: Reg,
        word: i32,
        to: Target,
    },
    JumpAtLeast {
        a: Reg,
        word: i32,
        to: Target,
    },
    /// These two compare words and nothing else, which is right for any value and a small one.
    JumpIs {
        a: Reg,
        word: i32,
        to: Target,
    },
    JumpIsNot {
        a: Reg,
        word: i32,
        to: Target,
    },
    /// These four go on if `src` is an object of that shape, with so many of its fields copied from
    /// `dst` up.
    Case0 {
        src: Reg,
        shape: u32,
        to: Target,
    },
    Case1 {
        src: Reg,
        shape: u32,
        dst: Reg,
        to: Target,
    },
    Case2 {
        src: Reg,
        shape: u32,
        dst: Reg,
        to: Target,
    },
    Case3 {
        src: Reg,
        shape: u32,
        dst: Reg,
        to: Target,
    },
    /// These three copy the fields of an object whose shape is known.
    Unpack1 {
        src: Reg,
        dst: Reg,
    },
    Unpack2 {
        src: Reg,
        dst: Reg,
    },
    Unpack3 {
        src: Reg,
        dst: Reg,
    },
    /// Followed by one `Jump` for each shape from `first` on.
    Switch {
        src: Reg,
        first: u32,
    },

    Make1 {
        dst: Reg,
        shape: u32,
        a: Reg,
    },
    Make2 {
        dst: Reg,
        shape: u32,
        a: Reg,
        b: Reg,
    },
    Make3 {
        dst: Reg,
        shape: u32,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    Make {
        dst: Reg,
        shape: u32,
        first: Reg,
        count: u32,
    },
    Closure1 {
        dst: Reg,
        function: Target,
        a: Reg,
    },
    Closure2 {
        dst: Reg,
        function: Target,
        a: Reg,
        b: Reg,
    },
    Closure3 {
        dst: Reg,
        function: Target,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    Closure {
        dst: Reg,
        function: Target,
        first: Reg,
        count: u32,
    },

    /// A call copies its first arguments into the new frame, where any others already are. `Resume`
    /// follows it.
    Call1 {
        function: Target,
        a: Reg,
    },
    Call2 {
        function: Target,
        a: Reg,
        b: Reg,
    },
    Call {
        function: Target,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    CallClosure1 {
        callee: Reg,
        a: Reg,
    },
    CallClosure {
        callee: Reg,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    /// Calls the cell's closure, as the `Resume` after it says, unless the cell has its value.
    Force {
        cell: Reg,
    },
    /// Never dispatched: where the callee's frame starts, and where its result goes. Inside a `try`
    /// it also leads to the `Catch`.
    Resume {
        dst: Reg,
        base: Reg,
        handler: Option<Target>,
    },
    /// Never dispatched: stands before a function's first instruction.
    Arity {
        parameters: u32,
    },
    TailCall {
        function: Target,
    },
    TailCallClosure {
        callee: Reg,
    },
    Return {
        src: Reg,
    },
    ReturnWord {
        word: i32,
    },
    /// Returns `src`, after making it the value of a lazy cell.
    Fulfil {
        cell: Reg,
        src: Reg,
    },
    Halt {
        src: Reg,
    },

    /// Makes the continuation that goes on at the `Resume` at `to`.
    Capture {
        dst: Reg,
        to: Target,
    },
    /// Leaves frames until one was called inside a `try`.
    Throw {
        src: Reg,
    },
    /// Never dispatched: stands before a handler's code, and says where the thrown value goes.
    Catch {
        dst: Reg,
    },
    /// The whole code of a continuation, when it is called as a function.
    Enter,
    /// Where the lowest frame on the stack returns to, once its callers are in the heap.
    Underflow,

    Expect {
        src: Reg,
        want: Want,
    },
    Rare(Rare),
}

/// Instructions that no inner loop depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rare {
    Is {
        dst: Reg,
        src: Reg,
        kind: ValueKind,
    },
    /// `label` is the `Shape::Text` of the field's name.
    Select {
        dst: Reg,
        src: Reg,
        label: u32,
    },
    Concat {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    /// Of any two values, part by part.
    Equal {
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    Primitive {
        primitive: Primitive,
        dst: Reg,
        a: Reg,
        b: Reg,
    },
    NoMatch {
        src: Reg,
    },
    Unbound,
    UnknownFunction,
    NeedsItself,
    Exit,
    ReturnOutsideFunction,
}

impl Op {
    pub fn label_mut(&mut self) -> Option<&mut Target> {
        use Op::*;
        match self {
            Jump { to }
            | JumpLess { to, .. }
            | JumpLessEqual { to, .. }
            | JumpEqual { to, .. }
            | JumpUnequal { to, .. } => Some(to),
            JumpBelow { to, .. }
            | JumpAtLeast { to, .. }
            | JumpIs { to, .. }
            | JumpIsNot { to, .. } => Some(to),
            Case0 { to, .. } | Case1 { to, .. } | Case2 { to, .. } | Case3 { to, .. } => Some(to),
            Capture { to, .. } => Some(to),
            Resume { handler, .. } => handler.as_mut(),
            _ => None,
        }
    }

    pub fn function_mut(&mut self) -> Option<&mut Target> {
        use Op::*;
        match self {
            Closure { function, .. }
            | Closure1 { function, .. }
            | Closure2 { function, .. }
            | Closure3 { function, .. }
            | Call1 { function, .. }
            | Call2 { function, .. }
            | Call { function, .. }
            | TailCall { function } => Some(function),
            _ => None,
        }
    }

    /// The conditional jump that goes to `to` exactly when this one does not jump.
    pub fn negated(self, to: Target) -> Option<Op> {
        use Op::*;
        Some(match self {
            JumpLess { a, b, .. } => JumpLessEqual { a: b, b: a, to },
            JumpLessEqual { a, b, .. } => JumpLess { a: b, b: a, to },
            JumpEqual { a, b, .. } => JumpUnequal { a, b, to },
            JumpUnequal { a, b, .. } => JumpEqual { a, b, to },
            JumpBelow { a, word, .. } => JumpAtLeast { a, word, to },
            JumpAtLeast { a, word, .. } => JumpBelow { a, word, to },
            JumpIs { a, word, .. } => JumpIsNot { a, word, to },
            JumpIsNot { a, word, .. } => JumpIs { a, word, to },
            _ => return None,
        })
    }
}

/// What the collector and error reports need to know of an instruction.
#[derive(Clone, Copy)]
pub(crate) struct Note {
    /// How many registers of the frame are in use.
    pub live: Reg,
    pub function: u32,
    /// The expression and its operator; none in the library.
    pub place: Option<(TextRange, TextRange)>,
}

#[derive(Default)]
pub(crate) struct FunctionInfo {
    pub name: Option<Name>,
    pub is_lazy: bool,
    /// Whether it is a library function that can fail.
    pub may_fail: bool,
    pub entry: usize,
}

pub(crate) enum Constant {
    Int(IBig),
    Bytes(Vec<u8>),
    /// A closure that captures nothing: the function's number while compiling, then its entry.
    Function(usize),
}

#[derive(Default)]
pub(crate) struct Program {
    pub code: Vec<Op>,
    pub notes: Vec<Note>,
    pub functions: Vec<FunctionInfo>,
    pub entry: usize,
    /// Each with the global that it is loaded into.
    pub constants: Vec<(u32, Constant)>,
    pub globals: usize,
    pub largest_frame: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reciprocal_divides_exactly() {
        let mut rng = fastrand::Rng::with_seed(1);
        let random: Vec<i32> = (0..2000).map(|_| rng.i32(3..) >> rng.u8(..28)).collect();
        let edges = (2..31).flat_map(|bits| [(1 << bits) - 1, (1 << bits) + 1]);
        for number in edges
            .chain(random)
            .chain([i32::MAX])
            .filter(|n| n.count_ones() > 1)
        {
            let divisor = Divisor::new(number);
            let multiples = [0, 1, rng.i64(..), i64::MAX, i64::MIN].map(|n| n - n % divisor.word());
            let near = multiples
                .into_iter()
                .flat_map(|n| [n.saturating_sub(2), n, n.saturating_add(2)]);
            for word in near.chain([i64::MAX - 1, i64::MIN]) {
                assert_eq!(
                    divisor.divide(word),
                    word / divisor.word(),
                    "{word} {number}"
                );
            }
        }
    }
}
