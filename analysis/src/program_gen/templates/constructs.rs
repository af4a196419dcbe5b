//! The templates of the Scala-like constructs, each written once. A language gets every part whose
//! constructs it has.
//!
//! Lines are written with their annotations, which a language that writes none loses. So that they can be
//! found, an annotation is always `: #` and a type.

use super::{Flaw, SUMS_AND_PRODUCTS, Template, Templates, UNBOUNDED_ARITHMETIC};
use treadle_syntax::Lang;
use treadle_syntax::description::Construct::{self, *};

/// A share of each list in `Templates`.
pub struct Part {
    pub needs: &'static [Construct],
    /// What else it asks of a language.
    pub is_for: fn(Lang) -> bool,
    pub types: &'static [&'static str],
    pub leaves: &'static [Template],
    pub forms: &'static [Template],
    pub arithmetic: &'static [Template],
    pub traps: &'static [Template],
    pub programs: &'static [&'static str],
    /// Unless the part is only for typed languages, each must also fail when it is run unchecked.
    pub flaws: &'static [Flaw],
    pub failures: &'static [Template],
    pub dead_ends: &'static [&'static str],
    pub shortest_expressions: &'static [&'static str],
    pub shortest_types: &'static [&'static str],
}

impl Part {
    pub fn of(table: &Templates) -> Self {
        Self {
            types: table.types,
            leaves: table.leaves,
            forms: table.forms,
            arithmetic: table.arithmetic,
            traps: table.traps,
            programs: table.programs,
            flaws: table.flaws,
            failures: table.failures,
            dead_ends: table.dead_ends,
            shortest_expressions: table.shortest_expressions,
            shortest_types: table.shortest_types,
            ..with(&[])
        }
    }
}

pub const fn with(needs: &'static [Construct]) -> Part {
    Part {
        needs,
        is_for: |_| true,
        types: &[],
        leaves: &[],
        forms: &[],
        arithmetic: &[],
        traps: &[],
        programs: &[],
        flaws: &[],
        failures: &[],
        dead_ends: &[],
        shortest_expressions: &[],
        shortest_types: &[],
    }
}

pub const fn typed(needs: &'static [Construct]) -> Part {
    Part {
        is_for: |language| language.is_typed(),
        ..with(needs)
    }
}

const fn annotated(needs: &'static [Construct]) -> Part {
    Part {
        is_for: |language| language.writes_types(),
        ..with(needs)
    }
}

const fn untyped(needs: &'static [Construct]) -> Part {
    Part {
        is_for: |language| !language.is_typed(),
        ..with(needs)
    }
}

#[rustfmt::skip]
pub static PARTS: &[Part] = &[
    // Numbers.
    Part {
        types: &["I", "I", "I"],
        leaves: &[("I", "`0¦$n¦$n¦$n¦$d`")],
        forms: &[("I", "$I `+¦*` $I")],
        arithmetic: SUMS_AND_PRODUCTS,
        traps: &[
            ("I", "`0 * $I¦$I * 0¦1 * $I¦$I + 0¦-1 * $I`"),
            ("I", "`($I + $I) * $I¦$I * ($I + $I)¦$I * $I + $I * $I`"),
            ("I", "`$g¦-$n¦-0¦-$n + -$n¦-$n * -$n`"),
        ],
        shortest_expressions: &["0", "1", "2"],
        shortest_types: &["Number"],
        ..with(&[Arithmetic])
    },
    Part {
        forms: &[("I", "$I - $I"), ("I", "-$I")],
        traps: &[("I", "`$I - $I - $I¦$I - -$n¦- -$I`")],
        ..with(&[Subtraction])
    },
    Part {
        forms: &[("I", "$I `/¦%` $d")],
        traps: &[("I", "`0¦$n¦-$n` `/¦%` `1¦-1¦10¦-10`")],
        failures: &[
            ("I", "$I / 0"),
            ("I", "$I % 0"),
            ("I", "`0¦$I` `/¦%` (`1 + -1¦0 * $I`)"),
            ("I", "`0 * (1 / 0)¦(1 % 0) * 0¦0 / (1 / 0)`"),
        ],
        ..with(&[Division])
    },
    Part { arithmetic: UNBOUNDED_ARITHMETIC, ..with(&[Subtraction, Division, Comparisons, Names]) },
    Part { forms: &[("T", "{ $T }")], ..with(&[Braces]) },

    // Names.
    Part {
        forms: &[("T", "val @x = $^U; $(T;x:U)"), ("T", "val @x = $^U; val @y = $(V;x:U); $(T;x:U,y:V)")],
        traps: &[
            ("T", "val x = $U; val x = $T; x"),
            ("I", "val x = $I; val x = (x + $n); x"),
            ("I", "val x = $I; `(val x = $U; $n) * 10 + x¦x + 10 * (val x = $I; x)`"),
            ("T", "val x = $T; val y = x; val x = $U; y"),
            ("T", "val x = $T; val y = (val x = $U; x); x"),
            ("I", "val x = $I; val X = $I; val x1 = $I; `x¦X¦x1`"),
            ("I", "val x = $g; x `+¦*` x"),
        ],
        flaws: &[
            ("τ-Id: x is defined", ("T", "q")),
            ("τ-Val: x is not defined in its own value", ("T", "val q = q; $T")),
            ("τ-Val: x is defined in the body alone", ("I", "`(val q = $I; q) + q¦val x = (val q = $I; q); q`")),
            ("τ-Val: the value is well-typed", ("T", "`val x = q; $T¦val x = q; val q = $U; $T`")),
            ("τ-Add, τ-Mul: each operand is well-typed", ("I", "`0 * q¦q * 0¦$I + q¦q + $I`")),
        ],
        ..with(&[Names])
    },

    // Functions.
    Part {
        types: &["fn(U,V)", "fn(U,V)"],
        leaves: &[("fn(U,T)", "(@x: #U) => $(T;x:U)")],
        forms: &[("T", "$(fn(U,T))($U)"), ("T", "((@x: #U) => $(T;x:U))($^U)")],
        traps: &[
            // The body runs in the closure's environment, and the argument in the caller's.
            ("T", "val x = $T; val f = (y: #I) => x; val x = $U; f(0)"),
            ("I", "val x = $n; val f = (y: #I) => x; `val x = 0; f(0)¦((x: #I) => f(x))(0)`"),
            ("T", "val x = $U; val f = (y: #T) => y; val x = $T; f(x)"),
            ("T", "val f = (y: #T) => y; val x = $T; f(x)"),
            ("T", "val f = (val x = $T; (y: #I) => x); `¦val x = $U; `f(0)"),
            ("I", "val f = (x: #I) => (y: #I) => x * 10 + y; val g = f($I); f($I)($I) + g($I)"),
            // A parameter shadows, and only inside its function.
            ("T", "val x = $U; ((x: #T) => x)($T)"),
            ("I", "val x = $I; ((x: #U) => $n)($U) * 10 + x"),
            ("T", "((x: #U) => (x: #T) => x)($U)($T)"),
            ("I", "val f = (x: #I) => x + 1; val f = (x: #I) => f(x) * 2; f($I)"),
            // Functions are values.
            ("T", "((f: #(fn(U,T))) => f($U))($(fn(U,T)))"),
            ("I", "val t = (f: #(fn(I,I))) => (x: #I) => f(f(x)); t((x: #I) => x * $n + 1)($I)"),
            ("T", "((f: #(fn(fn(U,V),T))) => f($(fn(U,V))))((g: #(fn(U,V))) => $T)"),
        ],
        programs: &["(x: #U) => x", "(f: #(fn(U,V))) => (x: #U) => f(x)", "(f: #(fn(fn(U,V),Y))) => f"],
        flaws: &[
            ("τ-Add: the left is a number", ("I", "$(not(I)) + $I")),
            ("τ-Add: the right is a number", ("I", "$I + $(not(I))")),
            ("τ-Mul: the left is a number", ("I", "$(not(I)) * `$I¦0`")),
            ("τ-Mul: the right is a number", ("I", "`$I¦0` * $(not(I))")),
            ("τ-Id: x is defined where the function is", ("T", "val f = (y: #I) => q; `val q = $T; f(0)¦((q: #T) => f(0))($T)`")),
            ("τ-Fun: x is defined in the body alone", ("I", "`((q: #I) => q)($I) + q¦((q: #I) => 1)(q)`")),
            ("τ-Val: a function does not see its own name", ("T", "val f = (x: #I) => f; val y = f(0); $T")),
            ("τ-App: the callee is a function", ("T", "`$I¦$n¦((x: #I) => x)(1)`($U)")),
            ("τ-App: the argument is well-typed", ("T", "((x: #I) => $T)(`q¦1(1)`)")),
        ],
        dead_ends: &["val f = (x: #I) => $$; $U", "(x: #U) => $$"],
        ..with(&[Functions])
    },
    Part {
        flaws: &[
            ("τ-Fun: the body is well-typed", ("T", "val f = (x: #I) => `q¦x(1)`; $T")),
            ("τ-Fun: x has the annotation's type", ("T", "val x = 1; val f = (x: #(not(I))) => x + 1; $T")),
            ("τ-Val: x has its value's type", ("I", "val x = 1; val x = $(not(I)); x + 1")),
            ("τ-App: the argument has the parameter's type", ("T", "$(fn(U,T))($X)")),
            ("τ-App: the result has the function's result type", ("I", "$(fn(I,not(I)))($I) + 1")),
            ("τ-App: equal arrows have equal parameters", ("T", "((f: #(fn(U,V))) => $T)($(fn(X,V)))")),
            ("τ-App: equal arrows have equal results", ("T", "((f: #(fn(V,U))) => $T)($(fn(V,X)))")),
            ("τ-App: equal arrows group alike", ("T", "((f: #(fn(fn(I,I),I))) => $T)($(fn(I,fn(I,I))))")),
        ],
        programs: &["(f: Number => Number => Number) => f`¦(1)¦(1)(2)`"],
        ..annotated(&[Functions])
    },
    Part {
        traps: &[
            ("T", "(f => f(f))(f => $T)"),
            ("T", "val i = x => x; i(i)($T)"),
            ("T", "val p = x => y => f => f(x)(y); p($U)($T)(x => y => y)"),
            // An error waits until it is reached.
            ("T", "val f = x => `q¦1(x)¦f + 1`; $T"),
        ],
        // Of two errors, the one on the left comes first.
        failures: &[
            ("I", "`q¦1(1)` `+¦*` ((x => x) + 1)"),
            ("I", "`1(1)¦((x => x) * 1)` `+¦*` q"),
            ("T", "`q(1(1))¦1(1)(q)¦(x => q)(1(1))¦val x = 1(1); q`"),
        ],
        ..untyped(&[Functions])
    },

    // Booleans.
    Part {
        types: &["B"],
        leaves: &[("B", "`true¦false`")],
        flaws: &[("τ-Add, τ-Mul: a Boolean is no number", ("I", "`$B + $I¦$I + $B¦$B * $I¦$I * $B¦true + true`"))],
        shortest_expressions: &["true", "false"],
        shortest_types: &["Boolean"],
        ..with(&[Booleans])
    },
    Part {
        flaws: &[("τ-App: a Boolean is no function", ("T", "$B($U)"))],
        ..with(&[Booleans, Functions])
    },
    Part {
        flaws: &[
            ("τ-Div: the left is a number", ("I", "$(not(I)) / $n")),
            ("τ-Div: the right is a number", ("I", "$I / $(not(I))")),
            ("τ-Mod: the left is a number", ("I", "$(not(I)) % $n")),
            ("τ-Mod: the right is a number", ("I", "$I % $(not(I))")),
        ],
        ..with(&[Division, Booleans])
    },
    Part {
        flaws: &[("τ-Mul: what is negated is a number", ("I", "`-$(not(I))¦$I - $(not(I))`"))],
        ..with(&[Subtraction, Booleans])
    },
    Part {
        forms: &[("B", "$I < $I")],
        traps: &[("B", "`$d < $d¦0 < 0¦-1 < 0¦$g < $g¦0 < 4294967296¦9007199254740992 < 9007199254740993`")],
        flaws: &[
            ("τ-Lt: the left is a number", ("B", "$(not(I)) < $I")),
            ("τ-Lt: the right is a number", ("B", "$I < $(not(I))")),
            ("τ-Lt: the result is no number", ("I", "($I < $I) + 1")),
        ],
        ..with(&[LessThan])
    },
    Part {
        forms: &[("B", "$I `==¦!=¦<=¦>¦>=` $I")],
        flaws: &[
            ("τ-Eq: the left is a number", ("B", "$(not(I)) `==¦!=` $I")),
            ("τ-Eq: the right is a number", ("B", "$I `==¦!=` $(not(I))")),
            ("τ-Eq, τ-Lt: two of another type do not do", ("B", "`true == true¦false != true¦false < true`")),
            ("τ-Eq: the result is no number", ("I", "($I == $I) + 1")),
        ],
        ..with(&[Comparisons])
    },

    // Conditionals.
    Part {
        forms: &[("T", "if ($B) $T else $T")],
        traps: &[("I", "if (`true¦false`) $n else -$n")],
        flaws: &[("τ-If: the condition is a Boolean", ("T", "if (`$(not(B))¦0¦1`) $T else $T"))],
        dead_ends: &["if (true) $T else $$", "if (false) $$ else $T"],
        ..with(&[Conditionals])
    },
    Part {
        traps: &[("T", "(if ($B) $(fn(U,T)) else $(fn(U,T)))($U)")],
        ..with(&[Conditionals, Functions])
    },
    Part {
        flaws: &[
            ("τ-If: the branches have one type", ("U", "if (`true¦false`) `$U else $X¦$X else $U`")),
            ("τ-If: the branch not taken is well-typed", ("T", "`if (true) $T else q¦if (false) q else $T`")),
        ],
        ..typed(&[Conditionals])
    },
    Part {
        flaws: &[("τ-If: two arrows are equal throughout", ("fn(U,V)", "if ($B) $(fn(U,V)) else `$(fn(X,V))¦$(fn(U,not(V)))`"))],
        ..annotated(&[Conditionals, Functions])
    },
    Part {
        traps: &[("T", "`if (true) $T else $U¦if (false) $U else $T¦if (true) $T else q¦if (false) q else $T`")],
        failures: &[("T", "`if (q) $T else $T¦if (0) q else q¦if (true + 1) q else q`")],
        ..untyped(&[Conditionals])
    },
    Part {
        // Recursion with no `def`.
        traps: &[("I", "val f = g => n => if (n < 1) $I else n + g(g)(n + -1); f(f)($n)")],
        ..untyped(&[Conditionals, LessThan, Functions])
    },
    Part {
        forms: &[("B", "$B `&&¦||` $B"), ("B", "!$B")],
        traps: &[("B", "`true¦false` `&&¦||` `true¦false`")],
        flaws: &[("τ-If: what is tested is a Boolean", ("B", "`!$(not(B))¦$(not(B)) && $B¦$(not(B)) || $B`"))],
        ..with(&[Logic])
    },
    Part {
        traps: &[("B", "`false &&¦true ||` 1 / 0 < 1")],
        ..with(&[Logic, Division, LessThan])
    },
    Part {
        flaws: &[("τ-If: the right operand is a Boolean", ("B", "`false &&¦true ||¦true &&¦false ||` $(not(B))"))],
        ..typed(&[Logic])
    },
    Part {
        traps: &[("T", "`true &&¦false ||` $T")],
        dead_ends: &["`false &&¦true ||` $$"],
        ..untyped(&[Logic])
    },

    // Values that are never used are still computed.
    Part {
        failures: &[("T", "`val x = 1 / 0; $T¦((x: #I) => $T)(1 % 0)¦(val x = 1 / 0; (y: #I) => $T)(0)`")],
        ..with(&[Division, Functions])
    },

    // Recursive functions.
    Part {
        forms: &[("T", "def @f(@x: #U): #V = $(V;x:U); $(T;f:fn(U,V))")],
        traps: &[
            // The closure has the environment of the `def`, with the function itself in it.
            ("T", "val x = $T; def f(y: #I): #T = x; `¦val x = $U; `f(0)"),
            ("T", "val x = $T; def f(y: #U): #U = y; x"),
            ("T", "val f = $U; def f(x: #T): #T = x; f($T)"),
            ("T", "def f(x: #I): #T = $T; def g(x: #I): #T = f(x); def f(x: #I): #U = $U; g(0)"),
            ("I", "val g = (x: #I) => $n; def f(x: #I): #I = g(x); def g(x: #I): #I = 0; f(0)"),
            // The parameter hides the function, and only in the body.
            ("T", "def f(f: #T): #T = f; f($T)"),
            ("T", "val x = $T; def f(x: #U): #U = x; x"),
        ],
        programs: &["def f(x: #U): #V = $V; f", "def f(x: #U): #V = f(x); f"],
        flaws: &[
            ("τ-Rec: x is defined in the body alone", ("T", "def f(q: #T): #T = q; q")),
            ("τ-Rec: f is defined in its scope alone", ("I", "(def q(x: #I): #I = x; 1) + q(1)")),
            ("τ-Rec: a later function is not defined", ("T", "def f(x: #I): #T = q(x); def q(x: #I): #T = $T; f(0)")),
            ("τ-Id: x is defined where the `def` is", ("T", "def f(x: #I): #T = q; val q = $T; f(0)")),
        ],
        dead_ends: &["def f(x: #I): #T = $$; $U"],
        ..with(&[Recursion])
    },
    Part {
        traps: &[
            ("I", "def f(n: #I): #I = if (n < 1) $I else `n + f(n + -1)¦f(n + -1) * 2 + n`; f($n)"),
            ("T", "(def f(n: #I): #T = if (n < 1) $T else f(n + -1); f)(`1¦2¦3`)"),
            ("I", "val f = (n: #I) => 0; def f(n: #I): #I = if (n < 1) $n else f(0); f(1)"),
            ("I", "def f(n: #I): #I = if (n < 1) $n else f(0); val g = f; val f = (n: #I) => 0; g(1)"),
            ("I", "val x = $n; def f(n: #I): #I = if (n < 1) x else (val x = 0; f(n + -1)); f(`1¦2`)"),
            ("I", "def f(n: #I): #(fn(I,I)) = (x: #I) => if (n < 1) x else f(n + -1)(x * 2 + n); f($n)($I)"),
            ("B", "def f(n: #I): #B = (def g(n: #I): #B = if (n < 1) false else f(n + -1); if (n < 1) true else g(n + -1)); f($n)"),
        ],
        ..with(&[Recursion, Conditionals, LessThan])
    },
    Part {
        flaws: &[
            ("τ-Rec: the body has the result type", ("T", "def f(x: #V): #U = $X; $T")),
            ("τ-Rec: the body is well-typed", ("T", "def f(x: #I): #I = `q¦x(1)`; $T")),
            ("τ-Rec: x has the annotation's type", ("T", "def f(x: #X): #U = x; $T")),
            ("τ-Rec: f has its type in the body", ("T", "def f(x: #U): #V = f($X); $T")),
            ("τ-Rec: f has its type in the scope", ("I", "def f(x: #U): #I = $I; f($X)")),
            ("τ-Rec: x hides f", ("T", "def f(f: #I): #I = f(1); $T")),
        ],
        ..annotated(&[Recursion])
    },
];
