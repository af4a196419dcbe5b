//! A value is one word. Its low bits tell an integer (`0`), an object (`01`) and a constant such as
//! `true` (`11`).
//! An object is a header, with its shape and size, and then its fields.

use super::Instruction;
use crate::base::Name;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Value(pub i64);

/// The shapes that every program has.
pub(crate) mod shape {
    pub const FALSE: u32 = 0;
    pub const TRUE: u32 = 1;
    pub const UNIT: u32 = 2;
    pub const NIL: u32 = 3;
    pub const CONS: u32 = 4;
    pub const TUPLE: u32 = 5;
    /// The code's address, then the captured values.
    pub const CLOSURE: u32 = 6;
    /// A variable's value; for a lazy one, also the closure that computes it, or zero once it has.
    pub const CELL: u32 = 7;
    /// These two hold the position of a `Blob`.
    pub const BIG: u32 = 8;
    pub const STRING: u32 = 9;
    /// These two hold the value, then the position of the `Shape` that spells the injection's
    /// types.
    pub const LEFT: u32 = 10;
    pub const RIGHT: u32 = 11;
    /// A suspended frame: see `control.rs`.
    pub const CONTINUATION: u32 = 12;
    /// Only as the first of the two values that a constructor's closure holds. The second is its variant.
    pub const CONSTRUCTOR: u32 = 13;
    pub const BOX: u32 = 14;
    /// An argument that is passed by name: the closure that computes it.
    pub const DELAYED: u32 = 15;
    pub const FIRST_DECLARED: u32 = 16;
}

/// A shape that a program declares.
#[derive(PartialEq, Eq, Hash, Clone)]
pub(crate) enum Shape {
    /// With its number of fields.
    Variant(Name, usize),
    Record(Box<[Name]>),
    /// Text that instructions refer to: a field's name, or how an injection is written.
    Text(Name),
}

impl Shape {
    pub fn of(shapes: &[Shape], shape: u32) -> &Shape {
        &shapes[(shape - shape::FIRST_DECLARED) as usize]
    }
}

impl Value {
    pub const ZERO: Value = Value(0);

    pub const fn constant(shape: u32) -> Value {
        Value((shape as i64) << 2 | 3)
    }

    pub const fn boolean(truth: bool) -> Value {
        Value::constant(truth as u32)
    }

    pub fn small(number: i64) -> Option<Value> {
        number.checked_mul(2).map(Value)
    }

    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn as_small(self) -> i64 {
        self.0 >> 1
    }

    pub fn is_object(self) -> bool {
        self.0 & 3 == 1
    }

    /// Instructions are aligned, so the collector takes an address for an integer.
    pub(super) fn address(ip: *const Instruction) -> Value {
        Value(ip as i64)
    }

    pub(super) fn as_address(self) -> *const Instruction {
        self.0 as *const Instruction
    }

    pub(super) fn header(shape: u32, fields: usize) -> Value {
        Value((fields as i64) << 32 | i64::from(shape) << 1)
    }

    pub(super) fn object(header: *mut Value) -> Value {
        Value(header as i64 + 1)
    }

    pub(super) fn header_address(self) -> *mut Value {
        (self.0 - 1) as *mut Value
    }

    pub(super) fn field_address(self, field: usize) -> *mut Value {
        self.header_address().wrapping_add(1 + field)
    }

    /// # Safety
    /// The value is a live object that has this field.
    pub(super) unsafe fn field(self, field: usize) -> Value {
        // SAFETY: the caller's promise.
        unsafe { *self.field_address(field) }
    }

    /// # Safety
    /// The value is a live closure.
    pub(super) unsafe fn code(self) -> *const Instruction {
        // SAFETY: the caller's promise.
        unsafe { self.field(0) }.as_address()
    }

    /// # Safety
    /// The value is a live object.
    pub(super) unsafe fn has_shape(self, shape: u32) -> bool {
        // SAFETY: the caller's promise.
        unsafe { *self.header_address() }.0 as u32 == shape << 1
    }

    /// The shape of a value of a data type.
    ///
    /// # Safety
    /// It is a constant or a live object.
    #[inline(always)]
    pub(super) unsafe fn variant(self) -> u32 {
        match self.0 & 2 {
            // SAFETY: the caller's promise.
            0 => (unsafe { *self.header_address() }).0 as u32 >> 1,
            _ => (self.0 >> 2) as u32,
        }
    }

    /// The shape and the number of fields; a small integer has the shape `BIG`.
    ///
    /// # Safety
    /// If the value is an object, it is live.
    #[inline(always)]
    pub(super) unsafe fn layout(self) -> (u32, usize) {
        if self.is_object() {
            // SAFETY: the caller's promise.
            let header = unsafe { *self.header_address() }.0;
            (header as u32 >> 1, (header >> 32) as usize)
        } else if self.is_small() {
            (shape::BIG, 0)
        } else {
            ((self.0 >> 2) as u32, 0)
        }
    }
}
