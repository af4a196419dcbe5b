//! The words and signs of one line of a proof file.
//!
//! An ASCII spelling that has only one meaning becomes its sign here, so `|-` is `⊢`. One with two
//! meanings, such as `=>` for `⇒`, is settled where it is read, by `Token::spells`.

use super::signs::SIGNS;
use crate::base::SUBSCRIPTS;
use treadle_syntax::description::{Construct, Syntax, TypeSystem};
use treadle_syntax::{Lang, TextRange, span};

pub const BLANK: &str = "???";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    /// With its quotes.
    String,
    Sign,
    Blank,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind,
    /// For a sign, the one spelling that the readers ask for.
    pub text: &'a str,
    pub range: TextRange,
    /// For an opening bracket, how many tokens later it is closed. Otherwise 0.
    pub reach: u32,
}

/// Each spelling with the sign that it is read as. A longer one comes before its own start.
type Spellings = &'static [(&'static str, &'static str)];

const EVERYWHERE: Spellings = &[
    ("|->", "↦"),
    ("<->", "↔"),
    ("↦→", "↦"),
    ("==>", "⇒"),
    ("===", "≡"),
    ("|=", "⊨"),
    ("++", "++"),
    ("\\/", "⊔"),
    ("_|_", "⊥"),
    ("|-", "⊢"),
    ("->", "→"),
    ("=>", "=>"),
    ("==", "=="),
    ("!=", "≠"),
    (":=", ":="),
    ("::", "::"),
    ("&&", "&&"),
    ("||", "||"),
    ("\\", "λ"),
    ("⇓", "⇒"),
    ("⟹", "⇒"),
    ("⟶", "→"),
    ("⟼", "↦"),
    ("×", "*"),
    ("∗", "*"),
    ("‖", "||"),
    ("∥", "||"),
    ("◻", "□"),
    ("◼", "■"),
    ("÷", "/"),
    ("−", "-"),
    ("⟨", "<"),
    ("⟩", ">"),
    ("〈", "<"),
    ("〉", ">"),
    ("Ø", "∅"),
    ("⌀", "∅"),
];
const OF_COMPARISONS: Spellings = &[("<=", "≤"), (">=", "≥")];
const OF_SUBTYPING: Spellings = &[("<:", "<:"), (":>", ":>"), (">:", ":>")];
const OF_PATTERNS: Spellings = &[("||-", "⊩"), ("<|", "◁"), ("~>", "⇝")];

impl Token<'_> {
    pub fn spells(&self, sign: &str) -> bool {
        self.text == sign
            || matches!(
                (sign, self.text),
                ("⇒" | "→", "=>")
                    | ("↦", "→")
                    | ("⟨", "<")
                    | ("⟩", ">")
                    | ("∈", "in")
                    | ("∉", "notin")
                    | ("∀", "forall")
                    | ("∩", "&")
                    | ("■", "#")
                    | ("·", ".")
                    | ("•", "*")
                    | ("⇓", "⇒" | "=>")
                    | ("⊗", "*" | ",")
                    | ("Domain" | "dom", "Domain" | "domain" | "Dom" | "dom")
            )
    }

    pub fn is_word(&self) -> bool {
        self.kind == TokenKind::Word
    }
}

pub fn is_word_part(character: char) -> bool {
    let is_letter = character.is_alphanumeric() && !"λØ".contains(character);
    is_letter || "_'′″@".contains(character)
}

/// One spelling for `Γ₁`, `Γ1` and `Γ_1`, and for `σ′` and `σ'`.
pub fn plain_name(name: &str) -> String {
    let mut plain = String::with_capacity(name.len());
    for character in name.chars() {
        match SUBSCRIPTS.iter().position(|digit| *digit == character) {
            Some(digit) => plain.push(char::from(b'0' + digit as u8)),
            None if character == '′' => plain.push('\''),
            None if character == '″' => plain += "''",
            None if character == '_' => {}
            None => plain.push(character),
        }
    }
    plain
}

/// `G1` and `Gamma1` for the plain name `Γ1`.
pub fn ascii_spellings(plain: &str) -> Vec<String> {
    let greek = SIGNS.iter().filter(|it| it.sign.starts_with(is_word_part));
    let spellings = greek.filter_map(|letter| {
        let rest = plain.strip_prefix(letter.sign)?;
        Some([letter.ascii, letter.command].map(|start| format!("{start}{rest}")))
    });
    spellings.flatten().collect()
}

/// The token for `\vdash` or `\Gamma1` at the start of the text, with its length. `\to.to` is a function.
fn latex_command(text: &str) -> Option<(TokenKind, usize, Option<&str>)> {
    let after = &text[1..];
    let letters = after.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let command = &after[..after.len() - letters.len()];
    let sign = SIGNS.iter().find(|it| it.command == command)?.sign;
    if letters.starts_with(['.', ':']) {
        return None;
    } else if sign.starts_with(is_word_part) {
        let word = &after[..after.find(|c| !is_word_part(c)).unwrap_or(after.len())];
        return Some((TokenKind::Word, 1 + word.len(), Some(word)));
    }
    let read_as = EVERYWHERE.iter().find(|(spelling, _)| *spelling == sign);
    Some((
        TokenKind::Sign,
        1 + command.len(),
        Some(read_as.map_or(sign, |it| it.1)),
    ))
}

/// Adds the tokens of `line`, which starts at the offset `start` of its file.
pub fn lex<'a>(language: Lang, line: &'a str, start: usize, tokens: &mut Vec<Token<'a>>) {
    let own: [Spellings; 2] = match (language.syntax, language.type_system) {
        (Syntax::Pfpl, _) => [OF_PATTERNS, &[]],
        (_, TypeSystem::Subtyping | TypeSystem::Joins) => [OF_SUBTYPING, OF_COMPARISONS],
        _ => [OF_COMPARISONS, &[]],
    };
    let mut open: Vec<usize> = Vec::new();
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next() {
        let run = |is_part: fn(char) -> bool| rest.find(|c| !is_part(c)).unwrap_or(rest.len());
        let spelled = || {
            let mut all = own.into_iter().flatten().chain(EVERYWHERE);
            all.find(|(spelling, _)| rest.starts_with(spelling))
        };
        let (kind, length, text) = match first {
            '?' => (TokenKind::Blank, run(|c| c == '?'), Some(BLANK)),
            '0'..='9' => (TokenKind::Number, run(|c| c.is_ascii_digit()), None),
            '(' | ')' | '[' | ']' | ',' => (TokenKind::Sign, 1, None),
            '𝕏' => (TokenKind::Word, first.len_utf8(), Some("X")),
            '⟪' | '⟫' => {
                let text = if first == '⟪' { "<" } else { ">" };
                let offset = start + line.len() - rest.len();
                tokens.push(Token {
                    kind: TokenKind::Sign,
                    text,
                    range: span(offset, offset),
                    reach: 0,
                });
                (TokenKind::Sign, first.len_utf8(), Some(text))
            }
            // The handout's type variables, which a program writes in ASCII.
            'α' | 'β' | 'γ'
                if (language.type_system == TypeSystem::Generic
                    || language.has_plain_type_names())
                    && run(is_word_part) == first.len_utf8() =>
            {
                let name = ["'alpha", "'beta", "'gamma"][first as usize - 'α' as usize];
                let quote = usize::from(language.has_plain_type_names());
                (TokenKind::Word, first.len_utf8(), Some(&name[quote..]))
            }
            '"' if language.has(Construct::StringValues)
                && let Some(end) = rest[1..].find('"') =>
            {
                (TokenKind::String, end + 2, None)
            }
            _ if is_word_part(first) && !rest.starts_with("_|_") => {
                (TokenKind::Word, run(is_word_part), None)
            }
            '\\' if let Some(command) = latex_command(rest) => command,
            _ if let Some((spelling, sign)) = spelled() => {
                (TokenKind::Sign, spelling.len(), Some(*sign))
            }
            _ => (TokenKind::Sign, first.len_utf8(), None),
        };
        match first {
            '(' | '[' | '{' => open.push(tokens.len()),
            ')' | ']' | '}' if let Some(opener) = open.pop() => {
                tokens[opener].reach = (tokens.len() - opener) as u32;
            }
            _ => {}
        }
        let offset = start + line.len() - rest.len();
        tokens.push(Token {
            kind,
            text: text.unwrap_or(&rest[..length]),
            range: span(offset, offset + length),
            reach: 0,
        });
        rest = rest[length..].trim_start();
    }
}

/// The positions of the tokens that stand in no brackets.
pub fn outside_brackets<'t>(tokens: &'t [Token]) -> impl Iterator<Item = usize> + 't {
    let next = |position: &usize| Some(position + 1 + tokens.get(*position)?.reach as usize);
    std::iter::successors(Some(0), next).take_while(|position| *position < tokens.len())
}
