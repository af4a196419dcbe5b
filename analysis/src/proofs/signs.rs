//! The signs of the handouts, and how to type them.

use treadle_syntax::Lang;
use treadle_syntax::description::{AbstractSyntax, Construct, Evaluation, TypeSystem};

pub struct Sign {
    pub sign: &'static str,
    /// What the reader takes in its place.
    pub ascii: &'static str,
    /// What follows a `\` to complete it. These are LaTeX's names.
    pub command: &'static str,
    pub is_used_by: fn(Lang) -> bool,
}

const fn sign(
    sign: &'static str,
    ascii: &'static str,
    command: &'static str,
    is_used_by: fn(Lang) -> bool,
) -> Sign {
    Sign {
        sign,
        ascii,
        command,
        is_used_by,
    }
}

pub const SIGNS: &[Sign] = &[
    sign("⊢", "|-", "vdash", |_| true),
    sign("⇒", "=>", "Rightarrow", |it| !has_machine(it)),
    sign("∅", "{}", "emptyset", has_names),
    sign("Γ", "G", "Gamma", is_typed),
    sign("σ", "s", "sigma", has_environments),
    sign("τ", "t", "tau", is_typed),
    sign("λ", "\\", "lambda", has_functions),
    sign("→", "->", "to", |it| is_typed(it) || has_machine(it)),
    sign("↦", "|->", "mapsto", has_names),
    sign("⟨", "<", "langle", has_functions),
    sign("⟩", ">", "rangle", has_functions),
    sign("∈", "in", "in", has_names),
    sign("≠", "!=", "neq", |it| it.has(Construct::Division)),
    sign("≤", "<=", "leq", |it| {
        it.has(Construct::Records) || it.has(Construct::Enums)
    }),
    sign("⊤", "Top", "top", has_subtyping),
    sign("⊥", "_|_", "bot", |it| {
        has_subtyping(it) || takes_steps(it)
    }),
    sign("×", "*", "times", |it| {
        is_mathematical(it) || takes_steps(it) || has_machine(it)
    }),
    sign("÷", "/", "div", is_mathematical),
    sign("∀", "forall", "forall", |it| {
        it.evaluates_erased() || it.has(Construct::TypeAbstractions) || infers(it)
    }),
    sign("∉", "notin", "notin", |it| {
        has_store(it) || it.has_plain_type_names() || infers(it)
    }),
    sign("≡", "===", "equiv", |it| {
        it.has(Construct::TypeAbstractions)
    }),
    sign("⊨", "|=", "models", has_joins),
    sign("⊔", "\\/", "sqcup", has_joins),
    sign("⊤", "Any", "top", has_joins),
    sign("⊥", "Nothing", "bot", has_joins),
    sign("←", "<-", "leftarrow", |it| it.evaluates_erased()),
    sign("δ", "d", "delta", |it| it.evaluates_erased()),
    sign("∩", "&", "cap", |it| {
        it.evaluates_erased() || takes_steps(it)
    }),
    sign("⊩", "||-", "Vdash", takes_steps),
    sign("◁", "<|", "triangleleft", takes_steps),
    sign("⇝", "~>", "leadsto", takes_steps),
    sign("⊗", "*", "otimes", takes_steps),
    sign("ψ", "p", "psi", infers),
    sign("α", "a", "alpha", infers),
    sign("•", "*", "bullet", infers),
    sign("Λ", "L", "Lambda", |it| {
        it.has(Construct::FirstOrderFunctions)
    }),
    sign("⇓", "=>", "Downarrow", |it| it.semantics.passes_by_name),
    sign("κ", "k", "kappa", has_machine),
    sign("□", "[]", "square", has_machine),
    sign("■", "#", "blacksquare", has_machine),
    sign("·", ".", "cdot", |it| it.has(Construct::Exceptions)),
    sign("↔", "<->", "leftrightarrow", |it| {
        it.has(Construct::Exceptions)
    }),
];

pub fn ascii_for(wanted: &str) -> Option<&'static str> {
    let known = SIGNS.iter().find(|known| known.sign == wanted);
    known.map(|known| known.ascii)
}

fn has_names(language: Lang) -> bool {
    language.has(Construct::Names)
}

fn has_functions(language: Lang) -> bool {
    language.has(Construct::Functions)
}

fn is_typed(language: Lang) -> bool {
    language.is_typed()
}

fn has_environments(language: Lang) -> bool {
    language.evaluation == Evaluation::WithEnvironment
        || has_store(language)
        || has_machine(language)
}

pub fn has_machine(language: Lang) -> bool {
    language.evaluation == Evaluation::Machine
}

/// What joins the states of a run.
pub fn step_arrow(language: Lang) -> &'static str {
    if has_machine(language) { "→" } else { "↦" }
}

fn has_store(language: Lang) -> bool {
    language.evaluation == Evaluation::WithStore
}

fn takes_steps(language: Lang) -> bool {
    language.evaluation == Evaluation::SmallStep
}

fn has_subtyping(language: Lang) -> bool {
    language.type_system == TypeSystem::Subtyping
}

fn infers(language: Lang) -> bool {
    language.type_system == TypeSystem::Inferred
}

fn has_joins(language: Lang) -> bool {
    language.type_system == TypeSystem::Joins
}

/// Whether its handout writes `a × b` and `if a b c`.
pub fn is_mathematical(language: Lang) -> bool {
    let notation = language.course.rule_notation;
    notation.is_some_and(|it| it.terms == AbstractSyntax::Mathematical)
}
