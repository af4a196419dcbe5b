//! What a search has found, for a person and as JSON.

use super::judging::{describe, last_words};
use super::printable::{indented, printable};
use super::search::{Fault, Findings, Unwritten};
use crate::cli::excerpt;
use serde_json::{Value, json};
use treadle_analysis::program_gen::{Stage, checker_test, scala_tests, scala_tests_for};

pub struct Report<'a> {
    pub findings: &'a Findings,
    pub seed: u64,
    pub finds_all: bool,
    /// The text of the project's test file. Nothing if there is no project.
    pub spec: Option<&'a str>,
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Report<'_> {
    pub fn json(&self) -> Value {
        let findings = self.findings;
        let faults: Vec<Value> = findings
            .faults
            .iter()
            .map(|one| self.fault_json(one))
            .collect();
        let mut json =
            json!({ "tried": findings.tried, "seed": self.seed, "disagreement": faults.first() });
        if self.finds_all {
            let unwritten = |one: &Unwritten| json!({ "place": one.place, "count": one.count, "source": one.source });
            json["agreed"] = findings.agreed.into();
            json["skipped"] = findings.skipped().into();
            json["disagreements"] = faults.into();
            json["not_written"] = findings.unwritten.iter().map(unwritten).collect();
        }
        json
    }

    fn fault_json(&self, fault: &Fault) -> Value {
        let example = &fault.example;
        let trial = &example.question.trial;
        let mut json = json!({
            "source": trial.source,
            "expected": trial.expected_of(example.question.stage),
            "actual": describe(&example.reply),
            "rules": example.rules(),
            "original": example.original.source,
            "confirmed": fault.is_confirmed,
            "tests": self.tests(fault),
        });
        if let Stage::Function(name) = example.question.stage {
            json["function"] = name.into();
        }
        if self.finds_all {
            json["count"] = example.count.into();
        }
        json
    }

    /// None for a fault that only shows after other programs, since its test would pass.
    fn tests(&self, fault: &Fault) -> Vec<String> {
        let trial = &fault.example.question.trial;
        let stage = fault.example.stage();
        match self.spec {
            _ if !fault.is_confirmed => Vec::new(),
            _ if stage == Stage::Static
                && let Some(test) = checker_test(trial) =>
            {
                vec![test]
            }
            Some(spec) => scala_tests_for(trial, stage, spec),
            None => scala_tests(trial),
        }
    }

    /// What the interpreter printed where it gave no answer, which the JSON leaves out.
    pub fn last_words(&self) -> String {
        self.findings.faults.iter().map(printed).collect()
    }

    pub fn text(&self) -> String {
        let Findings { tried, faults, .. } = self.findings;
        let seed = self.seed;
        if let (false, Some(fault)) = (self.finds_all, faults.first()) {
            let (original, shrunk) = (&fault.example.original, &fault.example.question.trial);
            let mut heading = format!("Disagreement on program {tried} (seed {seed})");
            if shrunk.source.len() < original.source.len() {
                heading += &format!(", shrunk from {} characters", original.source.len());
            }
            return self.fault_text(&heading, fault);
        }
        let mut parts = Vec::new();
        for (number, fault) in (1..).zip(faults) {
            let programs = counted(fault.example.count, "program");
            let heading = format!("Fault {number}{}, in {programs}", self.culprit(fault));
            parts.push(self.fault_text(&heading, fault));
        }
        if !self.findings.unwritten.is_empty() {
            let lines: String = self.findings.unwritten.iter().map(unwritten_line).collect();
            parts.push(format!("Not written yet (`???`):\n\n{lines}"));
        }
        parts.push(self.summary());
        parts.join("\n")
    }

    fn culprit(&self, fault: &Fault) -> String {
        match fault.example.stage() {
            Stage::Static => ", of the type checker".into(),
            Stage::Dynamic => ", of the evaluator".into(),
            Stage::Function(name) => format!(", of `{name}`"),
            _ => String::new(),
        }
    }

    fn fault_text(&self, heading: &str, fault: &Fault) -> String {
        let example = &fault.example;
        let (trial, stage) = (&example.question.trial, example.question.stage);
        let mut text = format!(
            "{heading}:\n\n    {}\n\nexpected: {}\nactual:   {}\n",
            trial.source,
            trial.expected_of(stage),
            printable(&describe(&example.reply))
        );
        if !fault.is_confirmed {
            return text
                + "\nA new process answers this program rightly, so the fault only shows after earlier \
                programs.\nLook for state that outlives a program. There is no test for it.\n";
        }
        let rules = example.rules();
        if !rules.is_empty() {
            text += &format!("rules:    {}\n", rules.join(", "));
        }
        if let Some(error) = trial
            .error()
            .filter(|_| stage != Stage::Static || trial.is_ill_typed())
            && trial.tree_result(stage).is_none()
        {
            let shown =
                excerpt::render_plain("program", &trial.source, std::slice::from_ref(error));
            text += &format!("\n{}\n", shown.trim_end());
        }
        text += &printed(fault);
        let tests = self.tests(fault);
        if !tests.is_empty() {
            // KAIST's suite does not start if it has one test twice.
            let is_there = |test: &String| self.spec.is_some_and(|spec| spec.contains(test));
            let heading = match tests.iter().all(is_there) {
                true => "Your Spec.scala has this test already",
                false => "For your Spec.scala",
            };
            text += &format!("\n{heading}:\n\n{}", indented(&tests.join("\n")));
        }
        text
    }

    pub fn summary(&self) -> String {
        let findings = self.findings;
        let (seed, agreed) = (self.seed, findings.agreed);
        let faults = findings.faults.len() + findings.further_faults;
        let tried = counted(findings.tried, "program");
        let share = format!("Of {tried}, {agreed} agree (seed {seed}).\n");
        let mut text = match (faults, findings.unwritten.len()) {
            (0, 0) => format!(
                "No disagreement in {} (seed {seed}).\n",
                counted(agreed, "program")
            ),
            (0, _) => format!("No wrong answer so far. {share}"),
            (1, _) => format!("1 fault. {share}"),
            _ => format!("{faults} faults, some of which may share a cause. {share}"),
        };
        if findings.further_faults > 0 {
            text += &format!(
                "Only the simplest {} faults are shown.\n",
                findings.faults.len()
            );
        }
        for (count, reason) in [
            (
                findings.unreadable,
                "that the project's parser does not read",
            ),
            (findings.avoided, "like those that gave no answer"),
        ] {
            if count > 0 {
                text += &format!("Skipped: {} {reason}.\n", counted(count, "program"));
            }
        }
        if findings.judged_by_status > 0 {
            text += &format!(
                "No value was compared for {}: the command printed no line that starts with `=> `.\n\
                If it is only a checker, add `--only static`.\n",
                counted(findings.judged_by_status, "program")
            );
        }
        if findings.has_given_up {
            text += "The search ended early, since too many programs timed out.\n";
        }
        text
    }
}

fn printed(fault: &Fault) -> String {
    match last_words(&fault.example.reply) {
        words if words.trim().is_empty() => String::new(),
        words => format!("\nThe last that it printed:\n\n{}", indented(words)),
    }
}

fn unwritten_line(unwritten: &Unwritten) -> String {
    let place = unwritten.place.as_deref().unwrap_or("somewhere");
    let programs = counted(unwritten.count, "program");
    indented(&format!(
        "{place}, reached by {programs}, such as: {}",
        unwritten.source
    ))
}
