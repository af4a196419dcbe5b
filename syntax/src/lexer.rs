//! One lexer for all languages; a `Lexicon` supplies the keywords and the few lexical differences.

use crate::SyntaxKind::{self, *};
use crate::description::{Comments, Construct, Lexicon, StringUnits, Syntax};
use crate::lookalike::{lookalike, plain_spelling};
use crate::{Code, Diagnostic, Edit, Lang, TextRange, limits, literal, relatives, span};

/// The most bytes past a token's end that can decide where it ends.
pub(crate) const LOOKAHEAD: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: SyntaxKind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn range(self) -> TextRange {
        span(self.start, self.end)
    }
}

/// Every token of `text`, trivia included.
pub fn tokens(
    language: impl Into<Lang>,
    text: &str,
) -> impl Iterator<Item = (SyntaxKind, TextRange)> {
    let language = language.into();
    let mut at = 0;
    std::iter::from_fn(move || {
        let token = lex(language.lexicon(), text, at);
        at = token.end;
        (token.kind != Eof).then(|| (token.kind, token.range()))
    })
}

/// The kind of name that `text` is, if it is exactly one name.
pub fn is_name(language: impl Into<Lang>, text: &str) -> Option<SyntaxKind> {
    let language = language.into();
    let token = lex(language.lexicon(), text, 0);
    (token.kind.is_name() && token.end == text.len() && fault(language, text, token).is_none())
        .then_some(token.kind)
}

pub(crate) fn lex(lexicon: &Lexicon, text: &str, start: usize) -> Token {
    let rest = &text[start..];
    let (kind, length) = match rest.as_bytes() {
        [] => (Eof, 0),
        [b' ' | b'\t' | b'\n' | b'\r' | b'\x0B' | b'\x0C', ..] => {
            (Whitespace, run(rest, |b| matches!(b, b' ' | 9..=13)))
        }
        [b'/', b'/', ..] if lexicon.comments == Comments::Slashes => (Comment, line_length(rest)),
        [b'/', b'*', ..] if lexicon.comments == Comments::Slashes => {
            (Comment, block_comment(rest).unwrap_or(rest.len()))
        }
        [b'(', b'*', ..] if lexicon.comments == Comments::ParenStar => {
            (Comment, block_comment(rest).unwrap_or(rest.len()))
        }
        [b'0'..=b'9', ..] => (Int, run(rest, |b| b.is_ascii_digit())),
        [sign, b'0'..=b'9', ..] if Some(*sign) == lexicon.sign => {
            (Int, 1 + run(&rest[1..], |b| b.is_ascii_digit()))
        }
        [b'"', ..] if lexicon.strings == StringUnits::Verbatim => {
            (Str, rest[1..].find('"').map_or(rest.len(), |end| end + 2))
        }
        [b'+', b'+', ..] if lexicon.strings != StringUnits::Verbatim => (Plus, 1),
        [b'+', b'=', ..] if !lexicon.compound_assignments => (Plus, 1),
        [b'*', b'=', ..] if !lexicon.compound_assignments => (Star, 1),
        [b'"', ..] => (Str, string_length(rest)),
        [b'\\', ..] if lexicon.backslash_is_fn => (FnKw, 1),
        [b'\'', ..] => type_variable(lexicon, rest, 1),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => word(lexicon, rest),
        [0x80..=0xFF, ..] => foreign(lexicon, rest),
        _ => punctuation(lexicon, rest),
    };
    Token {
        kind,
        start,
        end: start + length,
    }
}

fn run(text: &str, accepts: impl Fn(u8) -> bool) -> usize {
    text.bytes()
        .position(|byte| !accepts(byte))
        .unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    run(text, |byte| byte != b'\n' && byte != b'\r')
}

/// The length of a block comment that is closed. Only `(* *)` nests.
fn block_comment(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix("/*") {
        return inside.find("*/").map(|end| end + 4);
    }
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth + 1, at + 2),
            b"*)" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn stands_for(character: char) -> &'static str {
    lookalike(character).map_or("?", |(_, plain)| plain)
}

fn string_length(text: &str) -> usize {
    let curly = !text.starts_with('"');
    let mut escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        match character {
            '\n' | '\r' => return at,
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            _ if character == '"' || curly && stands_for(character) == "\"" => {
                return at + character.len_utf8();
            }
            _ => {}
        }
    }
    text.len()
}

/// Letters that no language allows still join a name, so that they give one error and not three.
fn word_length(lexicon: &Lexicon, text: &str) -> usize {
    let continues = |c: char| {
        c.is_alphanumeric() && c != '\u{2C6}' || c == '_' || lexicon.name_marks.contains(c)
    };
    text.find(|c| !continues(c)).unwrap_or(text.len())
}

fn word(lexicon: &Lexicon, text: &str) -> (SyntaxKind, usize) {
    let length = word_length(lexicon, text);
    let word = plain_spelling(&text[..length]);
    let kind = match SyntaxKind::spelled(&word) {
        Some(keyword) if lexicon.keywords.contains(&keyword) => keyword,
        _ if word == "_" && lexicon.underscore_is_wildcard => Underscore,
        _ if lexicon.capitals_mark_constructors
            && word.starts_with(|c: char| c.is_ascii_uppercase()) =>
        {
            UpperIdent
        }
        _ => Ident,
    };
    (kind, length)
}

fn type_variable(lexicon: &Lexicon, text: &str, quote: usize) -> (SyntaxKind, usize) {
    if text[quote..].starts_with(|c: char| c.is_alphabetic() || c == '_') {
        (TypeVar, quote + word_length(lexicon, &text[quote..]))
    } else {
        (Unknown, quote)
    }
}

/// A character outside ASCII. One that stands for a token is read as that token, so the rest still
/// parses.
fn foreign(lexicon: &Lexicon, text: &str) -> (SyntaxKind, usize) {
    let first = text.chars().next().unwrap_or_default();
    let width = first.len_utf8();
    match stands_for(first) {
        _ if is_lambda(lexicon, first) => (FnKw, width),
        "->" => (lexicon.arrow, width),
        "" | " " => (Whitespace, width),
        "\"" => (Str, string_length(text)),
        "'" => type_variable(lexicon, text, width),
        "!=" => (lexicon.not_equal, width),
        "<" if lexicon.angle_pairs && text[width..].starts_with(|c| stands_for(c) == ">") => {
            (Diamond, 2 * width)
        }
        "-" if text[width..].starts_with('>') => (Arrow, width + 1),
        sign @ ("-" | "~")
            if lexicon.sign == sign.bytes().next()
                && run(&text[width..], |b| b.is_ascii_digit()) > 0 =>
        {
            (Int, width + run(&text[width..], |b| b.is_ascii_digit()))
        }
        plain => match SyntaxKind::spelled(plain) {
            Some(kind) => (kind, width),
            None if first.is_alphanumeric() => word(lexicon, text),
            None => (Unknown, text.find(|c| c != first).unwrap_or(text.len())),
        },
    }
}

/// What a handout's `λ` is when it is copied from the PDF.
const ITALIC_LAMBDA: char = '\u{1D706}';

fn is_lambda(lexicon: &Lexicon, character: char) -> bool {
    matches!(character, 'λ' | 'Λ' | ITALIC_LAMBDA) && lexicon.keywords.contains(&FnKw)
}

fn in_place_of_lambda(language: Lang) -> String {
    if !language.has(Construct::Functions) {
        return relatives::lack(language, Construct::Functions);
    }
    let parameter = if language.writes_types() {
        "(x: T)"
    } else {
        "x"
    };
    format!(
        "{} has no `λ`: a function is written `{parameter} => …`",
        language.name()
    )
}

fn punctuation(lexicon: &Lexicon, text: &str) -> (SyntaxKind, usize) {
    // In `"a"<f, 0>==1` and in PCF's `<x, y>=> e`, the `>` is a closing bracket.
    if text.starts_with(">==") || lexicon.angle_pairs && text.starts_with('>') {
        return (Gt, 1);
    }
    let spelled = |length: usize| Some((SyntaxKind::spelled(text.get(..length)?)?, length));
    let longest = if text.starts_with('?') {
        spelled(3)
    } else {
        spelled(2)
    };
    longest.or_else(|| spelled(1)).unwrap_or((Unknown, 1))
}

/// What is wrong with a token in itself, wherever it stands.
pub(crate) fn fault(language: Lang, text: &str, token: Token) -> Option<Diagnostic> {
    let spelling = &text[token.start..token.end];
    let error = |code, message: &str| Some(Diagnostic::error(code, token.range(), message));
    match token.kind {
        Comment if !spelling.starts_with("//") && block_comment(spelling).is_none() => {
            let closer = if spelling.starts_with('/') {
                "*/"
            } else {
                "*)"
            };
            let message = format!("this comment is never closed: add `{closer}`");
            Some(Diagnostic::error(
                Code::MissingToken,
                span(token.start, token.start + 2),
                message,
            ))
        }
        Comment => None,
        _ if spelling.contains('\u{FFFD}') => error(
            Code::InvalidEncoding,
            "these bytes are not UTF-8; save the file as UTF-8",
        ),
        Str if spelling.starts_with('"') && !ends_in_curly_quote(spelling) => {
            let (range, message) = literal::string_units(language, spelling).err()?;
            let range = span(token.start + range.start, token.start + range.end);
            character_fault(language, text, range)
                .filter(|fault| !fault.fixes.is_empty() && range != token.range())
                .or(Some(Diagnostic::error(
                    Code::InvalidLiteral,
                    range,
                    message,
                )))
        }
        Whitespace if token.start == 0 && spelling == "\u{FEFF}" => None,
        _ if !spelling.is_ascii() => character_fault(language, text, token.range()),
        Unknown => character_fault(language, text, token.range()),
        Int if spelling.len() > limits::LITERAL_DIGITS => error(
            Code::SizeLimit,
            "this number is longer than the limit of 1,000,000 digits",
        ),
        Ident | TypeVar => {
            name_fault(language, spelling).and_then(|why| error(Code::InvalidCharacter, &why))
        }
        _ => None,
    }
}

/// Why a word that has the shape of a name cannot be one.
fn name_fault(language: Lang, name: &str) -> Option<String> {
    match language.syntax {
        Syntax::ScalaLike => {
            let reserved = name
                .strip_prefix('\'')
                .is_some_and(|name| language.lexicon.reserved_types.contains(&name));
            reserved.then(|| {
                "`Int`, `Boolean` and `Unit` are reserved, so they cannot name a type variable"
                    .into()
            })
        }
        Syntax::Pfpl => name.contains('_').then(|| {
            format!(
                "a {} name holds only letters, digits and `@`, so it cannot hold `_`",
                language.name()
            )
        }),
        Syntax::MlLike => match name.as_bytes() {
            [b'_', ..] => Some("a name starts with a letter, not with `_`".into()),
            [b'\'', first, ..] if !first.is_ascii_lowercase() => {
                Some("a type variable is `'` and a lower-case letter, as in `'a`".into())
            }
            _ => None,
        },
    }
}

/// A string opened with `"` and closed with `”` runs to the end of its line.
fn ends_in_curly_quote(string: &str) -> bool {
    !string[1..].ends_with('"') && string.contains(|c| stands_for(c) == "\"")
}

fn character_fault(language: Lang, text: &str, range: TextRange) -> Option<Diagnostic> {
    let start = usize::from(range.start());
    let is_string = text[range].starts_with(|c| c == '"' || stands_for(c) == "\"");
    let blamed = |c: char| {
        if is_string {
            stands_for(c) == "\""
        } else {
            !c.is_ascii() || text[range].is_ascii()
        }
    };
    let mut culprits = text[range]
        .char_indices()
        .filter(|(_, c)| blamed(*c))
        .peekable();
    let (at, character) = *culprits.peek()?;
    let here = span(start + at, start + at + character.len_utf8());
    let number = format!("U+{:04X}", character as u32);
    let plain = |c| match stands_for(c) {
        "!=" => language.lexicon().not_equal.spelling(),
        "->" => language.lexicon().arrow.spelling(),
        plain => plain,
    };
    if at == 0 && is_lambda(language.lexicon(), character) {
        let message = format!("{} writes `{character}` as `fn`", language.name());
        let has_space = text[here.end().into()..].starts_with(char::is_whitespace);
        let edit = Edit::replace(here, if has_space { "fn" } else { "fn " });
        let error = Diagnostic::error(Code::InvalidCharacter, here, message);
        return Some(error.with_fix("Write `fn`", vec![edit]));
    }
    // The parser will say that the language lacks this operator, however it is written.
    if here == range && relatives::added_with(language, plain(character)).is_some() {
        return None;
    }
    let Some((name, _)) = lookalike(character) else {
        let message = match character {
            '#' => {
                format!(
                    "`#` is not part of {}; a comment is {}",
                    language.name(),
                    language.lexicon().comments.example()
                )
            }
            '&' => format!(
                "`&` is not part of {}{}",
                language.name(),
                language.lexicon().advice_on("&&")
            ),
            'λ' | ITALIC_LAMBDA if at == 0 => in_place_of_lambda(language),
            _ if character.is_control() => format!(
                "the control character {number} is not part of {}",
                language.name()
            ),
            _ if character.is_alphanumeric() => {
                format!("a name holds only ASCII letters and digits, not `{character}` ({number})")
            }
            _ => format!(
                "the character `{character}` ({number}) is not part of {}",
                language.name()
            ),
        };
        return Some(Diagnostic::error(Code::InvalidCharacter, here, message));
    };
    let action = match plain(character) {
        "" => "remove it".into(),
        " " => "replace it with a plain space".into(),
        plain => format!("replace it with `{plain}`"),
    };
    let edits = culprits
        .filter(|(_, c)| lookalike(*c).is_some())
        .map(|(at, c)| Edit::replace(span(start + at, start + at + c.len_utf8()), plain(c)));
    let message =
        format!("`{character}` is {name} ({number}), as text pasted from a PDF has; {action}");
    Some(
        Diagnostic::error(Code::InvalidCharacter, here, message)
            .with_fix(format!("R{}", &action[1..]), edits.collect()),
    )
}
