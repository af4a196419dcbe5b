//! Warnings for the languages that have no static types. This works out what is certain about each
//! expression's value, and warns where no rule of evaluation can apply, as in `Nil.head`. Whatever is
//! uncertain has the type `Unknown`, and gets no warning.
//!
//! Operands are checked only once all have their values. So `true + k(6)` gets no warning where the
//! call may jump away.

use super::*;
use crate::types::Head;
use crate::types::usefulness::Shape;

/// What is known of the jumps in the function that is being checked.
#[derive(Default)]
pub struct Jumps {
    /// How many calls, `throw`s and `return`s have been met, in a language where those may jump.
    count: usize,
    is_in_function: bool,
    returned: Option<Ty>,
}

pub fn infer(c: &mut Checker, expr: ExprId) -> Ty {
    match &c.body.exprs[expr] {
        Expr::Name { name, .. } => named(c, *name),
        Expr::Sequence(parts) => c.sequence(parts, None),
        &Expr::Assign(name, value) => {
            c.lookup(name);
            c.infer(value, None)
        }
        &Expr::Binary(BinaryOp::SetBox, target, content) => {
            operand(c, expr, target, Wanted::Box);
            c.infer(content, None)
        }
        Expr::Int(_) => Ty::int(),
        Expr::Bool(_) => Ty::boolean(),
        Expr::Nil => Ty::atom(Head::Nil),
        &Expr::Binary(BinaryOp::Cons, head, tail) => {
            let head = c.infer(head, None);
            let rest = operand(c, expr, tail, Wanted::ListOnRight);
            Ty::new(
                Head::Cons,
                [
                    head,
                    if is_list(rest.head()) {
                        rest
                    } else {
                        Ty::atom(Head::List)
                    },
                ],
            )
        }
        &Expr::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
            operand(c, expr, left, Wanted::BooleanOnLeft);
            either(Ty::boolean(), c.infer(right, None))
        }
        &Expr::Binary(op, left, right) => {
            let first = c.infer(left, None);
            let (second, may_jump) = watching_jumps(c, |c| c.infer(right, None));
            let before = c.out.problems.len();
            if !may_jump {
                require(c, expr, left, first, Wanted::Integers);
            }
            if c.out.problems.len() == before {
                require(c, expr, right, second, Wanted::Integers);
            }
            if matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
                && c.body.exprs[right] == Expr::Int(0.into())
            {
                must_fail(c, Anchor::Expr(right), CertainFailure::DivisionByZero);
            }
            if op.is_arithmetic() {
                Ty::int()
            } else {
                Ty::boolean()
            }
        }
        &Expr::Unary(op, target) => unary(c, expr, op, target),
        &Expr::If {
            condition,
            then,
            otherwise,
        } => {
            operand(c, expr, condition, Wanted::Condition);
            either(
                c.infer(then, None),
                otherwise.map_or_else(Ty::unknown, |otherwise| c.infer(otherwise, None)),
            )
        }
        Expr::Tuple(parts) => Ty::new(Head::Tuple, c.infer_all(parts)),
        Expr::Let { groups, body } => c.let_in(expr, groups, *body, None),
        Expr::Lambda { params, body } => c.lambda(params, *body, None),
        Expr::Call { callee, args } => call(c, expr, *callee, args),
        &Expr::Capture(name, body) => {
            c.bind(name, Ty::atom(Head::Continuation));
            let value = c.infer(body, None);
            // Any value may be passed to the continuation.
            match c.body.binders[name].used {
                true => Ty::unknown(),
                false => value,
            }
        }
        &Expr::Try { body, handler } => {
            let (value, may_throw) = watching_jumps(c, |c| c.infer(body, None));
            let function = c.infer(handler, None);
            let handled = applied(c, Anchor::Expr(handler), handler, function, 1);
            note_jump(c);
            match may_throw {
                true => either(value, handled),
                false => value,
            }
        }
        &Expr::Throw(value) => {
            c.infer(value, None);
            note_jump(c);
            Ty::unknown()
        }
        &Expr::Return(value) => {
            let value = c.infer(value, None);
            if !c.jumps.is_in_function {
                return must_fail(c, Anchor::Head(expr), CertainFailure::ReturnOutsideFunction);
            }
            note_jump(c);
            c.jumps.returned = Some(c.jumps.returned.take().into_iter().fold(value, either));
            Ty::unknown()
        }
        _ => c.incomplete(expr, None),
    }
}

fn named(c: &mut Checker, name: UseId) -> Ty {
    let is_callers = c.language.has_dynamic_scope()
        && c.jumps.is_in_function
        && c.body.namespace_of(name) == Namespace::Value;
    if is_callers {
        return Ty::unknown();
    }
    let known = c.lookup(name);
    // An assignment may have given it any other value by now.
    if c.language.semantics.every_name_is_variable {
        Ty::unknown()
    } else {
        known
    }
}

fn note_jump(c: &mut Checker) {
    c.jumps.count += usize::from(c.language.has_jumps());
}

/// What `check` gives, and whether the code that it checks may jump away.
fn watching_jumps<T>(c: &mut Checker, check: impl FnOnce(&mut Checker) -> T) -> (T, bool) {
    let before = c.jumps.count;
    let result = check(c);
    (result, c.jumps.count > before)
}

fn call(c: &mut Checker, expr: ExprId, callee: ExprId, args: &[ExprId]) -> Ty {
    let function = c.infer(callee, None);
    let (_, may_jump) = watching_jumps(c, |c| c.infer_all(args));
    note_jump(c);
    let known = c.out.problems.len();
    let result = applied(c, Anchor::Head(expr), callee, function, args.len());
    if may_jump {
        c.out.problems.truncate(known);
    }
    result
}

/// The result of calling `function` with so many arguments. A wrong count is shown at `arguments`.
fn applied(c: &mut Checker, arguments: Anchor, callee: ExprId, function: Ty, given: usize) -> Ty {
    let (takes, result) = match function.head() {
        Head::Closure(params) => (params.len(), function.parts()[0].clone()),
        Head::Continuation => (1, Ty::unknown()),
        Head::Unknown => return function,
        _ => {
            let failure = CertainFailure::NotAFunction(function);
            return must_fail(c, Anchor::Expr(callee), failure);
        }
    };
    if takes == given {
        return result;
    }
    let counts = Counts { takes, given };
    must_fail(
        c,
        arguments,
        CertainFailure::ArgumentCount { callee, counts },
    )
}

fn unary(c: &mut Checker, expr: ExprId, op: UnaryOp, target: ExprId) -> Ty {
    let known = match op {
        UnaryOp::Negate | UnaryOp::Successor => operand(c, expr, target, Wanted::Integer),
        UnaryOp::Not => operand(c, expr, target, Wanted::Boolean),
        UnaryOp::IsEmpty | UnaryOp::NonEmpty | UnaryOp::Head | UnaryOp::Tail => {
            operand(c, expr, target, Wanted::List)
        }
        UnaryOp::Project(_) => operand(c, expr, target, Wanted::Tuple),
        UnaryOp::GetBox => operand(c, expr, target, Wanted::Box),
        UnaryOp::Is(_) | UnaryOp::NewBox => c.infer(target, None),
    };
    let parts = known.parts();
    match (op, known.head()) {
        (UnaryOp::Negate | UnaryOp::Successor, _) => Ty::int(),
        (UnaryOp::Not | UnaryOp::IsEmpty | UnaryOp::NonEmpty | UnaryOp::Is(_), _) => Ty::boolean(),
        (UnaryOp::Head | UnaryOp::Tail, Head::Nil) => {
            must_fail(c, Anchor::Head(expr), CertainFailure::EmptyList)
        }
        (UnaryOp::Head, Head::Cons) => parts[0].clone(),
        (UnaryOp::Tail, Head::Cons) => parts[1].clone(),
        (UnaryOp::Tail, _) => Ty::atom(Head::List),
        (UnaryOp::Project(position), Head::Tuple) => match parts.get(position as usize) {
            Some(part) => part.clone(),
            None => must_fail(
                c,
                Anchor::Head(expr),
                CertainFailure::ShortTuple {
                    length: parts.len(),
                },
            ),
        },
        (UnaryOp::NewBox, _) => Ty::atom(Head::Box),
        (UnaryOp::Head | UnaryOp::Project(_) | UnaryOp::GetBox, _) => Ty::unknown(),
    }
}

fn is_list(head: &Head) -> bool {
    matches!(head, Head::Nil | Head::Cons | Head::List)
}

/// What is certain of a value that is one of two.
fn either(a: Ty, b: Ty) -> Ty {
    match (a.head(), b.head()) {
        _ if a == b => a,
        (left, right) if is_list(left) && is_list(right) => Ty::atom(Head::List),
        // One level only, so that values that double at each line cost no more.
        (left, right) if left == right && a.parts().len() == b.parts().len() => {
            let shared = a
                .parts()
                .iter()
                .zip(b.parts())
                .map(|(a, b)| if a == b { a.clone() } else { Ty::unknown() });
            Ty::new(left.clone(), shared.collect::<Vec<_>>())
        }
        _ => Ty::unknown(),
    }
}

fn operand(c: &mut Checker, operation: ExprId, operand: ExprId, wanted: Wanted) -> Ty {
    let found = c.infer(operand, None);
    require(c, operation, operand, found, wanted)
}

fn require(c: &mut Checker, operation: ExprId, operand: ExprId, found: Ty, wanted: Wanted) -> Ty {
    let is_wanted = match wanted {
        Wanted::Integer | Wanted::Integers => *found.head() == Head::Int,
        Wanted::Boolean | Wanted::BooleanOnLeft | Wanted::Condition => {
            *found.head() == Head::Boolean
        }
        Wanted::List | Wanted::ListOnRight => is_list(found.head()),
        Wanted::Tuple => *found.head() == Head::Tuple,
        Wanted::Box => *found.head() == Head::Box,
    };
    if is_wanted || found.is_unknown() {
        return found;
    }
    must_fail(
        c,
        Anchor::Expr(operand),
        CertainFailure::Operand {
            operation,
            wanted,
            found,
        },
    )
}

fn must_fail(c: &mut Checker, at: Anchor, failure: CertainFailure) -> Ty {
    c.report(Severity::Warning, at, Fault::WillFail(failure))
}

impl Checker<'_> {
    /// Checks a function's body. Its result may also be what a `return` in it gives.
    pub(super) fn function_body(&mut self, check: impl FnOnce(&mut Self) -> Ty) -> Ty {
        let own = Jumps {
            is_in_function: true,
            ..Jumps::default()
        };
        let outer = std::mem::replace(&mut self.jumps, own);
        let last = check(self);
        let own = std::mem::replace(&mut self.jumps, outer);
        own.returned.into_iter().fold(last, either)
    }

    /// `val (x1, …, xn) = e`, which takes any tuple that is long enough.
    pub(super) fn destructure(&mut self, pat: PatId, parts: &[PatId], known: &Ty) -> Option<Shape> {
        if *known.head() == Head::Tuple && known.parts().len() >= parts.len() {
            parts
                .iter()
                .zip(known.parts())
                .for_each(|(part, ty)| drop(self.pattern(*part, ty)));
        } else if !known.is_unknown() {
            let failure = CertainFailure::Destructure {
                length: parts.len(),
                found: known.clone(),
            };
            must_fail(self, Anchor::Pat(pat), failure);
        }
        None
    }
}
