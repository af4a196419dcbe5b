//! The values and the types in scope, best first.

use super::{Completion, CompletionKind, MOST, detail, expected_type, matches_typed};
use crate::file::ItemView;
use crate::hir::{BinderKind, ExprId, Namespace};
use crate::ide::declaration::documentation;
use crate::types::{Symbol, Ty};
use rustc_hash::FxHashMap;
use std::iter::successors;
use treadle_syntax::TextSize;

/// How many calls deep a function's results are compared with the expected type.
const DEEPEST_RESULT: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    AsItIs,
    WhenCalled,
    Never,
}

/// Names of the expected type first, then functions that give it, then the rest; the nearest first
/// within each. A keyword that starts as typed comes before all but the file's names that do.
pub fn values(
    item: ItemView,
    expr: ExprId,
    start: TextSize,
    typed: &str,
    keywords: Vec<Completion>,
) -> Vec<Completion> {
    let expected = expected_type(item, expr);
    let mut known = FxHashMap::default();
    let mut symbols = candidates(item, Namespace::Value, start, typed);
    symbols.extend(candidates(item, Namespace::Function, start, typed));
    symbols.sort_by_cached_key(|symbol| {
        let fit = expected.as_ref().map(|expected| {
            let entry = known.entry(symbol.ty.clone());
            *entry.or_insert_with(|| fit(item, &symbol.ty, expected))
        });
        (
            &*symbol.name != typed,
            fit,
            !symbol.name.starts_with(typed),
            item.distance(symbol),
        )
    });
    symbols.truncate(MOST + 1);
    let is_likelier =
        |symbol: &&Symbol| !symbol.id.item.in_library && symbol.name.starts_with(typed);
    let place = symbols.iter().take_while(is_likelier).count();
    let is_begun = |word: &Completion| !typed.is_empty() && word.label.starts_with(typed);
    let (begun, others): (Vec<_>, Vec<_>) = keywords.into_iter().partition(is_begun);
    let mut offered: Vec<_> = symbols
        .iter()
        .map(|symbol| describe(item, symbol))
        .collect();
    offered.splice(place..place, begun);
    offered.extend(others);
    offered
}

fn fit(item: ItemView, ty: &Ty, expected: &Ty) -> Fit {
    let fits = |ty: &Ty| !ty.is_unknown() && item.fits(ty, expected);
    let opened = ty.instantiate(&vec![Ty::unknown(); ty.quantified().count()]);
    if fits(ty) || fits(&opened) {
        return Fit::AsItIs;
    }
    let results = successors(Some(&opened), |ty| Some(ty.signature()?.1));
    if results.take(DEEPEST_RESULT).skip(1).any(fits) {
        Fit::WhenCalled
    } else {
        Fit::Never
    }
}

/// The built-in types come after the file's nearest, so that a long list does not cut them off.
pub fn types(item: ItemView, start: TextSize, typed: &str) -> Vec<Completion> {
    let mut symbols = candidates(item, Namespace::Type, start, typed);
    symbols.sort_by_cached_key(|symbol| item.distance(symbol));
    let own = symbols.partition_point(|symbol| !symbol.id.item.in_library);
    let (nearest, rest) = symbols.split_at(own.min(MOST / 2));
    let mut offered: Vec<_> = nearest
        .iter()
        .map(|symbol| describe(item, symbol))
        .collect();
    let language = item.file.language();
    if language.is_typed() {
        let kind = CompletionKind::Name(BinderKind::Data);
        let names = language
            .notation
            .builtin_types
            .iter()
            .map(|(name, _)| *name);
        offered.extend(names.map(|name| Completion::new(name, kind, "built-in")));
    }
    offered.extend(rest.iter().take(MOST).map(|symbol| describe(item, symbol)));
    offered
}

fn candidates(item: ItemView, namespace: Namespace, start: TextSize, typed: &str) -> Vec<Symbol> {
    let mut symbols = item.visible(namespace, start);
    symbols.extend(item.file.dormant_names(namespace));
    symbols.retain(|symbol| matches_typed(typed, &symbol.name));
    symbols
}

fn describe(item: ItemView, symbol: &Symbol) -> Completion {
    let detail = match symbol.kind.namespace() {
        Namespace::Value | Namespace::Function => detail(item, &symbol.ty),
        Namespace::Type => String::new(),
    };
    let owner = item.file.item_of(symbol.id.item);
    let commented = owner.filter(|owner| owner.syntax().first_comment.is_some());
    Completion {
        documentation: commented.and_then(|owner| documentation(owner, symbol.id.binder)),
        ..Completion::new(&*symbol.name, CompletionKind::Name(symbol.kind), detail)
    }
}
