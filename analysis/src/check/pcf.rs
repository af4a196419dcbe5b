//! PCF's statics (appendix B and section 3.1).

use super::*;
use crate::types::Head;
use treadle_syntax::Severity;

pub fn infer(c: &mut Checker, expr: ExprId, hint: Option<&Ty>) -> Ty {
    let nat = Ty::int;
    match &c.body.exprs[expr] {
        Expr::Name { name, .. } => {
            c.rule("var");
            c.lookup(*name)
        }
        Expr::Int(_) => c.operator("nat-I1", expr, &[], &nat(), nat()),
        &Expr::Unary(UnaryOp::Successor, operand) => {
            c.operator("nat-I2", expr, &[operand], &nat(), nat())
        }
        Expr::Match {
            form: MatchForm::Ifz,
            scrutinee,
            arms,
        } => {
            c.operator("nat-E", expr, &[*scrutinee], &nat(), nat());
            c.arms(expr, &nat(), arms, hint, Severity::Warning)
        }
        Expr::Let { groups, body } => c.let_in(expr, groups, *body, hint),
        Expr::Lambda { params, body } => {
            c.rule("→-I");
            c.lambda(params, *body, hint)
        }
        Expr::Call { callee, args } => {
            c.rule("→-E");
            let function = c.infer(*callee, None);
            c.call(expr, *callee, &function, args)
        }
        &Expr::Fix { param, body } => {
            c.rule("fix");
            c.parameters(&[param], Checker::annotation);
            let ty = c.out.binder(param.binder).clone();
            c.check(
                body,
                &ty,
                param.annotation.map_or(Why::Operand(expr), Why::Annotation),
            );
            ty
        }

        Expr::Unit => c.operator("unit-I", expr, &[], &nat(), Ty::unit()),
        Expr::Tuple(sides) => {
            c.rule("×-I");
            let hints = hint
                .filter(|hint| *hint.head() == Head::Tuple)
                .map_or(&[][..], Ty::parts);
            Ty::new(
                Head::Tuple,
                sides
                    .iter()
                    .enumerate()
                    .map(|(n, side)| c.infer(*side, hints.get(n)))
                    .collect::<Vec<_>>(),
            )
        }
        &Expr::Unary(UnaryOp::Project(side), pair) => {
            c.rule(if side == 0 { "×-E1" } else { "×-E2" });
            of_shape(c, expr, pair, Head::Tuple)
                .parts()
                .get(side as usize)
                .cloned()
                .unwrap_or_else(Ty::unknown)
        }

        &Expr::Abort(written, operand) => {
            let ty = c.annotation(written);
            c.operator("void-E", expr, &[operand], &Ty::atom(Head::Void), ty)
        }
        &Expr::Inject { side, types, value } => {
            c.rule(if side == Side::Left { "+-I1" } else { "+-I2" });
            let sides = c.annotations(&types);
            c.check(
                value,
                &sides[side as usize],
                Why::Annotation(types[side as usize]),
            );
            Ty::new(Head::Sum, sides)
        }
        Expr::Match {
            form: MatchForm::Case,
            scrutinee,
            arms,
        } => {
            c.rule("+-E");
            let sum = of_shape(c, expr, *scrutinee, Head::Sum);
            c.arms(expr, &sum, arms, hint, Severity::Warning)
        }

        Expr::Match {
            form: MatchForm::Match,
            scrutinee,
            arms,
        } => {
            c.rule("match");
            let matched = c.infer(*scrutinee, None);
            c.arms(expr, &matched, arms, hint, Severity::Warning)
        }
        _ => c.incomplete(expr, hint),
    }
}

/// The premise that `operand` has a product or a sum type.
fn of_shape(c: &mut Checker, eliminator: ExprId, operand: ExprId, wanted: Head) -> Ty {
    let ty = c.infer(operand, None);
    if *ty.head() == wanted || ty.is_unknown() {
        return ty;
    }
    c.error(
        Anchor::Expr(operand),
        TypeFault::WrongShape {
            eliminator,
            wanted,
            found: ty,
        },
    )
}
