//! A Scala file that is being edited.

use super::functions::{Function, has_course_tests};
use super::program::Program;
use super::test::Test;
use crate::file::smallest_edit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use treadle_syntax::host::{HostFile, TestCall, directive};
use treadle_syntax::{Diagnostic, Language, TextRange, TextSize, limits};

/// What is known of a file's language from outside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LanguageChoice {
    Given(Language),
    /// The project's language, or why it has none. A comment in the file comes first.
    OfProject(Result<Language, String>),
    /// The file is to be left alone.
    Off,
}

pub struct TestFile {
    text: String,
    choice: LanguageChoice,
    language: Result<Language, String>,
    host: HostFile,
    /// One for each of the host's calls.
    programs: Vec<Option<Arc<Program>>>,
}

impl TestFile {
    pub fn new(text: String, choice: LanguageChoice) -> Self {
        let mut file = Self {
            text,
            choice,
            language: Err(String::new()),
            host: HostFile::default(),
            programs: Vec::new(),
        };
        file.read();
        file
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Without one there are no tests, and the error says why.
    pub fn language(&self) -> Result<Language, &str> {
        self.language.as_ref().copied().map_err(String::as_str)
    }

    pub fn choose_language(&mut self, choice: LanguageChoice) {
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
    }

    pub fn set_text(&mut self, text: &str) {
        let (range, inserted) = smallest_edit(&self.text, text);
        self.edit(range, inserted);
    }

    fn chosen_language(&self) -> Result<Language, String> {
        if self.text.len() > limits::FILE_BYTES {
            return Err("it is larger than the limit of 16 MB".into());
        }
        let language = match (&self.choice, directive(&self.text)) {
            (LanguageChoice::Off, _) => Err("Scala files are switched off".into()),
            (LanguageChoice::Given(language), _) => Ok(*language),
            (_, Some(name)) => Language::from_id(name)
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
        let kept = old
            .iter()
            .flatten()
            .filter(|program| program.function.language == language);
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
        let calls = self.host.calls.iter().zip(&self.programs);
        calls.filter_map(|(call, program)| {
            Some(Test {
                call,
                language: self.language().ok()?,
                program: program.as_ref(),
            })
        })
    }

    /// The test whose program `range` touches, or else the first whose call it touches.
    pub fn test_at(&self, range: TextRange) -> Option<Test<'_>> {
        let readable = || self.tests().filter(|test| test.literal().is_some());
        let in_call = || readable().find(|test| test.call.whole.intersect(range).is_some());
        readable()
            .find(|test| test.range().intersect(range).is_some())
            .or_else(in_call)
    }

    /// For each literal that holds a program and touches `range`, its first test, in the order of the text.
    pub fn programs_in(&self, range: TextRange) -> Vec<Test<'_>> {
        let touches = |test: &Test| {
            test.literal()
                .is_some_and(|literal| literal.inside().intersect(range).is_some())
        };
        let mut found: Vec<Test> = self.tests().filter(touches).collect();
        found.sort_by_key(|test| test.range().start());
        found.dedup_by_key(|test| test.range());
        found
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
