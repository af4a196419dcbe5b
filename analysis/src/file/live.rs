//! A file that is being edited.

mod agenda;
mod declare;
mod link;

use super::Stdlib;
use crate::dialects::dialect;
use crate::file::CheckedFile;
use crate::file::queries::{Database, Item, Origin, Stop};
use declare::Changes;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use std::sync::Arc;
use treadle_syntax::{ItemSyntax, Language, Parse, Splice, TextRange, TextSize};

pub struct LiveFile {
    db: Database,
    origin: Origin,
    file: CheckedFile,
    /// One input for each item of the parse.
    inputs: Vec<Item>,
    /// Salsa never frees an input, so those of deleted items are used again.
    spare_inputs: Vec<Item>,
    /// Nothing if all items must be linked afresh.
    changes: Option<Changes>,
    /// Whether no check has come to its end yet.
    is_cold: bool,
}

impl LiveFile {
    /// A file whose items are all top-level, as running a program needs.
    pub fn new(language: Language, text: String, stdlib: Stdlib) -> Self {
        Self::of_user(
            Database::default(),
            Parse::new(language, &text),
            text,
            stdlib,
        )
    }

    /// A file in which the definitions of a long block are items too.
    pub fn split(language: Language, text: String, stdlib: Stdlib) -> Self {
        Self::of_user(
            Database::default(),
            Parse::split(language, &text),
            text,
            stdlib,
        )
    }

    /// A split file that tells `observer` the name of each query that salsa executes for it.
    pub fn observed(
        language: Language,
        text: String,
        observer: impl Fn(&str) + Send + Sync + 'static,
    ) -> Self {
        let parse = Parse::split(language, &text);
        Self::of_user(Database::observed(observer), parse, text, Stdlib::Auto)
    }

    fn of_user(db: Database, parse: Parse, text: String, stdlib: Stdlib) -> Self {
        let language = parse.language();
        let origin = Origin {
            language,
            embedded: false,
            is_library_text: dialect(language).library_source() == Some(&text),
        };
        Self::open(db, origin, parse, text, stdlib)
    }

    pub(super) fn open(
        db: Database,
        origin: Origin,
        parse: Parse,
        text: String,
        stdlib: Stdlib,
    ) -> Self {
        let count = parse.item_count();
        let file = CheckedFile {
            text,
            parse,
            items: Vec::new(),
            scope: Default::default(),
            index: Default::default(),
            input_ends: Vec::new(),
            origin,
            stdlib,
            whole: Arc::default(),
        };
        let mut document = Self {
            db,
            origin,
            file,
            inputs: Vec::new(),
            spare_inputs: Vec::new(),
            changes: None,
            is_cold: !origin.embedded,
        };
        document.replace_inputs(Splice {
            replaced: 0..0,
            count,
        });
        document
    }

    pub fn parse(&self) -> &Parse {
        &self.file.parse
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    pub fn language(&self) -> Language {
        self.origin.language
    }

    /// Replaces `range`, which must lie on character boundaries. Only parsing happens now.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        let file = &mut self.file;
        file.text
            .replace_range(std::ops::Range::<usize>::from(range), text);
        file.whole = Arc::default();
        // Where a REPL's inputs end bears on all groups.
        if !file.input_ends.is_empty() {
            self.changes = None;
        }
        for splice in file.parse.update_in_parts(&file.text, range, text.len()) {
            self.replace_inputs(splice);
        }
        self.notice_library_text();
    }

    /// A copy of the library has its privileges only while it is the library's very text.
    fn notice_library_text(&mut self) {
        let is_library_text = dialect(self.language()).library_source() == Some(self.text());
        if is_library_text != self.origin.is_library_text {
            self.origin.is_library_text = is_library_text;
            self.file.origin = self.origin;
            for input in self.inputs.iter().chain(&self.spare_inputs) {
                input.set_origin(&mut self.db).to(self.origin);
            }
            self.changes = None;
        }
    }

    /// Asks a question of the text as it would be after an edit, and takes the edit back.
    pub fn speculate<T>(
        &mut self,
        range: TextRange,
        text: &str,
        ask: impl FnOnce(&CheckedFile) -> T,
    ) -> T {
        let original = self.text()[range].to_owned();
        self.edit(range, text);
        // The user's text must come back even if the question panics.
        let answer = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| ask(self.checked())));
        self.edit(TextRange::at(range.start(), TextSize::of(text)), &original);
        answer.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// Replaces the whole text by the smallest single edit, so that unchanged items stay checked.
    pub fn set_text(&mut self, text: &str) {
        let (range, inserted) = smallest_edit(self.text(), text);
        self.edit(range, inserted);
    }

    pub fn set_stdlib(&mut self, stdlib: Stdlib) {
        if self.file.stdlib != stdlib {
            self.file.whole = Arc::default();
            self.file.stdlib = stdlib;
            self.changes = None;
        }
    }

    /// Makes definitions appended from now on start a new recursive group, as each input of a REPL
    /// does.
    pub fn end_group(&mut self) {
        let end = TextSize::of(self.text());
        self.file.input_ends.retain(|earlier| *earlier < end);
        self.file.input_ends.push(end);
    }

    /// Checks the text unless `stop` comes to say otherwise. Returns whether it got to the end.
    pub fn check_until(&mut self, stop: Stop) -> bool {
        self.link(stop)
    }

    pub fn checked(&mut self) -> &CheckedFile {
        self.link(&|| false);
        &self.file
    }

    pub fn into_checked(mut self) -> CheckedFile {
        self.link(&|| false);
        self.file
    }

    /// An item that defines what a replaced one did takes over its input, so that its users stay
    /// checked.
    fn replace_inputs(&mut self, Splice { replaced, count }: Splice) {
        let old = &self.inputs[replaced.clone()];
        let fresh = (replaced.start..replaced.start + count)
            .map(|position| self.file.parse.item(position).clone());
        let mut by_name = FxHashMap::default();
        if old.len().max(count) > 1 {
            by_name.extend(
                old.iter()
                    .filter_map(|input| Some((input.syntax(&self.db).first_name()?, *input))),
            );
        }
        let heir = |syntax: Arc<ItemSyntax>| {
            let name = if by_name.is_empty() {
                None
            } else {
                syntax.first_name()
            };
            (name.and_then(|name| by_name.remove(&name)), syntax)
        };
        let heirs: Vec<_> = fresh.map(heir).collect();
        let taken: FxHashSet<Item> = heirs.iter().filter_map(|(input, _)| *input).collect();
        self.spare_inputs
            .extend(old.iter().rev().filter(|input| !taken.contains(input)));
        let mut resizes_runs = false;
        let input = |(inherited, syntax): (Option<Item>, Arc<ItemSyntax>)| match inherited
            .or_else(|| self.spare_inputs.pop())
        {
            Some(input) => {
                let [old, new] = [input.syntax(&self.db), &syntax]
                    .map(|syntax| syntax.runs.iter().map(|run| run.items));
                resizes_runs |= !old.eq(new);
                if *input.syntax(&self.db) != syntax {
                    input.set_syntax(&mut self.db).to(syntax);
                }
                input
            }
            None => self.db.new_item(self.origin, syntax),
        };
        let inputs: Vec<Item> = heirs.into_iter().map(input).collect();
        let keys: Vec<_> = inputs.iter().map(|input| input.key(&self.db)).collect();
        self.inputs.splice(replaced.clone(), inputs);
        self.note_splice(replaced, &keys);
        if resizes_runs {
            self.note_resized_runs();
        }
    }
}

/// The range of `old` to replace, and what with, to make it `new`.
pub fn smallest_edit<'n>(old: &str, new: &'n str) -> (TextRange, &'n str) {
    let prefix = new.floor_char_boundary(common_length(old.bytes(), new.bytes()));
    let same_ends = common_length(old[prefix..].bytes().rev(), new[prefix..].bytes().rev());
    let suffix = new.len() - new.ceil_char_boundary(new.len() - same_ends);
    (
        treadle_syntax::span(prefix, old.len() - suffix),
        &new[prefix..new.len() - suffix],
    )
}

fn common_length(a: impl Iterator<Item = u8>, b: impl Iterator<Item = u8>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}
