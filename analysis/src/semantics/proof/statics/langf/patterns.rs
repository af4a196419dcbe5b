//! Patterns (section 5.3) and match rules (section 5.5).

use super::*;
use std::rc::Rc;

fn claim(p: &mut P, env: Env, matched: &Ty, letter: &'static str, subject: Piece) -> String {
    format!(
        "{env}; {} ⊢ {} ⇒",
        p.legend.ty(matched),
        p.legend.piece(letter, subject)
    )
}

/// `E; τ ⊢ SimplePat ⇒ E′`
pub fn simple(p: &mut P, env: Env, matched: &Ty, pattern: &Pattern) -> Derived<Env> {
    let claim = claim(p, env, matched, "p", Piece::Pattern(pattern));
    p.yields(None, claim, |p| match pattern {
        Pattern::Bind(var, _) => {
            p.rule("P_VARNAME");
            Ok(state_single(
                p,
                vec![(var.name.clone(), Meaning::Variable(matched.clone()))],
            ))
        }
        Pattern::Wildcard(_) => {
            p.rule("P_WILD");
            Ok(state_single(p, Vec::new()))
        }
        _ => Err(Halt::Failed),
    })
}

/// `E; τ ⊢ Pat ⇒ E′`
pub fn pattern(p: &mut P, env: Env, matched: &Ty, pattern: &Pattern) -> Derived<Env> {
    let claim = claim(p, env, matched, "p", Piece::Pattern(pattern));
    p.yields(None, claim, |p| {
        let Pattern::Variant(
            Constructor {
                name,
                types: written,
                ..
            },
            parts,
        ) = pattern
        else {
            p.rule("P_SIMPLEPAT");
            return simple(p, env, matched, pattern);
        };
        p.rule("P_DACON");
        let Head::Written(head) = matched.head() else {
            return Err(p.is_not(matched, "a type constructor's type"));
        };
        let args = matched.parts();
        let own = TyCon {
            name: head.clone(),
            arity: args.len(),
        };
        let shape = format!(
            "{} = {own}({})",
            p.legend.ty(matched),
            p.legend.whole_types(args)
        );
        p.given(shape);
        let Meaning::DaCon {
            params,
            fields,
            result,
        } = lookup(p, env, Namespace::Value, name)?
        else {
            return Err(Halt::Failed);
        };
        if result.name != own.name {
            return Err(p.fails(format!("{result} = {own}")));
        }
        takes(p, name, params.len(), written.len(), "type argument")?;
        for (written, arg) in written.iter().zip(args) {
            let meant = types::ty(p, env, written)?;
            p.same(&meant, arg)?;
        }
        takes(p, name, fields.len(), parts.len(), "argument")?;
        let added = fields
            .iter()
            .zip(parts)
            .map(|(field, part)| simple(p, env, &substitute(field, &params, args), part));
        let added: Vec<Env> = added.collect::<Derived<_>>()?;
        Ok(state_union(p, &added))
    })
}

/// `E; τ ⊢ MatchRules ⇒ τ′`, and the same for each rule.
pub fn match_rules(
    p: &mut P,
    env: Env,
    matched: &Ty,
    patterns: &[Rc<Pattern>],
    bodies: &[Term],
) -> Derived<Ty> {
    let all = claim(p, env, matched, "rs", Piece::Cases(patterns, bodies));
    p.yields(None, all, |p| {
        p.rule("MATCHRULES");
        counted(p, patterns.len());
        let mut first = None;
        for n in 0..patterns.len() {
            let one = claim(
                p,
                env,
                matched,
                "rs",
                Piece::Cases(&patterns[n..=n], &bodies[n..=n]),
            );
            let ty = p.yields(None, one, |p| {
                p.rule("MATCHRULE");
                let added = pattern(p, env, matched, &patterns[n])?;
                let inside = join(p, env, added);
                expressions::expr(p, inside, &bodies[n])
            })?;
            p.same(&ty, first.get_or_insert_with(|| ty.clone()))?;
        }
        first.ok_or(Halt::Failed)
    })
}
