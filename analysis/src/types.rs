//! Interned types. Equal parts are shared, so a type whose text doubles with each line of a program
//! still takes one node a line. Each traversal must therefore skip the nodes that it has seen.

mod lattice;
mod named;
mod print;
mod symbol;
pub mod usefulness;

use crate::base::{Interner, Name, Recent};
use crate::hir::{BinderId, SymbolId};
pub(crate) use lattice::{have_one_form, join};
pub(crate) use print::{Reader, TypePrinter, show, show_to};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};
pub use symbol::Symbol;
use treadle_syntax::description::BuiltinType;
use treadle_syntax::ensure_stack;

/// Sharing cannot help abbreviations that double a type's distinct parts, so one substitution stops
/// at this many.
const REWRITTEN_PARTS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// Fits everything. It follows an error, or in FIBER stands for a value of which nothing is
    /// known.
    Unknown,
    /// What is left of a substitution that was given up; the checker reports it where it appears.
    Oversized,
    Int,
    Boolean,
    Unit,
    String,
    Top,
    Bot,
    Void,
    /// The parameters, then the result.
    Function,
    Tuple,
    Sum,
    Record(Box<[Name]>),
    Data(Name, SymbolId),
    Var(Name, BinderId),
    /// Binds `Bound(0)` in its one part. The name is only for printing.
    Forall(Name),
    Bound(u32),
    /// An omitted type argument that is being inferred.
    Meta(u32),
    /// A name as the source has it, unresolved; for printing programs.
    Written(Name),
    /// What FIBER knows of a list or a function: `Nil`, a head and a tail, either, or the
    /// parameters and the result.
    Nil,
    Cons,
    List,
    Closure(Box<[Name]>),
    Continuation,
    Box,
}

impl From<BuiltinType> for Head {
    fn from(ty: BuiltinType) -> Self {
        match ty {
            BuiltinType::Int => Self::Int,
            BuiltinType::Boolean => Self::Boolean,
            BuiltinType::Unit => Self::Unit,
            BuiltinType::String => Self::String,
            BuiltinType::Top => Self::Top,
            BuiltinType::Bot => Self::Bot,
            BuiltinType::Void => Self::Void,
        }
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    head: Head,
    parts: Box<[Ty]>,
    contents: u8,
    /// How many enclosing `Forall`s the type refers to.
    loose: u32,
}

/// What a type holds somewhere inside.
pub(crate) mod has {
    pub const UNKNOWN: u8 = 1;
    pub const VAR: u8 = 2;
    pub const META: u8 = 4;
    pub const FORALL: u8 = 8;
    pub const DATA: u8 = 16;
    /// Integers or strings.
    pub const BASE: u8 = 32;
    pub const OVERSIZED: u8 = 64;
    /// What lets two different types be equal.
    pub const INEXACT: u8 = UNKNOWN | META | FORALL;
}

/// `Unknown` has no node. Every table of types starts out full of it, and the threads that check
/// would fight over its count of references.
#[derive(Clone, Debug)]
pub struct Ty(Option<Arc<Node>>);

impl PartialEq for Ty {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl Eq for Ty {}

impl Hash for Ty {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.address().hash(state);
    }
}

macro_rules! atoms {
    ($($function:ident $head:ident)*) => {$(
        pub fn $function() -> Ty {
            static ATOM: LazyLock<Ty> = LazyLock::new(|| Ty::atom(Head::$head));
            ATOM.clone()
        }
    )*};
}

impl Ty {
    atoms!(int Int boolean Boolean unit Unit);

    pub fn unknown() -> Ty {
        Ty(None)
    }

    fn address(&self) -> *const Node {
        self.0.as_ref().map_or(std::ptr::null(), Arc::as_ptr)
    }

    fn contents(&self) -> u8 {
        self.0.as_ref().map_or(has::UNKNOWN, |node| node.contents)
    }

    fn loose(&self) -> u32 {
        self.0.as_ref().map_or(0, |node| node.loose)
    }

    pub fn new(head: Head, parts: impl Into<Box<[Ty]>>) -> Ty {
        static TYPES: LazyLock<Interner<Node>> = LazyLock::new(|| {
            Interner::new(|node: &Node| {
                node.parts
                    .iter()
                    .filter_map(|part| part.0.clone())
                    .collect()
            })
        });
        let parts = parts.into();
        let inner = parts.iter().map(|part| part.loose()).max().unwrap_or(0);
        let (own, loose) = match head {
            Head::Unknown => return Ty::unknown(),
            Head::Oversized => (has::OVERSIZED, 0),
            Head::Var(..) => (has::VAR, 0),
            Head::Int | Head::String => (has::BASE, 0),
            Head::Meta(_) => (has::META, 0),
            Head::Data(..) => (has::DATA, inner),
            Head::Forall(_) => (has::FORALL, inner.saturating_sub(1)),
            Head::Bound(level) => (0, level + 1),
            _ => (0, inner),
        };
        let contents = parts.iter().fold(own, |all, part| all | part.contents());
        thread_local!(static RECENT: Recent<Node> = Recent::default());
        let node = Node {
            head,
            parts,
            contents,
            loose,
        };
        Ty(Some(
            RECENT.with(|recent| TYPES.intern_through(recent, node)),
        ))
    }

    pub fn builtin(ty: BuiltinType) -> Ty {
        match ty {
            BuiltinType::Int => Ty::int(),
            BuiltinType::Boolean => Ty::boolean(),
            other => Ty::atom(other.into()),
        }
    }

    pub fn atom(head: Head) -> Ty {
        Ty::new(head, [])
    }

    pub fn function(params: impl IntoIterator<Item = Ty>, result: Ty) -> Ty {
        Ty::new(
            Head::Function,
            params.into_iter().chain([result]).collect::<Box<[_]>>(),
        )
    }

    /// `body`, abstracted over type variables, the first outermost.
    pub fn forall(variables: &[Ty], body: &Ty) -> Ty {
        let bound = body.rewrite(&mut |ty, depth| match ty.head() {
            Head::Var(..) => Some(
                variables
                    .iter()
                    .rev()
                    .position(|variable| variable == ty)
                    .map_or_else(
                        || ty.clone(),
                        |level| Ty::atom(Head::Bound(depth + level as u32)),
                    ),
            ),
            _ => (!ty.has(has::VAR) || variables.is_empty()).then(|| ty.clone()),
        });
        let names = variables.iter().filter_map(|variable| {
            if let Head::Var(name, _) = variable.head() {
                Some(name)
            } else {
                None
            }
        });
        names.rfold(bound, |ty, name| Ty::new(Head::Forall(name.clone()), [ty]))
    }

    pub fn head(&self) -> &Head {
        self.0.as_ref().map_or(&Head::Unknown, |node| &node.head)
    }

    pub fn parts(&self) -> &[Ty] {
        self.0.as_ref().map_or(&[], |node| &node.parts)
    }

    pub(crate) fn has(&self, contents: u8) -> bool {
        self.contents() & contents != 0
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.loose() == 0
    }

    pub fn is_unknown(&self) -> bool {
        self.0.is_none()
    }

    /// Whether they differ at most in the names of bound variables.
    pub(crate) fn equals(&self, other: &Ty) -> bool {
        let nameless = |ty: &Ty| {
            ty.map_heads(has::FORALL, &mut |head| {
                matches!(head, Head::Forall(_)).then(|| Head::Forall(Name::new("")))
            })
        };
        self == other || self.has(has::FORALL) && nameless(self) == nameless(other)
    }

    /// The parameters and the result of a function type.
    pub fn signature(&self) -> Option<(&[Ty], &Ty)> {
        self.parts()
            .split_last()
            .filter(|_| *self.head() == Head::Function)
            .map(|(result, params)| (params, result))
    }

    /// The names that the type's leading `Forall`s bind.
    pub fn quantified(&self) -> impl Iterator<Item = &Name> {
        let layers = std::iter::successors(Some(self), |ty| ty.parts().first());
        layers.map_while(|ty| {
            if let Head::Forall(name) = ty.head() {
                Some(name)
            } else {
                None
            }
        })
    }

    /// Puts `args` for the leading bound variables, all at once. Bound variables have no names, so
    /// none is captured.
    pub fn instantiate(&self, args: &[Ty]) -> Ty {
        let count = self.quantified().take(args.len()).count() as u32;
        let body = (0..count).fold(self, |ty, _| &ty.parts()[0]);
        body.rewrite(&mut |ty, depth| match ty.head() {
            _ if ty.loose() <= depth => Some(ty.clone()),
            Head::Bound(level) => Some(
                count
                    .checked_sub(level - depth + 1)
                    .map_or_else(Ty::unknown, |n| args[n as usize].clone()),
            ),
            _ => None,
        })
    }

    /// Replaces each part for which `replace`, told how many `Forall`s enclose it, gives a type.
    pub(crate) fn rewrite(&self, replace: &mut impl FnMut(&Ty, u32) -> Option<Ty>) -> Ty {
        fn walk(
            ty: &Ty,
            depth: u32,
            replace: &mut impl FnMut(&Ty, u32) -> Option<Ty>,
            done: &mut FxHashMap<(Ty, u32), Ty>,
        ) -> Ty {
            if done.len() > REWRITTEN_PARTS {
                return Ty::atom(Head::Oversized);
            }
            if let Some(replaced) = replace(ty, depth).or_else(|| {
                (!done.is_empty())
                    .then(|| done.get(&(ty.clone(), depth)).cloned())
                    .flatten()
            }) {
                return replaced;
            }
            let inner = depth + u32::from(matches!(ty.head(), Head::Forall(_)));
            let parts: Box<[Ty]> = ensure_stack(|| {
                ty.parts()
                    .iter()
                    .map(|part| walk(part, inner, replace, done))
                    .collect()
            });
            let rebuilt = if *parts == *ty.parts() {
                ty.clone()
            } else {
                Ty::new(ty.head().clone(), parts)
            };
            // A shallow part is quicker to rebuild than to remember.
            if ty
                .parts()
                .iter()
                .flat_map(Ty::parts)
                .any(|part| !part.parts().is_empty())
                || ty.parts().len() > 4
            {
                done.insert((ty.clone(), depth), rebuilt.clone());
            }
            rebuilt
        }
        let rewritten = walk(self, 0, replace, &mut FxHashMap::default());
        if rewritten.has(has::OVERSIZED) {
            Ty::atom(Head::Oversized)
        } else {
            rewritten
        }
    }

    /// Gives each part that holds any of `contents` the head that `replace` has for it, if it has
    /// one.
    pub(crate) fn map_heads(
        &self,
        contents: u8,
        replace: &mut dyn FnMut(&Head) -> Option<Head>,
    ) -> Ty {
        let mut done = FxHashMap::<&Ty, Ty>::default();
        let mut pending = vec![self];
        while let Some(&ty) = pending.last() {
            let waiting = pending.len();
            pending.extend(
                ty.parts()
                    .iter()
                    .filter(|part| part.has(contents) && !done.contains_key(part)),
            );
            if pending.len() == waiting {
                let parts: Vec<Ty> = ty
                    .parts()
                    .iter()
                    .map(|part| done.get(part).unwrap_or(part).clone())
                    .collect();
                done.insert(
                    ty,
                    Ty::new(
                        replace(ty.head()).unwrap_or_else(|| ty.head().clone()),
                        parts,
                    ),
                );
                pending.pop();
            }
        }
        done[self].clone()
    }

    /// The distinct parts, this type included, that hold any of `contents`.
    pub(crate) fn parts_with(&self, contents: u8) -> impl Iterator<Item = &Ty> {
        let mut pending = vec![self];
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let next = std::iter::from_fn(|| pending.pop())
                .find(|ty| ty.has(contents) && seen.insert(*ty))?;
            pending.extend(next.parts().iter().rev());
            Some(next)
        })
    }

    /// The data types that the type mentions.
    pub(crate) fn data_types(&self) -> impl Iterator<Item = (&Name, SymbolId)> {
        self.parts_with(has::DATA).filter_map(|ty| {
            if let Head::Data(name, id) = ty.head() {
                Some((name, *id))
            } else {
                None
            }
        })
    }

    pub fn field(&self, name: &Name) -> Option<&Ty> {
        let Head::Record(names) = self.head() else {
            return None;
        };
        names
            .iter()
            .position(|field| field == name)
            .map(|at| &self.parts()[at])
    }
}
