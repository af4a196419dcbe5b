//! The typing rules of TFAE, TRFAE, ATFAE, PTFAE and STFAE (section 4 of each handout), under the
//! handouts' names. A language meets only the rules for the constructs that it has.

use super::Typing;
use super::declared::*;
use super::subtyping::{fields, subtype, subtyping_rules};
use crate::base::Name;
use crate::derivation::driver::{Derived, EnvNotation, Halt, P, System};
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{Binding, Env};
use crate::derivation::phrase::{Part, phrase};
use crate::hir::{BinaryOp, Namespace};
use crate::term::{Definition, Kind, Param, Pattern, Purpose, Term};
use crate::types::{Head, Ty};
use treadle_syntax::description::Construct;

pub static SYSTEM: Typing = Typing {
    rules: System {
        apply: |p, judgement| match judgement {
            Judgement::Typing(env, term) => typing_rules(p, *env, term).map(Output::Type),
            Judgement::Subtype(sub, sup) => subtyping_rules(p, sub, sup).map(|()| Output::Holds),
            Judgement::WellFormed(env, ty) => {
                well_formedness_rules(p, *env, ty).map(|()| Output::Holds)
            }
            Judgement::Equivalent(left, right) => {
                equivalence_rules(p, left, right).map(|()| Output::Holds)
            }
            _ => Err(Halt::Failed),
        },
        environments: EnvNotation::in_brackets("Γ"),
    },
    purpose: Purpose::Named,
    built_in: |_| Vec::new(),
    enter,
    root: Judgement::Typing,
};

fn enter(p: &mut P, env: Env, term: &Term, part: usize) -> Env {
    let (name, ty) = match term.kind() {
        Kind::Lambda(params) => {
            return p.extend(
                env,
                [type_variables(&type_parameters(params)), parameters(params)].concat(),
            );
        }
        Kind::Match(_, patterns) if part > 0 => {
            return enter_case(p, env, &term.parts()[0], &patterns[part - 1]);
        }
        Kind::Let(definitions, _)
            if let [Definition::Data { name, variants, .. }] = &definitions[..] =>
        {
            let bindings = [
                enum_entry(p, name, &[], variants),
                constructors(name, &[], variants),
            ];
            return p.extend(env, bindings.concat());
        }
        Kind::Let(definitions, _)
            if let (
                1,
                [
                    Definition::Val {
                        pattern,
                        annotation,
                        ..
                    },
                ],
            ) = (part, &definitions[..])
                && let Pattern::Bind(var, _) = &**pattern =>
        {
            let inferred = || p.type_of(env, &term.parts()[0]).ok();
            (&var.name, annotation.clone().or_else(inferred))
        }
        Kind::Let(definitions, _) if let Some(header) = Header::of(definitions) => {
            return match part {
                0 => header.body_env(p, env),
                _ => header.scope_env(p, env),
            };
        }
        _ => return env,
    };
    with(p, env, name, &ty.unwrap_or_else(Ty::unknown))
}

fn with(p: &mut P, env: Env, name: &Name, ty: &Ty) -> Env {
    p.extend(env, vec![(name.clone(), Binding::Type(ty.clone()))])
}

/// `Γ ⊢ e : τ`
fn typing_rules(p: &mut P, env: Env, term: &Term) -> Derived<Ty> {
    let parts = term.parts();
    match term.kind() {
        Kind::Int(_) => p.axiom("τ-Num", Ty::int()),
        Kind::Bool(_) => p.axiom("τ-Bool", Ty::boolean()),
        Kind::Binary(op) => {
            let (rule, result) = operator_rule(*op)?;
            p.rule(rule);
            for operand in parts {
                let ty = p.type_of(env, operand)?;
                fits(p, &ty, &Ty::int())?;
            }
            Ok(result)
        }
        kind if let Some((name, _)) = kind.as_name() => {
            p.rule("τ-Id");
            let binding = p.in_domain(env, Namespace::Value, name)?;
            binding.ty().cloned().ok_or(Halt::Failed)
        }
        Kind::Let(definitions, _)
            if let [
                Definition::Val {
                    pattern,
                    annotation,
                    ..
                },
            ] = &definitions[..]
                && let Pattern::Bind(var, _) = &**pattern =>
        {
            p.rule(if annotation.is_some() {
                "τ-Val_τ"
            } else {
                "τ-Val"
            });
            let found = p.type_of(env, &parts[0])?;
            if let Some(declared) = annotation {
                fits(p, &found, declared)?;
            }
            let inside = with(p, env, &var.name, annotation.as_ref().unwrap_or(&found));
            p.type_of(inside, &parts[1])
        }
        Kind::Lambda(params) if let names @ [name] = &type_parameters(params)[..] => {
            p.rule("τ-TypeAbs");
            is_new(p, env, name)?;
            let inside = p.extend(env, type_variables(names));
            Ok(p.type_of(inside, &parts[0])?.bind_names(names))
        }
        Kind::TypeApply(argument) => {
            p.rule("τ-TypeApp");
            well_formed(p, env, [argument])?;
            let polymorphic = p.type_of(env, &parts[0])?;
            if polymorphic.quantified().next().is_none() {
                return Err(p.is_not(&polymorphic, "a polymorphic type"));
            }
            Ok(polymorphic.instantiate(std::slice::from_ref(argument)))
        }
        Kind::Lambda(params) => {
            p.rule("τ-Fun");
            let types = parameter_types(params);
            well_formed(p, env, &types)?;
            // STFAE's handout has this premise too, but no rules for it.
            if p.language().has_subtyping() {
                types
                    .iter()
                    .for_each(|ty| p.given(Judgement::WellFormed(env, ty.clone()).statement()));
            }
            let inside = p.extend(env, parameters(params));
            Ok(Ty::function(types, p.type_of(inside, &parts[0])?))
        }
        Kind::Call => {
            p.rule("τ-App");
            let function = p.type_of(env, &parts[0])?;
            let (params, result) = signature(p, &function, parts.len() - 1)?;
            for (param, argument) in params.iter().zip(&parts[1..]) {
                let found = p.type_of(env, argument)?;
                match p.language().has(Construct::TypeAbstractions) {
                    true => p.holds(Judgement::Equivalent(param.clone(), found))?,
                    false => fits(p, &found, param)?,
                }
            }
            Ok(result.clone())
        }
        Kind::Let(definitions, _)
            if let [Definition::Data { name, variants, .. }] = &definitions[..] =>
        {
            p.rule("τ-TypeDef");
            let declared = p.extend(env, enum_entry(p, name, &[], variants));
            p.given(Part::Env(declared).equation());
            is_new(p, env, name)?;
            well_formed(p, declared, field_types(variants))?;
            let inside = p.extend(declared, constructors(name, &[], variants));
            let ty = p.type_of(inside, term.body())?;
            well_formed(p, env, [&ty])?;
            Ok(ty)
        }
        Kind::Match(..) => {
            p.rule("τ-Match");
            let types = case_types(p, env, term, |p, types| {
                p.same(&types[types.len() - 1], &types[0])
            })?;
            types.into_iter().next().ok_or(Halt::Failed)
        }
        Kind::Let(definitions, _) if let Some(header) = Header::of(definitions) => {
            p.rule("τ-Rec");
            well_formed(
                p,
                env,
                parameter_types(header.params)
                    .iter()
                    .chain([&header.result]),
            )?;
            let inside = header.body_env(p, env);
            p.check(inside, &parts[0], &header.result)?;
            let after = header.scope_env(p, env);
            p.type_of(after, &parts[1])
        }
        Kind::If => {
            p.rule("τ-If");
            p.check(env, &parts[0], &Ty::boolean())?;
            let ty = p.type_of(env, &parts[1])?;
            p.check(env, &parts[2], &ty)?;
            Ok(ty)
        }
        Kind::Record(names) => {
            p.rule("τ-Record");
            let types: Derived<Vec<Ty>> = parts.iter().map(|field| p.type_of(env, field)).collect();
            Ok(Ty::new(Head::Record((**names).into()), types?))
        }
        Kind::Field(name) => {
            p.rule("τ-Access");
            let record = p.type_of(env, &parts[0])?;
            let fields = fields(&record);
            let Some(position) = fields.iter().position(|(field, _)| field == name) else {
                return Err(p.is_not(&record, phrase!("a record type with a field {}", name)));
            };
            p.given(phrase!("1 ≤ {} ≤ {}", position + 1, fields.len()));
            Ok(fields[position].1.clone())
        }
        Kind::Exit => p.axiom("τ-Exit", Ty::atom(Head::Bot)),
        _ => Err(Halt::Failed),
    }
}

/// The rule's name and the type that it gives. The other operators are derived forms.
pub fn operator_rule(op: BinaryOp) -> Derived<(&'static str, Ty)> {
    Ok(match op {
        BinaryOp::Add => ("τ-Add", Ty::int()),
        BinaryOp::Multiply => ("τ-Mul", Ty::int()),
        BinaryOp::Divide => ("τ-Div", Ty::int()),
        BinaryOp::Remainder => ("τ-Mod", Ty::int()),
        BinaryOp::Equal => ("τ-Eq", Ty::boolean()),
        BinaryOp::Less => ("τ-Lt", Ty::boolean()),
        _ => return Err(Halt::Failed),
    })
}

/// Where TFAE's rules use one letter for two types, STFAE's have the premise `τ <: τ′`.
fn fits(p: &mut P, found: &Ty, expected: &Ty) -> Derived {
    if p.language().has_subtyping() {
        subtype(p, found, expected)
    } else {
        p.same(found, expected)
    }
}

/// `τ ≡ τ′`, of PTFAE.
fn equivalence_rules(p: &mut P, left: &Ty, right: &Ty) -> Derived {
    let equivalent = |p: &mut P, left: &Ty, right: &Ty| {
        p.holds(Judgement::Equivalent(left.clone(), right.clone()))
    };
    match (left.head(), right.head()) {
        (Head::Int, Head::Int) => p.axiom("Eqv-Num", ()),
        (Head::Written(_), _) if left == right => p.axiom("Eqv-Var", ()),
        (Head::Function, Head::Function) => {
            p.rule("Eqv-Arrow");
            let mut pairs = left.parts().iter().zip(right.parts());
            pairs.try_for_each(|(left, right)| equivalent(p, left, right))
        }
        (Head::Forall(_), Head::Forall(_)) => {
            p.rule("Eqv-Poly");
            let names = left.fresh_names(1, right);
            equivalent(p, &left.opened(&names), &right.opened(&names))
        }
        _ => Err(Halt::Failed),
    }
}

/// `def x₀(x₁: τ₁, …, xₙ: τₙ): τ`
struct Header<'a> {
    /// `x₀ : (τ₁, …, τₙ) → τ`
    function: (Name, Binding),
    params: &'a [Param],
    result: Ty,
}

impl<'a> Header<'a> {
    fn of(definitions: &'a [Definition]) -> Option<Self> {
        let [
            Definition::Fun {
                name,
                params,
                result,
                ..
            },
        ] = definitions
        else {
            return None;
        };
        let result = result.clone()?;
        let function = Ty::function(parameter_types(params), result.clone());
        Some(Self {
            function: (name.name.clone(), Binding::Type(function)),
            params,
            result,
        })
    }

    fn body_env(&self, p: &mut P, env: Env) -> Env {
        p.extend(
            env,
            [vec![self.function.clone()], parameters(self.params)].concat(),
        )
    }

    fn scope_env(&self, p: &mut P, env: Env) -> Env {
        p.extend(env, vec![self.function.clone()])
    }
}
