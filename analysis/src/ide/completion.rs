//! Completion. A placeholder name is put at the cursor, and where the parser puts that decides what is offered.

use crate::dialects::{ArgumentBrackets, Brackets};
use crate::file::ItemView;
use crate::file::{CheckedFile, LiveFile};
use crate::hir::{Anchor, BinderKind, Expr, ExprId, Namespace, Pat, Side, named_members};
use crate::types::{self, Head, Symbol, Ty};
use treadle_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

const PLACEHOLDER: &str = "placeholder0";
/// Past this many the list is marked incomplete, and the editor asks again as the word grows.
const MOST: usize = 200;
const DETAIL_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Name(BinderKind),
    Field,
    Keyword,
    Snippet,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub documentation: Option<String>,
    /// What to insert in place of the label, with numbered stops.
    pub snippet: Option<String>,
}

#[derive(Debug, Default)]
pub struct Completions {
    /// The word being typed.
    pub range: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
    pub incomplete: bool,
}

fn plain(label: impl Into<String>, kind: CompletionKind, detail: impl Into<String>) -> Completion {
    Completion { label: label.into(), kind, detail: detail.into(), documentation: None, snippet: None }
}

/// Whether the letters typed so far appear in `label`, in order.
pub fn matches_typed(typed: &str, label: &str) -> bool {
    let mut letters = label.chars();
    typed.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}

impl LiveFile {
    pub fn completions(&mut self, offset: TextSize) -> Completions {
        let (before, after) = self.text().split_at(offset.into());
        let in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
        let typed = before[before.trim_end_matches(in_word).len()..].to_owned();
        let range = TextRange::new(offset - TextSize::of(&typed), offset);
        let word =
            range.cover_offset(offset + TextSize::new((after.len() - after.trim_start_matches(in_word).len()) as u32));
        if typed.starts_with(|c: char| c.is_ascii_digit()) {
            return Completions::default();
        }
        let placeholder = if typed.starts_with('\'') { &format!("'{PLACEHOLDER}") } else { PLACEHOLDER };
        let mut items =
            self.speculate(word, placeholder, |file| file.complete(range.start(), &typed).unwrap_or_default());
        items.retain(|item| matches_typed(&typed, &item.label));
        let incomplete = items.len() > MOST;
        items.truncate(MOST);
        Completions { range, items, incomplete }
    }
}

impl CheckedFile {
    fn complete(&self, start: TextSize, typed: &str) -> Option<Vec<Completion>> {
        use SyntaxKind::*;
        let item = self.item_at(start);
        let token = item.tokens_at(start).next_back().filter(|token| token.kind().is_name())?;
        let (parent, grandparent) = (token.parent()?.kind(), token.parent()?.parent().map(|node| node.kind()));
        let expr = item.expr_at(start);
        Some(match (parent, grandparent) {
            (NameType | MissingType, _) => item.type_names(start, typed),
            (Member, _) => item.members(expr?),
            (Field, Some(RecordExpr)) => item.expected_fields(expr?),
            (VariantPat | NamePat, Some(Arm)) => item.missing_cases(&token)?,
            (NameExpr | AssignExpr, _) => item.values(expr?, start, typed).into_iter().chain(self.keywords()).collect(),
            (Error, _) => self.keywords().collect(),
            (Variant, _) if token.parent()?.first_token() == Some(token) => self.keywords().collect(),
            _ => Vec::new(),
        })
    }

    fn keywords(&self) -> impl Iterator<Item = Completion> {
        let dialect = self.dialect();
        let words = self
            .language()
            .keywords()
            .iter()
            .map(|keyword| keyword.spelling())
            .filter(|word| dialect.builtin_type(word).is_none());
        let snippets = super::snippets::snippets(self.language()).iter().map(|snippet| Completion {
            snippet: Some(snippet.body.into()),
            ..plain(snippet.label, CompletionKind::Snippet, "snippet")
        });
        words.map(|word| plain(word, CompletionKind::Keyword, "")).chain(snippets)
    }
}

impl ItemView<'_> {
    fn candidates(self, namespace: Namespace, start: TextSize, typed: &str) -> Vec<Symbol> {
        let mut symbols = self.visible(namespace, start);
        symbols.extend(self.file.dormant_library(namespace).cloned());
        symbols.retain(|symbol| matches_typed(typed, &symbol.name));
        symbols
    }

    fn describe(self, symbol: &Symbol) -> Completion {
        let is_value = symbol.kind.namespace() == Namespace::Value;
        let detail =
            if is_value { types::show(&self.file.dialect().notation, &symbol.ty, DETAIL_BYTES) } else { String::new() };
        let documented = self
            .file
            .item_of(symbol.id.item)
            .filter(|owner| owner.file.parse.item(owner.position).first_comment.is_some());
        Completion {
            documentation: documented.and_then(|owner| owner.documentation(symbol.id.binder)),
            ..plain(&*symbol.name, CompletionKind::Name(symbol.kind), detail)
        }
    }

    fn expected_type(self, expr: ExprId) -> Option<Ty> {
        let trace = self.trace();
        trace.hints.into_iter().find(|(hinted, ty)| *hinted == expr && !ty.is_unknown()).map(|(_, ty)| ty)
    }

    /// Names of the expected type first, then functions that give it, then the rest; the nearest first within each.
    fn values(self, expr: ExprId, start: TextSize, typed: &str) -> Vec<Completion> {
        let (expected, mut symbols) = (self.expected_type(expr), self.candidates(Namespace::Value, start, typed));
        let mut known = rustc_hash::FxHashMap::default();
        let mut fit = |ty: &Ty| {
            let Some(expected) = &expected else { return 0 };
            *known.entry(ty.clone()).or_insert_with(|| {
                let opened = ty.instantiate(&vec![Ty::unknown(); ty.quantified().count()]);
                let results = std::iter::successors(Some(&opened), |ty| Some(ty.signature()?.1)).take(8);
                let fitting =
                    results.enumerate().find(|(_, result)| !result.is_unknown() && self.fits(result, expected));
                if self.fits(ty, expected) && !ty.is_unknown() {
                    0
                } else {
                    fitting.map_or(2, |(calls, _)| calls.min(1))
                }
            })
        };
        symbols.sort_by_cached_key(|symbol| (fit(&symbol.ty), !symbol.name.starts_with(typed), self.distance(symbol)));
        symbols.iter().take(MOST + 1).map(|symbol| self.describe(symbol)).collect()
    }

    fn type_names(self, start: TextSize, typed: &str) -> Vec<Completion> {
        let mut symbols = self.candidates(Namespace::Type, start, typed);
        symbols.sort_by_cached_key(|symbol| self.distance(symbol));
        let (own, library) = symbols.split_at(symbols.partition_point(|symbol| !symbol.id.item.in_library));
        let builtin = self.file.dialect().notation.builtin_types.iter().filter(|_| self.file.dialect().typed);
        let builtin = builtin.map(|(name, _)| plain(*name, CompletionKind::Name(BinderKind::Data), "built-in"));
        let describe = |symbol| self.describe(symbol);
        own.iter()
            .take(MOST / 2)
            .map(describe)
            .chain(builtin)
            .chain(own.iter().skip(MOST / 2).chain(library).take(MOST).map(describe))
            .collect()
    }

    fn fields(self, record: &Ty) -> Vec<Completion> {
        let Head::Record(names) = record.head() else { return Vec::new() };
        names
            .iter()
            .zip(record.parts())
            .map(|(name, ty)| {
                plain(&**name, CompletionKind::Field, types::show(&self.file.dialect().notation, ty, DETAIL_BYTES))
            })
            .collect()
    }

    fn members(self, expr: ExprId) -> Vec<Completion> {
        let (dialect, Expr::Field(target, _)) = (self.file.dialect(), &self.body.exprs[expr]) else {
            return Vec::new();
        };
        let ty = self.checked().expr(*target);
        let positions = (1..=ty.parts().len())
            .filter(|_| *ty.head() == Head::Tuple && !dialect.typed)
            .map(|position| format!("_{position}"));
        let built_in = positions.chain(named_members(self.file.language()).iter().map(|(name, _)| name.to_string()));
        self.fields(ty).into_iter().chain(built_in.map(|name| plain(name, CompletionKind::Field, ""))).collect()
    }

    fn expected_fields(self, record: ExprId) -> Vec<Completion> {
        let mut fields = self.expected_type(record).map_or_else(Vec::new, |expected| self.fields(&expected));
        fields.retain(|field| self.checked().expr(record).field(&crate::names::Name::new(&field.label)).is_none());
        fields
    }

    /// The constructors of the matched type that no other case has.
    fn missing_cases(self, token: &SyntaxToken) -> Option<Vec<Completion>> {
        let (here, notation) = (token.text_range().start() + self.start(), &self.file.dialect().notation);
        let (scrutinee, arms) = self.body.exprs.values().find_map(|expr| match expr {
            Expr::Match { scrutinee, arms, .. }
                if arms.iter().any(|arm| self.range(Anchor::Pat(arm.pat)).contains(here)) =>
            {
                Some((*scrutinee, arms))
            }
            _ => None,
        })?;
        let case = |label: &str, snippet: String| Completion {
            snippet: Some(snippet),
            ..plain(label, CompletionKind::Name(BinderKind::Variant), "")
        };
        let lacks = |covers: &dyn Fn(&Pat) -> bool| !arms.iter().any(|arm| covers(&self.body.pats[arm.pat]));
        let is_variable = |pat: &crate::hir::PatId| matches!(self.body.pats[*pat], Pat::Bind(_) | Pat::Wildcard);
        let injection =
            |side: Side| lacks(&|pat| matches!(pat, Pat::Inject(found, inner) if *found == side && is_variable(inner)));
        let ty = self.checked().expr(scrutinee);
        let built_in: &[(bool, &str, &str)] = match ty.head() {
            Head::Data(_, data) => {
                let taken: rustc_hash::FxHashSet<_> =
                    arms.iter().filter_map(|arm| self.checked().variant_in(arm.pat)).collect();
                let written = self
                    .type_arguments(ty.parts(), ArgumentBrackets::Shared, here)
                    .filter(|_| self.file.dialect().patterns_take_type_arguments && !ty.parts().is_empty())
                    .unwrap_or_default();
                let variant = |variant: &Symbol| {
                    let count = variant.ty.instantiate(ty.parts()).signature().map_or(0, |(fields, _)| fields.len());
                    let stops: Vec<String> = (1..=count).map(|n| format!("${{{n}:x{n}}}")).collect();
                    let Brackets { open, close } = notation.variant;
                    let fields = if count == 0 { String::new() } else { format!("{open}{}{close}", stops.join(", ")) };
                    Completion {
                        detail: types::show(notation, &variant.ty, DETAIL_BYTES),
                        ..case(&variant.name, format!("{}{written}{fields}", variant.name))
                    }
                };
                return Some(
                    self.file
                        .variants(*data)?
                        .iter()
                        .filter(|candidate| !taken.contains(&candidate.id))
                        .map(variant)
                        .collect(),
                );
            }
            Head::Int if notation.unary_numbers => &[
                (lacks(&|pat| *pat == Pat::Zero), "z", "z"),
                (lacks(&|pat| matches!(pat, Pat::Successor(inner) if is_variable(inner))), "s", "s ${1:n}"),
            ],
            Head::Sum => &[(injection(Side::Left), "inl", "inl ${1:x}"), (injection(Side::Right), "inr", "inr ${1:y}")],
            Head::Tuple => &[(true, "<_, _>", "<${1:a}, ${2:b}>")],
            _ => &[],
        };
        Some(
            built_in
                .iter()
                .filter(|(lacking, ..)| *lacking)
                .map(|(_, label, snippet)| case(label, snippet.to_string()))
                .collect(),
        )
    }
}
