//! Why a name is not defined: out of reach, defined later, or misspelt.

use crate::base::Name;
use crate::file::ItemView;
use crate::hir::{Anchor, BinderKind, Def, Namespace, UseId};
use treadle_syntax::ast::Ast;
use treadle_syntax::description::{Construct, Syntax};
use treadle_syntax::{
    Diagnostic, Edit, Lang, SyntaxKind, SyntaxNode, TextRange, TextSize, relatives,
};

/// Names that other languages give the built-in types.
const SYNONYMS: [&[&str]; 2] = [
    &["Int", "Integer", "Number", "Long", "Nat"],
    &["Bool", "Boolean"],
];

/// A longer name is not searched for misspellings.
const LONGEST_NAME: usize = 100;

/// The diagnostic with its advice.
pub fn explain(
    item: ItemView,
    diagnostic: Diagnostic,
    unbound: UseId,
    namespace: Namespace,
) -> Diagnostic {
    let name = item.body.name_of(unbound);
    let later = || later_definition(item, diagnostic.range.start(), name, namespace);
    let explained = out_of_reach(item, &diagnostic, name, namespace)
        .or_else(|| Some(defined_later(item.file.language(), &diagnostic, later()?)))
        .or_else(|| in_other_namespace(item, &diagnostic, name, namespace))
        .or_else(|| keyword_of_relative(item.file.language(), &diagnostic, name))
        .unwrap_or_else(|| misspelt(item, diagnostic, name, namespace));
    match namespace {
        Namespace::Value | Namespace::Function => explained,
        Namespace::Type => fix_every_use(item, explained, unbound),
    }
}

/// A first-order function is used as a value, or a value is called as one.
fn in_other_namespace(
    item: ItemView,
    diagnostic: &Diagnostic,
    name: &Name,
    namespace: Namespace,
) -> Option<Diagnostic> {
    let (other, help) = match namespace {
        Namespace::Value => (
            Namespace::Function,
            "that is the name of a function, which is no value and can only be called",
        ),
        Namespace::Function => (
            Namespace::Value,
            "that is the name of a number; only a `def` defines a function",
        ),
        Namespace::Type => return None,
    };
    item.lookup(other, name, diagnostic.range.start())?;
    Some(diagnostic.clone().with_help(help))
}

/// The name is a word of a neighbouring language, as `true` is.
fn keyword_of_relative(language: Lang, diagnostic: &Diagnostic, name: &Name) -> Option<Diagnostic> {
    let construct = relatives::added_with(language, name)?;
    let mut diagnostic = diagnostic.clone();
    diagnostic.message += &format!(": {}", relatives::lack(language, construct));
    Some(diagnostic)
}

/// The item defines the name, but not for this place.
fn out_of_reach(
    item: ItemView,
    diagnostic: &Diagnostic,
    name: &Name,
    namespace: Namespace,
) -> Option<Diagnostic> {
    use BinderKind::{Data, Function, Lazy, Val, Var, Variant};
    let here = diagnostic.range.start();
    let latest_first = item.body.binders.iter().rev();
    let namesakes =
        latest_first.filter(|(_, binder)| binder.name == *name && binder.namespace == namespace);
    for (id, binder) in namesakes {
        let (Some(def), Val | Var | Function | Lazy | Data | Variant) = (binder.def, binder.kind)
        else {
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
    None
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
fn recursion_advice(language: Lang) -> String {
    let advice = match language.syntax {
        _ if !language.has(Construct::Recursion) => {
            &format!(", and {} has no recursive definitions", language.name())
        }
        Syntax::ScalaLike => "; define a recursive function with `def`",
        Syntax::Pfpl => "; recursion is written `fix f : nat -> nat is fn (n : nat) …`",
        Syntax::MlLike => "; define a recursive function with `fun`",
    };
    format!("a `{}` cannot use itself{advice}", language.value_keyword())
}

/// Braces that extend the reach of the definition at `definition` over the rest of its block, if
/// `usage` is there.
fn widen_scope(item: ItemView, definition: TextRange, usage: TextSize) -> Option<Vec<Edit>> {
    let start = item.start();
    let definitions = block_around(item, definition)?;
    let block = definitions.parent()?;
    let has_braces = block.kind() == SyntaxKind::BlockExpr && block.lead() == SyntaxKind::LBrace;
    if !has_braces && block.kind() != SyntaxKind::SequenceExpr {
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

/// The name's place in a definition further down: in a block around `here`, or else at the top level.
fn later_definition(
    item: ItemView,
    here: TextSize,
    name: &Name,
    namespace: Namespace,
) -> Option<TextRange> {
    let binders = item.body.binders.iter().skip(item.body.exported);
    let mut namesakes =
        binders.filter(|(_, binder)| binder.name == *name && binder.namespace == namespace);
    let local = namesakes.find(|(id, binder)| {
        let Some(def) = item.def_of(*id).and(binder.def) else {
            return false;
        };
        let source = item.def_source(def).whole;
        here < source.start()
            && block_around(item, source)
                .is_some_and(|block| (block.text_range() + item.start()).contains(here))
    });
    let symbol = match local {
        Some((id, _)) => item.id(id),
        None => item.file.scope.last(namespace, name)?.id,
    };
    item.locate(Anchor::Symbol(symbol))
}

/// The node that holds a local definition, its neighbours and their result.
fn block_around(item: ItemView, definition: TextRange) -> Option<SyntaxNode> {
    let element = item.node().covering_element(definition - item.start());
    (element.ancestors()).find(|node| node.kind() == SyntaxKind::LetExpr)
}

fn defined_later(language: Lang, diagnostic: &Diagnostic, place: TextRange) -> Diagnostic {
    let mut help = match language.has(Construct::FirstOrderFunctions) {
        true => "a name has its value only after its `val`, and a function sees only its parameter unless scope is dynamic",
        false => "it is defined further down; move its definition above this use",
    }
    .to_owned();
    let has_lone_defs =
        language.syntax == Syntax::ScalaLike && !language.semantics.neighbours_recurse;
    if has_lone_defs && language.has(Construct::Recursion) {
        help += ". If two functions call each other, define one inside the other";
    }
    let mut diagnostic = diagnostic.clone().with_help(help);
    (diagnostic.related).push((place, "it is defined here".into()));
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
    let dormant: Vec<_> = item.file.dormant_names(namespace).collect();
    let symbols = visible.iter().chain(&dormant);
    let mut names: Vec<&str> = symbols.map(|symbol| &*symbol.name).collect();
    let notation = item.file.language().notation();
    match namespace {
        Namespace::Type => names.extend(notation.builtin_types.iter().map(|(name, _)| *name)),
        Namespace::Function => {}
        Namespace::Value => {
            let words = [notation.false_word, notation.true_word, "Nil"];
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
