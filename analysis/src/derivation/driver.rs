//! What a rule may ask for. A rule never derives a premise itself, and never prints: it asks a driver,
//! and concludes from the answer. The rule for `e₁ + e₂` asks for `Γ ⊢ e₁ : τ`, and is given the `τ`.
//! `Recorder` finds that answer by applying the rules again, and the checker of proof files reads it
//! from the line that a person wrote.

use super::judgement::{Judgement, Output};
use super::objects::{Address, Binding, Bindings, Env, Objects};
use super::phrase::{Part, phrase};
use crate::base::Name;
use crate::hir::Namespace;
use crate::rule_names::Rule;
use crate::term::Term;
use crate::types::Ty;
use treadle_syntax::Lang;

/// Why a judgement has no derivation. The first such ends the work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Failed,
    Cut,
}

pub type Derived<T = ()> = Result<T, Halt>;

/// The rules of one section of a handout, such as its typing rules.
pub struct System {
    /// Applies the one rule that can conclude the judgement.
    pub apply: fn(&mut P, &Judgement) -> Derived<Output>,
    pub environments: EnvNotation,
}

#[derive(Clone, Copy)]
pub struct EnvNotation {
    pub letter: &'static str,
    /// The shape of an environment around its entries, and of one that extends another.
    pub alone: &'static str,
    pub extended: &'static str,
}

impl EnvNotation {
    pub const fn in_brackets(letter: &'static str) -> Self {
        Self {
            letter,
            alone: "[{}]",
            extended: "{}[{}]",
        }
    }
}

pub struct Attempt {
    /// The rule that the line names, if it names one that there is.
    pub rule: Option<&'static str>,
    /// Each that is a judgement, or nothing in the place of one that is not yet written.
    pub premises: Vec<Option<Judgement>>,
}

pub trait Driver {
    fn language(&self) -> Lang;

    fn objects(&mut self) -> &mut Objects;

    /// Names the rule that is being applied. A later call corrects an earlier one, as when a premise
    /// chooses between two rules for `if`.
    fn rule(&mut self, name: &'static str);

    /// The rule's next premise is this judgement.
    fn premise(&mut self, judgement: Judgement) -> Derived<Output>;

    /// The rule's next premise is this side condition.
    fn condition(&mut self, condition: Part, holds: bool);

    /// A premise's output has not the shape that the rule writes, as in `Int is a function type`. The
    /// rule has no line for this requirement, so only its failure is told.
    fn fails(&mut self, requirement: Part) -> Halt;

    /// The rule gives up at a limit.
    fn cut(&mut self, why: &'static str) -> Halt;

    /// An address that is to be bound to this name, or to one that a later name hides. A person may
    /// choose any, so the rule must still require that it be fresh.
    fn new_address(&mut self, _name: Option<&Name>) -> Address {
        self.objects().fresh_address()
    }

    /// So many type variables. They are to stand for the bound ones of `shape`, which is the type that
    /// the next premise has for this name, or else the rule's own result. That shows a person's choice.
    fn new_variables(&mut self, count: usize, _shape: &Ty, _name: Option<&Name>) -> Vec<Address> {
        (0..count).map(|_| self.new_address(None)).collect()
    }

    /// What a person wrote for this judgement. Where several rules could conclude it, that chooses.
    fn attempt(&self) -> Option<Attempt> {
        None
    }
}

pub type P<'a> = dyn Driver + 'a;

impl P<'_> {
    /// A premise that gives nothing.
    pub fn holds(&mut self, judgement: Judgement) -> Derived {
        self.premise(judgement).map(drop)
    }

    pub fn type_from(&mut self, judgement: Judgement) -> Derived<Ty> {
        match self.premise(judgement)? {
            Output::Type(ty) => Ok(ty),
            _ => Err(Halt::Failed),
        }
    }

    /// The premise `Γ ⊢ e : τ`.
    pub fn type_of(&mut self, env: Env, term: &Term) -> Derived<Ty> {
        self.type_from(Judgement::Typing(env, term.clone()))
    }

    /// The same where the rule says which type it is.
    pub fn check(&mut self, env: Env, term: &Term, expected: &Ty) -> Derived {
        let found = self.type_of(env, term)?;
        self.same(&found, expected)
    }

    /// Names a rule of evaluation.
    pub fn apply(&mut self, rule: Rule) {
        self.rule(rule.name(self.language()));
    }

    /// Concludes by a rule that has no premise.
    pub fn axiom<T>(&mut self, name: &'static str, output: T) -> Derived<T> {
        self.rule(name);
        Ok(output)
    }

    /// A side condition that holds.
    pub fn given(&mut self, condition: Part) {
        self.condition(condition, true);
    }

    pub fn require(&mut self, holds: bool, condition: Part) -> Derived {
        self.condition(condition, holds);
        if holds { Ok(()) } else { Err(Halt::Failed) }
    }

    /// A side condition that holds if something was found.
    pub fn found<T>(&mut self, found: Option<T>, condition: Part) -> Derived<T> {
        self.condition(condition, found.is_some());
        found.ok_or(Halt::Failed)
    }

    /// The side condition `x ∈ Domain(Γ)`, and what the name is bound to.
    pub fn in_domain(&mut self, env: Env, namespace: Namespace, name: &Name) -> Derived<Binding> {
        let binding = self.objects().lookup(env, namespace, name);
        self.found(binding, phrase!("{} ∈ Domain({})", name, env))
    }

    /// A rule says that two types are equal by using one letter for both.
    pub fn same(&mut self, found: &Ty, expected: &Ty) -> Derived {
        if found.equals(expected) {
            return Ok(());
        }
        Err(self.fails(phrase!("{} = {}", found, expected)))
    }

    pub fn is_not(&mut self, output: impl Into<Part>, shape: impl Into<Part>) -> Halt {
        self.fails(phrase!("{} is {}", output, shape))
    }

    pub fn extend(&mut self, env: Env, bindings: Bindings) -> Env {
        self.objects().extend(env, bindings)
    }
}
