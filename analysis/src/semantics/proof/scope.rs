//! Environments, each an earlier one with a few more names.

use super::legend::Label;
use crate::hir::Namespace;
use crate::names::Name;
use rustc_hash::FxHashMap;
use std::fmt;

/// It is written as its name.
#[derive(Clone, Copy, Default)]
pub struct Env {
    frame: Option<usize>,
    pub label: Option<Label>,
}

impl fmt::Display for Env {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.label {
            Some(label) => label.fmt(out),
            None => out.write_str("∅"),
        }
    }
}

/// What an environment has for a name.
pub trait Binding: Clone {
    /// What else the rules carry along.
    type State: Default;
    const LETTER: &'static str;

    fn namespace(&self) -> Namespace {
        Namespace::Value
    }

    /// Its entry in an environment's definition, unless it is only the rules' own note.
    fn write(&self, name: &Name, legend: &super::Legend, state: &Self::State) -> Option<String>;

    fn extended(base: Option<Label>, entries: &str) -> String {
        match base {
            Some(base) => format!("{base}[{entries}]"),
            None => format!("[{entries}]"),
        }
    }
}

struct Frame<B> {
    parent: Option<usize>,
    bindings: Vec<(Name, B)>,
    positions: FxHashMap<(Namespace, Name), usize>,
}

impl<B: Binding> Frame<B> {
    fn bind(&mut self, name: Name, binding: B) {
        let key = (binding.namespace(), name.clone());
        let position = *self.positions.entry(key).or_insert(self.bindings.len());
        match self.bindings.get_mut(position) {
            Some(shadowed) => shadowed.1 = binding,
            None => self.bindings.push((name, binding)),
        }
    }
}

/// They refer to each other by position, so a recursive closure makes no cycle.
pub struct Scopes<B>(Vec<Frame<B>>);

impl<B: Binding> Scopes<B> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn push(&mut self, parent: Env, label: Label, bindings: Vec<(Name, B)>) -> Env {
        self.0.push(Frame {
            parent: parent.frame,
            bindings: Vec::new(),
            positions: FxHashMap::default(),
        });
        let env = Env {
            frame: Some(self.0.len() - 1),
            label: Some(label),
        };
        self.fill(env, bindings);
        env
    }

    /// Adds to an environment that `push` made, for values that hold that environment.
    pub fn fill(&mut self, env: Env, bindings: Vec<(Name, B)>) {
        if let Some(frame) = env.frame {
            bindings
                .into_iter()
                .for_each(|(name, binding)| self.0[frame].bind(name, binding));
        }
    }

    fn chain(&self, env: Env) -> impl Iterator<Item = usize> {
        std::iter::successors(env.frame, |frame| self.0[*frame].parent)
    }

    pub fn get(&self, env: Env, namespace: Namespace, name: &Name) -> Option<B> {
        let key = (namespace, name.clone());
        self.chain(env).find_map(|frame| {
            let frame = &self.0[frame];
            Some(frame.bindings[*frame.positions.get(&key)?].1.clone())
        })
    }

    /// What `env` adds to `base`, which it extends, in order.
    pub fn since(&self, base: Env, env: Env) -> Vec<(Name, B)> {
        let frames: Vec<usize> = self
            .chain(env)
            .take_while(|frame| Some(*frame) != base.frame)
            .collect();
        frames
            .iter()
            .rev()
            .flat_map(|frame| self.0[*frame].bindings.clone())
            .collect()
    }
}
