//! Checks that each line follows, by one rule, from the lines under it as they are written. So a
//! mistake is blamed where it is made, and not on all that depends on it.
//!
//! Only blanks tie lines together. A blank input is taken from what the line above asks for, a blank
//! result from the line's own premises, and a blank premise from the `Solver`. None of those answers is
//! ever put in a message.

mod application;
mod closed;
mod premises;
mod states;

use super::outline::Outline;
use super::reader::{Claim, Reader, Statement};
use super::rules::{RuleForm, is_name_of, rule_forms};
use super::solver::Solver;
use crate::base::Name;
use crate::derivation::Notation;
use crate::derivation::driver::{Derived, Driver, Halt};
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::Store;
use crate::derivation::phrase::Part;
use crate::term::Kind;
use application::Application;
pub use states::reducing_rule;
use std::cmp::Ordering;
use std::rc::Rc;
use treadle_syntax::description::Construct;
use treadle_syntax::{Code, Diagnostic, Lang};

/// How many judgements may be worked out for the blanks of any file, and for each of its tokens.
const SOLVED_JUDGEMENTS: usize = 20_000;
const SOLVED_PER_TOKEN: usize = 2;

pub struct Checker<'a> {
    pub reader: Reader<'a>,
    pub statements: Vec<Statement>,
    /// For each line whose rule has been applied.
    pub findings: Vec<Option<Rc<Finding>>>,
    /// Those of the lines that cannot be read.
    pub errors: Vec<Diagnostic>,
    /// Whether the lines are the states of a run, and not a tree.
    pub lists_states: bool,
    /// Whether the last of those takes no step.
    pub has_run_ended: bool,
    /// The line at which checking stopped, because it took too much work.
    pub stopped_at: Option<usize>,
    allowance: usize,
}

/// What came of applying a line's rule.
pub struct Finding {
    /// The line's own, with its blanks filled in.
    pub judgement: Judgement,
    /// It is empty if no rule applies.
    pub rule: &'static str,
    /// The same, as far as the written lines tell: `If`, while the condition's value is blank.
    pub evident_rule: &'static str,
    pub requests: Vec<Request>,
    pub result: Derived<Output>,
    pub fault: Option<Fault>,
}

impl Finding {
    /// Its rule, or each that it may be until a premise has chosen.
    pub fn forms(&self, language: Lang) -> Vec<&'static RuleForm> {
        let is_possible = |name: &str| match self.evident_rule == self.rule {
            true => name == self.rule,
            false => name.starts_with(self.evident_rule),
        };
        let all = rule_forms(language).iter();
        all.filter(|it| it.is_typing == self.judgement.is_typing() && is_possible(it.name))
            .collect()
    }
}

/// A premise that a rule asked for.
pub struct Request {
    pub asked: Asked,
    pub answer: Answer,
    /// Whether the rule could ask for it only after an answer that nobody has written.
    pub follows_choice: bool,
}

pub enum Asked {
    Judgement(Judgement, Derived<Output>),
    Condition(Part),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Line(usize),
    /// A line that is blank as a whole stands for it.
    Blank(usize),
    Nothing,
}

/// The first thing that is wrong with a line. A number is a line, unless it is called otherwise.
pub enum Fault {
    NoRule,
    WrongName,
    /// The position of the request.
    Missing(usize),
    /// The position of the request, and the line that stands in its place.
    WrongPremise(usize, usize),
    ExtraPremise(usize),
    WrongCondition(usize),
    OutOfOrder(usize),
    /// What the rule requires, and does not hold.
    Unmet(Part),
    WrongConclusion,
    /// Of a state: it comes this many steps after the one before.
    Skipped(usize),
    FreeVariable(Name),
    Limit(&'static str),
}

impl<'a> Checker<'a> {
    /// FABRIC's `x = 1` assigns in a program, and compares in the handout. It is read in the way that
    /// leaves fewer lines wrong, unless the rest of the file shows its notation.
    pub fn of(language: Lang, outline: &'a Outline<'a>) -> Self {
        let has = |sign: &str| outline.tokens.iter().any(|token| token.text == sign);
        let first = Self::new(language, outline, has(":="));
        let is_decided = has(":=") || has("==") || first.reader.is_all_concrete();
        if !first.reader.has_met_ambiguous_equals || is_decided {
            return first;
        }
        let second = Self::new(language, outline, true);
        let is_handout = first.reader.notation == Some(Notation::Handout);
        match second.mistakes().cmp(&first.mistakes()) {
            Ordering::Less => second,
            Ordering::Equal if is_handout => second,
            _ => first,
        }
    }

    /// Those that are wrong, and then those that only lack premises.
    fn mistakes(&self) -> (usize, usize) {
        let faults = || self.findings.iter().flatten().flat_map(|it| &it.fault);
        let unfinished = faults()
            .filter(|it| matches!(it, Fault::Missing(_)))
            .count();
        (
            faults().count() - unfinished + self.errors.len(),
            unfinished,
        )
    }

    fn new(language: Lang, outline: &'a Outline<'a>, equals_compares: bool) -> Self {
        let mut checker = Self {
            reader: Reader::new(language, outline, equals_compares),
            statements: Vec::new(),
            findings: vec![None; outline.lines.len()],
            errors: Vec::new(),
            lists_states: states::is_list(language, outline),
            has_run_ended: false,
            stopped_at: None,
            allowance: SOLVED_JUDGEMENTS + SOLVED_PER_TOKEN * outline.tokens.len(),
        };
        match checker.lists_states {
            true => checker.check_states(),
            false => checker.check_tree(),
        }
        checker
    }

    pub fn outline(&self) -> &'a Outline<'a> {
        self.reader.outline
    }

    pub fn language(&self) -> Lang {
        self.reader.world.language
    }

    pub fn claim(&self, line: usize) -> Option<Rc<Claim>> {
        match self.statements.get(line)? {
            Statement::Judgement(claim) => Some(claim.clone()),
            Statement::Condition | Statement::Open => None,
        }
    }

    /// What the rules give for a judgement, whatever is written under it.
    pub fn solve(&mut self, judgement: &Judgement) -> Derived<Output> {
        let world = &mut self.reader.world;
        if let Some(store) = judgement.store() {
            world.objects.store = store;
        }
        Solver::new(world, &mut self.allowance).premise(judgement.clone())
    }

    /// Notes the line if the work has run out, after which nothing more is to be done.
    fn must_stop(&mut self, line: usize) -> bool {
        if self.reader.world.is_exhausted() {
            self.stopped_at.get_or_insert(line);
        }
        self.stopped_at.is_some()
    }

    fn check_tree(&mut self) {
        let lines = &self.outline().lines;
        for (number, line) in lines.iter().enumerate() {
            let statement = self.reader.statement(line.tokens.clone());
            if self.must_stop(number) {
                return;
            }
            self.errors.extend(statement.as_ref().err().cloned());
            self.statements.push(statement.unwrap_or(Statement::Open));
        }
        self.tell_rule_from_rules();
        self.refuse_needed_values_left_out();
        for line in 0..lines.len() {
            if let (Some(claim), None) = (self.claim(line), &self.findings[line])
                && !claim.has_open_input
            {
                self.reader.world.addresses.forget_taken();
                self.reader.world.addresses.are_mixed = false;
                self.reader.world.objects.store = Store::default();
                _ = self.check(line, &claim, claim.judgement.clone(), false);
            }
            if self.must_stop(line) {
                self.findings[line..].fill(None);
                return;
            }
        }
    }

    /// `rests_on_guess` says that the judgement may hold an address that was guessed.
    fn check(
        &mut self,
        line: usize,
        claim: &Claim,
        judgement: Judgement,
        rests_on_guess: bool,
    ) -> Derived<Output> {
        let finding = Application::new(self, line, claim, rests_on_guess).apply(judgement);
        let result = match finding.fault {
            None | Some(Fault::Missing(_) | Fault::WrongName) => finding.result.clone(),
            Some(_) => Err(Halt::Cut),
        };
        self.findings[line] = Some(Rc::new(finding));
        result
    }

    /// `_` may stand for a result only in the first premise of a sequence.
    fn refuse_needed_values_left_out(&mut self) {
        let outline = self.outline();
        for (line, written) in outline.lines.iter().enumerate() {
            let result = self.claim(line).and_then(|claim| claim.output_part.clone());
            let Some(token) = result
                .and_then(|it| outline.tokens.get(it.start))
                .filter(|it| it.text == "_")
            else {
                continue;
            };
            let is_dropped = |above: usize| {
                let is_sequence = |claim: Rc<Claim>| matches!(&claim.judgement, Judgement::Evaluation(.., term) if matches!(term.kind(), Kind::Sequence));
                outline.lines[above].premises[0] == line
                    && self.claim(above).is_none_or(is_sequence)
            };
            if self.language().has(Construct::Sequences)
                && !written.conclusion.is_some_and(is_dropped)
            {
                let message =
                    "`_` stands only for the value that a sequence drops: write this one out";
                self.errors.push(Diagnostic::error(
                    Code::UnreadableLine,
                    token.range,
                    message,
                ));
                self.statements[line] = Statement::Open;
            }
        }
    }

    /// PCF writes the judgement for one rule of a match as it does that for a list of one.
    fn tell_rule_from_rules(&mut self) {
        let outline = self.outline();
        let has_this_form = |it: &Self, line: usize| {
            (it.claim(line)).is_some_and(|it| matches!(it.judgement, Judgement::RulesTyping(..)))
        };
        for (line, written) in outline.lines.iter().enumerate() {
            let Some(claim) = self.claim(line) else {
                continue;
            };
            let Judgement::RulesTyping(env, cases, ty) = &claim.judgement else {
                continue;
            };
            let is_one_rule = match written.conclusion.and_then(|it| self.claim(it)) {
                Some(above) => matches!(above.judgement, Judgement::RulesTyping(..)),
                None if outline
                    .label(line)
                    .is_some_and(|it| is_name_of(it, "rules")) =>
                {
                    false
                }
                None => !written.premises.iter().any(|it| has_this_form(self, *it)),
            };
            if is_one_rule && cases.patterns().len() == 1 {
                self.statements[line] = Statement::Judgement(Rc::new(Claim {
                    judgement: Judgement::RuleTyping(*env, cases.clone(), ty.clone()),
                    ..Claim::clone(&claim)
                }));
            }
        }
    }
}
