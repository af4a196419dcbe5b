//! Side conditions. The rules have many shapes of them, so a line is read in the shape of the one
//! that a rule asks for: `x ∈ Domain(Γ)` has the line read as a name, `∈ Domain(`, and an environment.

use super::names::Sort;
use super::{Problem, Read, Reader, Stage};
use crate::derivation::objects::{Env, Frame};
use crate::derivation::phrase::{Code as Piece, Part};
use crate::proofs::outline::Tokens;
use crate::proofs::tokens::{TokenKind, lex, outside_brackets};
use treadle_syntax::Code;

const SIGNS_OF_JUDGEMENTS: [&str; 7] = ["⊢", "⊩", "⊨", "≡", "<:", ":>", "⇒"];
const SIGNS_OF_CONDITIONS: [&str; 7] = ["∈", "∉", "notin", "≠", "≤", "distinct", "permutation"];

impl Reader<'_> {
    pub(super) fn is_condition(&self, tokens: Tokens) -> bool {
        let has = |signs: &[&str]| self.has_any(&tokens, signs);
        let line = &self.outline.tokens[tokens.clone()];
        // These two also stand in code, which is what the judgements with no `⊢` are about.
        let is_in_code = has(&["creates", "create", "end"]);
        let has_in_or_equals = has(&["in", "="]) && !is_in_code && line[0].text != "in";
        let is_step = has(&["↦"]) || matches!(line[line.len() - 1].text, "val" | "err");
        let is_mismatch = has(&["⊥"]) && !self.language().has_subtyping();
        !has(&SIGNS_OF_JUDGEMENTS[..])
            && !is_mismatch
            && (has(&SIGNS_OF_CONDITIONS) || has_in_or_equals && !is_step)
    }

    /// What can be said of a side condition without knowing which it is.
    pub(super) fn condition_outline(&mut self) -> Read<()> {
        let mut open = 0;
        let mut last = "";
        while let Some(token) = self.rest().first() {
            let is_greek = token.is_word() && !token.text.starts_with(|c: char| c.is_ascii());
            match token.text {
                "(" | "[" | "{" if token.reach == 0 => {
                    return self.refuse(format!("this `{}` is never closed", token.text));
                }
                "(" | "[" | "{" => open += 1,
                ")" | "]" | "}" if open == 0 => return self.expected("no more brackets"),
                ")" | "]" | "}" => open -= 1,
                name if is_greek
                    && !self.is_name_taken(name)
                    && !(self.infers_types() && self.at_free_word(Sort::Type)) =>
                {
                    let message = format!("`{name}` is not defined under `where`");
                    return Err(self.unreadable(Problem::Other(Code::UnusableName, message)));
                }
                _ => {}
            }
            last = self.bump();
        }
        match SIGNS_OF_CONDITIONS.contains(&last) || matches!(last, "in" | "=") {
            true => self.expected("the rest of the side condition"),
            false => Ok(()),
        }
    }

    /// Whether the tokens say what `asked` does. `is_typing` tells which kind of rule asks.
    pub fn says(&mut self, tokens: Tokens, asked: &Part, is_typing: bool) -> bool {
        let stage = if is_typing {
            Stage::Typing
        } else {
            Stage::Running
        };
        let written = self.whole(tokens.clone(), stage, |it| it.like(asked));
        if written.is_ok_and(|written| self.world.same_part(asked, &written)) {
            return true;
        }
        // The handout writes `α ∉ ψ` for short.
        if let Part::Phrase("{} ∉ {}", parts) = asked
            && let [_, Part::Store(_)] = parts[..]
        {
            return self.says(
                tokens,
                &Part::Phrase("{} ∉ Domain({})", parts.clone()),
                is_typing,
            );
        }
        // `Γ₁ = Γ; tbind(…)` may be written with its right side worked out.
        let Part::Phrase(shape, parts) = asked else {
            return false;
        };
        let (true, [defined @ (Part::Env(_) | Part::Store(_)), ..]) =
            (shape.starts_with("{} = "), &parts[..])
        else {
            return false;
        };
        let sides = self.whole(tokens, stage, |it| {
            let left = it.like(defined)?;
            it.expect("=")?;
            Ok([left, it.joined_like(defined)?])
        });
        sides.is_ok_and(|sides| sides.iter().all(|side| self.world.same_part(defined, side)))
    }

    /// An environment or a store, to which each `; […]` adds.
    fn joined_like(&mut self, model: &Part) -> Read<Part> {
        let mut whole = self.like(model)?;
        while self.eat(";") {
            whole = match (whole, self.like(model)?) {
                (Part::Env(env), Part::Env(more)) => {
                    let bindings = self.world.objects.since(Env::default(), more);
                    self.world.spend(bindings.len());
                    self.extended(env, bindings)?.into()
                }
                (Part::Store(store), Part::Store(more)) => {
                    let cells = self.cells_of(more);
                    self.world.objects.update(store, cells).into()
                }
                _ => return self.expected("an environment"),
            };
        }
        Ok(whole)
    }

    /// Reads a part of the same shape as `model`.
    fn like(&mut self, model: &Part) -> Read<Part> {
        let env_sort = match self.place.stage {
            Stage::Typing => Sort::TypeEnv,
            Stage::Running => Sort::ValueEnv,
        };
        Ok(match model {
            Part::Phrase(shape, models) => Part::Phrase(shape, self.phrase_like(shape, models)?),
            Part::List(separator, models) => {
                let mut parts = Vec::new();
                for model in models {
                    self.words(if parts.is_empty() { "" } else { separator })?;
                    parts.push(self.like(model)?);
                }
                Part::List(separator, parts)
            }
            Part::Word(word) => self.words(word).map(|()| Part::Word(word))?,
            Part::Name(_) => Part::Name(self.identifier()?),
            Part::Number(_) if let Ok(number) = self.nth(0).parse() => {
                self.bump();
                Part::Number(number)
            }
            Part::Named(named) => self.named_like(&named.part)?,
            Part::Type(_) | Part::WholeType(_) => Part::Type(self.ty()?),
            Part::Scheme(_) => Part::Scheme(self.generalised()?),
            Part::Term(_) | Part::InnerTerm(_) => Part::Term(self.term()?),
            Part::Code(_, Piece::Member(_)) | Part::WholeCode(Piece::Member(_)) => {
                Part::WholeCode(Piece::Member(self.member()?))
            }
            Part::Code(_, Piece::Variants(_)) | Part::WholeCode(Piece::Variants(_)) => {
                Part::WholeCode(Piece::Variants(self.variants()?))
            }
            Part::Code(_, Piece::Cases(_)) | Part::EachCase(_) => {
                Part::WholeCode(Piece::Cases(self.cases()?))
            }
            Part::Value(_) | Part::WholeValue(_) => Part::Value(self.value()?),
            Part::Env(env)
                if self
                    .world
                    .objects
                    .frame(*env)
                    .is_some_and(Frame::holds_functions) =>
            {
                Part::Env(self.env(Sort::FunctionEnv)?)
            }
            Part::Env(_) | Part::WholeEnv(_) => Part::Env(self.env(env_sort)?),
            Part::Entries(_) => Part::Entries(self.entries(env_sort)?),
            Part::Store(_) => Part::Store(self.store()?),
            Part::Address(_) => Part::Address(self.address()?),
            _ => return self.expected("a side condition"),
        })
    }

    fn phrase_like(&mut self, shape: &'static str, models: &[Part]) -> Read<Vec<Part>> {
        let mut pieces = shape.split("{}");
        self.words(pieces.next().unwrap_or_default())?;
        let mut parts = Vec::new();
        for (model, after) in models.iter().zip(pieces) {
            // In `Γ[α]` the last brackets are the shape's own, and no part of `Γ`.
            let end = match after.starts_with('[') {
                true => self.place.at + outside_brackets(self.rest()).last().unwrap_or(0),
                false => self.part_end(after),
            };
            parts.push(self.up_to(end, |it| it.like(model))?);
            self.words(after)?;
        }
        Ok(parts)
    }

    /// In ASCII, `∈` is a word that code may hold too, so a part before it stops at the last one.
    fn part_end(&self, after: &str) -> usize {
        let rest = self.rest();
        let sign = outside_brackets(rest).filter(|position| rest[*position].spells("∈"));
        match sign.last().filter(|_| after.starts_with(" ∈")) {
            Some(position) => self.place.at + position,
            None => self.place.end,
        }
    }

    /// A part that may be written out, or have a name. The readers of the other sorts take names too.
    fn named_like(&mut self, model: &Part) -> Read<Part> {
        let is_plain = matches!(model, Part::Phrase(..) | Part::List(..) | Part::Entries(_));
        let at_name =
            is_plain && self.is_nth(0, TokenKind::Word) && !matches!(self.nth(1), ":" | "↦" | "→");
        match at_name.then(|| self.definition_of(self.place.at)).flatten() {
            Some((_, body)) => {
                self.bump();
                self.whole(body, self.place.stage, |it| it.like(model))
            }
            None => self.like(model),
        }
    }

    fn words(&mut self, words: &'static str) -> Read<()> {
        let mut tokens = Vec::new();
        lex(self.language(), words, 0, &mut tokens);
        tokens.iter().try_for_each(|token| self.expect(token.text))
    }
}
