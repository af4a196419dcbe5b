//! What the languages' term printers share: parentheses, lists, renaming to avoid capture, and
//! finding where a subterm was printed.

use super::layout::{Break, Event, lay_out};
use super::*;
use crate::base::{SUBSCRIPTS, Writer};
use crate::hir::named_members;
use crate::types::{Reader, TypePrinter};
use dashu_int::ops::BitTest;
use rustc_hash::FxHashSet;
use std::ops::Range;
use treadle_syntax::Lang;
use treadle_syntax::description::{
    AbstractSyntax, Brackets, Construct, Notation, RuleNotation, Syntax,
};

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
    /// Functions are written `λx.e`, as inside the handouts' closures.
    pub with_lambda: bool,
    /// Nothing for the concrete syntax.
    pub rule_notation: Option<&'static RuleNotation>,
}

impl Style {
    pub fn signs(self, language: Lang) -> &'static Notation {
        (self.rule_notation).map_or(language.notation(), |notation| &notation.signs)
    }

    pub fn abstract_syntax(self) -> Option<AbstractSyntax> {
        self.rule_notation.map(|notation| notation.terms)
    }
}

/// The other name that a binder is shown by, by its number. It keeps that name from term to term.
pub type Renamings = FxHashMap<u32, Name>;

pub struct Printer<'a> {
    pub(super) language: Lang,

    pub(super) notation: &'static Notation,
    pub(super) style: Style,
    out: Writer,
    position: Level,
    indent: usize,
    /// Tells whether a name is one of the folded ones, which substitution can carry under a binder.
    is_folded: &'a dyn Fn(&Name) -> bool,
    renamed: &'a mut Renamings,
    /// The terms whose places are wanted, each with its bytes once it is written.
    marks: Vec<(Term, Option<Range<usize>>)>,
    /// Only if the text is to be laid out.
    events: Option<Vec<(usize, Event)>>,
    /// The indent at which the innermost term began.
    term_indent: usize,
    /// How many values, one directly inside the other, are being written.
    open_values: usize,
    /// Gives the name, if it has one, to write in place of a part.
    stand_in: Option<StandIn<'a>>,
    /// When only a whole text is wanted: how many more terms it can have room for.
    room: Option<usize>,
}

pub type StandIn<'a> = &'a mut dyn FnMut(&Term) -> Option<String>;

fn is_data(term: &Term) -> bool {
    term.is_value() && !matches!(term.kind(), Kind::Lambda(_) | Kind::Delayed)
}

impl<'a> Printer<'a> {
    pub fn new(
        language: Lang,
        style: Style,
        limit: usize,
        is_folded: &'a dyn Fn(&Name) -> bool,
        renamed: &'a mut Renamings,
    ) -> Self {
        Self {
            language,
            notation: style.signs(language),
            style,
            out: Writer::new(limit),
            position: OPEN,
            indent: 0,
            is_folded,
            renamed,
            marks: Vec::new(),
            events: None,
            term_indent: 0,
            open_values: 0,
            stand_in: None,
            room: None,
        }
    }

    pub fn print(mut self, term: &Term) -> String {
        self.at(OPEN, term);
        self.out.finish()
    }

    /// The text, if it is within the limit. Finding that it is not takes no longer than writing.
    pub fn print_if_short(mut self, piece: Piece) -> Option<String> {
        self.room = Some(self.out.limit());
        piece::write(&mut self, piece);
        (!self.is_full()).then(|| self.out.finish().trim().into())
    }

    pub fn print_with_names(mut self, piece: Piece, stand_in: StandIn<'a>) -> String {
        self.stand_in = Some(stand_in);
        piece::write(&mut self, piece);
        self.out.finish().trim().into()
    }

    /// The text on one line, the bytes in it of each marked node, and the text within `width`.
    pub fn lay_out(
        mut self,
        term: &Term,
        marks: &[Term],
        width: usize,
    ) -> (String, Vec<Option<Range<usize>>>, String) {
        self.marks = marks.iter().map(|mark| (mark.clone(), None)).collect();
        self.events = Some(Vec::new());
        self.at(OPEN, term);
        let text = self.out.finish();
        let layout = lay_out(&text, &self.events.unwrap_or_default(), width);
        let places = self.marks.into_iter().map(|(_, place)| place);
        (text, places.collect(), layout)
    }

    fn note(&mut self, at: usize, event: Event) {
        if let Some(events) = &mut self.events {
            events.push((at, event));
        }
    }

    pub(super) fn is_full(&self) -> bool {
        self.out.is_full()
    }

    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.out.push(text);
        self
    }

    pub(super) fn at(&mut self, position: Level, term: &Term) -> &mut Self {
        if self.out.is_full() {
            return self;
        }
        match self.stand_in.as_mut().and_then(|stand_in| stand_in(term)) {
            Some(name) => _ = self.text(&name),
            None => self.whole(position, term),
        }
        self
    }

    /// Writes the term itself, even if it has a name.
    pub(super) fn whole(&mut self, position: Level, term: &Term) {
        if let Some(room) = &mut self.room {
            // A digit holds under four bits.
            let size = match term.kind() {
                Kind::Int(number) => 1.max(number.bit_len() / 4),
                _ => 1,
            };
            match room.checked_sub(size) {
                Some(left) => *room = left,
                None => return self.out.cut(),
            }
        }
        let start = self.out.position();
        let outer_indent = std::mem::replace(&mut self.term_indent, self.indent);
        let outer_values = self.open_values;
        self.open_values = if is_data(term) { outer_values + 1 } else { 0 };
        self.position = position;
        self.note(start, Event::Open);
        match term.kind() {
            Kind::Forcing(_) => _ = ensure_stack(|| self.at(position, &term.parts()[0]).position),
            _ => ensure_stack(
                || match (self.style.abstract_syntax(), self.language.syntax) {
                    (Some(AbstractSyntax::Mathematical), _) => mathematical::term(self, term),
                    (Some(AbstractSyntax::Operators), _) => operators::term(self, term),
                    (Some(AbstractSyntax::WithLambdas), _) | (None, Syntax::ScalaLike) => {
                        scala::term(self, term)
                    }
                    (None, Syntax::Pfpl) => pcf::term(self, term),
                    (None, Syntax::MlLike) => langf::term(self, term),
                },
            ),
        }
        let end = self.out.position();
        self.note(end, Event::Close);
        self.term_indent = outer_indent;
        self.open_values = outer_values;
        for (mark, place) in &mut self.marks {
            if mark.identity() == term.identity() && start < end {
                *place = Some(start..end);
            }
        }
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
        let write = |p: &mut Self, (n, term): (usize, &Term)| {
            if n > 0 {
                p.gap_before(term);
            }
            p.at(OPEN, term);
        };
        self.text(open)
            .each(terms.iter().enumerate(), ",", |p, term| {
                write(p, term);
                p
            })
            .text(close)
    }

    /// A space that a layout may turn into a new line.
    fn space(&mut self, kind: Break, indent: usize) -> &mut Self {
        let at = self.out.position();
        if !self.out.push(" ").is_full() {
            self.note(at, Event::Break(kind, indent));
        }
        self
    }

    /// A space, or in a layout a deeper line if what follows does not fit.
    pub(super) fn gap(&mut self) -> &mut Self {
        self.space(Break::Alone, self.indent - self.term_indent + 1)
    }

    /// The same, except that the tail of a long list is not to go down the page like stairs.
    pub(super) fn gap_before(&mut self, term: &Term) -> &mut Self {
        if is_data(term) && self.open_values > 1 {
            self.space(Break::Alone, 0)
        } else {
            self.gap()
        }
    }

    /// A space, or in a layout a new line if the term does not fit.
    pub(super) fn seam(&mut self) -> &mut Self {
        self.space(Break::Together, self.indent - self.term_indent)
    }

    /// A seam, or in a view a new line.
    pub(super) fn line(&mut self) -> &mut Self {
        if !self.style.multiline {
            return self.seam();
        }
        self.out.push("\n").push(&"  ".repeat(self.indent.min(30)));
        self
    }

    pub(super) fn indented(&mut self, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.indent += 1;
        write(self).indent -= 1;
        self
    }

    pub(super) fn ty(&mut self, ty: &Ty) -> &mut Self {
        // The rules may have another word for what the program wrote, such as `num` for `Number`.
        let ty = &match self.style.rule_notation {
            Some(_) => with_builtins_resolved(self.language, ty),
            None => ty.clone(),
        };
        let reader = match self.language.has(Construct::PolymorphicValues) {
            true => Reader::Parser,
            false => self.style.reader,
        };
        TypePrinter::print(self.notation, reader, ty, &mut self.out, &|_| true);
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
        term.kind().binders(&mut bound);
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
        ensure_stack(|| match pattern {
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
                let brackets = self.notation.around_fields(fields.len());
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
                match term.long_digits() {
                    Some(digits) => _ = p.out.push(digits),
                    None => p.out.integer(notation, number),
                }
                p
            }),
            Kind::Bool(truth) => self.form(ATOM, |p| p.text(notation.boolean(*truth))),
            Kind::Unit => self.form(ATOM, |p| p.text(notation.unit)),
            Kind::Nil => self.form(ATOM, |p| p.text("Nil")),
            Kind::Exit => self.form(ATOM, |p| {
                p.text("exit")
                    .terms(Brackets::ROUND.only_if(!parts.is_empty()), parts)
            }),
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
                    .text(" ::")
                    .gap_before(&parts[1])
                    .at(1, &parts[1])
                    .text(")")
            }),
            Kind::Binary(op) => {
                let level = match op {
                    BinaryOp::Cons => 1,
                    BinaryOp::Or => 2,
                    BinaryOp::And => 3,
                    BinaryOp::Concat if self.language.syntax == Syntax::MlLike => 6,
                    BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Concat => 7,
                    BinaryOp::Equal | BinaryOp::NotEqual
                        if self.language.phrasing.equality_is_looser =>
                    {
                        4
                    }
                    _ if op.is_comparison() => 5,
                    _ => 8,
                };
                let (left, right) = if *op == BinaryOp::Cons {
                    (level + 1, level)
                } else if level == 4
                    && self
                        .language
                        .project
                        .is_some_and(|it| it.equality_groups_right)
                {
                    (level + 1, level + 1)
                } else {
                    (level, level + 1)
                };
                let operator = match self.style.abstract_syntax() {
                    Some(AbstractSyntax::Mathematical)
                        if let Some(sign) = mathematical::sign(*op) =>
                    {
                        sign
                    }
                    _ => operator(self.language, *op),
                };
                self.form(level, |p| {
                    p.at(left, &parts[0])
                        .text(" ")
                        .text(operator)
                        .gap()
                        .at(right, &parts[1])
                });
            }
            _ => self.form(ATOM, |p| p.text("???")),
        }
    }
}

fn with_builtins_resolved(language: Lang, ty: &Ty) -> Ty {
    ty.rewrite(&mut |part, _| match part.head() {
        Head::Written(name) if part.parts().is_empty() => {
            Some(Ty::atom(language.builtin_type(name)?.into()))
        }
        _ => None,
    })
}

pub fn operator(language: Lang, op: BinaryOp) -> &'static str {
    let notation = language.notation();
    match op {
        BinaryOp::NotEqual => notation.not_equal,
        BinaryOp::And => notation.and,
        BinaryOp::Or => notation.or,
        BinaryOp::Concat => notation.concatenation,
        _ => {
            let token = BinaryOp::TOKENS.iter().find(|(_, known)| *known == op);
            token.map_or("", |(token, _)| token.spelling())
        }
    }
}

/// A string that has no escapes, for a text in which line ends and subscripts have a meaning.
pub fn string_in_line(language: Lang, units: &[u16]) -> String {
    let mut shown = String::new();
    for character in treadle_syntax::literal::quote(language, units.iter().copied()).chars() {
        match character.is_control() || SUBSCRIPTS.contains(&character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

pub fn variables(pattern: &Pattern, found: &mut Vec<Var>) {
    ensure_stack(|| match pattern {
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

/// The term that a lazy value's frame holds.
pub(super) fn unwrapped(mut term: &Term) -> &Term {
    while let Kind::Forcing(_) = term.kind() {
        term = &term.parts()[0];
    }
    term
}
