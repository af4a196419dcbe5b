//! Derivations in which each node is one instance of one of a handout's rules.
//!
//! The rules are applied afresh to terms, by name, as a student applies them. Neither the checker's
//! trace nor the machine would do: the first merges rules, and the second has no environments.

mod dynamics;
mod legend;
mod prover;
mod scope;
mod statics;

use super::term::{Builder, Fresh, Purpose, Term, desugar};
use crate::file::{CheckedFile, Fragment};
pub use dynamics::evaluation;
use legend::Legend;
pub use statics::typing;

/// The code as the handout's rules have it, with no derived forms.
fn core(code: &Fragment, purpose: Purpose) -> Term {
    let file = code.item.file;
    let term = Builder::new(purpose).fragment(code);
    if file.dialect().has_derived_forms {
        desugar(&term, Fresh::avoiding_words_of(&file.text))
    } else {
        term
    }
}

/// The definitions that come before the program, around a hole.
fn library(file: &CheckedFile, purpose: Purpose) -> Option<Term> {
    let library = file.scope.library?;
    let code = Fragment {
        definitions: library.definitions_before(library.items.len()),
        ..Fragment::alone(library.item(0), None)
    };
    Some(core(&code, purpose))
}

/// FABRIC's sequence takes two expressions, and groups to the left.
fn halves(sequence: &Term) -> (Term, &Term) {
    let parts = sequence.parts();
    let first = match &parts[..parts.len() - 1] {
        [only] => only.clone(),
        earlier => sequence.with_parts(earlier.to_vec()),
    };
    (first, sequence.body())
}

fn listed(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}
