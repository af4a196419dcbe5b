//! Whole lines. Each form of judgement that the line could be is tried, and the first that reads
//! to the end is taken.

use super::names::{Meaning, Sort};
use super::{Read, Reader, Stage, StateLine, Unreadable, furthest};
use crate::derivation::judgement::{Creator, Judgement, Matched, Output};
use crate::derivation::objects::{Bindings, Cells, Env, Store};
use crate::proofs::outline::Tokens;
use crate::proofs::tokens::{BLANK, TokenKind, outside_brackets};
use crate::term::{Term, Variant};
use std::rc::Rc;
use treadle_syntax::Diagnostic;
use treadle_syntax::description::{Construct, Evaluation, TypeSystem};

#[derive(Clone)]
pub enum Statement {
    Judgement(Rc<Claim>),
    /// It is read when its rule asks for it.
    Condition,
    /// A whole line that is blank, or that cannot be read. It may be any number of premises.
    Open,
}

/// A judgement, with what the line says that it gives.
#[derive(Clone)]
pub struct Claim {
    pub judgement: Judgement,
    pub output: Output,
    /// Where each part of `Judgement::statement` is written.
    pub parts: Vec<Tokens>,
    pub output_part: Option<Tokens>,
    /// Whether any input holds a blank, and whether the output does.
    pub has_open_input: bool,
    pub has_open_output: bool,
}

/// The places of the parts that have been read so far.
#[derive(Default)]
struct Parts {
    all: Vec<Tokens>,
    output: Option<Tokens>,
}

type Form<'a> = fn(&mut Reader<'a>, &mut Parts) -> Read<(Judgement, Output)>;

const MOST_ARROWS_TRIED: usize = 20;

impl<'a> Reader<'a> {
    pub fn statement(&mut self, tokens: Tokens) -> Result<Statement, Diagnostic> {
        let mut failure: Option<Unreadable> = None;
        if self.is_condition(tokens.clone()) {
            match self.whole(tokens.clone(), Stage::Typing, Self::condition_outline) {
                Ok(()) => return Ok(Statement::Condition),
                Err(unreadable) => failure = Some(unreadable),
            }
        } else if !matches!(&self.outline.tokens[tokens.clone()], [only] if only.kind == TokenKind::Blank)
        {
            for (stage, form) in self.forms(tokens.clone()) {
                let mut parts = Parts::default();
                match self.whole(tokens.clone(), stage, |it| form(it, &mut parts)) {
                    Ok((Judgement::WellFormed(..), _)) if !self.has_rules_for_types() => {
                        return Ok(Statement::Condition);
                    }
                    // Its types choose the rule of the line above, so they must be known.
                    Ok((Judgement::Subtype(..) | Judgement::Equivalent(..), _))
                        if self.is_open(tokens.clone()) =>
                    {
                        return Ok(Statement::Open);
                    }
                    Ok((judgement, output)) => return Ok(self.claim(judgement, output, parts)),
                    Err(unreadable) => failure = Some(furthest(failure, unreadable)),
                }
            }
        }
        match failure {
            // A blank may be all that keeps it from being read, and a blank has its own error.
            Some(failure) if !self.is_open(failure.token()..failure.token() + 1) => {
                Err(self.diagnostic(failure))
            }
            _ => Ok(Statement::Open),
        }
    }

    fn claim(&self, judgement: Judgement, output: Output, parts: Parts) -> Statement {
        let mut inputs = parts
            .all
            .iter()
            .filter(|it| Some(*it) != parts.output.as_ref());
        Statement::Judgement(Rc::new(Claim {
            judgement,
            output,
            has_open_input: inputs.any(|tokens| self.is_open(tokens.clone())),
            has_open_output: parts.output.clone().is_some_and(|it| self.is_open(it)),
            parts: parts.all,
            output_part: parts.output,
        }))
    }

    /// One line of a list of states, without the arrows that may join it to the others.
    pub fn state(&mut self, mut tokens: Tokens) -> StateLine<Term> {
        let is_arrow = |position: usize| self.outline.tokens[position].spells("↦");
        tokens.start += usize::from(tokens.len() > 1 && is_arrow(tokens.start));
        tokens.end -= usize::from(tokens.len() > 1 && is_arrow(tokens.end - 1));
        // The last state may be marked as a value.
        if tokens.len() > 1 && self.outline.tokens[tokens.end - 1].text == "val" {
            let term = tokens.start..tokens.end - 1;
            if let Ok(value) = self.whole(term.clone(), Stage::Running, Self::term)
                && value.is_value()
            {
                return (term, Ok(Some(value)));
            }
        }
        let state = match self.whole(tokens.clone(), Stage::Running, Self::term) {
            Ok(term) => Ok(Some(term)),
            Err(_) if self.is_open(tokens.clone()) => Ok(None),
            Err(unreadable) => Err(self.diagnostic(unreadable)),
        };
        (tokens, state)
    }

    fn has_rules_for_types(&self) -> bool {
        self.is_generic() || self.language().has_plain_type_names()
    }

    fn is_generic(&self) -> bool {
        self.language().type_system == TypeSystem::Generic
    }

    /// Whether one of these signs stands in the line, outside brackets.
    pub(super) fn has_any(&self, tokens: &Tokens, signs: &[&str]) -> bool {
        let line = &self.outline.tokens[tokens.clone()];
        outside_brackets(line).any(|position| signs.contains(&line[position].text))
    }

    fn has_two_turnstiles(&self, tokens: &Tokens) -> bool {
        let line = &self.outline.tokens[tokens.clone()];
        line.iter().filter(|token| token.text == "⊢").count() > 1
    }

    /// The forms that the line's signs allow. There is always one, so that there is an error to give.
    fn forms(&self, tokens: Tokens) -> Vec<(Stage, Form<'a>)> {
        use Stage::{Running, Typing};
        let has = |signs: &[&str]| self.has_any(&tokens, signs);
        let language = self.language();
        let mut forms: Vec<(Stage, Form<'a>)> = Vec::new();
        if language.evaluation == Evaluation::SmallStep {
            match self.outline.tokens[tokens.end - 1].text {
                _ if has(&["◁"]) => forms.push((Running, Self::matching)),
                _ if has(&["⊩"]) => forms.push((Typing, Self::pattern_typing)),
                _ if has(&["⇝"]) => forms.push((Typing, Self::rules_typing)),
                _ if has(&["⊢"]) => forms.push((Typing, Self::typing)),
                "val" | "err" => forms.push((Running, Self::value_or_error)),
                _ if has(&["⊥"]) => forms.push((Running, Self::mismatch)),
                _ => forms.push((Running, Self::step)),
            }
            return forms;
        } else if has(&["<:", ":>"]) {
            return vec![(Typing, Self::subtyping)];
        } else if self.is_generic() && !has(&["⊢"]) && has(&["creates", "create"]) {
            return vec![(Running, Self::creation)];
        } else if language.has(Construct::TypeAbstractions) && has(&["≡"]) {
            return vec![(Typing, Self::equivalence)];
        } else if language.type_system == TypeSystem::Joins && has(&["⊨"]) {
            return vec![(Typing, Self::satisfaction)];
        } else if language.type_system == TypeSystem::Joins && self.has_two_turnstiles(&tokens) {
            return match self.outline.tokens[tokens.start].text {
                "(" => vec![(Running, Self::definition_of_values)],
                _ => vec![(Typing, Self::declaration)],
            };
        }
        if language.semantics.passes_by_name && !has(&["⊢"]) && has(&["⇒", "=>"]) {
            return vec![(Running, Self::strictness)];
        }
        if self.infers_types() && !has(&["⇒"]) {
            forms.push((Typing, Self::inference));
        } else if language.is_typed() && !has(&["⇒"]) {
            forms.push((Typing, Self::typing));
        }
        if forms.is_empty() || has(&["=>"]) {
            forms.push((Running, Self::evaluation));
        }
        if self.is_generic() && !has(&["⇒"]) {
            forms.push((Typing, Self::case_typing));
            forms.push((Typing, Self::definition_typing));
            forms.push((Typing, Self::variant_typing));
        }
        if self.has_rules_for_types() || language.type_system == TypeSystem::Subtyping {
            forms.push((Typing, Self::well_formedness));
        }
        forms
    }

    fn part<T>(&mut self, parts: &mut Parts, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let start = self.place.at;
        let found = read(self)?;
        parts.all.push(start..self.place.at);
        Ok(found)
    }

    /// An output that is one blank is read as `Output::Holds`, whatever its sort.
    fn output(&mut self, parts: &mut Parts, read: fn(&mut Self) -> Read<Output>) -> Read<Output> {
        let is_blank = self.is_nth(0, TokenKind::Blank) && matches!(self.nth(1), "" | "⊩");
        let output = match is_blank {
            true => self.part(parts, |it| it.expect(BLANK).map(|()| Output::Holds))?,
            false => self.part(parts, read)?,
        };
        parts.output = parts.all.last().cloned();
        Ok(output)
    }

    /// Reads a part that must stop at this token.
    pub(super) fn up_to<T>(
        &mut self,
        end: usize,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        let outer = std::mem::replace(&mut self.place.end, end);
        let result = read(self);
        self.place.end = outer;
        result
    }

    /// An empty environment may be left out.
    fn leading_env(&mut self, parts: &mut Parts, sort: Sort) -> Read<Env> {
        let has_turnstile = self.rest().iter().any(|token| token.text == "⊢");
        if !has_turnstile && self.has(Construct::TypeAbstractions) {
            return self.refuse("this is not yet a judgement: that has a `⊢` or a `≡`, which can be typed as `|-` and `===`".into());
        } else if !has_turnstile {
            return self.refuse(
                "this is not yet a judgement: that has a `⊢`, which can be typed as `|-`".into(),
            );
        }
        self.part(parts, |it| match it.at("⊢") {
            true => Ok(Env::default()),
            false => it.env(sort),
        })
    }

    /// A missing one means that a whole part is missing, so the error shows the judgement's form.
    fn comma_in(&mut self, form: &str) -> Read<()> {
        match self.eat(",") {
            true => Ok(()),
            false => self.refuse(format!(
                "expected `,` and one more part: this judgement has the form `{form}`"
            )),
        }
    }

    fn context(&mut self, parts: &mut Parts) -> Read<Env> {
        let env = self.leading_env(parts, Sort::TypeEnv)?;
        self.expect("⊢")?;
        Ok(env)
    }

    fn resulting_type(&mut self, parts: &mut Parts, sign: &'static str) -> Read<Output> {
        self.expect(sign)?;
        self.output(parts, |it| it.ty().map(Output::Type))
    }

    fn typing(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.context(parts)?;
        let term = self.part(parts, Self::sequence)?;
        Ok((
            Judgement::Typing(env, term),
            self.resulting_type(parts, ":")?,
        ))
    }

    /// `Γ, ψ ⊢ e : τ, ψ′`
    fn inference(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.leading_env(parts, Sort::TypeEnv)?;
        self.comma_in("Γ, ψ ⊢ e : τ, ψ′")?;
        let solution = self.part(parts, Self::store)?;
        self.expect("⊢")?;
        let term = self.part(parts, Self::term)?;
        self.expect(":")?;
        let output = self.output(parts, |it| {
            let ty = it.ty()?;
            it.comma_in("Γ, ψ ⊢ e : τ, ψ′")?;
            Ok(Output::Inferred(ty, it.store()?))
        })?;
        Ok((Judgement::Inference(env, solution, term), output))
    }

    /// `v ⇓ v′`
    fn strictness(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let value = self.part(parts, Self::value)?;
        self.expect("⇓")?;
        Ok((Judgement::Strict(value), self.output(parts, Self::result)?))
    }

    fn subtyping(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let left = self.part(parts, Self::ty)?;
        if self.eat(":>") {
            let sub = self.part(parts, Self::ty)?;
            parts.all.reverse();
            return Ok((Judgement::Subtype(sub, left), Output::Holds));
        }
        self.expect("<:")?;
        Ok((
            Judgement::Subtype(left, self.part(parts, Self::ty)?),
            Output::Holds,
        ))
    }

    fn equivalence(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let left = self.part(parts, Self::ty)?;
        self.expect("≡")?;
        Ok((
            Judgement::Equivalent(left, self.part(parts, Self::ty)?),
            Output::Holds,
        ))
    }

    /// `Γ ⊨ d`
    fn satisfaction(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.part(parts, |it| it.env(Sort::TypeEnv))?;
        self.expect("⊨")?;
        Ok((
            Judgement::Satisfies(env, self.part(parts, Self::member)?),
            Output::Holds,
        ))
    }

    /// `Γ ⊢ d ⊢ Γ′`
    fn declaration(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.context(parts)?;
        let member = self.part(parts, Self::member)?;
        self.expect("⊢")?;
        let after = self.output(parts, |it| it.env(Sort::TypeEnv).map(Output::Env))?;
        Ok((Judgement::Declares(env, member), after))
    }

    /// `(σ, σ′) ⊢ d ⊢ σ″`
    fn definition_of_values(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        self.expect("(")?;
        let before = self.part(parts, |it| it.env(Sort::ValueEnv))?;
        self.expect(",")?;
        let group = self.part(parts, |it| it.env(Sort::ValueEnv))?;
        self.expect(")")?;
        self.expect("⊢")?;
        let member = self.part(parts, Self::member)?;
        self.expect("⊢")?;
        let after = self.output(parts, |it| it.env(Sort::ValueEnv).map(Output::Env))?;
        Ok((
            Judgement::Defines {
                before,
                group,
                member,
                is_last: false,
            },
            after,
        ))
    }

    fn well_formedness(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.context(parts)?;
        if self.is_nth(0, TokenKind::Blank) && self.rest().len() == 1 {
            return self.expected("more than a blank");
        }
        Ok((
            Judgement::WellFormed(env, self.part(parts, Self::ty)?),
            Output::Holds,
        ))
    }

    fn evaluation(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let kind = self.language().evaluation;
        let mut env = Some(self.leading_env(parts, Sort::ValueEnv)?);
        let (mut store, mut functions) = (None, None);
        if kind == Evaluation::WithoutEnvironment {
            env = None;
            parts.all.clear();
        } else if kind == Evaluation::WithStore {
            self.comma_in("σ, M ⊢ e ⇒ v, M′")?;
            store = Some(self.part(parts, Self::store)?);
        } else if self.has(Construct::FirstOrderFunctions) {
            self.comma_in("σ, Λ ⊢ e ⇒ n")?;
            functions = Some(self.part(parts, |it| it.env(Sort::FunctionEnv))?);
        }
        self.expect("⊢")?;
        if functions.is_some() && self.at("def") {
            return self.refuse("a judgement is about the program's expression alone: its functions go in `Λ`, as in `[f ↦ (def f(x) = x)]`".into());
        }
        let arrow = self.evaluation_arrow();
        let term = self.part(parts, |it| it.up_to(arrow, Self::sequence))?;
        self.expect("⇒")?;
        let output = self.output(parts, Self::result)?;
        let judgement = match env.zip(functions) {
            Some((env, functions)) => Judgement::WithFunctions(env, functions, term),
            None => Judgement::Evaluation(env, store, term),
        };
        Ok((judgement, output))
    }

    fn result(&mut self) -> Read<Output> {
        // The rule for a sequence drops a value, and writes it so. The checker allows it nowhere else.
        let is_dropped = self.nth(0) == "_" && self.nth(1) == "," && self.has(Construct::Sequences);
        let value = match is_dropped.then(|| self.blank(Sort::Value)).transpose()? {
            Some(Meaning::Value(any)) => any,
            _ => self.value()?,
        };
        if matches!(self.nth(0), "+" | "-" | "*" | "/" | "%" | "<") {
            return self
                .refuse("a result is a value: work this out, and write what it gives".into());
        }
        if self.language().evaluation != Evaluation::WithStore {
            return Ok(Output::Value(value, None));
        }
        self.comma_in("σ, M ⊢ e ⇒ v, M′")?;
        Ok(Output::Value(value, Some(self.store()?)))
    }

    /// Where `⇒` is. In ASCII it is also a function's arrow, so it is the last that a result follows.
    fn evaluation_arrow(&mut self) -> usize {
        let (start, end, rest) = (self.place.at, self.place.end, self.rest());
        let find = |sign: &'static str| {
            let all = outside_brackets(rest).filter(move |position| rest[*position].text == sign);
            all.map(|position| start + position).collect::<Vec<_>>()
        };
        if let Some(arrow) = find("⇒").first() {
            return *arrow;
        }
        let arrows = find("=>");
        let mut latest = arrows.iter().rev().take(MOST_ARROWS_TRIED);
        let is_before_result = |arrow: &&usize| {
            self.whole(**arrow + 1..end, Stage::Running, Self::result)
                .is_ok()
        };
        let found = match arrows.len() {
            0 | 1 => None,
            _ => latest.find(is_before_result),
        };
        *found.or(arrows.last()).unwrap_or(&end)
    }

    fn definition_typing(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.context(parts)?;
        let member = self.part(parts, Self::member)?;
        if !self.eat("name") {
            return Ok((Judgement::MemberOk(env, member), Output::Holds));
        }
        self.expect("ok")?;
        Ok((Judgement::NameOk(env, member), Output::Holds))
    }

    fn one_variant(&mut self) -> Read<Variant> {
        match <[_; 1]>::try_from(self.variants()?) {
            Ok([variant]) => Ok(variant),
            Err(_) => self.expected("one variant"),
        }
    }

    fn variant_typing(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.context(parts)?;
        let variant = self.part(parts, Self::one_variant)?;
        Ok((Judgement::VariantOk(env, variant), Output::Holds))
    }

    fn case_typing(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.leading_env(parts, Sort::TypeEnv)?;
        self.expect(",")?;
        let variants = self.part(parts, Self::variants)?;
        self.expect(",")?;
        let substitution = self.part(parts, Self::type_substitution)?;
        self.expect("⊢")?;
        let case = self.part(parts, Self::cases)?;
        if case.patterns().len() != 1 {
            return self.expected("one case");
        }
        let matched = Rc::new(Matched::new(variants, substitution));
        Ok((
            Judgement::CaseTyping(env, matched, case),
            self.resulting_type(parts, ":")?,
        ))
    }

    /// `D creates σ` or `D, σ create M`
    fn creation(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let creator = self.part(parts, |it| {
            it.either(
                |it| it.member().map(Creator::Member),
                |it| it.one_variant().map(Creator::Variant),
            )
        })?;
        if self.eat("creates") {
            let created = |it: &mut Self| it.bindings(Sort::ValueEnv).map(Output::Created);
            return Ok((Judgement::CreatesEnv(creator), self.output(parts, created)?));
        }
        self.expect(",")?;
        let env = self.part(parts, |it| it.env(Sort::ValueEnv))?;
        self.expect("create")?;
        let cells = |it: &mut Self| it.store().map(|store| Output::Cells(it.cells_of(store)));
        Ok((
            Judgement::CreatesStore(creator, env),
            self.output(parts, cells)?,
        ))
    }

    fn bindings(&mut self, sort: Sort) -> Read<Bindings> {
        let env = self.env(sort)?;
        let bindings = self.world.objects.since(Env::default(), env);
        self.world.spend(bindings.len());
        Ok(bindings)
    }

    pub(super) fn cells_of(&mut self, store: Store) -> Cells {
        let contents = self.world.objects.version(store).map(|it| &it.contents);
        let cells: Cells = (contents.into_iter().flatten())
            .map(|(address, value)| (*address, *value))
            .collect();
        self.world.spend(cells.len());
        cells
    }

    /// `Γ ⊢ rs : τ ⇝ τ′`. One rule alone may be either of two judgements, which the checker tells apart.
    fn rules_typing(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let env = self.context(parts)?;
        let rules = self.part(parts, Self::cases)?;
        self.expect(":")?;
        let matched = self.part(parts, Self::ty)?;
        Ok((
            Judgement::RulesTyping(env, rules, matched),
            self.resulting_type(parts, "⇝")?,
        ))
    }

    fn pattern_typing(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let output = self.output(parts, |it| it.bindings(Sort::TypeEnv).map(Output::Context))?;
        self.expect("⊩")?;
        let pattern = self.part(parts, Self::whole_pattern)?;
        self.expect(":")?;
        Ok((
            Judgement::PatternTyping(pattern, self.part(parts, Self::ty)?),
            output,
        ))
    }

    fn value_or_error(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let term = self.part(parts, |it| it.up_to(it.place.end - 1, Self::term))?;
        if self.eat("err") {
            return Ok((Judgement::IsError(term), Output::Holds));
        }
        self.expect("val")?;
        Ok((Judgement::IsValue(term), Output::Holds))
    }

    fn step(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let term = self.part(parts, Self::term)?;
        self.expect("↦")?;
        Ok((
            Judgement::Step(term),
            self.output(parts, |it| it.term().map(Output::Term))?,
        ))
    }

    fn matching(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let output = self.output(parts, |it| it.substitution().map(Output::Substitution))?;
        self.expect("⊩")?;
        let pattern = self.part(parts, Self::whole_pattern)?;
        self.expect("◁")?;
        Ok((
            Judgement::Matches(pattern, self.part(parts, Self::term)?),
            output,
        ))
    }

    fn mismatch(&mut self, parts: &mut Parts) -> Read<(Judgement, Output)> {
        let value = self.part(parts, Self::term)?;
        self.expect("⊥")?;
        let pattern = self.part(parts, Self::whole_pattern)?;
        Ok((Judgement::Mismatches(value, pattern), Output::Holds))
    }
}
