//! The templates of a language that infers its types.

use super::constructs::{Part, with};
use treadle_syntax::description::Construct::*;

#[rustfmt::skip]
pub static PARTS: &[Part] = &[Part {
    is_for: |language| language.is_typed() && !language.writes_types(),
    traps: &[
        // Each use of a `val` has its own variables, whatever its right-hand side is.
        ("T", "val i = x => x; if (i(true)) i($T) else i($T)"),
        ("T", "val i = x => x; i(i)($T)"),
        ("I", "val i = (y => y)(x => x); if (i(true)) i($I) else 0"),
        ("I", "val i = x => x; val j = i; if (j(true)) j($I) else 0"),
        ("I", "val k = x => y => x; if (k(true)(1)) k($I)(false) else 0"),
        ("I", "val i = (def f(x) = x; f); if (i(true)) i($I) else 0"),
        ("I", "(x => val k = y => x; if (true) k(1) else k(true))($I)"),
        // A variable may be unified with itself, and through others.
        ("T", "(x => if (true) x else x)($T)"),
        ("I", "(x => y => z => (if (true) x else y) + (if (true) y else z))($I)(1)(2)"),
        ("T", "def f(x) = if (true) x else f(x); f($T)"),
    ],
    programs: &[
        "x => `x + 1¦x < 1¦1 == x¦x / 2¦2 % x¦x * 2¦if (x) 1 else 2¦if (true) x else 1¦if (true) 1 else x`",
        "f => `f(1)¦f(f(1))¦f(true) + 1¦x => f(x)¦x => f(f(x))`",
        "x => y => `x¦y¦y(x)¦x(y)`",
        "f => g => x => `f(g(x))¦f(x)(g(x))¦g(f(x))`",
        // The variable that survives a unification decides the numbering.
        "x => y => z => if (true) `x else z¦z else x`",
        "def f(x) = `x¦f(x)¦y => f(x)(y)`; `f¦y => f`",
        "def f(x) = x; val y = f($U); f",
        "val i = x => x; `i¦i(i)¦y => i`",
        "x => val y = x; `y¦y + 1¦z => y`",
    ],
    flaws: &[
        ("unify: a variable does not occur in its solution", ("T", "val f = `x => x(x)¦x => if (true) x else y => x¦x => y => x(y(x))(y)`; $T")),
        ("unify: a variable does not occur in it through another", ("T", "val f = x => y => (if (true) x else y)(x); $T")),
        ("unify: equal arrows have equal parameters", ("T", "val f = if (true) (x => x + 1) else (x => if (x) 1 else 2); $T")),
        ("unify: equal arrows have equal results", ("T", "val f = if (true) (x => 1) else (x => true); $T")),
        ("unify: a solved variable keeps its solution", ("T", "val f = x => `if (x) x + 1 else 0¦x(1) + x¦(x + 1) * (if (x) 1 else 2)`; $T")),
        ("τ-Fun: the body is well-typed", ("T", "val f = x => `q¦1(x)`; $T")),
        ("τ-Fun: a parameter is not polymorphic", ("I", "(i => if (i(true)) i(1) else 0)(x => x)")),
        ("τ-Val: a variable of the environment is not generalised", ("T", "val f = x => (val y = x; if (y) y + 1 else 0); $T")),
        ("τ-Val: nor is one that it has been unified with", ("T", "val f = x => (val g = y => x(y); g(1) + g(true)); $T")),
        ("τ-Id: an instance keeps its variables equal", ("I", "val i = x => x; i(true) + 1")),
        ("τ-App: the argument has the parameter's type", ("I", "(x => x + 1)($(not(I)))")),
        ("τ-App: the result has the function's result type", ("I", "(x => true)($I) + 1")),
        ("τ-Rec: a `def` is not polymorphic", ("I", "def i(x) = x; if (i(true)) i(1) else 0")),
        ("τ-Rec: the body has the result type", ("T", "def f(x) = `f(x) + 1 < 2¦f`; $T")),
        ("τ-Rec: f has its type in the body", ("T", "def f(x) = x + f(true); $T")),
    ],
    ..with(&[Functions, Recursion, Conditionals])
}];
