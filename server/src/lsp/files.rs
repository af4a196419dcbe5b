//! What the server needs from the disk: a copy of the library to jump into, and the files of a workspace.

use super::convert::Positions;
use super::state::key;
use crate::lines::{Lines, Unit};
use crate::source::{Source, language_of, programs_in, replace_atomically};
use std::collections::BTreeSet;
use std::path::PathBuf;
use tower_lsp::lsp_types::{Location, SymbolInformation, Url};
use treadle_analysis::{Document, Stdlib};
use treadle_syntax::{Language, TextRange};

const SEARCHED_FILES: usize = 2_000;

/// A place in the library, as a read-only file in the user's cache that any editor can open.
pub fn in_library(language: Language, range: TextRange, unit: Unit) -> Option<Location> {
    let text = treadle_analysis::library_source(language)?;
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let caches = [
        variable("XDG_CACHE_HOME"),
        variable("LOCALAPPDATA"),
        variable("HOME").map(|home| home.join(".cache")),
        Some(std::env::temp_dir()),
    ];
    let copy_in = |cache: PathBuf| -> std::io::Result<PathBuf> {
        let folder = cache.join(concat!("treadle-", env!("CARGO_PKG_VERSION")));
        let path = folder.join(format!("library.{}", language.extension()));
        if std::fs::read(&path).ok().as_deref() != Some(text.as_bytes()) {
            std::fs::create_dir_all(&folder)?;
            let mut permissions = tempfile::tempfile_in(&folder)?.metadata()?.permissions();
            permissions.set_readonly(true);
            replace_atomically(&path, text.as_bytes(), permissions)?;
        }
        Ok(path)
    };
    let uri = Url::from_file_path(caches.into_iter().flatten().find_map(|cache| copy_in(cache).ok())?).ok()?;
    Some(Positions { uri: &uri, text, lines: &Lines::new(text, unit) }.location(range))
}

/// The symbols of the programs in `folders` whose keys are not among `open`.
pub fn symbols(
    folders: Vec<PathBuf>,
    open: BTreeSet<String>,
    unit: Unit,
    stdlib: Stdlib,
) -> impl Iterator<Item = Vec<SymbolInformation>> {
    let paths = folders.into_iter().flat_map(|folder| programs_in(&folder, true)).flatten().take(SEARCHED_FILES);
    paths.filter_map(move |path| {
        let uri = Url::from_file_path(&path).ok().filter(|uri| !open.contains(&key(uri)))?;
        let text = std::fs::File::open(&path).and_then(Source::read).ok()?.text;
        let file = Document::new(language_of(&path)?, text, stdlib).into_analysis();
        Some(
            Positions { uri: &uri, text: file.text(), lines: &Lines::new(file.text(), unit) }
                .symbol_list(file.outline(), None),
        )
    })
}
