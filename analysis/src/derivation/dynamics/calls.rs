//! The big-step rules for a call, under each way of finding the function and passing it its arguments.

use super::big_step::{bind, each, evaluate};
use super::store;
use crate::base::Name;
use crate::derivation::driver::{Derived, Halt, P};
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{Binding, Env, Id, Value};
use crate::derivation::phrase::{Code, Member, Part, phrase};
use crate::hir::Namespace;
use crate::rule_names::Rule;
use crate::term::{Definition, Kind, Param, Term};
use treadle_syntax::description::Construct;

pub fn call(p: &mut P, env: Env, parts: &[Term]) -> Derived<Id> {
    let (language, args) = (p.language(), &parts[1..]);
    let rule = match shared_variable(p, args) {
        Some(_) => Rule::ApplyToVariable,
        None => Rule::Call,
    };
    p.apply(rule);
    if language.has(Construct::FirstOrderFunctions) {
        return first_order_call(p, env, parts);
    }
    let callee = needed(p, env, parts[0].instantiated().0)?;
    match &*p.objects().value(callee) {
        Value::Closure {
            params,
            body,
            env: captured,
        } if params.len() == args.len() => {
            p.apply(if rule == Rule::Call {
                Rule::Apply
            } else {
                rule
            });
            let outside = if language.has_dynamic_scope() {
                env
            } else {
                *captured
            };
            let inside = pass(p, env, outside, params, args)?;
            evaluate(p, inside, body)
        }
        Value::Constructor(name) => {
            p.apply(Rule::ApplyConstructor);
            let values = each(p, env, args)?;
            Ok(p.objects().make(Value::Variant(name.clone(), values)))
        }
        _ if !language.has(Construct::SeveralParameters) => Err(p.is_not(callee, "a closure")),
        _ => {
            let arity = Part::Count(args.len(), "parameter");
            Err(p.is_not(callee, phrase!("a closure of {}", arity)))
        }
    }
}

/// The variable that is passed by reference, if one is.
fn shared_variable<'t>(p: &P, args: &'t [Term]) -> Option<&'t Name> {
    let (name, _) = args.first()?.kind().as_name()?;
    p.language().passes_by_reference().then_some(name)
}

/// The premises about the arguments, which are written in `env`. Gives `outside` with the parameters.
pub fn pass(p: &mut P, env: Env, outside: Env, params: &[Name], args: &[Term]) -> Derived<Env> {
    let language = p.language();
    if let Some(variable) = shared_variable(p, args) {
        let address = p.in_domain(env, Namespace::Value, variable)?;
        return Ok(p.extend(outside, vec![(params[0].clone(), address)]));
    } else if language.passes_by_reference() {
        p.given(phrase!("{} ∉ X", &args[0]));
    } else if language.semantics.passes_by_name {
        let delayed = p.objects().make(Value::Delayed {
            body: args[0].clone(),
            env,
        });
        return Ok(bind(p, outside, params, &[delayed]));
    }
    let values = each(p, env, args)?;
    match (
        language.has(Construct::Variables),
        language.has(Construct::SeveralParameters),
    ) {
        (true, true) => store::bind_all(p, outside, params, &values),
        (true, false) => store::bind_one(p, outside, params, values[0]),
        (false, _) => Ok(bind(p, outside, params, &values)),
    }
}

/// The premises for an operand or a callee, whose value may not stay a delayed one.
pub fn needed(p: &mut P, env: Env, term: &Term) -> Derived<Id> {
    let value = evaluate(p, env, term)?;
    if p.language().semantics.passes_by_name {
        strict(p, value)
    } else {
        Ok(value)
    }
}

fn strict(p: &mut P, value: Id) -> Derived<Id> {
    match p.premise(Judgement::Strict(value))? {
        Output::Value(value, _) => Ok(value),
        _ => Err(Halt::Failed),
    }
}

/// `v ⇓ v′`
pub fn strictness_rules(p: &mut P, value: Id) -> Derived<Id> {
    match &*p.objects().value(value) {
        Value::Int(_) => p.axiom("StrictNum", value),
        Value::Closure { .. } => p.axiom("StrictClo", value),
        Value::Delayed { body, env } => {
            p.apply(Rule::Force);
            needed(p, *env, body)
        }
        _ => Err(Halt::Failed),
    }
}

/// Puts the first-order functions that a program starts with into `Λ`, and gives the rest of it.
pub fn after_functions<'t>(p: &mut P, program: &'t Term) -> &'t Term {
    let (Kind::Let(definitions, _), true) = (
        program.kind(),
        p.language().has(Construct::FirstOrderFunctions),
    ) else {
        return program;
    };
    let mut bindings = Vec::new();
    for member in Member::all(definitions, program.parts()) {
        let Definition::Fun { name, .. } = &member.definition else {
            return program;
        };
        bindings.push((name.name.clone(), Binding::Function(member.clone())));
    }
    p.objects().functions = p.extend(Env::default(), bindings);
    program.body()
}

fn first_order_call(p: &mut P, env: Env, parts: &[Term]) -> Derived<Id> {
    let functions = p.objects().functions;
    let (name, _) = parts[0].kind().as_name().ok_or(Halt::Failed)?;
    let argument = evaluate(p, env, &parts[1])?;

    let Binding::Function(member) = p.in_domain(functions, Namespace::Function, name)? else {
        return Err(Halt::Failed);
    };
    p.given(phrase!(
        "{}({}) = ({})",
        functions,
        name,
        Part::Code("d", Code::Member(member.clone()))
    ));
    let (Definition::Fun { params, .. }, Some(body)) = (&member.definition, &member.value) else {
        return Err(Halt::Failed);
    };
    let (parameter, _) = params.iter().find_map(Param::value).ok_or(Halt::Failed)?;
    let outside = if p.language().has_dynamic_scope() {
        env
    } else {
        Env::default()
    };
    let inside = bind(p, outside, std::slice::from_ref(parameter), &[argument]);
    evaluate(p, inside, body)
}
