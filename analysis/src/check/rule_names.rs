//! The handouts' names for the rules that all checkers share.

use crate::hir::Def;
use treadle_syntax::Language;

/// How a handout derives a run of definitions and the expression that they reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declarations {
    /// One rule for each group, with the rest of the run as a premise.
    Nested,
    /// One rule for the whole run, with a judgement for each declaration.
    Listed {
        let_rule: &'static str,
        program_rule: &'static str,
    },
}

pub fn declarations(language: Language) -> Declarations {
    match language {
        Language::Fabric | Language::Fiber | Language::Stfae | Language::Pcf => {
            Declarations::Nested
        }
        Language::LangF => Declarations::Listed {
            let_rule: "E_LET",
            program_rule: "PROG",
        },
    }
}

pub fn definition(language: Language, def: &Def) -> &'static str {
    match language {
        Language::Fabric | Language::Fiber => match def {
            Def::Val { .. } => "Val",
            Def::Lazy { .. } => "Lazy",
            Def::Fun { .. } => "Def",
            Def::Data { .. } | Def::Alias { .. } => "Type",
        },
        Language::Stfae => match def {
            Def::Val {
                annotation: None, ..
            } => "τ-Val",
            _ => "τ-Val_τ",
        },
        Language::Pcf => "let",
        Language::LangF => match def {
            Def::Val { .. } | Def::Lazy { .. } => "D_VAL",
            Def::Fun { .. } => "D_FUN",
            Def::Data { .. } => "D_DATATYPE",
            Def::Alias { .. } => "D_TYPE",
        },
    }
}

/// The rule for the definitions from `first` on, with the expression that they reach.
pub fn scope(language: Language, first: &Def) -> &'static str {
    match declarations(language) {
        Declarations::Listed { let_rule, .. } => let_rule,
        Declarations::Nested if first.is_recursive() => "RecDefs",
        Declarations::Nested => definition(language, first),
    }
}

/// The rule that finds a written type well-formed, if the handout makes that a premise.
pub fn annotation(language: Language) -> Option<&'static str> {
    match language {
        Language::Fabric => Some("WellFormed"),
        Language::Fiber | Language::Stfae | Language::Pcf => None,
        Language::LangF => Some("TYPE"),
    }
}
