//! The templates of first-order functions, and of arguments that are passed by name.

use super::constructs::{Part, with};
use treadle_syntax::description::Construct::*;

pub const FUNCTIONS_AND_BODY: &str =
    "def f(@x) = $(I;x:I); def g(@y) = f($(I;y:I)) + $(I;y:I); g($I) + f($I)";

#[rustfmt::skip]
pub static PARTS: &[Part] = &[
    Part {
        programs: &[
            "def f(@x) = $(I;x:I); f($I)",
            "def f(x) = x * 10 + $n; `f(f($I))¦f($I) + f($I)`",
            // The functions see each other, in any order.
            "`def f(x) = g(x) + 1; def g(x) = x * 2¦def g(x) = x * 2; def f(x) = g(x) + 1`; f($I)",
            "def f(x) = f(x); $I",
            // A function's name is no variable.
            "def f(f) = f + $n; `f($I)¦val f = $I; f(f)`",
            "def f(x) = x; `f¦f(f)`",
            "`val f = $n; f(1)¦def f(g) = g(1); f(2)`",
            // The body sees its parameter alone, and the argument the caller's names.
            "def f(x) = `y¦x + y`; val y = $I; f($n)",
            "def f(x) = y; def g(y) = f($n); `g($I)¦val y = 0; g($I)`",
            "def f(x) = y; val y = $n; (val y = $I; f(0)) * 10 + f(0)",
            "def f(x) = x * 2; val x = $I; f(x + $n) * 10 + x",
            "def f(x) = x; val y = $I; f(y)",
            "def f(x) = $n; `f(q)¦f(1) + x`",
            "def f(x) = `q¦q(1)`; `$I¦f($I)`",
        ],
        failures: &[("I", "q($n)")],
        ..with(&[FirstOrderFunctions])
    },
    Part {
        is_for: |language| language.semantics.passes_by_name,
        traps: &[
            // An argument that is not needed does not run.
            ("T", "(x => $T)(`q¦1(1)¦(y => y(y))(y => y(y))`)"),
            ("I", "val x = `q¦1(1)`; `$I¦val y = x; $I`"),
            // Each operand and the callee are needed, through any number of names.
            ("I", "val x = $I; `x + 1¦1 + x¦x * 2¦2 * x¦x + x`"),
            ("I", "val x = $I; val y = x; val z = y; `z + 1¦2 * z`"),
            ("I", "val f = x => x + 1; val g = f; `f¦g`($I)"),
            ("I", "val i = x => x; `i(i($I)) + 0¦i(i)($I) * 1`"),
            // It runs later, but with the names of its own place.
            ("I", "val x = $n; val y = x + 1; val x = 0; y * 2"),
            ("I", "val x = $n; (x => y => x + y)(0)(x)"),
            ("I", "val f = y => (val x = 0; y + x); val x = $n; f(x)"),
        ],
        // The program's own result is not needed.
        programs: &["`val x = $T; x¦(x => x)($T)¦val x = q; x`"],
        failures: &[("I", "val x = `q¦1(1)¦y => y`; `x + 1¦1 * x`"), ("T", "val f = $n; f($U)")],
        ..with(&[Functions])
    },
];
