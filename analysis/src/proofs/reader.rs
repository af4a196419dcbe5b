//! Reads what a line of a proof file says, into the same judgements that the rules take.
//!
//! It is not a language's own parser. A line may mix the concrete syntax with the handout's notation,
//! hold forms that no program has, such as closures, and use names and blanks for any of its parts.
//! It also never recovers: a line is read whole, or gets one error.

mod conditions;
mod definitions;
mod enums;
mod environments;
mod judgements;
mod machine;
mod names;
mod pcf;
mod scala_like;
mod types;
mod values;

use super::outline::{Outline, Tokens};
use super::tokens::{Token, TokenKind, outside_brackets};
use super::world::World;
use crate::base::{Name, one_line};
use crate::derivation::Notation;
use crate::term::{Term, Var};
pub use judgements::{Claim, Statement};
pub use machine::StateLine;
use names::Names;
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::description::{Construct, Syntax, TypeSystem};
use treadle_syntax::limits::OPEN_BRACKETS;
use treadle_syntax::{Code, Diagnostic, Lang, TextRange, ensure_stack};

const QUOTED_BYTES: usize = 40;

pub struct Reader<'a> {
    pub outline: &'a Outline<'a>,
    pub world: World,
    /// That of the first form that only one of the notations has.
    pub notation: Option<Notation>,
    /// Whether `x = e` compares, as in FABRIC's handout, or assigns, as in its programs.
    equals_compares: bool,
    pub has_met_ambiguous_equals: bool,
    has_met_handout_form: bool,
    /// The sign that each token of an ambiguous ASCII spelling was read as. The `}` of `{}` has none.
    pub signs_read: FxHashMap<usize, &'static str>,
    /// The terms that were written as derived forms, by their identities.
    pub expansions: FxHashMap<usize, Term>,
    names: Names,
    place: Place,
}

/// Where the reader is, and what holds there.
#[derive(Clone, Copy, Default)]
struct Place {
    at: usize,
    /// The tokens from here on are not part of what is being read.
    end: usize,
    depth: u32,
    stage: Stage,
    /// A closure is written with `λ` in either notation.
    is_in_closure: bool,
}

/// What the code is being read for. Evaluation can do without types.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Stage {
    #[default]
    Typing,
    Running,
}

/// Why the text at a token cannot be read.
#[derive(Clone)]
pub struct Unreadable {
    at: usize,
    /// Whether there was nothing left to read, so that the token is not at fault.
    is_at_end: bool,
    problem: Problem,
}

impl Unreadable {
    /// The one to point at.
    fn token(&self) -> usize {
        self.at - usize::from(self.is_at_end)
    }
}

#[derive(Clone)]
enum Problem {
    /// A description, such as `a type`.
    Expected(&'static str),
    Sign(&'static str),
    /// A name is circular or too large, which no other way of reading it can mend.
    Endless(String),
    Other(Code, String),
}

type Read<T> = Result<T, Unreadable>;

impl<'a> Reader<'a> {
    /// Reads the names under `where`. The lines are read when they are asked for.
    pub fn new(language: Lang, outline: &'a Outline<'a>, equals_compares: bool) -> Self {
        let mut reader = Self {
            outline,
            world: World::new(language, outline.tokens.len()),
            notation: None,
            equals_compares,
            has_met_ambiguous_equals: false,
            has_met_handout_form: false,
            signs_read: FxHashMap::default(),
            expansions: FxHashMap::default(),
            names: Names::default(),
            place: Place::default(),
        };
        reader.read_names();
        reader
    }

    /// The one in which new text is to be written, so that its `=` is read as the file's is.
    pub fn notation_to_write(&self) -> Notation {
        match (self.equals_compares, self.has_met_ambiguous_equals) {
            (true, _) => Notation::Handout,
            (false, true) => Notation::Concrete,
            (false, false) => self.notation.unwrap_or_default(),
        }
    }

    /// Whether some code is in the program's syntax, and none in the handout's notation.
    pub fn is_all_concrete(&self) -> bool {
        self.notation == Some(Notation::Concrete) && !self.has_met_handout_form
    }

    fn language(&self) -> Lang {
        self.world.language
    }

    fn has(&self, construct: Construct) -> bool {
        self.language().has(construct)
    }

    fn is_erased(&self) -> bool {
        self.place.stage == Stage::Running && self.language().evaluates_erased()
    }

    fn infers_types(&self) -> bool {
        self.language().type_system == TypeSystem::Inferred
    }

    fn note(&mut self, notation: Notation) {
        if !self.place.is_in_closure {
            self.notation.get_or_insert(notation);
            self.has_met_handout_form |= notation == Notation::Handout;
        }
    }

    fn rest(&self) -> &'a [Token<'a>] {
        &self.outline.tokens[self.place.at..self.place.end]
    }

    /// The text of a later token, or nothing.
    fn nth(&self, ahead: usize) -> &'a str {
        self.rest().get(ahead).map_or("", |token| token.text)
    }

    fn is_nth(&self, ahead: usize, kind: TokenKind) -> bool {
        self.rest().get(ahead).is_some_and(|it| it.kind == kind)
    }

    fn at(&self, sign: &str) -> bool {
        self.rest().first().is_some_and(|token| token.spells(sign))
    }

    fn bump(&mut self) -> &'a str {
        let text = self.nth(0);
        self.place.at += usize::from(!text.is_empty());
        text
    }

    fn eat(&mut self, sign: &'static str) -> bool {
        // These have ASCII spellings of two tokens.
        let length = match (sign, self.nth(0), self.nth(1)) {
            ("∅", "{", "}") | ("∅" | "□", "[", "]") | ("←", "<", "-") => 2,
            _ => usize::from(self.at(sign)),
        };
        // A program's syntax has `=>` for `→`, which is to stay as it is.
        if length > 0 && !sign.is_ascii() && sign != "→" && sign != self.nth(0) {
            let tokens = self.place.at..self.place.at + length;
            self.signs_read.extend(tokens.zip([sign, ""]));
        }
        self.place.at += length;
        length > 0
    }

    fn expect(&mut self, sign: &'static str) -> Read<()> {
        match self.eat(sign) {
            true => Ok(()),
            false => Err(self.unreadable(Problem::Sign(sign))),
        }
    }

    fn unreadable(&self, problem: Problem) -> Unreadable {
        Unreadable {
            at: self.place.at,
            is_at_end: self.rest().is_empty(),
            problem,
        }
    }

    fn expected<T>(&self, what: &'static str) -> Read<T> {
        Err(self.unreadable(Problem::Expected(what)))
    }

    fn refuse<T>(&self, message: String) -> Read<T> {
        Err(self.unreadable(Problem::Other(Code::UnreadableLine, message)))
    }

    /// Refuses the form that starts here unless the language has it.
    fn require(&self, construct: Construct) -> Read<()> {
        match self.has(construct) {
            true => Ok(()),
            false => self.refuse(format!(
                "{} has no {}",
                self.language().name(),
                construct.noun()
            )),
        }
    }

    /// Whether the sign stands in what is left of the brackets that the reader is in, and in no others.
    fn is_ahead(&mut self, sign: &str) -> bool {
        let rest = self.rest();
        let level = outside_brackets(rest).map(|position| rest[position].text);
        let mut level = level.take_while(|text| !matches!(*text, ")" | "]" | "}"));
        level.any(|text| {
            self.world.spend(1);
            text == sign || self.world.is_exhausted()
        })
    }

    /// A name of the program, which is never one from under `where`.
    fn identifier(&mut self) -> Read<Name> {
        match self.is_nth(0, TokenKind::Word) && self.nth(0).is_ascii() {
            true => Ok(Name::new(self.bump())),
            false => self.expected("a name"),
        }
    }

    /// The rules tell variables apart by name alone, so all have one number.
    fn variable(&mut self) -> Read<Var> {
        self.note_variable();
        let name = self.identifier()?;
        Ok(Var { id: 0, name })
    }

    /// The handouts ask this in words, of parameters, fields and the like.
    fn require_distinct<'n>(&self, names: impl IntoIterator<Item = &'n Name>) -> Read<()> {
        let mut seen = FxHashSet::default();
        let Some(name) = names.into_iter().find(|name| !seen.insert(*name)) else {
            return Ok(());
        };
        let message = format!("`{name}` stands twice where the names must differ");
        Err(Unreadable {
            at: self.place.at - 1,
            is_at_end: false,
            problem: Problem::Other(Code::DuplicateName, message),
        })
    }

    fn several<T>(
        &mut self,
        separator: &'static str,
        mut read: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.eat(separator) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    /// Any number of members, with commas between them and brackets around them.
    fn listed<T>(
        &mut self,
        [open, close]: [&'static str; 2],
        read: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.enclosed([open, close], |it| match it.at(close) {
            true => Ok(Vec::new()),
            false => it.several(",", read),
        })
    }

    /// The same, or none if there is no bracket.
    fn listed_if_any<T>(
        &mut self,
        brackets: [&'static str; 2],
        read: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        match self.at(brackets[0]) {
            true => self.listed(brackets, read),
            false => Ok(Vec::new()),
        }
    }

    fn enclosed<T>(
        &mut self,
        [open, close]: [&'static str; 2],
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.expect(open)?;
        let inside = read(self)?;
        self.expect(close)?;
        Ok(inside)
    }

    /// The second is tried if the first cannot be read. At most one of them may get far.
    fn either<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Read<T>,
        second: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let start = self.place;
        first(self).or_else(|failure| {
            self.world.spend(failure.at.saturating_sub(start.at));
            self.place = start;
            match self.world.is_exhausted() {
                true => Err(failure),
                false => second(self).map_err(|other| furthest(Some(failure), other)),
            }
        })
    }

    /// Every recursion of the reader goes through here.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.place.depth >= OPEN_BRACKETS {
            let message = format!("this is nested more than {OPEN_BRACKETS} deep");
            return Err(self.unreadable(Problem::Other(Code::SizeLimit, message)));
        }
        self.place.depth += 1;
        let result = ensure_stack(|| read(self));
        self.place.depth -= 1;
        result
    }

    /// Reads all of these tokens, and then goes back to where it was.
    fn whole<T>(
        &mut self,
        tokens: Tokens,
        stage: Stage,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let (outer, variables) = (self.place, self.names.variables.len());
        self.place = Place {
            at: tokens.start,
            end: tokens.end,
            stage,
            ..Place::default()
        };
        let result = ensure_stack(|| read(self)).and_then(|found| match self.rest() {
            [] => Ok(found),
            _ => self.expected("nothing more"),
        });
        self.world.spend(self.place.at - tokens.start);
        self.place = outer;
        if result.is_err() {
            self.names.variables.truncate(variables);
        }
        result
    }

    fn term(&mut self) -> Read<Term> {
        self.nested(|it| match it.language().syntax {
            Syntax::ScalaLike => it.scala_term(),
            Syntax::Pfpl => it.pcf_term(),
            Syntax::MlLike => it.expected("a language that has proof files"),
        })
    }

    fn diagnostic(&self, unreadable: Unreadable) -> Diagnostic {
        let range: TextRange = self.outline.tokens[unreadable.token()].range;
        let token = one_line(&self.outline.text[range], QUOTED_BYTES);
        let expected = match unreadable.problem {
            Problem::Other(code, message) => return Diagnostic::error(code, range, message),
            Problem::Endless(message) => {
                return Diagnostic::error(Code::UnusableName, range, message);
            }
            Problem::Expected(what) => what.into(),
            Problem::Sign(sign) => describe_sign(sign),
        };
        let message = match unreadable.is_at_end {
            true => format!("expected {expected} after `{token}`"),
            false => format!("expected {expected}, found `{token}`"),
        };
        Diagnostic::error(Code::UnreadableLine, range, message)
    }
}

const ROUND: [&str; 2] = ["(", ")"];
const SQUARE: [&str; 2] = ["[", "]"];
const CURLY: [&str; 2] = ["{", "}"];

fn describe_sign(sign: &str) -> String {
    match super::signs::ascii_for(sign) {
        Some(ascii) => format!("`{sign}` (or `{ascii}`)"),
        None => format!("`{sign}`"),
    }
}

/// Of two failed readings, the one that got further is more likely what was meant.
fn furthest(earlier: Option<Unreadable>, later: Unreadable) -> Unreadable {
    match earlier {
        Some(earlier) if earlier.at >= later.at => earlier,
        _ => later,
    }
}
