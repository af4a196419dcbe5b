//! The facts that differ between the languages, as one complete table for each.
//! What differs in behaviour is a `match` on `Language`, on the floor that needs it.

mod fabric;
mod fiber;
mod langf;
mod notation;
mod pcf;
mod stfae;

pub use notation::{
    ArgumentBrackets, Brackets, BuiltinType, Judgement, LocalDefinitions, Notation,
};
use treadle_syntax::Language;

pub fn dialect(language: Language) -> &'static Dialect {
    match language {
        Language::Fabric => &fabric::DIALECT,
        Language::Fiber => &fiber::DIALECT,
        Language::Stfae => &stfae::DIALECT,
        Language::Pcf => &pcf::DIALECT,
        Language::LangF => &langf::DIALECT,
    }
}

pub struct Dialect {
    pub typed: bool,
    pub vals_take_annotations: bool,
    /// Whether a function of several parameters takes them one at a time.
    pub curried: bool,
    /// Whether neighbouring definitions are one recursive group, with no `and`.
    pub neighbours_recurse: bool,
    pub types_may_shadow: bool,
    pub pattern_names_may_repeat: bool,
    pub patterns_take_type_arguments: bool,
    /// Otherwise a pattern's constructor is whatever its name means there.
    pub patterns_find_variants_by_type: bool,
    pub result_may_be_data: bool,
    pub wraps_at_31_bits: bool,
    /// Whether the handout has a figure of derived forms.
    pub has_derived_forms: bool,
    /// Whether `f -1` subtracts, which someone who meant a negative number does not expect.
    pub negation_is_not_minus: bool,
    pub library: Option<Library>,
    pub notation: Notation,
}

/// The definitions that come before every program: a library, or an initial environment.
#[derive(Clone, Copy)]
pub struct Library {
    pub source: &'static str,
    /// Whether a program that uses none of its names goes without it.
    pub is_optional: bool,
}

impl Dialect {
    pub fn builtin_type(&self, name: &str) -> Option<BuiltinType> {
        let mut types = self.notation.builtin_types.iter();
        types
            .find(|(spelling, _)| *spelling == name)
            .map(|(_, ty)| *ty)
    }

    pub fn library_source(&self) -> Option<&'static str> {
        self.library.map(|library| library.source)
    }

    pub fn library_is_optional(&self) -> bool {
        self.library.is_some_and(|library| library.is_optional)
    }
}
