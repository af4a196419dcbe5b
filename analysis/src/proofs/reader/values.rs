//! Values, addresses and stores.

use super::names::{Meaning, Sort};
use super::{CURLY, Place, ROUND, Read, Reader, SQUARE, Stage};
use crate::base::Name;
use crate::derivation::objects::{Address, Env, Id, Store, Value};
use crate::proofs::tokens::TokenKind;
use crate::term::{Kind, Term};
use treadle_syntax::description::{Construct, Evaluation};

pub const ANGLES: [&str; 2] = ["⟨", "⟩"];

impl Reader<'_> {
    pub(super) fn value(&mut self) -> Read<Id> {
        self.nested(|it| {
            let head = it.simple_value()?;
            if !it.has(Construct::Lists) || !it.eat("::") {
                return Ok(head);
            }
            let list = Value::Cons(head, it.value()?);
            Ok(it.world.objects.make(list))
        })
    }

    pub(super) fn simple_value(&mut self) -> Read<Id> {
        use Construct::*;
        if self.has(Boxes) && self.at_free_word(Sort::Value) {
            let address = self.address()?;
            return Ok(self.world.objects.make(Value::Box(address)));
        }
        if let Some(Meaning::Value(value)) = self.named(Sort::Value)? {
            return Ok(value);
        }
        let value = match self.nth(0) {
            _ if self.at_integer() => Value::Int(self.integer()?),
            _ if self.is_nth(0, TokenKind::String) => Value::Str(self.string()),
            "true" | "false" if self.has(Booleans) => Value::Bool(self.bump() == "true"),
            "Nil" if self.has(Lists) && self.eat("Nil") => Value::Nil,
            "Cons" if self.has(Lists) && self.eat("Cons") => Value::Cons(
                self.nested(Self::simple_value)?,
                self.nested(Self::simple_value)?,
            ),
            "(" => match &self.listed(ROUND, Self::value)?[..] {
                [] if self.has(Unit) => Value::Unit,
                [only] => return Ok(*only),
                parts @ [_, _, ..] if self.has(Tuples) => Value::Tuple(parts.into()),
                _ => return self.expected("one value in the parentheses before this"),
            },
            "{" if self.has(Records) => {
                let fields = self.listed(CURLY, |it| it.field(Self::value))?;
                let (names, parts): (Vec<Name>, Vec<Id>) = fields.into_iter().unzip();
                self.require_distinct(&names)?;
                Value::Record(names.into(), parts)
            }
            "<" if self.has(Continuations) => self.enclosed(ANGLES, |it| {
                let continuation = |it: &mut Self| it.tasks_and_stack().map(Value::Continuation);
                it.either(continuation, Self::inside_angles)
            })?,
            "<" if self.has(Functions) => self.enclosed(ANGLES, Self::inside_angles)?,
            "λ" if self.has(Functions) => {
                return self.refuse(
                    "a function's value is a closure, which has an environment too: `⟨λx.e, σ⟩`"
                        .into(),
                );
            }
            _ if self.has(DataTypes) && self.is_nth(0, TokenKind::Word) => {
                let name = self.identifier()?;
                match self.language().notation.bare_variants {
                    true => Value::Variant(name, self.listed_if_any(ROUND, Self::value)?),
                    false => Value::Variant(name, self.listed(ROUND, Self::value)?),
                }
            }
            _ => return self.expected("a value"),
        };
        Ok(self.world.objects.make(value))
    }

    /// Of `⟨λx.e, σ⟩`, `⟨⟨e, σ⟩⟩` or `⟨x⟩`.
    fn inside_angles(&mut self) -> Read<Value> {
        let has_delayed =
            self.has(Construct::LazyValues) || self.language().semantics.passes_by_name;
        if has_delayed && self.at("<") {
            let (body, env) = self.enclosed(ANGLES, Self::code_and_env)?;
            return Ok(Value::Delayed { body, env });
        } else if self.has(Construct::DataTypes) && self.nth(1) == ">" {
            return self.identifier().map(Value::Constructor);
        }
        let start = self.place.at;
        let (function, env) = self.code_and_env()?;
        if let Kind::Lambda(params) = function.kind() {
            return Ok(Value::of_abstraction(params, function.body(), env));
        }
        self.place.at = start;
        self.expected("a function, as in `⟨λx.e, σ⟩`")
    }

    fn code_and_env(&mut self) -> Read<(Term, Env)> {
        let outer = self.place;
        self.place.stage = Stage::Running;
        self.place.is_in_closure = true;
        let code = self.term();
        self.place = Place {
            at: self.place.at,
            ..outer
        };
        let code = code?;
        self.expect(",")?;
        let env = match self.awaited_env() {
            Some(base) => self.extensions(base, Sort::ValueEnv)?,
            None => self.env(Sort::ValueEnv)?,
        };
        Ok((code, env))
    }

    /// Any word or number can be one.
    pub(super) fn address(&mut self) -> Read<Address> {
        if !self.is_nth(0, TokenKind::Word) && !self.is_nth(0, TokenKind::Number) {
            return self.expected("an address, such as `a1`");
        }
        let spelling = self.bump();
        Ok((self.world.addresses).named(&mut self.world.objects, spelling))
    }

    /// What a store has at an address, or a solution for a variable.
    fn content(&mut self) -> Read<Id> {
        if !self.infers_types() {
            return self.value();
        }
        if self.is_nth(0, TokenKind::Blank) && matches!(self.nth(1), "," | "]") {
            return self.value();
        }
        let ty = if self.eat("•") {
            None
        } else {
            Some(self.ty()?)
        };
        Ok(self.world.objects.make(Value::Type(ty)))
    }

    pub(super) fn store(&mut self) -> Read<Store> {
        let mut store = match self.named(Sort::Store)? {
            _ if self.language().evaluation != Evaluation::WithStore && !self.infers_types() => {
                return self.expected("no store");
            }
            Some(Meaning::Store(store)) => store,
            _ if self.eat_empty() || self.at("[") => Store::default(),
            _ if self.infers_types() => return self.expected("a solution, such as `[α ↦ •]`"),
            _ => return self.expected("a store"),
        };
        while self.at("[") {
            let cells = self.listed(SQUARE, |it| {
                let address = it.address()?;
                if it.at("(") {
                    return it.refuse(
                        "write the address itself here: look it up, as in `[a1 ↦ …]`".into(),
                    );
                }
                it.expect("↦")?;
                Ok((address, it.content()?))
            })?;
            if !self.world.is_blank(store.0) {
                store = self.world.objects.update(store, cells);
            }
        }
        Ok(store)
    }
}
