//! The constructs that a language may have. Every language has numbers.

macro_rules! constructs {
    ($($(#[$example:meta])* $construct:ident $noun:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Construct { $($(#[$example])* $construct,)* }

        impl Construct {
            pub const ALL: &[Self] = &[$(Self::$construct,)*];

            /// Completes "this language has no …".
            pub fn noun(self) -> &'static str {
                match self { $(Self::$construct => $noun,)* }
            }
        }
    };
}

constructs! {
    /// `a + b`, `a * b`
    Arithmetic "arithmetic",
    /// `a - b`, `-a`
    Subtraction "subtraction",
    /// `a / b`, `a % b`
    Division "division",
    /// `true`, `false`
    Booleans "Booleans",
    /// `a < b`
    LessThan "comparisons",
    /// `==`, `!=`, `<=`, `>`, `>=`
    Comparisons "comparisons",
    /// `a && b`, `a || b`, `!a`
    Logic "Boolean operators",
    /// `if (a) b else c`
    Conditionals "conditionals",
    /// `val x = a; x`
    Names "names",
    /// `val x: T = a; x`
    ValAnnotations "type annotations on a `val`",
    /// `{ a }`
    Braces "braces",
    /// `x => a`, `f(a)`
    Functions "functions",
    /// `(x, y) => a`, `f()`
    SeveralParameters "functions of several parameters",
    /// `def f(x) = a; f`
    Recursion "recursive functions",
    /// `var x = a; x = b`
    Variables "mutable variables",
    /// `lazy val x: T = a; x`
    LazyValues "lazy values",
    /// `{ a; b }`
    Sequences "sequences",
    /// `()`, and an `if` with no `else`
    Unit "unit value",
    /// `(a, b)`, `a._1`
    Tuples "tuples",
    /// `a :: Nil`, `a.head`
    Lists "lists",
    /// `a.isInstanceOf[Int]`
    KindTests "tests of a value's kind",
    /// `{x = a}.x`
    Records "records",
    /// `type T { case A }`
    DataTypes "data types",
    /// `a match { case A => b }`
    Matching "pattern matching",
    /// `def f['a](x: 'a): 'a = x; f[Int]`
    TypeParameters "type parameters",
    /// `"text"<f, seed>`
    Strings "strings",
    /// `exit`
    Exit "`exit`",
    /// `vcc k; k(a)`
    Continuations "first-class continuations",
    /// `try throw a catch h`
    Exceptions "exceptions",
    /// `x => return a`
    Return "`return`",
    /// `enum T { case A() }`: a data type whose variants are always called
    Enums "enums",
    /// `forall[A] a`, `a[T]`
    TypeAbstractions "type abstractions",
    /// `val g = f; g[T](a)`, and the type `[A] A => A`
    PolymorphicValues "polymorphic function values",
    /// `"a" ++ "b"`
    StringValues "strings",
    /// `Box(a)`, `a.get`, `a.set(b)`
    Boxes "boxes",
    /// `def f(x) = a; f(b)`, at the start of a program. Such a function is no value.
    FirstOrderFunctions "first-order functions",
    /// `x += a`, `x *= a`
    CompoundAssignments "compound assignments",
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Constructs(u64);

impl Constructs {
    pub(crate) const fn of(constructs: &[Construct]) -> Self {
        Self(0).and(constructs)
    }

    pub(crate) const fn and(self, more: &[Construct]) -> Self {
        match more {
            [] => self,
            [first, rest @ ..] => Self(self.0 | 1 << *first as u8).and(rest),
        }
    }

    pub fn contains(self, construct: Construct) -> bool {
        self.0 & 1 << construct as u8 != 0
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn iter(self) -> impl Iterator<Item = Construct> {
        let all = Construct::ALL.iter().copied();
        all.filter(move |construct| self.contains(*construct))
    }
}
