//! The driver that makes a derivation: it answers each premise by applying the rules to it, and keeps
//! the tree of what they asked.

use super::driver::{Derived, Driver, Halt, System};
use super::judgement::{Judgement, Output};
use super::objects::Objects;
use super::phrase::Part;
use crate::runtime::Budget;
use rustc_hash::FxHashMap;
use treadle_syntax::{Lang, ensure_stack};

/// Readers of JSON often stop at 1,000 levels, and a judgement takes two.
const DEEPEST: usize = 300;
const MOST_JUDGEMENTS: usize = 20_000;
const MOST_WORK: usize = 1_000_000;
pub const MOST_BYTES: usize = 8 << 20;
pub const TOO_LONG: &str = "it has 8 MB of text";
pub const OUT_OF_TIME: &str = "it ran out of time";

pub struct Premise {
    /// How many objects had been made when the rule asked for it.
    pub objects_before: usize,
    pub kind: PremiseKind,
}

pub enum PremiseKind {
    Derived(Box<Instance>),
    /// With whether it holds.
    Condition(Part, bool),
    /// Why the work stopped here, and the judgement that was next, if there was one.
    Cut(&'static str, Option<Judgement>),
}

/// One instance of one rule.
pub struct Instance {
    pub judgement: Judgement,
    /// It is empty if no rule can conclude the judgement.
    pub rule: &'static str,
    pub premises: Vec<Premise>,
    pub result: Derived<Output>,
    pub objects_after: usize,
}

impl Drop for Instance {
    fn drop(&mut self) {
        ensure_stack(|| self.premises.clear());
    }
}

pub struct Recorder<'a> {
    language: Lang,
    system: &'static System,
    budget: &'a Budget,
    pub objects: Objects,
    /// This is off while rules are applied only for their results, which no limit on a tree's size
    /// may keep from being found.
    pub limits_size: bool,
    /// What those rules have found, by the environment and the term. `a <= b` may stand for a form that
    /// has each operand twice, and a nest of those would take exponential time.
    known_types: FxHashMap<(Option<usize>, usize), Derived<Output>>,
    /// The rule that is being applied, and its premises so far.
    rule: &'static str,
    premises: Vec<Premise>,
    depth: usize,
    judgements: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(language: Lang, system: &'static System, budget: &'a Budget) -> Self {
        Self {
            language,
            system,
            budget,
            objects: Objects::default(),
            limits_size: true,
            known_types: FxHashMap::default(),
            rule: "",
            premises: Vec::new(),
            depth: 0,
            judgements: 0,
        }
    }

    /// The tree for this judgement. A failure or a cut is in the tree.
    pub fn record(&mut self, root: Judgement) -> Vec<Premise> {
        _ = self.premise(root);
        self.take()
    }

    /// All that has been asked for since the last call. The limits start afresh.
    pub fn take(&mut self) -> Vec<Premise> {
        self.judgements = 0;
        self.known_types.clear();
        self.objects.least_bytes = 0;
        std::mem::take(&mut self.premises)
    }

    fn add(&mut self, objects_before: usize, kind: PremiseKind) {
        self.judgements += 1;
        self.premises.push(Premise {
            objects_before,
            kind,
        });
    }

    fn object_count(&self) -> usize {
        self.objects.all().len()
    }

    /// No result can be remembered where each use makes new variables, so the work has a limit.
    pub fn overwork(&self) -> Option<&'static str> {
        (self.objects.work > MOST_WORK).then_some("inferring the types before it takes too long")
    }

    fn limit_reached(&self) -> Option<&'static str> {
        if self.budget.check().is_err() {
            Some(OUT_OF_TIME)
        } else if !self.limits_size {
            self.overwork()
        } else if self.depth >= DEEPEST {
            Some("it is 300 judgements deep")
        } else if self.judgements > MOST_JUDGEMENTS {
            Some("it has 20,000 judgements")
        } else if self.objects.least_bytes > MOST_BYTES {
            // The printer will cut the tree here or earlier. Stopping now saves the memory.
            Some(TOO_LONG)
        } else {
            None
        }
    }
}

impl Driver for Recorder<'_> {
    fn language(&self) -> Lang {
        self.language
    }

    fn objects(&mut self) -> &mut Objects {
        &mut self.objects
    }

    fn rule(&mut self, name: &'static str) {
        self.rule = name;
    }

    fn premise(&mut self, judgement: Judgement) -> Derived<Output> {
        let objects_before = self.object_count();
        if let Some(why) = self.limit_reached() {
            self.add(objects_before, PremiseKind::Cut(why, Some(judgement)));
            return Err(Halt::Cut);
        }
        // A term's identity is its own for as long as the tree holds it.
        let key = match &judgement {
            Judgement::Typing(env, term) if !self.limits_size => Some((env.0, term.identity())),
            _ => None,
        };
        if let Some(known) = key.and_then(|key| self.known_types.get(&key)) {
            return known.clone();
        }
        let outer_rule = std::mem::take(&mut self.rule);
        let outer_premises = std::mem::take(&mut self.premises);
        self.depth += 1;
        let result = ensure_stack(|| (self.system.apply)(self, &judgement));
        self.depth -= 1;
        self.known_types
            .extend(key.map(|key| (key, result.clone())));
        let instance = Instance {
            judgement,
            rule: std::mem::replace(&mut self.rule, outer_rule),
            premises: std::mem::replace(&mut self.premises, outer_premises),
            result: result.clone(),
            objects_after: self.object_count(),
        };
        self.add(objects_before, PremiseKind::Derived(Box::new(instance)));
        result
    }

    fn condition(&mut self, condition: Part, holds: bool) {
        let kind = PremiseKind::Condition(condition, holds);
        self.add(self.object_count(), kind);
    }

    fn fails(&mut self, requirement: Part) -> Halt {
        self.condition(requirement, false);
        Halt::Failed
    }

    fn cut(&mut self, why: &'static str) -> Halt {
        self.add(self.object_count(), PremiseKind::Cut(why, None));
        Halt::Cut
    }
}
