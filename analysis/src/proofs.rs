//! Proof files: derivations that a person writes, checked as a program is. `docs/proofs.md` describes
//! them.
//!
//! | Step | Module |
//! | --- | --- |
//! | The text is cut into lines, nested by their indentation. | `tokens`, `outline` |
//! | Each line is read into a judgement, and each name into what it stands for. | `reader` |
//! | The rule from `derivation` is applied to each line, and is answered from the lines under it. | `checker`, `world`, `solver` |
//! | Each fault gets its words. | `report`, `wording`, `misconceptions`, `rules` |
//! | The editor's features read what the checker found. | `hover`, `completion`, `colours`, `apply_rule`, `reveal`, `preview` |
//! | A finished proof is made into an exercise. | `run_list`, `blanking` |
//!
//! A proof is short, so every question reads and checks the whole text afresh.

mod addresses;
mod apply_rule;
mod blanking;
mod case;
mod checker;
mod colours;
mod completion;
mod edits;
mod hover;
mod misconceptions;
mod outline;
mod preview;
mod reader;
mod report;
mod reveal;
mod rules;
mod run_list;
mod scribe;
mod signs;
mod solver;
mod tokens;
mod wording;
mod world;

use crate::base::count;
use crate::ide::{Hover, Notation, Proof};
use checker::Checker;
pub use colours::Role;
pub use completion::{Offer, Offers};
use outline::{Outline, named_language};
use reader::Reader;
pub use rules::{RuleForm, rule_forms};
use scribe::Scribe;
use std::sync::OnceLock;
use treadle_syntax::description::{Alternative, Evaluation, Syntax};
use treadle_syntax::{Code, Diagnostic, Fix, Lang, TextRange, TextSize, limits, span};

pub const EXTENSION: &str = "proof";

#[derive(Clone)]
pub struct ProofFile {
    text: String,
    /// It overrides the file's own comment.
    given_language: Option<Lang>,
    verdict: OnceLock<Verdict>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether it has no error, and a list of states goes on to the end of the run.
    pub is_finished: bool,
    /// The first line, which says what is proved.
    pub conclusion: Option<TextRange>,
}

impl Verdict {
    /// How far the proof has got, in a sentence.
    pub fn summary(&self) -> String {
        let blanks = self
            .diagnostics
            .iter()
            .filter(|it| it.code == Code::Blank)
            .count();
        let (mistakes, left) = (self.diagnostics.len() - blanks, count(blanks, "blank"));
        match (mistakes, blanks) {
            _ if self.is_finished => "✓ Finished: every line follows by its rule.".into(),
            (0, 0) => "Every step is right, but the run goes on after the last state.".into(),
            (0, _) => format!("No mistake so far, and {left} to fill in."),
            (_, 0) => format!("{} to mend.", count(mistakes, "mistake")),
            _ => format!(
                "{} to mend, and {left} to fill in.",
                count(mistakes, "mistake")
            ),
        }
    }
}

/// Whether a language's derivations can be checked. That takes rules of evaluation in its handout.
pub fn has_proof_files(language: Lang) -> bool {
    language.evaluation != Evaluation::Unspecified
}

/// Whether a text with no file name is a proof. No program starts with a judgement.
pub fn looks_like_proof(text: &str, language: Option<Lang>) -> bool {
    let mut code = text
        .lines()
        .map(|line| line.split("//").next().unwrap_or_default().trim());
    let first = code.find(|line| !line.is_empty()).unwrap_or_default();
    let may_be_comment_or_string = ["/*", "(*", "\""].iter().any(|it| first.contains(it));
    let has_sign = ["⊢", "⊩", "↦", " |- ", " <: ", "|->"]
        .iter()
        .any(|it| first.contains(it))
        || first.starts_with("|-")
        || first.contains(" val   [");
    // A program may have the same comment, unless `//` starts none in its language.
    let has_slash_comments = language.is_some_and(|it| it.syntax == Syntax::ScalaLike);
    has_sign && !may_be_comment_or_string || !has_slash_comments && named_language(text).is_some()
}

/// Any other word after the language's id is only a comment.
fn may_name_semantics(word: &str) -> bool {
    let starts = ["dyn", "ds", "cbr", "by-", "call", "ref"];
    starts
        .iter()
        .any(|start| word.to_lowercase().starts_with(start))
}

impl ProofFile {
    pub fn new(text: String, language: Option<Lang>) -> Self {
        Self {
            text,
            given_language: language,
            verdict: OnceLock::new(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Replaces `range`, which must lie on character boundaries.
    pub fn edit(&mut self, range: TextRange, text: &str) {
        (self.text).replace_range(std::ops::Range::<usize>::from(range), text);
        self.verdict.take();
    }

    pub fn set_text(&mut self, text: &str) {
        self.edit(span(0, self.text.len()), text);
    }

    /// Its language, or why it has none in which it can be checked.
    pub fn lang(&self) -> Result<Lang, Diagnostic> {
        let named = named_language(&self.text);
        let first_line = span(0, self.text.find(['\r', '\n']).unwrap_or(self.text.len()));
        let place = named.map_or(first_line, |(_, range)| range);
        let message = match (
            self.given_language
                .or(named.and_then(|(id, _)| Lang::from_id(id))),
            named,
        ) {
            (Some(language), _) if has_proof_files(language) => {
                let rest = named.map_or("", |(_, id)| &self.text[id.end().into()..]);
                let word = rest
                    .split(['\r', '\n'])
                    .next()
                    .and_then(|line| line.split_whitespace().next());
                match (word.and_then(Alternative::from_id), language.alternatives) {
                    (Some(named), _) if let Some(language) = language.under(named) => {
                        return Ok(language);
                    }
                    (Some(named), _) => format!("{} has no {}", language.name(), named.name()),
                    (None, [own, ..])
                        if let Some(word) = word.filter(|it| may_name_semantics(it)) =>
                    {
                        format!(
                            "there is no semantics {}: for {}, write `{}`",
                            case::quoted(word),
                            own.name(),
                            own.id()
                        )
                    }
                    (None, _) => return Ok(language),
                }
            }
            (Some(language), _) => format!("derivations in {} cannot be checked", language.name()),
            (None, Some((id, _))) if !id.is_empty() => {
                format!(
                    "there is no language {}; `treadle languages` lists them",
                    case::quoted(id)
                )
            }
            (None, _) => "a proof names its language in a comment at the top: `// treadle: ID`, \
                with an id that `treadle languages` lists"
                .into(),
        };
        Err(Diagnostic::error(Code::UnreadableLine, place, message))
    }

    pub fn verdict(&self) -> &Verdict {
        self.verdict.get_or_init(|| {
            let checked = self.with_checker(|checker| {
                let diagnostics = report::diagnostics(checker);
                Verdict {
                    is_finished: diagnostics.is_empty()
                        && (!checker.lists_states || checker.has_run_ended),
                    conclusion: checker.outline().lines.first().map(|line| line.range),
                    diagnostics,
                }
            });
            checked.unwrap_or_else(|error| Verdict {
                diagnostics: vec![error],
                is_finished: false,
                conclusion: None,
            })
        })
    }

    /// What it sets out to prove, in one spelling: with no names, no result, and the program's syntax.
    pub fn goal(&self) -> Option<String> {
        self.with_checker(|checker| {
            let claim = checker.claim(0)?;
            let mut scribe = Scribe::plain(&mut checker.reader, claim.judgement.is_typing());
            Some(scribe.line(&claim.judgement, |_| None, None))
        })
        .ok()?
    }

    /// For a finished proof, the words to show after its conclusion, and their place.
    pub fn finished_mark(&self) -> Option<(TextSize, &'static str)> {
        let verdict = self.verdict();
        let end = verdict.conclusion.filter(|_| verdict.is_finished)?.end();
        let rest = self.text[end.into()..].split(['\n', '\r']).next()?;
        Some((end + TextSize::of(rest), "✓ finished"))
    }

    /// In the order of the text.
    pub fn colours(&self) -> Vec<(TextRange, Role)> {
        let of_outline =
            |language, outline: &Outline| colours::colours(&Reader::new(language, outline, false));
        self.with_outline(of_outline).unwrap_or_default()
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        self.with_checker(|checker| hover::hover(checker, offset))
            .ok()?
    }

    pub fn completions(&self, offset: TextSize) -> Offers {
        let languages = Lang::all().filter(|it| has_proof_files(*it));
        completion::of_language(&self.text, offset, languages)
            .or_else(|| {
                self.with_checker(|it| completion::completions(it, offset))
                    .ok()
            })
            .unwrap_or_default()
    }

    /// Where the name at `offset` is defined.
    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        let find = |language, outline: &Outline| {
            let token = outline.token_at(offset)?;
            let (name, _) = Reader::new(language, outline, false).definition_of(token)?;
            Some(outline.tokens[name].range)
        };
        self.with_outline(find).ok()?
    }

    /// Names the rule of the line at `offset`, and writes its premises with blanks.
    pub fn apply_rule(&self, offset: TextSize) -> Option<Fix> {
        let apply = |checker: &mut Checker| {
            apply_rule::apply_rule(checker, checker.outline().line_at(offset)?)
        };
        self.with_checker(apply).ok()?
    }

    /// Fills in the blank at `offset`, or else the nearest one on that line.
    pub fn reveal(&self, offset: TextSize) -> Option<Fix> {
        let reveal =
            |checker: &mut Checker| reveal::reveal(checker, checker.outline().blank_near(offset)?);
        self.with_checker(reveal).ok()?
    }

    /// The tree as it stands, with the wrong lines marked and the summary as its note.
    pub fn preview(&self) -> Result<Proof, Diagnostic> {
        let verdict = self.drawable()?;
        let proof = self.with_checker(|it| preview::on_screen(it, &verdict.diagnostics))?;
        Ok(Proof {
            note: Some(verdict.summary()),
            ..proof
        })
    }

    /// The tree as a document, with room to write where the blanks are, and with no marks.
    pub fn to_latex(&self) -> Result<String, Diagnostic> {
        self.drawable()?;
        self.with_checker(|checker| preview::on_paper(checker).to_latex())
    }

    /// For a finished proof: its text as an exercise.
    pub(crate) fn with_blanks(&self) -> String {
        let text = self.with_checker(|it| blanking::with_blanks(it));
        Self::new(text.unwrap_or_default(), self.given_language).without_unused_names()
    }

    pub(crate) fn without_unused_names(&self) -> String {
        let prune = |language, outline: &Outline| {
            blanking::without_unused_names(&Reader::new(language, outline, false))
        };
        self.with_outline(prune).unwrap_or_default()
    }

    /// For the derivation of a first small step: the states of the whole run.
    pub(crate) fn run_list(&self, notation: Notation) -> Result<String, String> {
        let list = self.with_checker(|checker| run_list::run_list(checker, notation));
        list.map_err(|error| error.message)?
    }

    /// The verdict, or its first error if there is no line to draw.
    fn drawable(&self) -> Result<&Verdict, Diagnostic> {
        let verdict = self.verdict();
        match (verdict.conclusion, verdict.diagnostics.first()) {
            (None, Some(error)) => Err(error.clone()),
            _ => Ok(verdict),
        }
    }

    fn with_outline<T>(&self, answer: impl FnOnce(Lang, &Outline) -> T) -> Result<T, Diagnostic> {
        if self.text.len() > limits::FILE_BYTES {
            let message = "the file is longer than 16 MB";
            return Err(Diagnostic::error(Code::SizeLimit, span(0, 0), message));
        }
        let language = self.lang()?;
        Ok(answer(language, &Outline::new(language, &self.text)))
    }

    fn with_checker<T>(&self, answer: impl FnOnce(&mut Checker) -> T) -> Result<T, Diagnostic> {
        self.with_outline(|language, outline| answer(&mut Checker::of(language, outline)))
    }
}
