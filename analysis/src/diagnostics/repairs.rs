//! Advice and quick fixes for problems. A fix is offered only where it is sure to remove its diagnostic.

use super::{Repair, Text};
use crate::analysis::ItemView;
use crate::check;
use crate::check::problem::Omission;
use crate::dialects::ArgumentBrackets;
use crate::hir::{Anchor, BinderKind, Def, Expr, ExprId, Namespace, UseId};
use crate::names::{Name, listed};
use crate::types::{Symbol, Ty};
use treadle_syntax::{Diagnostic, Edit, Language, SyntaxKind, TextRange, TextSize};

const HOLE_FITS: usize = 8;
/// Names that other languages give the built-in types.
const SYNONYMS: [&[&str]; 2] = [&["Int", "Integer", "Number", "Long", "Nat"], &["Bool", "Boolean"]];

/// The candidate that `name` is most likely a misspelling of.
fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (lowered, allowed) = (name.to_lowercase(), (name.len() / 3).min(3));
    let synonyms = SYNONYMS.iter().find(|group| group.iter().any(|known| known.eq_ignore_ascii_case(name)));
    let distance = |candidate: &str| match synonyms {
        Some(group) if group.contains(&candidate) => 0,
        _ if candidate.len().abs_diff(name.len()) > allowed || name.len() > 100 => usize::MAX,
        _ => strsim::osa_distance(&lowered, &candidate.to_lowercase()),
    };
    let scored = candidates.filter(|candidate| *candidate != name).map(|candidate| (distance(candidate), candidate));
    scored.filter(|(distance, _)| *distance <= allowed).min().map(|(_, candidate)| candidate)
}

fn respell<'a>(diagnostic: Diagnostic, name: &str, candidates: impl Iterator<Item = &'a str>) -> Diagnostic {
    let Some(meant) = closest(name, candidates) else { return diagnostic };
    let edit = Edit::replace(diagnostic.range, meant);
    diagnostic.with_help(format!("did you mean `{meant}`?")).with_fix(format!("Change to `{meant}`"), vec![edit])
}

/// What to tell someone who uses a `val` in its own right-hand side.
fn recursion_advice(language: Language) -> &'static str {
    match language {
        Language::Fabric | Language::Fiber => "a `val` cannot use itself; define a recursive function with `def`",
        Language::Stfae => "a `val` cannot use itself, and STFAE has no recursion",
        Language::Pcf => "a `val` cannot use itself; recursion is written `fix f : nat -> nat is fn (n : nat) …`",
        Language::LangF => "a `val` cannot use itself; define a recursive function with `fun`",
    }
}

impl ItemView<'_> {
    /// Nothing if the diagnostic turns out to follow from a syntax error.
    pub(super) fn repair(self, diagnostic: Diagnostic, at: Anchor, repair: &Repair) -> Option<Diagnostic> {
        let fix = match repair {
            Repair::Unbound(name, Namespace::Value) => return self.unbound(diagnostic, *name, Namespace::Value),
            Repair::Unbound(name, Namespace::Type) => {
                return self
                    .unbound(diagnostic, *name, Namespace::Type)
                    .map(|diagnostic| self.everywhere(diagnostic, *name));
            }
            Repair::Respell(names) => {
                return Some(respell(diagnostic, self.source(at), names.iter().map(String::as_str)));
            }
            Repair::FillHole(expected) => return Some(self.fill_hole(diagnostic, expected)),
            Repair::TypeArguments(Omission { after, brackets, parenthesize, .. }, types) => {
                let after = self.range(*after);
                self.type_arguments(types, *brackets, after.end()).map(|written| {
                    let label = format!("Write the type arguments `{}`", written.trim_start());
                    let mut edits =
                        vec![Edit::insert(after.end(), if *parenthesize { written + ")" } else { written })];
                    edits.extend(parenthesize.then(|| Edit::insert(after.start(), "(")));
                    (label, edits)
                })
            }
            Repair::AddCases(expr, patterns) => {
                self.add_cases(*expr, patterns).map(|edit| ("Add the missing cases".into(), vec![edit]))
            }
            Repair::MakeMutable(symbol) => {
                self.file.item_of(symbol.item).filter(|_| !symbol.item.in_library).and_then(|owner| {
                    let keyword = owner.def_source(owner.body.binders[symbol.binder].def?).keyword;
                    Some(("Change `val` to `var`".into(), vec![Edit::replace(keyword, "var")]))
                })
            }
            Repair::Annotation(annotation, found) => {
                let range = self.range(Anchor::Type(*annotation));
                self.write_type(found, range.start())
                    .map(|ty| (format!("Change the annotation to `{ty}`"), vec![Edit::replace(range, ty)]))
            }
        };
        Some(fix.into_iter().fold(diagnostic, |diagnostic, (label, edits)| diagnostic.with_fix(label, edits)))
    }

    /// An unbound type is reported once an item, so its fix corrects every use.
    fn everywhere(self, mut diagnostic: Diagnostic, name: UseId) -> Diagnostic {
        let uses = self.body.uses.iter().filter(|(_, target)| **target == self.body.uses[name]);
        for fix in &mut diagnostic.fixes {
            let meant = fix.edits[0].text.clone();
            fix.edits = uses.clone().map(|(id, _)| Edit::replace(self.range(Anchor::Use(id)), &meant)).collect();
        }
        diagnostic
    }

    pub(crate) fn type_arguments(self, types: &[Ty], brackets: ArgumentBrackets, offset: TextSize) -> Option<String> {
        let written: Vec<String> = types.iter().map(|ty| self.write_type(ty, offset)).collect::<Option<_>>()?;
        Some(self.file.dialect().notation.type_arguments(&written, brackets))
    }

    fn add_cases(self, expr: ExprId, patterns: &[Text]) -> Option<Edit> {
        let Expr::Match { arms, .. } = &self.body.exprs[expr] else { return None };
        let last = self.range(Anchor::Pat(arms.last()?.pat));
        let whole = self.range(Anchor::Expr(expr));
        let closer = crate::ide::token_holding(&self.node(), whole.end() - self.start() - TextSize::new(1))?;
        let end = std::iter::successors(closer.prev_token(), |token| token.prev_token())
            .find(|token| !token.kind().is_trivia())?;
        let (end, prefix) = (end.text_range().end() + self.start(), self.file.dialect().notation.later_case_prefix);
        let separator = self.line_break_before(last.start(), whole.start()).unwrap_or(" ".into());
        let mut added = String::new();
        for pattern in patterns {
            pattern.types().try_for_each(|ty| self.write_type(ty, last.start()).map(drop))?;
            added += &format!("{separator}{prefix}{} => ???", self.text(pattern, &|ty| self.file.show_type(ty)));
        }
        Some(Edit::insert(end, added))
    }

    /// The line end and indentation of the line of `offset`, if that line starts after `limit`.
    pub(crate) fn line_break_before(self, offset: TextSize, limit: TextSize) -> Option<String> {
        let text = &self.file.text[TextRange::new(limit.min(offset), offset)];
        let line = text.rfind(['\n', '\r'])? + 1;
        let line_end = if text[..line].ends_with("\r\n") { "\r\n" } else { &text[line - 1..line] };
        Some(line_end.chars().chain(text[line..].chars().take_while(|c| c.is_whitespace())).collect())
    }

    fn fill_hole(self, mut diagnostic: Diagnostic, expected: &Ty) -> Diagnostic {
        let here = diagnostic.range;
        let usable = |symbol: &Symbol| !symbol.ty.is_unknown() && self.fits(&symbol.ty, expected);
        let mut fits: Vec<Symbol> = self.visible(Namespace::Value, here.start()).into_iter().filter(usable).collect();
        fits.sort_by_key(|symbol| self.distance(symbol));
        if !fits.is_empty() {
            diagnostic.message +=
                &format!("; names in scope that fit: {}", listed(fits.iter().map(|symbol| &symbol.name)));
        }
        let fill = |diagnostic: Diagnostic, name: Name| {
            diagnostic.with_fix(format!("Fill the hole with `{name}`"), vec![Edit::replace(here, &*name)])
        };
        fits.into_iter().take(HOLE_FITS).map(|symbol| symbol.name).fold(diagnostic, fill)
    }

    /// Whether a name of type `found` can be written, with no type arguments, where `expected` is wanted.
    pub(crate) fn fits(self, found: &Ty, expected: &Ty) -> bool {
        let needs_arguments = found.quantified().next().is_some() && expected.quantified().next().is_none();
        !needs_arguments && check::conforms(self.file.language(), self.item.key, found, expected)
    }

    /// Orders names from the nearest declaration to the library's.
    pub(crate) fn distance(self, symbol: &Symbol) -> (usize, std::cmp::Reverse<usize>) {
        let items = match self.file.scope.position(symbol.id.item) {
            Some(position) => 2 * position.abs_diff(self.position) + usize::from(position > self.position),
            None => 2 * self.file.items.len() + self.file.item_of(symbol.id.item).map_or(0, |owner| owner.position),
        };
        (items, std::cmp::Reverse(crate::hir::index(symbol.id.binder)))
    }

    fn unbound(self, diagnostic: Diagnostic, name: UseId, namespace: Namespace) -> Option<Diagnostic> {
        let (file, name, here) = (self.file, self.body.name_of(name), diagnostic.range.start());
        if file.all_items().any(|item| item.item.flagged && item.may_have_lost(name)) {
            return None;
        }
        let same_name =
            self.body.binders.iter().filter(|(_, binder)| binder.name == *name && binder.kind.namespace() == namespace);
        for (id, binder) in same_name.collect::<Vec<_>>().into_iter().rev() {
            let (Some(def), BinderKind::Val | BinderKind::Var | BinderKind::Function | BinderKind::Lazy) =
                (binder.def, binder.kind)
            else {
                continue;
            };
            let source = self.def_source(def).whole;
            if source.contains(here) && matches!(self.body.defs[def], Def::Val { .. }) {
                return Some(diagnostic.with_help(recursion_advice(file.language())));
            }
            if let Some(edits) = self.widen_scope(source, here) {
                let mut diagnostic = diagnostic;
                diagnostic.message +=
                    ": a definition reaches only the one expression after it, not the rest of the block";
                diagnostic.related.push((self.range(Anchor::Binder(id)), "it is defined here".into()));
                return Some(
                    diagnostic
                        .with_help("put what follows the definition in braces")
                        .with_fix("Put the rest of the block in braces", edits),
                );
            }
        }
        if let Some(later) = file.scope.lookup(namespace, name, usize::MAX) {
            let mut diagnostic = diagnostic.with_help("it is defined further down; move its definition above this use");
            diagnostic
                .related
                .extend(self.locate(Anchor::Symbol(later.id)).map(|place| (place, "it is defined here".into())));
            return Some(diagnostic);
        }
        let (dialect, visible) = (file.dialect(), self.visible(namespace, here));
        let builtin =
            dialect.notation.builtin_types.iter().map(|(name, _)| *name).filter(|_| namespace == Namespace::Type);
        let dormant = file.dormant_library(namespace).map(|symbol| &*symbol.name);
        let constants = [dialect.notation.false_word, dialect.notation.true_word].into_iter().filter(|word| {
            namespace == Namespace::Value
                && file.language().keywords().iter().any(|keyword| keyword.spelling() == *word)
        });
        let names = visible.iter().map(|symbol| &*symbol.name).chain(builtin).chain(dormant).chain(constants);
        let quoted = name.starts_with('\'');
        let quote = format!("'{name}");
        let forgot_quote = visible.iter().find(|symbol| *symbol.name == quote).map(|symbol| &*symbol.name);
        Some(match forgot_quote {
            Some(variable) => diagnostic
                .clone()
                .with_help(format!("did you mean the type variable `{variable}`?"))
                .with_fix(format!("Change to `{variable}`"), vec![Edit::replace(diagnostic.range, variable)]),
            None => respell(diagnostic, name, names.filter(|candidate| candidate.starts_with('\'') == quoted)),
        })
    }

    /// Whether the parser skipped, or misplaced, what may have been the definition of `name`.
    fn may_have_lost(self, name: &Name) -> bool {
        let tokens = || self.node().descendants_with_tokens().filter_map(treadle_syntax::NodeOrToken::into_token);
        let was_skipped = |token: &treadle_syntax::SyntaxToken| {
            token.parent().is_some_and(|parent| parent.kind() == SyntaxKind::Error)
        };
        // A definition with another language's keyword is read as an expression, in the middle of the file.
        let is_stray = self.body.expr().is_some() && self.position + 2 < self.file.items.len();
        self.is_broken()
            && (self.body.binders.values().any(|binder| binder.name == *name)
                || tokens().any(|token| token.text() == &**name && (is_stray || was_skipped(&token))))
    }

    /// Braces that extend the reach of the definition at `definition` over the rest of its block, if `usage` is there.
    fn widen_scope(self, definition: TextRange, usage: TextSize) -> Option<Vec<Edit>> {
        use treadle_syntax::ast::Ast;
        let start = self.start();
        let definitions = self
            .node()
            .covering_element(definition - start)
            .ancestors()
            .find(|node| node.kind() == SyntaxKind::LetExpr)?;
        let block = definitions
            .parent()
            .filter(|block| block.kind() == SyntaxKind::BlockExpr && block.lead() == SyntaxKind::LBrace)?;
        let (first, last) =
            (definitions.exprs().next()?.text_range() + start, block.exprs().last()?.text_range() + start);
        (first.end() <= usage && usage < last.end())
            .then(|| vec![Edit::insert(first.start(), "{ "), Edit::insert(last.end(), " }")])
    }
}
