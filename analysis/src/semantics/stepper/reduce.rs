//! The reduction rules. The parts that a rule needs as values already are.

use super::*;
use crate::hir::{Primitive, UnaryOp, ValueKind};
use crate::run::INTEGER_BITS;
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use std::rc::Rc;

const STRING_BYTES: usize = 1 << 20;

type Reduced = Result<(Reduction, Term), Stuck>;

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
            Kind::Var(var, _) => {
                return Err(Stuck::Error(
                    Code::UnboundName,
                    format!("`{}` is not defined here", var.name),
                ));
            }
            Kind::Exit => {
                return Err(Stuck::Error(
                    Code::Exit,
                    "the program reached `exit`".into(),
                ));
            }
            Kind::Global(
                Global {
                    home: Home::Library(symbol),
                    ..
                },
                _,
            ) => (Reduction::Library, self.library_value(*symbol)),
            &Kind::Global(
                Global {
                    home: Home::Store(cell),
                    ..
                },
                _,
            ) => match &self.store[cell] {
                Cell {
                    kind: BinderKind::Lazy,
                    computed: false,
                    content,
                    ..
                } => (
                    Reduction::Force,
                    Term::new(Kind::Forcing(cell), vec![content.clone()], redex.range()),
                ),
                Cell { content, .. } => (Reduction::Read, content.clone()),
            },
            Kind::Forcing(cell) => {
                self.store[*cell].content = parts[0].clone();
                self.store[*cell].computed = true;
                (Reduction::Remember, parts[0].clone())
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
                (Reduction::Assign, Term::leaf(Kind::Unit))
            }
            Kind::Unary(op) => (
                Reduction::Unary(*op),
                self.unary(*op, &parts[0])
                    .ok_or_else(|| self.no_rule(redex))?,
            ),
            &Kind::Binary(op @ (BinaryOp::And | BinaryOp::Or))
                if let Kind::Bool(left) = kind(0) =>
            {
                (
                    Reduction::Binary(op),
                    parts[usize::from(*left == (op == BinaryOp::And))].clone(),
                )
            }
            Kind::Binary(BinaryOp::Concat)
                if let (Kind::Str(left), Kind::Str(right)) = (kind(0), kind(1)) =>
            {
                if left.len() + right.len() > STRING_BYTES {
                    return Err(Stuck::Error(
                        Code::SizeLimit,
                        "this string would be past the stepper's limit of 1 MB".into(),
                    ));
                }
                (
                    Reduction::Binary(BinaryOp::Concat),
                    Term::leaf(Kind::Str(left.iter().chain(&**right).copied().collect())),
                )
            }
            &Kind::Binary(op)
                if let (Kind::Int(left), Kind::Int(right)) = (kind(0), kind(1))
                    && (op.is_arithmetic() || op.is_comparison()) =>
            {
                (Reduction::Binary(op), self.arithmetic(op, left, right)?)
            }
            Kind::If if let Kind::Bool(truth) = *kind(0) => (
                Reduction::If(truth),
                parts
                    .get(2 - usize::from(truth))
                    .cloned()
                    .unwrap_or(Term::leaf(Kind::Unit)),
            ),
            Kind::Sequence => (
                Reduction::Sequence,
                if parts.len() == 2 {
                    parts[1].clone()
                } else {
                    redex.with_parts(parts[1..].to_vec())
                },
            ),
            Kind::Let(definitions, _) => self
                .define(definitions, parts)
                .ok_or_else(|| self.no_rule(redex))?,
            Kind::Call | Kind::TypeApply(_) => {
                self.apply(redex).ok_or_else(|| self.no_rule(redex))?
            }
            Kind::Match(form, patterns) => {
                let fitting = patterns
                    .iter()
                    .enumerate()
                    .find_map(|(arm, pattern)| Some((arm, bindings(pattern, &parts[0])?)));
                let failure = || {
                    Stuck::Error(
                        Code::MatchFailure,
                        format!(
                            "no rule of this `match` takes the value `{}`",
                            self.print(&parts[0], 80)
                        ),
                    )
                };
                let (arm, substitution) = fitting.ok_or_else(failure)?;
                (
                    Reduction::Match(*form, arm),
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
                (Reduction::Fold, units.iter().rfold(parts[1].clone(), call))
            }
            Kind::Field(name)
                if let Kind::Record(names) = kind(0)
                    && let Some(position) = names.iter().position(|field| field == name) =>
            {
                (Reduction::Field, parts[0].parts()[position].clone())
            }
            Kind::Fix(Param::Value(var, _)) => {
                let mut substitution = Substitution::default();
                substitution.value(var, redex);
                (Reduction::Fix, parts[0].substitute(&substitution))
            }
            Kind::Ascribe(_) => (Reduction::Ascribe, parts[0].clone()),
            Kind::Primitive(primitive, ..) => {
                (Reduction::Library, self.primitive(*primitive, redex)?)
            }
            _ => return Err(self.no_rule(redex)),
        })
    }

    fn no_rule(&self, redex: &Term) -> Stuck {
        Stuck::Error(
            Code::WrongValue,
            format!("no rule applies to `{}`", self.print(redex, 120)),
        )
    }

    fn library_value(&mut self, symbol: crate::hir::SymbolId) -> Term {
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
        integer(if self.file.dialect().wraps_at_31_bits {
            ((number + &half) % &whole + &whole) % whole - half
        } else {
            number
        })
    }

    fn arithmetic(&self, op: BinaryOp, left: &IBig, right: &IBig) -> Result<Term, Stuck> {
        use BinaryOp::*;
        Ok(match op {
            Divide | Remainder if right.is_zero() => {
                return Err(Stuck::Error(
                    Code::DivisionByZero,
                    "division by zero".into(),
                ));
            }
            // Each step prints its integers, which for the largest that a run allows would take
            // seconds.
            Multiply if left.bit_len() + right.bit_len() > INTEGER_BITS / 64 => {
                return Err(Stuck::Error(
                    Code::SizeLimit,
                    "this integer would be past the stepper's limit of 65,536 bits".into(),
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

    /// A new place in the store, named as `var` is shown unless an earlier one has that name.
    fn allocate(
        &mut self,
        var: &Var,
        kind: BinderKind,
        content: Term,
        substitution: &mut Substitution,
    ) {
        let promised = self.renamed.get_mut().remove(&var.id);
        let mut name = promised.unwrap_or(var.name.clone());
        while self.is_folded(&name) || self.renamed.get_mut().values().any(|shown| *shown == name) {
            let count = self.names.entry(var.name.clone()).or_default();
            *count += 1;
            name = Name::new(&format!("{}_{count}", var.name));
        }
        self.names.insert(name.clone(), 1);
        self.variables
            .extend((kind != BinderKind::Function).then_some(self.store.len()));
        substitution.value(
            var,
            &Term::leaf(Kind::Global(
                Global {
                    name: name.clone(),
                    kind,
                    home: Home::Store(self.store.len()),
                },
                Vec::new(),
            )),
        );
        self.store.push(Cell {
            name,
            kind,
            content,
            computed: false,
        });
    }

    fn define(&mut self, definitions: &[Definition], parts: &[Term]) -> Option<(Reduction, Term)> {
        let (body, values) = parts.split_last()?;
        let first = self.store.len();
        let mut values = values.iter().cloned();
        let mut substitution = Substitution::default();
        let mut reduction = Reduction::Definitions;
        for definition in definitions {
            match definition {
                Definition::Val {
                    mutable: true,
                    pattern,
                    ..
                } if let Pattern::Bind(var, _) = &**pattern => {
                    self.allocate(var, BinderKind::Var, values.next()?, &mut substitution);
                    reduction = Reduction::Var;
                }
                Definition::Val { pattern, .. } => {
                    (reduction, substitution) =
                        (Reduction::Val, bindings(pattern, &values.next()?)?)
                }
                Definition::Lazy(var, _) => {
                    self.allocate(var, BinderKind::Lazy, values.next()?, &mut substitution)
                }
                Definition::Fun { name, params, .. } => {
                    let function =
                        Term::new(Kind::Lambda(params.clone()), vec![values.next()?], None);
                    self.allocate(name, BinderKind::Function, function, &mut substitution);
                }
                Definition::Data { variants, .. } => variants
                    .iter()
                    .for_each(|(name, _)| _ = self.names.entry(name.clone()).or_insert(1)),
                Definition::Alias { .. } => {}
            }
        }
        for cell in self.store[first..]
            .iter_mut()
            .filter(|cell| cell.kind != BinderKind::Var)
        {
            cell.content = cell.content.substitute(&substitution);
        }
        Some((reduction, body.substitute(&substitution)))
    }

    fn apply(&mut self, redex: &Term) -> Option<(Reduction, Term)> {
        let (callee, args) = redex.parts().split_first()?;
        let (mut reduction, mut types) = match redex.kind() {
            Kind::TypeApply(ty) => (Reduction::TypeApply, std::slice::from_ref(ty)),
            _ => (Reduction::Apply, &[][..]),
        };
        let function = match callee.kind() {
            Kind::Global(global, written) => {
                types = if written.is_empty() { types } else { written };
                match global.home {
                    Home::Store(cell) => self.store[cell].content.clone(),
                    Home::Library(symbol) => {
                        reduction = Reduction::Library;
                        self.library_value(symbol)
                    }
                    Home::Folded => return None,
                }
            }
            _ => callee.clone(),
        };
        let Kind::Lambda(params) = function.kind() else {
            return None;
        };
        let (now, later) = params.split_at(if self.file.dialect().curried {
            1
        } else {
            params.len()
        });
        let mut substitution = Substitution::default();
        let mut types = types.iter();
        let mut args = args.iter();
        for param in now {
            match param {
                Param::Type(variable) => substitution.ty(variable, types.next()?),
                Param::Value(var, _) => substitution.value(var, args.next()?),
            }
        }
        let body = if later.is_empty() {
            function.parts()[0].clone()
        } else {
            Term::new(
                Kind::Lambda(later.to_vec()),
                function.parts().to_vec(),
                None,
            )
        };
        args.next()
            .is_none()
            .then(|| (reduction, body.substitute(&substitution)))
    }

    fn primitive(&mut self, primitive: Primitive, redex: &Term) -> Result<Term, Stuck> {
        let operands: Vec<&Kind> = redex.parts().iter().map(Term::kind).collect();
        let out_of_range = |position: &IBig| {
            Stuck::Error(
                Code::OutOfRange,
                format!("position {position} is out of range"),
            )
        };
        let at = |position: &IBig| usize::try_from(position).unwrap_or(usize::MAX);
        Ok(match (primitive, &operands[..]) {
            (Primitive::Argc, _) => integer(self.arguments.len()),
            (Primitive::Arg, [Kind::Int(position)]) => Term::leaf(Kind::Str(
                self.arguments
                    .get(at(position))
                    .ok_or_else(|| out_of_range(position))?
                    .bytes()
                    .map(u16::from)
                    .collect(),
            )),
            (Primitive::Fail, _) => {
                return Err(Stuck::Error(
                    Code::Exit,
                    format!(
                        "the program called `fail` with {}",
                        self.print(&redex.parts()[0], 2_000)
                    ),
                ));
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
            (Primitive::Sub, [Kind::Str(text), Kind::Int(position)]) => integer(
                *text
                    .get(at(position))
                    .ok_or_else(|| out_of_range(position))?,
            ),
            _ => return Err(self.no_rule(redex)),
        })
    }
}

/// What the pattern's variables stand for, if it fits the value.
fn bindings(pattern: &Rc<Pattern>, value: &Term) -> Option<Substitution> {
    let mut substitution = Substitution::default();
    let mut pending = vec![(pattern, value)];
    while let Some((pattern, value)) = pending.pop() {
        let parts = value.parts();
        match (&**pattern, value.kind()) {
            (Pattern::Wildcard(_), _)
            | (Pattern::Unit | Pattern::Variant(..), Kind::Unit)
            | (Pattern::Zero, Kind::Int(_)) => {}
            (Pattern::Bind(var, _), _) => substitution.value(var, value),
            (Pattern::Successor(inner), Kind::Unary(_)) => pending.push((inner, &parts[0])),
            (Pattern::Inject(wanted, inner), Kind::Inject(side, _)) if wanted == side => {
                pending.push((inner, &parts[0]))
            }
            (Pattern::Tuple(patterns), Kind::Tuple) if patterns.len() <= parts.len() => {
                pending.extend(patterns.iter().zip(parts))
            }
            (Pattern::Variant(wanted, _), Kind::Bool(truth))
                if (&*wanted.name == "True") == *truth => {}
            (Pattern::Variant(wanted, patterns), Kind::Construct(found))
                if wanted.id == found.id =>
            {
                pending.extend(patterns.iter().zip(parts))
            }
            (Pattern::Variant(wanted, patterns), Kind::Call)
                if let Kind::Construct(found) = parts[0].kind()
                    && wanted.id == found.id =>
            {
                pending.extend(patterns.iter().zip(&parts[1..]));
            }
            _ => return None,
        }
    }
    Some(substitution)
}
