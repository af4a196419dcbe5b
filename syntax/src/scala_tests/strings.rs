//! Works out a Scala expression that builds a string from literals: `helper + "f(1)"`, `s"$helper f(1)"`.

use super::lexer::{self, Code, Kind, Token};
use super::literal::Literal;
use super::quoting::Quoting;
use super::scopes::Scopes;
use crate::{Lang, TextRange, span};
use std::cell::Cell;
use std::ops::Range;

const UNCLOSED: &str = "has a string that is never closed";
const UNKNOWN: &str = "is not a literal";
/// Names, brackets and splices inside each other.
const DEEPEST: usize = 64;
/// Each `val b = a + a` doubles a string, so a short file can ask for any size.
const MOST_BUILT_BYTES: usize = 1 << 20;
const MOST_PARTS: usize = 1_000;
/// Many tests may name one long string, and each reads it anew.
const MOST_BYTES_IN_A_FILE: usize = 64 << 20;

pub type Argument = Result<Literal, Unreadable>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreadable {
    pub range: TextRange,
    /// Completes "the program …".
    pub reason: String,
}

enum Fault {
    /// The expression is more than literals. The blame goes to all of it.
    Unknown,
    /// The file defines the name, but it may stand for something else where it is used.
    UnsureOfName(String),
    TooLarge,
    At(Unreadable),
}

struct Value {
    literal: Literal,
    /// A number joins a string as its digits, but adds to another number.
    is_number: bool,
}

/// A place in an expression.
struct Cursor<'c> {
    code: Code<'c>,
    next: usize,
    /// In a splice, the token of the file whose scope its names are in.
    string_token: Option<usize>,
    depth: usize,
    is_in_brackets: bool,
}

impl Cursor<'_> {
    fn eat(&mut self, words: &[&str]) -> bool {
        let is_there = (self.next..)
            .zip(words)
            .all(|(n, word)| self.code.word(n) == *word);
        self.next += if is_there { words.len() } else { 0 };
        is_there
    }
}

pub struct Strings<'a> {
    pub code: Code<'a>,
    pub scopes: Scopes<'a>,
    language: Lang,
    bytes_read: Cell<usize>,
}

fn is_scala_3(language: Lang) -> bool {
    language.course.scala.is_some_and(|scala| scala.is_scala_3)
}

impl<'a> Strings<'a> {
    pub fn new(language: Lang, code: Code<'a>) -> Self {
        Self {
            code,
            scopes: Scopes::new(code, is_scala_3(language)),
            language,
            bytes_read: Cell::new(0),
        }
    }

    pub fn takes_tree(&self, function: &str) -> bool {
        let mut functions = self.language.project.iter().flat_map(|it| it.functions);
        functions.any(|it| it.name == function && it.gives.is_about_tree())
    }

    /// The string that these tokens give. Nothing if there are none.
    pub fn argument(&self, tokens: Range<usize>) -> Option<Argument> {
        let range = self.code.range(tokens.clone())?;
        let code = Code {
            tokens: &self.code.tokens[..tokens.end],
            ..self.code
        };
        let mut cursor = Cursor {
            code,
            next: tokens.start,
            string_token: None,
            depth: 0,
            is_in_brackets: true,
        };
        let is_unclosed = |token: &Token| token.kind == Kind::Unclosed;
        let reason = match self.sum(&mut cursor) {
            Ok(value) if !value.is_number && cursor.next == tokens.end => {
                return Some(Ok(value.literal));
            }
            Err(Fault::At(unreadable)) => return Some(Err(unreadable)),
            Err(Fault::TooLarge) => "is built from more text than Treadle follows".into(),
            Err(Fault::UnsureOfName(name)) => {
                format!("uses `{name}`, whose value here is not certain")
            }
            _ if self.code.tokens[tokens].iter().any(is_unclosed) => UNCLOSED.into(),
            _ => UNKNOWN.into(),
        };
        Some(Err(Unreadable { range, reason }))
    }

    fn sum(&self, cursor: &mut Cursor) -> Result<Value, Fault> {
        if cursor.depth > DEEPEST {
            return Err(Fault::TooLarge);
        }
        let first = cursor.next;
        let mut sum = self.operand(cursor)?;
        while matches!(cursor.code.word(cursor.next), "+" | "++") {
            // Outside brackets, Scala 2 takes a line that starts with `+` for a new statement.
            let starts_line = cursor.code.indentation(cursor.next).is_some();
            if starts_line && !cursor.is_in_brackets && !is_scala_3(self.language) {
                return Err(Fault::Unknown);
            }
            cursor.next += 1;
            let operand = self.operand(cursor)?;
            if sum.is_number && operand.is_number {
                return Err(Fault::Unknown);
            }
            join(&mut sum.literal, operand.literal)?;
            sum.literal.range = cursor
                .code
                .range(first..cursor.next)
                .ok_or(Fault::Unknown)?;
            sum.is_number = false;
        }
        Ok(sum)
    }

    fn operand(&self, cursor: &mut Cursor) -> Result<Value, Fault> {
        let mut value = self.atom(cursor)?;
        while !value.is_number {
            if cursor.eat(&[".", "trim"]) {
                cursor.eat(&["(", ")"]);
                value.literal.trim();
            } else if cursor.eat(&[".", "stripMargin"]) {
                let mark = margin_mark(cursor)?;
                self.spend(value.literal.text.len())?;
                value.literal.strip_margin(mark);
            } else {
                break;
            }
        }
        Ok(value)
    }

    fn atom(&self, cursor: &mut Cursor) -> Result<Value, Fault> {
        let n = cursor.next;
        let is_negative = cursor.eat(&["-"]);
        let kind = cursor.code.kind(cursor.next).ok_or(Fault::Unknown)?;
        cursor.next += 1;
        let range = cursor.code.range(n..cursor.next).ok_or(Fault::Unknown)?;
        let word = &self.code.text[range];
        let scope = cursor.string_token.unwrap_or(n);
        let is_number = word
            .parse()
            .is_ok_and(|number: i32| number.to_string() == word);
        let literal = match kind {
            Kind::Name if is_number => self.part(range, range, None)?,
            _ if is_negative => return Err(Fault::Unknown),
            Kind::String | Kind::Interpolated => self.string(range, scope, cursor.depth)?,
            Kind::Name
                if matches!(cursor.code.word(n + 1), "(" | "[")
                    && cursor.code.indentation(n + 1).is_none() =>
            {
                return Err(Fault::Unknown);
            }
            Kind::Name => return self.named(word.trim_matches('`'), scope, cursor.depth),
            Kind::Unclosed => {
                let reason = UNCLOSED.into();
                return Err(Fault::At(Unreadable { range, reason }));
            }
            _ if word == "(" => {
                let mut inside = Cursor {
                    depth: cursor.depth + 1,
                    is_in_brackets: true,
                    ..*cursor
                };
                let inner = self.sum(&mut inside)?;
                cursor.next = inside.next;
                return cursor.eat(&[")"]).then_some(inner).ok_or(Fault::Unknown);
            }
            _ => return Err(Fault::Unknown),
        };
        Ok(Value { literal, is_number })
    }

    fn named(&self, name: &'a str, scope: usize, depth: usize) -> Result<Value, Fault> {
        let Some(start) = self.scopes.value(name, scope) else {
            return Err(match self.scopes.definitions(name) {
                [] => Fault::Unknown,
                _ => Fault::UnsureOfName(name.into()),
            });
        };
        let mut cursor = Cursor {
            code: self.code,
            next: start,
            string_token: None,
            depth: depth + 1,
            is_in_brackets: false,
        };
        let value = self.sum(&mut cursor)?;
        let next = cursor.next;
        let ends_here = match self.code.kind(next) {
            None | Some(Kind::Close) => true,
            Some(Kind::Operator | Kind::Dot) => false,
            _ if self.scopes.share_indented_block(start, next) => false,
            _ => self.code.word(next) == ";" || self.code.indentation(next).is_some(),
        };
        if ends_here && self.code.word(next) != "match" {
            Ok(value)
        } else {
            Err(Fault::Unknown)
        }
    }

    fn string(&self, token: TextRange, scope: usize, depth: usize) -> Result<Literal, Fault> {
        let text = self.code.text;
        let quoting = Quoting::of(&text[token], is_scala_3(self.language)).ok_or(Fault::Unknown)?;
        let end = usize::from(token.end()) - quoting.quotes();
        let start = end - quoting.inside(&text[token]).len();
        let until_splice = |from: usize| span(from, from + quoting.before_splice(&text[from..end]));
        let mut written = until_splice(start);
        let mut whole = self.part(token, written, Some(quoting))?;
        while usize::from(written.end()) < end {
            let (spliced, after) = self.splice(written.end().into(), scope, depth)?;
            join(&mut whole, spliced.literal)?;
            written = until_splice(after.min(end));
            join(&mut whole, self.part(token, written, Some(quoting))?)?;
        }
        Ok(whole)
    }

    /// The value of the `$name` or `${…}` at `dollar`, and where that ends.
    fn splice(&self, dollar: usize, scope: usize, depth: usize) -> Result<(Value, usize), Fault> {
        let text = self.code.text;
        let rest = &text[dollar + 1..];
        if !rest.starts_with('{') {
            let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            let name = &rest[..length.unwrap_or(rest.len())];
            return Ok((self.named(name, scope, depth)?, dollar + 1 + name.len()));
        }
        let end = dollar + lexer::splice_length(&text[dollar..]);
        let tokens = lexer::code_tokens(&text[..end], dollar + "${".len());
        let mut cursor = Cursor {
            code: Code {
                text,
                tokens: &tokens,
            },
            next: 0,
            string_token: Some(scope),
            depth: depth + 1,
            is_in_brackets: false,
        };
        let value = self.sum(&mut cursor)?;
        if cursor.eat(&["}"]) {
            Ok((value, end))
        } else {
            Err(Fault::Unknown)
        }
    }

    fn part(
        &self,
        token: TextRange,
        written: TextRange,
        quoting: Option<Quoting>,
    ) -> Result<Literal, Fault> {
        self.spend(usize::from(written.len()) + size_of::<Literal>())?;
        Literal::read(self.code.text, token, written, quoting, self.language).map_err(|fault| {
            Fault::At(Unreadable {
                range: token,
                reason: format!("has a wrong escape: {fault}"),
            })
        })
    }

    fn spend(&self, bytes: usize) -> Result<(), Fault> {
        self.bytes_read.set(self.bytes_read.get() + bytes);
        if self.bytes_read.get() > MOST_BYTES_IN_A_FILE {
            return Err(Fault::TooLarge);
        }
        Ok(())
    }
}

fn join(whole: &mut Literal, rest: Literal) -> Result<(), Fault> {
    whole.append(rest);
    if whole.text.len() > MOST_BUILT_BYTES || whole.part_count() > MOST_PARTS {
        return Err(Fault::TooLarge);
    }
    Ok(())
}

/// After `.stripMargin`, the mark in any brackets.
fn margin_mark(cursor: &mut Cursor) -> Result<char, Fault> {
    if cursor.code.word(cursor.next) != "(" || cursor.code.indentation(cursor.next).is_some() {
        return Ok('|');
    }
    let quoted = cursor.code.word(cursor.next + 1);
    match quoted.chars().collect::<Vec<_>>()[..] {
        ['\'', mark, '\''] if cursor.eat(&["(", quoted, ")"]) => Ok(mark),
        _ => Err(Fault::Unknown),
    }
}
