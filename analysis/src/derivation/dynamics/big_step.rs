//! The big-step rules of FIBER (figures 6 and 7), FABRIC (appendix B) and COSE212's languages, once
//! for each construct. A language meets only the rules for the constructs that it has.
//!
//! Where there are variables, a name is bound through the store, in `store`. Calls are in `calls`.

use super::{calls, enums, store};
use crate::base::Name;
use crate::derivation::driver::{Derived, EnvNotation, Halt, P, System};
use crate::derivation::halves;
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{Binding, Env, Id, Store, Value};
use crate::derivation::phrase::{Part, phrase};
use crate::hir::{BinaryOp, Namespace, UnaryOp, ValueKind};
use crate::rule_names::Rule;
use crate::runtime::INTEGER_BITS;
use crate::term::{Definition, Kind, Term};
use dashu_int::ops::BitTest;
use treadle_syntax::description::{Construct, Evaluation};

pub static SYSTEM: System = System {
    apply: |p, judgement| match judgement {
        Judgement::Evaluation(env, _, term) => {
            let value = apply_rule(p, env.unwrap_or_default(), term)?;
            Ok(Output::Value(value, latest_store(p)))
        }
        Judgement::WithFunctions(env, functions, term) => {
            p.objects().functions = *functions;
            Ok(Output::Value(apply_rule(p, *env, term)?, None))
        }
        Judgement::Strict(value) => Ok(Output::Value(calls::strictness_rules(p, *value)?, None)),
        Judgement::Defines {
            before,
            group,
            member,
            is_last,
        } => {
            let added = enums::definition_rules(p, *group, member)?;
            Ok(Output::Env(if *is_last {
                *group
            } else {
                p.extend(*before, added)
            }))
        }
        Judgement::CreatesEnv(creator) => store::creates_env(p, creator).map(Output::Created),
        Judgement::CreatesStore(creator, env) => {
            store::creates_store(p, creator, *env).map(Output::Cells)
        }
        _ => Err(Halt::Failed),
    },
    environments: EnvNotation::in_brackets("σ"),
};

fn has_store(p: &P) -> bool {
    p.language().evaluation == Evaluation::WithStore
}

fn latest_store(p: &mut P) -> Option<Store> {
    if has_store(p) {
        Some(p.objects().store)
    } else {
        None
    }
}

/// `⊢ e ⇒ n`, `σ ⊢ e ⇒ v`, `σ, Λ ⊢ e ⇒ n` or `σ, M ⊢ E ⇒ v, M′`
pub fn judgement(p: &mut P, env: Env, term: &Term) -> Judgement {
    if p.language().has(Construct::FirstOrderFunctions) {
        return Judgement::WithFunctions(env, p.objects().functions, term.clone());
    }
    let env = match p.language().evaluation {
        Evaluation::WithoutEnvironment => None,
        _ => Some(env),
    };
    Judgement::Evaluation(env, latest_store(p), term.clone())
}

/// Asks for that judgement as a premise.
pub fn evaluate(p: &mut P, env: Env, term: &Term) -> Derived<Id> {
    let judgement = judgement(p, env, term);
    match p.premise(judgement)? {
        Output::Value(value, _) => Ok(value),
        _ => Err(Halt::Failed),
    }
}

pub fn each(p: &mut P, env: Env, terms: &[Term]) -> Derived<Vec<Id>> {
    terms.iter().map(|term| evaluate(p, env, term)).collect()
}

/// Concludes by a rule with no further premise.
fn axiom<T>(p: &mut P, rule: Rule, result: T) -> T {
    p.apply(rule);
    result
}

fn apply_rule(p: &mut P, env: Env, term: &Term) -> Derived<Id> {
    let parts = term.parts();
    let value = match term.kind() {
        kind if let Some((name, _)) = kind.as_name() => {
            p.apply(Rule::Read);
            return match p.in_domain(env, Namespace::Value, name)? {
                Binding::Value(value) | Binding::NamedValue(value, _)
                    if p.language().has(Construct::LazyValues) =>
                {
                    enums::read(p, env, name, value)
                }
                Binding::Value(value) | Binding::NamedValue(value, _) => Ok(value),
                Binding::Address(address) => store::read(p, env, name, address),
                _ => Err(Halt::Failed),
            };
        }
        Kind::Int(number) => axiom(p, Rule::Int, Value::Int(number.clone())),
        Kind::Bool(truth) => axiom(p, Rule::Boolean, Value::Bool(*truth)),
        Kind::Unit => axiom(p, Rule::Unit, Value::Unit),
        Kind::Nil => axiom(p, Rule::Nil, Value::Nil),
        Kind::Unary(UnaryOp::NewBox) => store::new_box(p, env, &parts[0])?,
        Kind::Unary(UnaryOp::GetBox) => return store::get_box(p, env, &parts[0]),
        Kind::Binary(BinaryOp::SetBox) => return store::set_box(p, env, &parts[0], &parts[1]),
        Kind::Binary(BinaryOp::Cons) => {
            p.apply(Rule::Binary(BinaryOp::Cons));
            let values = each(p, env, parts)?;
            let is_list = p.objects().value(values[1]).kind() == ValueKind::List;
            p.require(is_list, phrase!("type({}) = List", values[1]))?;
            Value::Cons(values[0], values[1])
        }
        Kind::Str(units) => axiom(p, Rule::Str, Value::Str(units.clone())),
        Kind::Binary(BinaryOp::Concat) => concatenation(p, env, parts)?,
        Kind::Binary(BinaryOp::Equal) if p.language().semantics.equality_is_structural => {
            p.apply(Rule::Binary(BinaryOp::Equal));
            let values = each(p, env, parts)?;
            Value::Bool(enums::are_equal(p.objects(), values[0], values[1]))
        }
        Kind::Binary(op) => arithmetic(p, env, *op, parts)?,
        Kind::Sequence => {
            p.apply(Rule::Sequence);
            let (first, second) = halves(term);
            evaluate(p, env, &first)?;
            return evaluate(p, env, second);
        }
        Kind::If => {
            p.apply(Rule::If(None));
            let condition = evaluate(p, env, &parts[0])?;
            let Value::Bool(truth) = *p.objects().value(condition) else {
                return Err(p.is_not(condition, "a boolean"));
            };
            p.apply(Rule::If(Some(truth)));
            return evaluate(p, env, &parts[if truth { 1 } else { 2 }]);
        }
        Kind::Tuple => {
            p.apply(Rule::Tuple);
            Value::Tuple(each(p, env, parts)?)
        }
        Kind::Unary(op) => return member(p, env, *op, &parts[0]),
        Kind::Record(names) => {
            p.apply(Rule::Record);
            Value::Record(names.clone(), each(p, env, parts)?)
        }
        Kind::Field(name) => return access(p, env, name, &parts[0]),
        Kind::Let(definitions, _) => {
            let inside = define(p, env, definitions, parts)?;
            return evaluate(p, inside, term.body());
        }
        Kind::Lambda(params) => match Value::of_abstraction(params, &parts[0], env) {
            closure @ Value::Closure { .. } => axiom(p, Rule::Function, closure),
            abstraction => axiom(p, Rule::TypeAbstraction, abstraction),
        },
        Kind::TypeApply(_) => {
            p.apply(Rule::TypeApply);
            let abstraction = evaluate(p, env, &parts[0])?;
            let Value::TypeAbstraction { body, env, .. } = &*p.objects().value(abstraction) else {
                return Err(p.is_not(abstraction, "a type abstraction"));
            };
            return evaluate(p, *env, body);
        }
        Kind::Assign if let Some((name, _)) = parts[0].kind().as_name() => {
            return store::assign(p, env, name, &parts[1]);
        }
        Kind::Call => return calls::call(p, env, parts),
        Kind::Match(..) if !has_store(p) => return enums::pattern_matching(p, env, term),
        Kind::Match(..) => return store::pattern_matching(p, env, term),
        // Such as `exit`.
        _ => return Err(Halt::Failed),
    };
    Ok(p.objects().make(value))
}

fn arithmetic(p: &mut P, env: Env, op: BinaryOp, operands: &[Term]) -> Derived<Value> {
    p.apply(Rule::Binary(op));
    let values = [
        calls::needed(p, env, &operands[0])?,
        calls::needed(p, env, &operands[1])?,
    ];
    let mut integer = |id: Id| match &*p.objects().value(id) {
        Value::Int(number) => Ok(number.clone()),
        _ => Err(p.is_not(id, "an integer")),
    };
    let left = integer(values[0])?;
    let right = integer(values[1])?;
    if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) {
        p.require(!right.is_zero(), phrase!("{} ≠ 0", values[1]))?;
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

fn concatenation(p: &mut P, env: Env, operands: &[Term]) -> Derived<Value> {
    p.apply(Rule::Binary(BinaryOp::Concat));
    let mut joined = Vec::new();
    for id in each(p, env, operands)? {
        match &*p.objects().value(id) {
            Value::Str(units) => joined.extend_from_slice(units),
            _ => return Err(p.is_not(id, "a string")),
        }
    }
    if joined.len() > 1 << 16 {
        return Err(p.cut("a string would have more than 65,536 bytes"));
    }
    Ok(Value::Str(joined.into()))
}

/// FIBER's forms that are written with a `.`.
fn member(p: &mut P, env: Env, op: UnaryOp, target: &Term) -> Derived<Id> {
    p.apply(Rule::Unary(op));
    let id = evaluate(p, env, target)?;
    let truth = match (op, &*p.objects().value(id)) {
        (UnaryOp::Project(n), Value::Tuple(parts)) if let Some(part) = parts.get(n as usize) => {
            return Ok(*part);
        }
        (UnaryOp::Project(n), _) => {
            let length = Part::Count(n as usize + 1, "value");
            return Err(p.is_not(id, phrase!("a tuple of at least {}", length)));
        }
        (UnaryOp::Head, Value::Cons(head, _)) => return Ok(*head),
        (UnaryOp::Tail, Value::Cons(_, tail)) => return Ok(*tail),
        (UnaryOp::Head | UnaryOp::Tail, _) => return Err(p.is_not(id, "a nonempty list")),
        (UnaryOp::Is(wanted), value) => value.kind() == wanted,
        (_, Value::Nil) => axiom(p, Rule::IsEmpty(Some(true)), true),
        (_, Value::Cons(..)) => axiom(p, Rule::IsEmpty(Some(false)), false),
        _ => return Err(p.is_not(id, "a list")),
    };
    Ok(p.objects().make(Value::Bool(truth)))
}

fn access(p: &mut P, env: Env, name: &Name, target: &Term) -> Derived<Id> {
    p.apply(Rule::Field);
    let record = evaluate(p, env, target)?;
    if let Value::Record(names, values) = &*p.objects().value(record)
        && let Some(position) = names.iter().position(|field| field == name)
    {
        p.given(phrase!("1 ≤ {} ≤ {}", position + 1, names.len()));
        return Ok(values[position]);
    }
    Err(p.is_not(record, phrase!("a record with a field {}", name)))
}

pub fn bind(p: &mut P, env: Env, names: &[Name], values: &[Id]) -> Env {
    let slots = values.iter().map(|value| Binding::Value(*value));
    p.extend(env, names.iter().cloned().zip(slots).collect())
}

/// The premises of a definition's rule up to the last, and the environment for that one.
pub fn define(p: &mut P, env: Env, definitions: &[Definition], parts: &[Term]) -> Derived<Env> {
    p.apply(Rule::of_definition(&definitions[0]));
    match definitions {
        [Definition::Val { pattern, .. }] => {
            let value = evaluate(p, env, &parts[0])?;
            Ok(match p.language().has(Construct::Variables) {
                true => store::bind_one(p, env, &pattern.names(), value)?,
                false => bind(p, env, &pattern.names(), &[value]),
            })
        }
        _ if has_store(p) => store::recursive_definitions(p, env, definitions, parts),
        _ if p.language().has(Construct::LazyValues) => {
            enums::recursive_definitions(p, env, definitions, parts)
        }
        [Definition::Data { variants, .. }] => {
            let constructors = enums::constructors(p, variants);
            Ok(p.extend(env, constructors))
        }
        _ => Ok(recursive_functions(p, env, definitions, parts)),
    }
}

fn recursive_functions(p: &mut P, env: Env, definitions: &[Definition], bodies: &[Term]) -> Env {
    let inside = p.objects().recursive(env);
    let mut bindings = Vec::new();
    for (definition, body) in definitions.iter().zip(bodies) {
        if let Definition::Fun { name, params, .. } = definition {
            let closure = p.objects().make(Value::closure(params, body, inside));
            // A rule for several functions names each closure in a premise of its own.
            let binding = if p.language().semantics.neighbours_recurse {
                let named = Part::WholeValue(closure).named("v");
                p.given(named.equation());
                Binding::NamedValue(closure, named)
            } else {
                Binding::NamedValue(closure, Part::WholeValue(closure))
            };
            bindings.push((name.name.clone(), binding));
        }
    }
    p.objects().fill(inside, bindings);
    p.given(Part::Env(inside).equation());
    inside
}
