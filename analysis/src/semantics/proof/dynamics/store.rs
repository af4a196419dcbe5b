//! The premises of FABRIC's appendix B that concern its store.

use super::big_step::evaluate;
use super::value::{Address, Id, P, Slot, Value};
use crate::names::Name;
use crate::semantics::proof::listed;
use crate::semantics::proof::prover::{Derived, Halt};
use crate::semantics::proof::scope::{Binding, Env};
use crate::semantics::term::*;
use std::rc::Rc;
use std::slice::from_ref;

const STORE: &str = "M";

fn fresh_address(p: &mut P) -> Address {
    p.state.store.cells.push(None);
    Address {
        label: p.legend.reserve("a"),
        cell: p.state.store.cells.len() - 1,
    }
}

fn entries(p: &P, cells: &[(Address, Id)]) -> String {
    let entry =
        |(address, value): &(Address, Id)| format!("{} ↦ {}", address.label, p.state.text(*value));
    listed(cells.iter().map(entry), ", ")
}

/// Goes on to the store that has these too.
pub fn write(p: &mut P, cells: &[(Address, Id)]) {
    if cells.is_empty() {
        return;
    }
    let text = Slot::extended(p.state.store.label, &entries(p, cells));
    p.state.store.label = Some(p.legend.name(STORE, text));
    for (address, value) in cells {
        p.state.store.cells[address.cell] = Some(*value);
    }
}

/// The rest of the two rules for an identifier.
pub fn read(p: &mut P, env: Env, name: &Name, address: Address) -> Derived<Id> {
    let store = p.state.store_name();
    let content = p.state.store.cells[address.cell];
    let content = p.found(content, format!("{env}({name}) ∈ Domain({store})"))?;
    let Value::Delayed {
        body,
        env: captured,
    } = &*p.state.get(content)
    else {
        p.given(format!("{store}({env}({name})) ∉ ExprV"));
        return Ok(content);
    };
    p.rule("Id-Lazy");
    p.given(format!(
        "{store}({env}({name})) = {}",
        p.state.text(content)
    ));
    let value = evaluate(p, *captured, body)?;
    write(p, &[(address, value)]);
    Ok(value)
}

fn bind(p: &mut P, env: Env, names: &[Name], cells: &[(Address, Id)]) -> Env {
    write(p, cells);
    let slots = cells.iter().map(|(address, _)| Slot::Address(*address));
    p.extend(env, names.iter().cloned().zip(slots).collect())
}

pub fn bind_one(p: &mut P, env: Env, names: &[Name], value: Id) -> Env {
    let address = fresh_address(p);
    p.given(format!(
        "{} ∉ Domain({})",
        address.label,
        p.state.store_name()
    ));
    bind(p, env, names, &[(address, value)])
}

pub fn bind_all(p: &mut P, env: Env, names: &[Name], values: &[Id]) -> Env {
    let cells: Vec<_> = values
        .iter()
        .map(|value| (fresh_address(p), *value))
        .collect();
    let addresses = listed(cells.iter().map(|(address, _)| address.label), ", ");
    p.given(format!(
        "{{{addresses}}} ∩ Domain({}) = ∅",
        p.state.store_name()
    ));
    p.given(format!("distinct({addresses})"));
    bind(p, env, names, &cells)
}

pub fn pattern_matching(
    p: &mut P,
    env: Env,
    patterns: &[Rc<Pattern>],
    parts: &[Term],
) -> Derived<Id> {
    p.rule("Match");
    let matched = evaluate(p, env, &parts[0])?;
    let Value::Variant(name, fields) = &*p.state.get(matched) else {
        return Err(p.value_is_not(matched, "a variant value"));
    };
    let bodies = &parts[1..];
    let is_its_case = |(pattern, _): &(&Rc<Pattern>, _)| matches!(&***pattern, Pattern::Variant(case, _) if case.name == *name);
    let (pattern, body) = patterns
        .iter()
        .zip(bodies)
        .find(is_its_case)
        .ok_or(Halt::Failed)?;
    let case = p
        .legend
        .piece("C", Piece::Cases(from_ref(pattern), from_ref(body)));
    let cases = p.legend.whole_cases(patterns, bodies);
    p.given(format!("{case} ∈ {cases}"));
    let inside = bind_all(p, env, &pattern.names(), fields);
    evaluate(p, inside, body)
}

/// The premises of `D̄ in E` up to the last, and the environment for that one.
pub fn recursive_definitions(
    p: &mut P,
    env: Env,
    definitions: &[Definition],
    parts: &[Term],
) -> Derived<Env> {
    p.rule("RecDefs");
    let members = with_values(definitions, parts);
    let mut texts = Vec::new();
    let mut created = Vec::new();
    for (one, value) in members.clone() {
        let text = p
            .legend
            .piece("D", Piece::Definitions(from_ref(one), value));
        created.push(creates_environment(p, &text, |p| addresses_of(p, one))?);
        texts.push(text);
    }

    let all = created.concat();
    let new = p.label_for(Env::default(), &slots(&all));
    let pieces = listed(created.iter().map(|own| environment(p, own)), "; ");
    let addresses = listed(all.iter().map(|(_, address)| address.label), ", ");
    let before = p.state.store_name();
    p.given(format!("{new} = {pieces}"));
    p.given(format!(
        "Domain({new}) = {{{}}}",
        listed(all.iter().map(|(name, _)| name), ", ")
    ));
    p.given(format!("Domain({before}) ∩ {{{addresses}}} = ∅"));
    p.given(format!("distinct({addresses})"));
    let inside = p.extend(env, slots(&all));
    p.given(format!("{inside} = {env}; {new}"));

    let mut stored = Vec::new();
    for (((one, value), text), own) in members.zip(&texts).zip(&created) {
        stored.push(create_store(p, text, inside, |p| {
            contents_of(p, inside, one, value, own)
        })?);
    }
    let pieces = listed(stored.iter().map(|own| store(p, own)), "; ");
    write(p, &stored.concat());
    p.given(format!("{} = {before}; {pieces}", p.state.store_name()));
    Ok(inside)
}

type Addresses = Vec<(Name, Address)>;
type Contents = Vec<(Address, Id)>;

fn slots(addresses: &Addresses) -> Vec<(Name, Slot)> {
    addresses
        .iter()
        .map(|(name, address)| (name.clone(), Slot::Address(*address)))
        .collect()
}

fn environment(p: &mut P, addresses: &Addresses) -> String {
    p.legend
        .fit(Slot::LETTER, format!("[{}]", p.entries(&slots(addresses))))
}

fn store(p: &mut P, contents: &Contents) -> String {
    let text = format!("[{}]", entries(p, contents));
    p.legend.fit(STORE, text)
}

/// `D creates σ` and `W creates σ`, figure 17.
fn creates_environment(
    p: &mut P,
    subject: &str,
    premises: impl FnOnce(&mut P) -> Derived<Addresses>,
) -> Derived<Addresses> {
    p.derive(None, premises, |p, created| {
        let created = created.map_or_else(str::to_owned, |created| environment(p, created));
        format!("{subject} creates {created}")
    })
}

/// `D, σ create M` and `W, σ create M`, figure 17.
fn create_store(
    p: &mut P,
    subject: &str,
    env: Env,
    premises: impl FnOnce(&mut P) -> Derived<Contents>,
) -> Derived<Contents> {
    p.derive(None, premises, |p, created| {
        let created = created.map_or_else(str::to_owned, |created| store(p, created));
        format!("{subject}, {env} create {created}")
    })
}

fn addresses_of(p: &mut P, definition: &Definition) -> Derived<Addresses> {
    let one = |p: &mut P, rule, name: &Name| {
        let address = fresh_address(p);
        p.axiom(rule, vec![(name.clone(), address)])
    };
    match definition {
        Definition::Lazy(var, _) => one(p, "Env-Lazy", &var.name),
        Definition::Fun { name, .. } => one(p, "Env-Def", &name.name),
        Definition::Data { variants, .. } => {
            p.rule("Env-Type");
            let mut all = Vec::new();
            for variant @ (name, fields) in variants {
                let text = p.legend.whole_piece(Piece::Variants(from_ref(variant)));
                let rule = if fields.is_empty() {
                    "Env-Variant"
                } else {
                    "Env-Constructor"
                };
                all.extend(creates_environment(p, &text, |p| one(p, rule, name))?);
            }
            Ok(all)
        }
        Definition::Val { .. } | Definition::Alias { .. } => Err(Halt::Failed),
    }
}

fn contents_of(
    p: &mut P,
    env: Env,
    definition: &Definition,
    value: &[Term],
    own: &Addresses,
) -> Derived<Contents> {
    let one = |p: &mut P, rule, position: usize, content| {
        let content = p.make(content);
        p.axiom(rule, vec![(own[position].1, content)])
    };
    match definition {
        Definition::Lazy(..) => one(
            p,
            "Store-Lazy",
            0,
            Value::Delayed {
                body: value[0].clone(),
                env,
            },
        ),
        Definition::Fun { params, .. } => {
            one(p, "Store-Def", 0, Value::closure(params, &value[0], env))
        }
        Definition::Data { variants, .. } => {
            p.rule("Store-Type");
            let mut all = Vec::new();
            for (position, variant @ (name, fields)) in variants.iter().enumerate() {
                let text = p.legend.whole_piece(Piece::Variants(from_ref(variant)));
                let (rule, content) = match fields[..] {
                    [] => ("Store-Variant", Value::Variant(name.clone(), Vec::new())),
                    _ => ("Store-Constructor", Value::Constructor(name.clone())),
                };
                all.extend(create_store(p, &text, env, |p| {
                    one(p, rule, position, content)
                })?);
            }
            Ok(all)
        }
        Definition::Val { .. } | Definition::Alias { .. } => Err(Halt::Failed),
    }
}
