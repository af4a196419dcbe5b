//! The editor's features, as JSON in the page's positions.

use crate::question::{Point, Span};
use serde_json::{Value, json};
use treadle_analysis::Analysis;
use treadle_analysis::ide::{Action, Completion, Completions, InlayHint};
use treadle_reports::colours::{self, Coloured};
use treadle_reports::lines::{Lines, Unit};
use treadle_syntax::{Diagnostic, Edit, Severity, TextRange, TextSize};

const SHOWN_PROBLEMS: usize = 100;
/// Finding one problem's fixes can take as long as a check.
const FIXED_PROBLEMS: usize = 10;

/// The text as the page has it.
pub struct Page<'a> {
    text: &'a str,
    lines: Lines,
}

impl<'a> Page<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            lines: Lines::new(text, Unit::Utf16),
        }
    }

    pub fn offset(&self, (line, column): Point) -> TextSize {
        self.lines.offset(self.text, line, column)
    }

    pub fn range(&self, span: Span) -> TextRange {
        let [start, end] = span.map(|point| self.offset(point));
        TextRange::new(start.min(end), start.max(end))
    }

    fn point(&self, offset: TextSize) -> Point {
        self.lines.position(self.text, offset)
    }

    fn span(&self, range: TextRange) -> Span {
        [self.point(range.start()), self.point(range.end())]
    }

    /// Errors come first, so that no number of warnings hides one.
    pub fn problems(&self, file: &Analysis) -> Value {
        let mut all = file.editor_diagnostics();
        all.sort_by_key(|found| (!found.is_error(), found.severity == Severity::Hint));
        let problem = |(rank, found): (usize, &Diagnostic)| {
            json!({
                "severity": found.severity.name(),
                "message": found.full_message(),
                "span": self.span(found.range),
                "fixes": if rank < FIXED_PROBLEMS { self.fixes(file, found) } else { Vec::new() },
            })
        };
        let shown = all.iter().take(SHOWN_PROBLEMS).enumerate().map(problem);
        json!({ "problems": Value::from_iter(shown), "count": all.len() })
    }

    fn fixes(&self, file: &Analysis, found: &Diagnostic) -> Vec<Value> {
        let is_its = |action: &Action| {
            (action.diagnostic.as_ref())
                .is_some_and(|own| (own.code, own.range) == (found.code, found.range))
        };
        let edit = |edit: &Edit| json!({ "span": self.span(edit.range), "text": edit.text });
        let fix = |Action { fix, .. }| json!({ "label": fix.label, "edits": Value::from_iter(fix.edits.iter().map(edit)) });
        file.actions(found.range)
            .into_iter()
            .filter(is_its)
            .map(fix)
            .collect()
    }

    pub fn decorations(&self, file: &Analysis, range: TextRange) -> Value {
        let colour = |token: Coloured| json!({ "span": self.span(token.range), "kind": token.colour.name() });
        let hint = |hint: InlayHint| json!({ "at": self.point(hint.offset), "label": hint.label });
        json!({
            "colours": Value::from_iter(colours::all(file, range).into_iter().map(colour)),
            "hints": Value::from_iter(file.inlay_hints(range).into_iter().map(hint)),
        })
    }

    pub fn hover(&self, file: &Analysis, offset: TextSize) -> Value {
        file.hover(offset).map_or(Value::Null, |hover| {
            json!({
                "span": self.span(hover.range),
                "blocks": hover.blocks,
                "documentation": hover.documentation,
            })
        })
    }

    pub fn completions(&self, offered: Completions) -> Value {
        let item = |item: Completion| {
            json!({
                "label": item.label,
                "detail": item.detail,
                "documentation": item.documentation,
                "snippet": item.snippet,
            })
        };
        json!({
            "span": self.span(offered.range),
            "items": Value::from_iter(offered.items.into_iter().map(item)),
        })
    }
}
