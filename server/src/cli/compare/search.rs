//! Tries the generated programs on an interpreter, and collects those that it gets wrong.

use super::abort::Abort;
use super::example::Example;
use super::grouping::{Sample, group};
use super::interpreter::{Interpreter, Reply};
use super::judging::{Judgement, Question, describe, last_words};
use super::printable::indented;
use super::progress::Progress;
use super::shrinking::Shrinker;
use crate::cli::sequence::Sequence;
use std::time::{Duration, Instant};
use treadle_analysis::program_gen::{Features, Stage, Trial, features, simplest};
use treadle_syntax::Lang;

/// The programs are tried and their failures shrunk this many at a time, which bounds the memory.
const BATCH: usize = 2_000;
/// The search ends once so many programs have timed out.
const MOST_TIMEOUTS: usize = 8;
/// Once crashes and timeouts have cost this long, programs like theirs are skipped.
const TIME_TO_LOSE: Duration = Duration::from_secs(2);
/// How many programs a command may crash on before it has answered any.
const CRASHES_AT_START: usize = 5;
/// Each costs a new process, and nobody reads further.
const MOST_FAULTS: usize = 30;

pub struct Plan<'a> {
    pub language: Lang,
    pub sequence: &'a Sequence,
    pub count: usize,
    pub stage: Stage,
    /// Whether to go on after the first disagreement.
    pub finds_all: bool,
}

pub struct Fault {
    pub example: Example,
    /// Whether a new process gets the program wrong too.
    pub is_confirmed: bool,
}

/// A `???` that programs have reached.
pub struct Unwritten {
    pub place: Option<String>,
    pub count: usize,
    /// The shortest of those programs.
    pub source: String,
}

#[derive(Default)]
pub struct Findings {
    pub tried: usize,
    pub agreed: usize,
    /// The programs that the course's parser refused.
    pub unreadable: usize,
    /// The programs left out for being like one that hung or crashed.
    pub avoided: usize,
    /// The accepted programs whose value was to be compared, but for which none was printed.
    pub judged_by_status: usize,
    pub has_given_up: bool,
    /// The simplest first.
    pub faults: Vec<Fault>,
    /// How many more there are than `MOST_FAULTS`.
    pub further_faults: usize,
    pub unwritten: Vec<Unwritten>,
}

impl Findings {
    pub fn is_clean(&self) -> bool {
        self.faults.is_empty() && self.unwritten.is_empty()
    }

    pub fn skipped(&self) -> usize {
        self.unreadable + self.avoided
    }

    fn note_unwritten(&mut self, place: Option<&str>, source: &str) {
        let mut known = self.unwritten.iter_mut();
        if let Some(known) = known.find(|known| known.place.as_deref() == place) {
            known.count += 1;
            if source.len() < known.source.len() {
                known.source = source.into();
            }
        } else if self.unwritten.len() < BATCH {
            self.unwritten.push(Unwritten {
                place: place.map(str::to_owned),
                count: 1,
                source: source.into(),
            });
        }
    }
}

struct Search<'a> {
    plan: &'a Plan<'a>,
    interpreter: &'a mut Interpreter,
    progress: &'a Progress,
    findings: Findings,
    /// Those of this batch, not yet shrunk.
    failures: Vec<Example>,
    sample: Sample,
    timeouts: usize,
    time_lost: Duration,
    /// Of each question that got no answer.
    unanswered: Vec<(Stage, Features)>,
}

pub fn search(
    plan: &Plan,
    interpreter: &mut Interpreter,
    progress: &Progress,
) -> Result<Findings, Abort> {
    let mut search = Search {
        plan,
        interpreter,
        progress,
        findings: Findings::default(),
        failures: Vec::new(),
        sample: Sample::default(),
        timeouts: 0,
        time_lost: Duration::ZERO,
        unanswered: Vec::new(),
    };
    let mut shrinker = Shrinker::new(plan.sequence, progress);
    let programs = plan.sequence.programs(plan.language);
    let programs = programs.filter(|trial| plan.stage != Stage::Dynamic || !trial.is_ill_typed());
    for trial in programs.take(plan.count) {
        search.try_program(trial)?;
        search.findings.has_given_up = search.timeouts >= MOST_TIMEOUTS;
        if search.findings.has_given_up || !plan.finds_all && !search.failures.is_empty() {
            break;
        }
        if search.findings.tried.is_multiple_of(BATCH) {
            shrinker.take_in(search.interpreter, std::mem::take(&mut search.failures))?;
        }
    }
    shrinker.take_in(search.interpreter, std::mem::take(&mut search.failures))?;
    search.conclude(shrinker)
}

impl Search<'_> {
    fn stages(&self, trial: &Trial) -> &'static [Stage] {
        match self.plan.stage {
            Stage::Static => &[Stage::Static],
            Stage::Dynamic => &[Stage::Dynamic],
            _ if !self.interpreter.has_stages() => &[Stage::Both],
            _ if trial.is_ill_typed() => &[Stage::Static],
            _ if trial.report.ty.is_none() => &[Stage::Dynamic],
            _ => &[Stage::Static, Stage::Dynamic],
        }
    }

    fn questions(&self, trial: &Trial) -> Vec<Question> {
        let mut all: Vec<_> = self
            .stages(trial)
            .iter()
            .map(|stage| (*stage, trial.clone()))
            .collect();
        if self.interpreter.has_stages() && self.plan.stage != Stage::Static {
            all.extend(trial.for_other_functions());
        }
        all.into_iter()
            .map(|(stage, trial)| Question { trial, stage })
            .collect()
    }

    fn try_program(&mut self, trial: Trial) -> Result<(), Abort> {
        self.findings.tried += 1;
        self.progress.count(self.findings.tried, self.plan.count);
        let mut agrees = true;
        // Two functions may reach the same `???`, and the program counts once for it.
        let mut unwritten = Vec::new();
        for question in self.questions(&trial) {
            let stage = question.stage;
            if self.is_likely_unanswered(&question) {
                self.findings.avoided += 1;
                return Ok(());
            }
            let reply = self.ask(&question)?;
            if stage != Stage::Static && matches!(reply, Reply::Exit { accepts: true, .. }) {
                self.findings.judged_by_status += 1;
            }
            match question.judge(&reply) {
                Judgement::Right => self.sample.add(question, None),
                Judgement::Unreadable => {
                    self.findings.unreadable += 1;
                    return Ok(());
                }
                Judgement::Wrong(symptom) if symptom.is_not_written() && self.plan.finds_all => {
                    agrees = false;
                    let place = symptom.place().map(str::to_owned);
                    if !unwritten.contains(&place) {
                        self.findings
                            .note_unwritten(place.as_deref(), &question.trial.source);
                        unwritten.push(place);
                    }
                }
                Judgement::Wrong(symptom) => {
                    agrees = false;
                    self.sample.add(question.clone(), Some(symptom.clone()));
                    self.failures.push(Example::new(question, reply, symptom));
                }
            }
        }
        self.findings.agreed += usize::from(agrees);
        Ok(())
    }

    fn is_likely_unanswered(&self, question: &Question) -> bool {
        self.time_lost >= TIME_TO_LOSE && {
            let own = features(&question.trial);
            let mut unanswered = self.unanswered.iter();
            unanswered.any(|(stage, other)| *stage == question.stage && other.is_subset(&own))
        }
    }

    fn ask(&mut self, question: &Question) -> Result<Reply, Abort> {
        let started = Instant::now();
        let reply = self
            .interpreter
            .ask(&question.trial.source, question.stage)?;
        if let Reply::Crash { .. } | Reply::Timeout { .. } = reply {
            self.time_lost += started.elapsed();
            self.timeouts += usize::from(matches!(reply, Reply::Timeout { .. }));
            self.unanswered
                .push((question.stage, features(&question.trial)));
            self.make_sure_it_can_answer(question.stage, &reply)?;
        }
        Ok(reply)
    }

    /// A command that has answered nothing may be faulty on just this program, so others are tried.
    fn make_sure_it_can_answer(&mut self, stage: Stage, reply: &Reply) -> Result<(), Abort> {
        let language = self.plan.language;
        let others = self.plan.sequence.programs(language).skip(1);
        let tries = match reply {
            Reply::Timeout { .. } => 1,
            _ => CRASHES_AT_START,
        };
        let mut probes = simplest(language).into_iter().chain(others).take(tries);
        while !self.interpreter.has_ever_answered() {
            let Some(probe) = probes.next() else {
                return Err(never_answered(reply).into());
            };
            self.interpreter.ask(&probe.source, stage)?;
        }
        Ok(())
    }

    fn conclude(mut self, mut shrinker: Shrinker) -> Result<Findings, Abort> {
        let mut examples = group(shrinker.take_examples(), &self.sample);
        self.findings.further_faults = examples.len().saturating_sub(MOST_FAULTS);
        examples.truncate(MOST_FAULTS);
        // Each goes from the front of the list to its end, so the rest are always the other faults.
        for _ in 0..examples.len() {
            let example = examples.remove(0);
            let finished = shrinker.finish(self.interpreter, example, &examples)?;
            examples.push(finished);
        }

        let mut unconfirmed: Option<Example> = None;
        for example in examples {
            self.progress.say("confirming in a new process");
            match (self.confirm(example)?, &mut unconfirmed) {
                (fault, _) if fault.is_confirmed => self.findings.faults.push(fault),
                // Their programs say nothing of the cause, so they make one entry.
                (fault, Some(first)) => first.count += fault.example.count,
                (fault, None) => unconfirmed = Some(fault.example),
            }
        }
        let faults = &mut self.findings.faults;
        faults.sort_by_key(|fault| fault.example.question.trial.source.len());
        faults.extend(unconfirmed.map(|example| Fault {
            example,
            is_confirmed: false,
        }));
        Ok(self.findings)
    }

    /// If earlier programs have misled the shrinking, the original may still fail by itself.
    fn confirm(&mut self, example: Example) -> Result<Fault, Abort> {
        let Question { trial, stage } = example.question.clone();
        let mut trials = vec![trial, example.original.clone()];
        trials.dedup_by(|a, b| a.source == b.source);
        for trial in trials {
            self.interpreter.restart();
            let reply = self.interpreter.ask(&trial.source, stage)?;
            let question = Question { trial, stage };
            if let Judgement::Wrong(symptom) = question.judge(&reply) {
                return Ok(Fault {
                    example: example.shown_by(question, reply, symptom),
                    is_confirmed: true,
                });
            }
        }
        Ok(Fault {
            example,
            is_confirmed: false,
        })
    }
}

fn never_answered(reply: &Reply) -> String {
    let mut text = format!(
        "the command has answered no program ({}).\nIt must read one program a line, print a line \
        that starts with `=> ` for each, and flush it.\nIf it takes a file's name instead, add `--files`.",
        describe(reply)
    );
    if !last_words(reply).trim().is_empty() {
        text += &format!(
            "\n\nThe last that it printed:\n\n{}",
            indented(last_words(reply))
        );
    }
    text.trim_end().into()
}
