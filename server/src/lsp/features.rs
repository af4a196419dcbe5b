//! The answers that take more than a line to convert.

use super::capabilities::Peer;
use super::convert::{self, Positions};
use super::state::OpenFile;
use serde_json::json;
use tower_lsp::lsp_types::*;
use treadle_analysis::Analysis;
use treadle_analysis::ide::{self, ActionKind, CompletionKind};
use treadle_syntax::TextSize;

/// Past this many results in a script, only the first ones get a lens.
const LENSES: usize = 200;

pub fn completion(file: &mut OpenFile, position: Position, peer: Peer) -> Option<CompletionResponse> {
    let ide::Completions { range, items, incomplete } = file.document.completions(file.positions().offset(position)?);
    let range = file.positions().range(range);
    let usable = items.into_iter().filter(|item| peer.takes_snippets || item.kind != CompletionKind::Snippet);
    let convert = |(rank, item): (usize, ide::Completion)| CompletionItem {
        kind: Some(convert::completion_kind(item.kind)),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        documentation: item.documentation.map(Documentation::String),
        sort_text: Some(format!("{rank:03}")),
        insert_text_format: (item.snippet.is_some() && peer.takes_snippets).then_some(InsertTextFormat::SNIPPET),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
            range,
            match item.snippet {
                Some(snippet) if peer.takes_snippets => snippet,
                Some(snippet) => convert::without_stops(&snippet),
                None => item.label.clone(),
            },
        ))),
        label: item.label,
        ..Default::default()
    };
    Some(CompletionList { is_incomplete: incomplete, items: usable.enumerate().map(convert).collect() }.into())
}

pub fn signature_help(help: ide::SignatureHelp, peer: Peer) -> SignatureHelp {
    let parameter = |bytes: &std::ops::Range<usize>| ParameterInformation {
        label: ParameterLabel::LabelOffsets(
            [bytes.start, bytes.end].map(|end| peer.unit.count(&help.label[..end]) as u32),
        ),
        documentation: None,
    };
    let (parameters, active_parameter) =
        (Some(help.parameters.iter().map(parameter).collect()), Some(help.active as u32));
    let signature = SignatureInformation {
        label: help.label,
        documentation: help.documentation.map(Documentation::String),
        parameters,
        active_parameter,
    };
    SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter }
}

pub fn inlay_hint(hint: ide::InlayHint, at: Positions) -> InlayHint {
    let (position, label) = (at.position(hint.offset), hint.label.into());
    let kind = Some(InlayHintKind::TYPE);
    InlayHint {
        position,
        label,
        kind,
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    }
}

pub fn folds(file: &Analysis, at: Positions) -> Vec<FoldingRange> {
    let fold = |fold: ide::Fold| FoldingRange {
        start_line: at.lines.line_of(fold.range.start()) as u32,
        end_line: at.lines.line_of(fold.range.end()) as u32,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    let mut folds: Vec<FoldingRange> =
        file.folds().into_iter().map(fold).filter(|fold| fold.start_line < fold.end_line).collect();
    folds.dedup_by_key(|fold| fold.start_line);
    folds
}

pub fn selection_range(file: &Analysis, at: Positions, position: Position) -> SelectionRange {
    let ranges = file.selection_ranges(at.offset(position).unwrap_or(TextSize::of(at.text)));
    let nested = ranges
        .into_iter()
        .rfold(None, |parent, range| Some(Box::new(SelectionRange { range: at.range(range), parent })));
    nested.map_or(SelectionRange { range: Range::new(position, position), parent: None }, |innermost| *innermost)
}

fn evaluate(title: &str, at: Positions, range: Option<Range>) -> Command {
    let argument = range.map_or(json!({ "uri": at.uri }), |range| json!({ "uri": at.uri, "range": range }));
    Command::new(title.into(), super::commands::EVALUATE.into(), Some(vec![argument]))
}

/// One lens for a program's result; in a script, one for each command's expression.
pub fn lenses(file: &Analysis, at: Positions) -> Vec<CodeLens> {
    let results = file.results();
    let lens = |result: &treadle_syntax::TextRange| {
        let range = at.range(*result);
        let command = Some(evaluate("▶ Evaluate", at, (results.len() > 1).then_some(range)));
        CodeLens { range: Range::new(range.start, range.start), command, data: None }
    };
    results.iter().take(LENSES).map(lens).collect()
}

pub fn actions(file: &Analysis, at: Positions, range: Range, context: &CodeActionContext) -> CodeActionResponse {
    let only = context.only.as_deref();
    // An action that is always there would keep the editor's light bulb always on.
    let was_asked = context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
    let selection = at.text_range(range);
    let change = |action: ide::Action| CodeAction {
        title: action.fix.label,
        kind: Some(match action.kind {
            ActionKind::QuickFix => CodeActionKind::QUICKFIX,
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        }),
        diagnostics: action.diagnostic.map(|diagnostic| vec![at.diagnostic(&diagnostic)]),
        edit: Some(at.workspace_edit(action.fix.edits)),
        is_preferred: action.preferred.then_some(true),
        ..Default::default()
    };
    let run = |title: &str, range| CodeAction {
        title: title.into(),
        kind: Some(CodeActionKind::EMPTY),
        command: Some(evaluate(title, at, range)),
        ..Default::default()
    };
    let runs = [
        file.is_expression(selection).then(|| run("Evaluate the selection", Some(range))),
        was_asked.then(|| run("Evaluate the file", None)),
    ];
    let is_within = |kind: &str, wanted: &str| {
        wanted.is_empty() || kind.strip_prefix(wanted).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let is_wanted = |action: &CodeAction| {
        only.zip(action.kind.as_ref())
            .is_none_or(|(only, kind)| only.iter().any(|wanted| is_within(kind.as_str(), wanted.as_str())))
    };
    file.actions(selection)
        .into_iter()
        .map(change)
        .chain(runs.into_iter().flatten())
        .filter(is_wanted)
        .map(Into::into)
        .collect()
}
