//! Recognises the mistakes that come from a wrong idea, such as dynamic scope, and has words for each.
//! They name the idea, and leave the right line to the student.

use super::case::Case;
use super::checker::Asked;
use crate::base::Name;
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::names_bound_in;
use crate::derivation::objects::{Binding, Env, Id, Value};
use crate::hir::Namespace;
use crate::term::{Definition, Kind, Term};
use crate::types::{Head, Ty};
use std::mem::discriminant;
use treadle_syntax::description::Construct;

const LAZY_CALL: &str = "a call does not evaluate its argument. It evaluates the closure's body as it stands, with the parameter bound to `⟨⟨e, σ⟩⟩`";

/// How an environment differs from the one that is due. Of several names, the first in the alphabet.
enum Difference {
    Lacks(Name),
    Adds(Name),
    /// With what is due, and what is written.
    Binds(Name, Binding, Binding),
}

impl<'c> Case<'c, '_> {
    fn env(&self) -> Env {
        self.finding.judgement.env().unwrap_or_default()
    }

    fn term(&self) -> Option<&'c Term> {
        match &self.finding.judgement {
            Judgement::Typing(_, term)
            | Judgement::Inference(.., term)
            | Judgement::Evaluation(.., term)
            | Judgement::WithFunctions(.., term) => Some(term),
            _ => None,
        }
    }

    fn kind(&self) -> Option<&'c Kind> {
        self.term().map(Term::kind)
    }

    fn is_evaluation(&self) -> bool {
        matches!(
            self.finding.judgement,
            Judgement::Evaluation(..) | Judgement::WithFunctions(..)
        )
    }

    fn premise_outputs(&self) -> impl Iterator<Item = &'c Output> + use<'c> {
        (self.finding.requests.iter()).filter_map(|request| match &request.asked {
            Asked::Judgement(_, output) => output.as_ref().ok(),
            Asked::Condition(_) => None,
        })
    }

    fn difference(&mut self, due: Env, written: Env) -> Option<Difference> {
        let world = &mut self.checker.reader.world;
        let [due, written] = [due, written].map(|env| world.entries(env));
        let mut keys: Vec<_> = due.keys().chain(written.keys()).collect();
        keys.sort_by_key(|(namespace, name)| (&**name, *namespace == Namespace::Type));
        keys.into_iter().find_map(|key| {
            let name = key.1.clone();
            match (due.get(key), written.get(key)) {
                (Some(a), Some(b)) if world.same_binding(a, b) => None,
                (Some(a), Some(b)) => Some(Difference::Binds(name, a.clone(), b.clone())),
                (Some(_), None) => Some(Difference::Lacks(name)),
                (None, _) => Some(Difference::Adds(name)),
            }
        })
    }

    /// For two closures of the same code, their environments.
    fn captured(&mut self, due: Id, written: Id) -> Option<(Env, Env)> {
        let world = &mut self.checker.reader.world;
        match (&*world.objects.value(due), &*world.objects.value(written)) {
            (
                Value::Closure { params, body, env },
                Value::Closure {
                    params: names,
                    body: code,
                    env: own,
                },
            ) if params == names && world.same_term(body, code) => Some((*env, *own)),
            _ => None,
        }
    }

    /// Whether the name has had this binding, before a later one hid it.
    fn is_hidden(&mut self, env: Env, name: &Name, binding: &Binding) -> bool {
        let world = &mut self.checker.reader.world;
        let mut all = world.objects.since(Env::default(), env);
        world.spend(all.len());
        all.retain(|(bound, _)| bound == name);
        all.pop();
        all.iter()
            .any(|(_, earlier)| world.same_binding(earlier, binding))
    }
}

fn value_in(binding: &Binding) -> Option<Id> {
    match binding {
        Binding::Value(value) | Binding::NamedValue(value, _) => Some(*value),
        _ => None,
    }
}

/// Names what the rules thread, and says which one a premise must start from.
pub fn of_store(case: &Case, request: usize) -> String {
    let noun = case.store_noun();
    let start = match case.finding.requests[..request]
        .iter()
        .any(|it| matches!(it.asked, Asked::Judgement(..)))
    {
        true => "the premise before it ended in",
        false => "the conclusion starts from",
    };
    let change = match case.finding.judgement {
        Judgement::Inference(..) => {
            "any variable that the rule adds, and what any `unify` between them solves"
        }
        _ => "any cell that the rule adds",
    };
    format!("{noun}: it starts from the {noun} that {start}, with {change}")
}

/// Why a premise's environment is not the one that is due.
pub fn of_premise_env(case: &mut Case, asked: &Judgement, due: Env, written: Env) -> String {
    let own = case.env();
    let is_operand = |term: &Term| {
        let parts = case.term().map_or(&[][..], Term::parts);
        parts.iter().any(|part| part.identity() == term.identity())
    };
    let is_body_of_call = matches!(asked, Judgement::Evaluation(.., term) | Judgement::WithFunctions(.., term) if !is_operand(term))
        && matches!(case.kind(), Some(Kind::Call));
    let world = &mut case.checker.reader.world;
    let added = world.objects.frame(due).filter(|_| due.0 != own.0);
    let added = added
        .map(|frame| frame.bindings.clone())
        .unwrap_or_default();
    let with_dynamic_scope = world.objects.extend(own, added.clone());
    if is_body_of_call && world.same_env(written, with_dynamic_scope) {
        let due = match asked {
            Judgement::WithFunctions(..) => "sees only its parameter",
            _ => "runs in the environment that its closure holds",
        };
        return format!(
            "it extends the caller's environment, which is dynamic scope. A function's body {due}"
        );
    }
    let is_new = |name: &Name| added.iter().any(|(bound, _)| bound == name);
    match case.difference(due, written) {
        Some(Difference::Lacks(name)) if is_new(&name) => {
            format!("the rule binds `{name}` for this premise, and the environment lacks it")
        }
        Some(Difference::Lacks(name)) => {
            format!(
                "it lacks `{name}`. An environment keeps every name that is in scope, whether it is used or not"
            )
        }
        Some(Difference::Adds(name)) if is_being_defined(case, &name) => {
            format!("it has `{name}`, but a `val` is not in scope in its own right-hand side")
        }
        Some(Difference::Adds(name)) => {
            format!("it has `{name}`, which is not in scope in this premise")
        }
        Some(Difference::Binds(name, _, binding))
            if is_new(&name) && case.is_hidden(due, &name, &binding) =>
        {
            format!(
                "`{name}` has its outer binding. The rule binds it anew, and the new binding shadows the old"
            )
        }
        Some(Difference::Binds(name, due, written))
            if let Some((due, written)) = value_in(&due).zip(value_in(&written))
                && case.captured(due, written).is_some() =>
        {
            match case.kind() {
                Some(Kind::Let(all, _))
                    if matches!(all[0], Definition::Fun { .. }) && is_new(&name) =>
                {
                    format!(
                        "the closure of `{name}` must hold the very environment that binds `{name}`, or it could not call itself"
                    )
                }
                _ => format!(
                    "the closure of `{name}` holds another environment than the one in which it was made"
                ),
            }
        }
        Some(Difference::Binds(name, due @ Binding::Generalised(_), written))
            if is_new(&name)
                && case
                    .checker
                    .reader
                    .world
                    .whatever_the_addresses(|world| world.same_binding(&due, &written)) =>
        {
            format!(
                "`{name}` is bound with other type variables than the rule gives it. Those after `∀` keep their names too"
            )
        }
        Some(Difference::Binds(name, ..)) if is_new(&name) => {
            format!("`{name}` is not bound to what the rule says")
        }
        Some(Difference::Binds(name, ..)) => {
            format!("it changes `{name}`, which the rule leaves as it is")
        }
        None => "compare it with the rule's".into(),
    }
}

fn is_being_defined(case: &Case, name: &Name) -> bool {
    matches!(case.kind(), Some(Kind::Let(definitions, _))
        if matches!(&definitions[..], [Definition::Val { pattern, .. }] if pattern.names().contains(name)))
}

/// Why a premise is about the wrong code.
pub fn of_subject(case: &Case, request: usize) -> Option<&'static str> {
    let is_last = request + 1 == case.finding.requests.len() && case.finding.result.is_ok();
    match case.kind()? {
        _ if !case.is_evaluation() || !is_last => None,
        Kind::Call if case.checker.language().semantics.passes_by_name => Some(LAZY_CALL),
        Kind::Call if matches!(case.finding.judgement, Judgement::WithFunctions(..)) => Some(
            "it evaluates the function's body as it stands. Nothing is substituted, since the environment holds the argument",
        ),
        Kind::Call if case.finding.evident_rule == "App" => Some(
            "it evaluates the closure's body as it stands. Nothing is substituted, since the environment holds the argument",
        ),
        Kind::Let(..) => Some(
            "it evaluates the body as it stands. Nothing is substituted, since the environment holds the name",
        ),
        Kind::If => Some("the value of the condition chooses the one branch that is evaluated"),
        _ => None,
    }
}

pub fn of_extra_premise(case: &Case) -> Option<String> {
    let rule = case.rule();
    match case.kind().filter(|_| case.is_evaluation())? {
        Kind::Lambda(_) => Some(format!(
            "{rule} has no premise: a function's body is not evaluated until it is called"
        )),
        Kind::Call if case.checker.language().semantics.passes_by_name => {
            Some(format!("{rule} has a premise too many: {LAZY_CALL}"))
        }
        Kind::If => Some(format!(
            "{rule} has a premise too many: only the branch that is taken is evaluated"
        )),
        _ => None,
    }
}

/// For a premise `A <: B` that is written as `B <: A`.
pub fn of_subtype_premise(
    case: &Case,
    request: usize,
    asked: &Judgement,
    written: &Judgement,
) -> Option<String> {
    let (Judgement::Subtype(sub, sup), Judgement::Subtype(left, right)) = (asked, written) else {
        return None;
    };
    let is_parameter = request == 0;
    (sub == right && sup == left).then(|| match case.finding.rule {
        "S-Arrow" if is_parameter => "`S-Arrow` compares the parameters the other way round: they are \
            contravariant, since the function must accept all that its callers may pass"
            .into(),
        "S-Arrow" | "S-Depth" => format!("{} compares these types in the same direction as its conclusion: they are covariant", case.rule()),
        _ => format!("{} has this premise the other way round: the type that an expression has must be a subtype of the type that is wanted", case.rule()),
    })
}

pub fn of_unrelated_types(sub: &Ty, sup: &Ty) -> String {
    let why = match (sub.head(), sup.head()) {
        (Head::Record(own), Head::Record(needed))
            if let Some(name) = needed.iter().find(|name| !own.contains(name)) =>
        {
            format!(
                ": the subtype lacks the field `{name}`. A record with more fields is the subtype of one with fewer"
            )
        }
        (Head::Top, _) => {
            ": `⊤` is the supertype of every type, and a subtype only of itself".into()
        }
        (_, Head::Bot) => {
            ": `⊥` is the subtype of every type, and a supertype only of itself".into()
        }
        _ => String::new(),
    };
    format!("no rule makes the first type a subtype of the second{why}")
}

/// For a subtyping rule that is named where it would have to do the work of several.
pub fn of_rule_name(case: &Case) -> Option<String> {
    let label = case.checker.outline().label(case.line)?;
    let limit = match case.finding.rule {
        "S-Trans" if super::rules::is_name_of(label, "S-Width") => {
            "`S-Width` only drops one field, the last"
        }
        "S-Trans" if super::rules::is_name_of(label, "S-Depth") => {
            "`S-Depth` needs the same fields in the same order"
        }
        "S-Trans" if super::rules::is_name_of(label, "S-Perm") => {
            "`S-Perm` only reorders the fields"
        }
        _ => return None,
    };
    Some(format!("{limit}: join several steps with `S-Trans`"))
}

/// Why a line's result is not the one that its rule gives.
pub fn of_conclusion(case: &mut Case) -> Option<String> {
    let (claim, finding) = (case.claim, case.finding);
    if let (Ok(Output::Term(due)), Output::Term(written)) = (&finding.result, &claim.output) {
        return of_next_state(case, due, written);
    } else if let (Judgement::Transition(_), Ok(Output::Value(due, _)), Output::Value(written, _)) =
        (&finding.judgement, &finding.result, &claim.output)
    {
        return of_next_machine_state(case, *due, *written);
    }
    let words = match (finding.result.as_ref().ok()?, &claim.output, case.kind()?) {
        (Output::Type(_), Output::Type(written), kind) => {
            let is_written =
                |it: Option<&Output>| matches!(it, Some(Output::Type(ty)) if ty == written);
            match kind {
                Kind::Lambda(_) if is_written(case.premise_outputs().last()) => {
                    "that is the type of the body, and a function's type has its parameter's too"
                }
                Kind::Call if is_written(case.premise_outputs().next()) => {
                    "that is the type of the function, and a call has the type of its result"
                }
                Kind::Var(var, _) => {
                    let (env, binding) = (case.env(), Binding::Type(written.clone()));
                    return Some(of_lookup(case, env, &var.name, &binding));
                }
                _ if *written.head() == Head::Top => {
                    "the rules give each expression its exact type, and use `<:` only in their premises"
                }
                _ => return None,
            }
        }
        (Output::Inferred(due, _), Output::Inferred(written, _), _) => {
            match case
                .checker
                .reader
                .world
                .same_part(&due.into(), &written.into())
            {
                true => "the solution is not the one that the rule ends in",
                false => {
                    "the type is not the rule's. It is written as the rule builds it, and its variables are not replaced by their solutions"
                }
            }
        }
        (Output::Value(due, _), Output::Value(written, _), kind) => {
            if case.checker.reader.world.same_value(*due, *written) {
                return Some(format!(
                    "the {} is not the one that the rule ends in",
                    case.store_noun()
                ));
            } else if let Some((due, own)) = case.captured(*due, *written) {
                return Some(of_closure(case, due, own));
            } else if let Kind::Var(var, _) = kind {
                let env = case.env();
                return Some(of_lookup(case, env, &var.name, &Binding::Value(*written)));
            } else {
                return None;
            }
        }
        _ => return None,
    };
    Some(words.into())
}

fn of_next_state(case: &mut Case, due: &Term, written: &Term) -> Option<String> {
    let (mut due, mut written) = (vec![due], vec![written]);
    while let (Some(a), Some(b)) = (due.pop(), written.pop()) {
        let world = &mut case.checker.reader.world;
        world.spend(1);
        let is_same_form = discriminant(a.kind()) == discriminant(b.kind());
        if !is_same_form || a.parts().len() != b.parts().len() || world.is_exhausted() {
            break;
        } else if (0..a.parts().len())
            .any(|part| names_bound_in(a, part) != names_bound_in(b, part))
        {
            return Some("a bound variable keeps its name".into());
        }
        due.extend(a.parts());
        written.extend(b.parts());
    }
    None
}

fn of_lookup(case: &mut Case, env: Env, name: &Name, written: &Binding) -> String {
    match case.is_hidden(env, name, written) {
        true => format!("that is an outer `{name}`, which a later binding shadows"),
        false if case.checker.language().has(Construct::Variables) && case.is_evaluation() => {
            format!(
                "look `{name}` up in this line's environment, and its address in the {}",
                case.store_noun()
            )
        }
        false => format!("look `{name}` up in this line's environment"),
    }
}

fn of_closure(case: &mut Case, due: Env, written: Env) -> String {
    let detail = match case.difference(due, written) {
        Some(Difference::Lacks(name)) => format!("it lacks `{name}`"),
        Some(Difference::Adds(name)) => format!("it has `{name}`"),
        Some(Difference::Binds(name, ..)) => format!("it has another `{name}`"),
        None => "it differs".into(),
    };
    let idea = match case.kind() {
        Some(Kind::Lambda(_)) => {
            "A closure holds the whole environment in which its function is evaluated"
        }
        _ => "A closure keeps the environment in which it was made, wherever it goes",
    };
    format!("the closure has the wrong environment, as {detail}. {idea}")
}

/// Why a machine's state takes no step.
pub fn of_last_state(case: &Case, state: Id) -> String {
    let objects = &case.checker.reader.world.objects;
    let has_task = (objects.state(state)).is_some_and(|it| objects.first_task(it.tasks).is_some());
    match has_task {
        true => {
            "no rule can do the first task of the state before this one, so the run fails there"
        }
        false => "the state before this one has no task left, so the run has ended",
    }
    .into()
}

fn of_next_machine_state(case: &mut Case, due: Id, written: Id) -> Option<String> {
    let world = &mut case.checker.reader.world;
    let (due, written) = (world.objects.state(due)?, world.objects.state(written)?);
    let has_tasks = world.same_value(due.tasks, written.tasks);
    let has_stack = world.same_value(due.stack, written.stack);
    let wrong = match (has_tasks, has_stack) {
        (true, _) => "the stack is wrong",
        (false, true) => "the continuation is wrong",
        (false, false) => "the continuation and the stack are both wrong",
    };
    let why = match (case.finding.rule, has_tasks) {
        ("App_2,κ", _) => {
            ". Calling a continuation drops the present continuation and stack, and goes on with those that it holds"
        }
        ("Throw_2", _) => {
            ". A `throw` goes on with the continuation and the stack that its handler holds"
        }
        ("App_2,λ" | "App_2", false) => ". A body runs in its closure's environment",
        ("Vcc", false) => {
            ". The name is bound to what comes after the `vcc`, with the stack as it is"
        }
        ("Try", false) => ". The handler holds what comes after the `try`, with the stack as it is",
        (_, true) => ". Its top is on the left",
        _ => "",
    };
    Some(format!("{wrong}{why}"))
}
