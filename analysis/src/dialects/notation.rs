//! How a language writes types, values and terms.

use crate::names::Writer;
use dashu_int::IBig;

pub struct Notation {
    pub builtin_types: &'static [(&'static str, BuiltinType)],
    pub arrow: &'static str,
    /// What stands between a name and its type.
    pub colon: &'static str,
    pub type_arguments_open: &'static str,
    /// What stands between `['a]` and the type that it quantifies.
    pub after_quantifier: &'static str,
    /// Whether `(A, B) => C` is a function of two parameters.
    pub parameter_lists: bool,
    pub infix_products: bool,
    pub negative_sign: &'static str,
    /// Whether a number is written with `z` and `s`.
    pub unary_numbers: bool,
    pub false_word: &'static str,
    pub true_word: &'static str,
    pub not_equal: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub unit: &'static str,
    pub tuple: Brackets,
    /// Around the fields of a variant that has some.
    pub variant: Brackets,
    pub first_case_prefix: &'static str,
    /// The text before the pattern of each case but the first.
    pub later_case_prefix: &'static str,
    pub function_keyword: &'static str,
    pub local_definitions: LocalDefinitions,
    pub judgement: Judgement,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BuiltinType {
    Int,
    Boolean,
    Unit,
    String,
    Top,
    Bot,
    Void,
}

#[derive(Clone, Copy)]
pub struct Brackets {
    pub open: &'static str,
    pub close: &'static str,
}

impl Brackets {
    pub const NONE: Self = Self {
        open: "",
        close: "",
    };
    pub const ROUND: Self = Self {
        open: "(",
        close: ")",
    };
    pub const CURLY: Self = Self {
        open: "{",
        close: "}",
    };

    /// These brackets if they are `needed`, and otherwise none.
    pub fn only_if(self, needed: bool) -> Self {
        if needed { self } else { Self::NONE }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalDefinitions {
    /// `{ val x = 1; x }`
    EndedBySemicolons,
    /// `let val x = 1 in x end`
    LetInEnd,
}

/// The parts of `Γ ⊢ e : τ` that a handout chooses.
pub struct Judgement {
    pub environment: &'static str,
    pub sign: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentBrackets {
    /// `[A, B]`
    Shared,
    /// `[A] [B]`
    OneEach,
}

impl Notation {
    pub fn boolean(&self, truth: bool) -> &'static str {
        if truth {
            self.true_word
        } else {
            self.false_word
        }
    }

    pub fn type_argument_separator(&self, brackets: ArgumentBrackets) -> String {
        match brackets {
            ArgumentBrackets::Shared => ", ".into(),
            ArgumentBrackets::OneEach => format!("]{}", self.type_arguments_open),
        }
    }

    pub fn type_arguments(&self, types: &[String], brackets: ArgumentBrackets) -> String {
        let separator = self.type_argument_separator(brackets);
        format!("{}{}]", self.type_arguments_open, types.join(&separator))
    }

    pub fn integer(&self, number: &IBig, out: &mut Writer) {
        if !self.unary_numbers {
            out.push(&number.to_string().replace('-', self.negative_sign));
            return;
        }
        let count = usize::try_from(number).unwrap_or(usize::MAX);
        let successors = std::iter::repeat_n("s(", count);
        let closers = std::iter::repeat_n(")", count);
        for piece in successors.chain(["z"]).chain(closers) {
            if out.push(piece).is_full() {
                break;
            }
        }
    }
}
