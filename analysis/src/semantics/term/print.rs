//! What the printers of terms share: parentheses, lists, names that must not be captured, and the
//! redex.

use super::*;
use crate::dialects::{Brackets, Notation};
use crate::hir::named_members;
use crate::names::Writer;
use crate::types::{Reader, TypePrinter};
use rustc_hash::FxHashSet;
use std::ops::Range;
use treadle_syntax::Language;

/// How tightly a term binds. One looser than its position is put in parentheses.
pub type Level = u8;
/// A form that takes all it can to its right.
pub const OPEN: Level = 0;
pub const CONSTRAINT: Level = 4;
pub const PREFIX: Level = 9;
pub const POSTFIX: Level = 10;
pub const ATOM: Level = 12;

/// How many nodes the search for a captured name visits; past that, the binder is renamed to be
/// safe.
const CAPTURE_SEARCH: usize = 2_000;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub erased: bool,
    /// One line for each definition and case.
    pub multiline: bool,
    pub reader: Reader,
}

/// The other name that a binder is shown by, by its number. It keeps that name from term to term.
pub type Renamings = FxHashMap<u32, Name>;

pub struct Printer<'a> {
    pub(super) language: Language,

    pub(super) notation: &'static Notation,
    pub(super) style: Style,
    out: Writer,
    position: Level,
    indent: usize,
    /// Tells whether a name is one of the folded ones, which substitution can carry under a binder.
    is_folded: &'a dyn Fn(&Name) -> bool,
    renamed: &'a mut Renamings,
    redex: Option<Range<usize>>,
}

impl<'a> Printer<'a> {
    pub fn new(
        language: Language,
        style: Style,
        limit: usize,
        is_folded: &'a dyn Fn(&Name) -> bool,
        renamed: &'a mut Renamings,
    ) -> Self {
        Self {
            language,
            notation: &crate::dialects::dialect(language).notation,
            style,
            out: Writer::new(limit),
            position: OPEN,
            indent: 0,
            is_folded,
            renamed,
            redex: None,
        }
    }

    /// The text, and the bytes of the marked term in it.
    pub fn print(mut self, term: &Term) -> (String, Option<Range<usize>>) {
        self.at(OPEN, term);
        (
            self.out.finish(),
            self.redex.filter(|redex| !redex.is_empty()),
        )
    }

    pub(super) fn is_full(&self) -> bool {
        self.out.is_full()
    }

    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.out.push(text);
        self
    }

    pub(super) fn at(&mut self, position: Level, term: &Term) -> &mut Self {
        let start = self.out.position();
        self.position = position;
        match term.kind() {
            _ if self.out.is_full() => {}
            Kind::Marked => {
                self.redex = Some(start..self.at(position, &term.parts()[0]).out.position())
            }
            Kind::Forcing(_) => _ = deep(|| self.at(position, &term.parts()[0]).position),
            _ => deep(|| match self.language {
                Language::Fabric | Language::Fiber | Language::Stfae => scala::term(self, term),
                Language::Pcf => pcf::term(self, term),
                Language::LangF => langf::term(self, term),
            }),
        }
        self
    }

    /// Writes a form of this `level`, in parentheses if its position is tighter.
    pub(super) fn form(&mut self, level: Level, write: impl FnOnce(&mut Self) -> &mut Self) {
        let Brackets { open, close } = Brackets::ROUND.only_if(level < self.position);
        write(self.text(open)).text(close);
    }

    pub(super) fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for (n, item) in items.into_iter().enumerate() {
            if write(self.text(if n > 0 { separator } else { "" }), item)
                .out
                .is_full()
            {
                break;
            }
        }
        self
    }

    pub(super) fn terms(
        &mut self,
        Brackets { open, close }: Brackets,
        terms: &[Term],
    ) -> &mut Self {
        self.text(open)
            .each(terms, ", ", |p, term| p.at(OPEN, term))
            .text(close)
    }

    /// A space, or in a view a new line.
    pub(super) fn line(&mut self) -> &mut Self {
        if self.style.multiline {
            self.out.push("\n").push(&"  ".repeat(self.indent.min(30)))
        } else {
            self.out.push(" ")
        };
        self
    }

    pub(super) fn indented(&mut self, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.indent += 1;
        write(self).indent -= 1;
        self
    }

    pub(super) fn ty(&mut self, ty: &Ty) -> &mut Self {
        TypePrinter::print(self.notation, self.style.reader, ty, &mut self.out, &|_| {
            true
        });
        self
    }

    pub(super) fn annotation(&mut self, ty: Option<&Ty>) -> &mut Self {
        match ty.filter(|_| !self.style.erased) {
            Some(ty) => self.text(self.notation.colon).ty(ty),
            None => self,
        }
    }

    pub(super) fn type_arguments(&mut self, types: &[Ty]) -> &mut Self {
        if types.is_empty() || self.style.erased {
            return self;
        }
        self.text(self.notation.type_arguments_open)
            .each(types, ", ", Self::ty)
            .text("]")
    }

    /// Chooses names for what `term` binds, so that none captures a folded name inside it.
    pub(super) fn enter(&mut self, term: &Term) {
        let mut bound = Vec::new();
        let parameters = |params: &'_ [Param]| {
            params
                .iter()
                .filter_map(|param| {
                    if let Param::Value(var, _) = param {
                        Some(var.clone())
                    } else {
                        None
                    }
                })
                .collect::<Vec<_>>()
        };
        match term.kind() {
            Kind::Lambda(params) => bound = parameters(params),
            Kind::Match(_, patterns) => patterns
                .iter()
                .for_each(|pattern| variables(pattern, &mut bound)),
            Kind::Let(definitions, _) => {
                definitions.iter().for_each(|definition| match definition {
                    Definition::Val { pattern, .. } => variables(pattern, &mut bound),
                    Definition::Lazy(var, _) => bound.push(var.clone()),
                    Definition::Fun { name, params, .. } => {
                        bound.extend(parameters(params).into_iter().chain([name.clone()]))
                    }
                    Definition::Data { .. } | Definition::Alias { .. } => {}
                })
            }
            _ => {}
        }
        for var in bound.into_iter().filter(|var| (self.is_folded)(&var.name)) {
            let scope = match term.kind() {
                Kind::Let(definitions, _) if matches!(definitions[0], Definition::Val { .. }) => {
                    &term.parts()[1..]
                }
                Kind::Match(..) => &term.parts()[1..],
                _ => term.parts(),
            };
            let (folded, used) = names_in(scope);
            if folded.is_none_or(|folded| folded.contains(&var.name)) {
                let mut candidates = (1..).map(|n| Name::new(&format!("{}_{n}", var.name)));
                let is_free = |name: &Name| {
                    !used.contains(name)
                        && !(self.is_folded)(name)
                        && !self.renamed.values().any(|taken| taken == name)
                };
                let fresh = self
                    .renamed
                    .get(&var.id)
                    .cloned()
                    .or_else(|| candidates.find(is_free));
                self.renamed.extend(fresh.map(|name| (var.id, name)));
            }
        }
    }

    pub(super) fn var(&mut self, var: &Var) -> &mut Self {
        self.out
            .push(self.renamed.get(&var.id).unwrap_or(&var.name));
        self
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> &mut Self {
        let all = |p: &mut Self, Brackets { open, close }: Brackets, parts: &[Rc<Pattern>]| {
            _ = p
                .text(open)
                .each(parts, ", ", |p, part| p.pattern(part))
                .text(close)
        };
        deep(|| match pattern {
            Pattern::Wildcard(ty) => _ = self.text("_").annotation(ty.as_ref()),
            Pattern::Bind(var, ty) => _ = self.var(var).annotation(ty.as_ref()),
            Pattern::Unit => _ = self.text(self.notation.unit),
            Pattern::Zero => _ = self.text("z"),
            Pattern::Successor(inner) => {
                all(self.text("s"), Brackets::ROUND, std::slice::from_ref(inner))
            }
            Pattern::Inject(side, inner) => all(
                self.text(side.keyword()),
                Brackets::ROUND,
                std::slice::from_ref(inner),
            ),
            Pattern::Tuple(parts) => all(self, self.notation.tuple, parts),
            Pattern::Variant(constructor, fields) => {
                let brackets = self.notation.variant.only_if(!fields.is_empty());
                all(
                    self.text(&constructor.name)
                        .type_arguments(&constructor.types),
                    brackets,
                    fields,
                );
            }
        });
        self
    }

    fn operator(&self, op: BinaryOp) -> &'static str {
        match op {
            BinaryOp::NotEqual => self.notation.not_equal,
            BinaryOp::And => self.notation.and,
            BinaryOp::Or => self.notation.or,
            _ => {
                let token = BinaryOp::TOKENS.iter().find(|(_, known)| *known == op);
                token.map_or("", |(token, _)| token.spelling())
            }
        }
    }

    /// `target.member`, where the target must bind as tightly as `position`.
    pub(super) fn member(&mut self, position: Level, target: &Term, op: UnaryOp) {
        let member = named_members(self.language)
            .iter()
            .find(|(_, known)| *known == op);
        let name = member.map_or("???", |(name, _)| name);
        self.form(POSTFIX + 1, |p| p.at(position, target).text(".").text(name));
    }

    /// The forms that every language writes alike.
    pub(super) fn common(&mut self, term: &Term) {
        let notation = self.notation;
        let parts = term.parts();
        match term.kind() {
            Kind::Int(number) => self.form(if *number < IBig::ZERO { PREFIX } else { ATOM }, |p| {
                notation.integer(number, &mut p.out);
                p
            }),
            Kind::Bool(truth) => self.form(ATOM, |p| p.text(notation.boolean(*truth))),
            Kind::Unit => self.form(ATOM, |p| p.text(notation.unit)),
            Kind::Nil => self.form(ATOM, |p| p.text("Nil")),
            Kind::Exit => self.form(ATOM, |p| p.text("exit")),
            Kind::Var(var, types) => self.form(ATOM, |p| p.var(var).type_arguments(types)),
            Kind::Global(global, types) => {
                self.form(ATOM, |p| p.text(&global.name).type_arguments(types))
            }
            Kind::Tuple => self.form(ATOM, |p| p.terms(notation.tuple, parts)),
            Kind::Ascribe(_) if self.style.erased => _ = self.at(self.position, &parts[0]),
            Kind::Ascribe(ty) => self.form(ATOM, |p| {
                p.text("(")
                    .at(CONSTRAINT, &parts[0])
                    .text(" : ")
                    .ty(ty)
                    .text(")")
            }),

            // A finished list is written as the course prints it.
            Kind::Binary(BinaryOp::Cons) if term.is_value() => self.form(ATOM, |p| {
                p.text("(")
                    .at(2, &parts[0])
                    .text(" :: ")
                    .at(1, &parts[1])
                    .text(")")
            }),
            Kind::Binary(op) => {
                let level = match op {
                    BinaryOp::Cons => 1,
                    BinaryOp::Or => 2,
                    BinaryOp::And => 3,
                    BinaryOp::Concat => 6,
                    BinaryOp::Add | BinaryOp::Subtract => 7,
                    _ if op.is_comparison() => 5,
                    _ => 8,
                };
                let (left, right) = if *op == BinaryOp::Cons {
                    (level + 1, level)
                } else {
                    (level, level + 1)
                };
                let operator = self.operator(*op);
                self.form(level, |p| {
                    p.at(left, &parts[0])
                        .text(" ")
                        .text(operator)
                        .text(" ")
                        .at(right, &parts[1])
                });
            }
            _ => self.form(ATOM, |p| p.text("???")),
        }
    }
}

pub(super) fn variables(pattern: &Pattern, found: &mut Vec<Var>) {
    deep(|| match pattern {
        Pattern::Bind(var, _) => found.push(var.clone()),
        Pattern::Successor(inner) | Pattern::Inject(_, inner) => variables(inner, found),
        Pattern::Tuple(parts) | Pattern::Variant(_, parts) => {
            parts.iter().for_each(|part| variables(part, found))
        }
        Pattern::Wildcard(_) | Pattern::Unit | Pattern::Zero => {}
    });
}

/// The folded names in `terms`, unless there are too many nodes to tell, and the variables.
fn names_in(terms: &[Term]) -> (Option<FxHashSet<&Name>>, FxHashSet<&Name>) {
    let mut folded = FxHashSet::default();
    let mut used = FxHashSet::default();
    let mut pending = Vec::from_iter(terms);
    for _ in 0..CAPTURE_SEARCH {
        let Some(term) = pending.pop() else {
            return (Some(folded), used);
        };
        match term.kind() {
            Kind::Global(Global { name, .. }, _) | Kind::Construct(Constructor { name, .. }) => {
                _ = folded.insert(name);
            }
            // Substitution carries an unbound name under binders, as it does a folded one.
            Kind::Var(var, _) if var.id == Var::UNBOUND => _ = folded.insert(&var.name),
            Kind::Var(var, _) => _ = used.insert(&var.name),
            _ => {}
        }
        pending.extend(term.parts());
    }
    (None, used)
}

/// The term that a mark or a lazy value's frame holds.
pub(super) fn unwrapped(mut term: &Term) -> &Term {
    while let Kind::Marked | Kind::Forcing(_) = term.kind() {
        term = &term.parts()[0];
    }
    term
}
