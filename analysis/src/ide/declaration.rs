//! How a name is presented: its declaration in one line, and the comments above it.

use crate::base::one_line;
use crate::file::ItemView;
use crate::hir::{BinderId, BinderKind};
use treadle_syntax::ast::tokens_before;
use treadle_syntax::description::{Notation, TypeSystem};
use treadle_syntax::{SyntaxKind, SyntaxToken, TextSize};

const DECLARATION_BYTES: usize = 600;
const COMMENT_BYTES: usize = 2_000;

/// A name's declaration in one line, with its types as they read at `place`.
pub fn declaration(item: ItemView, id: BinderId, reader: ItemView, place: TextSize) -> String {
    let binder = &item.body.binders[id];
    let language = item.file.language();
    let notation = language.notation();
    let code = |range| item.code_within(range, DECLARATION_BYTES);
    match (binder.kind, binder.def.map(|def| item.def_source(def))) {
        (BinderKind::Function, Some(source)) if language.type_system != TypeSystem::Inferred => {
            code(source.header).replace("( ", "(").replace(" )", ")")
        }
        (BinderKind::Data | BinderKind::Alias, Some(source)) => code(source.whole),
        (BinderKind::TypeVar, _) => binder.name.to_string(),
        (kind, _) if !language.has_words_for_types() => {
            format!("{}{}", keyword(notation, kind), binder.name)
        }
        (kind, _) => {
            let ty = reader.show_type(item.checked().binder(id), place);
            format!(
                "{}{}{}{ty}",
                keyword(notation, kind),
                binder.name,
                notation.colon
            )
        }
    }
}

fn keyword(notation: &Notation, kind: BinderKind) -> &'static str {
    match kind {
        BinderKind::Val => "val ",
        BinderKind::Var => "var ",
        BinderKind::Lazy => "lazy val ",
        BinderKind::Fix => "fix ",
        BinderKind::Function => notation.function_keyword,
        _ => "",
    }
}

/// The comments on the lines directly above a name's definition.
pub fn documentation(item: ItemView, id: BinderId) -> Option<String> {
    item.def_of(id)?;
    let source = item.def_source(item.body.binders[id].def?);
    let words = |comment: &SyntaxToken| {
        let words = comment
            .text()
            .trim_matches(['/', '*', '('])
            .trim_end_matches("*)");
        one_line(words, COMMENT_BYTES)
    };
    let lines: Vec<String> = comments_above(item, source.whole.start())
        .iter()
        .map(words)
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// The comments that start the lines directly above the token at `offset`, in order.
pub fn comments_above(item: ItemView, offset: TextSize) -> Vec<SyntaxToken> {
    let starts_line = |token: &SyntaxToken| match tokens_before(token).next() {
        Some(before) => before.text().contains(['\n', '\r']),
        None => item.position == 0,
    };
    let mut comments = Vec::new();
    for token in item.token_holding(offset).iter().flat_map(tokens_before) {
        match token.kind() {
            SyntaxKind::Comment if starts_line(&token) => comments.push(token),
            SyntaxKind::Whitespace if !holds_blank_line(token.text()) => {}
            _ => break,
        }
    }
    comments.reverse();
    comments
}

fn holds_blank_line(space: &str) -> bool {
    space.replace("\r\n", "\n").matches(['\n', '\r']).count() > 1
}
