//! A language's keywords, comments and other lexical facts.

use crate::SyntaxKind;

pub(crate) struct Lexicon {
    pub keywords: &'static [SyntaxKind],
    /// The built-in types whose names no declaration and no type variable may take.
    pub reserved_types: &'static [&'static str],
    pub comments: Comments,
    pub course_refuses_comments: bool,
    pub strings: StringUnits,
    /// Otherwise `_` is a name like any other.
    pub underscore_is_wildcard: bool,
    /// The token that a pasted `≠` stands for.
    pub not_equal: SyntaxKind,
    /// The same for `→`.
    pub arrow: SyntaxKind,
    /// What a name may hold besides letters, digits and `_`.
    pub name_marks: &'static str,
    pub capitals_mark_constructors: bool,
    /// Whether `<a, b>` is a pair, so that `>` never starts a longer token.
    pub angle_pairs: bool,
    pub backslash_is_fn: bool,
    /// Whether `+=` and `*=` are tokens.
    pub compound_assignments: bool,
    /// The character that, directly before digits, is part of the number.
    pub sign: Option<u8>,
    pub advice: &'static [Advice],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Comments {
    /// `//` and `/* */`.
    Slashes,
    /// `(* *)`, which nests.
    ParenStar,
}

/// What a string literal is a sequence of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StringUnits {
    Utf16,
    Bytes,
    /// The bytes of any text up to the next `"`, with no escapes.
    Verbatim,
}

/// Some tokens of other languages, and what to tell someone who wrote one of them.
pub(crate) type Advice = (&'static [&'static str], &'static str);

impl Lexicon {
    pub const SCALA_LIKE: Self = Self {
        keywords: &[],
        reserved_types: &[],
        comments: Comments::Slashes,
        course_refuses_comments: true,
        strings: StringUnits::Utf16,
        underscore_is_wildcard: false,
        not_equal: SyntaxKind::BangEq,
        arrow: SyntaxKind::FatArrow,
        name_marks: "",
        capitals_mark_constructors: false,
        angle_pairs: false,
        backslash_is_fn: false,
        compound_assignments: false,
        sign: None,
        advice: &[],
    };

    pub const ML_LIKE: Self = Self {
        comments: Comments::ParenStar,
        strings: StringUnits::Bytes,
        underscore_is_wildcard: true,
        not_equal: SyntaxKind::Diamond,
        arrow: SyntaxKind::Arrow,
        ..Self::SCALA_LIKE
    };

    /// The end of a sentence about `token`, or nothing.
    pub fn advice_on(&self, token: &str) -> String {
        let mut advice = self.advice.iter();
        let known = advice.find(|(tokens, _)| tokens.contains(&token));
        known.map_or_else(String::new, |(_, text)| format!(": {text}"))
    }
}

impl Comments {
    pub fn example(self) -> &'static str {
        match self {
            Self::Slashes => "`// …`",
            Self::ParenStar => "`(* … *)`",
        }
    }
}
