//! The text that a Scala literal stands for, and the map between the two.

use super::lexer::TRIPLE;
use crate::{Edit, Language, TextRange, TextSize, apply_edits, span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    /// With its quotes.
    pub range: TextRange,
    pub text: String,
    form: Form,
    /// Between these, the literal and its text are the same bytes.
    departures: Vec<Departure>,
}

/// All that the reading of a literal depends on, besides its own characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Form {
    is_triple: bool,
    margin: Option<char>,
    pub is_trimmed: bool,
    /// Scala 2 reads `\u0041` even in triple quotes.
    reads_unicode_escapes: bool,
}

/// An escape or a margin. `written` counts from the literal's start, so moving the literal is cheap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Departure {
    written: TextRange,
    meant: TextRange,
}

impl Form {
    pub fn of(written: &str, margin: Option<char>, language: Language) -> Self {
        let is_triple = written.starts_with(TRIPLE);
        let is_scala_3 = language == Language::Stfae;
        Self {
            is_triple,
            margin,
            is_trimmed: false,
            reads_unicode_escapes: !(is_triple && is_scala_3),
        }
    }

    fn quotes(self) -> usize {
        if self.is_triple { TRIPLE.len() } else { 1 }
    }

    /// The first character that `rest` stands for, and how many bytes write it.
    fn character(self, rest: &str) -> Result<(char, usize), String> {
        let mut chars = rest.chars();
        let first = chars.next().unwrap_or_default();
        let meant = match (first, chars.next()) {
            ('\\', Some('u')) if self.reads_unicode_escapes => return unicode_escape(rest),
            ('\\', Some(escaped)) if !self.is_triple => match escaped {
                'b' => '\u{8}',
                't' => '\t',
                'n' => '\n',
                'f' => '\u{C}',
                'r' => '\r',
                '"' | '\'' | '\\' => escaped,
                _ => return Err(format!("`\\{escaped}` is not an escape in Scala")),
            },
            _ => return Ok((first, first.len_utf8())),
        };
        Ok((meant, 2))
    }
}

fn unicode_escape(rest: &str) -> Result<(char, usize), String> {
    let unit = |at: usize| {
        let digits = rest[at..].strip_prefix("\\u")?.trim_start_matches('u');
        let hex = digits
            .get(..4)
            .filter(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        Some((
            u16::from_str_radix(hex, 16).ok()?,
            rest.len() - digits.len() + 4,
        ))
    };
    let (first, end) = unit(0).ok_or("`\\u` needs four hexadecimal digits")?;
    if let Some(whole) = char::from_u32(first.into()) {
        return Ok((whole, end));
    }
    let pair = unit(end)
        .and_then(|(second, end)| Some((char::decode_utf16([first, second]).next()?.ok()?, end)));
    pair.ok_or_else(|| format!("`{}` is half of a character", &rest[..end]))
}

impl Literal {
    /// `range` is that of a closed literal in `host`.
    pub(super) fn read(host: &str, range: TextRange, form: Form) -> Result<Self, String> {
        let written = &host[range];
        let end = written.len() - form.quotes();
        let mut literal = Self {
            range,
            text: String::new(),
            form,
            departures: Vec::new(),
        };
        let mut at = form.quotes();
        if form.margin.is_none() && !written.contains('\\') {
            literal.text = written[at..end].into();
            return Ok(literal);
        }
        // Where the line starts in both texts, while it has had only blanks.
        let mut blank_since = Some((at, 0));
        let mut follows_backslash = false;
        while at < end {
            let (c, length) = if follows_backslash && written[at..].starts_with('\\') {
                ('\\', 1)
            } else {
                form.character(&written[at..end])?
            };
            follows_backslash = !follows_backslash && c == '\\' && length == 1;
            match blank_since.filter(|_| Some(c) == form.margin) {
                Some((line, kept)) => {
                    literal.text.truncate(kept);
                    while literal
                        .departures
                        .pop_if(|last| last.written.start() >= span(line, line).start())
                        .is_some()
                    {}
                    literal.departures.push(Departure {
                        written: span(line, at + length),
                        meant: span(kept, kept),
                    });
                }
                None => literal.push(c, span(at, at + length)),
            }
            at += length;
            blank_since = match c {
                '\n' | '\r' => Some((at, literal.text.len())),
                _ => blank_since.filter(|_| c <= ' '),
            };
        }
        Ok(literal)
    }

    fn push(&mut self, c: char, written: TextRange) {
        let meant = TextRange::at(TextSize::of(&self.text), TextSize::of(c));
        self.text.push(c);
        if meant.len() != written.len() {
            self.departures.push(Departure { written, meant });
        }
    }

    /// The same literal after an edit between its quotes, if it still ends at `range`'s end.
    pub(super) fn read_again(&self, host: &str, range: TextRange) -> Option<Self> {
        let token = super::lexer::tokens(host, range.start().into()).next()?;
        let is_same = token.kind == super::lexer::Kind::String
            && token.range == range
            && host[range].starts_with(TRIPLE) == self.form.is_triple;
        is_same.then(|| Self::read(host, range, self.form).ok())?
    }

    /// The string that Scala makes of it. A program keeps its blanks, which mean nothing to it.
    pub fn result(&self) -> &str {
        if self.form.is_trimmed {
            self.text.trim_matches(|c| c <= ' ')
        } else {
            &self.text
        }
    }

    /// What lies between the quotes.
    pub fn inside(&self) -> TextRange {
        let quotes = TextSize::new(self.form.quotes() as u32);
        TextRange::new(self.range.start() + quotes, self.range.end() - quotes)
    }

    /// Whether a line break is written as it is, with no escape and no margin.
    pub fn takes_plain_lines(&self) -> bool {
        self.form.is_triple && self.form.margin.is_none()
    }

    /// Where an offset of the text is written. At the start of a line, that is after the margin.
    pub fn host_offset(&self, offset: TextSize) -> TextSize {
        self.host_after(
            self.departures
                .partition_point(|one| one.meant.end() <= offset),
            offset,
        )
    }

    fn host_after(&self, departures: usize, offset: TextSize) -> TextSize {
        match self.departures[..departures].last() {
            Some(last) => self.range.start() + last.written.end() + (offset - last.meant.end()),
            None => self.inside().start() + offset,
        }
    }

    /// Where a range of the text is written, with no margin at either end.
    pub fn host_range(&self, range: TextRange) -> TextRange {
        let start = self.host_offset(range.start());
        let before_end = self.departures.partition_point(|one| {
            one.meant.start() < range.end() && one.meant.end() <= range.end()
        });
        TextRange::new(start, self.host_after(before_end, range.end()).max(start))
    }

    /// The offset of the text that is written at `host`, or the nearest one.
    pub fn text_offset(&self, host: TextSize) -> TextSize {
        let inside = self.inside();
        let written = host.clamp(inside.start(), inside.end()) - self.range.start();
        let begun = self
            .departures
            .partition_point(|one| one.written.start() <= written);
        match self.departures[..begun].last() {
            Some(last) if written < last.written.end() => last.meant.start(),
            Some(last) => last.meant.end() + (written - last.written.end()),
            None => written + self.range.start() - inside.start(),
        }
    }

    /// `text` as this kind of literal writes it, margins apart.
    pub fn escape(&self, text: &str) -> String {
        if self.form.is_triple {
            text.into()
        } else {
            escape(text)
        }
    }

    /// The edits of `host` that make these edits of the text. Nothing if this literal cannot hold
    /// the result, as triple quotes cannot hold three quotes.
    pub fn host_edits(&self, host: &str, edits: &[Edit]) -> Option<Vec<Edit>> {
        let write = |edit: &Edit| {
            let range = TextRange::new(
                self.host_offset(edit.range.start()),
                self.host_offset(edit.range.end()),
            );
            let margin = self.margin_near(host, edit.range.start());
            Edit::replace(
                range,
                self.escape(&edit.text)
                    .replace('\n', &format!("\n{margin}")),
            )
        };
        let written: Vec<Edit> = edits.iter().map(write).collect();
        let own = written
            .iter()
            .map(|edit| Edit::replace(edit.range - self.range.start(), &edit.text));
        let edited = apply_edits(&host[self.range], &own.collect::<Vec<_>>());
        let reread = self.read_again(&edited, span(0, edited.len()))?;
        (reread.text == apply_edits(&self.text, edits)).then_some(written)
    }

    /// The margin of the line at `offset`, or else of the next one that has a margin.
    fn margin_near<'h>(&self, host: &'h str, offset: TextSize) -> &'h str {
        let (before, after) = self.departures.split_at(
            self.departures
                .partition_point(|one| one.meant.end() <= offset),
        );
        let is_on_own_line =
            |one: &&Departure| one.meant.is_empty() && one.meant.start() > 0.into();
        let margin = before
            .iter()
            .rfind(is_on_own_line)
            .or_else(|| after.iter().find(is_on_own_line));
        margin.map_or("", |margin| &host[margin.written + self.range.start()])
    }

    /// A literal in plain quotes that stands for `text`.
    pub fn quote(text: &str) -> String {
        format!("\"{}\"", escape(text))
    }
}

fn escape(text: &str) -> String {
    let mut written = String::new();
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => written.extend(c.escape_default()),
            _ if c.is_control() => written += &format!("\\u{:04x}", u32::from(c)),
            _ => written.push(c),
        }
    }
    written
}
