//! Whole runs by the rules alone, for what the VM may not run: an ill-typed program, or one under
//! another semantics.

use super::Stepper;
use crate::file::Fragment;
use crate::hir::SymbolId;
use crate::runtime::{Budget, Ending, REPORT_BYTES, RunOptions};
use crate::term::{Constructor, Kind, Param, Piece, Printer, Renamings, Style, Term};
use treadle_syntax::description::{Construct, Syntax};
use treadle_syntax::{Diagnostic, Lang};

/// What kind of value such a run ended in.
pub enum UncheckedValue {
    Function,
    /// A constructor that has not been applied, be it one with no fields.
    Constructor(SymbolId),
    /// A variant with fields.
    Applied,
    Printed(String),
}

pub fn evaluate_unchecked(code: &Fragment, budget: &Budget) -> Result<UncheckedValue, Diagnostic> {
    let mut stepper = Stepper::new(code, budget, &[]);
    stepper.advance(usize::MAX)?;
    Ok(match stepper.focus.kind() {
        Kind::Lambda(_) | Kind::Global(..) => UncheckedValue::Function,
        Kind::Construct(Constructor { id: Some(id), .. }) => UncheckedValue::Constructor(*id),
        Kind::Call => UncheckedValue::Applied,
        _ => UncheckedValue::Printed(stepper.print(&stepper.focus, REPORT_BYTES)),
    })
}

/// It ends as a run on the VM would.
pub fn run(code: &Fragment, options: RunOptions) -> Ending {
    let mut stepper = Stepper::new(code, &options.budget, &options.arguments);
    let result = stepper.advance(usize::MAX);
    let result = result.map(|()| stepper.show_value(&stepper.focus, REPORT_BYTES));
    let output = match options.stream {
        Some(stream) => {
            stream(&stepper.output);
            String::new()
        }
        None => stepper.output(),
    };
    Ending {
        result,
        fault: stepper.fault,
        output,
    }
}

impl Stepper<'_> {
    /// As the course prints it, with a word such as `<function>` for what has no text.
    pub fn show_value(&self, value: &Term, limit: usize) -> String {
        let language = self.file.language();
        let style = Style {
            erased: language.syntax != Syntax::Pfpl,
            ..Style::default()
        };
        let renamed = &mut Renamings::default();
        word_for(language, value).unwrap_or_else(|| {
            Printer::new(language, style, limit, &|_| false, renamed)
                .print_with_names(Piece::Term(value), &mut |part| word_for(language, part))
        })
    }
}

fn word_for(language: Lang, value: &Term) -> Option<String> {
    let word = match value.kind() {
        Kind::Lambda(params)
            if language.has(Construct::TypeAbstractions)
                && matches!(params[..], [Param::Type(_)]) =>
        {
            "<type-abs>"
        }
        Kind::Lambda(_) | Kind::Global(..) => "<function>",
        Kind::Address(..) => "<box>",
        Kind::Delayed => "<expr>",
        _ => return None,
    };
    Some(word.into())
}
