//! Offsets, edits and diagnostics in the protocol's terms.

use super::peer::Peer;
use crate::lines::Lines;
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, Position, Range, Url};
use treadle_syntax::{Code, Diagnostic, Edit, Severity, TextRange, TextSize};

/// One version of a file, for turning offsets into positions and back.
#[derive(Clone, Copy)]
pub struct Positions<'a> {
    pub uri: &'a Url,
    pub text: &'a str,
    pub lines: &'a Lines,
}

impl Positions<'_> {
    /// Nothing for a line past the end.
    pub fn offset(self, Position { line, character }: Position) -> Option<TextSize> {
        ((line as usize) < self.lines.count())
            .then(|| self.lines.offset(self.text, line, character))
    }

    pub fn text_range(self, range: Range) -> TextRange {
        let [start, end] = [range.start, range.end]
            .map(|position| self.offset(position).unwrap_or(TextSize::of(self.text)));
        TextRange::new(start.min(end), start.max(end))
    }

    pub fn whole(self) -> TextRange {
        TextRange::up_to(TextSize::of(self.text))
    }

    pub fn position(self, offset: TextSize) -> Position {
        let (line, character) = self.lines.position(self.text, offset);
        Position { line, character }
    }

    pub fn range(self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub fn location(self, range: TextRange) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.range(range))
    }

    pub fn edits(self, edits: Vec<Edit>) -> Vec<lsp::TextEdit> {
        edits
            .into_iter()
            .map(|edit| lsp::TextEdit::new(self.range(edit.range), edit.text))
            .collect()
    }

    pub fn workspace_edit(self, edits: Vec<Edit>) -> lsp::WorkspaceEdit {
        lsp::WorkspaceEdit::new([(self.uri.clone(), self.edits(edits))].into())
    }

    pub fn diagnostic(self, diagnostic: &Diagnostic, peer: Peer) -> lsp::Diagnostic {
        let has_related = peer.takes_related_places && !diagnostic.related.is_empty();
        let is_faded = peer.takes_unused_tag && diagnostic.code == Code::Unused;
        let related =
            diagnostic
                .related
                .iter()
                .map(|(range, why)| lsp::DiagnosticRelatedInformation {
                    location: self.location(*range),
                    message: why.clone(),
                });
        lsp::Diagnostic {
            range: self.range(diagnostic.range),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.name().into())),
            source: Some("treadle".into()),
            message: diagnostic.full_message(),
            related_information: has_related.then(|| related.collect()),
            tags: is_faded.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }
}
