//! The dispatch loop. Each instruction does its common case here, and leaves the rest to `runtime`.

use super::runtime::Arithmetic;
use super::*;

/// Calls and jumps between two looks at the clock and the cancellation flag.
const FUEL: u32 = 1 << 14;

impl Machine {
    /// Runs from `at` to a `Halt`; after a fault, `at` is where it happened.
    ///
    /// # Safety
    /// `at` is an instruction of a loaded program and a frame below the stack's limit.
    #[inline(never)]
    pub(super) unsafe fn interpret(
        &mut self,
        at: &mut Cursor,
        shapes: &[Shape],
        setting: &mut Setting,
    ) -> Result<Value, Fault> {
        let Cursor { mut ip, mut fp } = *at;
        let globals = self.globals.as_mut_ptr();
        let mut fuel = FUEL;
        // SAFETY: registers are below the largest frame, for which every call leaves room; slots,
        // jumps and shapes are the compiler's; and the module's two invariants give each operand
        // its kind.
        unsafe {
            macro_rules! r {
                ($reg:expr) => {
                    *fp.add($reg as usize)
                };
            }
            macro_rules! attempt {
                ($result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(fault) => {
                            *at = Cursor { ip, fp };
                            return Err(fault.into());
                        }
                    }
                };
            }
            macro_rules! go {
                ($address:expr) => {{
                    fuel -= 1;
                    if fuel == 0 {
                        fuel = FUEL;
                        attempt!(self.poll());
                    }
                    ip = $address;
                    continue;
                }};
            }
            macro_rules! jump {
                ($to:expr) => {
                    go!(ip.byte_offset($to as isize))
                };
            }
            // `$small` is the result, if there is one, of two operands that are small integers.
            macro_rules! arithmetic {
                ($operation:ident, $a:ident = $left:expr, $b:ident = $right:expr, $small:expr) => {{
                    let $a: i64 = $left.0;
                    let $b: i64 = $right.0;
                    if ($a | $b) & 1 == 0
                        && let Some(word) = $small
                    {
                        Value(word)
                    } else {
                        attempt!(self.arithmetic(
                            Cursor { ip, fp },
                            Arithmetic::$operation,
                            Value($a),
                            Value($b)
                        ))
                    }
                }};
            }
            macro_rules! compare {
                ($left:expr, $operator:tt, $right:expr, $to:expr) => {{
                    let a: Value = $left;
                let b: Value = $right;
                    if (a.0 | b.0) & 1 == 0 {
                        if a.0 $operator b.0 {
                            jump!($to)
                        }
                    } else if (attempt!(self.compare(a, b)) as i8) $operator 0 {
                        jump!($to)
                    }
                }};
            }
            // A collection moves objects, so the instruction starts again after one.
            macro_rules! allocate {
                ($shape:expr, $fields:expr) => {
                    match self.heap.allocate($shape, $fields) {
                        Some(object) => object,
                        None => {
                            attempt!(self.collect(Cursor { ip, fp }, 1 + $fields));
                            continue;
                        }
                    }
                };
            }
            macro_rules! case {
                ($src:expr, $shape:expr, $to:expr $(, $dst:expr => $field:literal)*) => {{
                    let value = r!($src);
                    if !value.is_object() || value.layout().0 != $shape {
                        ip = ip.byte_offset($to as isize);
                        continue;
                    }
                    $(r!($dst as usize + $field) = value.field($field);)*
                }};
            }
            macro_rules! call {
                ($code:expr $(, $slot:literal = $value:expr)*) => {{
                    let resume = ip.add(1);
                    let code = $code;
                    let Op::Resume { base, .. } = *resume else {
                        std::hint::unreachable_unchecked()
                    };
                    if fp.add(base as usize) as usize > self.stack_limit {
                        fp = attempt!(self.grow_stack(fp.add(base as usize))).sub(base as usize);
                    }
                    let frame = fp.add(base as usize);
                    for (slot, value) in [(0, Value::address(resume)) $(, ($slot, $value))*] {
                        *frame.add(slot) = value;
                    }
                    fuel -= 1;
                    if fuel == 0 {
                        fuel = FUEL;
                        attempt!(self.poll());
                    }
                    ip = code;
                    fp = frame;
                    continue;
                }};
            }
            macro_rules! finish {
                ($value:expr) => {{
                    let value = $value;
                    ip = (*fp).as_address();
                    let Op::Resume { dst, base } = *ip else {
                        std::hint::unreachable_unchecked()
                    };
                    fp = fp.sub(base as usize);
                    r!(dst) = value;
                }};
            }
            let word = |word: i32| Value(word.into());
            let number = |number: i32| Value(2 * i64::from(number));
            loop {
                match *ip {
                    Op::Move { dst, src } => r!(dst) = r!(src),
                    Op::Move2 {
                        dst,
                        src,
                        dst2,
                        src2,
                    } => {
                        r!(dst) = r!(src);
                        r!(dst2) = r!(src2);
                    }
                    Op::Load { dst, word: loaded } => r!(dst) = word(loaded),
                    Op::GetGlobal { dst, slot } => r!(dst) = *globals.add(slot as usize),
                    Op::SetGlobal { slot, src } => *globals.add(slot as usize) = r!(src),
                    Op::GetField { dst, src, field } => r!(dst) = r!(src).field(field as usize),
                    Op::SetField { object, field, src } => {
                        *r!(object).field_address(field as usize) = r!(src)
                    }

                    Op::Add { dst, a, b } => {
                        r!(dst) = arithmetic!(Add, a = r!(a), b = r!(b), a.checked_add(b))
                    }
                    Op::AddWord { dst, a, word: b } => {
                        r!(dst) = arithmetic!(Add, a = r!(a), b = word(b), a.checked_add(b))
                    }
                    Op::Subtract { dst, a, b } => {
                        r!(dst) = arithmetic!(Subtract, a = r!(a), b = r!(b), a.checked_sub(b))
                    }
                    Op::Multiply { dst, a, b } => {
                        r!(dst) = arithmetic!(Multiply, a = r!(a), b = r!(b), a.checked_mul(b >> 1))
                    }
                    Op::MultiplyBy { dst, a, number: b } => {
                        r!(dst) =
                            arithmetic!(Multiply, a = r!(a), b = number(b), a.checked_mul(b >> 1))
                    }
                    Op::Divide { dst, a, b } => {
                        r!(dst) = arithmetic!(
                            Divide,
                            a = r!(a),
                            b = r!(b),
                            a.checked_div(b).and_then(|q| q.checked_mul(2))
                        )
                    }
                    Op::Remainder { dst, a, b } => {
                        r!(dst) = arithmetic!(Remainder, a = r!(a), b = r!(b), a.checked_rem(b))
                    }
                    Op::DivideBy { dst, a, number: b } => {
                        r!(dst) = arithmetic!(
                            Divide,
                            a = r!(a),
                            b = number(b),
                            a.checked_div(b).map(|q| 2 * q)
                        )
                    }
                    Op::RemainderBy { dst, a, number: b } => {
                        r!(dst) = arithmetic!(Remainder, a = r!(a), b = number(b), a.checked_rem(b))
                    }
                    Op::DivideByPower { dst, a, shift } => {
                        r!(dst) = arithmetic!(
                            Divide,
                            a = r!(a),
                            b = Value(2 << shift),
                            Some((a + ((a >> 63) & (b - 2))) >> shift & !1)
                        );
                    }
                    Op::RemainderByPower { dst, a, shift } => {
                        r!(dst) = arithmetic!(
                            Remainder,
                            a = r!(a),
                            b = Value(2 << shift),
                            Some(a - ((a + ((a >> 63) & (b - 2))) & -b))
                        );
                    }
                    Op::Wrap31 { dst } => r!(dst) = word(r!(dst).0 as i32),

                    Op::Jump { to } => jump!(to),
                    Op::MoveJump { dst, src, to } => {
                        r!(dst) = r!(src);
                        jump!(to)
                    }
                    Op::JumpLess { a, b, to } => compare!(r!(a), <, r!(b), to),
                    Op::JumpLessEqual { a, b, to } => compare!(r!(a), <=, r!(b), to),
                    Op::JumpEqual { a, b, to } => compare!(r!(a), ==, r!(b), to),
                    Op::JumpUnequal { a, b, to } => compare!(r!(a), !=, r!(b), to),
                    Op::JumpBelow { a, word: b, to } => compare!(r!(a), <, word(b), to),
                    Op::JumpAtLeast { a, word: b, to } => compare!(r!(a), >=, word(b), to),
                    Op::JumpIs { a, word: b, to } if r!(a) == word(b) => jump!(to),
                    Op::JumpIsNot { a, word: b, to } if r!(a) != word(b) => jump!(to),
                    Op::JumpIs { .. } | Op::JumpIsNot { .. } => {}
                    Op::Case0 { src, shape, to } => case!(src, shape, to),
                    Op::Case1 {
                        src,
                        shape,
                        dst,
                        to,
                    } => case!(src, shape, to, dst => 0),
                    Op::Case2 {
                        src,
                        shape,
                        dst,
                        to,
                    } => case!(src, shape, to, dst => 0, dst => 1),
                    Op::Case3 {
                        src,
                        shape,
                        dst,
                        to,
                    } => case!(src, shape, to, dst => 0, dst => 1, dst => 2),
                    Op::Switch { src, first } => {
                        let entry = ip.add(1 + (r!(src).layout().0 - first) as usize);
                        let Op::Jump { to } = *entry else {
                            std::hint::unreachable_unchecked()
                        };
                        ip = entry.byte_offset(to as isize);
                        continue;
                    }

                    Op::Make1 { dst, shape, a } => {
                        let object = allocate!(shape, 1);
                        *object.field_address(0) = r!(a);
                        r!(dst) = object;
                    }
                    Op::Make2 { dst, shape, a, b } => {
                        let object = allocate!(shape, 2);
                        *object.field_address(0) = r!(a);
                        *object.field_address(1) = r!(b);
                        r!(dst) = object;
                    }
                    Op::Make {
                        dst,
                        shape,
                        first,
                        count,
                    } => {
                        let object = allocate!(shape, count as usize);
                        copy_few(fp.add(first as usize), object.field_address(0), count);
                        r!(dst) = object;
                    }
                    Op::Closure {
                        dst,
                        function,
                        first,
                        count,
                    } => {
                        let object = allocate!(shape::CLOSURE, 1 + count as usize);
                        *object.field_address(0) =
                            Value::address(ip.byte_offset(function as isize));
                        copy_few(fp.add(first as usize), object.field_address(1), count);
                        r!(dst) = object;
                    }

                    Op::Call1 { function, a } => {
                        call!(ip.byte_offset(function as isize), 2 = r!(a))
                    }
                    Op::Call { function, a, b, c } => {
                        call!(
                            ip.byte_offset(function as isize),
                            2 = r!(a),
                            3 = r!(b),
                            4 = r!(c)
                        )
                    }
                    Op::CallClosure { callee, a, b, c } => {
                        call!(
                            r!(callee).field(0).as_address(),
                            1 = r!(callee),
                            2 = r!(a),
                            3 = r!(b),
                            4 = r!(c)
                        )
                    }
                    Op::Force { cell } => {
                        let value = r!(cell).field(0);
                        let pending = r!(cell).field(1);
                        if pending != Value::ZERO {
                            call!(pending.field(0).as_address(), 1 = pending)
                        }
                        ip = ip.add(1);
                        let Op::Resume { dst, .. } = *ip else {
                            std::hint::unreachable_unchecked()
                        };
                        r!(dst) = value;
                    }
                    Op::Resume { .. } | Op::Arity { .. } => std::hint::unreachable_unchecked(),
                    Op::TailCall { function } => jump!(function),
                    Op::TailCallClosure { callee } => {
                        r!(CLOSURE) = r!(callee);
                        go!(r!(CLOSURE).field(0).as_address())
                    }
                    Op::Return { src } => finish!(r!(src)),
                    Op::ReturnWord { word: result } => finish!(word(result)),
                    Op::ReturnSum { a, b } => {
                        finish!(arithmetic!(Add, a = r!(a), b = r!(b), a.checked_add(b)))
                    }
                    Op::ReturnMake2 { shape, a, b } => {
                        let object = allocate!(shape, 2);
                        *object.field_address(0) = r!(a);
                        *object.field_address(1) = r!(b);
                        finish!(object)
                    }
                    Op::Fulfil { cell, src } => {
                        *r!(cell).field_address(0) = r!(src);
                        *r!(cell).field_address(1) = Value::ZERO;
                        finish!(r!(src))
                    }
                    Op::Halt { src } => return Ok(r!(src)),

                    Op::Expect { src, want } => attempt!(runtime::expect(r!(src), want)),
                    Op::Rare(ref rare) => {
                        attempt!(self.rare(Cursor { ip, fp }, rare, shapes, setting))
                    }
                }
                ip = ip.add(1);
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn poll(&self) -> Result<(), Limit> {
        self.budget.check()
    }
}

/// The volatile write keeps this a plain loop: for a few words, a call to `memcpy` costs more.
///
/// # Safety
/// Both places hold `count` values.
#[inline(always)]
unsafe fn copy_few(from: *const Value, to: *mut Value, count: u32) {
    for n in 0..count as usize {
        // SAFETY: the caller's promise.
        unsafe { to.add(n).write_volatile(*from.add(n)) };
    }
}
