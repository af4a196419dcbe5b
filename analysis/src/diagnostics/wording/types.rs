//! Expressions whose types do not fit where they stand.

use super::{sort_of, takes_arguments};
use crate::base::{Name, count, listed};
use crate::check::problem::{
    Counts, LikelyCause, Misfit, Mismatch, Omission, Part, TypeFault, Why,
};
use crate::diagnostics::draft::{Draft, Piece, Repair, Text, text};
use crate::file::ItemView;
use crate::hir::{Anchor, Expr, ExprId, SymbolId};
use crate::types::{Head, Ty, has};
use treadle_syntax::Code;
use treadle_syntax::description::Notation;

const COMPARE: &str = "`=` assigns; to compare, write `==`";
/// How many steps of the path to a failing subtype a message shows.
const SHOWN_STEPS: usize = 8;

pub fn draft(item: ItemView, at: Anchor, fault: &TypeFault) -> Draft {
    match fault {
        TypeFault::Oversized => {
            let message = "this type is past the limit of 100,000 distinct parts";
            Draft::new(Code::SizeLimit, text!(message))
        }
        TypeFault::IntegerRange => {
            let message = "this integer does not fit in 31 bits: \
                 they run from ~1073741824 to 1073741823";
            Draft::new(Code::IntegerRange, text!(message))
        }
        TypeFault::Hole { expected } => hole(expected.as_ref()),
        TypeFault::Mismatch(details) => mismatch(item, details),
        TypeFault::AssignmentAsCondition { expected } => {
            let message = text!(
                "expected ",
                expected,
                ", found ",
                &Ty::unit(),
                ": ",
                COMPARE
            );
            Draft::new(Code::TypeMismatch, message)
        }
        TypeFault::NotAFunction {
            callee,
            ty,
            is_variant,
        } => not_a_function(item, *callee, ty, *is_variant),
        TypeFault::ArgumentCount { callee, counts } => argument_count(item, *callee, *counts),
        TypeFault::TypeArity { name, counts } => {
            let subject = format!("the type `{}`", item.body.name_of(*name));
            type_argument_count(text!(subject), *counts, item.resolve(*name))
        }
        TypeFault::TypeArgumentCount(counts) => {
            let declared = if let Anchor::Use(name) = at {
                item.resolve(name)
            } else {
                None
            };
            type_argument_count(text!(at), *counts, declared)
        }
        TypeFault::NotPolymorphic { callee, ty } => {
            let message = text!(Anchor::Expr(*callee), " has the type ", ty)
                .then(text!(", so it takes no type argument here"));
            Draft::new(Code::TypeArgumentCount, message)
        }
        TypeFault::Omitted { omission, bindings } => {
            omitted(item.file.language().notation(), *omission, bindings)
        }
        TypeFault::UnparenthesizedArgument => {
            let needs = " and its type arguments need parentheses around them";
            Draft::new(
                Code::MissingTypeArguments,
                text!("as an argument, ", at, needs),
            )
        }
        TypeFault::NoField { ty, name } => no_field(ty, name),
        TypeFault::WrongShape {
            eliminator,
            wanted,
            found,
        } => {
            let sort = sort_of(wanted);
            let reason = text!(Anchor::Head(*eliminator), " takes ", sort, " apart");
            let message = text!("expected ", sort, ", found ", found, ": ").then(reason);
            Draft::new(Code::TypeMismatch, message)
        }
    }
}

fn hole(expected: Option<&Ty>) -> Draft {
    let message = match expected {
        Some(expected) => text!("this hole needs an expression of type ", expected),
        None => text!("this hole needs an expression, of any type"),
    };
    let expected = expected.cloned().unwrap_or_else(Ty::unknown);
    Draft::new(Code::Hole, message).repair(Repair::FillHole(expected))
}

fn mismatch(
    item: ItemView,
    Mismatch {
        found,
        expected,
        why,
        misfit,
        likely_cause,
    }: &Mismatch,
) -> Draft {
    let mut message = text!("expected ", expected, ", found ", found);
    if let Some(reason) = failing_part(misfit).or_else(|| broken_rule(*why, expected)) {
        message = message.then(text!(": ")).then(reason);
    }
    let mut draft = Draft::new(Code::TypeMismatch, message);
    if let Some(likely_cause) = likely_cause {
        draft = draft.help(match likely_cause {
            LikelyCause::AssignedToCompare => COMPARE,
            LikelyCause::AddedToConcatenate => "strings are joined with `++`",
            LikelyCause::SubtractedToNegate => "`-` subtracts; a negative number is written `~1`",
            LikelyCause::ForgotArguments => "this is a function; give it its arguments",
        });
    }
    match *why {
        Why::Annotation(annotation) => draft
            .related(
                Anchor::Type(annotation),
                "expected because of this annotation",
            )
            .repair(Repair::Annotation(annotation, found.clone())),
        Why::Argument { callee } => draft.declared(
            declaration_of(item, callee),
            "the parameter's type is declared here",
        ),
        Why::Branch(other) => draft.related(
            Anchor::Expr(item.body.tail(other)),
            "this branch has the expected type",
        ),
        Why::Assignment(name) => {
            draft.declared(item.resolve(name), "the variable is declared here")
        }
        Why::Operand(_) | Why::Condition | Why::MissingElse | Why::FoldFunction | Why::FoldSeed => {
            draft
        }
    }
}

pub fn broken_rule(why: Why, expected: &Ty) -> Option<Text> {
    let rule = match why {
        Why::Annotation(_) | Why::Argument { .. } | Why::Assignment(_) => return None,
        Why::Operand(operation) => {
            return Some(text!(Anchor::Head(operation), " takes only ", expected));
        }
        Why::Branch(_) => "all branches must have the same type",
        Why::Condition => "the condition of an `if` must be true or false",
        Why::MissingElse => {
            "an `if` without `else` gives `()` when its condition is false, so add an `else`"
        }
        Why::FoldFunction => "a string calls it with a character and the result so far",
        Why::FoldSeed => "the seed is the function's second argument",
    };
    Some(text!(rule))
}

fn failing_part(misfit: &Misfit) -> Option<Text> {
    let (path, cause) = match misfit {
        Misfit::Unequal => return None,
        Misfit::NotSubtype { path, sub, sup } => (path, text!(sub, " is not a subtype of ", sup)),
        Misfit::MissingField { path, name } => {
            (path, text!(format!("the field `{name}` is missing")))
        }
    };
    if path.is_empty() {
        return Some(cause);
    }
    let describe = |part: &Part| match part {
        Part::Field(name) => format!("field `{name}`"),
        Part::Parameter(None) => "the parameter".into(),
        Part::Parameter(Some(position)) => format!("parameter {position}"),
        Part::TypeArgument(position) => format!("type argument {position}"),
        Part::Result => "the result".into(),
    };
    let mut steps: Vec<String> = path.iter().take(SHOWN_STEPS).map(describe).collect();
    if path.len() > SHOWN_STEPS {
        steps.push("…".into());
    }
    Some(text!(steps.join(", then "), ": ").then(cause))
}

fn declaration_of(item: ItemView, callee: ExprId) -> Option<SymbolId> {
    item.resolve(item.body.head_name(callee)?)
}

fn is_call(item: ItemView, expr: ExprId) -> bool {
    matches!(item.body.exprs[expr], Expr::Call { .. })
}

pub fn not_a_function(item: ItemView, callee: ExprId, ty: &Ty, is_variant: bool) -> Draft {
    let message = text!(
        Anchor::Expr(callee),
        " has the type ",
        ty,
        ", so it takes no argument"
    );
    let draft = Draft::new(Code::NotAFunction, message);
    if is_call(item, callee) {
        draft.help(
            "it has all its arguments already; \
             if a new expression starts here, a separator is missing",
        )
    } else if is_variant {
        draft.help("a variant without fields is a value: remove the parentheses")
    } else {
        draft
    }
}

fn argument_count(item: ItemView, callee: ExprId, counts: Counts) -> Draft {
    let subject = match item.body.head_name(callee) {
        Some(name) if !is_call(item, callee) => text!(Anchor::Use(name)),
        _ => text!("this function"),
    };
    Draft::new(
        Code::ArgumentCount,
        subject.then(text!(takes_arguments(counts))),
    )
    .declared(declaration_of(item, callee), "it is declared here")
}

fn type_argument_count(subject: Text, counts: Counts, declared: Option<SymbolId>) -> Draft {
    let takes = count(counts.takes, "type argument");
    let rest = format!(" takes {takes}, but has {} here", counts.given);
    Draft::new(Code::TypeArgumentCount, subject.then(text!(rest)))
        .declared(declared, "it is declared here")
}

fn omitted(notation: &Notation, omission: Omission, bindings: &[(Name, Ty)]) -> Draft {
    let mut written = text!("`", notation.type_arguments_open.trim_start());
    for (n, (_, ty)) in bindings.iter().enumerate() {
        if n > 0 {
            written = written.then(text!(notation.type_argument_separator(omission.brackets)));
        }
        written = written.then(text!(Piece::BareType(ty.clone())));
    }
    let written = written.then(text!("]`"));
    let plural = if bindings.len() == 1 { "" } else { "s" };
    let needs = text!(omission.site, " needs its type argument", plural);

    let unknown = bindings.iter().filter(|(_, ty)| ty.has(has::UNKNOWN));
    let unknown: Vec<&Name> = unknown.map(|(name, _)| name).collect();
    if unknown.is_empty() {
        let message = needs
            .then(text!(": write "))
            .then(written)
            .then(text!(" after it"));
        let types = bindings.iter().map(|(_, ty)| ty.clone()).collect();
        return Draft::new(Code::MissingTypeArguments, message)
            .repair(Repair::TypeArguments(omission, types));
    }
    let rest = format!(
        ", and nothing here shows what {} should be",
        listed(unknown)
    );
    let message = needs.then(text!(" ")).then(written).then(text!(rest));
    Draft::new(Code::MissingTypeArguments, message)
        .help("write them in square brackets after the name")
}

fn no_field(ty: &Ty, name: &Name) -> Draft {
    let message = text!("the type ", ty, format!(" has no field `{name}`"));
    let draft = Draft::new(Code::UnknownField, message);
    match ty.head() {
        Head::Record(names) if names.is_empty() => draft,
        Head::Record(names) => draft
            .help(format!("its fields are {}", listed(names)))
            .repair(Repair::Respell(names.iter().map(Name::to_string).collect())),
        _ => draft.help("only a record type has fields"),
    }
}
