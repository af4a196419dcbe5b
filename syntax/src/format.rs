//! The formatter. It only chooses the white space between tokens, so it cannot change what a
//! program means.

mod spacing;

use crate::SyntaxKind::*;
use crate::{Language, NodeOrToken, Parse, SyntaxElement, SyntaxNode, SyntaxToken};
use pretty::{Arena, DocAllocator, DocBuilder};
use spacing::{Break, spacing};

const WIDTH: usize = 100;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// The formatted text, with the line ends it had; nothing if it has syntax errors.
pub fn format(language: Language, text: &str) -> Option<String> {
    let (mark, text) = text
        .strip_prefix('\u{FEFF}')
        .map_or(("", text), |rest| ("\u{FEFF}", rest));
    let parse = Parse::new(language, text);
    if parse.errors().next().is_some() {
        return None;
    }
    let arena = Arena::new();
    let mut rendered = String::new();
    Formatter {
        arena: &arena,
        language,
    }
    .file(&parse.tree())
    .render_fmt(WIDTH, &mut rendered)
    .ok()?;
    let line_end = match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    };
    Some(
        rendered
            .trim_start()
            .lines()
            .fold(mark.to_owned(), |text, line| {
                text + line.trim_end_matches([' ', '\t']) + line_end
            }),
    )
}

struct Formatter<'a> {
    arena: &'a Arena<'a>,
    language: Language,
}

fn line_breaks(whitespace: &str) -> usize {
    whitespace
        .matches('\n')
        .count()
        .max(whitespace.matches('\r').count())
}

impl<'a> Formatter<'a> {
    fn file(&self, root: &SyntaxNode) -> Doc<'a> {
        let mut doc = self.arena.nil();
        let mut trivia = Vec::new();
        let mut indent = 0;
        for element in root.children().flat_map(|item| item.children_with_tokens()) {
            match element {
                NodeOrToken::Token(token) => trivia.push(token),
                NodeOrToken::Node(node) => {
                    let nested = if node.kind() == ValDef { indent } else { 0 };
                    doc += (self.gap(Break::Always, &std::mem::take(&mut trivia))
                        + self.node(&node))
                    .nest(nested);
                    indent = if node.kind() == LetOpening { 2 } else { indent };
                }
            }
        }
        trivia.pop_if(|last| last.kind() == Whitespace);
        doc + self.gap(Break::Never, &trivia)
    }

    fn node(&self, node: &SyntaxNode) -> Doc<'a> {
        let mut doc = self.arena.nil();
        let mut trivia = Vec::new();
        let mut previous: Option<SyntaxElement> = None;
        for element in node.children_with_tokens() {
            let content = match &element {
                NodeOrToken::Token(token) if token.kind().is_trivia() => {
                    trivia.push(token.clone());
                    continue;
                }
                NodeOrToken::Token(token) => self.arena.text(token.text().to_owned()),
                NodeOrToken::Node(child) => crate::deep(|| self.node(child)),
            };
            doc += match &previous {
                None => content,
                Some(previous) => {
                    let (kind, indent) = spacing(self.language, node, previous, &element);
                    let piece =
                        (self.gap(kind, &std::mem::take(&mut trivia)) + content).nest(indent);
                    if kind == Break::IfNextIsLong {
                        piece.group()
                    } else {
                        piece
                    }
                }
            };
            previous = Some(element);
        }
        doc.group()
    }

    /// What stands between two tokens. A comment stays on the line, or gets the line, that it had.
    fn gap(&self, kind: Break, trivia: &[SyntaxToken]) -> Doc<'a> {
        let arena = self.arena;
        let lines = |count: usize| arena.concat((0..count.clamp(1, 2)).map(|_| arena.hardline()));
        let mut doc = arena.nil();
        let mut breaks = 0;
        let mut commented = false;
        for token in trivia {
            if token.kind() == Whitespace {
                breaks += line_breaks(token.text());
                continue;
            }
            doc += if breaks > 0 {
                lines(breaks)
            } else {
                arena.space()
            };
            doc += arena.text(token.text().replace("\r\n", "\n").replace('\r', "\n"));
            breaks = 0;
            commented = true;
        }
        doc + match kind {
            Break::Always => lines(breaks),
            _ if commented && breaks > 0 => arena.hardline(),
            Break::Never if !commented => arena.nil(),
            Break::Never | Break::Space => arena.space(),
            Break::Soft if !commented => arena.line_(),
            Break::Soft | Break::Line | Break::IfNextIsLong => arena.line(),
        }
    }
}
