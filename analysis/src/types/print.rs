//! Types in a language's own syntax, with the fewest parentheses.

use super::named::variations;
use super::{Head, Ty, has};
use crate::base::{Name, Writer};
use rustc_hash::FxHashSet;
use treadle_syntax::description::{Brackets, Notation, Quantifier};

/// How tightly a position binds: a type looser than its position needs parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Sum,
    Product,
    Atom,
}

/// Whom a type is written for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reader {
    #[default]
    Person,
    /// The course's too, which in PCF groups all operators to the right.
    Parser,
    /// The FABRIC course's tests, which have every function type in parentheses.
    CourseTests,
}

pub fn show(notation: &Notation, ty: &Ty, limit: usize) -> String {
    show_to(Reader::Person, notation, ty, limit)
}

pub fn show_to(reader: Reader, notation: &Notation, ty: &Ty, limit: usize) -> String {
    let mut out = Writer::new(limit);
    TypePrinter::print(notation, reader, ty, &mut out, &|_| true);
    out.finish()
}

impl Head {
    pub fn builtin_name(&self, notation: &Notation) -> Option<&'static str> {
        let mut builtins = notation.builtin_types.iter();
        builtins
            .find(|(_, ty)| Head::from(*ty) == *self)
            .map(|(name, _)| *name)
    }
}

pub(crate) struct TypePrinter<'a> {
    notation: &'a Notation,
    out: &'a mut Writer,
    /// Whether the name of a type still means it; one that does not prints as `?T?`.
    nameable: &'a dyn Fn(&Head) -> bool,
    bound: Vec<Name>,
    reader: Reader,
}

impl<'a> TypePrinter<'a> {
    pub fn print(
        notation: &'a Notation,
        reader: Reader,
        ty: &Ty,
        out: &'a mut Writer,
        nameable: &'a dyn Fn(&Head) -> bool,
    ) {
        Self {
            notation,
            out,
            nameable,
            bound: Vec::new(),
            reader,
        }
        .ty(ty, Level::Arrow);
    }

    fn level(&self, ty: &Ty) -> Level {
        match ty.head() {
            Head::Function | Head::Forall(_) | Head::Closure(_) => Level::Arrow,
            Head::Sum => Level::Sum,
            Head::Tuple if self.notation.infix_products => Level::Product,
            _ => Level::Atom,
        }
    }

    fn ty(&mut self, ty: &Ty, position: Level) {
        if self.out.is_full() {
            return;
        }
        let position = if self.reader == Reader::CourseTests {
            Level::Atom
        } else {
            position
        };
        let Brackets { open, close } = Brackets::ROUND.only_if(self.level(ty) < position);
        self.out.push(open);
        treadle_syntax::ensure_stack(|| self.bare(ty));
        self.out.push(close);
    }

    fn list(&mut self, Brackets { open, close }: Brackets, labels: &[Name], parts: &[Ty]) {
        self.out.push(open);
        for (n, part) in parts.iter().enumerate() {
            self.out.push(if n > 0 { ", " } else { "" });
            if let Some(label) = labels.get(n) {
                self.out.push(label).push(": ");
            }
            self.ty(part, Level::Arrow);
        }
        self.out.push(close);
    }

    fn infix(&mut self, parts: &[Ty], operator: &str, left: Level, right: Level) {
        let left = if self.reader == Reader::Parser {
            Level::Atom
        } else {
            left
        };
        self.ty(&parts[0], left);
        self.out.push(operator);
        self.ty(&parts[1], right);
    }

    fn bare(&mut self, ty: &Ty) {
        let notation = self.notation;
        let parts = ty.parts();
        match ty.head() {
            Head::Function if parts.len() == 2 => {
                self.infix(parts, notation.arrow, Level::Sum, Level::Arrow)
            }
            Head::Function => {
                self.with_parameter_list(&parts[..parts.len() - 1], &parts[parts.len() - 1])
            }
            Head::Closure(params) => {
                let names: Vec<&str> = params.iter().map(|name| &**name).collect();
                let Brackets { open, close } = Brackets::ROUND.only_if(notation.parameter_lists);
                self.out.push(open).push(&names.join(", ")).push(close);
                self.out.push(notation.arrow);
                self.ty(&parts[0], Level::Arrow);
            }
            Head::Continuation => _ = self.out.push("continuation"),
            Head::Box => _ = self.out.push("box"),
            Head::Sum => self.infix(parts, " + ", Level::Product, Level::Sum),
            Head::Tuple if notation.infix_products && parts.len() == 2 => {
                self.infix(parts, notation.product, Level::Atom, Level::Product)
            }
            Head::Tuple => self.list(Brackets::ROUND, &[], parts),
            Head::Record(labels) => self.list(Brackets::CURLY, labels, parts),
            head @ (Head::Data(name, _) | Head::Var(name, _) | Head::Written(name)) => {
                let mark = if (self.nameable)(head) { "" } else { "?" };
                self.out.push(mark).push(name).push(mark);
                if !parts.is_empty() {
                    self.list(
                        Brackets {
                            open: notation.type_arguments_open,
                            close: "]",
                        },
                        &[],
                        parts,
                    );
                }
            }
            Head::Forall(_) => self.polymorphic(ty),
            Head::Bound(level) => {
                _ = self.out.push(
                    self.bound
                        .iter()
                        .rev()
                        .nth(*level as usize)
                        .map_or("?", |name| name),
                );
            }
            Head::Nil | Head::Cons | Head::List => _ = self.out.push("List"),
            atom => {
                let name = atom.builtin_name(notation);
                let mark = if name.is_none() || (self.nameable)(atom) {
                    ""
                } else {
                    "?"
                };
                self.out.push(mark).push(name.unwrap_or("?")).push(mark);
            }
        }
    }

    fn polymorphic(&mut self, ty: &Ty) {
        let notation = self.notation;
        let outer = self.bound.len();
        let mut body = ty;
        while let Head::Forall(hint) = body.head()
            && !self.out.is_full()
        {
            body = &body.parts()[0];
            let name = match notation.quantifier {
                // Inference has given all its variables different names.
                Quantifier::Scheme => hint.clone(),
                _ => self.uncaptured(hint, body, outer),
            };
            let is_first = self.bound.len() == outer;
            let is_last = !matches!(body.head(), Head::Forall(_));
            match notation.quantifier {
                Quantifier::Prefix => self
                    .out
                    .push("[")
                    .push(&name)
                    .push("]")
                    .push(notation.after_quantifier),
                Quantifier::AroundBody => self.out.push("[").push(&name).push("]"),
                Quantifier::Sign => self.out.push("∀").push(&name).push("."),
                Quantifier::OfFunction { .. } | Quantifier::Scheme => self
                    .out
                    .push(if is_first { "[" } else { ", " })
                    .push(&name)
                    .push(if is_last { "]" } else { "" }),
            };
            self.bound.push(name);
        }
        match (notation.quantifier, body.signature()) {
            (Quantifier::Prefix | Quantifier::Sign, _) => self.ty(body, Level::Arrow),
            (Quantifier::Scheme, _) => self.list(
                Brackets {
                    open: " { ",
                    close: " }",
                },
                &[],
                std::slice::from_ref(body),
            ),
            (Quantifier::OfFunction { is_printed_around }, Some((params, result)))
                if !is_printed_around || self.reader == Reader::Parser =>
            {
                self.with_parameter_list(params, result)
            }
            _ => self.list(Brackets::ROUND, &[], std::slice::from_ref(body)),
        }
        self.bound.truncate(outer);
    }

    fn with_parameter_list(&mut self, params: &[Ty], result: &Ty) {
        self.list(Brackets::ROUND, &[], params);
        self.out.push(self.notation.arrow);
        self.ty(result, Level::Arrow);
    }

    /// `hint`, or a variation of it if `body` mentions something else of that name. `outer` is how many
    /// variables are bound outside its own quantifier.
    fn uncaptured(&self, hint: &Name, body: &Ty, outer: usize) -> Name {
        // A name with a `'` cannot be that of a data type.
        let is_plain = !hint.starts_with('\'');
        let mut taken = FxHashSet::default();
        if matches!(self.notation.quantifier, Quantifier::OfFunction { .. }) {
            taken.extend(&self.bound[outer..]);
        }
        let mut seen = FxHashSet::default();
        let mut pending = vec![(body, 1)];
        while let Some((ty, depth)) = pending.pop() {
            if !is_plain && !ty.has(has::VAR) && ty.loose() <= depth || !seen.insert((ty, depth)) {
                continue;
            }
            match ty.head() {
                Head::Var(name, _) => _ = taken.insert(name),
                Head::Data(name, _) | Head::Written(name) if is_plain => _ = taken.insert(name),
                Head::Bound(level) if *level >= depth => {
                    taken.extend(self.bound.iter().rev().nth((level - depth) as usize))
                }
                _ => {}
            }
            let inner = depth + u32::from(matches!(ty.head(), Head::Forall(_)));
            pending.extend(ty.parts().iter().map(|part| (part, inner)));
        }
        variations(hint)
            .find(|name| !taken.contains(name))
            .unwrap_or(hint.clone())
    }
}
