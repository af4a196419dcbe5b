//! Turns a request to evaluate a program or a selection into code that may run, or else into the
//! diagnostics that prevent it.

use crate::diagnostics::{self, Role, refusal};
use crate::file::{CheckedFile, Excerpt, Fragment, ItemView, Obstacle, Runnable};
use crate::hir::{Anchor, Root};
use treadle_syntax::{Code, Diagnostic, Severity, TextRange};

/// The errors, besides those of syntax, that leave the rules of evaluation nothing to run.
const NOT_OF_TYPES: [Code; 5] = [
    Code::Hole,
    Code::DuplicateName,
    Code::IntegerRange,
    Code::NothingToStep,
    Code::InvalidSelection,
];

pub enum Program<'a> {
    ForVm(Runnable<'a>),
    /// It is ill-typed, or under a semantics that the VM lacks.
    ForStepper(Fragment<'a>),
}

impl<'a> From<Runnable<'a>> for Program<'a> {
    fn from(code: Runnable<'a>) -> Self {
        match code.item.file.language().alternative() {
            Some(_) => Self::ForStepper(code.into_fragment()),
            None => Self::ForVm(code),
        }
    }
}

impl<'a> std::ops::Deref for Program<'a> {
    type Target = Fragment<'a>;

    fn deref(&self) -> &Fragment<'a> {
        match self {
            Self::ForVm(code) => code,
            Self::ForStepper(code) => code,
        }
    }
}

pub struct Plan<'a> {
    pub code: Program<'a>,
    /// For a PCF script that ends in `step`: how many steps to take in place of running to the end.
    pub steps: Option<usize>,
    /// The warnings and hints.
    pub diagnostics: Vec<Diagnostic>,
}

type Planned<'a> = Result<Plan<'a>, Vec<Diagnostic>>;

impl<'a> Plan<'a> {
    pub fn new(file: &'a CheckedFile, selection: Option<TextRange>) -> Planned<'a> {
        let part = selection.filter(|part| !file.is_whole(*part) || refused_result(file).is_some());
        let plan = part.map_or_else(|| Self::program(file), |part| Self::selection(file, part));
        plan.or_else(|diagnostics| Self::unchecked(file, part, diagnostics))
    }

    /// Runs the code that these diagnostics have refused, if that is asked for and they are type errors.
    fn unchecked(
        file: &'a CheckedFile,
        selection: Option<TextRange>,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Planned<'a> {
        let has_no_meaning =
            |found: &Diagnostic| found.is_error() && NOT_OF_TYPES.contains(&found.code);
        if !file.is_unchecked
            || file.parse.errors().next().is_some()
            || diagnostics.iter().any(has_no_meaning)
        {
            return Err(diagnostics);
        }
        let whole = || {
            file.result_item()
                .and_then(|result| Some((result, result.body.expr()?)))
        };
        let Some((item, expr)) = selection.map_or_else(whole, |part| file.selected_expr(part))
        else {
            return Err(diagnostics);
        };
        for error in diagnostics.iter_mut().filter(|found| found.is_error()) {
            error.severity = Severity::Warning;
        }
        Ok(Self {
            code: Program::ForStepper(Excerpt::new(item, expr).after_definitions()),
            steps: final_steps(item).filter(|_| selection.is_none()),
            diagnostics,
        })
    }

    fn program(file: &'a CheckedFile) -> Planned<'a> {
        let diagnostics = diagnostics::of_file(file);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        // Only a library's text gets here with no result that can run.
        let no_result = || {
            let message = "this file has only definitions, so there is nothing to evaluate";
            refusal(TextRange::default(), message)
        };
        let result = file.result_item().ok_or_else(no_result)?;
        let definitions = file.definitions_before(result.position);
        let code = Runnable::items(definitions, result).map_err(|obstacle| match obstacle {
            Obstacle::Untyped(place) => untyped(place),
            _ => no_result(),
        })?;
        Ok(Self {
            code: code.into(),
            steps: final_steps(result),
            diagnostics,
        })
    }

    fn selection(file: &'a CheckedFile, selection: TextRange) -> Planned<'a> {
        let Some((item, expr)) = file.selected_expr(selection) else {
            if file.item_at(file.trim(selection).start()).is_broken() {
                return Err(diagnostics::of_file(file));
            }
            return Err(refusal(
                selection,
                "the selection is not one whole expression",
            ));
        };
        let excerpt = Excerpt::new(item, expr);
        let mut diagnostics = diagnostics::of_item(item, Role::Selection);
        diagnostics.retain(|diagnostic| item.is_broken() || excerpt.contains(diagnostic.range));
        match Runnable::excerpt(&excerpt) {
            Ok(code) => {
                has_selected_definitions(&code, selection)?;
                return Ok(Self {
                    code: code.into(),
                    steps: None,
                    diagnostics,
                });
            }
            Err(Obstacle::LocalValue(name)) => {
                let message = format!(
                    "`{}` gets its value only while the code around it runs; \
                     select a call instead",
                    item.body.name_of(name)
                );
                return Err(refusal(item.range(Anchor::Use(name)), message));
            }
            Err(Obstacle::Return(keyword)) => {
                let message =
                    "this `return` leaves a function that is not running; select a call instead";
                return Err(refusal(keyword, message));
            }
            Err(Obstacle::Dependency(cause)) => {
                diagnostics.extend(diagnostics::of_item(file.item(cause), Role::Program))
            }
            Err(Obstacle::Untyped(place)) => return Err(untyped(place)),
            Err(Obstacle::Error) => {}
        }
        if diagnostics.iter().any(Diagnostic::is_error) {
            Err(diagnostics)
        } else {
            // The mistake is reported elsewhere, as the cause of others.
            Err(diagnostics::of_file(file))
        }
    }
}

/// The refusal of code that the checker has let through without a type.
pub fn untyped(place: TextRange) -> Vec<Diagnostic> {
    let message = "no typing rule covers this, so it is not run; that is a bug in Treadle";
    refusal(place, message)
}

/// A selection runs without the earlier definitions that cannot run, unless it takes them in.
fn has_selected_definitions(code: &Fragment, selection: TextRange) -> Result<(), Vec<Diagnostic>> {
    let file = code.item.file;
    let is_its = |selected: &Fragment| selected.range() == code.range();
    let Some(selected) = file.selected_code(selection).filter(is_its) else {
        return Ok(());
    };
    let kept = code.definitions.iter().rev().map(|item| item.position);
    let wanted = selected.definitions.iter().rev().map(|item| item.position);
    if !wanted.eq(kept.take(selected.definitions.len())) {
        Err(diagnostics::of_file(file))
    } else if !code.locals.ends_with(&selected.locals) {
        let message = "a selected definition needs a value that exists only while the code \
                       around it runs; select a call instead";
        Err(refusal(selection, message))
    } else {
        Ok(())
    }
}

/// The program's last expression, if the only thing wrong is that no program may end in its type.
pub fn refused_result(file: &CheckedFile) -> Option<TextRange> {
    let result = file.result_item()?;
    let is_refused = result
        .problems()
        .any(|problem| problem.is_only_as_program());
    let is_sound = |item: ItemView| !item.is_broken() && item.errors().next().is_none();
    let range = result.range(Anchor::Expr(result.body.expr()?));
    (is_refused && file.all_items().all(is_sound)).then_some(range)
}

/// How many commands there are from `result` on, if all of them are `step`.
fn final_steps(result: ItemView) -> Option<usize> {
    let mut count = 0;
    for item in result.file.all_items().skip(result.position) {
        match item.body.root {
            Root::Command { steps: true, .. } => count += 1,
            Root::Command { steps: false, .. } => return None,
            _ => {}
        }
    }
    (count > 0).then_some(count)
}
