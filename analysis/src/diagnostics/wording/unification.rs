//! Types that inference cannot make equal. Each side points to the code that it comes from.

use super::types::{broken_rule, not_a_function};
use crate::check::problem::{Conflict, Demand, Role, UnificationFault, Why, Witness};
use crate::diagnostics::draft::{Draft, text};
use crate::file::ItemView;
use crate::hir::{Anchor, BinderKind, ExprId};
use crate::types::{Head, Ty};
use treadle_syntax::Code;

pub fn draft(item: ItemView, at: Anchor, fault: &UnificationFault) -> Draft {
    let (draft, witnesses) = match fault {
        UnificationFault::Conflict(details) => (conflict(item, at, details), &details.witnesses),
        UnificationFault::Infinite(witnesses @ [variable, around]) => {
            (infinite(item, &variable.ty, &around.ty), witnesses)
        }
        UnificationFault::TooLarge => {
            let message = "this type is past the limit of 100,000 parts or of 1,000 variables";
            return Draft::new(Code::SizeLimit, text!(message)).help(GROWTH);
        }
        UnificationFault::TooMuchWork => {
            let message = "inferring the types up to here takes more than the limit of work";
            return Draft::new(Code::SizeLimit, text!(message)).help(GROWTH);
        }
    };
    witnesses.iter().fold(draft, |draft, witness| {
        with_origin(item, at, draft, witness)
    })
}

const GROWTH: &str =
    "each use of a `val` copies its type, so types can double with each definition";

fn conflict(item: ItemView, at: Anchor, details: &Conflict) -> Draft {
    let Conflict {
        found,
        expected,
        demand,
        witnesses: [one, other],
    } = details;
    let reason = match *demand {
        Demand::Callee if let Anchor::Expr(callee) = at => {
            return not_a_function(item, callee, found, false);
        }
        Demand::Operand(operation) => broken_rule(Why::Operand(operation), expected),
        Demand::Condition => broken_rule(Why::Condition, expected),
        Demand::Branch(other) => broken_rule(Why::Branch(other), expected),
        Demand::Result(function) => Some(text!(
            "the calls of ",
            Anchor::Binder(function),
            " in its own body need that"
        )),
        _ if ![found, expected].contains(&&one.ty) => {
            Some(text!(&one.ty, " cannot be ", &other.ty))
        }
        Demand::Callee | Demand::Argument { .. } => None,
    };
    let mut message = text!("expected ", expected, ", found ", found);
    if let Some(reason) = reason {
        message = message.then(text!(": ")).then(reason);
    }
    let draft = Draft::new(Code::TypeMismatch, message);
    match *demand {
        Demand::Operand(operation) => {
            draft.related(Anchor::Head(operation), "expected because of this operator")
        }
        Demand::Branch(other) => draft.related(
            Anchor::Expr(item.body.tail(other)),
            "this branch has the expected type",
        ),
        Demand::Argument { callee }
            if let Some(help) = why_not_polymorphic(item, callee, other) =>
        {
            draft.help(help)
        }
        _ => draft,
    }
}

/// If it is another call's argument that has settled the parameter's type.
fn why_not_polymorphic(item: ItemView, callee: ExprId, expected: &Witness) -> Option<&'static str> {
    let origin = expected
        .origin
        .filter(|origin| origin.role == Role::Value)?;
    let symbol = item.resolve(item.body.head_name(callee)?)?;
    let owner = item.file.item_of(symbol.item)?;
    let (binder, place) = (&owner.body.binders[symbol.binder], item.locate(origin.at)?);
    let is_in = |whole: treadle_syntax::TextRange| whole.contains_range(place);
    match binder.kind {
        _ if is_in(item.range(Anchor::Expr(callee))) => None,
        BinderKind::Function if !is_in(owner.def_source(binder.def?).whole) => {
            Some("a `def` has one type for all its uses; only a `val` is polymorphic")
        }
        BinderKind::Parameter => {
            Some("a parameter has one type for all its uses; only a `val` is polymorphic")
        }
        _ => None,
    }
}

fn infinite(item: ItemView, variable: &Ty, around: &Ty) -> Draft {
    let message = text!(
        "this needs an infinite type: ",
        variable,
        " would have to be ",
        around
    )
    .then(text!(", which has ", variable, " inside it"));
    let unrolled = around.rewrite(&mut |part, _| (part == variable).then(|| around.clone()));
    let help = format!(
        "it would then be `{}`, and so on for ever, so the occurs check refuses it",
        item.file.show_type(&unrolled)
    );
    Draft::new(Code::TypeMismatch, message).help(help)
}

fn with_origin(
    item: ItemView,
    at: Anchor,
    draft: Draft,
    Witness { ty, origin }: &Witness,
) -> Draft {
    let mut shown = draft.related.iter().map(|(place, _)| *place).chain([at]);
    let Some(origin) =
        origin.filter(|it| !shown.any(|place| item.locate(place) == item.locate(it.at)))
    else {
        return draft;
    };
    let ty = match ty.head() {
        Head::Function => "a function".into(),
        _ => format!("`{}`", item.file.show_type(ty)),
    };
    let why = match origin.role {
        Role::Value => format!("{ty} comes from here"),
        Role::Variable => format!("{ty} was made for this"),
        Role::Operand => format!("this is an operand, so it must be {ty}"),
        Role::Condition => format!("this is a condition, so it must be {ty}"),
        Role::Callee => format!("this is called, so it must be {ty}"),
    };
    draft.related(origin.at, why)
}
