//! TIFAE's typing rules, `Γ, ψ ⊢ e : τ, ψ′`. Each premise starts from the solution that the one before
//! it has left, which `Objects` keeps as its store.

use super::Typing;
use super::simple::operator_rule;
use super::solution::Solution;
use crate::base::Name;
use crate::derivation::driver::{Derived, EnvNotation, Halt, P, System};
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{Address, Binding, Env, Generalised, Store, Value};
use crate::derivation::phrase::{Part, phrase};
use crate::hir::Namespace;
use crate::term::{Definition, Kind, Param, Pattern, Purpose, Term};
use crate::types::{Head, Ty};
use rustc_hash::FxHashSet;

pub static SYSTEM: Typing = Typing {
    rules: System {
        apply: |p, judgement| match judgement {
            Judgement::Inference(env, _, term) => {
                let ty = typing_rules(p, *env, term)?;
                Ok(Output::Inferred(ty, p.objects().store))
            }
            _ => Err(Halt::Failed),
        },
        environments: EnvNotation::in_brackets("Γ"),
    },
    purpose: Purpose::Named,
    built_in: |_| Vec::new(),
    enter,
    root: |env, term| Judgement::Inference(env, Store::default(), term),
};

/// The forms that bind a name.
enum Binder<'a> {
    Val(&'a Name),
    Function(&'a Name),
    Recursive {
        function: &'a Name,
        parameter: &'a Name,
    },
}

fn binder(term: &Term) -> Option<Binder<'_>> {
    Some(match term.kind() {
        Kind::Lambda(params) if let [Param::Value(var, _)] = &params[..] => {
            Binder::Function(&var.name)
        }
        Kind::Let(definitions, _) => match &definitions[..] {
            [Definition::Val { pattern, .. }] if let Pattern::Bind(var, _) = &**pattern => {
                Binder::Val(&var.name)
            }
            [Definition::Fun { name, params, .. }] if let [Param::Value(var, _)] = &params[..] => {
                Binder::Recursive {
                    function: &name.name,
                    parameter: &var.name,
                }
            }
            _ => return None,
        },
        _ => return None,
    })
}

fn enter(p: &mut P, env: Env, term: &Term, part: usize) -> Env {
    let first = || &term.parts()[0];
    let (name, inside) = match (binder(term), part) {
        (Some(Binder::Val(name)), 1) => (name, with_val(p, env, name, first())),
        (Some(Binder::Function(name)), _) => {
            (name, with_parameter(p, env, name).map(|(inside, _)| inside))
        }
        (
            Some(Binder::Recursive {
                function,
                parameter,
            }),
            0,
        ) => (
            function,
            with_header(p, env, function, parameter).map(|header| header.for_body),
        ),
        (
            Some(Binder::Recursive {
                function,
                parameter,
            }),
            _,
        ) => (
            function,
            with_function(p, env, function, parameter, first()),
        ),
        _ => return env,
    };
    inside.unwrap_or_else(|_| with(p, env, name, Vec::new(), Ty::unknown()))
}

fn infer(p: &mut P, env: Env, term: &Term) -> Derived<Ty> {
    let solution = p.objects().store;
    p.objects().work += 1;
    match p.premise(Judgement::Inference(env, solution, term.clone()))? {
        Output::Inferred(ty, _) => Ok(ty),
        _ => Err(Halt::Failed),
    }
}

fn typing_rules(p: &mut P, env: Env, term: &Term) -> Derived<Ty> {
    let parts = term.parts();
    match (term.kind(), binder(term)) {
        (Kind::Int(_), _) => p.axiom("τ-Num", Ty::int()),
        (Kind::Bool(_), _) => p.axiom("τ-Bool", Ty::boolean()),
        (Kind::Binary(op), _) => {
            let (rule, result) = operator_rule(*op)?;
            p.rule(rule);
            for ty in [infer(p, env, &parts[0])?, infer(p, env, &parts[1])?] {
                unify(p, &ty, &Ty::int())?;
            }
            Ok(result)
        }
        (Kind::Var(var, _), _) => {
            p.rule("τ-Id");
            instantiate(p, env, &var.name)
        }
        (_, Some(Binder::Val(name))) => {
            p.rule("τ-Val");
            let inside = with_val(p, env, name, &parts[0])?;
            infer(p, inside, &parts[1])
        }
        (_, Some(Binder::Function(name))) => {
            p.rule("τ-Fun");
            let (inside, parameter) = with_parameter(p, env, name)?;
            Ok(Ty::function([parameter], infer(p, inside, &parts[0])?))
        }
        (
            _,
            Some(Binder::Recursive {
                function,
                parameter,
            }),
        ) => {
            p.rule("τ-Rec");
            let after = with_function(p, env, function, parameter, &parts[0])?;
            infer(p, after, &parts[1])
        }
        (Kind::Call, _) => {
            p.rule("τ-App");
            let (function, argument) = (infer(p, env, &parts[0])?, infer(p, env, &parts[1])?);
            let result = new_variable(p, None)?;
            unify(p, &Ty::function([argument], result.clone()), &function)?;
            Ok(result)
        }
        (Kind::If, _) => {
            p.rule("τ-If");
            let condition = infer(p, env, &parts[0])?;
            let (then, otherwise) = (infer(p, env, &parts[1])?, infer(p, env, &parts[2])?);
            unify(p, &condition, &Ty::boolean())?;
            unify(p, &then, &otherwise)?;
            Ok(then)
        }
        _ => Err(Halt::Failed),
    }
}

fn with(p: &mut P, env: Env, name: &Name, variables: Vec<Address>, ty: Ty) -> Env {
    p.extend(
        env,
        vec![(
            name.clone(),
            Binding::Generalised(Generalised { variables, ty }),
        )],
    )
}

fn with_parameter(p: &mut P, env: Env, name: &Name) -> Derived<(Env, Ty)> {
    let ty = new_variable(p, Some(name))?;
    Ok((with(p, env, name, Vec::new(), ty.clone()), ty))
}

fn with_val(p: &mut P, env: Env, name: &Name, value: &Term) -> Derived<Env> {
    let ty = infer(p, env, value)?;
    let variables = generalisable(p, env, &ty).ok_or_else(|| is_circular(p))?;
    let scheme = Part::Scheme(Generalised {
        variables: variables.clone(),
        ty: ty.clone(),
    });
    let solution = p.objects().store;
    p.given(phrase!("gen({}, {}, {}) = {}", &ty, env, solution, scheme));
    Ok(with(p, env, name, variables, ty))
}

/// `free(τ, ψ) \ free(Γ, ψ)`
fn generalisable(p: &mut P, env: Env, ty: &Ty) -> Option<Vec<Address>> {
    let mut variables = Solution::new(p.objects(), Vec::new()).free(ty)?;
    if variables.is_empty() {
        return Some(variables);
    }
    let bindings = p.objects().since(Env::default(), env);
    let mut solution = Solution::new(p.objects(), Vec::new());
    let (mut seen, mut taken) = (FxHashSet::default(), FxHashSet::default());
    for (name, binding) in bindings.iter().rev() {
        if let (true, Binding::Generalised(scheme)) = (seen.insert(name), binding) {
            let free = solution.free(&scheme.ty)?.into_iter();
            taken.extend(free.filter(|variable| !scheme.variables.contains(variable)));
        }
    }
    variables.retain(|variable| !taken.contains(variable));
    Some(variables)
}

struct Header {
    for_scope: Env,
    for_body: Env,
    result: Ty,
}

fn with_header(p: &mut P, env: Env, function: &Name, parameter: &Name) -> Derived<Header> {
    let mut variables = p.new_variables(1, &placeholder(0), Some(parameter));
    let shape = Ty::function([variables[0].as_type()], placeholder(0));
    variables.extend(p.new_variables(1, &shape, Some(function)));
    require_fresh(p, &variables)?;
    p.require(
        variables[0] != variables[1],
        phrase!("{} ≠ {}", variables[0], variables[1]),
    )?;
    let [argument, result] = [0, 1].map(|n| variables[n].as_type());
    let for_scope = with(
        p,
        env,
        function,
        Vec::new(),
        Ty::function([argument.clone()], result.clone()),
    );
    p.given(Part::Env(for_scope).equation());
    let for_body = with(p, for_scope, parameter, Vec::new(), argument);
    p.given(Part::Env(for_body).equation());
    add_unsolved(p, &variables);
    Ok(Header {
        for_scope,
        for_body,
        result,
    })
}

fn with_function(
    p: &mut P,
    env: Env,
    function: &Name,
    parameter: &Name,
    body: &Term,
) -> Derived<Env> {
    let header = with_header(p, env, function, parameter)?;
    let found = infer(p, header.for_body, body)?;
    unify(p, &found, &header.result)?;
    Ok(header.for_scope)
}

fn instantiate(p: &mut P, env: Env, name: &Name) -> Derived<Ty> {
    let Some(Binding::Generalised(scheme)) = p.objects().lookup(env, Namespace::Value, name) else {
        return Err(p.fails(phrase!("{} ∈ Domain({})", name, env)));
    };
    p.given(phrase!(
        "{}({}) = {}",
        env,
        name,
        Part::Scheme(scheme.clone())
    ));
    let placeholders = scheme.variables.iter().copied().zip((0..).map(placeholder));
    let shape = Solution::new(p.objects(), placeholders.collect()).resolve(&scheme.ty);
    let shape = shape.ok_or_else(|| is_circular(p))?;
    let before = p.objects().store;
    let variables = p.new_variables(scheme.variables.len(), &shape, None);
    let are_distinct = FxHashSet::from_iter(&variables).len() == variables.len();
    if !are_distinct || variables.iter().any(|it| p.objects().read(*it).is_some()) {
        let listed = Part::list(&variables, ", ");
        return Err(p.fails(phrase!(
            "each of {} is new, and none is in {}",
            listed,
            before
        )));
    }
    add_unsolved(p, &variables);
    let ty = shape.rewrite(&mut |part, _| match part.head() {
        Head::Bound(position) => Some(variables[*position as usize].as_type()),
        _ => part.is_closed().then(|| part.clone()),
    });
    let after = p.objects().store;
    p.given(phrase!(
        "inst({}, {}) = ({}, {})",
        Part::Scheme(scheme),
        before,
        &ty,
        after
    ));
    Ok(ty)
}

/// The place in a type of a variable that is yet to be chosen.
fn placeholder(position: u32) -> Ty {
    Ty::atom(Head::Bound(position))
}

/// One that is to be the type of this name, or else that of the rule's own expression.
fn new_variable(p: &mut P, name: Option<&Name>) -> Derived<Ty> {
    let variables = p.new_variables(1, &placeholder(0), name);
    require_fresh(p, &variables)?;
    add_unsolved(p, &variables);
    Ok(variables[0].as_type())
}

fn require_fresh(p: &mut P, variables: &[Address]) -> Derived {
    let are_fresh = variables.iter().all(|it| p.objects().read(*it).is_none());
    let solution = p.objects().store;
    p.require(
        are_fresh,
        phrase!("{} ∉ {}", Part::list(variables, ", "), solution),
    )
}

fn add_unsolved(p: &mut P, variables: &[Address]) {
    let objects = p.objects();
    let cells = variables
        .iter()
        .map(|it| (*it, objects.make(Value::Type(None))));
    let cells = cells.collect();
    objects.write(cells);
}

fn unify(p: &mut P, left: &Ty, right: &Ty) -> Derived {
    let before = p.objects().store;
    let call = phrase!("unify({}, {}, {})", left, right, before);
    if Solution::new(p.objects(), Vec::new())
        .unify(left, right)
        .is_none()
    {
        return Err(p.is_not(call, "defined"));
    }
    let after = p.objects().store;
    p.given(phrase!("{} = {}", call, after));
    Ok(())
}

fn is_circular(p: &mut P) -> Halt {
    let solution = p.objects().store;
    p.is_not(
        solution,
        "a solution in which no variable leads back to itself",
    )
}
