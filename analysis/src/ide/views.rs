//! The program as the parser, the desugarer, erasure and the checker see it.

use super::brackets::as_tree;
use crate::base::{Writer, one_line};
use crate::diagnostics::refusal;
use crate::file::{CheckedFile, Fragment};
use crate::hir::Root;
use crate::subjects::subjects;
use crate::term::pcf::Abstract;
use crate::term::{
    Builder, Fresh, Printer, Purpose, Renamings, Style, desugar, desugar_to_program,
    in_constructors,
};
use crate::types::Reader;
use treadle_syntax::course_reading::{Reading, reading};
use treadle_syntax::description::Syntax;
use treadle_syntax::{Diagnostic, NodeOrToken, SyntaxKind, TextRange, WalkEvent};

const VIEW_BYTES: usize = 16 << 20;
/// Before its layout, which can make it many times as long.
const AST_BYTES: usize = 1 << 20;
const TOKEN_BYTES: usize = 80;
const DEEPEST_INDENT: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Syntax,
    Desugared,
    Erased,
    Typed,
    /// What a student's own function is given.
    Ast,
}

pub fn view(
    file: &CheckedFile,
    view: View,
    selection: Option<TextRange>,
) -> Result<String, Vec<Diagnostic>> {
    if view == View::Syntax {
        return Ok(syntax_tree(file, selection));
    }
    // The course's parser would build another tree than Treadle has.
    if view == View::Ast
        && file
            .language()
            .project
            .is_some_and(|it| it.equality_groups_right)
        && file.parse.errors().next().is_none()
        && let Reading::Unsure(why) = reading(&file.parse, &file.text)
    {
        return Err(refusal(selection.unwrap_or_default(), why));
    }
    let mut text = String::new();
    for code in subjects(file, selection)? {
        let printed = code.expr.map(|_| match view {
            View::Ast => abstract_syntax(&code, selection.is_none()),
            _ => print(&code, view),
        });
        text += &match code.item.body.root {
            Root::Command { steps, .. } if selection.is_none() => {
                let keyword = if steps { "step" } else { "eval" };
                printed.map_or(format!("{keyword};\n"), |term| {
                    format!("{keyword} {term};\n")
                })
            }
            _ => printed.unwrap_or_default() + "\n",
        };
    }
    if view == View::Desugared {
        text = treadle_syntax::format(file.language(), &text).unwrap_or(text);
    }
    Ok(text)
}

fn abstract_syntax(code: &Fragment, is_program: bool) -> String {
    let language = code.item.file.language();
    let term = |purpose| {
        let mut builder = Builder::new(purpose);
        builder.keeps_negation = language
            .course
            .scala
            .is_some_and(|it| it.minus_always_negates);
        builder.fragment(code)
    };
    as_tree(&match language.syntax {
        Syntax::ScalaLike => in_constructors(
            language,
            &desugar(language, &term(Purpose::Source), Fresh::AsTheCourse),
            is_program,
            AST_BYTES,
        ),
        Syntax::Pfpl => Abstract::of_term(&term(Purpose::Stepping), AST_BYTES),
        // Its handout's abstract syntax, in section 6, is the program with every type written out.
        Syntax::MlLike => return print(code, View::Typed),
    })
}

fn print(code: &Fragment, view: View) -> String {
    let file = code.item.file;
    let purpose = match view {
        View::Typed => Purpose::Typed,
        View::Erased => Purpose::Erased,
        View::Syntax | View::Desugared | View::Ast => Purpose::Source,
    };
    let mut term = Builder::new(purpose).fragment(code);
    if view != View::Typed && file.language().derived_forms.exist() {
        term = desugar_to_program(file.language(), &term, Fresh::avoiding_words_of(&file.text));
    }
    let style = Style {
        erased: view == View::Erased,
        multiline: true,
        reader: Reader::Parser,
        ..Style::default()
    };
    let renamed = &mut Renamings::default();
    Printer::new(file.language(), style, VIEW_BYTES, &|_| false, renamed).print(&term)
}

fn syntax_tree(file: &CheckedFile, selection: Option<TextRange>) -> String {
    let tree = file.parse.tree();
    let selection = selection.filter(|range| !range.is_empty());
    let covering = selection.and_then(|range| tree.covering_element(range).ancestors().next());
    let mut out = Writer::new(VIEW_BYTES);
    let mut depth = 0;
    for event in covering.unwrap_or(tree).preorder_with_tokens() {
        match event {
            WalkEvent::Enter(element) if element.kind() != SyntaxKind::Whitespace => {
                out.push(&"  ".repeat(DEEPEST_INDENT.min(depth)));
                out.push(&format!("{:?}@{:?}", element.kind(), element.text_range()));
                if let NodeOrToken::Token(token) = &element {
                    out.push(&format!(" {:?}", one_line(token.text(), TOKEN_BYTES)));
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
