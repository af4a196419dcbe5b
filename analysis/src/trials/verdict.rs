//! What to tell a student about a program: the rules that decide it, and its test.

use super::answer::disputes_type;
use super::label::{MOST_STEPS, Trial};
use crate::run::{Budget, Outcome, Plan};
use crate::semantics::{self, Derivation};
use crate::testing;

/// The rules to look at again for one who gave `answer`: the rule whose premise fails, or else the
/// rules of the run, or of the typing if that is what is in dispute.
pub fn deciding_rules(trial: &Trial, answer: &str) -> Vec<String> {
    let file = trial.check();
    let mut rules = Vec::new();
    if let Ok(plan) = Plan::new(&file, None)
        && !disputes_type(trial, answer)
    {
        let (used, is_stuck) = semantics::rules_used(&plan.code, MOST_STEPS, &Budget::default());
        // The rule that fails says most, so it comes first.
        rules.extend(
            used.last()
                .filter(|_| is_stuck)
                .into_iter()
                .chain(&used)
                .map(|rule| rule.to_string()),
        );
    }
    if rules.is_empty()
        && let Ok(tree) = semantics::derivation(&file, None)
    {
        match trial.report.outcome {
            Outcome::StaticError => failing_rules(&tree, &mut rules),
            _ => all_rules(&tree, &mut rules),
        }
    }
    let mut seen = std::collections::BTreeSet::new();
    rules.retain(|rule| seen.insert(rule.clone()));
    rules
}

/// Each innermost rule that fails.
fn failing_rules(tree: &Derivation, rules: &mut Vec<String>) {
    let before = rules.len();
    tree.premises
        .iter()
        .for_each(|premise| failing_rules(premise, rules));
    if tree.failed && rules.len() == before && !tree.rule.is_empty() {
        rules.push(tree.rule.clone());
    }
}

fn all_rules(tree: &Derivation, rules: &mut Vec<String>) {
    rules.extend(
        tree.rule
            .split(", ")
            .filter(|rule| !matches!(*rule, "" | "as above"))
            .map(str::to_owned),
    );
    tree.premises
        .iter()
        .for_each(|premise| all_rules(premise, rules));
}

/// Lines for the course's `Spec.scala`. None if the language has no such course.
pub fn scala_tests(trial: &Trial) -> Vec<String> {
    testing::write_tests(&trial.check(), &trial.report)
}
