//! What is typed at a REPL, which need not be a whole program.

use treadle_syntax::ast::Ast;
use treadle_syntax::description::Syntax;
use treadle_syntax::{Diagnostic, Lang, Parse, SyntaxKind, tokens};

/// Whether an input is one of the commands of PCF's appendix A.
pub fn takes_commands(language: Lang) -> bool {
    language.syntax == Syntax::Pfpl
}

/// Whether more lines could make `input` whole.
pub fn is_unfinished(language: Lang, input: &str) -> bool {
    let kinds = solid_tokens(language, input);
    if matches!(kinds.first(), Some(SyntaxKind::EvalKw | SyntaxKind::StepKw)) {
        return kinds.last() != Some(&SyntaxKind::Semi);
    }
    state(language, input) == State::Unfinished
}

#[derive(PartialEq)]
enum State {
    Whole,
    Unfinished,
    Faulty,
}

fn state(language: Lang, input: &str) -> State {
    let text = completed(language, input);
    let solid = tokens(language, &text).filter(|(kind, _)| !kind.is_trivia());
    let end = solid.last().map(|(_, range)| range.end());
    match first_error(language, &text) {
        None => State::Whole,
        Some(error) if Some(error.range.start()) >= end => State::Unfinished,
        Some(_) => State::Faulty,
    }
}

/// Whether `line` can only go on from `input`, as one that starts with `else` does.
pub fn must_continue(language: Lang, input: &str, line: &str) -> bool {
    let starts_nothing = |first: &SyntaxKind| !treadle_syntax::starts_item(language, *first);
    solid_tokens(language, line)
        .first()
        .is_some_and(starts_nothing)
        && can_continue(language, input, line)
}

/// Whether `line` goes on from `input` by its first word or by its indentation.
pub fn continues(language: Lang, input: &str, line: &str) -> bool {
    let indent = |text: &str| text.len() - text.trim_start_matches([' ', '\t']).len();
    let is_deeper = indent(line) > indent(input) && is_open(language, input);
    must_continue(language, input, line) || is_deeper && can_continue(language, input, line)
}

fn can_continue(language: Lang, input: &str, line: &str) -> bool {
    !input.is_empty() && state(language, &format!("{input}{line}")) != State::Faulty
}

/// Whether nothing at its end shows that `input` is over.
pub fn is_open(language: Lang, input: &str) -> bool {
    let last = solid_tokens(language, input).pop();
    last.is_some_and(|last| {
        !matches!(
            last,
            SyntaxKind::Semi | SyntaxKind::RBrace | SyntaxKind::EndKw
        )
    })
}

/// The input with what a whole program would need around it, so that a user need not type that.
pub fn completed(language: Lang, input: &str) -> String {
    use SyntaxKind::*;
    let kinds = solid_tokens(language, input);
    let input = input.trim_end();
    let (Some(first), Some(last)) = (kinds.first(), kinds.last()) else {
        return input.into();
    };
    let parses = |text: &str| first_error(language, text).is_none();
    match language.syntax {
        Syntax::Pfpl if !matches!(first, EvalKw | StepKw) => format!("eval {input}"),
        Syntax::MlLike if !matches!(first, ValKw | FunKw | TypeKw | DatatypeKw | Semi) => {
            format!("; {}", input.strip_suffix(';').unwrap_or(input))
        }
        Syntax::ScalaLike if language.phrasing.joins_neighbours() => kept_apart(language, input),
        // A `;` ends every definition but a `type`, which keeps the next input from continuing this
        // one.
        Syntax::ScalaLike if matches!(first, ValKw | VarKw | LazyKw | DefKw) && *last != Semi => {
            let ended = format!("{input}{};", if input.contains("//") { "\n" } else { "" });
            if parses(&ended) { ended } else { input.into() }
        }
        _ if *last == Semi && !parses(input) && input.strip_suffix(';').is_some_and(parses) => {
            input[..input.len() - 1].into()
        }
        _ => input.into(),
    }
}

/// Where expressions side by side are a sequence, an input must join neither the last nor the next.
fn kept_apart(language: Lang, input: &str) -> String {
    let parses = |text: &str| first_error(language, text).is_none();
    let tree = Parse::new(language, input).tree();
    let result = tree
        .descendants()
        .find(|node| node.kind() == SyntaxKind::Body);
    let line_end = if input.contains("//") { "\n" } else { "" };
    match result {
        // The earlier definitions would reach only its first part.
        Some(body) if body.child(SyntaxKind::SequenceExpr).is_some() && parses(input) => {
            let (definitions, sequence) = input.split_at(body.trimmed_range().start().into());
            format!("{definitions}{{{sequence}{line_end}}}")
        }
        Some(_) => input.into(),
        // Each `val` at the end of a definition takes one `;` for its own sequence.
        None => {
            let mut ended = input.to_owned() + line_end;
            while parses(&format!("{ended};")) {
                ended.push(';');
            }
            ended
        }
    }
}

fn solid_tokens(language: Lang, text: &str) -> Vec<SyntaxKind> {
    tokens(language, text)
        .map(|(kind, _)| kind)
        .filter(|kind| !kind.is_trivia())
        .collect()
}

/// The first syntax error. Definitions with no expression after them are none here.
fn first_error(language: Lang, text: &str) -> Option<Diagnostic> {
    let parse = Parse::new(language, text);
    let lack_of_result = parse.lack_of_result();
    parse
        .errors()
        .find(|error| Some(error) != lack_of_result.as_ref())
}
