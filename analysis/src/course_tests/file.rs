//! A Scala file that is being edited.

use super::functions::{Function, has_course_tests};
use super::program::Program;
use super::test::Test;
use crate::db::smallest_edit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use treadle_syntax::scala_tests::{HostFile, Literal, TestCall, directive};
use treadle_syntax::{Diagnostic, Lang, TextRange, TextSize, limits};

/// What is known of a file's language from outside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LanguageChoice {
    Given(Lang),
    /// The project's language, or why it has none. A comment in the file comes first.
    OfProject(Result<Lang, String>),
    /// The file is to be left alone.
    Off,
}

pub struct TestFile {
    text: String,
    choice: LanguageChoice,
    language: Result<Lang, String>,
    host: HostFile,
    /// One for each of the host's calls.
    programs: Vec<Option<Arc<Program>>>,
    /// The functions under test to which the file gives a meaning of its own.
    redefined: Vec<&'static str>,
    /// The parts that stand in more than one program.
    shared: FxHashSet<TextRange>,
}

impl TestFile {
    pub fn new(text: String, choice: impl Into<LanguageChoice>) -> Self {
        let mut file = Self {
            text,
            choice: choice.into(),
            language: Err(String::new()),
            host: HostFile::default(),
            programs: Vec::new(),
            redefined: Vec::new(),
            shared: FxHashSet::default(),
        };
        file.read();
        file
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Without one there are no tests, and the error says why.
    pub fn lang(&self) -> Result<Lang, &str> {
        self.language.as_ref().copied().map_err(String::as_str)
    }

    pub fn choose_language(&mut self, choice: impl Into<LanguageChoice>) {
        let choice = choice.into();
        if self.choice != choice {
            self.choice = choice;
            self.read();
        }
    }

    /// Replaces `range`, which must lie on character boundaries. Programs that it leaves as they
    /// were keep what is known of them.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        self.text
            .replace_range(std::ops::Range::<usize>::from(range), text);
        let fits = self.text.len() <= limits::FILE_BYTES;
        let edited = fits.then(|| self.host.edit_inside(&self.text, range, TextSize::of(text)));
        let Some(edited) = edited.flatten() else {
            return self.read();
        };
        for (call, program) in self.host.calls.iter().zip(&mut self.programs) {
            if let (Ok(literal), Some(program)) = (&call.program, program)
                && literal.range == edited
                && literal.text != program.text
            {
                *program = Arc::new(Program::new(program.function, &literal.text));
            }
        }
        if !self.shared.is_empty() {
            self.shared = shared_parts(&self.host);
        }
    }

    pub fn set_text(&mut self, text: &str) {
        let (range, inserted) = smallest_edit(&self.text, text);
        self.edit(range, inserted);
    }

    fn chosen_language(&self) -> Result<Lang, String> {
        if self.text.len() > limits::FILE_BYTES {
            return Err("it is larger than the limit of 16 MB".into());
        }
        let language = match (&self.choice, directive(&self.text)) {
            (LanguageChoice::Off, _) => Err("Scala files are switched off".into()),
            (LanguageChoice::Given(language), _) => Ok(*language),
            (_, Some(name)) => Lang::from_id(name)
                .ok_or_else(|| format!("its comment names `{name}`, which Treadle does not know")),
            (LanguageChoice::OfProject(language), None) => language.clone(),
        }?;
        if has_course_tests(language) {
            Ok(language)
        } else {
            Err(format!("the {} course has no Scala tests", language.name()))
        }
    }

    fn read(&mut self) {
        let old = std::mem::take(&mut self.programs);
        self.language = self.chosen_language();
        let Ok(language) = self.language else {
            self.host = HostFile::default();
            return;
        };
        self.host = HostFile::new(language, &self.text);
        self.shared = shared_parts(&self.host);
        self.redefined = Function::all(language)
            .filter(|function| function.is_changed_by(self.host.definition_of(function.name)))
            .map(|function| function.name)
            .collect();
        let kept = old
            .iter()
            .flatten()
            .filter(|program| program.function.language.usual() == language);
        let mut known: FxHashMap<(&str, &str), Arc<Program>> = kept
            .map(|program| ((program.function.name, &*program.text), program.clone()))
            .collect();
        for TestCall {
            function, program, ..
        } in &self.host.calls
        {
            let function =
                Function::all(language).find(|known| Some(known.name) == function.as_deref());
            self.programs.push(
                function
                    .zip(program.as_ref().ok())
                    .map(|(function, literal)| {
                        let entry = known.entry((function.name, &literal.text));
                        entry
                            .or_insert_with(|| Arc::new(Program::new(function, &literal.text)))
                            .clone()
                    }),
            );
        }
    }

    /// In the order of their calls.
    pub fn tests(&self) -> impl Iterator<Item = Test<'_>> {
        let calls = self.host.calls.iter().zip(self.host.shapes());
        calls.enumerate().filter_map(|(n, (call, shape))| {
            let program = self.programs[n].as_ref();
            Some(Test {
                call,
                language: self.lang().ok()?,
                program,
                shape: *shape,
                programs: &self.programs[n - shape.position..][..shape.programs],
                is_redefined: program.is_some_and(|it| self.redefined.contains(&it.function.name)),
                shared: &self.shared,
                host: &self.text,
            })
        })
    }

    /// The test whose program `range` touches, or else the first whose call it touches, or else the
    /// first that is built from a helper there.
    pub fn test_at(&self, range: TextRange) -> Option<Test<'_>> {
        let readable = || self.tests().filter(|test| test.literal().is_some());
        let in_call = || readable().find(|test| test.call.whole.intersect(range).is_some());
        readable()
            .find(|test| test.range().intersect(range).is_some())
            .or_else(in_call)
            .or_else(|| readable().find(|test| test.touches(range)))
    }

    /// For each program that has a part which touches `range`, its first test, in the order of the text.
    pub fn programs_in(&self, range: TextRange) -> Vec<Test<'_>> {
        let mut found: Vec<Test> = self.tests().filter(|test| test.touches(range)).collect();
        found.sort_by_key(|test| (test.range().start(), test.range().end()));
        found.dedup_by_key(|test| test.range());
        found
    }

    /// The program that is being typed at `offset`, and the part of it that is there. Its string may
    /// still lack the closing quote.
    pub fn draft_at(&self, offset: TextSize) -> Option<(Arc<Program>, Literal)> {
        let in_string = |file: &Self| {
            let test = file.programs_in(TextRange::empty(offset)).pop()?;
            Some((test.program?.clone(), test.literal()?.narrowed_to(offset)))
        };
        let language = self.lang().ok()?;
        let rest = self.text.get(offset.into()..)?;
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
        let typed = &self.text[..usize::from(offset) + word.unwrap_or(rest.len())];
        let later_lines = &rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..];
        let closed = |quotes: &&str| {
            let text = format!("{typed}{quotes})){later_lines}");
            in_string(&Self::new(text, LanguageChoice::Given(language)))
        };
        let line = typed.rsplit(['\n', '\r']).next()?;
        let triple = match line.trim_start().starts_with('|') {
            true => "\"\"\".stripMargin",
            false => "\"\"\"",
        };
        match in_string(self) {
            None if self.host.has_unclosed_string() => ["\"", triple].iter().find_map(closed),
            found => found,
        }
    }

    /// The first test that mentions `name` in a program that Treadle cannot read.
    pub fn unread_mention(&self, name: &str) -> Option<TextRange> {
        let unread = self.host.calls.iter().filter(|call| call.program.is_err());
        unread.map(|call| call.subject).find(|subject| {
            let mut words = self.text[*subject].split(|c: char| !c.is_alphanumeric() && c != '_');
            words.any(|word| word == name)
        })
    }

    /// All that is known to be wrong, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found: Vec<Diagnostic> = self.tests().flat_map(Test::diagnostics).collect();
        // Several tests may name one program.
        let mut seen = FxHashSet::default();
        found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
        found.retain(|diagnostic| seen.insert((diagnostic.range, diagnostic.message.clone())));
        found
    }
}

fn shared_parts(host: &HostFile) -> FxHashSet<TextRange> {
    let mut first_users = FxHashMap::default();
    let mut shared = FxHashSet::default();
    let programs = host
        .calls
        .iter()
        .filter_map(|call| call.program.as_ref().ok());
    for program in programs {
        for part in program.parts() {
            if *first_users.entry(part).or_insert(program.range) != program.range {
                shared.insert(part);
            }
        }
    }
    shared
}
