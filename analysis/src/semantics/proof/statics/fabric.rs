//! FABRIC's static semantics (appendix A). The handout names no rules, so these names are ours.
//!
//! No type's name and no type variable can be declared again, so a type is just what is written.

use super::Rules;
use crate::dialects::dialect;
use crate::hir::Namespace;
use crate::names::Name;
use crate::semantics::proof::prover::{Derived, Halt, Prover};
use crate::semantics::proof::scope::{Binding, Env};
use crate::semantics::proof::{Legend, halves, listed};
use crate::semantics::term::*;
use crate::types::{Head, Ty};
use std::rc::Rc;
use std::slice::from_ref;

#[derive(Clone)]
pub enum Meaning {
    Value {
        quantified: Vec<Name>,
        ty: Ty,
        mutable: bool,
    },
    Type(Rc<Data>),
    TypeVariable,
}

pub struct Data {
    params: Vec<Name>,
    variants: Vec<Variant>,
    /// The whole definition.
    text: String,
}

type P<'a> = Prover<'a, Meaning>;
type Bindings = Vec<(Name, Meaning)>;
/// The handout's δ.
type Substitution = Vec<(Name, Ty)>;

impl Binding for Meaning {
    type State = ();
    const LETTER: &'static str = "Γ";

    fn namespace(&self) -> Namespace {
        match self {
            Self::Value { .. } => Namespace::Value,
            Self::Type(_) | Self::TypeVariable => Namespace::Type,
        }
    }

    fn write(&self, name: &Name, legend: &Legend, _: &()) -> Option<String> {
        Some(match self {
            Self::Value {
                quantified,
                ty,
                mutable,
            } => {
                let scheme = scheme(quantified, &legend.whole_type(ty));
                format!(
                    "{name} : ({scheme}, {})",
                    if *mutable { "var" } else { "val" }
                )
            }
            Self::Type(data) => format!("{name} = {}", data.text),
            Self::TypeVariable => name.to_string(),
        })
    }
}

impl Rules for Meaning {
    const PURPOSE: Purpose = Purpose::Source;

    fn enter(p: &mut P, env: Env, term: &Term, part: usize) -> Env {
        let first = &term.parts()[0];
        let bindings = match term.kind() {
            Kind::Lambda(params) => parameters(params),
            Kind::Let(definitions, _)
                if let [
                    Definition::Val {
                        pattern,
                        annotation,
                        mutable,
                    },
                ] = &definitions[..] =>
            {
                if part == 0 {
                    return env;
                }
                let ty = annotation
                    .clone()
                    .or_else(|| p.aside(|p| expr(p, env, first)));
                variables_of(pattern, ty, *mutable)
            }
            Kind::Let(definitions, _) => {
                let mut bindings: Bindings =
                    definitions.iter().flat_map(|one| tbind(p, one)).collect();
                if let Some(Definition::Fun { params, .. }) =
                    definitions.iter().filter(|one| one.has_value()).nth(part)
                {
                    bindings.extend(type_variables(&names_of(params)));
                    bindings.extend(parameters(params));
                }
                bindings
            }
            Kind::Match(_, patterns) if part > 0 => {
                let pattern = &patterns[part - 1];
                let fields = p.aside(|p| {
                    let (data, substitution) = matched(p, env, first)?;
                    fields_of(p, &data, "", &substitution, pattern)
                });
                variables_of(pattern, fields.unwrap_or_default(), false)
            }
            _ => Vec::new(),
        };
        p.extend(env, bindings)
    }

    fn conclude(p: &mut P, env: Env, term: &Term) -> Derived {
        expr(p, env, term).map(drop)
    }
}

fn named(name: &str) -> Ty {
    Ty::atom(Head::Written(Name::new(name)))
}

fn scheme(quantified: &[Name], ty: &str) -> String {
    match quantified {
        [] => ty.into(),
        _ => format!("∀{}. {ty}", listed(quantified, ", ")),
    }
}

fn value(quantified: &[Name], ty: Ty) -> Meaning {
    Meaning::Value {
        quantified: quantified.into(),
        ty,
        mutable: false,
    }
}

fn names_of(params: &[Param]) -> Vec<Name> {
    params
        .iter()
        .filter_map(Param::type_variable)
        .cloned()
        .collect()
}

fn type_variables(names: &[Name]) -> Bindings {
    names
        .iter()
        .map(|name| (name.clone(), Meaning::TypeVariable))
        .collect()
}

fn parameter_types(params: &[Param]) -> Vec<Ty> {
    params
        .iter()
        .filter_map(Param::value)
        .map(|(_, ty)| ty)
        .collect()
}

fn parameters(params: &[Param]) -> Bindings {
    let values = params.iter().filter_map(Param::value);
    values
        .map(|(name, ty)| (name.clone(), value(&[], ty)))
        .collect()
}

fn variables_of(pattern: &Pattern, types: impl IntoIterator<Item = Ty>, mutable: bool) -> Bindings {
    let types = types.into_iter().chain(std::iter::repeat_with(Ty::unknown));
    let binding = |(name, ty)| {
        (
            name,
            Meaning::Value {
                quantified: Vec::new(),
                ty,
                mutable,
            },
        )
    };
    pattern
        .names()
        .into_iter()
        .zip(types)
        .map(binding)
        .collect()
}

/// Figure 9.
fn substitute(ty: &Ty, substitution: &Substitution) -> Ty {
    ty.rewrite(&mut |part, _| {
        let Head::Written(name) = part.head() else {
            return None;
        };
        let (_, replacement) = substitution.iter().find(|(variable, _)| variable == name)?;
        Some(replacement.clone())
    })
}

fn same_count(left: &[impl ToString], right: &[impl ToString]) -> (bool, String) {
    let count = |items: Vec<String>| format!("#({})", items.join(", "));
    let [left_count, right_count] = [
        count(left.iter().map(ToString::to_string).collect()),
        count(right.iter().map(ToString::to_string).collect()),
    ];
    (
        left.len() == right.len(),
        format!("{left_count} = {right_count}"),
    )
}

/// Metavariables under one overline agree in number, so only a failure shows.
fn as_many(p: &mut P, left: &[impl ToString], right: &[impl ToString]) -> Derived {
    match same_count(left, right) {
        (true, _) => Ok(()),
        (false, condition) => Err(p.fails(condition)),
    }
}

fn written(p: &mut P, types: &[Ty]) -> Vec<String> {
    types.iter().map(|ty| p.legend.ty(ty)).collect()
}

fn lookup(p: &mut P, env: Env, namespace: Namespace, name: &Name) -> Derived<Meaning> {
    let meaning = p.scopes.get(env, namespace, name);
    p.found(meaning, format!("{name} ∈ Domain({env})"))
}

fn data_type(p: &mut P, env: Env, name: &Name) -> Derived<Rc<Data>> {
    let Meaning::Type(data) = lookup(p, env, Namespace::Type, name)? else {
        return Err(Halt::Failed);
    };
    let definition = p.legend.fit("Δ", data.text.clone());
    p.given(format!("{env}({name}) = {definition}"));
    Ok(data)
}

fn is_built_in(p: &P, name: &Name) -> bool {
    dialect(p.language).builtin_type(name).is_some()
}

fn all_well_formed(p: &mut P, env: Env, types: &[Ty]) -> Derived {
    types.iter().try_for_each(|ty| well_formed(p, env, ty))
}

/// `Γ ⊢ τ`, figure 10.
fn well_formed(p: &mut P, env: Env, ty: &Ty) -> Derived {
    let claim = format!("{env} ⊢ {}", p.legend.ty(ty));
    p.holds(claim, |p| match ty.head() {
        Head::Written(name) if name.starts_with('\'') => {
            p.rule("WF-Var");
            lookup(p, env, Namespace::Type, name).map(drop)
        }
        Head::Written(name) if is_built_in(p, name) && ty.parts().is_empty() => {
            p.axiom(&format!("WF-{name}"), ())
        }
        Head::Written(name) => {
            p.rule("WF-App");
            all_well_formed(p, env, ty.parts())?;
            let data = data_type(p, env, name)?;
            let (agree, condition) = same_count(&data.params, &written(p, ty.parts()));
            p.require(agree, condition)
        }
        Head::Function => {
            p.rule("WF-Arrow");
            all_well_formed(p, env, ty.parts())
        }
        _ => Err(Halt::Failed),
    })
}

fn check(p: &mut P, env: Env, term: &Term, expected: &Ty) -> Derived {
    let found = expr(p, env, term)?;
    p.same(&found, expected)
}

/// `Γ ⊢ e : τ`, figure 11.
fn expr(p: &mut P, env: Env, term: &Term) -> Derived<Ty> {
    let parts = term.parts();
    let claim = format!("{env} ⊢ {} :", p.legend.term(term));
    p.yields(term.range(), claim, |p| match term.kind() {
        kind if let Some((name, args)) = kind.as_name() => {
            p.rule("Id");
            all_well_formed(p, env, args)?;
            let Meaning::Value { quantified, ty, .. } = lookup(p, env, Namespace::Value, name)?
            else {
                return Err(Halt::Failed);
            };
            let scheme = scheme(&quantified, &p.legend.ty(&ty));
            p.given(format!("{env}({name}) = {scheme}"));
            let given = written(p, args);
            as_many(p, &quantified, &given)?;
            Ok(substitute(
                &ty,
                &quantified.into_iter().zip(args.to_vec()).collect(),
            ))
        }
        Kind::Int(_) => p.axiom("Int", named("Int")),
        Kind::Bool(_) => p.axiom("Boolean", named("Boolean")),
        Kind::Unit => p.axiom("Unit", named("Unit")),
        Kind::Binary(op) => {
            let (rule, result) = if op.is_comparison() {
                ("Compare", "Boolean")
            } else {
                ("Arith", "Int")
            };
            p.rule(rule);
            check(p, env, &parts[0], &named("Int"))?;
            check(p, env, &parts[1], &named("Int"))?;
            Ok(named(result))
        }
        Kind::Sequence => {
            p.rule("Seq");
            let (first, second) = halves(term);
            expr(p, env, &first)?;
            expr(p, env, second)
        }
        Kind::If => {
            p.rule("If");
            check(p, env, &parts[0], &named("Boolean"))?;
            let ty = expr(p, env, &parts[1])?;
            check(p, env, &parts[2], &ty)?;
            Ok(ty)
        }
        Kind::Let(definitions, _)
            if let [
                Definition::Val {
                    pattern,
                    annotation,
                    mutable,
                },
            ] = &definitions[..] =>
        {
            p.rule("Val");
            all_well_formed(p, env, annotation.as_slice())?;
            let ty = expr(p, env, &parts[0])?;
            p.same(&ty, annotation.as_ref().unwrap_or(&ty))?;
            let inside = p.extend(env, variables_of(pattern, [ty], *mutable));
            expr(p, inside, &parts[1])
        }
        Kind::Let(definitions, _) => recursive_definitions(p, env, definitions, term),
        Kind::Lambda(params) => {
            p.rule("Fun");
            let types = parameter_types(params);
            all_well_formed(p, env, &types)?;
            let inside = p.extend(env, parameters(params));
            Ok(Ty::function(types, expr(p, inside, &parts[0])?))
        }
        Kind::Assign if let Some((name, _)) = parts[0].kind().as_name() => {
            p.rule("Assign");
            let Meaning::Value {
                quantified,
                ty,
                mutable,
            } = lookup(p, env, Namespace::Value, name)?
            else {
                return Err(Halt::Failed);
            };
            let scheme = scheme(&quantified, &p.legend.ty(&ty));
            p.require(mutable, format!("{env}({name}) = ({scheme}, var)"))?;
            check(p, env, &parts[1], &ty)?;
            Ok(named("Unit"))
        }
        Kind::Call => {
            p.rule("App");
            let function = expr(p, env, &parts[0])?;
            let Some((params, result)) = function.signature() else {
                return Err(p.is_not(&function, "a function type"));
            };
            let args = &parts[1..];
            if params.len() != args.len() {
                let shape = format!(
                    "a function type of {}",
                    crate::names::count(args.len(), "parameter")
                );
                return Err(p.is_not(&function, &shape));
            }
            args.iter()
                .zip(params)
                .try_for_each(|(arg, param)| check(p, env, arg, param))?;
            Ok(result.clone())
        }
        Kind::Match(_, patterns) => pattern_matching(p, env, patterns, parts),
        _ => Err(Halt::Failed),
    })
}

fn recursive_definitions(
    p: &mut P,
    env: Env,
    definitions: &[Definition],
    term: &Term,
) -> Derived<Ty> {
    p.rule("RecDefs");
    let members = with_values(definitions, term.parts());
    let mut texts = Vec::new();
    for (one, value) in members.clone() {
        let text = p
            .legend
            .piece("d", Piece::Definitions(from_ref(one), value));
        p.holds(format!("{env} ⊢ {text} name ok"), |p| {
            name_ok(p, env, one)
        })?;
        texts.push(text);
    }
    let bindings = definitions.iter().flat_map(|one| tbind(p, one)).collect();
    let inside = p.extend(env, bindings);
    let added = listed(texts.iter().map(|text| format!("tbind({text})")), "; ");
    p.given(format!("{inside} = {env}; {added}"));
    for ((one, value), text) in members.zip(texts) {
        p.holds(format!("{inside} ⊢ {text}"), |p| {
            definition(p, inside, one, value)
        })?;
    }
    let ty = expr(p, inside, term.body())?;
    well_formed(p, env, &ty)?;
    Ok(ty)
}

/// The first three premises of a match.
fn matched(p: &mut P, env: Env, scrutinee: &Term) -> Derived<(Rc<Data>, Substitution)> {
    let ty = expr(p, env, scrutinee)?;
    match ty.head() {
        Head::Written(name) if !name.starts_with('\'') && !is_built_in(p, name) => {
            let data = data_type(p, env, name)?;
            let substitution = data
                .params
                .iter()
                .cloned()
                .zip(ty.parts().to_vec())
                .collect();
            Ok((data, substitution))
        }
        _ => Err(p.is_not(&ty, "a type application")),
    }
}

fn pattern_matching(p: &mut P, env: Env, patterns: &[Rc<Pattern>], parts: &[Term]) -> Derived<Ty> {
    p.rule("Match");
    let (data, substitution) = matched(p, env, &parts[0])?;
    let bodies = &parts[1..];
    let variants = p.legend.whole_piece(Piece::Variants(&data.variants));
    let variants = p.legend.name("ws", variants).to_string();
    let cases = p.legend.whole_cases(patterns, bodies);
    p.require(
        data.variants.len() == patterns.len(),
        format!("#({variants}) = #({cases})"),
    )?;
    let pairs = substitution
        .iter()
        .map(|(name, ty)| format!("{name} ← {}", p.legend.whole_type(ty)));
    let delta = format!("[{}]", listed(pairs, ", "));
    let delta = p.legend.name("δ", delta);
    p.given(p.legend.equation(delta));

    let mut first = None;
    for (pattern, body) in patterns.iter().zip(bodies) {
        let case = p
            .legend
            .piece("c", Piece::Cases(from_ref(pattern), from_ref(body)));
        let ty = p.yields(
            None,
            format!("{env}, {variants}, {delta} ⊢ {case} :"),
            |p| {
                p.rule("Case");
                let fields = fields_of(p, &data, &variants, &substitution, pattern)?;
                let inside = p.extend(env, variables_of(pattern, fields, false));
                expr(p, inside, body)
            },
        )?;
        p.same(&ty, first.get_or_insert_with(|| ty.clone()))?;
    }
    first.ok_or(Halt::Failed)
}

/// The first premise of a case. `variants` is the name of those of `data`.
fn fields_of(
    p: &mut P,
    data: &Data,
    variants: &str,
    substitution: &Substitution,
    pattern: &Pattern,
) -> Derived<Vec<Ty>> {
    let Pattern::Variant(Constructor { name, .. }, _) = pattern else {
        return Err(Halt::Failed);
    };
    let Some(variant) = data.variants.iter().find(|(known, _)| known == name) else {
        return Err(p.fails(format!("{name} is the name of one of {variants}")));
    };
    let text = p.legend.piece("w", Piece::Variants(from_ref(variant)));
    p.given(format!("{text} ∈ {variants}"));
    let fields = written(p, &variant.1);
    as_many(p, &pattern.names(), &fields)?;
    Ok(variant
        .1
        .iter()
        .map(|field| substitute(field, substitution))
        .collect())
}

/// Figure 12.
fn name_ok(p: &mut P, env: Env, definition: &Definition) -> Derived {
    match definition {
        Definition::Data { name, .. } => {
            p.rule("Name-Type");
            is_new(p, env, name)
        }
        Definition::Fun { .. } => p.axiom("Name-Def", ()),
        _ => p.axiom("Name-Lazy", ()),
    }
}

fn is_new(p: &mut P, env: Env, name: &Name) -> Derived {
    let is_new = p.scopes.get(env, Namespace::Type, name).is_none();
    p.require(is_new, format!("{name} ∉ Domain({env})"))
}

fn with_type_variables(p: &mut P, env: Env, names: &[Name]) -> Derived<Env> {
    names.iter().try_for_each(|name| is_new(p, env, name))?;
    let inside = p.extend(env, type_variables(names));
    p.given(format!("{inside} = {env}[{}]", listed(names, ", ")));
    Ok(inside)
}

/// `Γ ⊢ d` and `Γ ⊢ w`, figure 13.
fn definition(p: &mut P, env: Env, definition: &Definition, value: &[Term]) -> Derived {
    match definition {
        Definition::Lazy(_, Some(ty)) => {
            p.rule("Lazy");
            well_formed(p, env, ty)?;
            check(p, env, &value[0], ty)
        }
        Definition::Fun {
            params,
            result: Some(result),
            ..
        } => {
            p.rule("Def");
            let generic = with_type_variables(p, env, &names_of(params))?;
            all_well_formed(p, generic, &parameter_types(params))?;
            well_formed(p, generic, result)?;
            let inside = p.extend(generic, parameters(params));
            check(p, inside, &value[0], result)
        }
        Definition::Data {
            params, variants, ..
        } => {
            p.rule("Type");
            let generic = with_type_variables(p, env, &variable_names(params))?;
            variants.iter().try_for_each(|variant| {
                let text = p.legend.piece("w", Piece::Variants(from_ref(variant)));
                p.holds(format!("{generic} ⊢ {text}"), |p| {
                    p.rule("Variant");
                    all_well_formed(p, generic, &variant.1)
                })
            })
        }
        _ => Err(Halt::Failed),
    }
}

/// Figure 14.
fn tbind(p: &mut P, definition: &Definition) -> Bindings {
    let declared = |ty: &Option<Ty>| ty.clone().unwrap_or_else(Ty::unknown);
    match definition {
        Definition::Lazy(var, ty) => vec![(var.name.clone(), value(&[], declared(ty)))],
        Definition::Fun {
            name,
            params,
            result,
        } => {
            let ty = Ty::function(parameter_types(params), declared(result));
            vec![(name.name.clone(), value(&names_of(params), ty))]
        }
        Definition::Data {
            name,
            params,
            variants,
        } => {
            let params = variable_names(params);
            let args: Vec<Ty> = params.iter().map(|param| named(param)).collect();
            let result = Ty::new(Head::Written(name.clone()), args);
            let data = Data {
                params: params.clone(),
                variants: variants.clone(),
                text: p
                    .legend
                    .whole_piece(Piece::Definitions(from_ref(definition), &[])),
            };
            let constructors = variants.iter().map(|(name, fields)| {
                let ty = if fields.is_empty() {
                    result.clone()
                } else {
                    Ty::function(fields.clone(), result.clone())
                };
                (name.clone(), value(&params, ty))
            });
            [(name.clone(), Meaning::Type(Rc::new(data)))]
                .into_iter()
                .chain(constructors)
                .collect()
        }
        Definition::Val { .. } | Definition::Alias { .. } => Vec::new(),
    }
}
