//! Shrinks failing programs, as many as are worth the time. One fault often fails hundreds of
//! programs, so those that an earlier example does not explain come first.

use super::abort::Abort;
use super::example::{Example, add_example};
use super::interpreter::{Interpreter, Reply};
use super::judging::{Judgement, Question, Symptom};
use super::progress::Progress;
use crate::cli::sequence::Sequence;
use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};
use treadle_analysis::program_gen::{Stage, Trial, shrink, shrink_roughly};

/// Shrinking stops after this long in all. A hang is shrunk until there were so many timeouts.
const MOST_TIME: Duration = Duration::from_secs(60);
const MOST_TIMEOUTS: usize = 6;
const MOST_EXAMPLES: usize = 200;
/// How many programs are shrunk though an example explains them, in case they hide another fault.
const SECOND_LOOKS: usize = 60;
const REMEMBERED_REPLIES: usize = 100_000;

pub struct Shrinker<'a> {
    sequence: &'a Sequence,
    progress: &'a Progress,
    examples: Vec<Example>,
    /// Different programs shrink by the same way, and asking again would only take time.
    replies: HashMap<(String, Stage), Option<Reply>>,
    second_looks: usize,
    timeouts: usize,
    time_spent: Duration,
}

impl<'a> Shrinker<'a> {
    pub fn new(sequence: &'a Sequence, progress: &'a Progress) -> Self {
        Self {
            sequence,
            progress,
            examples: Vec::new(),
            replies: HashMap::new(),
            second_looks: 0,
            timeouts: 0,
            time_spent: Duration::ZERO,
        }
    }

    pub fn take_examples(&mut self) -> Vec<Example> {
        std::mem::take(&mut self.examples)
    }

    pub fn take_in(
        &mut self,
        interpreter: &mut Interpreter,
        mut failures: Vec<Example>,
    ) -> Result<(), Abort> {
        failures.sort_by_key(|failure| failure.question.trial.source.len());
        let mut explained = Vec::new();
        for failure in failures {
            if self.explanation_of(&failure).is_some() {
                explained.push(failure);
            } else if self.examples.len() < MOST_EXAMPLES {
                self.add_shrunk(interpreter, failure)?;
            }
        }
        let mut looked_at = HashSet::new();
        for failure in explained {
            // An exception's line tells its fault, and a program with no answer is slow to shrink.
            let deserves_look = matches!(failure.symptom, Symptom::Mistake(_))
                && self.second_looks < SECOND_LOOKS
                && looked_at.insert(failure.features.clone());
            if deserves_look {
                self.second_looks += 1;
                self.add_shrunk(interpreter, failure)?;
            } else if let Some(example) = self.explanation_of(&failure) {
                example.count += 1;
            }
        }
        Ok(())
    }

    /// Of the examples that explain it, the one that has most in common with it.
    fn explanation_of(&mut self, failure: &Example) -> Option<&mut Example> {
        let examples = self.examples.iter_mut();
        let explaining = examples.filter(|example| example.explains(failure));
        explaining.max_by_key(|example| example.features.len())
    }

    fn add_shrunk(&mut self, interpreter: &mut Interpreter, failure: Example) -> Result<(), Abort> {
        let shrunk = self.shrunk(interpreter, failure, None)?;
        add_example(&mut self.examples, shrunk);
        Ok(())
    }

    /// As small as it will go without turning into one of the `others`.
    pub fn finish(
        &mut self,
        interpreter: &mut Interpreter,
        example: Example,
        others: &[Example],
    ) -> Result<Example, Abort> {
        self.shrunk(interpreter, example, Some(others))
    }

    /// Only roughly, unless the other faults are known.
    fn shrunk(
        &mut self,
        interpreter: &mut Interpreter,
        example: Example,
        others: Option<&[Example]>,
    ) -> Result<Example, Abort> {
        self.progress
            .say("shrinking the programs that it gets wrong");
        let (started, stage) = (Instant::now(), example.question.stage);
        let mut reply = example.reply.clone();
        let mut abort = None;
        let timeouts_before = self.timeouts;
        let still_fails = |smaller: &Trial| {
            // Past the limit, a program may still be shrunk for as long as it does not hang.
            let may_hang = example.symptom == Symptom::Timeout || self.timeouts > timeouts_before;
            if may_hang && self.timeouts >= MOST_TIMEOUTS
                || self.time_spent + started.elapsed() > MOST_TIME
            {
                return None;
            }
            let trial = smaller.clone();
            let question = Question { trial, stage };
            if !may_show(&question, &example.symptom) || !self.sequence.allows(smaller) {
                return Some(false);
            }
            match self.wrong_reply(interpreter, &question) {
                Ok(Some(newer))
                    if question.judge(&newer) == Judgement::Wrong(example.symptom.clone()) =>
                {
                    let is_another = others.is_some_and(|others| {
                        let found = Example::new(question, newer.clone(), example.symptom.clone());
                        others.iter().any(|other| other.explains(&found))
                    });
                    if !is_another {
                        reply = newer;
                    }
                    Some(!is_another)
                }
                Ok(_) => Some(false),
                Err(why) => {
                    abort = Some(why);
                    None
                }
            }
        };
        let trial = match others {
            Some(_) => shrink(example.question.trial.clone(), still_fails),
            None => shrink_roughly(example.question.trial.clone(), still_fails),
        };
        self.time_spent += started.elapsed();
        let symptom = example.symptom.clone();
        match abort {
            Some(why) => Err(why),
            None => Ok(example.shown_by(Question { trial, stage }, reply, symptom)),
        }
    }

    /// Nothing if the interpreter is right.
    fn wrong_reply(
        &mut self,
        interpreter: &mut Interpreter,
        question: &Question,
    ) -> Result<Option<Reply>, Abort> {
        let key = (question.trial.source.clone(), question.stage);
        if let Some(known) = self.replies.get(&key) {
            return Ok(known.clone());
        }
        let reply = interpreter.ask(&key.0, key.1)?;
        self.timeouts += usize::from(matches!(reply, Reply::Timeout { .. }));
        let is_wrong = matches!(question.judge(&reply), Judgement::Wrong(_));
        if self.replies.len() == REMEMBERED_REPLIES {
            self.replies.clear();
        }
        let wrong = is_wrong.then_some(reply);
        self.replies.insert(key, wrong.clone());
        Ok(wrong)
    }
}

/// Whether any reply to the question could have the symptom.
fn may_show(question: &Question, symptom: &Symptom) -> bool {
    match symptom {
        _ if question.trial.tree_result(question.stage).is_some() => true,
        Symptom::Mistake(mistake) => mistake.is_possible_in(&question.trial),
        _ => question.stage != Stage::Dynamic || !question.trial.is_ill_typed(),
    }
}
