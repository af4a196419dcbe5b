//! The types that steer generation. Templates write them as `I`, `B`, `N` (unit), `S`, `top`, `bot`,
//! `void`, `fn(U,V,T)` with the result last, `pair(U,V)`, `sum(U,V)`, `list(U)` and `rec(U,V)`, whose
//! fields are `x`, `y` and `z`. `not(U)` is one that does not fit `U`, `sub(U)` one below it and
//! `sup(U)` one above.

use treadle_syntax::Language::{self, *};

pub const FIELDS: [&str; 4] = ["x", "y", "z", "w"];

/// As written in a template, it may also be a variable, or be `not`, `sub` or `sup` of another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub head: &'static str,
    pub parts: Vec<Shape>,
    /// Of a record, one for each part.
    pub fields: Vec<&'static str>,
}

impl Shape {
    pub fn new(head: &'static str, parts: Vec<Shape>) -> Self {
        let fields = if head == "rec" {
            FIELDS[..parts.len()].to_vec()
        } else {
            Vec::new()
        };
        Self {
            head,
            parts,
            fields,
        }
    }

    /// Takes one from the start of `text`.
    pub fn read(text: &mut &'static str) -> Self {
        let head;
        (head, *text) = text.split_at(
            text.find(|c: char| !c.is_ascii_alphabetic())
                .unwrap_or(text.len()),
        );
        let mut parts = Vec::new();
        if let Some(rest) = text.strip_prefix('(') {
            *text = rest;
            while !text.starts_with(')') {
                *text = text.trim_start_matches(',');
                parts.push(Self::read(text));
            }
            *text = &text[1..];
        }
        Self::new(head, parts)
    }

    pub fn parse(mut text: &'static str) -> Self {
        Self::read(&mut text)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.head, "T" | "U" | "V" | "Y" | "X")
    }

    /// Whether this, with its variables bound, is `wanted`.
    pub fn matches(&self, wanted: &Self, bound: &mut Vec<(&'static str, Shape)>) -> bool {
        if !self.is_variable() {
            let mut parts = self.parts.iter().zip(&wanted.parts);
            return (self.head, self.parts.len(), &self.fields)
                == (wanted.head, wanted.parts.len(), &wanted.fields)
                && parts.all(|(own, wanted)| own.matches(wanted, bound));
        }
        match bound.iter().find(|(name, _)| *name == self.head) {
            Some((_, earlier)) => earlier == wanted,
            // `X` follows from `U`, so it cannot be chosen.
            None if self.head == "X" => false,
            None => {
                bound.push((self.head, wanted.clone()));
                true
            }
        }
    }

    /// Whether a value of this may stand where `other` is expected.
    pub fn fits(&self, other: &Self, language: Language) -> bool {
        match (language, self.head, other.head) {
            (Stfae, "bot", _) | (Stfae, _, "top") => true,
            (Stfae, "fn", "fn") => {
                other.parts[0].fits(&self.parts[0], language)
                    && self.parts[1].fits(&other.parts[1], language)
            }
            (Stfae, "rec", "rec") => other.fields.iter().zip(&other.parts).all(|(name, needed)| {
                let mut own = self.fields.iter().zip(&self.parts);
                own.any(|(own, part)| own == name && part.fits(needed, language))
            }),
            _ => self == other,
        }
    }

    /// With the parentheses that make it mean the same anywhere, and to any course's parser.
    pub fn write(&self, language: Language) -> String {
        let parts: Vec<String> = self.parts.iter().map(|part| part.write(language)).collect();
        match (self.head, language) {
            ("I", Fabric | Fiber) => "Int".into(),
            ("I", Stfae) => "Number".into(),
            ("I", Pcf) => "nat".into(),
            ("I", LangF) => "Integer".into(),
            ("B", LangF) => "Bool".into(),
            ("B", _) => "Boolean".into(),
            ("N", Pcf) => "unit".into(),
            ("N", _) => "Unit".into(),
            ("S", _) => "String".into(),
            ("top", _) => "Top".into(),
            ("bot", _) => "Bot".into(),
            ("fn", Pcf | LangF) => format!("({})", parts.join(" -> ")),
            ("fn", _) => match &parts[..] {
                [parameter, result] => format!("({parameter} => {result})"),
                [parameters @ .., result] => format!("(({}) => {result})", parameters.join(", ")),
                [] => String::new(),
            },
            ("pair", _) => format!("({})", parts.join(" * ")),
            ("sum", _) => format!("({})", parts.join(" + ")),
            ("rec", _) => {
                let fields: Vec<String> = self
                    .fields
                    .iter()
                    .zip(parts)
                    .map(|(name, part)| format!("{name}: {part}"))
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }
            (other, _) => other.into(),
        }
    }
}
