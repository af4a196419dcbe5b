//! The proof that some code may run. The machine's `unsafe` trusts the checker, so it takes nothing
//! else.
//!
//! The proof reads the problems themselves, never a flag that an edit could have left stale.

use super::{CheckedFile, Excerpt, Fragment, ItemView};
use crate::hir::{Anchor, Namespace, Target, UseId};
use crate::types::has;

/// A fragment that has no error and needs nothing that has one. Only this file can make one.
pub struct Runnable<'a>(Fragment<'a>);

/// Why some code may not run.
pub enum Obstacle {
    /// It has an error of its own.
    Error,
    /// It needs an item that has an error, the one at this position.
    Dependency(usize),
    /// It uses a name, such as a parameter, that has a value only while the code around it runs.
    LocalValue(UseId),
}

impl<'a> Runnable<'a> {
    /// The expression of `result`, if it has one, after whole top-level definitions.
    pub fn items(definitions: Vec<ItemView<'a>>, result: ItemView<'a>) -> Result<Self, Obstacle> {
        let causes = causes_of_failure(result.file);
        let expr = result.body.expr();
        let mut items = definitions.iter().chain(expr.map(|_| &result));
        match items.find_map(|item| causes[item.position]) {
            Some(cause) => Err(Obstacle::Dependency(cause)),
            None => Ok(Self(Fragment {
                definitions,
                item: result,
                locals: Vec::new(),
                expr,
            })),
        }
    }

    /// A part of an item, after the sound definitions before it. The rest of the item may have
    /// errors.
    pub fn excerpt(excerpt: &Excerpt<'a>) -> Result<Self, Obstacle> {
        let item = excerpt.item;
        let causes = causes_of_failure(item.file);
        let needed = needed_items(excerpt)?;
        if let Some(cause) = needed.iter().find_map(|position| causes[*position]) {
            return Err(Obstacle::Dependency(cause));
        }
        // A mistake that is reported elsewhere in the item shows here as an unknown type.
        let mut faults = item.errors().chain(unknown_types(item));
        if item.is_broken() || faults.any(|at| excerpt.contains(item.range(at))) {
            return Err(Obstacle::Error);
        }
        let from_here = item.file.all_items().skip(item.position);
        let own_group = from_here.take_while(|member| member.is_recursive()).count();
        let mut definitions = item.file.definitions_before(item.position + own_group);
        definitions.retain(|definition| causes[definition.position].is_none());
        Ok(Self(Fragment {
            definitions,
            item,
            locals: excerpt.locals.clone(),
            expr: Some(excerpt.expr),
        }))
    }
}

impl<'a> std::ops::Deref for Runnable<'a> {
    type Target = Fragment<'a>;

    fn deref(&self) -> &Fragment<'a> {
        &self.0
    }
}

/// The positions of the items whose names the excerpt uses.
fn needed_items(excerpt: &Excerpt) -> Result<Vec<usize>, Obstacle> {
    let item = excerpt.item;
    let mut needed = Vec::new();
    for (name, target) in item.body.uses.iter() {
        if !excerpt.contains(item.range(Anchor::Use(name))) {
            continue;
        }
        if let Target::Local(binder) = *target {
            let is_value = item.body.binders[binder].kind.namespace() == Namespace::Value;
            if is_value && !excerpt.contains(item.range(Anchor::Binder(binder))) {
                return Err(Obstacle::LocalValue(name));
            }
        } else if let Some(symbol) = item.resolve(name) {
            needed.extend(item.file.scope.position(symbol.item));
        }
    }
    Ok(needed)
}

fn unknown_types(item: ItemView<'_>) -> impl Iterator<Item = Anchor> {
    let checked = item.checked();
    let is_typed = item.file.dialect().typed;
    let exprs = item.body.exprs.iter().map(|(id, _)| id);
    let exprs = exprs.filter(move |id| is_typed && checked.expr(*id).has(has::UNKNOWN));
    let annotations = item.body.types.iter().map(|(id, _)| id);
    let annotations = annotations.filter(|id| checked.annotation(*id).is_unknown());
    exprs.map(Anchor::Expr).chain(annotations.map(Anchor::Type))
}

/// For each item, one with an error that it depends on, which may be itself.
fn causes_of_failure(file: &CheckedFile) -> Vec<Option<usize>> {
    let mut causes = vec![None; file.items.len()];
    let faulty = file
        .all_items()
        .filter(|item| item.is_broken() || item.errors().next().is_some());
    let mut pending: Vec<_> = faulty.map(|item| (item.position, item.position)).collect();
    if pending.is_empty() {
        return causes;
    }
    let mut users = vec![Vec::new(); file.items.len()];
    for (position, item) in file.items.iter().enumerate() {
        let imports = item.values.iter().chain(&*item.types).flatten();
        for used in imports.filter_map(|symbol| file.scope.position(symbol.id.item)) {
            users[used].push(position);
        }
    }
    while let Some((position, cause)) = pending.pop() {
        if causes[position].is_none() {
            causes[position] = Some(cause);
            pending.extend(users[position].iter().map(|user| (*user, cause)));
        }
    }
    causes
}
