//! All that differs between the languages after parsing, as one table for each.

mod fabric;
mod fiber;
mod langf;
mod pcf;
mod stfae;

use crate::check::{Checker, Mismatch};
use crate::hir::{BinderKind, Def, ExprId, UnaryOp};
use crate::names::Writer;
use crate::semantics::term::{Printer, Reduction, Term};
use crate::types::{Head, Ty, TypePrinter};
use treadle_syntax::Language;

pub(crate) fn rules(language: Language) -> &'static Rules {
    match language {
        Language::Fabric => &fabric::RULES,
        Language::Fiber => &fiber::RULES,
        Language::Stfae => &stfae::RULES,
        Language::Pcf => &pcf::RULES,
        Language::LangF => &langf::RULES,
    }
}

pub(crate) struct Rules {
    /// The typing rules for expressions. The type, if given, is only what the context hopes for.
    pub infer: fn(&mut Checker, ExprId, Option<&Ty>) -> Ty,
    /// Whether a value of the first type may stand where the second is expected.
    pub conforms: fn(&mut Checker, &Ty, &Ty) -> Result<(), Mismatch>,
    /// The handout's name for the rule that checks a definition.
    pub definition_rule: fn(&Def) -> &'static str,
    /// The rule for a run of declarations with its expression, and for a program, if one rule takes them all.
    pub declarations_rules: Option<[&'static str; 2]>,
    /// The rule that finds a written type well-formed, if the handout makes that a premise.
    pub annotation_rule: Option<&'static str>,
    pub typed: bool,
    pub vals_take_annotations: bool,
    /// Whether a function of several parameters takes them one at a time.
    pub curried: bool,
    /// Whether neighbouring definitions are one recursive group, with no `and`.
    pub neighbours_recurse: bool,
    pub types_may_shadow: bool,
    pub pattern_names_may_repeat: bool,
    pub result_may_be_data: bool,
    pub wraps_at_31_bits: bool,
    /// Whether the handout has a figure of derived forms.
    pub has_derived_forms: bool,
    pub members: &'static [(&'static str, UnaryOp)],
    pub library: Option<&'static str>,
    pub library_is_optional: bool,
    /// What to tell someone who uses a `val` in its own right-hand side.
    pub recursion_advice: &'static str,
    pub notation: Notation,
    pub snippets: &'static [Snippet],
}

/// A template for completion.
pub(crate) struct Snippet {
    pub label: &'static str,
    pub body: &'static str,
}

/// How the language writes types, values and terms.
pub(crate) struct Notation {
    pub builtin_types: &'static [(&'static str, Head)],
    pub arrow: &'static str,
    /// What stands between a name and its type.
    pub colon: &'static str,
    /// What opens a list of type arguments.
    pub type_arguments: &'static str,
    /// Whether `(A, B) => C` is a function of two parameters.
    pub parameter_lists: bool,
    pub infix_products: bool,
    pub minus: &'static str,
    /// Whether a number is written with `z` and `s`.
    pub unary_numbers: bool,
    pub booleans: [&'static str; 2],
    pub unit: &'static str,
    pub tuple: [&'static str; 2],
    pub variant: [&'static str; 2],
    /// The text before a case's pattern, if it is the first case and if it is not.
    pub case_prefix: [&'static str; 2],
    pub function_keyword: &'static str,
    /// The text around the definitions of a local `let`, and after its body.
    pub local_definition: [&'static str; 3],
    /// The name of the environment, and the sign before the type, in a typing judgement.
    pub judgement: [&'static str; 2],
    pub term: fn(&mut Printer, &Term),
    /// The handout's name for a reduction.
    pub reduction: fn(Reduction) -> &'static str,
    /// The handout's name, if it has one, for the rule that steps inside a term's part.
    pub congruence: fn(&Term, usize) -> Option<&'static str>,
}

impl Rules {
    pub fn builtin_type(&self, name: &str) -> Option<Ty> {
        self.notation.builtin_types.iter().find(|(builtin, _)| *builtin == name).map(|(_, head)| match head {
            Head::Int => Ty::int(),
            Head::Boolean => Ty::boolean(),
            other => Ty::atom(other.clone()),
        })
    }
}

impl Notation {
    pub fn show(&self, ty: &Ty, limit: usize) -> String {
        let mut out = Writer::new(limit);
        TypePrinter::print(self, ty, &mut out, &|_| true);
        out.finish()
    }

    pub fn keyword(&self, kind: BinderKind) -> &'static str {
        match kind {
            BinderKind::Val => "val ",
            BinderKind::Var => "var ",
            BinderKind::Lazy => "lazy val ",
            BinderKind::Fix => "fix ",
            BinderKind::Function => self.function_keyword,
            _ => "",
        }
    }

    pub fn integer(&self, number: &dashu_int::IBig, out: &mut Writer) {
        if !self.unary_numbers {
            out.push(&number.to_string().replace('-', self.minus));
            return;
        }
        let count = usize::try_from(number).unwrap_or(usize::MAX);
        for piece in std::iter::repeat_n("s(", count).chain(["z"]).chain(std::iter::repeat_n(")", count)) {
            if out.push(piece).is_full() {
                break;
            }
        }
    }
}
