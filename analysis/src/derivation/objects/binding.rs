//! What an environment can have for a name, and how the handouts write that entry.

use super::{Address, Id, Meaning};
use crate::base::Name;
use crate::derivation::phrase::{Code, Member, Part, phrase};
use crate::hir::Namespace;
use crate::term::Variant;
use crate::types::Ty;
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub type Bindings = Vec<(Name, Binding)>;

#[derive(Clone)]
pub enum Binding {
    Type(Ty),
    /// A variable in a language with polymorphism and mutation.
    Scheme {
        quantified: Vec<Name>,
        ty: Ty,
        mutable: bool,
    },
    Generalised(Generalised),
    /// A first-order function.
    Function(Rc<Member>),
    Data(Rc<Data>),
    Enum(Rc<Enum>),
    TypeVariable,
    Meaning(Meaning),
    Value(Id),
    /// With the way that its rule writes it, such as a name that a side condition has given it.
    NamedValue(Id, Part),
    Address(Address),
}

/// A type scheme whose variables are those of a solution.
#[derive(Clone)]
pub struct Generalised {
    pub variables: Vec<Address>,
    pub ty: Ty,
}

impl Generalised {
    pub fn written(&self) -> Part {
        let ty = Part::WholeType(self.ty.clone());
        match self.variables[..] {
            [] => ty,
            _ => phrase!("∀{}.{}", Part::list(&self.variables, ", "), ty),
        }
    }
}

/// The definition of a data type.
pub struct Data {
    pub params: Vec<Name>,
    pub variants: Vec<Variant>,
    pub code: Code,
    /// The same code, or the name `Δ` if it is long.
    pub brief: Part,
}

impl Data {
    pub fn new(member: Rc<Member>, params: Vec<Name>, variants: Vec<Variant>) -> Self {
        let code = Code::Member(member);
        Self {
            params,
            variants,
            brief: Part::WholeCode(code.clone()).named_if_long("Δ"),
            code,
        }
    }
}

/// An `enum` as a type environment has it. The order of its variants means nothing.
pub struct Enum {
    /// Nothing where no data type has parameters.
    pub params: Option<Vec<Name>>,
    pub variants: Vec<Variant>,
}

impl Enum {
    /// A later variant hides an earlier one of its name.
    pub fn new(params: Option<Vec<Name>>, declared: &[Variant]) -> Self {
        let mut seen = FxHashSet::default();
        let latest = declared.iter().rev().filter(|(name, _)| seen.insert(name));
        let mut variants: Vec<Variant> = latest.cloned().collect();
        variants.reverse();
        Self { params, variants }
    }

    pub fn params(&self) -> &[Name] {
        self.params.as_deref().unwrap_or_default()
    }

    /// `A() + B(num)`, or `[T]{A() + B(T)}`
    pub fn written(&self) -> Part {
        let variant = |(name, fields): &Variant| phrase!("{}({})", name, Part::whole_types(fields));
        let sum = Part::list(self.variants.iter().map(variant), " + ");
        match self.params.as_deref() {
            None => sum,
            Some([]) => phrase!("{{}}", sum),
            Some(params) => phrase!("[{}]{{}}", Part::list(params, ", "), sum),
        }
    }
}

impl Binding {
    pub fn namespace(&self) -> Namespace {
        match self {
            Self::Data(_) | Self::Enum(_) | Self::TypeVariable => Namespace::Type,
            Self::Meaning(meaning) => meaning.namespace(),
            Self::Function(_) => Namespace::Function,
            _ => Namespace::Value,
        }
    }

    /// The type of a variable that is bound to this.
    pub fn ty(&self) -> Option<&Ty> {
        match self {
            Self::Type(ty)
            | Self::Scheme { ty, .. }
            | Self::Generalised(Generalised { ty, .. })
            | Self::Meaning(Meaning::Variable(ty)) => Some(ty),
            _ => None,
        }
    }

    pub fn address(&self) -> Option<Address> {
        match self {
            Self::Address(address) => Some(*address),
            _ => None,
        }
    }

    /// Its entry in an environment's definition, unless it is only the rules' own note.
    pub fn entry(&self, name: &Name) -> Option<Part> {
        Some(match self {
            Self::Type(ty) => phrase!("{} : {}", name, Part::WholeType(ty.clone())),
            Self::Scheme {
                quantified,
                ty,
                mutable,
            } => {
                let scheme = scheme(quantified, Part::WholeType(ty.clone()));
                let mutability = if *mutable { "var" } else { "val" };
                phrase!("{} : ({}, {})", name, scheme, mutability)
            }
            Self::Generalised(scheme) => phrase!("{} : {}", name, scheme.written()),
            Self::Function(member) => phrase!(
                "{} ↦ ({})",
                name,
                Part::Code("d", Code::Member(member.clone()))
            ),
            Self::Data(data) => phrase!("{} = {}", name, Part::WholeCode(data.code.clone())),
            Self::Enum(declared) => phrase!("{} = {}", name, declared.written()),
            Self::TypeVariable => name.into(),
            Self::Meaning(meaning) => phrase!("{} ↦ {}", name, meaning.written()?),
            Self::Value(value) => phrase!("{} ↦ {}", name, value),
            Self::NamedValue(_, named) => phrase!("{} ↦ {}", name, named),
            Self::Address(address) => phrase!("{} ↦ {}", name, address),
        })
    }
}

pub fn scheme(quantified: &[Name], ty: Part) -> Part {
    match quantified {
        [] => ty,
        _ => phrase!("∀{}. {}", Part::list(quantified, ", "), ty),
    }
}
