//! Shows each closed `fix` by its name, as a named function is. Only the printed term changes.

use crate::hir::BinderKind;
use crate::names::Name;
use crate::semantics::term::*;
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::deep;

/// How many definitions one step lists.
const LISTED: usize = 20;
/// A `fix` this short is easier to read than to look up.
const SHORT_BYTES: usize = 20;

pub struct Folded {
    pub name: Name,
    pub text: String,
    /// The positions of those that `text` mentions.
    mentions: Vec<usize>,
}

/// A term with its names in place, and the positions of the first few.
#[derive(Clone)]
struct Shown {
    term: Term,
    mentions: Vec<usize>,
}

#[derive(Default)]
pub struct Folding {
    folded: Vec<Folded>,
    by_text: FxHashMap<String, usize>,
    /// How many have been named after each variable.
    namesakes: FxHashMap<Name, usize>,
    /// By each node's identity, with the node to keep it alive. A step shares most with the last.
    seen: FxHashMap<usize, (Term, Shown)>,
}

/// Prints a term, given which names are folded.
pub type Print<'a> = &'a dyn Fn(&Term, &dyn Fn(&Name) -> bool) -> String;

impl Folding {
    pub fn has(&self, name: &Name) -> bool {
        self.namesakes.contains_key(name)
    }

    /// The term to print, and the definitions of the names in it.
    pub fn fold(&mut self, term: &Term, print: Print) -> (Term, Vec<&Folded>) {
        let Shown { term, mut mentions } = self.shown(term, print);
        let mut next = 0;
        while let Some(position) = mentions.get(next) {
            let inner = &self.folded[*position].mentions;
            add(&mut mentions, inner);
            next += 1;
        }
        mentions.sort_unstable();
        (term, mentions.iter().map(|at| &self.folded[*at]).collect())
    }

    fn shown(&mut self, term: &Term, print: Print) -> Shown {
        if let Some((_, shown)) = self.seen.get(&term.identity()) {
            return shown.clone();
        }
        let mut shown = self.with_parts_shown(term, print);
        if let Kind::Fix(Param::Value(var, _)) = term.kind()
            && is_closed(term)
        {
            shown = self.name(&var.name, shown, print);
        }
        self.seen
            .insert(term.identity(), (term.clone(), shown.clone()));
        shown
    }

    fn with_parts_shown(&mut self, term: &Term, print: Print) -> Shown {
        let mut mentions = Vec::new();
        let mut parts = Vec::new();
        for (n, part) in term.parts().iter().enumerate() {
            // `let val f = f` would hide the definition before the run has reached it.
            let is_being_defined = n == 0 && matches!(term.kind(), Kind::Let(..));
            let shown = deep(|| match part.kind() {
                Kind::Fix(_) if is_being_defined => self.with_parts_shown(part, print),
                _ => self.shown(part, print),
            });
            add(&mut mentions, &shown.mentions);
            parts.push(shown.term);
        }
        let term = if mentions.is_empty() {
            term.clone()
        } else {
            term.with_parts(parts)
        };
        Shown { term, mentions }
    }

    fn name(&mut self, variable: &Name, fix: Shown, print: Print) -> Shown {
        let text = print(&fix.term, &|name| self.has(name));
        if text.len() <= SHORT_BYTES {
            return fix;
        }
        let position = *self
            .by_text
            .entry(text.clone())
            .or_insert(self.folded.len());
        if position == self.folded.len() {
            let namesakes = self.namesakes.entry(variable.clone()).or_default();
            *namesakes += 1;
            let name = match *namesakes {
                1 => variable.clone(),
                count => Name::new(&format!("{variable}_{count}")),
            };
            self.namesakes.entry(name.clone()).or_insert(1);
            self.folded.push(Folded {
                name,
                text,
                mentions: fix.mentions,
            });
        }
        let global = Global {
            name: self.folded[position].name.clone(),
            kind: BinderKind::Fix,
            home: Home::Folded,
        };
        Shown {
            term: Term::leaf(Kind::Global(global, Vec::new())),
            mentions: vec![position],
        }
    }
}

fn add(mentions: &mut Vec<usize>, more: &[usize]) {
    for position in more {
        if mentions.len() < LISTED && !mentions.contains(position) {
            mentions.push(*position);
        }
    }
}

/// Every binder has a number of its own, so a variable is bound if its binder is anywhere inside.
fn is_closed(term: &Term) -> bool {
    let mut bound = Vec::new();
    let mut used = FxHashSet::default();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        match term.kind() {
            _ if term.is_known_closed() => continue,
            Kind::Var(var, _) => _ = used.insert(var.id),
            kind => kind.binders(&mut bound),
        }
        pending.extend(term.parts());
    }
    bound.iter().for_each(|var| _ = used.remove(&var.id));
    used.is_empty()
}
