//! The five languages, as plain data.

mod lexicons;

use crate::SyntaxKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Fabric,
    Fiber,
    Stfae,
    Pcf,
    LangF,
}

impl Language {
    pub const ALL: [Language; 5] = [
        Self::Fabric,
        Self::Fiber,
        Self::Stfae,
        Self::Pcf,
        Self::LangF,
    ];

    pub(crate) fn lexicon(self) -> &'static Lexicon {
        match self {
            Self::Fabric => &lexicons::FABRIC,
            Self::Fiber => &lexicons::FIBER,
            Self::Stfae => &lexicons::STFAE,
            Self::Pcf => &lexicons::PCF,
            Self::LangF => &lexicons::LANGF,
        }
    }

    /// The name as the handout writes it.
    pub fn name(self) -> &'static str {
        self.lexicon().name
    }

    /// The name in the protocol and on the command line.
    pub fn id(self) -> &'static str {
        self.lexicon().id
    }

    pub fn extension(self) -> &'static str {
        self.lexicon().extension
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|language| language.id().eq_ignore_ascii_case(id))
    }

    pub fn from_path(path: &str) -> Option<Self> {
        let (_, extension) = path.rsplit_once('.')?;
        Self::ALL
            .into_iter()
            .find(|language| language.extension().eq_ignore_ascii_case(extension))
    }

    pub fn keywords(self) -> &'static [SyntaxKind] {
        self.lexicon().keywords
    }

    /// What a name may hold besides letters, digits and `_`.
    pub fn name_marks(self) -> &'static str {
        self.lexicon().name_marks
    }

    /// Whether comments are Treadle's addition, which the course's own parser refuses.
    pub fn course_refuses_comments(self) -> bool {
        self.lexicon().course_refuses_comments
    }
}

/// The names of FABRIC's built-in types, which its programs may not declare or use for a type
/// variable.
pub(crate) const FABRIC_RESERVED_TYPES: [&str; 3] = ["Int", "Boolean", "Unit"];

pub(crate) struct Lexicon {
    pub name: &'static str,
    pub id: &'static str,
    pub extension: &'static str,
    pub keywords: &'static [SyntaxKind],
    pub comments: Comments,
    pub course_refuses_comments: bool,
    pub strings: Strings,
    /// Otherwise `_` is a name like any other.
    pub underscore_is_wildcard: bool,
    /// The token that a pasted `≠` stands for.
    pub not_equal: SyntaxKind,
    /// What a name may hold besides letters, digits and `_`.
    pub name_marks: &'static str,
    pub capitals_mark_constructors: bool,
    /// Whether `<a, b>` is a pair, so that `>` never starts a longer token.
    pub angle_pairs: bool,
    pub backslash_is_fn: bool,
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
pub(crate) enum Strings {
    Utf16,
    Bytes,
}

/// What to tell someone who wrote one of these tokens of another language.
pub(crate) struct Advice {
    pub tokens: &'static [&'static str],
    pub text: &'static str,
}

impl Lexicon {
    /// The end of a sentence about `token`, or nothing.
    pub fn advice_on(&self, token: &str) -> String {
        let known = self
            .advice
            .iter()
            .find(|advice| advice.tokens.contains(&token));
        known.map_or_else(String::new, |advice| format!(": {}", advice.text))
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
