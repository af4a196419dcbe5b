//! Types (section 5.1) and parameters (section 5.2).

use super::*;
use crate::semantics::proof::legend::Label;
use crate::semantics::proof::prover::Output;
use std::slice::from_ref;

/// `E ⊢ Type ⇒ τ`
pub fn ty(p: &mut P, env: Env, written: &Ty) -> Derived<Ty> {
    let parts = written.parts();
    let claim = format!("{env} ⊢ {} ⇒", p.legend.ty(written));
    p.yields(None, claim, |p| match written.head() {
        Head::Forall(identifier) => {
            p.rule("T_TYFN");
            let (variables, bindings) = fresh_variables(p, env, from_ref(identifier));
            let inside = p.extend(env, bindings);
            Ok(Ty::forall(&variables, &ty(p, inside, &parts[0])?))
        }
        Head::Function => {
            p.rule("T_FN");
            Ok(Ty::new(Head::Function, all(p, env, parts)?))
        }
        Head::Written(name) => {
            p.rule(match p.scopes.get(env, Namespace::Type, name) {
                _ if name.starts_with('\'') => "T_TYVAR",
                Some(Meaning::Alias { .. }) => "T_TYCON(TYPE)",
                _ => "T_TYCON(DATATYPE)",
            });
            match lookup(p, env, Namespace::Type, name)? {
                Meaning::Alias { params, ty } => {
                    takes(p, name, params.len(), parts.len(), "type argument")?;
                    Ok(substitute(&ty, &params, &all(p, env, parts)?))
                }
                Meaning::TyCon(constructor) => {
                    takes(p, name, constructor.arity, parts.len(), "type argument")?;
                    Ok(applied(&constructor.name, all(p, env, parts)?))
                }
                Meaning::TyVar(variable) => Ok(variable),
                _ => Err(Halt::Failed),
            }
        }
        _ => Err(Halt::Failed),
    })
}

pub fn all(p: &mut P, env: Env, written: &[Ty]) -> Derived<Vec<Ty>> {
    written.iter().map(|one| ty(p, env, one)).collect()
}

/// The handout's meta-function 𝒯. It is written as a type with a `□` for its argument.
pub struct MetaFunction {
    label: Label,
    /// Each parameter's semantic type or variable.
    params: Vec<Layer>,
}

enum Layer {
    Arrow(Ty),
    Forall(Ty),
}

impl Layer {
    fn around(&self, ty: Ty) -> Ty {
        match self {
            Self::Arrow(param) => Ty::function([param.clone()], ty),
            Self::Forall(variable) => Ty::forall(from_ref(variable), &ty),
        }
    }
}

impl MetaFunction {
    pub fn apply(&self, result: Ty) -> Ty {
        self.params
            .iter()
            .rfold(result, |ty, layer| layer.around(ty))
    }
}

impl Output<Meaning> for (Env, MetaFunction) {
    fn show(&self, _: &mut P) -> String {
        format!("{}; {}", self.0, self.1.label)
    }
}

/// `E ⊢ Param ⇒ E′; 𝒯`
fn param(p: &mut P, env: Env, param: &Param) -> Derived<(Env, MetaFunction)> {
    let claim = format!(
        "{env} ⊢ {} ⇒",
        p.legend.piece("p", Piece::Params(from_ref(param)))
    );
    p.yields(None, claim, |p| {
        let (added, layer) = match param.value() {
            Some((name, written)) => {
                p.rule("P_VARNAME");
                let ty = ty(p, env, &written)?;
                (
                    state_single(p, vec![(name.clone(), Meaning::Variable(ty.clone()))]),
                    Layer::Arrow(ty),
                )
            }
            None => {
                p.rule("P_TYVARNAME");
                let identifier = param.type_variable().ok_or(Halt::Failed)?;
                let (mut variables, added) = state_variables(p, env, from_ref(identifier));
                (added, Layer::Forall(variables.remove(0)))
            }
        };
        let text = p.legend.whole_type(&layer.around(applied("□", Vec::new())));
        let label = p.legend.name("T", text);
        p.given(p.legend.equation(label));
        Ok((
            added,
            MetaFunction {
                label,
                params: vec![layer],
            },
        ))
    })
}

/// `E ⊢ Params ⇒ E′; 𝒯`
pub fn params(p: &mut P, env: Env, params: &[Param]) -> Derived<(Env, MetaFunction)> {
    let claim = format!("{env} ⊢ {} ⇒", p.legend.piece("ps", Piece::Params(params)));
    p.yields(None, claim, |p| {
        p.rule("PARAMS");
        counted(p, params.len());
        let mut inside = env;
        let mut added = Vec::new();
        let mut labels = Vec::new();
        let mut layers = Vec::new();
        for one in params {
            let (own, function) = param(p, inside, one)?;
            inside = join(p, inside, own);
            added.push(own);
            labels.push(function.label);
            layers.extend(function.params);
        }
        let added = state_union(p, &added);
        let label = match labels[..] {
            [only] => only,
            _ => p.legend.name("T", listed(labels, " ∘ ")),
        };
        p.given(p.legend.equation(label));
        Ok((
            added,
            MetaFunction {
                label,
                params: layers,
            },
        ))
    })
}
