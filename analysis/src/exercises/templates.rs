//! The programs of generated exercises, each written to make one point.
//!
//! In a template, `#` is a number or a small sum, `~` is `+` or `*`, and `$x`, `$y` and `$f` are names.
//! `$N` and `$B` are the types of numbers and Booleans, and `$S` is a subtype of `$T`. What stands
//! between `«` and `»` is left out where no types are written, and between `‹` and `›` where a variant's
//! fields have no names.
//!
//! A change here changes what a seed gives, on which an instructor's answer key may rest.

use super::sheet::Topic;
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Syntax};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Point {
    Precedence,
    Shadowing,
    Closures,
    Recursion,
    Subtyping,
    Continuations,
    Exceptions,
    DataTypes,
    Polymorphism,
    Joins,
    Functions,
    Mutation,
    Laziness,
}

impl Point {
    pub fn name(self) -> &'static str {
        match self {
            Self::Precedence => "precedence",
            Self::Shadowing => "shadowing",
            Self::Closures => "closures",
            Self::Recursion => "recursion",
            Self::Subtyping => "subtyping",
            Self::Continuations => "continuations",
            Self::Exceptions => "exceptions",
            Self::DataTypes => "enums",
            Self::Polymorphism => "polymorphism",
            Self::Joins => "joins",
            Self::Functions => "functions",
            Self::Mutation => "mutation",
            Self::Laziness => "laziness",
        }
    }
}

pub struct Template {
    pub point: Point,
    needs: &'static [Construct],
    /// The one topic in which it makes its point, if it does not in both.
    only: Option<Topic>,
    is_for: fn(Lang) -> bool,
    pub text: &'static str,
}

const fn both(point: Point, needs: &'static [Construct], text: &'static str) -> Template {
    Template {
        point,
        needs,
        only: None,
        is_for: |_| true,
        text,
    }
}

const fn typing(point: Point, needs: &'static [Construct], text: &'static str) -> Template {
    Template {
        only: Some(Topic::Typing),
        ..both(point, needs, text)
    }
}

const fn running(point: Point, needs: &'static [Construct], text: &'static str) -> Template {
    Template {
        only: Some(Topic::Evaluation),
        ..both(point, needs, text)
    }
}

const fn by_name(text: &'static str) -> Template {
    Template {
        is_for: |language| language.semantics.passes_by_name,
        ..running(Point::Laziness, &[], text)
    }
}

const fn of_variables(text: &'static str) -> Template {
    Template {
        is_for: |language| language.semantics.every_name_is_variable,
        ..running(Point::Mutation, &[], text)
    }
}

const fn inferring(point: Point, text: &'static str) -> Template {
    Template {
        is_for: |language| !language.writes_types(),
        ..typing(point, &[], text)
    }
}

/// Of this one, the exercise is only the judgement `$S <: $T`.
pub const SUBTYPES: &str = "($x: $S) => { val $y: $T = $x; 0 }";

#[rustfmt::skip]
const SCALA_LIKE: &[Template] = {
    use Construct::{Conditionals, Continuations as Vcc, Enums, Exceptions as Try, Functions, Names};
    use Construct::{Boxes, FirstOrderFunctions, PolymorphicValues, Records, Recursion as Def, TypeAbstractions};
    use Point::*;
    &[
        running(Shadowing, &[Names], "val $x = #; val $x = $x ~ #; $x ~ #"),
        running(Shadowing, &[Names], "val $x = #; { val $x = #; $x ~ # } ~ $x"),
        running(Shadowing, &[Names], "val $x = #; val $y = $x ~ #; val $x = #; $x ~ $y"),
        running(Shadowing, &[Functions], "val $x = #; («(»$x«: $N)» => $x ~ #)(#) ~ $x"),
        running(Shadowing, &[Functions], "(«(»$x«: $N)» => «(»$x«: $N)» => $x ~ #)(#)(#)"),
        typing(Shadowing, &[Functions], "val $x = #; val $x = ($y: $N) => $x ~ $y; $x(#)"),
        typing(Shadowing, &[Functions], "($x: $N => $N) => (($x: $N) => $x ~ #)($x(#))"),
        typing(Shadowing, &[Conditionals], "val $x = #; val $x = $x < #; if ($x) # else #"),
        typing(Shadowing, &[Conditionals], "($x: $B) => if ($x) { val $x = #; $x ~ $x } else #"),

        running(Closures, &[Functions], "val $x = #; val $f = «(»$y«: $N)» => $x ~ $y; val $x = #; $f($x)"),
        running(Closures, &[Functions], "val $f = { val $x = #; «(»$y«: $N)» => $x ~ $y }; $f(#)"),
        both(Closures, &[Functions], "(«(»$x«: $N)» => «(»$y«: $N)» => $x ~ $y)(#)(#)"),
        both(Closures, &[Functions], "val $x = #; («(»$f«: $N => $N)» => $f(#))(«(»$y«: $N)» => $y ~ $x)"),
        typing(Closures, &[Functions], "($f: $N => $N) => ($x: $N) => $f($f($x)) ~ #"),

        running(Recursion, &[Def], "def $f($x«: $B»)«: $N» = if ($x) $f(false) ~ # else #; $f(true)"),
        running(Recursion, &[Def], "def $f($x«: $N»)«: $N» = if ($x < 1) # else $f(0); $f(#)"),
        running(Recursion, &[Def], "val $y = #; def $f($x«: $B»)«: $N» = if ($x) $y else $f(true); $f(false)"),
        typing(Recursion, &[Def], "def $f($x: $N): $N = if ($x < #) # else $f($x ~ #); $f"),
        typing(Recursion, &[Def], "def $f($x: $B): $N = $f($x) ~ #; $f(# < #)"),
        typing(Recursion, &[Def], "def $f($x: $N): $B = $f($x ~ #); $f"),

        // Most pairs of types are too easy or too hard, so this is drawn more often.
        typing(Subtyping, &[Records], SUBTYPES),
        typing(Subtyping, &[Records], SUBTYPES),
        typing(Subtyping, &[Records], SUBTYPES),
        typing(Subtyping, &[Records], SUBTYPES),
        typing(Subtyping, &[Records], "(($x: {p: $N}) => $x.p)({p = #, q = #})"),
        typing(Subtyping, &[Records], "val $f: {p: $N} => Top = ($x: {}) => #; $f"),
        typing(Subtyping, &[Records], "(($f: $N => Top) => $f(#))(($x: Top) => #)"),

        running(Continuations, &[Vcc], "# ~ { vcc $f; # ~ $f(#) }"),
        running(Continuations, &[Vcc], "{ vcc $f; #($f(#)) } ~ #"),
        running(Continuations, &[Vcc], "{ vcc $f; $f(# ~ #) ~ # } ~ #"),
        running(Continuations, &[Vcc], "vcc $f; # ~ { vcc $x; $f(# ~ $x(#)) }"),
        running(Continuations, &[Vcc], "{ vcc $f; $f }($x => #)"),

        running(Exceptions, &[Try], "try # ~ (throw #) catch $x => $x ~ #"),
        running(Exceptions, &[Try], "# ~ (try (throw #) ~ # catch $x => $x)"),
        running(Exceptions, &[Try], "try (try throw # catch throw #) catch $x => $x"),
        running(Exceptions, &[Try], "vcc $f; # ~ (try throw # catch $f)"),

        both(DataTypes, &[Enums], "enum T { case A(‹p: ›$N) }; A(#) match { case A($x) => $x ~ # }"),
        running(DataTypes, &[Enums], "enum T { case A(); case B(‹p: ›$N) }; B(#) match { case A() => #; case B($x) => $x ~ $x }"),
        typing(DataTypes, &[Enums], "enum T { case A(); case B() }; A() match { case A() => #; case B() => # }"),

        both(Polymorphism, &[TypeAbstractions], "(forall[A] ($x: A) => $x)[$N](# ~ #)"),
        running(Polymorphism, &[TypeAbstractions], "val $x = #; val $f = forall[A] $x ~ #; val $x = #; $f[$N]"),
        typing(Polymorphism, &[TypeAbstractions], "forall[A] ($f: A => A) => ($x: A) => $f($x)"),
        typing(Polymorphism, &[TypeAbstractions], "($f: [A] A => A) => $f[$N](#)"),
        both(Polymorphism, &[PolymorphicValues], "def $f[A]($x: A): A = $x; $f[$N](#)"),
        typing(Polymorphism, &[PolymorphicValues], "($f: [A](A) => A) => $f[Any](#)"),

        typing(Joins, &[PolymorphicValues], "if (# < #) # else \"a\""),
        typing(Joins, &[PolymorphicValues], "if (true) ($x: $N) => $x else ($y: $B) => #"),
        typing(Joins, &[PolymorphicValues], "($x: $B) => if ($x) exit(#) else # ~ #"),
        running(Point::Functions, &[FirstOrderFunctions], "def $f($x) = $x ~ #; val $x = #; $f($x ~ #) ~ $x"),
        running(Point::Functions, &[FirstOrderFunctions], "def $f($f) = $f ~ #; $f($f(#))"),
        running(Point::Functions, &[FirstOrderFunctions], "def $f($x) = $y($x) ~ #; def $y($x) = $x ~ $x; $f(#)"),
        running(Mutation, &[Boxes], "val $x = Box(#); $x.set(#) ~ $x.get"),
        running(Mutation, &[Boxes], "val $x = Box(#); $x.get ~ { $x.set(#); $x.get }"),
        running(Mutation, &[Boxes], "val $x = Box(#); ($y => $y.set(#))($x); $x.get"),
        of_variables("var $x = #; ($x = $x ~ #) ~ $x"),
        of_variables("var $x = #; ($y => $y = #)($x); $x"),
        of_variables("var $x = #; var $f = $y => $x = $y; $f(#); $x"),
        by_name("($x => # ~ #)(#($y))"),
        by_name("($x => $x ~ #)(# ~ #)"),
        by_name("val $x = #; val $y = $x; $y ~ #"),
        inferring(Polymorphism, "val $f = $x => $x; $f(#)"),
        inferring(Polymorphism, "val $f = $x => $x; $f($f)"),
        inferring(Polymorphism, "$x => val $f = $y => $x; $f(#)"),
        inferring(Point::Functions, "$f => $x => $f($x) ~ #"),
        inferring(Point::Functions, "$x => $y => if ($x) $y else # ~ #"),
        inferring(Recursion, "def $f($x) = $f($x ~ #); $f"),
    ]
};

/// For a language that has nothing else.
const ARITHMETIC: &[Template] = &[
    both(Point::Precedence, &[], "# + # * # + #"),
    both(Point::Precedence, &[], "(# + #) * # + #"),
    both(Point::Precedence, &[], "# * # + # * (# + #)"),
];

#[rustfmt::skip]
const PFPL: &[Template] = {
    use Point::*;
    &[
        typing(Shadowing, &[], "fn ($x : nat) let val $x = <$x, #> in s ($x.l) end"),
        typing(Shadowing, &[], "fn ($x : nat -> nat) ifz $x # { z => $x z | s $x => $x }"),
        running(Shadowing, &[], "let val $x = # in <(fn ($x : nat) s $x) (s $x), (fn ($x : nat) let val $x = # in $x end) $x>.r end"),
        running(Shadowing, &[], "(fn ($x : nat) (fn ($x : nat) ifz $x { z => $x | s $x => <$x, #>.l }) (s $x)) (<#, #>.r)"),
        typing(Closures, &[], "(fn ($x : nat) fn ($y : nat) <$x, s $y>) #"),
        typing(Closures, &[], "fn ($f : nat -> nat) fn ($x : nat) $f ($f (s $x))"),
        running(Closures, &[], "let val $x = # val $f = fn ($y : nat) <$x, $y> val $x = # in ($f $x).l end"),
        running(Closures, &[], "(fn ($f : nat -> nat) fn ($x : nat) $f ($f $x)) (fn ($y : nat) s $y) (<#, z>.l)"),
        typing(Recursion, &[], "fix $f : nat -> nat is fn ($x : nat) ifz $x { z => # | s $y => s ($f $y) }"),
        running(Recursion, &[], "(fix $f : nat -> nat is fn ($x : nat) ifz $x { z => # | s $y => s ($f $y) }) (s z)"),
    ]
};

/// Those of one point stand together.
pub fn templates(language: Lang, topic: Topic) -> Vec<&'static Template> {
    let all = match language.syntax {
        Syntax::ScalaLike if language.has(Construct::Names) => SCALA_LIKE,
        Syntax::ScalaLike => ARITHMETIC,
        Syntax::Pfpl => PFPL,
        Syntax::MlLike => &[],
    };
    let fits = |it: &&Template| {
        let mut kept = it.text.split(['«', '»']).step_by(2);
        let needs_annotations = kept.any(|text| text.contains(": $"));
        (language.writes_types() || !needs_annotations)
            && (it.is_for)(language)
            && it.only.is_none_or(|only| only == topic)
            && it.needs.iter().all(|need| language.has(*need))
    };
    all.iter().filter(fits).collect()
}
