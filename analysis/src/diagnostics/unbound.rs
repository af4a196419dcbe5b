//! Why a name is not defined: out of reach, defined later, misspelt, or lost to a syntax error.

use super::slips::may_have_lost;
use crate::file::{ItemView, Mark};
use crate::hir::{Anchor, BinderKind, Def, Namespace, UseId};
use crate::names::{Name, RunKey};
use crate::types::Symbol;
use treadle_syntax::ast::Ast;
use treadle_syntax::{Diagnostic, Edit, Language, SyntaxKind, TextRange, TextSize};

/// Names that other languages give the built-in types.
const SYNONYMS: [&[&str]; 2] = [
    &["Int", "Integer", "Number", "Long", "Nat"],
    &["Bool", "Boolean"],
];

/// A longer name is not searched for misspellings.
const LONGEST_NAME: usize = 100;

/// The diagnostic with its advice, or nothing if it turns out to follow from a syntax error.
pub fn explain(
    item: ItemView,
    diagnostic: Diagnostic,
    unbound: UseId,
    namespace: Namespace,
) -> Option<Diagnostic> {
    let name = item.body.name_of(unbound);
    let from = item.viewpoint(diagnostic.range.start());
    let later = item.file.scope.lookup_ahead(namespace, name, from);
    if item
        .file
        .marked(Mark::Problem)
        .any(|other| may_have_lost(other, name))
        || is_cut_off(item, later)
    {
        return None;
    }
    let explained = item
        .and_shells()
        .find_map(|holder| out_of_reach(holder, &diagnostic, name, namespace))
        .or_else(|| Some(defined_later(item, &diagnostic, later?)))
        .unwrap_or_else(|| misspelt(item, diagnostic, name, namespace));
    Some(match namespace {
        Namespace::Value => explained,
        Namespace::Type => fix_every_use(item, explained, unbound),
    })
}

/// Whether a broken item stands between this one and a later definition of its recursive group.
fn is_cut_off(item: ItemView, later: Option<&Symbol>) -> bool {
    let file = item.file;
    let later = later.and_then(|symbol| file.scope.position(symbol.id.item));
    let mut between = (item.position..later.unwrap_or(0)).map(|position| file.item(position));
    file.dialect().neighbours_recurse && between.any(|other| !other.syntax().slips.is_empty())
}

/// The item defines the name, but not for this place.
fn out_of_reach(
    item: ItemView,
    diagnostic: &Diagnostic,
    name: &Name,
    namespace: Namespace,
) -> Option<Diagnostic> {
    use BinderKind::{Function, Lazy, Val, Var};
    let here = diagnostic.range.start();
    let latest_first = item.body.binders.iter().rev();
    let namesakes = latest_first
        .filter(|(_, binder)| binder.name == *name && binder.kind.namespace() == namespace);
    for (id, binder) in namesakes {
        let (Some(def), Val | Var | Function | Lazy) = (binder.def, binder.kind) else {
            continue;
        };
        let source = item.def_source(def).whole;
        if source.contains(here) && matches!(item.body.defs[def], Def::Val { .. }) {
            return Some(
                diagnostic
                    .clone()
                    .with_help(recursion_advice(item.file.language())),
            );
        }
        if let Some(edits) = widen_scope(item, source, here) {
            return Some(ends_too_soon(
                diagnostic,
                item.range(Anchor::Binder(id)),
                edits,
            ));
        }
    }
    (0..).zip(&item.syntax().runs).find_map(|(run, syntax)| {
        let shell = item.item.key;
        let symbol = item
            .file
            .scope
            .in_run(RunKey { shell, run }, namespace, name)?;
        let last_byte = TextRange::at(syntax.range.end() - TextSize::new(1), TextSize::new(1));
        let edits = widen_scope(item, last_byte + item.start(), here)?;
        let definition = item.locate(Anchor::Symbol(symbol.id))?;
        matches!(symbol.kind, Val | Var | Function | Lazy)
            .then(|| ends_too_soon(diagnostic, definition, edits))
    })
}

fn ends_too_soon(diagnostic: &Diagnostic, definition: TextRange, braces: Vec<Edit>) -> Diagnostic {
    let mut diagnostic = diagnostic.clone();
    diagnostic.message +=
        ": a definition reaches only the one expression after it, not the rest of the block";
    diagnostic
        .related
        .push((definition, "it is defined here".into()));
    diagnostic
        .with_help("put what follows the definition in braces")
        .with_fix("Put the rest of the block in braces", braces)
}

/// What to tell someone who uses a `val` in its own right-hand side.
fn recursion_advice(language: Language) -> &'static str {
    match language {
        Language::Fabric | Language::Fiber => {
            "a `val` cannot use itself; define a recursive function with `def`"
        }
        Language::Stfae => "a `val` cannot use itself, and STFAE has no recursion",
        Language::Pcf => {
            "a `val` cannot use itself; recursion is written `fix f : nat -> nat is fn (n : nat) …`"
        }
        Language::LangF => "a `val` cannot use itself; define a recursive function with `fun`",
    }
}

/// Braces that extend the reach of the definition at `definition` over the rest of its block, if
/// `usage` is there.
fn widen_scope(item: ItemView, definition: TextRange, usage: TextSize) -> Option<Vec<Edit>> {
    let start = item.start();
    let element = item.node().covering_element(definition - start);
    let definitions = element
        .ancestors()
        .find(|node| node.kind() == SyntaxKind::LetExpr)?;
    let block = definitions.parent()?;
    if block.kind() != SyntaxKind::BlockExpr || block.lead() != SyntaxKind::LBrace {
        return None;
    }
    let first = definitions.exprs().next()?.text_range() + start;
    let last = block.exprs().last()?.text_range() + start;
    let braces = vec![
        Edit::insert(first.start(), "{ "),
        Edit::insert(last.end(), " }"),
    ];
    (first.end() <= usage && usage < last.end()).then_some(braces)
}

fn defined_later(item: ItemView, diagnostic: &Diagnostic, later: &Symbol) -> Diagnostic {
    let help = "it is defined further down; move its definition above this use";
    let mut diagnostic = diagnostic.clone().with_help(help);
    if let Some(place) = item.locate(Anchor::Symbol(later.id)) {
        diagnostic
            .related
            .push((place, "it is defined here".into()));
    }
    diagnostic
}

fn misspelt(
    item: ItemView,
    diagnostic: Diagnostic,
    name: &Name,
    namespace: Namespace,
) -> Diagnostic {
    let visible = item.visible(namespace, diagnostic.range.start());
    let variable = format!("'{name}");
    if visible.iter().any(|symbol| *symbol.name == variable) {
        let help = format!("did you mean the type variable `{variable}`?");
        return change_to(diagnostic.with_help(help), &variable);
    }
    let symbols = visible.iter().chain(item.file.dormant_library(namespace));
    let mut names: Vec<&str> = symbols.map(|symbol| &*symbol.name).collect();
    let notation = &item.file.dialect().notation;
    match namespace {
        Namespace::Type => names.extend(notation.builtin_types.iter().map(|(name, _)| *name)),
        Namespace::Value => {
            let words = [notation.false_word, notation.true_word];
            let keywords = item.file.language().keywords();
            let spellings = keywords.iter().map(|keyword| keyword.spelling());
            names.extend(spellings.filter(|word| words.contains(word)));
        }
    }
    names.retain(|candidate| candidate.starts_with('\'') == name.starts_with('\''));
    respell(diagnostic, name, names.into_iter())
}

/// An unbound type is reported once an item, so its fix corrects every use.
fn fix_every_use(item: ItemView, mut diagnostic: Diagnostic, name: UseId) -> Diagnostic {
    let uses = item
        .body
        .uses
        .iter()
        .filter(|(_, target)| **target == item.body.uses[name]);
    let places = uses.map(|(id, _)| item.range(Anchor::Use(id)));
    for fix in &mut diagnostic.fixes {
        let meant = fix.edits[0].text.clone();
        fix.edits = places
            .clone()
            .map(|place| Edit::replace(place, &meant))
            .collect();
    }
    diagnostic
}

/// Offers the candidate that `name` is most likely a misspelling of.
pub fn respell<'a>(
    diagnostic: Diagnostic,
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match closest(name, candidates) {
        Some(meant) => change_to(
            diagnostic.with_help(format!("did you mean `{meant}`?")),
            meant,
        ),
        None => diagnostic,
    }
}

fn change_to(diagnostic: Diagnostic, meant: &str) -> Diagnostic {
    let edit = Edit::replace(diagnostic.range, meant);
    diagnostic.with_fix(format!("Change to `{meant}`"), vec![edit])
}

fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let lowered = name.to_lowercase();
    let allowed = (name.len() / 3).min(3);
    let synonyms = SYNONYMS
        .iter()
        .find(|group| group.iter().any(|known| known.eq_ignore_ascii_case(name)));
    let distance = |candidate: &str| match synonyms {
        Some(group) if group.contains(&candidate) => 0,
        _ if candidate.len().abs_diff(name.len()) > allowed || name.len() > LONGEST_NAME => {
            usize::MAX
        }
        _ => strsim::osa_distance(&lowered, &candidate.to_lowercase()),
    };
    let others = candidates.filter(|candidate| *candidate != name);
    let (distance, nearest) = others
        .map(|candidate| (distance(candidate), candidate))
        .min()?;
    (distance <= allowed).then_some(nearest)
}
