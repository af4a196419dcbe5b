//! The calls of `test` and `testExc` in a Scala file, which may be half typed.

use super::lexer::{self, Kind, Token};
use super::literal::{Form, Literal};
use crate::{Language, TextRange, TextSize};
use std::collections::HashMap;

const UNCLOSED: &str = "has a string that is never closed";

/// One program of a test. A call that has several gives one of these for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestCall {
    /// From `test` or `testExc` to the closing bracket.
    pub whole: TextRange,
    pub keyword: TextRange,
    pub expects_exception: bool,
    /// The first argument, such as `run("1")`.
    pub subject: TextRange,
    /// The name of the function under test, if the first argument is a call.
    pub function: Option<String>,
    pub program: Argument,
    /// For `testExc`, its message.
    pub expected: Option<Argument>,
    /// Where the call has that, be it only by name.
    pub expected_place: Option<TextRange>,
    /// Whether the call has no other program.
    pub is_alone: bool,
}

pub type Argument = Result<Literal, Unreadable>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreadable {
    pub range: TextRange,
    /// Completes "the program …".
    pub reason: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HostFile {
    pub calls: Vec<TestCall>,
    /// Where such a string ends depends on what is inside later ones.
    has_unclosed_string: bool,
}

impl HostFile {
    pub fn new(language: Language, text: &str) -> Self {
        let tokens: Vec<Token> = lexer::tokens(text, 0)
            .filter(|token| token.kind != Kind::Comment)
            .collect();
        let mut reader = Reader {
            language,
            text,
            names: HashMap::new(),
            blocks: Vec::new(),
        };
        let mut calls = Vec::new();
        for n in 0..tokens.len() {
            reader.note_binding(&tokens, n);
            if reader.starts_test(&tokens, n) {
                calls.extend(reader.test(&tokens, n));
            }
        }
        let has_unclosed_string = tokens.iter().any(|token| token.kind == Kind::Unclosed);
        Self {
            calls,
            has_unclosed_string,
        }
    }

    /// Follows an edit that stays inside one of the tests' literals, reading only that one again.
    /// Returns the literal's new range, or nothing, with no change, after any other edit.
    pub fn edit_inside(
        &mut self,
        text: &str,
        removed: TextRange,
        inserted: TextSize,
    ) -> Option<TextRange> {
        let arguments = self
            .calls
            .iter()
            .flat_map(|call| [Some(&call.program), call.expected.as_ref()]);
        let old = arguments
            .flatten()
            .flatten()
            .find(|literal| literal.inside().contains_range(removed))?;
        let moved = |range: TextRange| {
            let offset = |at: TextSize| {
                if at > removed.start() {
                    at + inserted - removed.len()
                } else {
                    at
                }
            };
            TextRange::new(offset(range.start()), offset(range.end()))
        };
        let new = old
            .read_again(text, moved(old.range))
            .filter(|_| !self.has_unclosed_string)?;
        for call in &mut self.calls {
            let places = [&mut call.whole, &mut call.keyword, &mut call.subject];
            for range in places.into_iter().chain(&mut call.expected_place) {
                *range = moved(*range);
            }
            for argument in [Some(&mut call.program), call.expected.as_mut()]
                .into_iter()
                .flatten()
            {
                match argument {
                    Ok(literal) if literal.range.start() == new.range.start() => {
                        *literal = new.clone()
                    }
                    Ok(Literal { range, .. }) | Err(Unreadable { range, .. }) => {
                        *range = moved(*range)
                    }
                }
            }
        }
        Some(new.range)
    }
}

struct Reader<'t> {
    language: Language,
    text: &'t str,
    /// What each name has stood for, the latest last. Nothing unless it is a `val` and a literal.
    names: HashMap<&'t str, Vec<Option<Argument>>>,
    /// The names that each open brace has bound.
    blocks: Vec<Vec<&'t str>>,
}

/// The arguments of a call, and how many tokens it takes from its opening bracket on.
struct Arguments<'a> {
    each: Vec<&'a [Token]>,
    length: usize,
}

fn cover(tokens: &[Token]) -> Option<TextRange> {
    Some(tokens.first()?.range.cover(tokens.last()?.range))
}

impl<'t> Reader<'t> {
    fn word(&self, tokens: &[Token], n: usize) -> &'t str {
        tokens.get(n).map_or("", |token| &self.text[token.range])
    }

    fn starts_test(&self, tokens: &[Token], n: usize) -> bool {
        matches!(self.word(tokens, n), "test" | "testExc")
            && self.word(tokens, n + 1) == "("
            && !matches!(self.word(tokens, n.wrapping_sub(1)), "def" | ".")
    }

    /// A parameter hides a `val` to the end of the block. That is too long, but only skips a test.
    fn note_binding(&mut self, tokens: &[Token], n: usize) {
        let word = self.word(tokens, n);
        let meaning = match (
            self.word(tokens, n.wrapping_sub(1)),
            word,
            self.word(tokens, n + 1),
        ) {
            (_, "{", _) => return self.blocks.push(Vec::new()),
            (_, "}", _) => {
                for name in self.blocks.pop().unwrap_or_default() {
                    self.names.entry(name).or_default().pop();
                }
                return;
            }
            _ if tokens[n].kind != Kind::Name => return,
            ("val" | "def", _, "=") => self.value(&tokens[n + 2..]),
            ("val" | "def", _, ":") if self.word(tokens, n + 3) == "=" => {
                self.value(&tokens[n + 4..])
            }
            ("val" | "var" | "def", ..) | (_, _, ":" | "=>" | "<-") => None,
            ("(" | ",", _, "," | ")") if self.is_in_pattern(&tokens[n..]) => None,
            _ => return,
        };
        self.names.entry(word).or_default().push(meaning);
        if let Some(block) = self.blocks.last_mut() {
            block.push(word);
        }
    }

    /// Whether these are the last names of `(a, b) =>` or the like.
    fn is_in_pattern(&self, rest: &[Token]) -> bool {
        const LONGEST: usize = 20;
        let is_inside = |token: &&Token| matches!(token.kind, Kind::Name | Kind::Comma);
        let end = rest.iter().take(LONGEST).take_while(is_inside).count();
        self.word(rest, end) == ")" && matches!(self.word(rest, end + 1), "=>" | "<-" | "=")
    }

    /// The right side of a `val`, if it is one literal.
    fn value(&self, rest: &[Token]) -> Option<Argument> {
        let (literal, length) = self.literal(rest)?;
        let goes_on = rest.get(length).is_some_and(|next| {
            let between = TextRange::new(rest[length - 1].range.end(), next.range.start());
            let is_infix_name =
                next.kind == Kind::Name && !self.text[between].contains(['\n', '\r']);
            is_infix_name || matches!(next.kind, Kind::Operator | Kind::Dot)
        });
        (!goes_on).then_some(literal)
    }

    /// The literal that `tokens` start with, and how many it takes with its `.stripMargin`.
    fn literal(&self, tokens: &[Token]) -> Option<(Argument, usize)> {
        let Token { kind, range } = *tokens.first()?;
        let unreadable = |reason: String| Unreadable { range, reason };
        match kind {
            Kind::String => {}
            Kind::Unclosed => return Some((Err(unreadable(UNCLOSED.into())), 1)),
            _ => return None,
        }
        let words: [&str; 5] = std::array::from_fn(|n| self.word(tokens, 1 + n));
        let (margin, mut length) = match words {
            [".", "stripMargin", "(", mark, ")"] => match mark.chars().collect::<Vec<_>>()[..] {
                ['\'', mark, '\''] => (Some(mark), 6),
                _ => return None,
            },
            [".", "stripMargin", ..] => (Some('|'), 3),
            _ => (None, 1),
        };
        let mut form = Form::of(&self.text[range], margin, self.language);
        if [".", "trim"] == [self.word(tokens, length), self.word(tokens, length + 1)] {
            form.is_trimmed = true;
            length += 2;
        }
        let literal = Literal::read(self.text, range, form);
        Some((
            literal.map_err(|fault| unreadable(format!("has a wrong escape: {fault}"))),
            length,
        ))
    }

    fn argument(&self, tokens: &[Token]) -> Option<Argument> {
        let range = cover(tokens)?;
        let is_unclosed = tokens.iter().any(|token| token.kind == Kind::Unclosed);
        let known = match self.literal(tokens) {
            Some((literal, length)) if length == tokens.len() || literal.is_err() => Some(literal),
            _ if tokens.len() == 1 => self
                .names
                .get(self.word(tokens, 0))
                .and_then(|all| all.last()?.clone()),
            _ => None,
        };
        Some(known.unwrap_or_else(|| {
            Err(Unreadable {
                range,
                reason: if is_unclosed {
                    UNCLOSED
                } else {
                    "is not a literal"
                }
                .into(),
            })
        }))
    }

    /// From an opening bracket. One that is not closed ends before the next test.
    fn arguments<'a>(&self, tokens: &'a [Token]) -> Arguments<'a> {
        let mut each = Vec::new();
        let mut start = 1;
        let mut depth = 0;
        let mut end = 1;
        while end < tokens.len() && !self.starts_test(tokens, end) {
            match tokens[end].kind {
                Kind::Open => depth += 1,
                Kind::Close if depth == 0 => break,
                Kind::Close => depth -= 1,
                Kind::Comma if depth == 0 => {
                    each.push(&tokens[start..end]);
                    start = end + 1;
                }
                _ => {}
            }
            end += 1;
        }
        each.push(&tokens[start..end]);
        each.retain(|argument| !argument.is_empty() && self.word(argument, 1) != "=");
        Arguments {
            each,
            length: end + usize::from(self.word(tokens, end) == ")"),
        }
    }

    /// The name and the arguments, if the tokens are one call such as `Implementation.run(…)`.
    fn call<'a>(&self, mut tokens: &'a [Token]) -> Option<(&'t str, Vec<&'a [Token]>)> {
        while tokens.first()?.kind == Kind::Name && self.word(tokens, 1) == "." {
            tokens = &tokens[2..];
        }
        let is_call = tokens[0].kind == Kind::Name && self.word(tokens, 1) == "(";
        let arguments = is_call.then(|| self.arguments(&tokens[1..]))?;
        (arguments.length + 1 == tokens.len()).then(|| (self.word(tokens, 0), arguments.each))
    }

    fn test(&self, tokens: &[Token], n: usize) -> Vec<TestCall> {
        let Arguments { each, length } = self.arguments(&tokens[n + 1..]);
        let Some(subject) = each.first().and_then(|first| cover(first)) else {
            return Vec::new();
        };
        let (function, programs) = self.call(each[0]).unzip();
        let mut programs: Vec<Argument> = programs
            .iter()
            .flatten()
            .filter_map(|one| self.argument(one))
            .collect();
        if programs.is_empty() {
            programs.push(Err(Unreadable {
                range: subject,
                reason: "is missing".into(),
            }));
        }
        let is_alone = programs.len() == 1;
        let expected = each
            .get(1)
            .map_or_else(Vec::new, |second| self.expectations(second, programs.len()));
        let with_expectation = |(place, program): (usize, Argument)| TestCall {
            whole: tokens[n].range.cover(tokens[n + length].range),
            keyword: tokens[n].range,
            expects_exception: self.word(tokens, n) == "testExc",
            subject,
            function: function.map(str::to_owned),
            program,
            expected: expected.get(place).map(|(_, text)| text.clone()),
            expected_place: expected.get(place).map(|(range, _)| *range),
            is_alone,
        };
        programs
            .into_iter()
            .enumerate()
            .map(with_expectation)
            .collect()
    }

    /// One for each of `count` programs.
    fn expectations(&self, tokens: &[Token], count: usize) -> Vec<(TextRange, Argument)> {
        let each = match self.call(tokens) {
            Some(("List" | "Seq", elements)) => elements,
            _ => vec![tokens],
        };
        let read: Vec<_> = each
            .into_iter()
            .filter_map(|one| cover(one).zip(self.argument(one)))
            .collect();
        match (&read[..], cover(tokens)) {
            ([unreadable @ (_, Err(_))], _) => vec![unreadable.clone(); count],
            (_, Some(range)) if read.len() != count => {
                let reason = format!(
                    "has a length of {}, where the call's is {count}",
                    read.len()
                );
                vec![(range, Err(Unreadable { range, reason })); count]
            }
            _ => read,
        }
    }
}
