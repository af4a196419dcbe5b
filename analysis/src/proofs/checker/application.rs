//! The driver that answers a rule from the lines that a person wrote under its conclusion.

use super::premises::Premises;
use super::{Answer, Asked, Checker, Fault, Finding, Request};
use crate::base::Name;
use crate::derivation::driver::{Attempt, Derived, Driver, Halt};
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{Address, Env, Objects, Store, Value};
use crate::derivation::phrase::Part;
use crate::derivation::system_for;
use crate::hir::Namespace;
use crate::proofs::reader::{Claim, Statement};
use crate::proofs::rules::{is_name_of, plain_rule_name, rule_forms};
use crate::proofs::solver::Solver;
use crate::proofs::tokens::BLANK;
use crate::proofs::world::World;
use crate::types::{Head, Ty};
use rustc_hash::FxHashSet;
use treadle_syntax::description::Construct;
use treadle_syntax::{Lang, ensure_stack};

pub struct Application<'c, 'a> {
    checker: &'c mut Checker<'a>,
    line: usize,
    claim: &'c Claim,
    premises: Premises<'a>,
    requests: Vec<Request>,
    /// The rule as it was first named, as far as the written lines tell, and in the end.
    first_rule: &'static str,
    evident_rule: &'static str,
    rule: &'static str,
    has_unwritten_answer: bool,
    /// A premise whose line is about the right code, but has another input wrong.
    misfit: Option<Fault>,
    /// Whether that, or else the conclusion, is wrong whichever addresses the blanks stand for.
    is_surely_wrong: bool,
    /// Why the rule itself stopped.
    obstacle: Option<Fault>,
    rests_on_guess: bool,
    guesses_before: usize,
}

impl<'c, 'a> Application<'c, 'a> {
    pub fn new(
        checker: &'c mut Checker<'a>,
        line: usize,
        claim: &'c Claim,
        rests_on_guess: bool,
    ) -> Self {
        Self {
            premises: Premises::of(checker, line),
            guesses_before: checker.reader.world.addresses.guesses,
            checker,
            line,
            claim,
            requests: Vec::new(),
            first_rule: "",
            evident_rule: "",
            rule: "",
            has_unwritten_answer: false,
            misfit: None,
            is_surely_wrong: false,
            obstacle: None,
            rests_on_guess,
        }
    }

    pub fn apply(mut self, judgement: Judgement) -> Finding {
        if let Some(store) = judgement.store() {
            self.objects().store = store;
        }
        let system = system_for(self.language(), &judgement);
        let result = ensure_stack(|| (system.apply)(&mut self, &judgement));
        let fault = self.first_fault(&judgement, &result);
        let is_excused = self.rests_on_guess() && self.has_blank() && !self.is_surely_wrong;
        let is_certain = |fault: &Fault| matches!(fault, Fault::Missing(_)) || !is_excused;
        Finding {
            fault: fault.filter(is_certain),
            judgement,
            rule: self.rule,
            evident_rule: self.evident_rule,
            requests: self.requests,
            result,
        }
    }

    fn rests_on_guess(&self) -> bool {
        self.rests_on_guess || self.checker.reader.world.addresses.guesses > self.guesses_before
    }

    /// Whether a comparison that has failed would have failed after any other guess.
    fn fails_whatever_the_guess(&mut self, compare: impl FnOnce(&mut World) -> bool) -> bool {
        let rests_on_guess = self.rests_on_guess();
        let world = &mut self.checker.reader.world;
        !rests_on_guess || !world.addresses.are_mixed && !world.whatever_the_addresses(compare)
    }

    /// Without one, an address was guessed only because a premise is missing or wrong.
    fn has_blank(&self) -> bool {
        let is_open = |claim: &Claim| claim.has_open_input || claim.has_open_output;
        let premises = &self.checker.outline().lines[self.line].premises;
        is_open(self.claim)
            || (premises.iter()).any(|line| match &self.checker.statements[*line] {
                Statement::Judgement(claim) => is_open(claim),
                Statement::Open => true,
                Statement::Condition => false,
            })
    }

    /// In the order in which a student would mend them: the rule, the premises, the conclusion.
    fn first_fault(&mut self, judgement: &Judgement, result: &Derived<Output>) -> Option<Fault> {
        let label = self
            .checker
            .outline()
            .label(self.line)
            .filter(|it| *it != BLANK);
        let is_misnamed = label.is_some_and(|label| !is_name_of(label, self.rule));
        // Until its premises are right, `If_T` is as good a name as `If_F`.
        let is_of_family =
            |label: &str| plain_rule_name(label).starts_with(&plain_rule_name(self.first_rule));
        if self.rule.is_empty() {
            return Some(Fault::NoRule);
        } else if let Some(name) = self.checker.free_variable(self.line, judgement) {
            return Some(Fault::FreeVariable(name));
        } else if is_misnamed && !label.is_some_and(is_of_family) {
            return Some(Fault::WrongName);
        }
        let unpaired = (self.premises).settle(self.checker, &mut self.requests, result.is_ok());
        // A misfit may come from the address that was guessed for an unpaired premise.
        let of_premises = match self.rests_on_guess() && !self.is_surely_wrong {
            true => unpaired.or(self.misfit.take()),
            false => self.misfit.take().or(unpaired),
        };
        if let Some(fault) = of_premises.or(self.obstacle.take()) {
            return Some(fault);
        }
        let output = match result {
            Ok(output) => output,
            Err(Halt::Failed) => return Some(Fault::NoRule),
            Err(Halt::Cut) => return None,
        };
        let is_blank = matches!(self.claim.output, Output::Holds);
        if !is_blank
            && !self
                .checker
                .reader
                .world
                .same_output(&self.claim.output, output)
        {
            let written = &self.claim.output;
            self.is_surely_wrong =
                self.fails_whatever_the_guess(|world| world.same_output(written, output));
            return Some(Fault::WrongConclusion);
        }
        let is_typing = judgement.is_typing();
        let misplaced = (self.premises).check_order(self.checker, &mut self.requests, is_typing);
        misplaced.or(is_misnamed.then_some(Fault::WrongName))
    }

    /// What the line gives. If that is blank, its own rule is applied now.
    fn answer_from(&mut self, line: usize, claim: &Claim, asked: &Judgement) -> Derived<Output> {
        let fits = self
            .checker
            .reader
            .world
            .same_inputs(&claim.judgement, asked);
        if !fits && self.misfit.is_none() {
            self.misfit = Some(Fault::WrongPremise(self.requests.len(), line));
            // After a premise that is missing, this line may have been meant for that one.
            let follows_gap = self
                .requests
                .iter()
                .any(|it| matches!(it.asked, Asked::Judgement(..)) && it.answer == Answer::Nothing);
            self.is_surely_wrong = !follows_gap
                && self
                    .fails_whatever_the_guess(|world| world.same_inputs(&claim.judgement, asked));
        }
        let mut worked_out = Err(Halt::Cut);
        if fits && (claim.has_open_input || claim.has_open_output) {
            let rests_on_guess = self.rests_on_guess();
            worked_out = self
                .checker
                .check(line, claim, asked.clone(), rests_on_guess);
        }
        self.has_unwritten_answer |= claim.has_open_output;
        self.checker.reader.world.addresses.are_mixed |=
            !claim.has_open_output && self.rests_on_guess();
        match claim.has_open_output {
            true => worked_out,
            false => Ok(claim.output.clone()),
        }
    }

    /// The address that a store has beyond the current one, though the environment does not show it.
    fn hidden_address(&mut self, env: Env, store: Store) -> Option<Address> {
        let world = &mut self.checker.reader.world;
        let shown: FxHashSet<Address> = world
            .entries(env)
            .values()
            .filter_map(|it| it.address())
            .collect();
        let contents = world.objects.version(store)?.contents.clone();
        world.spend(contents.size());
        let mut hidden = contents.keys().copied().filter(|it| !shown.contains(it));
        hidden.find(|address| world.addresses.take(&world.objects, *address))
    }
}

impl Driver for Application<'_, '_> {
    fn language(&self) -> Lang {
        self.checker.language()
    }

    fn objects(&mut self) -> &mut Objects {
        &mut self.checker.reader.world.objects
    }

    fn rule(&mut self, name: &'static str) {
        if self.rule.is_empty() {
            self.first_rule = name;
        }
        if !self.has_unwritten_answer {
            self.evident_rule = name;
        }
        self.rule = name;
    }

    fn premise(&mut self, judgement: Judgement) -> Derived<Output> {
        let store = self.objects().store;
        let answer = self.premises.answer(self.checker, &judgement);
        let output = match answer {
            Answer::Line(line) if let Some(claim) = self.checker.claim(line) => {
                self.answer_from(line, &claim, &judgement)
            }
            _ => {
                self.has_unwritten_answer = true;
                let Checker {
                    reader, allowance, ..
                } = self.checker;
                Solver::new(&mut reader.world, allowance).premise(judgement.clone())
            }
        };
        let world = &mut self.checker.reader.world;
        world.objects.store = output
            .as_ref()
            .ok()
            .and_then(Output::store)
            .unwrap_or(store);
        if let Ok(Output::Created(bindings)) = &output {
            let addresses = bindings.iter().filter_map(|(_, binding)| binding.address());
            addresses.for_each(|address| _ = world.addresses.take(&world.objects, address));
        }
        self.requests.push(Request {
            asked: Asked::Judgement(judgement, output.clone()),
            answer,
            follows_choice: self.rule != self.evident_rule,
        });
        // A premise that cannot be worked out is no fault of this line's own.
        output.map_err(|_| Halt::Cut)
    }

    fn condition(&mut self, condition: Part, holds: bool) {
        if !holds {
            self.obstacle = Some(Fault::Unmet(condition.clone()));
        }
        self.requests.push(Request {
            asked: Asked::Condition(condition),
            answer: Answer::Nothing,
            follows_choice: self.rule != self.evident_rule,
        });
    }

    fn fails(&mut self, requirement: Part) -> Halt {
        self.obstacle = Some(Fault::Unmet(requirement));
        Halt::Failed
    }

    fn cut(&mut self, why: &'static str) -> Halt {
        self.obstacle = Some(Fault::Limit(why));
        Halt::Cut
    }

    /// The person's choice shows in this line's result, or else in the environment of its next premise.
    fn new_address(&mut self, name: Option<&Name>) -> Address {
        let next = self.premises.next_claim(self.checker);
        let above = self.checker.outline().lines[self.line].conclusion;
        let above = above.and_then(|line| self.checker.claim(line));
        // A variant's address shows in the line for its whole type too.
        let result = match above.as_deref() {
            Some(above)
                if self.claim.has_open_output
                    && matches!(above.judgement, Judgement::CreatesEnv(_)) =>
            {
                above
            }
            _ => self.claim,
        };
        let makes_box = self.language().has(Construct::Boxes);
        let written = match (&result.output, next.as_deref()) {
            (Output::Value(value, _), _)
                if makes_box && let Value::Box(address) = *self.objects().value(*value) =>
            {
                Some(address)
            }
            _ if makes_box => return self.checker.reader.world.guess_address(),
            (Output::Created(bindings), _) if !result.has_open_output => {
                let own = bindings.iter().rfind(|(bound, _)| Some(bound) == name);
                own.and_then(|(_, binding)| binding.address())
            }
            (
                _,
                Some(
                    claim @ Claim {
                        judgement: Judgement::Evaluation(Some(env), Some(store), _),
                        ..
                    },
                ),
            ) if !claim.has_open_input => {
                let bound =
                    name.and_then(|name| self.objects().lookup(*env, Namespace::Value, name));
                bound
                    .and_then(|it| it.address())
                    .or_else(|| self.hidden_address(*env, *store))
            }
            _ => return self.checker.reader.world.guess_address(),
        };
        written.unwrap_or_else(|| self.objects().fresh_address())
    }

    fn new_variables(&mut self, count: usize, shape: &Ty, name: Option<&Name>) -> Vec<Address> {
        let next = self.premises.next_claim(self.checker);
        let world = &mut self.checker.reader.world;
        let written = match (name, &self.claim.output) {
            (None, Output::Inferred(ty, _)) => Some(ty.clone()),
            (None, _) => None,
            (Some(name), _) => next.as_ref().and_then(|claim| {
                world
                    .objects
                    .lookup(claim.judgement.env()?, Namespace::Value, name)?
                    .ty()
                    .cloned()
            }),
        };
        let chosen = written.map_or_else(Vec::new, |written| variables_in_place(shape, &written));
        chosen
            .iter()
            .for_each(|(_, variable)| _ = world.addresses.take(&world.objects, *variable));
        let choice = |position| chosen.iter().find(|it| it.0 == position).map(|it| it.1);
        // In `def f(f) = …` the parameter hides the function, whose result shows only in the solution.
        let shown_in = next
            .filter(|claim| name.is_some() && !claim.has_open_input)
            .and_then(|claim| claim.judgement.store());
        (0..count)
            .map(|position| {
                choice(position)
                    .or_else(|| self.hidden_address(Env::default(), shown_in?))
                    .unwrap_or_else(|| self.checker.reader.world.guess_address())
            })
            .collect()
    }

    fn attempt(&self) -> Option<Attempt> {
        let outline = self.checker.outline();
        let mut names = rule_forms(self.language()).iter().map(|form| form.name);
        let premise = |line: &usize| match &self.checker.statements[*line] {
            Statement::Judgement(claim) => Some(Some(claim.judgement.clone())),
            Statement::Open => Some(None),
            Statement::Condition => None,
        };
        Some(Attempt {
            rule: (outline.label(self.line)).and_then(|it| names.find(|name| is_name_of(it, name))),
            premises: outline.lines[self.line]
                .premises
                .iter()
                .filter_map(premise)
                .collect(),
        })
    }
}

/// The type variable that `written` has in the place of each bound variable of `shape`, if it has one.
fn variables_in_place(shape: &Ty, written: &Ty) -> Vec<(usize, Address)> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(shape, written)];
    while let Some((shape, written)) = pending.pop() {
        match (shape.head(), Address::of_type(written)) {
            _ if !seen.insert(shape) => {}
            (Head::Bound(position), Some(variable)) => found.push((*position as usize, variable)),
            _ => pending.extend(shape.parts().iter().zip(written.parts()).rev()),
        }
    }
    found
}
