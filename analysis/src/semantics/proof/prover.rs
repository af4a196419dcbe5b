//! What the rules are written with: judgements, side conditions, and the limits of a derivation.

use super::legend::{Label, Legend, is_cut};
use super::scope::{Binding, Env, Scopes};
use crate::names::{CUT_MARK, Name};
use crate::run::Budget;
use crate::semantics::term::Style;
use crate::semantics::{Derivation, Proof};
use crate::types::Ty;
use treadle_syntax::{Language, TextRange, deep};

/// Readers of JSON often stop at 1,000 levels, and a judgement takes two.
const DEEPEST: usize = 300;
const MOST_JUDGEMENTS: usize = 20_000;
const MOST_BYTES: usize = 8 << 20;

/// Why a judgement has no derivation. The first such ends the work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Failed,
    Cut,
}

pub type Derived<T = ()> = Result<T, Halt>;

/// What a judgement can give.
pub trait Output<B: Binding> {
    fn show(&self, p: &mut Prover<B>) -> String;
}

impl<B: Binding> Output<B> for Ty {
    fn show(&self, p: &mut Prover<B>) -> String {
        p.legend.ty(self)
    }
}

impl<B: Binding> Output<B> for Env {
    fn show(&self, _: &mut Prover<B>) -> String {
        self.to_string()
    }
}

pub struct Prover<'a, B: Binding> {
    pub language: Language,
    pub legend: Legend,
    pub scopes: Scopes<B>,
    pub state: B::State,
    budget: &'a Budget,
    /// The judgements whose premises are being derived, above one that only holds the root.
    open: Vec<Derivation>,
    judgements: usize,
    why_cut: Option<&'static str>,
}

impl<'a, B: Binding> Prover<'a, B> {
    pub fn new(language: Language, style: Style, budget: &'a Budget) -> Self {
        Self {
            language,
            legend: Legend::new(language, style),
            scopes: Scopes::new(),
            state: B::State::default(),
            budget,
            open: vec![Derivation::default()],
            judgements: 0,
            why_cut: None,
        }
    }

    fn innermost(&mut self) -> &mut Derivation {
        self.open
            .last_mut()
            .expect("the one that holds the root stays")
    }

    fn add(&mut self, mut premise: Derivation) {
        self.judgements += 1;
        self.legend.bytes += premise.conclusion.len();
        let parent = self.innermost();
        premise.range = premise.range.or(parent.range);
        parent.premises.push(premise);
    }

    pub fn cut(&mut self, why: &'static str) -> Halt {
        self.why_cut = Some(why);
        self.given(format!("{CUT_MARK} (cut here)"));
        Halt::Cut
    }

    fn has_room(&mut self) -> Derived {
        let why = if self.open.len() > DEEPEST {
            "it is 300 judgements deep"
        } else if self.judgements > MOST_JUDGEMENTS {
            "it has 20,000 judgements"
        } else if self.legend.bytes > MOST_BYTES {
            "it has 8 MB of text"
        } else if self.budget.check().is_err() {
            "it ran out of time"
        } else {
            return Ok(());
        };
        Err(self.cut(why))
    }

    /// One instance of one rule. `conclusion` is given what `premises` found, or a sign for it.
    pub fn derive<T>(
        &mut self,
        range: Option<TextRange>,
        premises: impl FnOnce(&mut Self) -> Derived<T>,
        conclusion: impl FnOnce(&mut Self, Result<&T, &str>) -> String,
    ) -> Derived<T> {
        self.has_room()?;
        let range = range.or(self.innermost().range);
        self.open.push(Derivation {
            range,
            ..Derivation::default()
        });
        let result = deep(|| premises(self));
        let mut judgement = self.open.pop().expect("it was pushed above");
        judgement.failed = matches!(result, Err(Halt::Failed));
        let sign = if judgement.failed { "?" } else { CUT_MARK };
        judgement.conclusion = conclusion(self, result.as_ref().map_err(|_| sign));
        self.add(judgement);
        result
    }

    /// A judgement that ends in what it gives.
    pub fn yields<T: Output<B>>(
        &mut self,
        range: Option<TextRange>,
        claim: String,
        premises: impl FnOnce(&mut Self) -> Derived<T>,
    ) -> Derived<T> {
        self.derive(range, premises, |p, result| match result {
            Ok(output) => format!("{claim} {}", output.show(p)),
            Err(sign) => format!("{claim} {sign}"),
        })
    }

    /// A judgement that gives nothing.
    pub fn holds(&mut self, claim: String, premises: impl FnOnce(&mut Self) -> Derived) -> Derived {
        self.derive(None, premises, |_, _| claim)
    }

    /// Names the rule that concludes the innermost judgement.
    pub fn rule(&mut self, name: &str) {
        self.innermost().rule = name.into();
    }

    /// Concludes it by a rule that has no premise.
    pub fn axiom<T>(&mut self, name: &str, output: T) -> Derived<T> {
        self.rule(name);
        Ok(output)
    }

    /// A side condition that holds.
    pub fn given(&mut self, condition: String) {
        self.add(Derivation::new("", condition, Vec::new()));
    }

    /// A side condition that does not, or what the shape of a premise asks in vain.
    pub fn fails(&mut self, condition: String) -> Halt {
        self.add(Derivation::failure(condition));
        Halt::Failed
    }

    pub fn require(&mut self, holds: bool, condition: String) -> Derived {
        self.found(holds.then_some(()), condition)
    }

    /// A side condition that holds if something was found.
    pub fn found<T>(&mut self, found: Option<T>, condition: String) -> Derived<T> {
        match found {
            Some(_) => self.given(condition),
            None => _ = self.fails(condition),
        }
        found.ok_or(Halt::Failed)
    }

    /// A rule says that two types are equal by using one letter for both, so only a failure shows.
    pub fn same(&mut self, found: &Ty, expected: &Ty) -> Derived {
        if found.equals(expected) {
            return Ok(());
        }
        let condition = format!("{} = {}", self.legend.ty(found), self.legend.ty(expected));
        Err(self.fails(condition))
    }

    /// The same for a type that has not the shape that the rule writes.
    pub fn is_not(&mut self, ty: &Ty, shape: &str) -> Halt {
        let ty = self.legend.ty(ty);
        self.fails(format!("{ty} is {shape}"))
    }

    /// Derives something only for its result, which the derivation starts from.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> Derived<T>) -> Option<T> {
        let result = work(self);
        self.innermost().premises.clear();
        self.judgements = 0;
        self.legend.bytes = 0;
        self.why_cut = None;
        result.ok()
    }

    pub fn entries(&self, bindings: &[(Name, B)]) -> String {
        let entries = bindings
            .iter()
            .filter_map(|(name, binding)| binding.write(name, &self.legend, &self.state));
        entries.collect::<Vec<_>>().join(", ")
    }

    /// `env` with more names, under a name of its own.
    pub fn extend(&mut self, env: Env, bindings: Vec<(Name, B)>) -> Env {
        if bindings.is_empty() {
            return env;
        }
        let label = self.label_for(env, &bindings);
        self.scopes.push(env, label, bindings)
    }

    pub fn label_for(&mut self, env: Env, bindings: &[(Name, B)]) -> Label {
        let text = B::extended(env.label, &self.entries(bindings));
        self.legend.name(B::LETTER, text)
    }

    pub fn finish(&mut self) -> Proof {
        let mut root = self.innermost().premises.pop().unwrap_or_default();
        let definitions = self.legend.finish(&mut root);
        let truncated = root
            .judgements()
            .any(|judgement| is_cut(&judgement.conclusion))
            || definitions.iter().any(|(_, text)| is_cut(text));
        let why = self
            .why_cut
            .or(truncated.then_some("a term or a type is too long"));
        Proof {
            root,
            definitions,
            truncated,
            note: why.map(|why| format!("The derivation is cut at {CUT_MARK}: {why}.")),
        }
    }
}
