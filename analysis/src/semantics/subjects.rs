//! What a view or a derivation is of. Unlike a run, it needs only text that parses.

use crate::diagnostics::refusal;
use crate::file::{CheckedFile, Fragment};
use crate::hir::Root;
use treadle_syntax::{Diagnostic, TextRange};

/// The selected expression, or else the program's result, or each command of a script.
pub fn subjects(
    file: &CheckedFile,
    selection: Option<TextRange>,
) -> Result<Vec<Fragment<'_>>, Vec<Diagnostic>> {
    let Some(selection) = selection else {
        return whole_file(file);
    };
    match file.selected_expr(selection) {
        Some((item, _)) if item.is_broken() => Err(file.parse.errors().collect()),
        Some((item, expr)) => Ok(vec![Fragment::alone(item, Some(expr))]),
        None => Err(refusal(
            selection,
            "the selection is not one whole expression",
        )),
    }
}

/// The one expression whose type is derived: of a script, the last.
pub fn typing_subject(
    file: &CheckedFile,
    selection: Option<TextRange>,
) -> Result<Fragment<'_>, Vec<Diagnostic>> {
    let place = selection.unwrap_or_default();
    if !file.dialect().typed {
        let language = file.language().name();
        let message = format!("{language} has no static types, so it has no typing derivations");
        return Err(refusal(place, message));
    }
    let last = subjects(file, selection)?
        .into_iter()
        .rfind(|code| code.expr.is_some());
    last.ok_or_else(|| refusal(place, "there is no expression to derive"))
}

fn whole_file(file: &CheckedFile) -> Result<Vec<Fragment<'_>>, Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = file.parse.errors().collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let fragments = file.all_items().filter_map(|item| {
        let definitions = match item.body.root {
            Root::Result(_) => file.definitions_before(item.position),
            Root::Command { .. } => Vec::new(),
            Root::Definitions(_) | Root::Empty => return None,
        };
        Some(Fragment {
            definitions,
            ..Fragment::alone(item, item.body.expr())
        })
    });
    Ok(fragments.collect())
}
