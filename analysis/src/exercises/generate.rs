//! Draws programs from the templates until one has a derivation of the right size.
//!
//! Every draw is of a `u32`, since a `usize` would give other exercises in a browser.

use super::sheet::{Exercise, Solution, Topic, derive};
use super::subtypes;
use super::templates::{SUBTYPES, Template, templates};
use crate::db::LiveFile;
use crate::derivation::{Derivation, Notation};
use crate::file::Stdlib;
use crate::runtime::Budget;
use fastrand::Rng;
use std::ops::RangeInclusive;
use treadle_syntax::Lang;
use treadle_syntax::description::{BuiltinType, Syntax};

/// The judgements of an exam's question.
pub const USUAL_SIZE: RangeInclusive<u32> = 6..=20;
const TRIES: usize = 200;
const TRIES_PER_POINT: usize = 20;
const NAMES: [[&str; 3]; 3] = [["x", "y", "f"], ["a", "b", "g"], ["n", "m", "h"]];

/// The same arguments give the same exercise on every system. With a `size`, it is the one that comes
/// nearest to that many judgements.
pub fn generate(
    language: Lang,
    topic: Topic,
    notation: Notation,
    seed: u64,
    size: Option<u32>,
) -> Result<Exercise, String> {
    let wanted = size.map_or(USUAL_SIZE, |size| size..=size);
    let mut rng = Rng::with_seed(seed);
    let templates = templates(language, Topic::choose(language, Some(topic))?);
    let mut best: Option<(u32, &Template, Solution)> = None;
    let mut of_point = Vec::new();
    for attempt in 0..TRIES {
        // Otherwise the points whose programs are more often too large would be rare.
        if attempt % TRIES_PER_POINT == 0 {
            let points = Vec::from_iter(templates.chunk_by(|a, b| a.point == b.point));
            of_point = draw(&points, &mut rng).to_vec();
        }
        let template = draw(&of_point, &mut rng);
        let operators = rng.u32(..=size.unwrap_or(1));
        let program = fill(language, template.text, operators, &mut rng);
        let Ok(solution) = solve(language, program, template, topic, notation) else {
            continue;
        };
        let size = solution.size() as u32;
        let miss = wanted.start().saturating_sub(size) + size.saturating_sub(*wanted.end());
        // Of two that are equally near, one of the usual size is taken.
        let miss = 2 * miss + u32::from(miss > 0 && !USUAL_SIZE.contains(&size));
        if best.as_ref().is_none_or(|(least, ..)| miss < *least) {
            best = Some((miss, template, solution));
        }
        if miss == 0 {
            break;
        }
    }
    let (_, template, solution) = best.ok_or("no program was found for this exercise")?;
    solution.into_exercise(&format!("Exercise {seed}, on {}", template.point.name()))
}

fn draw<T: Copy>(all: &[T], rng: &mut Rng) -> T {
    all[rng.u32(..all.len() as u32) as usize]
}

fn solve(
    language: Lang,
    program: String,
    template: &Template,
    topic: Topic,
    notation: Notation,
) -> Result<Solution, String> {
    let file = LiveFile::new(language, program, Stdlib::Never).into_checked();
    let mut proof = derive(&file, topic, notation, &Budget::default())?;
    if template.text == SUBTYPES {
        // A question in which a type is too long to be written out is hard to read.
        let short = subtyping_in(proof.root).filter(|it| !it.conclusion.contains('τ'));
        proof.root = short.ok_or("it has no subtyping of short types")?;
    }
    Solution::new(language, proof, topic, notation)
}

fn subtyping_in(judgement: Derivation) -> Option<Derivation> {
    match judgement.rule.starts_with("S-") {
        true => Some(judgement),
        false => judgement.premises.into_iter().find_map(subtyping_in),
    }
}

/// `operators` is how many are added to the template's numbers, to make the program larger.
fn fill(language: Lang, template: &str, operators: u32, rng: &mut Rng) -> String {
    let [x, y, f] = draw(&NAMES, rng);
    let [sub, sup] = subtypes::pair(rng, 2 + operators / 10);
    let spelling = |wanted: BuiltinType| {
        let mut types = language.notation.builtin_types.iter();
        types.find(|(_, ty)| *ty == wanted).map_or("", |it| it.0)
    };
    let (number, boolean) = (spelling(BuiltinType::Int), spelling(BuiltinType::Boolean));
    let is_named = language.phrasing.fields_have_names;
    let template: String = template
        .split(['‹', '›'])
        .step_by(if is_named { 1 } else { 2 })
        .collect();
    let pieces = template
        .split(['«', '»'])
        .step_by(if language.writes_types() { 1 } else { 2 });
    let text = [
        ("val", language.value_keyword()),
        ("$x", x),
        ("$y", y),
        ("$f", f),
        ("$N", number),
        ("$B", boolean),
        ("$S", &sub),
        ("$T", &sup),
    ]
    .iter()
    .fold(String::from_iter(pieces), |text, (mark, word)| {
        text.replace(mark, word)
    });

    let mut added = vec![0; text.matches('#').count()];
    for _ in 0..operators {
        let position = rng.u32(..added.len().max(1) as u32) as usize;
        added
            .get_mut(position)
            .into_iter()
            .for_each(|count| *count += 1);
    }
    let mut numbers = Numbers {
        last: rng.u32(..DIGITS),
        language,
        rng,
    };
    let mut program = String::new();
    for character in text.chars() {
        match character {
            '#' => program += &numbers.expression(added.pop().unwrap_or(0)),
            '~' => program.push(numbers.operator()),
            other => program.push(other),
        }
    }
    program
}

/// They are 2 to 8, since 0 and 1 would hide a wrong operator.
const DIGITS: u32 = 7;

struct Numbers<'r> {
    last: u32,
    language: Lang,
    rng: &'r mut Rng,
}

impl Numbers<'_> {
    fn operator(&mut self) -> char {
        if self.rng.bool() { '+' } else { '*' }
    }

    /// Neighbours differ, so that a wrong binding gives a wrong result.
    fn expression(&mut self, operators: u32) -> String {
        let is_pfpl = self.language.syntax == Syntax::Pfpl;
        if operators == 0 {
            self.last = (self.last + 1 + self.rng.u32(..2)) % DIGITS;
            return match is_pfpl {
                true => ["z", "(s z)", "(s (s z))"][self.last as usize % 3].into(),
                false => (2 + self.last).to_string(),
            };
        }
        let in_left = self.rng.u32(..operators);
        let (left, right) = (
            self.expression(in_left),
            self.expression(operators - 1 - in_left),
        );
        match is_pfpl {
            true => format!("(<{left}, {right}>.l)"),
            false => format!("({left} {} {right})", self.operator()),
        }
    }
}
