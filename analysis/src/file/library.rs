//! The definitions that come before a program: FABRIC's library, and LangF's initial environment.

use super::queries::{Database, Origin};
use super::{CheckedFile, LiveFile, Viewpoint};
use crate::dialects::dialect;
use crate::hir::Namespace;
use crate::names::Name;
use crate::types::Ty;
use std::sync::{LazyLock, OnceLock};
use treadle_syntax::{Language, Parse};

/// When FABRIC's library is in scope.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stdlib {
    /// When the program uses a library name that it does not define.
    #[default]
    Auto,
    Always,
    Never,
}

/// The language's library, or its initial environment. Its bodies are checked only when first
/// needed.
pub fn library(language: Language) -> Option<&'static CheckedFile> {
    static LIBRARIES: [OnceLock<CheckedFile>; Language::ALL.len()] =
        [const { OnceLock::new() }; Language::ALL.len()];
    let source = dialect(language).library_source()?;
    Some(LIBRARIES[language as usize].get_or_init(|| {
        let origin = Origin {
            language,
            embedded: true,
            is_library_text: true,
        };
        let parse = Parse::new(language, source);
        LiveFile::open(
            Database::default(),
            origin,
            parse,
            source.into(),
            Stdlib::Never,
        )
        .into_checked()
    }))
}

/// The `Bool` of LangF's initial environment.
pub fn library_bool() -> Ty {
    static BOOL: LazyLock<Ty> = LazyLock::new(|| {
        let name = Name::new("Bool");
        let symbol = library(Language::LangF)
            .and_then(|library| library.scope.lookup(Namespace::Type, &name, Viewpoint::END));
        symbol.map_or_else(Ty::unknown, |symbol| symbol.ty.clone())
    });
    BOOL.clone()
}
