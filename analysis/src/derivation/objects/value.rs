//! The values of the languages whose rules have environments.

use super::{Address, Env, Id, MachinePart, State};
use crate::base::Name;
use crate::derivation::phrase::{Part, phrase};
use crate::hir::ValueKind;
use crate::term::{Param, Style, Term, string_in_line};
use crate::types::Ty;
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use std::rc::Rc;
use treadle_syntax::Lang;

pub enum Value {
    Int(IBig),
    Bool(bool),
    Unit,
    Str(Rc<[u16]>),
    Nil,
    Cons(Id, Id),
    Tuple(Vec<Id>),
    Record(Rc<[Name]>, Vec<Id>),
    Closure {
        params: Vec<Name>,
        body: Term,
        env: Env,
    },
    TypeAbstraction {
        variable: Name,
        body: Term,
        env: Env,
    },
    Delayed {
        body: Term,
        env: Env,
    },
    Constructor(Name),
    Variant(Name, Vec<Id>),
    Continuation(State),
    Box(Address),
    /// What a solution has for a type variable. Nothing while it is unsolved.
    Type(Option<Ty>),
    /// No program computes one, but it is named and compared as a value is.
    OfMachine(MachinePart),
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

    /// The value of `λx.e` or of `∀α.e`.
    pub fn of_abstraction(params: &[Param], body: &Term, env: Env) -> Self {
        match params.first().and_then(Param::type_variable) {
            Some(variable) => Self::TypeAbstraction {
                variable: variable.clone(),
                body: body.clone(),
                env,
            },
            None => Self::closure(params, body, env),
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

    /// As the course prints it, except for the values that only the handout can write.
    pub fn written(&self, language: Lang, style: Style) -> Part {
        let notation = language.notation();
        match self {
            Self::Int(number) => Part::Integer(number.clone()),
            Self::Bool(truth) => notation.boolean(*truth).into(),
            Self::Unit => notation.unit.into(),
            Self::Str(units) => Name::new(&string_in_line(language, units)).into(),
            Self::Nil => "Nil".into(),
            Self::Cons(head, tail) => phrase!("({} :: {})", head, tail),
            Self::Tuple(parts) => phrase!("({})", Part::list(parts, ", ")),
            Self::Record(names, parts) => {
                let fields = names.iter().zip(parts);
                let fields = fields.map(|(name, part)| phrase!("{}={}", name, part));
                phrase!("{{}}", Part::list(fields, ", "))
            }
            Self::Closure { params, body, env } => {
                let params = Part::list(params, language.phrasing.lambda_separator);
                let shape = match language.phrasing.lambda_brackets.open {
                    "" => "⟨λ{}.{}, {}⟩",
                    _ => "⟨λ({}).{}, {}⟩",
                };
                phrase!(shape, params, Part::InnerTerm(body.clone()), env)
            }
            Self::TypeAbstraction {
                variable,
                body,
                env,
            } => phrase!("⟨∀{}.{}, {}⟩", variable, Part::InnerTerm(body.clone()), env),
            Self::Delayed { body, env } => {
                phrase!("⟨⟨{}, {}⟩⟩", Part::InnerTerm(body.clone()), env)
            }
            Self::Continuation(state) => phrase!("⟨{}⟩", state.written()),
            Self::Box(address) => address.into(),
            Self::Type(ty) => ty.as_ref().map_or("•".into(), Part::from),
            Self::OfMachine(part) => part.written(language),
            Self::Constructor(name) => phrase!("⟨{}⟩", name),
            Self::Variant(name, parts)
                if parts.is_empty() && notation.bare_variants && style.rule_notation.is_none() =>
            {
                name.into()
            }
            Self::Variant(name, parts) => phrase!("{}({})", name, Part::list(parts, ", ")),
        }
    }

    /// It prints as at least this many bytes. Only the values that one judgement can make large count.
    pub(super) fn least_bytes(&self) -> usize {
        match self {
            // A digit holds under four bits.
            Self::Int(number) => number.bit_len() / 4,
            Self::Str(units) => units.len(),
            Self::Closure { params, .. } => 2 * params.len(),
            _ => 0,
        }
    }
}
