//! The program as the parser, the desugarer, erasure and the checker see it.

use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{ExprId, Root};
use crate::names::Writer;
use crate::semantics::term::{Builder, Printer, Purpose, Style, desugar};
use treadle_syntax::{Code, Diagnostic, NodeOrToken, SyntaxKind, TextRange, WalkEvent};

const VIEW_BYTES: usize = 16 << 20;
const DEEPEST_INDENT: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Syntax,
    Desugared,
    Erased,
    Typed,
}

impl CheckedFile {
    /// The view of the file or of the selected expression. Only the syntax tree exists for text that does not parse.
    pub fn view(&self, view: View, selection: Option<TextRange>) -> Result<String, Vec<Diagnostic>> {
        if view == View::Syntax {
            return Ok(self.syntax_tree(selection));
        }
        let subjects = self.subjects(selection)?;
        let mut text = String::new();
        for (definitions, item, expr) in subjects {
            let purpose = if view == View::Typed { Purpose::Typed } else { Purpose::Source };
            let mut term = expr.map(|expr| Builder::new(purpose).program(&definitions, item, &[], Some(expr)));
            if view != View::Typed && self.dialect().has_derived_forms {
                let words = self.text.split(|c: char| !c.is_alphanumeric() && c != '_');
                term = term.map(|term| desugar(&term, &words.collect()));
            }
            let style = Style { erased: view == View::Erased, multiline: true };
            let printed = term.map(|term| Printer::new(self.language(), style, VIEW_BYTES, &|_| false).print(&term).0);
            text += &match item.body.root {
                Root::Command { steps, .. } if selection.is_none() => {
                    format!(
                        "{}{};\n",
                        if steps { "step" } else { "eval" },
                        printed.map_or_else(String::new, |term| format!(" {term}"))
                    )
                }
                _ => printed.unwrap_or_default() + "\n",
            };
        }
        Ok((view == View::Desugared).then(|| treadle_syntax::format(self.language(), &text)).flatten().unwrap_or(text))
    }

    /// What a view or a derivation is of: each expression, in its item, with the definitions to show before it.
    #[expect(clippy::type_complexity)]
    pub(crate) fn subjects(
        &self,
        selection: Option<TextRange>,
    ) -> Result<Vec<(Vec<ItemView<'_>>, ItemView<'_>, Option<ExprId>)>, Vec<Diagnostic>> {
        let refusal = |range, message| vec![Diagnostic::error(Code::InvalidSelection, range, message)];
        let Some(selection) = selection else {
            let errors: Vec<Diagnostic> = self.parse.errors().collect();
            let results =
                self.all_items().filter(|item| matches!(item.body.root, Root::Result(_) | Root::Command { .. }));
            let definitions = |item: ItemView| {
                if matches!(item.body.root, Root::Result(_)) {
                    self.definitions_before(item.position)
                } else {
                    Vec::new()
                }
            };
            return if errors.is_empty() {
                Ok(results.map(|item| (definitions(item), item, item.body.expr())).collect())
            } else {
                Err(errors)
            };
        };
        match self.selected_expr(selection) {
            Some((item, _)) if item.is_broken() => Err(self.parse.errors().collect()),
            Some((item, expr)) => Ok(vec![(Vec::new(), item, Some(expr))]),
            None => Err(refusal(selection, "the selection is not one whole expression")),
        }
    }

    fn syntax_tree(&self, selection: Option<TextRange>) -> String {
        let (tree, mut out, mut depth) = (self.parse.tree(), Writer::new(VIEW_BYTES), 0);
        let covering = selection
            .filter(|range| !range.is_empty())
            .and_then(|range| tree.covering_element(range).ancestors().next());
        for event in covering.unwrap_or(tree).preorder_with_tokens() {
            match event {
                WalkEvent::Enter(element) if element.kind() != SyntaxKind::Whitespace => {
                    out.push(&"  ".repeat(DEEPEST_INDENT.min(depth))).push(&format!(
                        "{:?}@{:?}",
                        element.kind(),
                        element.text_range()
                    ));
                    if let NodeOrToken::Token(token) = &element {
                        out.push(&format!(" {:?}", crate::names::one_line(token.text(), 80)));
                    }
                    depth += 1;
                    if out.push("\n").is_full() {
                        break;
                    }
                }
                WalkEvent::Leave(element) if element.kind() != SyntaxKind::Whitespace => depth -= 1,
                _ => {}
            }
        }
        out.finish()
    }
}
