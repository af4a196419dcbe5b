//! What programs are made of, as one table a language. The table is the language's own, or `compose`
//! makes it from the templates in `constructs`. A template is program text with these marks:
//!
//! | Mark | Stands for |
//! | --- | --- |
//! | `$T`, `$(fn(U,T))` | an expression of that type; see `shape.rs` for the types |
//! | `$(T;x:U)` | the same, which may use the template's name `x` at the type `U` |
//! | `$^U` | one that stands before the template's names are bound, and so may use what they shadow |
//! | `$~T` | one that also leaves a trace in the variable `k`, which shows the order of evaluation |
//! | `$n`, `$d`, `$g` | a small number above 0, one of either sign, and one near a power of two |
//! | `#T`, `#(fn(U,T))` | that type, written out |
//! | `@x` | a name from a small pool, so that shadowing is common |
//! | `@D` | a type's name that is new |
//! | `` `a¦b` `` | one of the alternatives |
//!
//! `T` is the template's own type, `U`, `V` and `Y` are any types, and `X` nearly fits `U` but does
//! not. Other names in a template are never used by its holes. A template need not be right: every
//! program is labelled by the checker and the VM.

mod calls;
mod compose;
mod constructs;
mod declared_types;
mod fabric;
mod fiber;
mod inference;
mod jumps;
mod langf;
mod mini_scala;
mod mutation;
mod pcf;
mod stfae;

use std::sync::OnceLock;
use treadle_syntax::Lang;

/// The type of the expression, and its text.
pub type Template = (&'static str, &'static str);

/// A rule and its premise, and a template that breaks that premise alone.
pub type Flaw = (&'static str, Template);

pub struct Templates {
    pub language: Lang,
    /// The types to choose from. Those without parts come first.
    pub types: &'static [&'static str],
    /// The names of those that the library declares, and that the notation therefore lacks.
    pub library_types: &'static [(&'static str, &'static str)],
    /// One whose values the stepper and the VM print alike.
    pub printable: &'static str,
    pub small: &'static [&'static str],
    pub negative: &'static [&'static str],
    pub giant: &'static [&'static str],
    /// A way to make each type from smaller ones.
    pub leaves: &'static [Template],
    /// One for each construct.
    pub forms: &'static [Template],
    /// Signs in division, and the edges of machine integers.
    pub arithmetic: &'static [Template],
    /// Well-typed, and aimed at a mistake in an interpreter or at a checker that is too strict.
    pub traps: &'static [Template],
    /// The same, as whole programs.
    pub programs: &'static [&'static str],
    pub flaws: &'static [Flaw],
    /// Well-typed, and failing when they are reached.
    pub failures: &'static [Template],
    /// Places for an expression, `$$`, that is never reached.
    pub dead_ends: &'static [&'static str],
    /// What a program that is one expression starts with.
    pub opening: &'static str,
    /// Whether the course asks only for extra credit that missing and redundant cases be found.
    pub coverage_is_extra_credit: bool,
    /// The outline of the larger programs that test Treadle itself.
    pub large_program: &'static str,
    /// What shrinking puts in the place of an expression. The first is the number zero.
    pub shortest_expressions: &'static [&'static str],
    pub shortest_types: &'static [&'static str],
    pub shortest_patterns: &'static [&'static str],
}

/// The tables that are written for one language.
static OWN_TABLES: [&Templates; 6] = [
    &fabric::TEMPLATES,
    &fiber::TEMPLATES,
    &stfae::TEMPLATES,
    &pcf::TEMPLATES,
    &langf::TEMPLATES,
    &mini_scala::TEMPLATES,
];

/// The language's own table, or else one that is put together from those of its constructs.
pub fn of(language: Lang) -> &'static Templates {
    static COMPOSED: [OnceLock<Templates>; Lang::COUNT] = [const { OnceLock::new() }; Lang::COUNT];
    match OWN_TABLES.iter().find(|table| table.language == language) {
        Some(table) => table,
        None => COMPOSED[language.index()].get_or_init(|| compose::table(language.usual())),
    }
}

const VAL_AND_BODY: &str = "val @x = $^U; $(T;x:U)";
/// For the languages whose integers are unbounded.
const POWERS_OF_TWO: &[&str] = &[
    "1073741824",
    "2147483647",
    "2147483648",
    "-2147483648",
    "4294967296",
    "4294967297",
    "9007199254740993",
    "4611686018427387903",
    "-4611686018427387904",
    "9223372036854775807",
    "-9223372036854775808",
    "18446744073709551616",
    "-18446744073709551617",
];
#[rustfmt::skip]
const SUMS_AND_PRODUCTS: &[Template] = &[
    ("I", "`2147483647¦9223372036854775807¦18446744073709551617` + $n"),
    ("I", "`4294967296 * 4294967297¦65536 * 65537¦-18446744073709551617 * $n`"),
    ("I", "$g `+¦*` `$g¦$d`"),
    ("I", "$d `+¦*` $d `+¦*` $d"),
];
const UNBOUNDED_ARITHMETIC: &[Template] = &[
    ("I", "-$n1 `/¦%` `2¦3¦4`"),
    ("I", "$n1 `/¦%` `-2¦-3¦-4`"),
    ("I", "-$n1 `/¦%` `-2¦-3¦-4`"),
    (
        "I",
        "`2147483647¦9223372036854775807¦18446744073709551617` + $n",
    ),
    (
        "I",
        "`4294967296 * 4294967297¦65536 * 65537¦-18446744073709551617 * $n`",
    ),
    (
        "I",
        "`18446744073709551617¦4294967297¦9007199254740993` `/¦%` `1¦10`",
    ),
    (
        "I",
        "`-9223372036854775808 / -1¦$n % 18446744073709551616¦$n / 4294967296`",
    ),
    (
        "B",
        "`4294967296 == 0¦18446744073709551616 == 0¦9007199254740993 == 9007199254740992`",
    ),
    (
        "B",
        "`0 < 4294967296¦0 < 9223372036854775808¦9007199254740992 < 9007199254740993`",
    ),
    ("B", "val n = `$g¦$I`; n `==¦!=¦<¦<=¦>¦>=` n + 0"),
    ("B", "val n = `$g¦$I`; n `==¦!=¦<¦<=¦>¦>=` n + `1¦-1`"),
    ("I", "$g `+¦-¦*¦/¦%` `$g¦$d`"),
];
const SMALL: &[&str] = &["1", "2", "3", "4", "5", "7", "8", "9"];
const NEGATIVE: &[&str] = &["-1", "-2", "-3", "-4", "-7", "-9"];
