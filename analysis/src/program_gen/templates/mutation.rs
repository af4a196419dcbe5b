//! The templates of boxes, and of a language in which every name is a variable.

use super::constructs::{Part, with};
use treadle_syntax::description::Construct::*;

#[rustfmt::skip]
pub static PARTS: &[Part] = &[
    Part {
        is_for: |language| !language.is_typed(),
        forms: &[("T", "{ $U; $T }")],
        traps: &[("T", "{ $U; $V; $T }")],
        failures: &[("T", "{ `q¦1(1)`; $T }")],
        ..with(&[Sequences])
    },
    Part {
        types: &["box(U)"],
        leaves: &[("box(U)", "Box($U)")],
        forms: &[("T", "$(box(T)).get"), ("T", "$(box(U)).set($T)")],
        traps: &[
            ("T", "val b = Box($U); b.set($T); b.get"),
            // Each part starts from the memory that the one before it has left.
            ("I", "val b = Box($n); `b.set(b.get + 1) * 10 + b.get¦b.get * 10 + b.set(0)¦(b.set(10) + b.get) * b.get`"),
            ("I", "val b = Box($n); b.set(b.get * 2) `+¦*` b.set(b.get + 1); b.get"),
            ("I", "val b = Box($n); { b.set(0); x => x * 10 + b.get }(`b.get + 1¦b.set(b.get + 2)`)"),
            ("I", "val b = Box($n); val f = x => b.set(b.get * 10 + x); f(1); f(2); b.get"),
            ("I", "val b = Box($n); `Box(b.set(0))¦{ b.set(0); b }.get¦Box(1).set(b.set(0))¦{ b.set(0); Box(1) }.set(2)`; b.get"),
            ("I", "val b = Box($n); { b.set(10); b }`.get¦.set(b.get + 1)`"),
            // A new box is no other box, and a name for an old one is that box.
            ("I", "val b = Box(1); val c = Box(2); `¦c.set($I); `b.get * 10 + c.get"),
            ("I", "val b = Box(Box($n)); val c = Box(0); b.get.get"),
            ("I", "val b = Box($n); val c = b; c.set(0); b.get"),
            ("I", "val f = x => Box(x); val b = f(1); f(2).set(3); b.get"),
            ("I", "val b = Box($n); (c => c.set(c.get + 10))(b); b.get"),
        ],
        failures: &[("T", "$(not(box(I))).get"), ("T", "`$n¦(x => x)`.set(`$n¦x => x`)"), ("T", "Box($I)($n)"), ("I", "`Box($n) + 1¦2 * Box($n)`")],
        ..with(&[Boxes])
    },
    Part {
        is_for: |language| language.semantics.every_name_is_variable,
        forms: &[("T", "var @x = $^U; @x = $(T;x:U)"), ("I", "var @x = $^I; @x `+=¦*=` $(I;x:I); @x")],
        traps: &[
            ("T", "var x = $U; x = $T; x"),
            ("I", "var x = $n; var y = x = $I; x * 10 + y"),
            // Each part starts from the memory that the one before it has left.
            ("I", "var x = $n; `(x += 1) * 10 + x¦x * 10 + (x = 0)¦((x = 10) + x) * x¦x += (x = 10)`"),
            ("I", "var x = $n; (x *= 2) `+¦*` (x += 1); x"),
            ("I", "var x = $n; { x = 0; y => y * 10 + x }(`x + 1¦x += 2`)"),
            ("I", "var x = $n; var y = 1; `y = x = 0¦{ var z = x = 0; z }`; x"),
            // A closure shares the variables that it sees.
            ("I", "var x = $n; var f = y => x; x = 0; f(1)"),
            ("I", "var x = $n; var f = y => x = x * 10 + y; f(1); f(2); x"),
            ("I", "var f = n => d => n += d; var g = f(1); var h = f(10); g(1); h(1); g(1)"),
            // A new name has a new address, unless a variable is passed by reference.
            ("I", "var x = $n; var y = x; `y = 0; x¦x = 0; y`"),
            ("I", "var x = $n; { var x = 1; x = 0 }; x"),
            ("I", "var x = $n; (y => y = 0)(`x¦x + 0¦{ 1; x }`); x"),
            ("I", "var x = $n; (y => { x = 0; y })(x)"),
            ("I", "var x = 1; var y = 2; (p => r => { var t = p; p = r; r = t })(x)(y); x * 10 + y"),
            ("I", "var x = $n; var f = y => y += 10; (z => f(z))(x); x"),
            ("I", "var x = $n; { x = 0; y => y + x }(x)"),
        ],
        failures: &[("I", "q = $n"), ("I", "var x = y => y; x `+=¦*=` 1")],
        ..with(&[Variables])
    },
];
