//! Declarations (section 5.6).

use super::*;
use std::slice::from_ref;
use treadle_syntax::TextRange;

/// `E ⊢ Decls ⇒ E′` for a whole `let` or program, and the expression after them.
pub fn all<'t>(p: &mut P, env: Env, first: &'t Term) -> Derived<(Env, &'t Term)> {
    let claim = format!(
        "{env} ⊢ {} ⇒",
        p.legend.piece("ds", Piece::Declarations(first))
    );
    let mut body = first;
    let declared = p.yields(None, claim, |p| {
        p.rule("DECLS");
        let mut inside = env;
        let mut added = Vec::new();
        for one in std::iter::successors(Some(first), |term| term.continuation()) {
            let own = declaration(p, inside, one)?;
            inside = join(p, inside, own);
            added.push(own);
            body = one.body();
        }
        Ok(state_union(p, &added))
    })?;
    Ok((declared, body))
}

/// `E ⊢ Decl ⇒ E′`, for the first declaration of `term`.
pub fn declaration(p: &mut P, env: Env, term: &Term) -> Derived<Env> {
    let Kind::Let(definitions, _) = term.kind() else {
        return Err(Halt::Failed);
    };
    let values = term.parts();
    let claim = format!(
        "{env} ⊢ {} ⇒",
        p.legend.piece("d", Piece::Definitions(definitions, values))
    );
    let range = term.range().zip(term.body().range());
    let range =
        range.map(|(whole, rest)| TextRange::new(whole.start(), rest.start().max(whole.start())));
    p.yields(range, claim, |p| match &definitions[0] {
        Definition::Alias { name, params, ty } => {
            p.rule("D_TYPE");
            let (params, variables) = state_variables(p, env, &variable_names(params));
            let inside = join(p, env, variables);
            let ty = types::ty(p, inside, ty)?;
            Ok(state_single(
                p,
                vec![(name.clone(), Meaning::Alias { params, ty })],
            ))
        }
        Definition::Data { .. } => datatypes(p, env, definitions),
        Definition::Val {
            pattern,
            annotation,
            ..
        } => {
            p.rule("D_VAL");
            let found = expressions::expr(p, env, &values[0])?;
            let declared = match annotation {
                Some(written) => types::ty(p, env, written)?,
                None => found.clone(),
            };
            p.same(&found, &declared)?;
            patterns::simple(p, env, &declared, pattern)
        }
        Definition::Fun { .. } => {
            p.rule("D_FUN");
            counted(p, definitions.len());
            let (functions, signatures) = signatures(p, env, definitions)?;
            let recursive = join(p, env, functions);
            for ((params, result), body) in signatures.iter().zip(values) {
                let inside = join(p, recursive, *params);
                expressions::check(p, inside, body, result)?;
            }
            Ok(functions)
        }
        Definition::Lazy(..) => Err(Halt::Failed),
    })
}

/// The premises of `D_FUN` before the bodies: the functions' environment, and each one's parameters
/// and result.
pub fn signatures(
    p: &mut P,
    env: Env,
    definitions: &[Definition],
) -> Derived<(Env, Vec<(Env, Ty)>)> {
    let mut functions = Vec::new();
    let mut signatures = Vec::new();
    for definition in definitions {
        let Definition::Fun {
            name,
            params,
            result: Some(result),
        } = definition
        else {
            return Err(Halt::Failed);
        };
        let (added, function) = types::params(p, env, params)?;
        let inside = join(p, env, added);
        let result = types::ty(p, inside, result)?;
        functions.push((
            name.name.clone(),
            Meaning::Variable(function.apply(result.clone())),
        ));
        signatures.push((added, result));
    }
    Ok((state_single(p, functions), signatures))
}

fn datatypes(p: &mut P, env: Env, definitions: &[Definition]) -> Derived<Env> {
    p.rule("D_DATATYPE");
    counted(p, definitions.len());
    let mut members = Vec::new();
    let mut bindings = Vec::new();
    for definition in definitions {
        if let Definition::Data {
            name,
            params,
            variants,
        } = definition
        {
            let constructor = fresh_constructor(p, name, params.len());
            bindings.push((name.clone(), Meaning::TyCon(constructor.clone())));
            members.push((constructor, params, variants));
        }
    }
    let constructors = single(p, bindings);
    state_fresh(
        p,
        constructors,
        &listed(members.iter().map(|(made, ..)| &made.name), ", "),
    );
    let recursive = join(p, env, constructors);
    let mut added = vec![constructors];
    for (constructor, params, variants) in members {
        let (params, variables) = state_variables(p, env, &variable_names(params));
        let inside = join(p, recursive, variables);
        added.push(data_constructors(
            p,
            inside,
            &params,
            &constructor,
            variants,
        )?);
    }
    Ok(state_union(p, &added))
}

/// `E; ⟨α₁, …, αₙ⟩; θ ⊢ DaConDecls ⇒ E′`, and the same for each one.
fn data_constructors(
    p: &mut P,
    env: Env,
    params: &[Ty],
    result: &TyCon,
    variants: &[Variant],
) -> Derived<Env> {
    let context = format!("{env}; ⟨{}⟩; {result}", p.legend.whole_types(params));
    let claim = |p: &mut P, variants| {
        format!(
            "{context} ⊢ {} ⇒",
            p.legend.piece("cs", Piece::Variants(variants))
        )
    };
    let all = claim(p, variants);
    p.yields(None, all, |p| {
        p.rule("DACONDECLS");
        counted(p, variants.len());
        let mut added = Vec::new();
        for variant @ (name, written) in variants {
            let one = claim(p, from_ref(variant));
            added.push(p.yields(None, one, |p| {
                p.rule("DACONDECL");
                let meaning = Meaning::DaCon {
                    params: params.into(),
                    fields: types::all(p, env, written)?,
                    result: result.clone(),
                };
                Ok(state_single(p, vec![(name.clone(), meaning)]))
            })?);
        }
        Ok(state_union(p, &added))
    })
}
