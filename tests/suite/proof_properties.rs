//! Every derivation that Treadle prints is a right proof file, and a change to one is blamed where it is.

use crate::fixtures::cases;
use crate::proof_files::{errors, line_of};
use crate::support::{analyse, setting};
use fastrand::Rng;
use std::collections::BTreeSet;
use treadle_analysis::ide::{Derivation, Form, Notation, Proof};
use treadle_analysis::program_gen::candidate;
use treadle_analysis::proofs::{has_proof_files, rule_forms};
use treadle_syntax::description::Evaluation;
use treadle_syntax::{Code, Lang};

const CHANGED_LINES: usize = 200;

pub fn languages() -> impl Iterator<Item = Lang> {
    Lang::all().filter(|language| has_proof_files(*language))
}

/// The whole derivations of the fixtures and of some generated programs, each with whether it types.
pub fn printed(language: Lang, generated: u64) -> Vec<(Proof, bool)> {
    let written = cases().into_iter().filter(|case| case.language == language);
    let generated = (0..generated).filter_map(|n| candidate(language, 11, n));
    // No other takes a step inside the subject of a `case`.
    let rare = (language == Lang::PCF)
        .then(|| "case <inl[nat, nat] z, z>.l { inl x => x | inr y => y }".into());
    let programs = (written.map(|case| case.program))
        .chain(generated.map(|trial| trial.source))
        .chain(rare);
    let steps = match language.evaluation {
        Evaluation::SmallStep => vec![None, Some(2), Some(3), Some(4), Some(5), Some(8)],
        _ => vec![None],
    };
    let mut proofs = Vec::new();
    for text in programs.filter(|text| !text.contains("???")) {
        let file = analyse(language, &text);
        for notation in [Notation::Concrete, Notation::Handout] {
            let budget = &setting().budget;
            proofs.extend(
                file.typing_proof_in(notation, Form::Full, None, budget)
                    .map(|it| (it, true)),
            );
            for step in &steps {
                proofs.extend(
                    file.evaluation_proof_in(notation, None, *step, budget)
                        .map(|it| (it, false)),
                );
            }
        }
    }
    proofs.retain(|(proof, _)| !proof.root.failed && !proof.truncated && proof.note.is_none());
    proofs
}

fn in_ascii(text: &str) -> String {
    let signs = "⊢ |-,⇒ =>,↦ |->,→ ->,λ \\,⟨ <,⟩ >,∅ {},∈ in,∉ notin,≠ !=,≤ <=,× *,÷ /,∀ forall ,∩ &,← <-,\
        ⊩ ||-,◁ <|,⇝ ~>,⊗ *,⊤ Top,⊥ _|_,τ- T-,τ t,Γ Gamma,σ sigma,δ delta,Δ Delta,Λ Lambda,θ theta,\
        − -,≡ ===,⊨ |=,⊔ \\/,κ kappa,□ [],■ #,· .,↔ <->,⇓ =>,ψ psi,α alpha,• *,\
        ₀ _0,₁ _1,₂ _2,₃ _3,₄ _4,₅ _5,₆ _6,₇ _7,₈ _8,₉ _9,│  ,├  ,└  ,─  ";
    let pairs = signs.split(',').filter_map(|pair| pair.split_once(' '));
    // An index of several digits has one underscore.
    let is_index = |c: char| ('₀'..='₉').contains(&c);
    let previous = std::iter::once(' ').chain(text.chars());
    let text = String::from_iter(previous.zip(text.chars()).map(|(previous, c)| {
        match is_index(previous) && is_index(c) {
            true => char::from_digit(c as u32 - '₀' as u32, 10).unwrap(),
            false => c,
        }
    }));
    pairs.fold(text, |text, (sign, ascii)| text.replace(sign, ascii))
}

fn drop_what_is_optional(judgement: &mut Derivation) {
    judgement
        .premises
        .retain(|premise| !premise.rule.is_empty());
    judgement.rule.clear();
    judgement
        .premises
        .iter_mut()
        .for_each(drop_what_is_optional);
}

#[test]
fn every_printed_derivation_checks_clean() {
    for language in languages() {
        let mut met = BTreeSet::new();
        for (mut proof, is_typing) in printed(language, 400) {
            for judgement in proof
                .root
                .judgements()
                .filter(|it| !it.rule.trim().is_empty())
            {
                let mut forms = rule_forms(language).iter();
                let form = forms.find(|it| (it.name, it.is_typing) == (&judgement.rule, is_typing));
                let form = form.unwrap_or_else(|| panic!("{language:?} lacks {}", judgement.rule));
                let varies = form
                    .premises
                    .iter()
                    .any(|it| it.contains(", for ") || it.contains(", if "));
                assert!(
                    varies || form.premises.len() == judgement.premises.len(),
                    "{form:?}"
                );
                met.insert((form.name, is_typing));
            }
            let text = proof.to_text();
            // Where a program may declare a type `Top`, the sign has only the name of the built-in type.
            let ascii = in_ascii(&text.replace(
                "⊤",
                if language == Lang::MINI_SCALA {
                    "Any"
                } else {
                    "⊤"
                },
            ));
            let mut outside_strings = ascii.split('"').step_by(2);
            assert!(outside_strings.all(str::is_ascii), "{ascii}");
            drop_what_is_optional(&mut proof.root);
            for text in [text, ascii, proof.to_text()] {
                let found = errors(language, &text);
                let lines = found
                    .iter()
                    .map(|it| (text.lines().nth(line_of(&text, it)), &it.message));
                assert!(
                    found.is_empty(),
                    "{language:?}\n{:#?}\n{text:.3000}",
                    Vec::from_iter(lines.take(3))
                );
            }
        }
        // That one is met only in a derivation that fails.
        let mut due = BTreeSet::from_iter(
            rule_forms(language)
                .iter()
                .map(|it| (it.name, it.is_typing)),
        );
        due.remove(&("match_e", false));
        assert_eq!(
            Vec::from_iter(due.difference(&met)),
            [&("", false); 0],
            "{language:?}"
        );
    }
}

/// For each line, that of its conclusion.
fn parents(judgement: &Derivation, parent: Option<usize>, found: &mut Vec<Option<usize>>) {
    let own = found.len();
    found.push(parent);
    (judgement.premises.iter()).for_each(|premise| parents(premise, Some(own), found));
}

fn nth(root: &mut Derivation, mut line: usize) -> &mut Derivation {
    if line == 0 {
        return root;
    }
    line -= 1;
    for premise in &mut root.premises {
        match line.checked_sub(premise.judgements().count()) {
            Some(later) => line = later,
            None => return nth(premise, line),
        }
    }
    unreachable!()
}

/// Makes one line wrong in some way. Returns false if the line has no room for the way that was drawn.
fn harm(judgement: &mut Derivation, rng: &mut Rng) -> bool {
    let is_word = |c: char| c.is_alphanumeric() && c != 'λ' || "_'".contains(c);
    let text = judgement.conclusion.clone();
    let words: Vec<&str> = text
        .split(|c| !is_word(c))
        .filter(|it| !it.is_empty())
        .collect();
    let judgements: Vec<usize> = (0..judgement.premises.len())
        .filter(|n| !judgement.premises[*n].rule.is_empty())
        .collect();
    match (rng.u8(0..8), rng.choice(&words), rng.choice(judgements)) {
        (0, _, Some(premise)) if !judgement.rule.starts_with("S-") => {
            _ = judgement.premises.remove(premise)
        }
        (1, ..) if !judgement.rule.is_empty() => judgement.rule = "Other".into(),
        (2, ..) => judgement.conclusion.push_str(" )"),
        // A side condition such as `Γ₂ = Γ₁[]` may itself define a new name.
        (3.., Some(word), _)
            if !(text.starts_with(&format!("{word} = ")) && text.ends_with(']')) =>
        {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            let other = match *word {
                number if number.parse::<u128>().is_ok() => format!("7{number}"),
                "true" => "false".into(),
                "num" | "Number" => "bool".into(),
                "Int" => "Unit".into(),
                "nat" => "unit".into(),
                _ => "other".into(),
            };
            (judgement.conclusion).replace_range(start..start + word.len(), &other);
        }
        _ => return false,
    }
    true
}

#[test]
fn one_change_is_blamed_on_its_line_or_on_the_parent() {
    let mut rng = Rng::with_seed(1);
    for language in languages() {
        let mut codes = BTreeSet::new();
        let is_run = language.evaluation == Evaluation::Machine;
        for (mut proof, _) in printed(language, 300) {
            let mut above = Vec::new();
            parents(&proof.root, None, &mut above);
            // A line by itself may become another that is true.
            if above.len() == 1 || above.len() > CHANGED_LINES {
                continue;
            }
            let line = rng.usize(1..above.len());
            let before = proof.to_text();
            if !harm(nth(&mut proof.root, line), &mut rng) {
                continue;
            }
            let text = proof.to_text();
            let found = errors(language, &text);
            let blamed: Vec<usize> = found.iter().map(|error| line_of(&text, error)).collect();
            let is_right = matches!(&blamed[..], [one] if *one == line || Some(*one) == above[line])
                || blamed == [above[line].unwrap(), line]
                // In a run, each state is checked against the one before it.
                || is_run && !blamed.is_empty() && blamed.iter().all(|it| [0, line, line + 1].contains(it));
            assert!(
                is_right,
                "{language:?} {line}\n{before}\n{text}\n{found:#?}"
            );
            codes.extend(found.iter().map(|error| error.code));
        }
        for code in [
            Code::WrongRule,
            Code::WrongPremise,
            Code::WrongConclusion,
            Code::MissingPremise,
        ] {
            let is_of_trees = matches!(code, Code::WrongPremise | Code::MissingPremise);
            assert!(
                codes.contains(&code) || is_run && is_of_trees,
                "{language:?} {code:?}"
            );
        }
    }
}

/// Treadle guesses that new addresses are numbered in order, and a person may number them otherwise.
#[test]
fn blanks_in_a_right_derivation_are_its_only_errors_however_its_addresses_are_numbered() {
    let mut rng = Rng::with_seed(4);
    let makes_addresses = |it: &Lang| it.evaluation == Evaluation::WithStore || *it == Lang::TIFAE;
    for language in languages().filter(makes_addresses) {
        let mut tried = 0;
        for _ in 0..3 {
            for (mut blanked, _) in printed(language, 400) {
                drop_what_is_optional(&mut blanked.root);
                if blanked.root.judgements().count() > 40 || !blanked.to_text().contains(['α', 'M'])
                {
                    continue;
                }
                blanked.root.visit_mut(&mut |judgement| match rng.u8(..8) {
                    0 => judgement.premises.iter_mut().take(1).for_each(|premise| {
                        (premise.conclusion, premise.premises) = ("???".into(), Vec::new());
                    }),
                    1 | 2
                        if let Some(result) = judgement.conclusion.rfind(" ⇒ ").or(judgement
                            .conclusion
                            .rfind(" : ")
                            .filter(|_| language == Lang::TIFAE)) =>
                    {
                        let sign = judgement.conclusion[result + 1..].chars().next().unwrap();
                        judgement
                            .conclusion
                            .replace_range(result.., &format!(" {sign} ???"));
                    }
                    _ => {}
                });
                let text = ["a", "α"].iter().fold(blanked.to_text(), |text, letter| {
                    let [first, second] = ["₁", "₂"].map(|index| format!("{letter}{index}"));
                    text.replace(&first, "\0")
                        .replace(&second, &first)
                        .replace('\0', &second)
                });
                let mut found = errors(language, &text);
                found.retain(|error| error.code != Code::Blank);
                assert!(found.is_empty(), "{language:?}\n{text}\n{found:?}");
                tried += 1;
            }
        }
        assert!(tried > 200, "{language:?}: {tried}");
    }
}
