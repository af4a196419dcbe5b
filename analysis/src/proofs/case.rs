//! One faulty line, as those who put its fault into words see it.

use super::checker::{Checker, Finding};
use super::reader::Claim;
use crate::base::one_line;
use treadle_syntax::description::TypeSystem;

const QUOTED_BYTES: usize = 60;

pub fn quoted(text: &str) -> String {
    format!("`{}`", one_line(text, QUOTED_BYTES))
}

/// One line whose rule found a fault.
pub struct Case<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    pub line: usize,
    pub claim: &'c Claim,
    pub finding: &'c Finding,
}

impl Case<'_, '_> {
    /// What the handout calls the thing that its rules thread from premise to premise.
    pub fn store_noun(&self) -> &'static str {
        match self.checker.language().type_system {
            TypeSystem::Inferred => "solution",
            TypeSystem::Untyped => "memory",
            _ => "store",
        }
    }

    /// The rule's name in backquotes, or both if a blank keeps it from being chosen.
    pub fn rule(&self) -> String {
        let forms = self.finding.forms(self.checker.language());
        let names: Vec<String> = forms
            .iter()
            .map(|form| format!("`{}`", form.name))
            .collect();
        names.join(" or ")
    }
}
