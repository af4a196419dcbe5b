//! Environments of types and of values.

use super::names::{Meaning, Sort};
use super::{Problem, ROUND, Read, Reader, SQUARE};
use crate::base::Name;
use crate::derivation::objects::{Binding, Bindings, Data, Env, Generalised};
use crate::proofs::tokens::TokenKind;
use crate::term::{Definition, variable_names};
use crate::types::Ty;
use std::rc::Rc;
use treadle_syntax::Code;
use treadle_syntax::description::{Construct, Syntax, TypeSystem};

/// Looking a name up goes through every extension.
const MOST_EXTENSIONS: usize = 1_000;

impl Reader<'_> {
    pub(super) fn eat_empty(&mut self) -> bool {
        self.eat("∅") || self.eat("empty") || self.eat("·")
    }

    /// `sort` says whether it holds types or values.
    pub(super) fn env(&mut self, sort: Sort) -> Read<Env> {
        if self.language().syntax == Syntax::Pfpl && sort == Sort::TypeEnv && self.nth(1) == ":" {
            let bindings = self.entries(sort)?;
            return self.extended(Env::default(), bindings);
        }
        let base = match self.named(sort)? {
            Some(Meaning::Env(env)) => env,
            _ if self.eat_empty() || self.at("[") => Env::default(),
            _ if self.is_nth(0, TokenKind::Word) && self.nth(1) != ":" => {
                let message = format!("`{}` is not defined under `where`", self.nth(0));
                return Err(self.unreadable(Problem::Other(Code::UnusableName, message)));
            }
            _ => return self.expected("an environment, such as `∅` (or `{}`)"),
        };
        self.extensions(base, sort)
    }

    /// `[…][…]`, or in PCF `, x : τ`.
    pub(super) fn extensions(&mut self, mut env: Env, sort: Sort) -> Read<Env> {
        loop {
            let bindings = if self.at("[") && self.is_nth(1, TokenKind::Blank) && self.nth(2) == "]"
            {
                self.bump();
                if let Meaning::Env(blank) = self.blank(sort)? {
                    env = blank;
                }
                self.bump();
                continue;
            } else if self.at("[") {
                self.enclosed(SQUARE, |it| it.entries(sort))?
            } else if self.language().syntax == Syntax::Pfpl && self.eat(",") {
                self.entries(sort)?
            } else {
                return Ok(env);
            };
            env = self.extended(env, bindings)?;
        }
    }

    pub(super) fn extended(&mut self, env: Env, bindings: Bindings) -> Read<Env> {
        if self.world.is_blank(env.0) {
            return Ok(env);
        }
        let earlier = env.0.and_then(|object| self.names.lengths.get(&object));
        let length = earlier.map_or(1, |length| length + 1);
        if length > MOST_EXTENSIONS {
            let message = "this environment is made of more than 1,000 extensions".into();
            return Err(self.unreadable(Problem::Other(Code::SizeLimit, message)));
        }
        let extended = self.world.objects.extend(env, bindings);
        (self.names.lengths).extend(extended.0.map(|object| (object, length)));
        Ok(extended)
    }

    pub(super) fn entries(&mut self, sort: Sort) -> Read<Bindings> {
        if self.at("]") {
            return Ok(Vec::new());
        }
        self.several(",", |it| {
            let name = it.variable()?.name;
            let binding = match sort {
                Sort::TypeEnv => it.type_binding(&name)?,
                Sort::FunctionEnv => it.function_binding(&name)?,
                _ => it.value_binding()?,
            };
            Ok((name, binding))
        })
    }

    fn value_binding(&mut self) -> Read<Binding> {
        self.expect("↦")?;
        match self.has(Construct::Variables) {
            true => self.address().map(Binding::Address),
            false => self.value().map(Binding::Value),
        }
    }

    fn function_binding(&mut self, name: &Name) -> Read<Binding> {
        self.expect("↦")?;
        let start = self.place.at;
        let member = match self.at("(") {
            true => self.enclosed(ROUND, Self::member)?,
            false => self.member()?,
        };
        if matches!(&member.definition, Definition::Fun { name: own, .. } if own.name == *name) {
            return Ok(Binding::Function(member));
        }
        self.place.at = start;
        self.refuse(format!(
            "`{name}` must be mapped to the definition of `{name}`"
        ))
    }

    /// `∀α₁, α₂.τ`, or a type alone.
    pub(super) fn generalised(&mut self) -> Read<Generalised> {
        let mut variables = Vec::new();
        if self.eat("∀") {
            while !self.eat(".") {
                variables.push(self.address()?);
                self.eat(",");
            }
        }
        Ok(Generalised {
            variables,
            ty: self.ty()?,
        })
    }

    fn type_binding(&mut self, name: &Name) -> Read<Binding> {
        if self.infers_types() {
            self.expect(if self.at("↦") { "↦" } else { ":" })?;
            return self.generalised().map(Binding::Generalised);
        } else if self.has(Construct::Enums) && self.eat("=") {
            return self.enum_binding();
        } else if self.language().has_plain_type_names() && (self.at(",") || self.at("]")) {
            return Ok(Binding::TypeVariable);
        } else if self.language().type_system != TypeSystem::Generic {
            return self.colon_type().map(Binding::Type);
        } else if name.starts_with('\'') {
            return Ok(Binding::TypeVariable);
        } else if self.eat("=") {
            return self.data_binding();
        }
        self.expect(":")?;
        // `x : τ` is short for `x : (τ, val)`.
        let last = self.rest().first().map_or(0, |open| open.reach as usize);
        let has_mutability = last > 1 && matches!(self.nth(last - 1), "val" | "var");
        let ((quantified, ty), mutable) = match has_mutability {
            true => self.enclosed(ROUND, |it| {
                let scheme = it.scheme()?;
                it.expect(",")?;
                Ok((scheme, it.bump() == "var"))
            })?,
            false => (self.scheme()?, false),
        };
        Ok(Binding::Scheme {
            quantified,
            ty,
            mutable,
        })
    }

    /// `∀'A, 'B. τ`, or a type alone.
    fn scheme(&mut self) -> Read<(Vec<Name>, Ty)> {
        let mut quantified = Vec::new();
        if self.eat("∀") {
            if !self.at(".") {
                quantified = self.several(",", Self::type_variable)?;
            }
            self.expect(".")?;
        }
        Ok((quantified, self.ty()?))
    }

    fn data_binding(&mut self) -> Read<Binding> {
        let start = self.place.at;
        let member = self.member()?;
        let Definition::Data {
            params, variants, ..
        } = &member.definition
        else {
            self.place.at = start;
            return self.expected("the definition of a type");
        };
        let data = Data::new(member.clone(), variable_names(params), variants.clone());
        Ok(Binding::Data(Rc::new(data)))
    }
}
