//! The types that steer generation. Templates write them as `I`, `B`, `N` (unit), `S`, `top`, `bot`,
//! `void`, `fn(U,V,T)` with the result last, `pair(U,V)`, `sum(U,V)`, `list(U)`, `box(U)` and `rec(U,V)`, whose
//! fields are `x`, `y` and `z`. `not(U)` is one that does not fit `U`, `sub(U)` one below it and
//! `sup(U)` one above.

use super::templates;
use treadle_syntax::Lang;
use treadle_syntax::description::BuiltinType;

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
    pub fn fits(&self, other: &Self, language: Lang) -> bool {
        match (self.head, other.head) {
            _ if !language.has_subtyping() => self == other,
            ("bot", _) | (_, "top") => true,
            ("fn", "fn") if self.parts.len() == other.parts.len() => {
                let mut pairs = self.parts.iter().zip(&other.parts);
                pairs
                    .next_back()
                    .is_some_and(|(own, needed)| own.fits(needed, language))
                    && pairs.all(|(own, given)| given.fits(own, language))
            }
            ("rec", "rec") => other.fields.iter().zip(&other.parts).all(|(name, needed)| {
                let mut own = self.fields.iter().zip(&self.parts);
                own.any(|(own, part)| own == name && part.fits(needed, language))
            }),
            _ => self == other,
        }
    }

    /// With the parentheses that make it mean the same anywhere, and to any course's parser.
    pub fn write(&self, language: Lang) -> String {
        let parts: Vec<String> = self.parts.iter().map(|part| part.write(language)).collect();
        let notation = language.notation();
        match self.head {
            "fn" if !notation.parameter_lists => format!("({})", parts.join(notation.arrow)),
            "fn" => match &parts[..] {
                [parameter, result] => format!("({parameter} => {result})"),
                [parameters @ .., result] => format!("(({}) => {result})", parameters.join(", ")),
                [] => String::new(),
            },
            "pair" => format!("({})", parts.join(" * ")),
            "sum" => format!("({})", parts.join(" + ")),
            "rec" => {
                let fields: Vec<String> = self
                    .fields
                    .iter()
                    .zip(parts)
                    .map(|(name, part)| format!("{name}: {part}"))
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }
            plain => plain_name(plain, language).into(),
        }
    }
}

/// How the language writes a type that has no parts.
fn plain_name(head: &'static str, language: Lang) -> &'static str {
    let head_of = |builtin: BuiltinType| match builtin {
        BuiltinType::Int => "I",
        BuiltinType::Boolean => "B",
        BuiltinType::Unit => "N",
        BuiltinType::String => "S",
        BuiltinType::Top => "top",
        BuiltinType::Bot => "bot",
        BuiltinType::Void => "void",
    };
    let builtin = language.notation().builtin_types.iter();
    let builtin = builtin.map(|&(name, builtin)| (head_of(builtin), name));
    let mut names = builtin.chain(templates::of(language).library_types.iter().copied());
    let found = names.find(|(own, _)| *own == head);
    found.map_or(head, |(_, name)| name)
}
