//! The slow paths of instructions: big integers, strings, dynamic checks and LangF's primitives.

use super::*;
use crate::hir::{Primitive, ValueKind};
use crate::runtime::INTEGER_BITS;
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use std::borrow::Cow;
use std::cmp::Ordering;

/// Output past this is dropped, with a mark.
const OUTPUT_BYTES: usize = 16 << 20;
/// An operation on this much data takes long enough to be worth a look at the clock.
const SLOW_BYTES: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// # Safety
/// `value` is live.
#[inline(always)]
pub(super) unsafe fn expect(value: Value, want: Want) -> Result<(), Fault> {
    // SAFETY: the caller's promise.
    let (found, fields) = unsafe { value.layout() };
    let fits = match want {
        Want::Integer => found == shape::BIG,
        Want::Boolean => found <= shape::TRUE,
        Want::String => found == shape::STRING,
        Want::List => matches!(found, shape::NIL | shape::CONS),
        Want::NonEmptyList => found == shape::CONS,
        Want::Box => found == shape::BOX,
        Want::Tuple(length) => found == shape::TUPLE && fields >= length as usize,
        Want::Function(given) if found == shape::CLOSURE => {
            // SAFETY: a closure starts with the address of its code, and an `Arity` stands before
            // that.
            match unsafe { (*value.code().sub(1)).op } {
                Op::Arity { parameters } if parameters != given => {
                    return Err(RuntimeError::Arity {
                        takes: parameters,
                        given,
                    }
                    .into());
                }
                _ => true,
            }
        }
        Want::Function(1) => found == shape::CONTINUATION,
        Want::Function(given) if found == shape::CONTINUATION => {
            return Err(RuntimeError::ContinuationArity(given).into());
        }
        Want::Function(_) => false,
    };
    if fits {
        Ok(())
    } else {
        Err(RuntimeError::Wrong(want, value).into())
    }
}

impl Machine {
    /// An object whose one field is no pointer, since a collection may come first.
    pub(super) fn object(&mut self, at: Cursor, shape: u32, field: Value) -> Result<Value, Fault> {
        loop {
            if let Some(object) = self.heap.allocate(shape, 1) {
                // SAFETY: the object was just made with one field.
                unsafe { *object.field_address(0) = field };
                return Ok(object);
            }
            self.collect(at, 2)?;
        }
    }

    pub(super) fn blob(&mut self, at: Cursor, shape: u32, blob: Blob) -> Result<Value, Fault> {
        if self.heap.blobs_want_collection() {
            self.collect(at, 2)?;
        }
        let object = self.object(at, shape, Value::ZERO)?;
        // SAFETY: the object was just made with one field.
        unsafe { *object.field_address(0) = self.heap.keep(blob) };
        Ok(object)
    }

    /// An integer is small whenever it can be, so equal words mean equal integers.
    pub(super) fn integer(&mut self, at: Cursor, number: IBig) -> Result<Value, Fault> {
        match i64::try_from(&number).ok().and_then(Value::small) {
            Some(small) => Ok(small),
            None if number.bit_len() > INTEGER_BITS => Err(Limit::IntegerSize.into()),
            None => self.blob(at, shape::BIG, Blob::Big(number)),
        }
    }

    pub(super) fn number(&self, value: Value) -> Result<Cow<'_, IBig>, Fault> {
        match self.heap.blob(value) {
            Some(Blob::Big(number)) => Ok(Cow::Borrowed(number)),
            _ if value.is_small() => Ok(Cow::Owned(value.as_small().into())),
            _ => Err(RuntimeError::Wrong(Want::Integer, value).into()),
        }
    }

    fn numbers(&self, a: Value, b: Value) -> Result<[Cow<'_, IBig>; 2], Fault> {
        let numbers = [self.number(a)?, self.number(b)?];
        if numbers
            .iter()
            .any(|number| number.bit_len() > 8 * SLOW_BYTES)
        {
            self.budget.check()?;
        }
        Ok(numbers)
    }

    pub(super) fn bytes(&self, value: Value) -> &[u8] {
        if let Some(Blob::Bytes(bytes)) = self.heap.blob(value) {
            bytes
        } else {
            &[]
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn arithmetic(
        &mut self,
        at: Cursor,
        operation: Arithmetic,
        a: Value,
        b: Value,
    ) -> Result<Value, Fault> {
        let [a, b] = self.numbers(a, b)?;
        let a = &*a;
        let b = &*b;
        let result = match operation {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply if a.bit_len() + b.bit_len() > INTEGER_BITS + 1 => {
                return Err(Limit::IntegerSize.into());
            }
            Arithmetic::Multiply => a * b,
            Arithmetic::Divide | Arithmetic::Remainder if b.is_zero() => {
                return Err(RuntimeError::DivisionByZero.into());
            }
            Arithmetic::Divide => a / b,
            Arithmetic::Remainder => a % b,
        };
        self.integer(at, result)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn compare(&self, a: Value, b: Value) -> Result<Ordering, Fault> {
        self.numbers(a, b).map(|[a, b]| a.cmp(&b))
    }

    /// # Safety
    /// As for `interpret`.
    #[inline(never)]
    pub(super) unsafe fn rare(
        &mut self,
        at: Cursor,
        op: &Rare,
        shapes: &[Shape],
        options: &mut RunOptions,
    ) -> Result<(), Fault> {
        // SAFETY: the registers are the frame's and hold live values; a checked `Select` finds its
        // field.
        unsafe {
            let read = |reg: Reg| *at.fp.add(reg as usize);
            let (dst, value) = match *op {
                Rare::Is { dst, src, kind } => {
                    let found = match read(src).layout().0 {
                        shape::BIG => ValueKind::Int,
                        shape::FALSE | shape::TRUE => ValueKind::Boolean,
                        shape::TUPLE => ValueKind::Tuple,
                        shape::CLOSURE | shape::CONTINUATION => ValueKind::Function,
                        _ => ValueKind::List,
                    };
                    (dst, Value::boolean(found == kind))
                }
                Rare::Select { dst, src, label } => {
                    let (Shape::Record(names), Shape::Text(name)) = (
                        Shape::of(shapes, read(src).layout().0),
                        Shape::of(shapes, label),
                    ) else {
                        return Err(RuntimeError::Unbound.into());
                    };
                    (
                        dst,
                        read(src).field(
                            names
                                .iter()
                                .position(|field| field == name)
                                .ok_or(RuntimeError::Unbound)?,
                        ),
                    )
                }
                Rare::Equal { dst, a, b } => {
                    (dst, Value::boolean(self.are_equal(read(a), read(b))?))
                }
                Rare::Concat { dst, a, b } => (dst, self.concat(at, read(a), read(b))?),
                Rare::Primitive {
                    primitive,
                    dst,
                    a,
                    b,
                } => (
                    dst,
                    self.primitive(at, primitive, read(a), read(b), options)?,
                ),
                Rare::NoMatch { src } => return Err(RuntimeError::NoMatch(read(src)).into()),
                Rare::Unbound => return Err(RuntimeError::Unbound.into()),
                Rare::UnknownFunction => return Err(RuntimeError::UnknownFunction.into()),
                Rare::NeedsItself => return Err(RuntimeError::NeedsItself.into()),
                Rare::ReturnOutsideFunction => {
                    return Err(RuntimeError::ReturnOutsideFunction.into());
                }
                Rare::Exit => return Err(RuntimeError::Exit.into()),
            };
            *at.fp.add(dst as usize) = value;
        }
        Ok(())
    }

    /// MiniScala's `eq`. A function is equal to nothing, not even to itself.
    ///
    /// # Safety
    /// Both are live.
    unsafe fn are_equal(&self, a: Value, b: Value) -> Result<bool, Fault> {
        let mut pending = Vec::new();
        let mut next = Some((a, b));
        // Values share their parts, so this can take far longer than making them did.
        let mut work = 0;
        while let Some((a, b)) = next {
            // SAFETY: the caller's promise, and the fields of a live object are live.
            let (layout @ (found, fields), other) = unsafe { (a.layout(), b.layout()) };
            let agree = layout == other
                && match found {
                    _ if !a.is_object() => a == b,
                    shape::BIG => self.compare(a, b)?.is_eq(),
                    shape::STRING => self.bytes(a) == self.bytes(b),
                    shape::CLOSURE => false,
                    _ => {
                        // SAFETY: both have this many fields.
                        pending.extend(
                            (0..fields)
                                .rev()
                                .map(|n| unsafe { (a.field(n), b.field(n)) }),
                        );
                        true
                    }
                };
            if !agree {
                return Ok(false);
            }
            work += 1 + fields + self.bytes(a).len();
            if work > 16 * SLOW_BYTES {
                work = 0;
                self.budget.check()?;
            }
            next = pending.pop();
        }
        Ok(true)
    }

    fn concat(&mut self, at: Cursor, a: Value, b: Value) -> Result<Value, Fault> {
        let parts = [self.bytes(a), self.bytes(b)];
        let length = parts[0].len() + parts[1].len();
        if length > SLOW_BYTES {
            self.budget.check()?;
        }
        // `size` must fit in 31 bits.
        if length > (self.budget.available(self.claimed) / 4).min((1 << 30) - 1) {
            return Err(Limit::Memory.into());
        }
        self.blob(at, shape::STRING, Blob::Bytes(parts.concat()))
    }

    fn primitive(
        &mut self,
        at: Cursor,
        primitive: Primitive,
        a: Value,
        b: Value,
        options: &mut RunOptions,
    ) -> Result<Value, Fault> {
        let count = |count: usize| Value(2 * count as i64);
        let within = |what, position: Value, length: usize| {
            let position = position.as_small();
            usize::try_from(position)
                .ok()
                .filter(|position| *position < length)
                .ok_or(RuntimeError::OutOfRange {
                    what,
                    position,
                    length,
                })
        };
        Ok(match primitive {
            Primitive::Argc => count(options.arguments.len()),
            Primitive::Arg => {
                let argument = &options.arguments[within("argument", a, options.arguments.len())?];
                self.blob(at, shape::STRING, Blob::Bytes(argument.clone().into()))?
            }
            Primitive::Fail => return Err(RuntimeError::Failed(a).into()),
            Primitive::Print => {
                let mut output = std::mem::take(&mut self.output);
                let text = self.bytes(a);
                let room = OUTPUT_BYTES.checked_sub(output.len());
                match (&mut options.stream, room) {
                    (Some(stream), _) => stream(text),
                    (None, Some(room)) if text.len() > room => {
                        output.extend(text[..room].iter().chain(crate::base::CUT_MARK.as_bytes()))
                    }
                    (None, Some(_)) => output.extend(text),
                    (None, None) => {}
                }
                self.output = output;
                self.budget.check()?;
                Value::constant(shape::UNIT)
            }
            Primitive::Size => count(self.bytes(a).len()),
            Primitive::Sub => count(self.bytes(a)[within("byte", b, self.bytes(a).len())?].into()),
        })
    }
}
