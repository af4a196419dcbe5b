//! What to tell a student about a program: the rules that decide it, and its test.

use super::answer::mistake_in;
use super::label::{Stage, Trial, most_steps};
use crate::course_tests;
use crate::derivation::{self, Derivation, Form, Notation, is_routine};
use crate::runtime::{Budget, Outcome, Plan};
use crate::stepping;
use treadle_syntax::description::{Gives, TypeSystem};
use treadle_syntax::scala_tests::Literal;

/// The rules to look at again for one who gave `answer`: the rule whose premise fails, or else the
/// rules of the run, or of the typing if that is what is in dispute.
pub fn deciding_rules(trial: &Trial, answer: &str) -> Vec<String> {
    let mistake = mistake_in(trial, Stage::Both, answer);
    rules_of(trial, mistake.map_or(Stage::Both, |one| one.stage()))
}

/// The rules that decide a stage's answer.
pub fn rules_of(trial: &Trial, stage: Stage) -> Vec<String> {
    if trial.tree_result(stage).is_some() {
        return Vec::new();
    }
    let file = trial.check();
    let mut rules = Vec::new();
    if let Ok(plan) = Plan::new(&file, None)
        && stage != Stage::Static
    {
        let limit = most_steps(trial.language);
        let (used, is_stuck) = stepping::rules_used(&plan.code, limit, &Budget::default());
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
        && let Ok(proof) = derivation::typing(
            &file,
            None,
            Form::Full,
            Notation::Concrete,
            &Budget::default(),
        )
    {
        rules = match trial.report.outcome {
            Outcome::StaticError => failing_rules(&proof.root),
            _ => all_rules(&proof.root),
        };
    }
    let mut seen = std::collections::BTreeSet::new();
    rules.retain(|rule| seen.insert(rule.clone()));
    rules
}

/// The innermost rule about code that fails, and then any routine rule that fails inside it.
fn failing_rules(root: &Derivation) -> Vec<String> {
    let failing = root.judgements().filter(|judgement| judgement.failed);
    let rules: Vec<String> = failing.filter_map(rule_of).collect();
    let innermost = rules.iter().rposition(|rule| !is_routine(rule));
    rules[innermost.unwrap_or(0)..].to_vec()
}

/// The routine ones come last.
fn all_rules(root: &Derivation) -> Vec<String> {
    let mut rules: Vec<String> = root.judgements().filter_map(rule_of).collect();
    rules.sort_by_key(|rule| is_routine(rule));
    rules
}

/// Nothing for a side condition.
fn rule_of(judgement: &Derivation) -> Option<String> {
    Some(judgement.rule.clone()).filter(|rule| !rule.is_empty())
}

/// Lines for the course's `Spec.scala`. None if the language has no such course.
pub fn scala_tests(trial: &Trial) -> Vec<String> {
    course_tests::TestWriter::for_template(&trial.check(), &trial.report).both()
}

/// A test of the checker alone, for a program on which the project's own function throws whichever
/// stage fails. `testExc(eval("1 + true"))` passes even if the checker accepts the program.
pub fn checker_test(trial: &Trial) -> Option<String> {
    let function = trial.language.project?.functions.first()?;
    if function.gives != Gives::ValueThenType(None) || trial.report.value.is_some() {
        return None;
    }
    let program = Literal::quote(&trial.source);
    let environment = course_tests::empty_type_environment(trial.language);
    let call = match trial.language.type_system {
        TypeSystem::Inferred => format!(
            "Implementation.toScheme(Implementation.typeCheck(Expr({program}), Map.empty, Map.empty))"
        ),
        _ => format!("Implementation.typeCheck(Expr({program}), {environment})"),
    };
    Some(match &trial.report.ty {
        Some(ty) if !trial.is_ill_typed() => format!("test({call}.str, {})", Literal::quote(ty)),
        _ => format!("testExc({call})"),
    })
}

/// The tests of one stage, for the test file that holds `spec`. They call only what that file has.
pub fn scala_tests_for(trial: &Trial, stage: Stage, spec: &str) -> Vec<String> {
    let file = trial.check();
    let writer = course_tests::TestWriter::for_file(&file, &trial.report, spec);
    match stage {
        Stage::Both => writer.both(),
        Stage::Static => Vec::from_iter(writer.of_type()),
        Stage::Function(name) if let Some(result) = trial.tree_result(stage) => vec![format!(
            "test({name}(Expr({})), {result})",
            Literal::quote(&trial.source)
        )],
        Stage::Dynamic | Stage::Function(_) => writer.of_value(),
    }
}
