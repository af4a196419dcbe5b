//! How a language writes types, values and terms.

#[non_exhaustive]
pub struct Notation {
    pub builtin_types: &'static [(&'static str, BuiltinType)],
    pub arrow: &'static str,
    /// What stands between a name and its type.
    pub colon: &'static str,
    pub type_arguments_open: &'static str,
    /// What stands between `['a]` and the type that it quantifies.
    pub after_quantifier: &'static str,
    pub quantifier: Quantifier,
    /// Whether `(A, B) => C` is a function of two parameters.
    pub parameter_lists: bool,
    pub infix_products: bool,
    /// What stands between the two types of such a product.
    pub product: &'static str,
    pub negative_sign: &'static str,
    /// Whether a number is written with `z` and `s`.
    pub unary_numbers: bool,
    pub false_word: &'static str,
    pub true_word: &'static str,
    pub not_equal: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub concatenation: &'static str,
    pub unit: &'static str,
    pub tuple: Brackets,
    /// Around the fields of a variant.
    pub variant: Brackets,
    /// Whether a variant with no fields goes without them.
    pub bare_variants: bool,
    pub first_case_prefix: &'static str,
    /// The text before the pattern of each case but the first.
    pub later_case_prefix: &'static str,
    pub function_keyword: &'static str,
    pub local_definitions: LocalDefinitions,
}

/// How a polymorphic type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    /// `['a] ['b] 'a -> 'b`
    Prefix,
    /// `[A][B](A => B)`
    AroundBody,
    /// `[A, B](A) => B`. Its course prints that as `[A, B](A => B)`, which does not parse.
    OfFunction { is_printed_around: bool },
    /// `∀A.∀B.A → B`
    Sign,
    /// `[A, B] { A => B }`
    Scheme,
}

/// How a course's handouts write terms and types in their rules.
#[non_exhaustive]
pub struct RuleNotation {
    pub terms: AbstractSyntax,
    /// These stand in place of the language's own.
    pub signs: Notation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AbstractSyntax {
    /// The concrete syntax, except that a function is `λx:τ.e`.
    WithLambdas,
    /// `val x = e × e in if e e e`
    Mathematical,
    /// `ap(lam[τ](x.e); e)`
    Operators,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentBrackets {
    /// `[A, B]`
    Shared,
    /// `[A] [B]`
    OneEach,
}

impl Notation {
    pub(crate) const SCALA_LIKE: Self = Self {
        builtin_types: &[],
        arrow: " => ",
        colon: ": ",
        type_arguments_open: "[",
        after_quantifier: " ",
        quantifier: Quantifier::Prefix,
        parameter_lists: true,
        infix_products: false,
        product: " * ",
        negative_sign: "-",
        unary_numbers: false,
        false_word: "false",
        true_word: "true",
        not_equal: "!=",
        and: "&&",
        or: "||",
        concatenation: "^",
        unit: "()",
        tuple: Brackets::ROUND,
        variant: Brackets::ROUND,
        bare_variants: true,
        first_case_prefix: "case ",
        later_case_prefix: "case ",
        function_keyword: "def ",
        local_definitions: LocalDefinitions::EndedBySemicolons,
    };

    pub(crate) const ML_LIKE: Self = Self {
        arrow: " -> ",
        colon: " : ",
        after_quantifier: " -> ",
        parameter_lists: false,
        first_case_prefix: "",
        later_case_prefix: "| ",
        local_definitions: LocalDefinitions::LetInEnd,
        ..Self::SCALA_LIKE
    };

    pub fn boolean(&self, truth: bool) -> &'static str {
        if truth {
            self.true_word
        } else {
            self.false_word
        }
    }

    pub fn around_fields(&self, count: usize) -> Brackets {
        self.variant.only_if(count > 0 || !self.bare_variants)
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
}
