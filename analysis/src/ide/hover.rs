//! The type of a name or an expression, with the instantiation behind a polymorphic use.

use crate::dialects::Notation;
use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, BinderId, BinderKind, ExprId};
use crate::names::one_line;
use crate::types::Head;
use treadle_syntax::{SyntaxKind, TextRange, TextSize};

const DECLARATION_BYTES: usize = 600;

#[derive(Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    /// Each block is code in the file's language, under a caption that may be empty.
    pub blocks: Vec<(&'static str, String)>,
    pub documentation: Option<String>,
}

impl CheckedFile {
    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        if let Some((item, occurrence)) = self
            .occurrence_at(offset)
            .filter(|(_, occurrence)| occurrence.range.end() > offset || !self.starts_token(offset))
        {
            let mut hover = match occurrence.symbol {
                Some(symbol) => {
                    let owner = self.item_of(symbol.item)?;
                    let place = if symbol.item == item.item.key {
                        occurrence.range.start()
                    } else {
                        owner.range(Anchor::Symbol(symbol)).end()
                    };
                    Hover {
                        range: occurrence.range,
                        blocks: vec![("", owner.declaration(symbol.binder, place))],
                        documentation: owner.documentation(symbol.binder),
                    }
                }
                None => {
                    let name = &self.text[occurrence.range];
                    self.dialect().builtin_type(name)?;
                    Hover {
                        range: occurrence.range,
                        blocks: vec![("", name.into())],
                        documentation: Some("A built-in type.".into()),
                    }
                }
            };
            item.add_instantiation(occurrence.anchor, &mut hover);
            item.expr_at(offset)
                .filter(|expr| item.range(Anchor::Expr(*expr)) == occurrence.range)
                .inspect(|expr| item.add_supertype(*expr, &mut hover));
            return Some(hover);
        }
        let item = self.item_at(offset);
        item.tokens_at(offset).find(|token| !token.kind().is_trivia())?;
        item.hover_pattern(offset)
            .or_else(|| item.hover_label(offset))
            .or_else(|| Some(item.hover_expr(item.expr_at(offset)?)))
    }

    /// Whether an operator or a bracket starts at `offset`, which the pointer is then over.
    fn starts_token(&self, offset: TextSize) -> bool {
        self.text[offset.into()..]
            .starts_with(|c: char| !c.is_whitespace() && !matches!(c, ')' | ']' | ',' | ';' | ':'))
    }
}

fn keyword(notation: &Notation, kind: BinderKind) -> &'static str {
    match kind {
        BinderKind::Val => "val ",
        BinderKind::Var => "var ",
        BinderKind::Lazy => "lazy val ",
        BinderKind::Fix => "fix ",
        BinderKind::Function => notation.function_keyword,
        _ => "",
    }
}

impl ItemView<'_> {
    /// A name's declaration in one line, with its types as they read at `place`.
    pub(crate) fn declaration(self, id: BinderId, place: TextSize) -> String {
        let (binder, notation) = (&self.body.binders[id], &self.file.dialect().notation);
        let source = binder.def.map(|def| self.def_source(def));
        match (binder.kind, source) {
            (BinderKind::Function, Some(source)) => self.code(source.header).replace("( ", "(").replace(" )", ")"),
            (BinderKind::Data | BinderKind::Alias, Some(source)) => self.code(source.whole),
            (BinderKind::TypeVar, _) => binder.name.to_string(),
            (kind, _) => format!(
                "{}{}{}{}",
                keyword(notation, kind),
                binder.name,
                notation.colon,
                self.show_type(self.checked().binder(id), place)
            ),
        }
    }

    /// The source of `range` on one line, without its comments.
    pub(super) fn code(self, range: TextRange) -> String {
        self.code_within(range, DECLARATION_BYTES)
    }

    /// The comments on the lines directly above a name's definition.
    pub(super) fn documentation(self, id: BinderId) -> Option<String> {
        self.def_of(id)?;
        let first = self.token_holding(self.def_source(self.body.binders[id].def?).whole.start())?;
        let (mut lines, mut previous) = (Vec::new(), first.prev_token());
        while let Some(token) = previous.filter(|token| token.kind().is_trivia()) {
            previous = token.prev_token();
            let starts_line =
                previous.as_ref().map_or(self.position == 0, |before| before.text().contains(['\n', '\r']));
            match token.kind() {
                SyntaxKind::Comment if starts_line => {
                    lines.push(one_line(token.text().trim_matches(['/', '*', '(']).trim_end_matches("*)"), 2_000))
                }
                SyntaxKind::Whitespace if token.text().replace("\r\n", "\n").matches(['\n', '\r']).count() < 2 => {}
                _ => break,
            }
        }
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    fn add_instantiation(self, site: Anchor, hover: &mut Hover) {
        let instances: Vec<_> = self.checked().instances.iter().filter(|instance| instance.site == site).collect();
        let Some(last) = instances.last() else { return };
        let show = |ty| self.show_type(ty, hover.range.start());
        let bindings =
            instances.iter().flat_map(|instance| &instance.bindings).map(|(name, ty)| format!("{name} = {}", show(ty)));
        let caption =
            if instances.iter().any(|instance| instance.inferred) { "Inferred instantiation" } else { "Instantiation" };
        hover.blocks.extend([(caption, bindings.collect::<Vec<_>>().join("\n")), ("Type here", show(&last.ty))]);
    }

    fn add_supertype(self, expr: ExprId, hover: &mut Hover) {
        let widened = self.checked().widened.iter().filter(|(widened, _)| *widened == expr);
        hover
            .blocks
            .extend(widened.map(|(_, ty)| ("Used here at the supertype", self.show_type(ty, hover.range.start()))));
    }

    fn hover_expr(self, expr: ExprId) -> Hover {
        let (range, ty) = (self.range(Anchor::Expr(expr)), self.checked().expr(expr));
        let mut hover = Hover { range, blocks: vec![("", self.show_type(ty, range.start()))], documentation: None };
        if self.file.dialect().notation.unary_numbers && *ty.head() == Head::Int {
            hover.documentation = self.numeral(expr).map(|number| format!("The number {number}."));
        }
        self.add_instantiation(Anchor::Expr(expr), &mut hover);
        self.add_supertype(expr, &mut hover);
        hover
    }

    fn numeral(self, mut expr: ExprId) -> Option<usize> {
        use crate::hir::{Expr, UnaryOp};
        let mut count = 0;
        while let Expr::Unary(UnaryOp::Successor, inner) = self.body.exprs[expr] {
            (expr, count) = (inner, count + 1);
        }
        matches!(self.body.exprs[expr], Expr::Int(_)).then_some(count)
    }

    /// A pattern of a match has the type of the matched value.
    fn hover_pattern(self, offset: TextSize) -> Option<Hover> {
        self.body.exprs.values().find_map(|expr| {
            let crate::hir::Expr::Match { scrutinee, arms, .. } = expr else { return None };
            let range = arms.iter().map(|arm| self.range(Anchor::Pat(arm.pat))).find(|range| range.contains(offset))?;
            Some(Hover {
                range,
                blocks: vec![("", self.show_type(self.checked().expr(*scrutinee), range.start()))],
                documentation: None,
            })
        })
    }

    /// A field's name in a record has the type of its value.
    fn hover_label(self, offset: TextSize) -> Option<Hover> {
        let range =
            self.item.map.labels.iter().map(|label| *label + self.start()).find(|label| label.contains(offset))?;
        let record = self.checked().expr(self.expr_at(offset)?);
        let name = &self.file.text[range];
        let field = self.show_type(record.field(&crate::names::Name::new(name))?, offset);
        Some(Hover { range, blocks: vec![("", format!("{name}: {field}"))], documentation: None })
    }
}
