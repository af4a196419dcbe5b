//! The values of FIBER, STFAE and FABRIC, and FABRIC's store.

use crate::dialects::dialect;
use crate::hir::ValueKind;
use crate::names::Name;
use crate::semantics::proof::legend::Label;
use crate::semantics::proof::prover::{Halt, Prover};
use crate::semantics::proof::scope::{Binding, Env};
use crate::semantics::proof::{Legend, listed};
use crate::semantics::term::{Param, Term};
use dashu_int::IBig;
use std::rc::Rc;
use treadle_syntax::Language;

pub type P<'a> = Prover<'a, Slot>;

/// Values refer to each other by position, so that none is ever freed recursively.
#[derive(Clone, Copy)]
pub struct Id(usize);

pub enum Value {
    Int(IBig),
    Bool(bool),
    Unit,
    Nil,
    Cons(Id, Id),
    Tuple(Vec<Id>),
    Record(Rc<[Name]>, Vec<Id>),
    Closure {
        params: Vec<Name>,
        body: Term,
        env: Env,
    },
    Delayed {
        body: Term,
        env: Env,
    },
    Constructor(Name),
    Variant(Name, Vec<Id>),
}

impl Value {
    pub fn closure(params: &[Param], body: &Term, env: Env) -> Self {
        let params = params
            .iter()
            .filter_map(Param::value)
            .map(|(name, _)| name.clone());
        Self::Closure {
            params: params.collect(),
            body: body.clone(),
            env,
        }
    }

    /// FIBER's `type(v)`.
    pub fn kind(&self) -> ValueKind {
        match self {
            Self::Int(_) => ValueKind::Int,
            Self::Bool(_) => ValueKind::Boolean,
            Self::Tuple(_) => ValueKind::Tuple,
            Self::Nil | Self::Cons(..) => ValueKind::List,
            _ => ValueKind::Function,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Address {
    pub label: Label,
    pub cell: usize,
}

/// What an environment has for a name: in FABRIC an address, and otherwise the value itself.
#[derive(Clone, Copy)]
pub enum Slot {
    Value(Id),
    /// With the name that a side condition has given it.
    Named(Id, Label),
    Address(Address),
}

/// The latest store. Each is made from the one before, and no rule goes back to an earlier one.
#[derive(Default)]
pub struct Store {
    pub label: Option<Label>,
    pub cells: Vec<Option<Id>>,
}

#[derive(Default)]
pub struct Heap {
    /// Each with its text, or the name of that.
    values: Vec<(Rc<Value>, String)>,
    pub store: Store,
}

impl Heap {
    pub fn get(&self, id: Id) -> Rc<Value> {
        self.values[id.0].0.clone()
    }

    pub fn text(&self, id: Id) -> &str {
        &self.values[id.0].1
    }

    pub fn store_name(&self) -> String {
        self.store
            .label
            .map_or("∅".into(), |label| label.to_string())
    }
}

impl Binding for Slot {
    type State = Heap;
    const LETTER: &'static str = "σ";

    fn write(&self, name: &Name, _: &Legend, heap: &Heap) -> Option<String> {
        Some(match self {
            Self::Value(id) => format!("{name} ↦ {}", heap.text(*id)),
            Self::Named(_, label) | Self::Address(Address { label, .. }) => {
                format!("{name} ↦ {label}")
            }
        })
    }
}

impl P<'_> {
    /// As the course prints it, except for the values that only the handout can write.
    pub fn written(&mut self, value: &Value) -> String {
        let notation = &dialect(self.language).notation;
        let heap = &self.state;
        let all = |parts: &[Id]| listed(parts.iter().map(|part| heap.text(*part)), ", ");
        match value {
            Value::Int(number) => number.to_string(),
            Value::Bool(truth) => notation.boolean(*truth).into(),
            Value::Unit => notation.unit.into(),
            Value::Nil => "Nil".into(),
            Value::Cons(head, tail) => format!("({} :: {})", heap.text(*head), heap.text(*tail)),
            Value::Tuple(parts) => format!("({})", all(parts)),
            Value::Record(names, parts) => {
                let fields = names
                    .iter()
                    .zip(parts)
                    .map(|(name, part)| format!("{name}={}", heap.text(*part)));
                format!("{{{}}}", listed(fields, ", "))
            }
            Value::Closure { params, body, env } => {
                let separator = if self.language == Language::Fiber {
                    " "
                } else {
                    ", "
                };
                format!(
                    "⟨λ{}.{}, {env}⟩",
                    listed(params, separator),
                    self.legend.part(body)
                )
            }
            Value::Delayed { body, env } => format!("⟨⟨{}, {env}⟩⟩", self.legend.part(body)),
            Value::Constructor(name) => format!("⟨{name}⟩"),
            Value::Variant(name, parts) if parts.is_empty() => name.to_string(),
            Value::Variant(name, parts) => format!("{name}({})", all(parts)),
        }
    }

    pub fn make(&mut self, value: Value) -> Id {
        let text = self.written(&value);
        self.legend.bytes += text.len();
        let text = self.legend.fit("v", text);
        self.state.values.push((Rc::new(value), text));
        Id(self.state.values.len() - 1)
    }

    /// A premise gave a value that has not the shape which the rule writes.
    pub fn value_is_not(&mut self, id: Id, shape: &str) -> Halt {
        self.fails(format!("{} is {shape}", self.state.text(id)))
    }
}
