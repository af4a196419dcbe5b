//! Each construct that a language has comes with its rules: of typing, of reduction and of derivation.

use crate::support::{analyse, evaluate, setting};
use treadle_analysis::Analysis;
use treadle_analysis::eval::Outcome;
use treadle_analysis::ide::{Notation, Proof};
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Construct::*, Evaluation, Syntax};

/// A program that uses the construct. All but the one for `exit` give the number 1.
fn sample(language: Lang, construct: Construct) -> String {
    let text = match language.syntax {
        Syntax::ScalaLike
            if language.has(Enums)
                && let Some(text) = with_enums(construct) =>
        {
            text
        }
        Syntax::ScalaLike => scala_like(construct),
        Syntax::Pfpl => pfpl(construct),
        Syntax::MlLike => ml_like(construct),
    };
    let number = language.notation.builtin_types[0].0;
    let annotation = match language.writes_types() {
        true => ": INT",
        false => "",
    };
    let parameter = match language.writes_types() {
        true => "(x: INT)",
        false => "x",
    };
    (text.replace("PARAMETER", parameter))
        .replace(": TYPE", annotation)
        .replace("INT", number)
        .replace("val ", &format!("{} ", language.value_keyword()))
}

fn scala_like(construct: Construct) -> &'static str {
    match construct {
        Arithmetic => "1 + 2 * 0",
        Subtraction => "-(1 - 2)",
        Division => "7 / 2 % 2",
        Booleans => "if (true) 1 else 0",
        LessThan => "if (2 < 1) 0 else 1",
        Comparisons => {
            "if (1 == 1) (if (1 != 1) 0 else if (2 <= 1) 0 else if (1 > 2) 0 else if (1 >= 2) 0 else 1) else 0"
        }
        Logic => "if (!false && (false || true)) 1 else 0",
        Conditionals => "if (false) 0 else 1",
        Names => "val x = 1; x * x",
        ValAnnotations => "val x: INT = 1; x",
        Braces => "{ 1 + 0 }",
        Functions => "(PARAMETER => x * x)(1)",
        SeveralParameters => "((x: TYPE, y: TYPE) => y)(0, 1)",
        Recursion => "def f(n: TYPE): TYPE = if (n < 1) 1 else f(0); f(1)",
        Variables => "var x = 0; val done = x = 1; x",
        LazyValues => "lazy val x: INT = 1; x * x",
        Sequences => "{ 0; 1 }",
        Unit => "val nothing = if (true) (); 1",
        Tuples => "val (x, y) = (0, 1); (x, y)._2",
        Lists => "if (Nil.isEmpty && (0 :: Nil).nonEmpty) (0 :: 1 :: Nil).tail.head else 0",
        KindTests => "if (0.isInstanceOf[Int]) 1 else 0",
        Records => "{a = 0, b = 1}.b",
        DataTypes => "type T { case A case B(INT) } val b = B(0); 1",
        Matching => "type T { case A case B(INT) } B(1) match { case A => 0 case B(n) => n }",
        TypeParameters => "def same['a](x: 'a): 'a = x; same[INT](1)",
        Strings => "\"a\"<(unit: INT, rest: INT) => 1, 0>",
        Exit => "1 + exit",
        Continuations => "vcc k; 2 + k(1)",
        Exceptions => "try 2 + (throw 1) catch x => x",
        Return => "(x => 2 + (return x))(1)",
        Enums => "enum T { case A() }; A() match { case A() => 1 }",
        TypeAbstractions => "(forall[A] (x: A) => x)[INT](1)",
        PolymorphicValues => "def same[A](x: A): A = x; ((f: [B](B) => B) => f[INT](1))(same)",
        Boxes => "val b = Box(0); b.set(1); b.get",
        FirstOrderFunctions => "def f(f) = f; val f = 1; f(f)",
        CompoundAssignments => "var x = 0; x += 1; x *= 1",
        StringValues => "if (\"a\" ++ \"b\" == \"ab\") 1 else 0",
    }
}

/// Those that the languages with `enum` write in their own way.
fn with_enums(construct: Construct) -> Option<&'static str> {
    Some(match construct {
        Unit => "val nothing = (); 1",
        DataTypes => "enum T { case A() }; val a = A(); 1",
        Matching => "enum T { case A(); case B() }; B() match { case A() => 0; case B() => 1 }",
        TypeParameters => "def same[A](x: A): A = x; same[INT](1)",
        Exit => "1 + exit(0)",
        _ => return None,
    })
}

fn pfpl(construct: Construct) -> &'static str {
    match construct {
        Names => "let val x = s z in x end",
        Functions => "(fn (x : nat) s x) z",
        Recursion => "(fix f : nat -> nat is fn (n : nat) ifz n { z => s z | s m => f m }) (s z)",
        Unit => "(fn (x : unit) s z) <>",
        Tuples => "<z, s z>.r",
        Matching => "match s (s z) { z => z | s n => n }",
        _ => panic!("{construct:?} needs a sample"),
    }
}

fn ml_like(construct: Construct) -> &'static str {
    match construct {
        Arithmetic => "1 + 2 * 0",
        Subtraction => "~(1 - 2)",
        Division => "7 / 2 % 2",
        Booleans | Conditionals => "if True then 1 else 0",
        LessThan => "if 2 < 1 then 0 else 1",
        Comparisons => {
            "if 1 == 1 andalso 1 <> 2 andalso 1 <= 2 andalso 2 > 1 andalso 2 >= 1 then 1 else 0"
        }
        Logic => "if False orelse True andalso True then 1 else 0",
        Names => "let val x = 1 in x end",
        ValAnnotations => "let val x : Integer = 1 in x end",
        Functions => "(fn (x : Integer) => x) 1",
        Recursion => "fun f (n : Integer) : Integer = if n < 1 then 1 else f 0 ; f 1",
        Sequences => "(0; 1)",
        DataTypes => "datatype T = A | B {Integer} val b = B {0} ; 1",
        Matching => "datatype T = A | B {Integer} ; case B {1} of A => 0 | B {n} => n end",
        TypeParameters => "(fn ['a] (x : 'a) => x) [Integer] 1",
        Strings => "size (\"\" ^ \"a\")",
        _ => panic!("{construct:?} needs a sample"),
    }
}

fn one(language: Lang) -> &'static str {
    match language.notation.unary_numbers {
        true => "s(z)",
        false => "1",
    }
}

fn samples() -> impl Iterator<Item = (Construct, Analysis)> {
    Lang::all().flat_map(|language| {
        (language.constructs.iter())
            .map(move |construct| (construct, analyse(language, &sample(language, construct))))
    })
}

fn about(file: &Analysis) -> String {
    format!("{:?}: {}", file.lang(), file.text())
}

/// Only a side condition may go without a rule, and it has no premises and no turnstile before a term.
fn assert_is_complete(file: &Analysis, proof: &Proof) {
    let lacks_rule = proof.root.judgements().any(|judgement| {
        let is_about_code = judgement.conclusion.contains(" ⇒ ") || !judgement.premises.is_empty();
        judgement.rule.is_empty() && is_about_code
    });
    assert!(
        !proof.root.failed && !proof.truncated && !proof.root.rule.is_empty() && !lacks_rule,
        "{}\n{}",
        about(file),
        proof.to_text()
    );
}

#[test]
fn a_sample_needs_its_construct() {
    for language in Lang::all().filter(|language| language.syntax == Syntax::ScalaLike) {
        for construct in Construct::ALL.iter().filter(|it| !language.has(**it)) {
            let text = sample(language, *construct);
            assert_eq!(
                evaluate(language, &text).value,
                None,
                "{language:?}: {text}"
            );
        }
    }
}

#[test]
fn each_construct_has_its_typing_rules() {
    for (_, file) in samples().filter(|(_, file)| file.lang().is_typed()) {
        let report = file.evaluate(None, setting());
        let number = file.lang().notation.builtin_types[0].0;
        assert_eq!(report.ty.as_deref(), Some(number), "{}", about(&file));
        assert_is_complete(&file, &file.typing_proof(None, &setting().budget).unwrap());
    }
}

#[test]
fn each_construct_has_its_reduction_rules() {
    for (construct, file) in samples() {
        let expected = match construct {
            Exit => (Outcome::RuntimeError, None),
            _ => (Outcome::Value, Some(one(file.lang()))),
        };
        for report in [
            file.evaluate_by_steps(100, &setting()),
            file.evaluate(None, setting()),
        ] {
            assert_eq!(
                (report.outcome, report.value.as_deref()),
                expected,
                "{}",
                about(&file)
            );
        }
    }
}

#[test]
fn each_construct_has_its_rules_of_evaluation_under_the_steppers_names() {
    for (construct, file) in samples() {
        let derive = |notation, step| {
            let proof = file.evaluation_proof_in(notation, None, step, &setting().budget);
            proof.unwrap()
        };
        let steps = file.steps(None, 100, &setting()).steps;
        let proofs = match file.lang().evaluation {
            Evaluation::Unspecified => continue,
            // The handout gives `exit` no rule, since it has no value.
            _ if construct == Exit => continue,
            Evaluation::SmallStep => (1..=steps.len())
                .map(|step| derive(Notation::Concrete, Some(step)))
                .collect(),
            _ => [Notation::Concrete, Notation::Handout]
                .map(|notation| derive(notation, None))
                .into(),
        };
        let proofs: Vec<Proof> = proofs;
        proofs
            .iter()
            .for_each(|proof| assert_is_complete(&file, proof));

        // The stepper takes a derived form in one step, which has a name of its own.
        if matches!(
            construct,
            Subtraction | Comparisons | Logic | Lists | Strings
        ) {
            continue;
        }
        let judgements = || proofs.iter().flat_map(|proof| proof.root.judgements());
        // A derivation starts with F1VAE's functions at hand.
        for step in steps.iter().filter(|step| step.rule != "Program") {
            let is_derived = judgements().any(|judgement| judgement.rule == step.rule);
            assert!(
                is_derived,
                "{}: no derivation has {}",
                about(&file),
                step.rule
            );
        }
    }
}
