//! Old names and functions, kept so that programs written against an earlier release still compile.
//! Those releases could split a long block into several items; no block is split now.

pub use crate::{ensure_stack as deep, scala_tests as host};

use crate::description::{Syntax, TypeSystem};
use crate::{Lang, Parse, SyntaxKind, TextRange};
use std::ops::Range;

/// The first five languages. Released programs match on it, so it can gain no others: see [`Lang`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Fabric,
    Fiber,
    Stfae,
    Pcf,
    LangF,
}

impl From<Language> for Lang {
    fn from(language: Language) -> Self {
        match language {
            Language::Fabric => Self::FABRIC,
            Language::Fiber => Self::FIBER,
            Language::Stfae => Self::STFAE,
            Language::Pcf => Self::PCF,
            Language::LangF => Self::LANGF,
        }
    }
}

impl Language {
    pub const ALL: [Self; 5] = [
        Self::Fabric,
        Self::Fiber,
        Self::Stfae,
        Self::Pcf,
        Self::LangF,
    ];

    /// The same language if it is one of the five, and otherwise its nearest relative.
    pub fn nearest_to(language: Lang) -> Self {
        match (language.syntax, language.type_system) {
            (Syntax::Pfpl, _) => Self::Pcf,
            (Syntax::MlLike, _) => Self::LangF,
            (_, TypeSystem::Untyped) => Self::Fiber,
            (_, TypeSystem::Simple | TypeSystem::Subtyping | TypeSystem::Inferred) => Self::Stfae,
            _ => Self::Fabric,
        }
    }

    fn exactly(language: Lang) -> Option<Self> {
        Some(Self::nearest_to(language)).filter(|old| Lang::from(*old) == language)
    }

    pub fn name(self) -> &'static str {
        Lang::from(self).name()
    }

    pub fn id(self) -> &'static str {
        Lang::from(self).id()
    }

    pub fn extension(self) -> &'static str {
        Lang::from(self).extension()
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::exactly(Lang::from_id(id)?)
    }

    pub fn from_path(path: &str) -> Option<Self> {
        Self::exactly(Lang::from_path(path)?)
    }

    pub fn keywords(self) -> &'static [SyntaxKind] {
        Lang::from(self).keywords()
    }

    pub fn name_marks(self) -> &'static str {
        Lang::from(self).name_marks()
    }

    pub fn course_refuses_comments(self) -> bool {
        Lang::from(self).course_refuses_comments()
    }
}

/// `count` items in the place of those at the positions `replaced`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub replaced: Range<usize>,
    pub count: usize,
}

impl Parse {
    #[deprecated = "it knows only the first five languages; use `lang`"]
    pub fn language(&self) -> Language {
        Language::nearest_to(self.lang())
    }

    /// The same as `new`.
    pub fn split(language: Language, text: &str) -> Self {
        Self::new(language, text)
    }

    /// The same as `update`, with no splice if no item has changed.
    pub fn update_in_parts(
        &mut self,
        text: &str,
        removed: TextRange,
        inserted: usize,
    ) -> Vec<Splice> {
        match self.update(text, removed, inserted) {
            (replaced, 0) if replaced.is_empty() => Vec::new(),
            (replaced, count) => vec![Splice { replaced, count }],
        }
    }

    /// Zero, since no item holds another.
    pub fn inner_count(&self, _index: usize) -> usize {
        0
    }

    /// Nothing, since no item holds another.
    pub fn shell_of(&self, _index: usize) -> Option<usize> {
        None
    }

    /// The same as `item_at`.
    pub fn last_item_before(&self, offset: crate::TextSize) -> usize {
        self.item_at(offset)
    }
}
