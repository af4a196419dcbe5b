//! What there is to click: code actions, and the lenses that evaluate.

use super::commands::EVALUATE;
use super::convert::Positions;
use super::session::Context;
use serde_json::json;
use tower_lsp::lsp_types::*;
use treadle_analysis::ide::{Action, ActionKind};
use treadle_syntax::TextRange;

/// Past this many results in a script, only the first ones get a lens.
const LENSES: usize = 200;

/// One lens for a program's result; in a script, one for each command's expression.
pub fn lenses(cx: Context) -> Vec<CodeLens> {
    let results = cx.file.results();
    let lens = |result: &TextRange| {
        let range = cx.at.range(*result);
        let selection = (results.len() > 1).then_some(range);
        CodeLens {
            range: Range::new(range.start, range.start),
            command: Some(evaluate("▶ Evaluate", cx.at, selection)),
            data: None,
        }
    };
    results.iter().take(LENSES).map(lens).collect()
}

pub fn code_actions(cx: Context, range: Range, asked: &CodeActionContext) -> CodeActionResponse {
    let selection = cx.at.text_range(range);
    let changes = cx.file.actions(selection).into_iter();
    let mut actions: Vec<CodeAction> = changes.map(|action| change(cx, action)).collect();
    if cx.file.is_expression(selection) {
        actions.push(run("Evaluate the selection", cx.at, Some(range)));
    }
    // An action that is always there would keep the editor's light bulb always on.
    if asked.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC) {
        actions.push(run("Evaluate the file", cx.at, None));
    }
    if let Some(only) = &asked.only {
        actions.retain(|action| {
            only.iter()
                .any(|wanted| is_of_kind(action, wanted.as_str()))
        });
    }
    if cx.peer.takes_action_literals {
        return actions.into_iter().map(Into::into).collect();
    }
    let commands = actions.into_iter().filter_map(|action| action.command);
    commands.map(Into::into).collect()
}

/// Kinds nest: `refactor` takes in `refactor.extract`.
fn is_of_kind(action: &CodeAction, wanted: &str) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    let rest = kind.strip_prefix(wanted);
    wanted.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn change(Context { at, peer, .. }: Context, action: Action) -> CodeAction {
    let kind = match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
    };
    CodeAction {
        title: action.fix.label,
        kind: Some(kind),
        diagnostics: action
            .diagnostic
            .map(|diagnostic| vec![at.diagnostic(&diagnostic, peer)]),
        edit: Some(at.workspace_edit(action.fix.edits)),
        is_preferred: (action.preferred && peer.takes_preferred_actions).then_some(true),
        ..Default::default()
    }
}

fn run(title: &str, at: Positions, range: Option<Range>) -> CodeAction {
    CodeAction {
        title: title.into(),
        kind: Some(CodeActionKind::EMPTY),
        command: Some(evaluate(title, at, range)),
        ..Default::default()
    }
}

fn evaluate(title: &str, at: Positions, range: Option<Range>) -> Command {
    let mut argument = json!({ "uri": at.uri });
    if let Some(range) = range {
        argument["range"] = json!(range);
    }
    Command::new(title.into(), EVALUATE.into(), Some(vec![argument]))
}
