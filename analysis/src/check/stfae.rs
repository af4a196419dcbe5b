//! STFAE's typing and subtyping rules (section 4).

use super::annotation::record;
use super::trace::Fact;
use super::*;
use crate::types::Head;
use rustc_hash::FxHashSet;

pub fn infer(c: &mut Checker, expr: ExprId, hint: Option<&Ty>) -> Ty {
    let number = Ty::int;
    match &c.body.exprs[expr] {
        Expr::Int(_) => c.operator("τ-Num", expr, &[], &number(), number()),
        &Expr::Binary(BinaryOp::Add, left, right) => {
            c.operator("τ-Add", expr, &[left, right], &number(), number())
        }
        &Expr::Binary(_, left, right) => {
            c.operator("τ-Mul", expr, &[left, right], &number(), number())
        }
        Expr::Name { name, .. } => {
            c.rule("τ-Id");
            c.lookup(*name)
        }
        Expr::Let { groups, body } => c.let_in(expr, groups, *body, hint),
        Expr::Lambda { params, body } => {
            c.rule("τ-Fun");
            c.lambda(params, *body, hint)
        }
        Expr::Call { callee, args } => {
            c.rule("τ-App");
            let function = c.infer(*callee, None);
            c.call(expr, *callee, &function, args)
        }
        Expr::Record(fields) => {
            c.rule("τ-Record");
            record(fields.iter().map(|(name, value)| {
                (
                    name.clone(),
                    c.infer(*value, hint.and_then(|hint| hint.field(name))),
                )
            }))
        }
        Expr::Field(target, name) => {
            c.rule("τ-Access");
            let ty = c.infer(*target, None);
            ty.field(name)
                .cloned()
                .unwrap_or_else(|| no_field(c, expr, &ty, name))
        }
        Expr::Exit => c.operator("τ-Exit", expr, &[], &number(), Ty::atom(Head::Bot)),
        _ => c.incomplete(expr, hint),
    }
}

fn no_field(c: &mut Checker, expr: ExprId, ty: &Ty, name: &Name) -> Ty {
    if ty.is_unknown() {
        return Ty::unknown();
    }
    c.error(
        Anchor::Head(expr),
        TypeFault::NoField {
            ty: ty.clone(),
            name: name.clone(),
        },
    )
}

/// `found <: expected`, or the path to the part that fails.
pub fn subtype(c: &mut Checker, found: &Ty, expected: &Ty) -> Result<(), Misfit> {
    let mut search = Search {
        proved: FxHashSet::default(),
        path: Vec::new(),
    };
    search.subtype(c, found, expected)
}

struct Search {
    proved: FxHashSet<(Ty, Ty)>,
    path: Vec<Part>,
}

impl Search {
    fn subtype(&mut self, c: &mut Checker, sub: &Ty, sup: &Ty) -> Result<(), Misfit> {
        let statement = || Fact::Subtype {
            sub: sub.clone(),
            sup: sup.clone(),
        };
        c.fact("", statement, |c| {
            match (sub.head(), sup.head()) {
                _ if sub == sup => c.rule("S-Refl"),
                (Head::Bot, _) => c.rule("S-Bot"),
                (_, Head::Top) => c.rule("S-Top"),
                (Head::Unknown, _) | (_, Head::Unknown) => c.rule("after an error"),
                _ if !self.proved.insert((sub.clone(), sup.clone())) => c.rule("as above"),
                (Head::Function, Head::Function)
                    if sub.parts().len() == 2 && sup.parts().len() == 2 =>
                {
                    c.rule("S-Arrow");
                    self.part(c, Part::Parameter, &sup.parts()[0], &sub.parts()[0])?;
                    self.part(c, Part::Result, &sub.parts()[1], &sup.parts()[1])?;
                }
                (Head::Record(has), Head::Record(needs)) => {
                    self.record(c, (has, sub), (needs, sup))?
                }
                _ => {
                    return Err(Misfit::NotSubtype {
                        path: self.path.clone(),
                        sub: sub.clone(),
                        sup: sup.clone(),
                    });
                }
            }
            Ok(())
        })
    }

    /// Permutation, width and depth in one step, joined by transitivity.
    fn record(
        &mut self,
        c: &mut Checker,
        (has, sub): (&[Name], &Ty),
        (needs, sup): (&[Name], &Ty),
    ) -> Result<(), Misfit> {
        let positions: FxHashMap<&Name, usize> = has.iter().zip(0..).collect();
        let mut permuted = false;
        let mut deepened = false;
        for (n, (name, needed)) in needs.iter().zip(sup.parts()).enumerate() {
            let Some(&position) = positions.get(name) else {
                return Err(Misfit::MissingField {
                    path: self.path.clone(),
                    name: name.clone(),
                });
            };
            permuted |= position != n;
            deepened |= sub.parts()[position] != *needed;
            self.part(c, Part::Field(name.clone()), &sub.parts()[position], needed)?;
        }
        c.rule(match (permuted, has.len() > needs.len(), deepened) {
            (false, false, _) => "S-Depth",
            (false, true, false) => "S-Width",
            (true, false, false) => "S-Perm",
            (false, true, true) => "S-Width, S-Depth",
            (true, true, false) => "S-Perm, S-Width",
            (true, false, true) => "S-Perm, S-Depth",
            (true, true, true) => "S-Perm, S-Width, S-Depth",
        });
        Ok(())
    }

    fn part(&mut self, c: &mut Checker, part: Part, sub: &Ty, sup: &Ty) -> Result<(), Misfit> {
        self.path.push(part);
        treadle_syntax::deep(|| self.subtype(c, sub, sup))?;
        self.path.pop();
        Ok(())
    }
}
