//! A program that the interpreter gets wrong, standing for all that fail like it.

use super::interpreter::Reply;
use super::judging::{Question, Symptom};
use treadle_analysis::program_gen::{
    Features, Mistake, Stage, Trial, error_features, features, rules_of,
};

pub struct Example {
    pub question: Question,
    pub reply: Reply,
    pub symptom: Symptom,
    pub features: Features,
    /// As it was generated.
    pub original: Trial,
    /// How many of the generated programs it stands for.
    pub count: usize,
}

impl Example {
    pub fn new(question: Question, reply: Reply, symptom: Symptom) -> Self {
        Self {
            features: features_for(&question, &symptom),
            original: question.trial.clone(),
            count: 1,
            question,
            reply,
            symptom,
        }
    }

    /// The same failure, as another program shows it.
    pub fn shown_by(self, question: Question, reply: Reply, symptom: Symptom) -> Self {
        Self {
            original: self.original,
            count: self.count,
            ..Self::new(question, reply, symptom)
        }
    }

    /// The stage that is at fault, if the reply tells.
    pub fn stage(&self) -> Stage {
        match &self.symptom {
            Symptom::Mistake(mistake) if self.question.stage == Stage::Both => mistake.stage(),
            _ => self.question.stage,
        }
    }

    pub fn rules(&self) -> Vec<String> {
        rules_of(&self.question.trial, self.stage())
    }

    /// Whether `other` fails in the same way, and has all that it takes to make this one fail.
    pub fn explains(&self, other: &Self) -> bool {
        self.symptom == other.symptom
            && (self.symptom.place().is_some()
                || self.question.stage == other.question.stage
                    && self.features.is_subset(&other.features))
    }

    /// Counts the programs of both, and keeps the shorter one to show.
    pub fn absorb(&mut self, other: Self) {
        let count = self.count + other.count;
        if other.question.trial.source.len() < self.question.trial.source.len() {
            *self = other;
        }
        self.count = count;
    }
}

/// Adds it to the examples, or to the count of one that differs from it only in its text.
pub fn add_example(examples: &mut Vec<Example>, new: Example) {
    match examples
        .iter_mut()
        .find(|old| old.explains(&new) && new.explains(old))
    {
        Some(twin) => twin.absorb(new),
        None => examples.push(new),
    }
}

/// How a run would end says nothing of a fault in what runs nothing.
fn features_for(Question { trial, stage }: &Question, symptom: &Symptom) -> Features {
    // One wrong wording shows in every construct that fails in that way.
    if *symptom == Symptom::Mistake(Mistake::WrongMessage) {
        return trial.message.into_iter().map(str::to_owned).collect();
    }
    let mut all = features(trial);
    let is_static =
        matches!(symptom, Symptom::Mistake(mistake) if mistake.stage() == Stage::Static);
    if trial.is_ill_typed() || !is_static && trial.tree_result(*stage).is_none() {
        all.extend(error_features(trial));
    }
    all
}
