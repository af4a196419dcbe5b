//! A conversation with one language. Definitions pile up in a document, and their values in one machine.

use super::Session;
use crate::diagnostics::{self, Role};
use crate::file::{CheckedFile, LiveFile, Stdlib};
use crate::hir::{Anchor, BinderKind, Root};
use crate::run::{Budget, Plan, REPORT_BYTES, Setting};
use crate::semantics::stepper::Stepper;
use crate::semantics::term::pcf::Abstract;
use crate::semantics::term::{Builder, Purpose, Term};
use treadle_syntax::{Code, Diagnostic, Language, Parse, Severity, SyntaxKind, TextRange, TextSize, tokens};

/// The answer to one input.
#[derive(Debug, Default)]
pub struct Reply {
    pub lines: Vec<String>,
    /// The text that the diagnostics' ranges refer to: the definitions so far, and then the input.
    pub source: String,
    pub diagnostics: Vec<Diagnostic>,
}

pub struct Repl {
    document: LiveFile,
    session: Session,
    /// The term that a bare `step;` or `eval;` goes on from.
    remembered: Option<Term>,
}

/// Whether an input is one of the commands of PCF's appendix A.
fn takes_commands(language: Language) -> bool {
    language == Language::Pcf
}

fn solid_tokens(language: Language, text: &str) -> Vec<SyntaxKind> {
    tokens(language, text).map(|(kind, _)| kind).filter(|kind| !kind.is_trivia()).collect()
}

/// The input with what a whole program would need around it, so that a user need not type that.
fn completed(language: Language, input: &str) -> String {
    use SyntaxKind::*;
    let kinds = solid_tokens(language, input);
    let input = input.trim_end();
    let (Some(first), Some(last)) = (kinds.first(), kinds.last()) else { return input.into() };
    let parses = |text: &str| first_error(language, text).is_none();
    match language {
        Language::Pcf if !matches!(first, EvalKw | StepKw) => format!("eval {input}"),
        Language::LangF if !matches!(first, ValKw | FunKw | TypeKw | DatatypeKw | Semi) => {
            format!("; {}", input.strip_suffix(';').unwrap_or(input))
        }
        // A `;` ends every definition but a `type`, which keeps the next input from continuing this one.
        Language::Fabric | Language::Fiber | Language::Stfae
            if matches!(first, ValKw | VarKw | LazyKw | DefKw) && *last != Semi =>
        {
            let ended = format!("{input}{};", if input.contains("//") { "\n" } else { "" });
            if parses(&ended) { ended } else { input.into() }
        }
        _ if *last == Semi && !parses(input) && input.strip_suffix(';').is_some_and(parses) => {
            input[..input.len() - 1].into()
        }
        _ => input.into(),
    }
}

/// The first syntax error. Definitions with no expression after them are none here.
fn first_error(language: Language, text: &str) -> Option<Diagnostic> {
    let parse = Parse::new(language, text);
    let lack_of_result = parse.lack_of_result();
    parse.errors().find(|error| Some(error) != lack_of_result.as_ref())
}

impl Repl {
    pub fn new(language: Language, stdlib: Stdlib) -> Self {
        Self { document: LiveFile::new(language, String::new(), stdlib), session: Session::default(), remembered: None }
    }

    /// Whether more lines could make `input` whole.
    pub fn is_unfinished(language: Language, input: &str) -> bool {
        let kinds = solid_tokens(language, input);
        if matches!(kinds.first(), Some(SyntaxKind::EvalKw | SyntaxKind::StepKw)) {
            return kinds.last() != Some(&SyntaxKind::Semi);
        }
        let text = completed(language, input);
        let end = tokens(language, &text).filter(|(kind, _)| !kind.is_trivia()).last().map(|(_, range)| range.end());
        first_error(language, &text).is_some_and(|error| Some(error.range.start()) >= end)
    }

    /// An input that fails leaves no definition behind.
    pub fn enter(&mut self, input: &str, setting: Setting) -> Reply {
        let start = TextSize::of(self.document.text());
        self.document.edit(TextRange::empty(start), &(completed(self.document.language(), input) + "\n"));
        let file = self.document.checked();
        let fresh = || {
            file.all_items().filter(|item| {
                // An item starts with the trivia before it, which may be part of an earlier input.
                let range = file.parse.item_range(item.position);
                range.end() > start && file.trim(range).start() >= start
            })
        };
        let lack_of_result = file.parse.lack_of_result();
        let is_lack_of_result = |error: &Diagnostic| Some(error) == lack_of_result.as_ref();
        let mut reply = Reply { source: file.text.clone(), ..Reply::default() };
        reply.diagnostics = fresh()
            .flat_map(|item| diagnostics::of_item(item, Role::Selection))
            .filter(|diagnostic| !is_lack_of_result(diagnostic))
            .collect();
        // Loading the library can make an earlier definition clash with it.
        reply.diagnostics.extend(
            diagnostics::of_file(file)
                .into_iter()
                .filter(|old| old.range.end() < start && old.severity == Severity::Error && !is_lack_of_result(old)),
        );
        let result = fresh().find(|item| item.body.expr().is_some() || matches!(item.body.root, Root::Command { .. }));
        let mut kept = result.map_or(TextSize::of(&file.text), |item| item.start().max(start));
        if reply.diagnostics.iter().any(Diagnostic::is_error) {
            kept = start;
        } else if takes_commands(file.language()) {
            let outcome = fresh().try_for_each(|item| {
                command(file, item.position, &mut self.remembered, &setting.budget, &mut reply.lines)
            });
            reply.diagnostics.extend(outcome.err());
        } else {
            let definitions: Vec<_> = fresh().filter(|item| !item.body.definitions().is_empty()).collect();
            let (item, expr) = (result.unwrap_or(file.item(0)), result.and_then(|item| item.body.expr()));
            let plan = Plan { definitions, item, locals: Vec::new(), expr, steps: None, diagnostics: Vec::new() };
            let report = self.session.run(&plan, setting);
            if report.diagnostics.is_empty() {
                for item in &plan.definitions {
                    let names = item.body.exports().filter(|(_, binder)| binder.kind != BinderKind::Variant);
                    reply.lines.extend(names.map(|(id, _)| item.declaration(id, item.range(Anchor::Binder(id)).end())));
                }
            } else {
                kept = start;
            }
            reply.lines.extend(report.result());
            reply.diagnostics.extend(report.diagnostics);
            // The inputs of dropped items are used again, so what was numbered for them must not be.
            let dropped = fresh().filter(|item| kept == start || item.body.definitions().is_empty());
            dropped.for_each(|item| self.session.layout.forget(item.item.key));
        }
        self.document.edit(TextRange::new(kept, TextSize::of(self.document.text())), "");
        if kept > start && !self.document.text().ends_with('\n') {
            self.document.edit(TextRange::empty(kept), "\n");
        }
        self.document.end_group();
        reply
    }
}

/// One of the four commands of PCF's appendix A, answered as its transcript does.
fn command(
    file: &CheckedFile,
    position: usize,
    remembered: &mut Option<Term>,
    budget: &Budget,
    lines: &mut Vec<String>,
) -> Result<(), Diagnostic> {
    let item = file.item(position);
    let Root::Command { steps, expr } = item.body.root else { return Ok(()) };
    if let Some(expr) = expr {
        lines.push(format!("Statics : exp has type : {}", Abstract::of_type(item.checked().expr(expr), REPORT_BYTES)));
        *remembered = Some(Builder::new(Purpose::Stepping).program(&[], item, &[], Some(expr)));
    }
    let here = file.trim(file.parse.item_range(position));
    let term = remembered.clone().ok_or(Diagnostic::error(
        Code::NothingToStep,
        here,
        "there is no earlier expression to go on from",
    ))?;
    let takes_step = steps && !term.is_value();
    let mut stepper = Stepper::resume(file, term, budget);
    // The term may come from an input that is gone, so an error is shown at this command.
    stepper.advance(if steps { 1 } else { usize::MAX }).map_err(|error| error.map_ranges(|_| here))?;
    let text = Abstract::of_term(remembered.insert(stepper.term()), REPORT_BYTES);
    lines.push(if takes_step { format!("--> {text}") } else { format!("{text} VAL") });
    Ok(())
}
