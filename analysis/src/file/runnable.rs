//! `Runnable`: code that has no error and has a type for every expression, as has all that it needs.
//!
//! The VM's `unsafe` code trusts those types, so the VM takes nothing else.

use super::{CheckedFile, Excerpt, Fragment, ItemView};
use crate::hir::{Anchor, Namespace, Target, UseId};
use crate::types::has;
use treadle_syntax::TextRange;
use treadle_syntax::description::TypeSystem;

/// A fragment that has no error and needs nothing that has one. Only this file can make one.
pub struct Runnable<'a>(Fragment<'a>);

/// Why some code may not run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It has an error of its own.
    Error,
    /// It needs an item that has an error, the one at this position.
    Dependency(usize),
    /// It needs code that has no error and yet no type, at this place. That is a bug in a checker.
    Untyped(TextRange),
    /// It uses a name, such as a parameter, that has a value only while the code around it runs.
    LocalValue(UseId),
    /// It has a `return`, at this place, which leaves a function around it.
    Return(TextRange),
}

impl<'a> Runnable<'a> {
    /// The expression of `result`, if it has one, after whole top-level definitions.
    pub fn items(definitions: Vec<ItemView<'a>>, result: ItemView<'a>) -> Result<Self, Obstacle> {
        let causes = causes_of_failure(result.file);
        let expr = result.body.expr();
        let mut items = definitions.iter().chain(expr.map(|_| &result));
        match items.find_map(|item| causes[item.position]) {
            Some(cause) => Err(cause),
            None => Ok(Self(Fragment {
                definitions,
                item: result,
                locals: Vec::new(),
                expr,
            })),
        }
    }

    pub fn into_fragment(self) -> Fragment<'a> {
        self.0
    }

    /// A part of an item, after the sound definitions before it. The rest of the item may have
    /// errors.
    pub fn excerpt(excerpt: &Excerpt<'a>) -> Result<Self, Obstacle> {
        let item = excerpt.item;
        let causes = causes_of_failure(item.file);
        if let Some(keyword) = excerpt.escaping_return() {
            return Err(Obstacle::Return(keyword));
        }
        let needed = needed_items(excerpt)?;
        if let Some(cause) = needed.iter().find_map(|position| causes[*position]) {
            return Err(cause);
        }
        let is_inside = |at: &Anchor| excerpt.contains(item.range(*at));
        if item.is_broken() || item.errors().any(|at| is_inside(&at)) {
            return Err(Obstacle::Error);
        }
        // A mistake that is reported elsewhere shows here as an unknown type.
        if unknown_types(item).any(|at| is_inside(&at)) {
            return Err(match causes[item.position] {
                Some(untyped @ Obstacle::Untyped(_)) => untyped,
                _ => Obstacle::Error,
            });
        }
        let mut code = excerpt.after_definitions();
        code.definitions
            .retain(|definition| causes[definition.position].is_none());
        Ok(Self(code))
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
    let is_typed = item.file.language().is_typed();
    let exprs = item.body.exprs.iter().map(|(id, _)| id);
    let exprs = exprs.filter(move |id| is_typed && checked.expr(*id).has(has::UNKNOWN));
    let annotations = item.body.types.iter().map(|(id, _)| id);
    let annotations = annotations.filter(|id| checked.annotation(*id).is_unknown());
    exprs.map(Anchor::Expr).chain(annotations.map(Anchor::Type))
}

/// For each item, why it may not run: it has a fault, or needs an item that has one.
fn causes_of_failure(file: &CheckedFile) -> Vec<Option<Obstacle>> {
    let mut users = vec![Vec::new(); file.items.len()];
    for (position, item) in file.items.iter().enumerate() {
        let imports = item.values.iter().chain(&*item.types).flatten();
        for used in imports.filter_map(|symbol| file.scope.position(symbol.id.item)) {
            users[used].push(position);
        }
    }
    let with_error = (file.all_items().rev())
        .filter(|item| item.is_broken() || item.errors().next().is_some())
        .map(|item| (item.position, Obstacle::Dependency(item.position)));
    // Where types are inferred, a use can take an unknown type back to an earlier definition.
    let infers = file.language().type_system == TypeSystem::Inferred;
    let shared_error = infers
        .then(|| with_error.clone().next_back())
        .flatten()
        .map(|(_, cause)| cause);
    // These come second, since an error explains the unknown types of all that need its item.
    let untyped = file.all_items().filter_map(|item| {
        let place = item.range(unknown_types(item).next()?);
        Some((
            item.position,
            shared_error.unwrap_or(Obstacle::Untyped(place)),
        ))
    });
    let mut causes = vec![None; file.items.len()];
    for (faulty, cause) in with_error.chain(untyped) {
        let mut pending = vec![faulty];
        while let Some(position) = pending.pop() {
            if causes[position].is_none() {
                causes[position] = Some(cause);
                pending.extend(&users[position]);
            }
        }
    }
    causes
}
