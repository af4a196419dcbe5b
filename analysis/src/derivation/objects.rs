//! The environments, values, stores and addresses that the rules make. They refer to each other by
//! position, so a recursive closure makes no cycle, and nothing is freed recursively.

mod binding;
mod machine;
mod meaning;
mod value;

use super::phrase::{Part, phrase};
use crate::base::Name;
use crate::hir::Namespace;
use crate::types::{Head, Ty, has};
pub use binding::{Binding, Bindings, Data, Enum, Generalised, scheme};
pub use machine::{MachinePart, Pending, Scope, State, Task};
pub use meaning::{Layer, Meaning, MetaFunction, TyCon, TyCons};
use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use treadle_syntax::description::TypeSystem;
use treadle_syntax::{Lang, TextRange};
pub use value::Value;

/// The least text that an address comes to, once there are enough of them to matter.
const ADDRESS_BYTES: usize = 32;

/// An environment. The default is the empty one.
#[derive(Clone, Copy, Default)]
pub struct Env(pub Option<usize>);

/// A store. The default is the empty one.
#[derive(Clone, Copy, Default)]
pub struct Store(pub Option<usize>);

/// A value.
#[derive(Clone, Copy)]
pub struct Id(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(pub usize);

impl Address {
    /// Where the store is a solution: the type variable that this is.
    pub fn as_type(self) -> Ty {
        Ty::atom(Head::Meta(self.0 as u32))
    }

    pub fn of_type(ty: &Ty) -> Option<Self> {
        match ty.head() {
            Head::Meta(position) => Some(Self(*position as usize)),
            _ => None,
        }
    }
}

/// The type with a name for each such variable, which is only good for printing.
pub fn with_variable_names(ty: &Ty, mut name: impl FnMut(Address) -> Name) -> Ty {
    if !ty.has(has::META) {
        return ty.clone();
    }
    ty.map_heads(has::META, &mut |head| match head {
        Head::Meta(position) => Some(Head::Written(name(Address(*position as usize)))),
        _ => None,
    })
}

/// The letters that name a language's stores and its addresses.
pub fn store_letters(language: Lang) -> (&'static str, &'static str) {
    match language.type_system {
        TypeSystem::Inferred => ("ψ", "α"),
        _ => ("M", "a"),
    }
}

pub type Cells = Vec<(Address, Id)>;

/// `a₁ ↦ v₁, a₂ ↦ v₂`
pub fn cell_entries(cells: &Cells) -> Part {
    let entry = |(address, value): &(Address, Id)| phrase!("{} ↦ {}", address, value);
    Part::list(cells.iter().map(entry), ", ")
}

pub enum Object {
    Env(Frame),
    Value(Rc<Value>),
    Store(Version),
    Address,
}

/// An earlier store, with some cells written.
pub struct Version {
    pub earlier: Store,
    pub written: Cells,
    /// All its cells. The versions share what they have in common.
    pub contents: RedBlackTreeMap<Address, Id>,
}

/// What an environment adds to the one that it extends.
pub struct Frame {
    pub parent: Env,
    pub origin: Origin,
    /// A later one hides an earlier one of the same name.
    pub bindings: Bindings,
    positions: FxHashMap<(Namespace, Name), usize>,
}

impl Frame {
    pub fn holds_functions(&self) -> bool {
        matches!(self.bindings[..], [(_, Binding::Function(_)), ..])
    }
}

pub enum Origin {
    Extension,
    /// It was made empty and filled later, so its values may hold it.
    Recursion,
    /// `E₁ ⊕ … ⊕ Eₙ`
    Union(Vec<Env>),
}

#[derive(Default)]
pub struct Objects {
    all: Vec<Object>,
    /// The store that the rule's next premise starts from.
    pub store: Store,
    /// The same for the first-order functions.
    pub functions: Env,
    /// How much the rules have gone through, where one of them can take long.
    pub work: usize,
    pub type_constructors: TyCons,
    /// They print as at least this many bytes.
    pub least_bytes: usize,
}

impl Objects {
    /// In the order in which they were made.
    pub fn all(&self) -> &[Object] {
        &self.all
    }

    fn add(&mut self, object: Object) -> usize {
        self.all.push(object);
        self.all.len() - 1
    }

    pub fn make(&mut self, value: Value) -> Id {
        self.least_bytes += value.least_bytes();
        Id(self.add(Object::Value(Rc::new(value))))
    }

    pub fn value(&self, id: Id) -> Rc<Value> {
        match &self.all[id.0] {
            Object::Value(value) => value.clone(),
            _ => unreachable!("only `make` gives out an id"),
        }
    }

    pub fn make_part(&mut self, part: MachinePart) -> Id {
        self.make(Value::OfMachine(part))
    }

    pub fn machine_part(&self, id: Id) -> Option<&MachinePart> {
        match &self.all[id.0] {
            Object::Value(value) if let Value::OfMachine(part) = &**value => Some(part),
            _ => None,
        }
    }

    pub fn state(&self, id: Id) -> Option<State> {
        match self.machine_part(id)? {
            MachinePart::State(state) => Some(*state),
            _ => None,
        }
    }

    /// Nothing for the empty continuation.
    pub fn first_task(&self, tasks: Id) -> Option<&Pending> {
        match self.machine_part(tasks)? {
            MachinePart::Tasks(first) => Some(first),
            _ => None,
        }
    }

    /// The top value and the stack under it. Nothing for the empty stack.
    pub fn top(&self, stack: Id) -> Option<(Id, Id)> {
        match self.machine_part(stack)? {
            MachinePart::Stack(top, rest) => Some((*top, *rest)),
            _ => None,
        }
    }

    /// `task :: rest`
    pub fn put_before(&mut self, rest: Id, task: Task, range: Option<TextRange>) -> Id {
        let length = 1 + self.first_task(rest).map_or(0, |next| next.length);
        self.make_part(MachinePart::Tasks(Pending {
            task,
            rest,
            length,
            range,
        }))
    }

    pub fn fresh_address(&mut self) -> Address {
        self.least_bytes += ADDRESS_BYTES;
        Address(self.add(Object::Address))
    }

    pub fn version(&self, store: Store) -> Option<&Version> {
        match &self.all[store.0?] {
            Object::Store(version) => Some(version),
            _ => None,
        }
    }

    pub fn read(&self, address: Address) -> Option<Id> {
        self.version(self.store)?.contents.get(&address).copied()
    }

    /// Goes on to the store that has these cells too.
    pub fn write(&mut self, cells: Cells) {
        self.store = self.update(self.store, cells);
    }

    /// `M[a ↦ v, …]`
    pub fn update(&mut self, earlier: Store, written: Cells) -> Store {
        if written.is_empty() {
            return earlier;
        }
        let contents = self.version(earlier).map(|it| it.contents.clone());
        let mut contents = contents.unwrap_or_default();
        for (address, value) in &written {
            contents.insert_mut(*address, *value);
        }
        Store(Some(self.add(Object::Store(Version {
            earlier,
            written,
            contents,
        }))))
    }

    pub fn environment(&mut self, parent: Env, origin: Origin, bindings: Bindings) -> Env {
        let positions = (bindings.iter().enumerate())
            .map(|(position, (name, binding))| ((binding.namespace(), name.clone()), position))
            .collect();
        Env(Some(self.add(Object::Env(Frame {
            parent,
            origin,
            bindings,
            positions,
        }))))
    }

    /// `env` with more names.
    pub fn extend(&mut self, env: Env, bindings: Bindings) -> Env {
        if bindings.is_empty() {
            return env;
        }
        self.environment(env, Origin::Extension, bindings)
    }

    /// An environment of only these. It has a name even if it is empty.
    pub fn single(&mut self, bindings: Bindings) -> Env {
        self.environment(Env::default(), Origin::Extension, bindings)
    }

    /// An extension of `env` that `fill` is to complete.
    pub fn recursive(&mut self, env: Env) -> Env {
        self.environment(env, Origin::Recursion, Vec::new())
    }

    /// Makes an environment that is still empty stand for another.
    pub fn redirect(&mut self, env: Env, target: Env) {
        if let Some(Object::Env(frame)) = env.0.map(|position| &mut self.all[position]) {
            frame.parent = target;
        }
    }

    pub fn fill(&mut self, env: Env, bindings: Bindings) {
        let Some(Object::Env(frame)) = env.0.map(|position| &mut self.all[position]) else {
            return;
        };
        for (name, binding) in bindings {
            let key = (binding.namespace(), name.clone());
            let position = *frame.positions.entry(key).or_insert(frame.bindings.len());
            match frame.bindings.get_mut(position) {
                Some(hidden) => hidden.1 = binding,
                None => frame.bindings.push((name, binding)),
            }
        }
    }

    pub fn frame(&self, env: Env) -> Option<&Frame> {
        match &self.all[env.0?] {
            Object::Env(frame) => Some(frame),
            _ => None,
        }
    }

    pub fn lookup(&self, env: Env, namespace: Namespace, name: &Name) -> Option<Binding> {
        let key = (namespace, name.clone());
        std::iter::successors(self.frame(env), |frame| self.frame(frame.parent))
            .find_map(|frame| Some(frame.bindings[*frame.positions.get(&key)?].1.clone()))
    }

    /// What `env` adds to `base`, which it extends, in order.
    pub fn since(&self, base: Env, mut env: Env) -> Bindings {
        let mut frames = Vec::new();
        while env.0 != base.0
            && let Some(frame) = self.frame(env)
        {
            frames.push(frame);
            env = frame.parent;
        }
        let added = frames.iter().rev().flat_map(|frame| &frame.bindings);
        added.cloned().collect()
    }
}
