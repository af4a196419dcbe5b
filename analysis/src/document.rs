//! A file that is being edited.

mod link;

use crate::Analysis;
use crate::db::{Database, Item, Origin};
use crate::dialects::dialect;
use crate::hir::Namespace;
use crate::names::Name;
use crate::scope::Scope;
use crate::types::Ty;
use link::Staleness;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use std::sync::LazyLock;
use std::sync::{Arc, OnceLock};
use treadle_syntax::{ItemSyntax, Language, Parse, TextRange, TextSize};

/// When FABRIC's library is in scope.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stdlib {
    /// When the program uses a library name that it does not define.
    #[default]
    Auto,
    Always,
    Never,
}

pub struct Document {
    db: Database,
    origin: Origin,
    stdlib: Stdlib,
    analysis: Analysis,
    /// One input for each item of the parse.
    inputs: Vec<Item>,
    /// Salsa never frees an input, so those of deleted items are used again.
    spare_inputs: Vec<Item>,
    staleness: Staleness,
    group_ends: Vec<TextSize>,
}

/// The language's library, or its initial environment. Its bodies are checked only when first needed.
pub fn library(language: Language) -> Option<&'static Analysis> {
    static LIBRARIES: [OnceLock<Analysis>; Language::ALL.len()] = [const { OnceLock::new() }; Language::ALL.len()];
    let source = dialect(language).library_source()?;
    Some(LIBRARIES[language as usize].get_or_init(|| {
        let origin = Origin { language, embedded: true, is_library_text: true };
        Document::open(Database::default(), origin, source.into(), Stdlib::Never).into_analysis()
    }))
}

/// The `Bool` of LangF's initial environment.
pub fn library_bool() -> Ty {
    static BOOL: LazyLock<Ty> = LazyLock::new(|| {
        let name = Name::new("Bool");
        let symbol =
            library(Language::LangF).and_then(|library| library.scope.lookup(Namespace::Type, &name, usize::MAX));
        symbol.map_or_else(Ty::unknown, |symbol| symbol.ty.clone())
    });
    BOOL.clone()
}

impl Document {
    pub fn new(language: Language, text: String, stdlib: Stdlib) -> Self {
        let is_library_text = dialect(language).library_source() == Some(&text);
        Self::open(Database::default(), Origin { language, embedded: false, is_library_text }, text, stdlib)
    }

    /// A document that tells `observer` the name of each query that salsa executes for it.
    pub fn observed(language: Language, text: String, observer: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self::open(
            Database::observed(observer),
            Origin { language, embedded: false, is_library_text: false },
            text,
            Stdlib::Auto,
        )
    }

    fn open(db: Database, origin: Origin, text: String, stdlib: Stdlib) -> Self {
        let parse = Parse::new(origin.language, &text);
        let count = parse.item_count();
        let analysis = Analysis { text, parse, items: Vec::new(), scope: Scope::default(), origin, stdlib };
        let (inputs, spare_inputs, group_ends) = Default::default();
        let mut document =
            Self { db, origin, stdlib, analysis, inputs, spare_inputs, staleness: Staleness::All, group_ends };
        document.replace_inputs(0..0, count);
        document
    }

    pub fn text(&self) -> &str {
        &self.analysis.text
    }

    pub fn language(&self) -> Language {
        self.origin.language
    }

    /// Replaces `range`, which must lie on character boundaries. Only parsing happens now.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        let analysis = &mut self.analysis;
        analysis.text.replace_range(std::ops::Range::<usize>::from(range), text);
        let (replaced, count) = analysis.parse.update(&analysis.text, range, text.len());
        self.staleness.note(replaced.clone(), count);
        self.replace_inputs(replaced, count);
        self.notice_library_text();
    }

    /// A copy of the library has its privileges only while it is the library's very text.
    fn notice_library_text(&mut self) {
        let is_library_text = dialect(self.language()).library_source() == Some(self.text());
        if is_library_text != self.origin.is_library_text {
            self.origin.is_library_text = is_library_text;
            self.analysis.origin = self.origin;
            for input in self.inputs.iter().chain(&self.spare_inputs) {
                input.set_origin(&mut self.db).to(self.origin);
            }
            self.staleness = Staleness::All;
        }
    }

    /// Asks a question of the text as it would be after an edit, and takes the edit back.
    pub(crate) fn speculate<T>(&mut self, range: TextRange, text: &str, ask: impl FnOnce(&Analysis) -> T) -> T {
        let original = self.text()[range].to_owned();
        self.edit(range, text);
        // The user's text must come back even if the question panics.
        let answer = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| ask(self.analysis())));
        self.edit(TextRange::at(range.start(), TextSize::of(text)), &original);
        answer.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// Replaces the whole text by the smallest single edit, so that unchanged items stay checked.
    pub fn set_text(&mut self, text: &str) {
        let old = self.text();
        let prefix = text.floor_char_boundary(old.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count());
        let same_ends =
            old[prefix..].bytes().rev().zip(text[prefix..].bytes().rev()).take_while(|(a, b)| a == b).count();
        let suffix = text.len() - text.ceil_char_boundary(text.len() - same_ends);
        self.edit(treadle_syntax::span(prefix, old.len() - suffix), &text[prefix..text.len() - suffix]);
    }

    pub fn set_stdlib(&mut self, stdlib: Stdlib) {
        if self.stdlib != stdlib {
            (self.stdlib, self.analysis.stdlib, self.staleness) = (stdlib, stdlib, Staleness::All);
        }
    }

    /// Makes definitions appended from now on start a new recursive group, as each input of a REPL does.
    pub(crate) fn end_group(&mut self) {
        self.group_ends.push(TextSize::of(self.text()));
    }

    /// The meaning of the text as it now stands.
    pub fn analysis(&mut self) -> &Analysis {
        self.link();
        &self.analysis
    }

    pub fn into_analysis(mut self) -> Analysis {
        self.link();
        self.analysis
    }

    /// An item that defines what a replaced one did takes over its input, so that its users stay checked.
    fn replace_inputs(&mut self, replaced: std::ops::Range<usize>, count: usize) {
        let old = &self.inputs[replaced.clone()];
        let fresh = (replaced.start..replaced.start + count).map(|position| self.analysis.parse.item(position).clone());
        let mut by_name = FxHashMap::default();
        if old.len().max(count) > 1 {
            by_name.extend(old.iter().filter_map(|input| Some((input.syntax(&self.db).first_name()?, *input))));
        }
        let heir = |syntax: Arc<ItemSyntax>| {
            let name = if by_name.is_empty() { None } else { syntax.first_name() };
            (name.and_then(|name| by_name.remove(&name)), syntax)
        };
        let heirs: Vec<_> = fresh.map(heir).collect();
        let taken: FxHashSet<Item> = heirs.iter().filter_map(|(input, _)| *input).collect();
        self.spare_inputs.extend(old.iter().rev().filter(|input| !taken.contains(input)));
        let input = |(inherited, syntax): (Option<Item>, _)| match inherited.or_else(|| self.spare_inputs.pop()) {
            Some(input) => {
                if *input.syntax(&self.db) != syntax {
                    input.set_syntax(&mut self.db).to(syntax);
                }
                input
            }
            None => self.db.new_item(self.origin, syntax),
        };
        let inputs: Vec<Item> = heirs.into_iter().map(input).collect();
        self.inputs.splice(replaced, inputs);
    }
}
