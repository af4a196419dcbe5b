//! Types, in either notation.

use super::names::{Meaning, Sort};
use super::{CURLY, ROUND, Read, Reader, SQUARE, Stage};
use crate::base::Name;
use crate::derivation::Notation;
use crate::hir::id_at;
use crate::proofs::tokens::TokenKind;
use crate::types::{Head, Ty};
use treadle_syntax::description::{BuiltinType, Construct, Syntax};

impl Reader<'_> {
    pub(super) fn ty(&mut self) -> Read<Ty> {
        self.nested(|it| {
            if let Some(polymorphic) = it.polymorphic_type()? {
                return Ok(polymorphic);
            }
            let parts = match it.language().syntax {
                Syntax::ScalaLike if it.has(Construct::SeveralParameters) && it.at("(") => {
                    it.listed(ROUND, Self::ty)?
                }
                Syntax::Pfpl => vec![it.sum_type()?],
                Syntax::ScalaLike | Syntax::MlLike => vec![it.type_atom()?],
            };
            match &parts[..] {
                [only] if !it.at("→") => return Ok(only.clone()),
                _ => it.expect("→")?,
            }
            Ok(Ty::function(parts, it.ty()?))
        })
    }

    /// `∀A.τ`, `[A] τ` or `[A, B](τ) → τ`, if one is here.
    fn polymorphic_type(&mut self) -> Read<Option<Ty>> {
        let binds_one = self.has(Construct::TypeAbstractions);
        let names = if binds_one && self.at("∀") {
            vec![self.quantifier()?]
        } else if binds_one && self.at("[") {
            vec![self.enclosed(SQUARE, Self::identifier)?]
        } else if self.has(Construct::PolymorphicValues) && self.at("[") {
            self.listed(SQUARE, Self::identifier)?
        } else {
            return Ok(None);
        };
        self.require_distinct(&names)?;
        let body = self.ty()?;
        if !binds_one && body.signature().is_none() && !body.is_unknown() {
            return self.expected("`→`, since only a function's type has type variables");
        }
        Ok(Some(body.bind_names(&names)))
    }

    /// `∀A.` or `forall[A]`
    pub(super) fn quantifier(&mut self) -> Read<Name> {
        if self.nth(0) == "forall" && self.nth(1) == "[" {
            self.note(Notation::Concrete);
            self.bump();
            return self.enclosed(SQUARE, Self::identifier);
        }
        self.note(Notation::Handout);
        self.expect("∀")?;
        let name = self.identifier()?;
        self.expect(".")?;
        Ok(name)
    }

    fn sum_type(&mut self) -> Read<Ty> {
        let grouped_right = |head: Head, sides: Vec<Ty>| {
            let whole = (sides.into_iter().rev())
                .reduce(|right, left| Ty::new(head.clone(), [left, right]));
            whole.unwrap_or_else(Ty::unknown)
        };
        let product = |it: &mut Self| {
            Ok(grouped_right(
                Head::Tuple,
                it.several("*", Self::type_atom)?,
            ))
        };
        Ok(grouped_right(Head::Sum, self.several("+", product)?))
    }

    fn type_atom(&mut self) -> Read<Ty> {
        if self.infers_types() && self.at_free_word(Sort::Type) && self.builtin_type().is_none() {
            return Ok(self.address()?.as_type());
        }
        if let Some(Meaning::Type(ty)) = self.named(Sort::Type)? {
            return Ok(ty);
        }
        match self.nth(0) {
            "(" => self.enclosed(ROUND, Self::ty),
            "{" if self.has(Construct::Records) => {
                let fields = self.listed(CURLY, |it| Ok((it.identifier()?, it.colon_type()?)))?;
                let (names, types): (Vec<Name>, Vec<Ty>) = fields.into_iter().unzip();
                self.require_distinct(&names)?;
                Ok(Ty::new(Head::Record(names.into()), types))
            }
            _ if self.language().has_plain_type_names() => match self.builtin_type() {
                Some(builtin) => {
                    self.bump();
                    Ok(Ty::builtin(builtin))
                }
                None if !self.is_nth(0, TokenKind::Word) => self.expected("a type"),
                None if self.has(Construct::TypeParameters) => Ok(Ty::new(
                    Head::Written(self.identifier()?),
                    self.type_arguments()?,
                )),
                None => Ok(Ty::named(&self.identifier()?)),
            },
            // Its rules compare types by how they are written.
            _ if self.has(Construct::DataTypes) && self.is_nth(0, TokenKind::Word) => {
                let name = self.identifier()?;
                Ok(Ty::new(Head::Written(name), self.type_arguments()?))
            }
            _ if let Some(builtin) = self.builtin_type() => {
                self.bump();
                Ok(Ty::builtin(builtin))
            }
            _ => self.expected("a type"),
        }
    }

    fn builtin_type(&mut self) -> Option<BuiltinType> {
        let word = self.nth(0);
        let language = self.language();
        let concrete = language.builtin_type(word);
        // The course's exams write `bool` also where the language has no Booleans.
        let mut signs = language.course.rule_notation?.signs.builtin_types.iter();
        let of_handout = signs.find(|(sign, _)| *sign == word).map(|(_, ty)| *ty);
        match (concrete, of_handout) {
            (Some(_), None) => self.note(Notation::Concrete),
            (None, Some(BuiltinType::Top | BuiltinType::Bot)) if !language.has_subtyping() => {
                return None;
            }
            (None, Some(_)) => self.note(Notation::Handout),
            _ => {}
        }
        concrete.or(of_handout)
    }

    pub(super) fn type_arguments(&mut self) -> Read<Vec<Ty>> {
        self.listed_if_any(SQUARE, Self::ty)
    }

    pub(super) fn colon_type(&mut self) -> Read<Ty> {
        self.expect(":")?;
        self.ty()
    }

    /// `: τ`, if it is here and the code keeps its types.
    pub(super) fn optional_annotation(&mut self) -> Read<Option<Ty>> {
        if !self.language().writes_types() || !self.at(":") {
            return Ok(None);
        }
        let ty = self.colon_type()?;
        Ok((!self.is_erased()).then_some(ty))
    }

    /// The same where a typing rule needs it.
    pub(super) fn annotation(&mut self) -> Read<Option<Ty>> {
        match self.place.stage == Stage::Typing && self.language().writes_types() {
            true => self.colon_type().map(Some),
            false => self.optional_annotation(),
        }
    }

    /// `['A, 'B]`
    pub(super) fn type_parameters(&mut self) -> Read<Vec<Ty>> {
        if !self.has(Construct::TypeParameters) {
            return Ok(Vec::new());
        }
        let mut names = self.listed_if_any(SQUARE, Self::type_variable)?;
        self.require_distinct(&names)?;
        names.retain(|_| !self.is_erased());
        Ok(names.into_iter().map(as_parameter).collect())
    }

    pub(super) fn type_variable(&mut self) -> Read<Name> {
        match self.nth(0).starts_with('\'') || self.language().has_plain_type_names() {
            true => self.identifier(),
            false => self.expected("a type variable, such as `'T`"),
        }
    }

    /// `['A ← Int, 'B ← Unit]`
    pub(super) fn type_substitution(&mut self) -> Read<Vec<(Name, Ty)>> {
        if let Some(Meaning::TypeArguments(pairs)) = self.named(Sort::TypeArguments)? {
            return Ok(pairs);
        }
        self.listed(SQUARE, |it| {
            let variable = it.type_variable()?;
            it.expect("←")?;
            Ok((variable, it.ty()?))
        })
    }
}

pub fn as_parameter(variable: Name) -> Ty {
    Ty::atom(Head::Var(variable, id_at(0)))
}
