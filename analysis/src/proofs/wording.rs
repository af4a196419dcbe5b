//! Says what is wrong with a line: which rule applies, and what does not fit it. A message quotes
//! only what the student wrote and the rule's general form, so it never holds the answer.

use super::case::{Case, quoted};
use super::checker::{Answer, Asked, Fault};
use super::misconceptions;
use super::rules::{is_name_of, rule_forms};
use super::scribe::Scribe;
use crate::derivation::TRANSITIVITY;
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::phrase::Part;
use treadle_syntax::description::{Alternative, Construct};
use treadle_syntax::{Code, Diagnostic, TextRange};

impl Case<'_, '_> {
    pub fn diagnostic(&mut self, fault: &Fault) -> Diagnostic {
        let outline = self.checker.outline();
        let line = &outline.lines[self.line];
        let rule = self.rule();
        let error = |code, message: String| Diagnostic::error(code, line.range, message);
        let pointing = |mut error: Diagnostic, range: TextRange, words: &str| {
            error.related.push((range, words.into()));
            error
        };
        let place_of = |premise: usize| outline.lines[premise].range;
        let error = match fault {
            Fault::NoRule => return self.no_rule(),
            Fault::WrongName => self.wrong_name(),
            Fault::Missing(request) => error(Code::MissingPremise, self.missing(*request)),
            Fault::WrongPremise(request, premise) => {
                let (message, range) = self.wrong_premise(*request, *premise);
                pointing(
                    error(Code::WrongPremise, message),
                    range,
                    "this does not fit the rule",
                )
            }
            Fault::ExtraPremise(premise) => {
                let message = misconceptions::of_extra_premise(self).unwrap_or_else(|| {
                    format!(
                        "{rule} has no premise such as {}",
                        self.quote_line(*premise)
                    )
                });
                pointing(
                    error(Code::WrongPremise, message),
                    place_of(*premise),
                    "this is one too many",
                )
            }
            Fault::WrongCondition(premise) => {
                let message = format!(
                    "{} is not a side condition of {rule} for this line; side conditions may be left out",
                    self.quote_line(*premise)
                );
                pointing(
                    error(Code::WrongPremise, message),
                    place_of(*premise),
                    "this does not fit the rule",
                )
            }
            Fault::OutOfOrder(premise) => {
                let message = format!("the premises of {rule} are not in the rule's order");
                pointing(
                    error(Code::WrongPremise, message),
                    place_of(*premise),
                    "this comes earlier",
                )
            }
            Fault::Unmet(requirement) => error(Code::WrongPremise, self.unmet(requirement)),
            Fault::WrongConclusion => self.wrong_conclusion(),
            Fault::Skipped(steps) => error(
                Code::WrongConclusion,
                format!(
                    "this state comes {steps} steps after the one before it, and a line takes one: the next is by {rule}"
                ),
            ),
            Fault::FreeVariable(name) => {
                let message = format!("`{name}` is not bound, and only a closed term takes steps");
                return error(Code::UnboundName, message);
            }
            Fault::Limit(why) => {
                return error(Code::SizeLimit, format!("this cannot be checked: {why}"));
            }
        };
        let error = self.with_expansion(error);
        let error = self.with_semantics(error);
        self.with_general_form(error)
    }

    /// For a line that names a rule of call by reference, in a file that does not ask for that.
    fn with_semantics(&self, mut error: Diagnostic) -> Diagnostic {
        let (language, label) = (
            self.checker.language(),
            self.checker.outline().label(self.line),
        );
        let by_reference = language
            .under(Alternative::ByReference)
            .filter(|it| *it != language);
        if by_reference.is_some() && label.is_some_and(|it| is_name_of(it, "App_x")) {
            error.message += &format!(
                ". For `App_x`, start the file with `// treadle: {} by-reference`",
                language.id()
            );
        }
        error
    }

    /// Otherwise the rule would seem to have nothing to do with the line.
    fn with_expansion(&mut self, mut error: Diagnostic) -> Diagnostic {
        if let Judgement::Typing(_, term) | Judgement::Evaluation(.., term) = &self.claim.judgement
            && self
                .checker
                .reader
                .expansions
                .contains_key(&term.identity())
        {
            let expansion = self.quote(&term.into());
            error.message += &format!(". This line's code is short for {expansion}");
        }
        error
    }

    fn with_general_form(&self, error: Diagnostic) -> Diagnostic {
        let forms = self.finding.forms(self.checker.language());
        let lead = match forms.len() {
            0 => return error,
            1 => "the rule is",
            _ => "the rules are",
        };
        let texts = forms.iter().flat_map(|form| {
            let text = form.indented();
            text.lines()
                .map(|line| format!("\n  {line}"))
                .collect::<Vec<_>>()
        });
        error.with_help(format!("{lead}{}", String::from_iter(texts)))
    }

    fn quote_line(&self, line: usize) -> String {
        let outline = self.checker.outline();
        quoted(&outline.text[outline.lines[line].range])
    }

    pub fn quote(&mut self, part: &Part) -> String {
        let is_typing = self.finding.judgement.is_typing();
        quoted(&Scribe::new(&mut self.checker.reader, is_typing).text(part))
    }

    /// `first`, `second` and so on, among the premises that are judgements.
    pub fn ordinal(&self, request: usize) -> String {
        const WORDS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
        let earlier = self.finding.requests[..request].iter();
        let count = earlier
            .filter(|it| matches!(it.asked, Asked::Judgement(..)))
            .count();
        let suffix = match ((count + 1) % 100, (count + 1) % 10) {
            (11..=13, _) => "th",
            (_, 1) => "st",
            (_, 2) => "nd",
            (_, 3) => "rd",
            _ => "th",
        };
        WORDS
            .get(count)
            .map_or_else(|| format!("{}{suffix}", count + 1), |word| (*word).into())
    }

    fn no_rule(&mut self) -> Diagnostic {
        let message = match &self.finding.judgement {
            Judgement::Step(before) if self.checker.lists_states && before.is_value() => {
                "the state before this one is a value, so the run has ended".into()
            }
            Judgement::Step(_) if self.checker.lists_states => {
                "no rule takes a step from the state before this one, so the run ends there".into()
            }
            Judgement::Transition(before) => misconceptions::of_last_state(self, *before),
            Judgement::Step(term) if term.is_value() => "a value takes no step".into(),
            Judgement::IsValue(_) => "no rule makes a value of a term of this form".into(),
            Judgement::Subtype(sub, sup) => misconceptions::of_unrelated_types(sub, sup),
            _ if self.finding.rule.is_empty() => {
                "no rule concludes a judgement of this form".into()
            }
            _ => format!(
                "{} cannot conclude this line from its premises",
                self.rule()
            ),
        };
        let range = self.checker.outline().lines[self.line].range;
        let error = Diagnostic::error(Code::WrongRule, range, message);
        match self.checker.lists_states {
            true => error,
            false => self.with_general_form(error),
        }
    }

    fn wrong_name(&self) -> Diagnostic {
        let outline = self.checker.outline();
        let label = outline.label(self.line).unwrap_or_default();
        let language = self.checker.language();
        let exists = rule_forms(language)
            .iter()
            .any(|form| is_name_of(label, form.name));
        let (label, rule) = (quoted(label), self.rule());
        let message = match self.finding.evident_rule == self.finding.rule {
            _ if !exists => format!(
                "{} has no rule {label}: the rule that applies here is {rule}",
                language.name()
            ),
            true if let Some(words) = misconceptions::of_rule_name(self) => words,
            true => format!("{label} does not conclude this line: the rule that applies is {rule}"),
            false => format!(
                "{label} does not conclude this line: work out its first premise, which chooses the rule"
            ),
        };
        let line = &outline.lines[self.line];
        Diagnostic::error(Code::WrongRule, line.label.unwrap_or(line.range), message)
    }

    fn missing(&self, request: usize) -> String {
        let (rule, requests) = (self.rule(), &self.finding.requests);
        if requests
            .iter()
            .all(|it| !matches!(it.answer, Answer::Line(_)))
        {
            let why = match self.finding.rule {
                TRANSITIVITY => ". No other rule relates these two types in one step",
                _ => "",
            };
            return format!(
                "this line is concluded by {rule}, whose premises are missing: indent them under it{why}"
            );
        }
        // These look like side conditions, but have rules of their own.
        let about = match requests[request].asked {
            Asked::Judgement(Judgement::WellFormed(..), _) => {
                ": the one that a type is well formed"
            }
            Asked::Judgement(Judgement::Subtype(..), _) => ": one about a subtype",
            Asked::Judgement(Judgement::NameOk(..), _) => ": the one that ends in `name ok`",
            Asked::Judgement(Judgement::CreatesEnv(_), _) => ": the one with `creates`",
            Asked::Judgement(Judgement::CreatesStore(..), _) => ": the one with `create`",
            Asked::Judgement(Judgement::IsValue(_), _) => ": one that ends in `val`",
            _ => "",
        };
        format!(
            "the {} premise of {rule} is missing{about}",
            self.ordinal(request)
        )
    }

    /// The message, and the part of the premise's line that does not fit.
    fn wrong_premise(&mut self, request: usize, premise: usize) -> (String, TextRange) {
        let outline = self.checker.outline();
        let lead = format!("the {} premise of {}", self.ordinal(request), self.rule());
        let (Asked::Judgement(asked, _), Some(written)) = (
            &self.finding.requests[request].asked,
            self.checker.claim(premise),
        ) else {
            return (format!("{lead} does not fit"), outline.lines[premise].range);
        };
        let (due, own) = (asked.parts(), written.judgement.parts());
        let mut differing: Vec<usize> = (0..due.len().min(own.len()))
            .filter(|it| !self.checker.reader.world.same_part(&due[*it], &own[*it]))
            .collect();
        // Other code has another environment too, so the code is the first thing to mend.
        differing.sort_by_key(|it| matches!(own[*it], Part::Env(_) | Part::Store(_)));
        let position = differing.first().copied().unwrap_or_default();
        let tokens = written.parts[position].clone();
        let (range, source) = (
            outline.range_of(tokens.clone()),
            quoted(outline.source(tokens)),
        );
        let message = match (&due[position], &own[position]) {
            (Part::Env(due), Part::Env(own)) => {
                let why = misconceptions::of_premise_env(self, asked, *due, *own);
                format!("{lead} has the wrong environment: {why}")
            }
            (Part::Store(_), _) => format!(
                "{lead} has the wrong {}",
                misconceptions::of_store(self, request)
            ),
            _ if let Some(words) =
                misconceptions::of_subtype_premise(self, request, asked, &written.judgement) =>
            {
                words
            }
            (Part::Type(_), _) => format!("{lead} needs another type where it has {source}"),
            _ if let Some(words) = misconceptions::of_subject(self, request) => {
                format!("{lead} should not be about {source}: {words}")
            }
            _ => format!("{lead} should not be about {source}"),
        };
        (message, range)
    }

    fn unmet(&mut self, requirement: &Part) -> String {
        let rule = self.rule();
        match requirement {
            Part::Phrase("{} = {}", sides)
                if let [a @ Part::Type(_), b @ Part::Type(_)] = &sides[..] =>
            {
                let (a, b) = (self.quote(a), self.quote(b));
                format!("{rule} needs two types to be equal, but here they are {a} and {b}")
            }
            Part::Phrase("{} is {}", sides) if let [call, Part::Word("defined")] = &sides[..] => {
                format!(
                    "{rule} needs {}, which is undefined: the two types clash, or a variable would occur in its own solution",
                    self.quote(call)
                )
            }
            Part::Phrase("{} ∈ Domain({})", parts)
                if let [address, Part::Store(_)] = &parts[..] =>
            {
                format!(
                    "{rule} needs the address {} to be in the {}, and it is not{}",
                    self.quote(address),
                    self.store_noun(),
                    if self.checker.language().has(Construct::Variables) {
                        ". An environment maps each name to an address, and not to its value"
                    } else {
                        ""
                    }
                )
            }
            Part::Phrase("{} ∈ Domain({})", parts)
                if let (Judgement::WithFunctions(..), "App") =
                    (&self.finding.judgement, self.finding.rule) =>
            {
                format!(
                    "{rule} needs {} to be among the functions `Λ`, and it is not",
                    self.quote(&parts[0])
                )
            }
            Part::Phrase("{} is {}", sides) if let [thing, shape] = &sides[..] => {
                let (thing, shape) = (self.quote(thing), self.quote(shape));
                format!(
                    "{rule} needs {}, but its premise gives {thing}",
                    shape.trim_matches('`')
                )
            }
            Part::Phrase("{} ∈ Domain({})" | "{} : {} ∈ {}", parts) => {
                let name = self.quote(&parts[0]);
                format!("{rule} needs {name} to be in this line's environment, and it is not")
            }
            _ => format!(
                "{rule} needs {}, which does not hold",
                self.quote(requirement)
            ),
        }
    }

    fn wrong_conclusion(&mut self) -> Diagnostic {
        let outline = self.checker.outline();
        let tokens = self.claim.output_part.clone().unwrap_or_default();
        let (range, source) = (
            outline.range_of(tokens.clone()),
            quoted(outline.source(tokens)),
        );
        let rule = self.rule();
        let requests = &self.finding.requests;
        let has_premises = requests
            .iter()
            .any(|it| matches!(it.asked, Asked::Judgement(..)));
        let lead = match &self.claim.output {
            _ if self.checker.lists_states => {
                format!("this is not the state after the one before it: that step is by {rule}")
            }
            Output::Type(_) if has_premises => {
                format!("{rule} does not give the type {source} from these premises")
            }
            Output::Type(_) => format!("{rule} does not give the type {source} here"),
            _ if has_premises => format!("{rule} does not give {source} from these premises"),
            _ => format!("{rule} does not give {source} here"),
        };
        let message = match misconceptions::of_conclusion(self) {
            Some(why) => format!("{lead}: {why}"),
            None => lead,
        };
        Diagnostic::error(Code::WrongConclusion, range, message)
    }
}
