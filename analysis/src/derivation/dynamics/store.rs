//! The rules and premises that concern a store: of variables, of boxes, and of FABRIC's appendix B.

use super::big_step::evaluate;
use crate::base::Name;
use crate::derivation::driver::{Derived, Halt, P};
use crate::derivation::judgement::{Creator, Judgement, Output};
use crate::derivation::objects::{Address, Binding, Bindings, Cells, Env, Id, Value};
use crate::derivation::phrase::{Cases, Code, Member, Part, phrase};
use crate::hir::{BinaryOp, MatchForm, Namespace, UnaryOp};
use crate::rule_names::Rule;
use crate::term::{Definition, Pattern, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::description::Construct;

/// The rest of the two rules for an identifier.
pub fn read(p: &mut P, env: Env, name: &Name, address: Address) -> Derived<Id> {
    if !p.language().has(Construct::LazyValues) {
        return content_of(p, address);
    }
    let store = p.objects().store;
    let content = p.objects().read(address);
    let content = p.found(content, phrase!("{}({}) ∈ Domain({})", env, name, store))?;
    let Value::Delayed {
        body,
        env: captured,
    } = &*p.objects().value(content)
    else {
        p.given(phrase!("{}({}({})) ∉ ExprV", store, env, name));
        return Ok(content);
    };
    p.apply(Rule::Force);
    p.given(phrase!("{}({}({})) = {}", store, env, name, content));
    let value = evaluate(p, *captured, body)?;
    p.objects().write(vec![(address, value)]);
    Ok(value)
}

/// `M(a)`, where the rule has no premise that it exists.
fn content_of(p: &mut P, address: Address) -> Derived<Id> {
    let store = p.objects().store;
    let content = p.objects().read(address);
    content.ok_or_else(|| p.fails(phrase!("{} ∈ Domain({})", address, store)))
}

fn fresh_address(p: &mut P, name: Option<&Name>) -> Derived<Address> {
    let address = p.new_address(name);
    let store = p.objects().store;
    let is_fresh = are_fresh(p, &[address]);
    p.require(is_fresh, phrase!("{} ∉ Domain({})", address, store))?;
    Ok(address)
}

pub fn assign(p: &mut P, env: Env, name: &Name, value: &Term) -> Derived<Id> {
    p.apply(Rule::Assign);
    let address_of = |p: &mut P| {
        p.in_domain(env, Namespace::Value, name)?
            .address()
            .ok_or(Halt::Failed)
    };
    let (address, value, result) = if p.language().semantics.every_name_is_variable {
        let value = evaluate(p, env, value)?;
        (address_of(p)?, value, value)
    } else {
        (
            address_of(p)?,
            evaluate(p, env, value)?,
            p.objects().make(Value::Unit),
        )
    };
    p.objects().write(vec![(address, value)]);
    Ok(result)
}

pub fn new_box(p: &mut P, env: Env, content: &Term) -> Derived<Value> {
    p.apply(Rule::Unary(UnaryOp::NewBox));
    let content = evaluate(p, env, content)?;
    let address = fresh_address(p, None)?;
    p.objects().write(vec![(address, content)]);
    Ok(Value::Box(address))
}

pub fn get_box(p: &mut P, env: Env, target: &Term) -> Derived<Id> {
    p.apply(Rule::Unary(UnaryOp::GetBox));
    let address = evaluate_box(p, env, target)?;
    content_of(p, address)
}

pub fn set_box(p: &mut P, env: Env, target: &Term, content: &Term) -> Derived<Id> {
    p.apply(Rule::Binary(BinaryOp::SetBox));
    let address = evaluate_box(p, env, target)?;
    let content = evaluate(p, env, content)?;
    p.objects().write(vec![(address, content)]);
    Ok(content)
}

fn evaluate_box(p: &mut P, env: Env, term: &Term) -> Derived<Address> {
    let value = evaluate(p, env, term)?;
    match *p.objects().value(value) {
        Value::Box(address) => Ok(address),
        _ => Err(p.is_not(value, "an address")),
    }
}

fn bind(p: &mut P, env: Env, names: &[Name], cells: Cells) -> Env {
    let addresses = cells.iter().map(|(address, _)| Binding::Address(*address));
    let bindings = names.iter().cloned().zip(addresses).collect();
    p.objects().write(cells);
    p.extend(env, bindings)
}

pub fn bind_one(p: &mut P, env: Env, names: &[Name], value: Id) -> Derived<Env> {
    let address = fresh_address(p, names.first())?;
    Ok(bind(p, env, names, vec![(address, value)]))
}

pub fn bind_all(p: &mut P, env: Env, names: &[Name], values: &[Id]) -> Derived<Env> {
    // A pattern may repeat a name, and then its last counts.
    let last: FxHashMap<&Name, usize> = names.iter().zip(0..).collect();
    let addresses: Vec<Address> = (names.iter().enumerate())
        .map(|(position, name)| p.new_address((last[name] == position).then_some(name)))
        .collect();
    let listed = Part::list(&addresses, ", ");
    let store = p.objects().store;
    let are_fresh = are_fresh(p, &addresses);
    p.require(are_fresh, phrase!("{{}} ∩ Domain({}) = ∅", listed, store))?;
    require_distinct(p, &addresses)?;
    let cells = addresses.into_iter().zip(values.iter().copied());
    Ok(bind(p, env, names, cells.collect()))
}

fn are_fresh(p: &mut P, addresses: &[Address]) -> bool {
    (addresses.iter()).all(|address| p.objects().read(*address).is_none())
}

fn require_distinct(p: &mut P, addresses: &[Address]) -> Derived {
    let are_distinct = FxHashSet::from_iter(addresses).len() == addresses.len();
    p.require(
        are_distinct,
        phrase!("distinct({})", Part::list(addresses, ", ")),
    )
}

pub fn pattern_matching(p: &mut P, env: Env, term: &Term) -> Derived<Id> {
    p.apply(Rule::Match(MatchForm::Match, 0));
    let matched = evaluate(p, env, &term.parts()[0])?;
    let Value::Variant(name, fields) = &*p.objects().value(matched) else {
        return Err(p.is_not(matched, "a variant value"));
    };
    let cases = Cases::of(term);
    let is_its_case = |case: &Cases| match &*case.patterns()[0] {
        Pattern::Variant(constructor, _) => constructor.name == *name,
        _ => false,
    };
    let case = cases.each().find(is_its_case).ok_or(Halt::Failed)?;
    let taken = Part::Code("C", Code::Cases(case.clone()));
    p.given(phrase!("{} ∈ {}", taken, Part::EachCase(cases).named("cs")));
    let names = case.patterns()[0].names();
    if names.len() != fields.len() {
        let arity = Part::Count(names.len(), "field");
        return Err(p.is_not(matched, phrase!("a variant value of {}", arity)));
    }
    let inside = bind_all(p, env, &names, fields)?;
    evaluate(p, inside, &case.bodies()[0])
}

/// The premises of `D̄ in E` up to the last, and the environment for that one.
pub fn recursive_definitions(
    p: &mut P,
    env: Env,
    definitions: &[Definition],
    parts: &[Term],
) -> Derived<Env> {
    let members = Member::all(definitions, parts);
    let mut created = Vec::new();
    for member in &members {
        created.push(env_of(p, Creator::Member(member.clone()))?);
    }

    let all = created.concat();
    let new = p.objects().single(all.clone());
    let pieces = (created.into_iter()).map(|own| Output::Created(own).written());
    let names = Part::list(all.iter().map(|(name, _)| name), ", ");
    let addresses: Vec<Address> = all.iter().filter_map(|(_, one)| one.address()).collect();
    let before = p.objects().store;
    p.given(phrase!("{} = {}", new, Part::list(pieces, "; ")));
    p.given(phrase!("Domain({}) = {{}}", new, names));
    let are_fresh = are_fresh(p, &addresses);
    let listed = Part::list(&addresses, ", ");
    p.require(are_fresh, phrase!("Domain({}) ∩ {{}} = ∅", before, listed))?;
    require_distinct(p, &addresses)?;
    let inside = p.extend(env, all);
    p.given(phrase!("{} = {}; {}", inside, env, new));

    let mut stored = Vec::new();
    for member in members {
        stored.push(store_of(p, Creator::Member(member), inside)?);
    }
    p.objects().write(stored.concat());
    let after = p.objects().store;
    let pieces = stored.into_iter().map(|own| Output::Cells(own).written());
    p.given(phrase!(
        "{} = {}; {}",
        after,
        before,
        Part::list(pieces, "; ")
    ));
    Ok(inside)
}

fn env_of(p: &mut P, creator: Creator) -> Derived<Bindings> {
    match p.premise(Judgement::CreatesEnv(creator))? {
        Output::Created(bindings) => Ok(bindings),
        _ => Err(Halt::Failed),
    }
}

fn store_of(p: &mut P, creator: Creator, env: Env) -> Derived<Cells> {
    match p.premise(Judgement::CreatesStore(creator, env))? {
        Output::Cells(cells) => Ok(cells),
        _ => Err(Halt::Failed),
    }
}

/// `D creates σ` and `W creates σ`, figure 17.
pub fn creates_env(p: &mut P, creator: &Creator) -> Derived<Bindings> {
    let (rule, name) = match creator {
        Creator::Variant((name, fields)) if fields.is_empty() => ("Env-Variant", name),
        Creator::Variant((name, _)) => ("Env-Constructor", name),
        Creator::Member(member) => match &member.definition {
            Definition::Lazy(var, ..) => ("Env-Lazy", &var.name),
            Definition::Fun { name, .. } => ("Env-Def", &name.name),
            Definition::Data { variants, .. } => {
                p.rule("Env-Type");
                let mut all = Vec::new();
                for variant in variants {
                    all.extend(env_of(p, Creator::Variant(variant.clone()))?);
                }
                return Ok(all);
            }
            Definition::Val { .. } | Definition::Alias { .. } => return Err(Halt::Failed),
        },
    };
    let address = p.new_address(Some(name));
    p.axiom(rule, vec![(name.clone(), Binding::Address(address))])
}

/// `D, σ create M` and `W, σ create M`, figure 17.
pub fn creates_store(p: &mut P, creator: &Creator, env: Env) -> Derived<Cells> {
    let (rule, name, content) = match creator {
        Creator::Variant((name, fields)) if fields.is_empty() => {
            let variant = Value::Variant(name.clone(), Vec::new());
            ("Store-Variant", name, variant)
        }
        Creator::Variant((name, _)) => {
            let constructor = Value::Constructor(name.clone());
            ("Store-Constructor", name, constructor)
        }
        Creator::Member(member) => match (&member.definition, member.value.clone()) {
            (Definition::Lazy(var, ..), Some(body)) => {
                ("Store-Lazy", &var.name, Value::Delayed { body, env })
            }
            (Definition::Fun { name, params, .. }, Some(body)) => {
                ("Store-Def", &name.name, Value::closure(params, &body, env))
            }
            (Definition::Data { variants, .. }, _) => {
                p.rule("Store-Type");
                let mut all = Vec::new();
                for variant in variants {
                    all.extend(store_of(p, Creator::Variant(variant.clone()), env)?);
                }
                return Ok(all);
            }
            _ => return Err(Halt::Failed),
        },
    };
    let binding = p.objects().lookup(env, Namespace::Value, name);
    let address = binding.and_then(|one| one.address()).ok_or(Halt::Failed)?;
    let content = p.objects().make(content);
    p.axiom(rule, vec![(address, content)])
}
