//! Names that are not defined, defined twice, or used beyond their reach.

use crate::base::Name;
use crate::check::problem::NameFault;
use crate::diagnostics::draft::{Draft, Repair, text};
use crate::file::ItemView;
use crate::hir::{Among, Anchor, BinderKind, Clash, ClashKind, Namespace, UseId};
use crate::types::Symbol;
use treadle_syntax::Code;

pub fn draft(item: ItemView, fault: &NameFault) -> Draft {
    match fault {
        NameFault::UnboundValue(name) => {
            let (spelled, namespace) = (item.body.name_of(*name), item.body.namespace_of(*name));
            let message = match namespace {
                Namespace::Function => format!("there is no function `{spelled}`"),
                _ => format!("`{spelled}` is not defined here"),
            };
            Draft::new(Code::UnboundName, text!(message)).repair(Repair::Unbound(*name, namespace))
        }
        NameFault::UnboundType(name) => unbound_type(item, *name),
        NameFault::Immutable(symbol) => immutable(symbol),
        NameFault::Clash(Clash {
            kind,
            name,
            earlier,
            ..
        }) => match kind {
            ClashKind::Repeated(among) => repeated(name, *among, *earlier),
            ClashKind::TypeRedeclared => redeclared(item, name, *earlier),
        },
        NameFault::Escapes {
            ty,
            name,
            data,
            from_program,
        } => {
            let reach = format!("`{name}` exists only inside the definitions that declare it");
            let message = text!("the result has the type ", ty, ", but ", reach);
            let plain = match item.file.language().has_plain_type_names() {
                true => "a value of another type, such as a `Number`",
                false => "an `Int`, a `Boolean` or `()`",
            };
            let help = if *from_program {
                format!(
                    "end the program with {plain}; an editor's Evaluate shows this value all the same"
                )
            } else {
                "move the type's declaration further out, or give a result of another type".into()
            };
            Draft::new(Code::TypeEscapes, message)
                .declared(*data, "it is declared here")
                .help(help)
        }
        NameFault::ShadowedResult {
            name,
            declared,
            meaning,
        } => {
            let message = format!(
                "the type of this `let` mentions `?{name}?`, which has no name outside the `let`"
            );
            Draft::new(Code::TypeEscapes, text!(message))
                .declared(*declared, format!("`?{name}?` is this `{name}`"))
                .declared(*meaning, format!("this `{name}` shadows it"))
                .help("rename one of the two types")
        }
    }
}

fn unbound_type(item: ItemView, name: UseId) -> Draft {
    let spelled = item.body.name_of(name);
    let draft = if spelled.starts_with('\'') {
        let message = format!("the type variable `{spelled}` is not in scope");
        let help = format!("declare it as a parameter of the function or the type: `[{spelled}]`");
        Draft::new(Code::UnboundType, text!(message)).help(help)
    } else {
        let message = format!("there is no type `{spelled}` here");
        Draft::new(Code::UnboundType, text!(message))
    };
    draft.repair(Repair::Unbound(name, Namespace::Type))
}

fn immutable(Symbol { id, name, kind, .. }: &Symbol) -> Draft {
    let message = format!("cannot assign to `{name}`");
    let draft = Draft::new(Code::ImmutableAssignment, text!(message));
    if *kind == BinderKind::Val {
        return draft
            .declared(*id, "`val` makes a name that never changes")
            .help("declare it with `var`")
            .repair(Repair::MakeMutable(*id));
    }
    let help = format!("only a `var` can change; copy it into one: `var copy = {name};`");
    draft.declared(*id, "this name never changes").help(help)
}

fn repeated(name: &Name, among: Among, earlier: Anchor) -> Draft {
    if is_in_library(earlier) {
        let message = format!(
            "`{name}` is in the library's last group of definitions, \
             which the program's first ones join"
        );
        return Draft::new(Code::DuplicateName, text!(message))
            .help("choose another name, or put a `val` before this definition");
    }
    let place = match among {
        Among::Definitions => "this group of definitions",
        Among::Parameters => "these parameters",
        Among::Pattern => "this pattern",
        Among::Record => "this record",
        Among::Fields => "these fields",
    };
    let message = format!("`{name}` appears twice in {place}");
    Draft::new(Code::DuplicateName, text!(message))
        .related(earlier, "it first appears here")
        .help(match &**name {
            "_" => "`_` is a name like any other here, so write `_1` and `_2`",
            _ => "give one of them another name",
        })
}

fn redeclared(item: ItemView, name: &Name, earlier: Anchor) -> Draft {
    let sort = if matches!(earlier, Anchor::Binder(id) if item.body.binders[id].kind == BinderKind::TypeVar)
    {
        "type variable"
    } else {
        "type"
    };
    let message =
        format!("the {sort} `{name}` is already in scope, so it cannot be declared again");
    let help = if is_in_library(earlier) {
        "the library declares it; choose another name, or use no library name"
    } else {
        "choose another name"
    };
    Draft::new(Code::TypeRedeclared, text!(message))
        .related(earlier, "it is declared here")
        .help(help)
}

fn is_in_library(anchor: Anchor) -> bool {
    matches!(anchor, Anchor::Symbol(symbol) if symbol.item.in_library)
}
