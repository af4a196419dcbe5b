//! The reduction rules. The stepper has already evaluated the operands that each rule needs as
//! values.

use super::equality::are_equal;
use super::*;
use crate::hir::{BinaryOp, Primitive, UnaryOp, ValueKind};
use crate::runtime::{INTEGER_BITS, RuntimeError, Want};
use dashu_int::IBig;
use dashu_int::ops::BitTest;

use treadle_syntax::description::Evaluation;

const STRING_BYTES: usize = 1 << 20;

type Reduced = Result<(Rule, Term), Stuck>;

fn integer(number: impl Into<IBig>) -> Term {
    Term::leaf(Kind::Int(number.into()))
}

fn boolean(truth: bool) -> Term {
    Term::leaf(Kind::Bool(truth))
}

impl Stepper<'_> {
    pub(super) fn reduce(&mut self, redex: &Term) -> Reduced {
        let parts = redex.parts();
        let kind = |n: usize| parts[n].kind();
        Ok(match redex.kind() {
            Kind::Var(var, _) => (Rule::Read, self.free_name(var)?),
            Kind::Delayed => (Rule::Force, parts[0].clone()),
            Kind::Exit => return Err(RuntimeError::Exit.into()),
            Kind::Global(
                Global {
                    home: Home::Library(symbol),
                    ..
                },
                _,
            ) => (Rule::Library, self.library_value(*symbol)),
            &Kind::Global(
                Global {
                    home: Home::Store(cell),
                    ..
                },
                _,
            ) => match &self.store[cell] {
                // With no store, a lazy value is computed at each use.
                Cell {
                    kind: BinderKind::Lazy,
                    content,
                    ..
                } if self.file.language().evaluation != Evaluation::WithStore => {
                    (Rule::Force, content.clone())
                }
                Cell {
                    kind: BinderKind::Lazy,
                    computed: false,
                    content,
                    ..
                } => (
                    Rule::Force,
                    Term::new(Kind::Forcing(cell), vec![content.clone()], redex.range()),
                ),
                Cell { content, .. } => (Rule::Read, content.clone()),
            },
            Kind::Forcing(cell) => {
                self.store[*cell].content = parts[0].clone();
                self.store[*cell].computed = true;
                (Rule::Remember, parts[0].clone())
            }
            Kind::Assign
                if let Kind::Global(
                    Global {
                        home: Home::Store(cell),
                        ..
                    },
                    _,
                ) = kind(0) =>
            {
                self.store[*cell].content = parts[1].clone();
                self.store[*cell].computed = true;
                match self.file.language().semantics.every_name_is_variable {
                    true => (Rule::Assign, parts[1].clone()),
                    false => (Rule::Assign, Term::leaf(Kind::Unit)),
                }
            }
            Kind::Assign => {
                return Err(Stuck::TooLarge(
                    "the stepper cannot assign to a constructor or to a name of the library",
                ));
            }
            Kind::Unary(op @ UnaryOp::NewBox) => (Rule::Unary(*op), self.new_box(&parts[0])),
            Kind::Unary(op @ UnaryOp::GetBox) if let Kind::Address(_, cell) = kind(0) => {
                (Rule::Unary(*op), self.store[*cell].content.clone())
            }
            Kind::Binary(op @ BinaryOp::SetBox) if let Kind::Address(_, cell) = kind(0) => {
                self.store[*cell].content = parts[1].clone();
                (Rule::Binary(*op), parts[1].clone())
            }
            Kind::Unary(op) => (
                match op {
                    UnaryOp::IsEmpty => Rule::IsEmpty(Some(matches!(kind(0), Kind::Nil))),
                    _ => Rule::Unary(*op),
                },
                self.unary(*op, &parts[0])
                    .ok_or_else(|| self.no_rule(redex))?,
            ),
            &Kind::Binary(op @ (BinaryOp::And | BinaryOp::Or))
                if let Kind::Bool(left) = kind(0) =>
            {
                if self.tests_right_operand(op, &parts[0]) && !matches!(kind(1), Kind::Bool(_)) {
                    return Err(RuntimeError::Wrong(Want::Boolean, parts[1].clone()).into());
                }
                let result = match (op, left) {
                    (BinaryOp::And, true) | (BinaryOp::Or, false) => &parts[1],
                    _ => &parts[0],
                };
                (Rule::Binary(op), result.clone())
            }
            &Kind::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual))
                if self.file.language().semantics.equality_is_structural =>
            {
                (
                    Rule::Binary(op),
                    boolean(are_equal(&parts[0], &parts[1]) == (op == BinaryOp::Equal)),
                )
            }
            Kind::Binary(BinaryOp::Concat)
                if let (Kind::Str(left), Kind::Str(right)) = (kind(0), kind(1)) =>
            {
                if left.len() + right.len() > STRING_BYTES {
                    return Err(Stuck::TooLarge(
                        "this string would be past the stepper's limit of 1 MB",
                    ));
                }
                (
                    Rule::Binary(BinaryOp::Concat),
                    Term::leaf(Kind::Str(left.iter().chain(&**right).copied().collect())),
                )
            }
            &Kind::Binary(op)
                if let (Kind::Int(left), Kind::Int(right)) = (kind(0), kind(1))
                    && (op.is_arithmetic() || op.is_comparison()) =>
            {
                (Rule::Binary(op), self.arithmetic(op, left, right)?)
            }
            Kind::If if let Kind::Bool(truth) = *kind(0) => {
                let branch = parts.get(if truth { 1 } else { 2 }).cloned();
                let without_else = Term::leaf(Kind::Unit);
                (Rule::If(Some(truth)), branch.unwrap_or(without_else))
            }
            Kind::Sequence => (
                Rule::Sequence,
                if parts.len() == 2 {
                    parts[1].clone()
                } else {
                    redex.with_parts(parts[1..].to_vec())
                },
            ),
            Kind::Let(definitions, _) => self
                .define(definitions, redex)
                .ok_or_else(|| self.no_rule(redex))?,
            Kind::Call | Kind::TypeApply(_) => {
                self.apply(redex).ok_or_else(|| self.no_rule(redex))?
            }
            Kind::Match(form, patterns) => {
                let language = self.file.language();
                let fitting = patterns.iter().enumerate().find_map(|(arm, pattern)| {
                    Some((arm, binding::matched(language, pattern, &parts[0])?))
                });
                let failure = || RuntimeError::NoMatch(parts[0].clone());
                let (arm, values) = fitting.ok_or_else(failure)?;
                let substitution = self.bind_all(values);
                (
                    Rule::Match(*form, arm),
                    parts[1 + arm].substitute(&substitution),
                )
            }
            Kind::Fold(units) => {
                let call = |rest, unit: &u16| {
                    Term::new(
                        Kind::Call,
                        vec![parts[0].clone(), integer(*unit), rest],
                        redex.range(),
                    )
                };
                (Rule::Fold, units.iter().rfold(parts[1].clone(), call))
            }
            Kind::Field(name)
                if let Kind::Record(names) = kind(0)
                    && let Some(position) = names.iter().position(|field| field == name) =>
            {
                (Rule::Field, parts[0].parts()[position].clone())
            }
            Kind::Fix(Param::Value(var, _)) => {
                let mut substitution = Substitution::default();
                substitution.value(var, redex);
                (Rule::Fix, parts[0].substitute(&substitution))
            }
            Kind::Ascribe(_) => (Rule::Ascribe, parts[0].clone()),
            Kind::Primitive(primitive, ..) => (Rule::Library, self.primitive(*primitive, redex)?),
            _ => return Err(self.no_rule(redex)),
        })
    }

    pub(super) fn library_value(&mut self, symbol: crate::hir::SymbolId) -> Term {
        let owner = self
            .file
            .item_of(symbol.item)
            .expect("a library name has an item");
        self.library
            .entry(symbol)
            .or_insert_with(|| self.builder.library_value(owner, symbol))
            .clone()
    }

    fn wrapped(&self, number: IBig) -> Term {
        let half = IBig::from(1u32 << 30);
        let whole = IBig::from(1u32 << 31);
        integer(if self.file.language().semantics.wraps_at_31_bits {
            ((number + &half) % &whole + &whole) % whole - half
        } else {
            number
        })
    }

    fn arithmetic(&self, op: BinaryOp, left: &IBig, right: &IBig) -> Result<Term, Stuck> {
        use BinaryOp::*;
        Ok(match op {
            Divide | Remainder if right.is_zero() => {
                return Err(RuntimeError::DivisionByZero.into());
            }
            // Each step prints its integers, which for the largest that a run allows would take
            // seconds.
            Multiply if left.bit_len() + right.bit_len() > INTEGER_BITS / 64 => {
                return Err(Stuck::TooLarge(
                    "this integer would be past the stepper's limit of 65,536 bits",
                ));
            }
            Add => self.wrapped(left + right),
            Subtract => self.wrapped(left - right),
            Multiply => self.wrapped(left * right),
            Divide => self.wrapped(left / right),
            Remainder => self.wrapped(left % right),
            Equal => boolean(left == right),
            NotEqual => boolean(left != right),
            Less => boolean(left < right),
            LessEqual => boolean(left <= right),
            Greater => boolean(left > right),
            _ => boolean(left >= right),
        })
    }

    fn unary(&self, op: UnaryOp, value: &Term) -> Option<Term> {
        let is_cons = matches!(value.kind(), Kind::Binary(BinaryOp::Cons));
        Some(match (op, value.kind()) {
            (UnaryOp::Negate, Kind::Int(number)) => self.wrapped(-number),
            (UnaryOp::Not, Kind::Bool(truth)) => boolean(!truth),
            (UnaryOp::IsEmpty | UnaryOp::NonEmpty, Kind::Nil | Kind::Binary(_)) => {
                boolean(is_cons == (op == UnaryOp::NonEmpty))
            }
            (UnaryOp::Head | UnaryOp::Tail, _) if is_cons => {
                value.parts()[usize::from(op == UnaryOp::Tail)].clone()
            }
            (UnaryOp::Project(position), Kind::Tuple) => {
                value.parts().get(position as usize)?.clone()
            }
            (UnaryOp::Is(wanted), kind) => boolean(
                wanted
                    == match kind {
                        Kind::Int(_) => ValueKind::Int,
                        Kind::Bool(_) => ValueKind::Boolean,
                        Kind::Tuple => ValueKind::Tuple,
                        Kind::Nil | Kind::Binary(_) => ValueKind::List,
                        _ => ValueKind::Function,
                    },
            ),
            _ => return None,
        })
    }

    fn primitive(&mut self, primitive: Primitive, redex: &Term) -> Result<Term, Stuck> {
        let operands: Vec<&Kind> = redex.parts().iter().map(Term::kind).collect();
        let within = |what, position: &IBig, length: usize| match usize::try_from(position) {
            Ok(position) if position < length => Ok(position),
            _ => Err(RuntimeError::OutOfRange {
                what,
                position: position.try_into().unwrap_or(i64::MAX),
                length,
            }),
        };
        Ok(match (primitive, &operands[..]) {
            (Primitive::Argc, _) => integer(self.arguments.len()),
            (Primitive::Arg, [Kind::Int(position)]) => {
                let argument = &self.arguments[within("argument", position, self.arguments.len())?];
                Term::leaf(Kind::Str(argument.bytes().map(u16::from).collect()))
            }
            (Primitive::Fail, _) => {
                return Err(RuntimeError::Failed(redex.parts()[0].clone()).into());
            }
            (Primitive::Print, [Kind::Str(text)]) => {
                self.output.extend(
                    text.iter()
                        .take(OUTPUT_BYTES.saturating_sub(self.output.len()))
                        .map(|unit| *unit as u8),
                );
                Term::leaf(Kind::Unit)
            }
            (Primitive::Size, [Kind::Str(text)]) => integer(text.len()),
            (Primitive::Sub, [Kind::Str(text), Kind::Int(position)]) => {
                integer(text[within("byte", position, text.len())?])
            }
            _ => return Err(self.no_rule(redex)),
        })
    }
}
