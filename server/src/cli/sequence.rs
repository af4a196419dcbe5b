//! A seed's programs in order, made on all cores.

use rayon::prelude::*;
use std::collections::HashSet;
use treadle_analysis::trials::{Trial, candidate};
use treadle_syntax::Language;

const BATCH: u64 = 256;
/// How many programs are remembered, so as not to repeat them.
const REMEMBERED: usize = 200_000;

pub fn programs(language: Language, seed: u64) -> impl Iterator<Item = Trial> {
    let batch = move |n: u64| -> Vec<Trial> {
        let indices = (n * BATCH..(n + 1) * BATCH).into_par_iter();
        indices
            .filter_map(|index| candidate(language, seed, index))
            .collect()
    };
    let mut seen = HashSet::new();
    (0..).flat_map(batch).filter(move |trial| {
        if seen.len() == REMEMBERED {
            seen.clear();
        }
        seen.insert(trial.source.clone())
    })
}
