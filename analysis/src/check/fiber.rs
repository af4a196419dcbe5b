//! FIBER has no static types. This works out what is certain of each value, should it be computed at all,
//! and warns where a rule of section 5 cannot apply. Whatever is uncertain is `Unknown`, and never warned about.

use super::*;
use crate::names::count;
use crate::types::Head;
use crate::types::usefulness::Shape;

pub fn infer(c: &mut Checker, expr: ExprId) -> Ty {
    match &c.body.exprs[expr] {
        Expr::Name { name, .. } => c.lookup(*name),
        Expr::Int(_) => Ty::int(),
        Expr::Bool(_) => Ty::boolean(),
        Expr::Nil => Ty::atom(Head::Nil),
        &Expr::Binary(BinaryOp::Cons, head, tail) => {
            let (head, rest) = (c.infer(head, None), operand(c, expr, tail, "a list on its right", is_list));
            Ty::new(Head::Cons, [head, if is_list(rest.head()) { rest } else { Ty::atom(Head::List) }])
        }
        &Expr::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
            operand(c, expr, left, "a Boolean on its left", |head| *head == Head::Boolean);
            either(Ty::boolean(), c.infer(right, None))
        }
        &Expr::Binary(op, left, right) => {
            let before = c.out.problems.len();
            operand(c, expr, left, "integers", |head| *head == Head::Int);
            let left_fails = c.out.problems.len() > before;
            operand(c, expr, right, "integers", |head| left_fails || *head == Head::Int);
            if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) && c.body.exprs[right] == Expr::Int(0.into()) {
                must_fail(c, Anchor::Expr(right), text!("this divides by zero"));
            }
            if op.is_arithmetic() { Ty::int() } else { Ty::boolean() }
        }
        &Expr::Unary(op, target) => unary(c, expr, op, target),
        &Expr::If { condition, then, otherwise } => {
            operand(c, expr, condition, "a Boolean condition", |head| *head == Head::Boolean);
            either(c.infer(then, None), otherwise.map_or_else(Ty::unknown, |otherwise| c.infer(otherwise, None)))
        }
        Expr::Tuple(parts) => Ty::new(Head::Tuple, c.infer_all(parts)),
        Expr::Let { groups, body } => c.let_in(expr, groups, *body, None),
        Expr::Lambda { params, body } => c.lambda(params, *body, None),
        Expr::Call { callee, args } => {
            let function = c.infer(*callee, None);
            c.infer_all(args);
            match function.head() {
                Head::Closure(params) if params.len() == args.len() => function.parts()[0].clone(),
                Head::Closure(params) => {
                    let counts = format!(" takes {}, but is given {}", count(params.len(), "argument"), args.len());
                    must_fail(c, Anchor::Head(expr), text!(Anchor::Expr(*callee), counts))
                }
                Head::Unknown => function,
                _ => {
                    must_fail(c, Anchor::Expr(*callee), text!("only a function can be called, but this is ", &function))
                }
            }
        }
        _ => c.incomplete(expr, None),
    }
}

fn unary(c: &mut Checker, expr: ExprId, op: UnaryOp, target: ExprId) -> Ty {
    let (wanted, accepts, result): (_, fn(&Head) -> bool, _) = match op {
        UnaryOp::Negate | UnaryOp::Successor => ("an integer", |head| *head == Head::Int, Ty::int()),
        UnaryOp::Not => ("a Boolean", |head| *head == Head::Boolean, Ty::boolean()),
        UnaryOp::IsEmpty | UnaryOp::NonEmpty => ("a list", is_list, Ty::boolean()),
        UnaryOp::Is(_) => ("", |_| true, Ty::boolean()),
        UnaryOp::Head => ("a list", is_list, Ty::unknown()),
        UnaryOp::Tail => ("a list", is_list, Ty::atom(Head::List)),
        UnaryOp::Project(_) => ("a tuple", |head| *head == Head::Tuple, Ty::unknown()),
    };
    let known = operand(c, expr, target, wanted, accepts);
    match (op, known.head()) {
        (UnaryOp::Head | UnaryOp::Tail, Head::Nil) => {
            must_fail(c, Anchor::Head(expr), text!("the empty list has no ", Anchor::Head(expr)))
        }
        (UnaryOp::Head | UnaryOp::Tail, Head::Cons) => known.parts()[usize::from(op == UnaryOp::Tail)].clone(),
        (UnaryOp::Project(position), Head::Tuple) => {
            known.parts().get(position as usize).cloned().unwrap_or_else(|| {
                must_fail(
                    c,
                    Anchor::Head(expr),
                    text!(format!("a tuple of {} values has no ", known.parts().len()), Anchor::Head(expr)),
                )
            })
        }
        _ => result,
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
            let shared = a.parts().iter().zip(b.parts()).map(|(a, b)| if a == b { a.clone() } else { Ty::unknown() });
            Ty::new(left.clone(), shared.collect::<Vec<_>>())
        }
        _ => Ty::unknown(),
    }
}

fn operand(c: &mut Checker, operation: ExprId, operand: ExprId, wanted: &str, accepts: impl Fn(&Head) -> bool) -> Ty {
    let known = c.infer(operand, None);
    if known.is_unknown() || accepts(known.head()) {
        return known;
    }
    must_fail(
        c,
        Anchor::Expr(operand),
        text!(Anchor::Head(operation), format!(" needs {wanted}, but this is "), &known),
    )
}

fn must_fail(c: &mut Checker, at: Anchor, message: Text) -> Ty {
    c.report(Problem::warning(Code::WillFail, at, message).help("the program stops with an error if it gets here"))
}

impl Checker<'_> {
    /// `val (x1, …, xn) = e`, which takes any tuple that is long enough.
    pub(super) fn destructure(&mut self, pat: PatId, parts: &[PatId], known: &Ty) -> Option<Shape> {
        if *known.head() == Head::Tuple && known.parts().len() >= parts.len() {
            parts.iter().zip(known.parts()).for_each(|(part, ty)| drop(self.pattern(*part, ty)));
        } else if !known.is_unknown() {
            must_fail(
                self,
                Anchor::Pat(pat),
                text!(format!("this pattern needs a tuple of at least {} values, but gets ", parts.len()), known),
            );
        }
        None
    }
}
