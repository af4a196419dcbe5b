//! The big-step rules of FIBER (figures 6 and 7), STFAE (section 5) and FABRIC (appendix B).
//!
//! They differ in how a name is bound: FABRIC's go through its store, in `store`. Only STFAE's
//! handout names its rules.

use super::store;
use super::value::{Id, P, Slot, Value};
use crate::hir::{BinaryOp, Namespace, UnaryOp, ValueKind};
use crate::names::{Name, count};
use crate::run::INTEGER_BITS;
use crate::semantics::proof::halves;
use crate::semantics::proof::prover::{Derived, Halt};
use crate::semantics::proof::scope::{Binding, Env};
use crate::semantics::term::{Definition, Kind, Term};
use dashu_int::ops::BitTest;
use treadle_syntax::Language;

fn has_store(p: &P) -> bool {
    p.language == Language::Fabric
}

/// `σ ⊢ e ⇒ v`, or `σ, M ⊢ E ⇒ v, M′`
pub fn evaluate(p: &mut P, env: Env, term: &Term) -> Derived<Id> {
    let with_store = |p: &P, text: &str| match has_store(p) {
        true => format!("{text}, {}", p.state.store_name()),
        false => text.into(),
    };
    let claim = format!(
        "{} ⊢ {} ⇒",
        with_store(p, &env.to_string()),
        p.legend.term(term)
    );
    p.derive(
        term.range(),
        |p| apply_rule(p, env, term),
        |p, result| match result {
            Ok(value) => format!("{claim} {}", with_store(p, p.state.text(*value))),
            Err(sign) => format!("{claim} {sign}"),
        },
    )
}

fn each(p: &mut P, env: Env, terms: &[Term]) -> Derived<Vec<Id>> {
    terms.iter().map(|term| evaluate(p, env, term)).collect()
}

fn apply_rule(p: &mut P, env: Env, term: &Term) -> Derived<Id> {
    let parts = term.parts();
    let value = match term.kind() {
        kind if let Some((name, _)) = kind.as_name() => {
            p.rule("Id");
            return match lookup(p, env, name)? {
                Slot::Value(value) | Slot::Named(value, _) => Ok(value),
                Slot::Address(address) => store::read(p, env, name, address),
            };
        }
        Kind::Int(number) => {
            let rule = if p.language == Language::Stfae {
                "Num"
            } else {
                "Int"
            };
            p.axiom(rule, Value::Int(number.clone()))?
        }
        Kind::Bool(truth) => p.axiom("Boolean", Value::Bool(*truth))?,
        Kind::Unit => p.axiom("Unit", Value::Unit)?,
        Kind::Nil => p.axiom("Nil", Value::Nil)?,
        Kind::Binary(BinaryOp::Cons) => {
            p.rule("Cons");
            let values = each(p, env, parts)?;
            let is_list = p.state.get(values[1]).kind() == ValueKind::List;
            p.require(is_list, format!("type({}) = List", p.state.text(values[1])))?;
            Value::Cons(values[0], values[1])
        }
        Kind::Binary(op) => arithmetic(p, env, *op, parts)?,
        Kind::Sequence => {
            p.rule("Seq");
            let (first, second) = halves(term);
            evaluate(p, env, &first)?;
            return evaluate(p, env, second);
        }
        Kind::If => {
            p.rule("If");
            let condition = evaluate(p, env, &parts[0])?;
            let Value::Bool(truth) = *p.state.get(condition) else {
                return Err(p.value_is_not(condition, "a boolean"));
            };
            p.rule(if truth { "If-True" } else { "If-False" });
            return evaluate(p, env, &parts[if truth { 1 } else { 2 }]);
        }
        Kind::Tuple => {
            p.rule("Tuple");
            Value::Tuple(each(p, env, parts)?)
        }
        Kind::Unary(op) => return member(p, env, *op, &parts[0]),
        Kind::Record(names) => {
            p.rule("Record");
            Value::Record(names.clone(), each(p, env, parts)?)
        }
        Kind::Field(name) => return access(p, env, name, &parts[0]),
        Kind::Let(definitions, _) => {
            let inside = define(p, env, definitions, parts)?;
            return evaluate(p, inside, term.body());
        }
        Kind::Lambda(params) => p.axiom("Fun", Value::closure(params, &parts[0], env))?,
        Kind::Assign if let Some((name, _)) = parts[0].kind().as_name() => {
            p.rule("Assign");
            let Slot::Address(address) = lookup(p, env, name)? else {
                return Err(Halt::Failed);
            };
            let value = evaluate(p, env, &parts[1])?;
            store::write(p, &[(address, value)]);
            Value::Unit
        }
        Kind::Call => return apply(p, env, parts),
        Kind::Match(_, patterns) => return store::pattern_matching(p, env, patterns, parts),
        // Such as `exit`.
        _ => return Err(Halt::Failed),
    };
    Ok(p.make(value))
}

fn lookup(p: &mut P, env: Env, name: &Name) -> Derived<Slot> {
    let slot = p.scopes.get(env, Namespace::Value, name);
    p.found(slot, format!("{name} ∈ Domain({env})"))
}

fn arithmetic(p: &mut P, env: Env, op: BinaryOp, operands: &[Term]) -> Derived<Value> {
    p.rule(match op {
        BinaryOp::Add => "Add",
        BinaryOp::Multiply => "Mul",
        BinaryOp::Divide => "Div",
        BinaryOp::Remainder => "Mod",
        BinaryOp::Equal => "Eq",
        _ => "Lt",
    });
    let values = each(p, env, operands)?;
    let mut integer = |id: Id| match &*p.state.get(id) {
        Value::Int(number) => Ok(number.clone()),
        _ => Err(p.value_is_not(id, "an integer")),
    };
    let left = integer(values[0])?;
    let right = integer(values[1])?;
    if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) {
        p.require(!right.is_zero(), format!("{} ≠ 0", p.state.text(values[1])))?;
    }
    Ok(match op {
        BinaryOp::Multiply if left.bit_len() + right.bit_len() > INTEGER_BITS / 64 => {
            return Err(p.cut("an integer would have more than 65,536 bits"));
        }
        BinaryOp::Add => Value::Int(left + right),
        BinaryOp::Multiply => Value::Int(left * right),
        BinaryOp::Divide => Value::Int(left / right),
        BinaryOp::Remainder => Value::Int(left % right),
        BinaryOp::Equal => Value::Bool(left == right),
        _ => Value::Bool(left < right),
    })
}

/// FIBER's forms that are written with a `.`.
fn member(p: &mut P, env: Env, op: UnaryOp, target: &Term) -> Derived<Id> {
    p.rule(match op {
        UnaryOp::Project(_) => "Proj",
        UnaryOp::Head => "Head",
        UnaryOp::Tail => "Tail",
        UnaryOp::Is(_) => "Test",
        _ => "Empty",
    });
    let id = evaluate(p, env, target)?;
    let truth = match (op, &*p.state.get(id)) {
        (UnaryOp::Project(n), Value::Tuple(parts)) if let Some(part) = parts.get(n as usize) => {
            return Ok(*part);
        }
        (UnaryOp::Project(n), _) => {
            return Err(p.value_is_not(
                id,
                &format!("a tuple of at least {}", count(n as usize + 1, "value")),
            ));
        }
        (UnaryOp::Head, Value::Cons(head, _)) => return Ok(*head),
        (UnaryOp::Tail, Value::Cons(_, tail)) => return Ok(*tail),
        (UnaryOp::Head | UnaryOp::Tail, _) => return Err(p.value_is_not(id, "a nonempty list")),
        (UnaryOp::Is(wanted), value) => value.kind() == wanted,
        (_, Value::Nil) => p.axiom("Empty-True", true)?,
        (_, Value::Cons(..)) => p.axiom("Empty-False", false)?,
        _ => return Err(p.value_is_not(id, "a list")),
    };
    Ok(p.make(Value::Bool(truth)))
}

fn access(p: &mut P, env: Env, name: &Name, target: &Term) -> Derived<Id> {
    p.rule("Access");
    let record = evaluate(p, env, target)?;
    if let Value::Record(names, values) = &*p.state.get(record)
        && let Some(position) = names.iter().position(|field| field == name)
    {
        p.given(format!("1 ≤ {} ≤ {}", position + 1, names.len()));
        return Ok(values[position]);
    }
    Err(p.value_is_not(record, &format!("a record with a field {name}")))
}

fn bind(p: &mut P, env: Env, names: &[Name], values: &[Id]) -> Env {
    let slots = values.iter().map(|value| Slot::Value(*value));
    p.extend(env, names.iter().cloned().zip(slots).collect())
}

/// The premises of a definition's rule up to the last, and the environment for that one.
pub fn define(p: &mut P, env: Env, definitions: &[Definition], parts: &[Term]) -> Derived<Env> {
    match definitions {
        [
            Definition::Val {
                pattern,
                annotation,
                ..
            },
        ] => {
            p.rule(match annotation {
                _ if has_store(p) => "Let",
                Some(_) => "Val_τ",
                None => "Val",
            });
            let value = evaluate(p, env, &parts[0])?;
            Ok(match has_store(p) {
                true => store::bind_one(p, env, &pattern.names(), value),
                false => bind(p, env, &pattern.names(), &[value]),
            })
        }
        _ if has_store(p) => store::recursive_definitions(p, env, definitions, parts),
        _ => Ok(recursive_functions(p, env, definitions, parts)),
    }
}

fn recursive_functions(p: &mut P, env: Env, definitions: &[Definition], bodies: &[Term]) -> Env {
    p.rule("RecFuns");
    let label = p.legend.reserve(Slot::LETTER);
    let inside = p.scopes.push(env, label, Vec::new());
    let mut bindings = Vec::new();
    for (definition, body) in definitions.iter().zip(bodies) {
        if let Definition::Fun { name, params, .. } = definition {
            let closure = Value::closure(params, body, inside);
            let text = p.written(&closure);
            let named = p.legend.name("v", text);
            p.given(p.legend.equation(named));
            bindings.push((name.name.clone(), Slot::Named(p.make(closure), named)));
        }
    }
    p.legend
        .define(label, Slot::extended(env.label, &p.entries(&bindings)));
    p.given(p.legend.equation(label));
    p.scopes.fill(inside, bindings);
    inside
}

fn apply(p: &mut P, env: Env, parts: &[Term]) -> Derived<Id> {
    p.rule("App");
    let callee = evaluate(p, env, &parts[0])?;
    let function = p.state.get(callee);
    if let Value::Constructor(_) = *function {
        p.rule("App-Constructor");
    }
    let args = each(p, env, &parts[1..])?;
    match &*function {
        Value::Closure { params, body, env } if params.len() == args.len() => {
            let inside = match has_store(p) {
                true => store::bind_all(p, *env, params, &args),
                false => bind(p, *env, params, &args),
            };
            evaluate(p, inside, body)
        }
        Value::Constructor(name) => Ok(p.make(Value::Variant(name.clone(), args))),
        _ => Err(p.value_is_not(
            callee,
            &format!("a closure of {}", count(args.len(), "parameter")),
        )),
    }
}
