//! The code action that writes a rule's premises under a line. They get the code that the rule takes
//! from the conclusion, and a blank for all that has to be worked out.

use super::checker::{Asked, Checker, Fault, Finding};
use super::reader::Claim;
use super::rules::is_name_of;
use super::scribe::Scribe;
use super::tokens::BLANK;
use crate::base::CUT_MARK;
use crate::derivation::TRANSITIVITY;
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::phrase::Part;
use crate::rule_names::Rule;
use crate::term::Kind;
use treadle_syntax::Fix;

/// Nobody fills in more, as of a record with that many fields.
const MOST_PREMISES: usize = 200;

/// For a line with nothing but blanks under it, or for one of those blanks.
pub fn apply_rule(checker: &mut Checker, line: usize) -> Option<Fix> {
    let outline = checker.outline();
    let line = match outline.is_blank(line) {
        true => outline.lines[line].conclusion?,
        false => line,
    };
    let (claim, finding) = (checker.claim(line)?, checker.findings[line].clone()?);
    let is_unwritten = outline.subtree(line).skip(1).all(|it| outline.is_blank(it))
        && !outline.text[outline.under(line)].contains("//");
    let forms = finding.forms(checker.language());
    if checker.lists_states || !is_unwritten || forms.is_empty() || has_open_code(checker, &claim) {
        return None;
    }
    if finding.requests.len() > MOST_PREMISES {
        return None;
    }
    let premises = premises(checker, &claim, &finding);
    let mut edits = Vec::new();
    if let [form] = forms[..]
        && !outline
            .label(line)
            .is_some_and(|it| is_name_of(it, form.name))
    {
        edits.push(outline.name_rule(line, form.name));
    }
    let written = outline.replace_premises(line, &premises);
    edits.extend((outline.text[written.range] != written.text).then_some(written));
    let names: Vec<&str> = forms.iter().map(|form| form.name).collect();
    let is_whole = premises.iter().all(|it| !it.contains(CUT_MARK));
    (is_whole && !edits.is_empty()).then(|| Fix {
        label: format!("Apply the rule {}", names.join(" or ")),
        edits,
    })
}

/// The premises would then give that code away.
fn has_open_code(checker: &Checker, claim: &Claim) -> bool {
    let parts = claim.judgement.parts();
    (parts.iter().zip(&claim.parts)).any(|(part, tokens)| {
        !matches!(part, Part::Env(_) | Part::Store(_) | Part::Output)
            && checker.reader.is_open(tokens.clone())
    })
}

fn premises(checker: &mut Checker, claim: &Claim, finding: &Finding) -> Vec<String> {
    let mut lines = Vec::new();
    for (position, request) in finding.requests.iter().enumerate() {
        let Asked::Judgement(asked, output) = &request.asked else {
            continue;
        };
        if request.follows_choice {
            lines.push(BLANK.into());
            return lines;
        }
        let parts = asked.parts();
        let given: Vec<Option<String>> = (0..parts.len())
            .map(|part| unless_printed(checker, claim, finding, position, asked, part))
            .collect();
        let mut scribe = Scribe::new(&mut checker.reader, asked.is_typing());
        let line = scribe.line(asked, |part| given[part].clone(), None);
        lines.push(line.trim_start().into());
        // The rule has stopped here, so what else it needs is not known.
        lines.extend(output.is_err().then(|| BLANK.into()));
    }
    let has_stopped = matches!(finding.fault, Some(Fault::Unmet(_))) && !lines.is_empty();
    lines.extend(has_stopped.then(|| BLANK.into()));
    lines
}

/// What to write for one part of a premise, if not the part itself: a blank, or the conclusion's own words.
fn unless_printed(
    checker: &mut Checker,
    claim: &Claim,
    finding: &Finding,
    request: usize,
    asked: &Judgement,
    position: usize,
) -> Option<String> {
    let part = &asked.parts()[position];
    let earlier: Vec<&Output> = (finding.requests[..request].iter())
        .filter_map(|request| match &request.asked {
            Asked::Judgement(_, output) => output.as_ref().ok(),
            Asked::Condition(_) => None,
        })
        .collect();
    let outline = checker.outline();
    let world = &mut checker.reader.world;
    let is_blank = match (part, &finding.judgement) {
        // Whether a premise has left the store as it was is to be worked out too.
        (Part::Store(_), _) if !earlier.is_empty() => true,
        (Part::Env(_) | Part::Store(_), _) => {
            let own = finding.judgement.parts();
            let same = own.iter().position(|own| world.same_part(own, part));
            let words = same.map(|it| outline.source(claim.parts[it].clone()));
            return Some(words.unwrap_or(BLANK).into());
        }
        (Part::Type(_), Judgement::Subtype(..)) => {
            finding.rule == TRANSITIVITY && position != earlier.len()
        }
        (Part::Type(_), _) => {
            matches!(asked, Judgement::Subtype(..))
                || earlier
                    .iter()
                    .any(|it| world.same_part(&it.written(), part))
        }
        (Part::Value(_), _) => true,
        // A function's body, or the case that a value chooses.
        (Part::Term(_), Judgement::WithFunctions(.., term)) => {
            matches!(term.kind(), Kind::Call) && !earlier.is_empty()
        }
        (Part::Term(_), Judgement::Evaluation(.., term)) => match term.kind() {
            Kind::Call if finding.rule == Rule::ApplyToVariable.name(world.language) => {
                !earlier.is_empty()
            }
            Kind::Call => earlier.len() == term.parts().len(),
            Kind::Match(..) => !earlier.is_empty(),
            Kind::Var(..) => true,
            _ => false,
        },
        _ => false,
    };
    is_blank.then(|| BLANK.into())
}
