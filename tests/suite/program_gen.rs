//! The programs that are tried on a student's interpreter.

use crate::fixtures::cases;
use crate::support::{analyse, setting, treadle};
use serde_json::Value;
use std::collections::BTreeSet;
use treadle_analysis::course_tests::has_course_tests;
use treadle_analysis::eval::Outcome;
use treadle_analysis::program_gen::{
    Mistake, Stage, Trial, agrees, candidate, checker_test, deciding_rules, has_big_integers,
    has_required_messages, label, mistake_in, premises, scala_tests_for, shrink,
};
use treadle_syntax::ast::Ast;
use treadle_syntax::description::{Construct, TypeSystem};
use treadle_syntax::{Code, Lang, Parse, SyntaxKind, SyntaxNode};

fn generated(language: Lang, seed: u64, count: usize) -> Vec<Value> {
    let run = treadle(
        &[
            "generate",
            "--language",
            language.id(),
            "--seed",
            &seed.to_string(),
            "--count",
            &count.to_string(),
        ],
        "",
    );
    run.stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn first_2000(language: Lang) -> Vec<Trial> {
    (0..2000)
        .filter_map(|index| candidate(language, 0, index))
        .collect()
}

fn may_fail_in_a_run(language: Lang) -> bool {
    use Construct::*;
    !language.is_typed() && language.has(Names)
        || [Division, Matching, Exit]
            .iter()
            .any(|it| language.has(*it))
}

/// Whether this node of the language's tree is a use of the construct.
fn is_use_of(construct: Construct, node: &SyntaxNode) -> bool {
    use SyntaxKind::*;
    let kind = node.kind();
    let has = |tokens: &[SyntaxKind]| tokens.iter().any(|token| node.token(*token).is_some());
    let is_operator = |tokens: &[SyntaxKind]| kind == BinaryExpr && has(tokens);
    let is_word = |words: &[&str]| words.contains(&node.text().to_string().trim());
    match construct {
        Construct::Arithmetic => is_operator(&[Plus, Star]),
        Construct::Subtraction => is_operator(&[Minus]),
        Construct::Division => is_operator(&[Slash, Percent]),
        Construct::Booleans => is_word(&["true", "True"]),
        Construct::LessThan => is_operator(&[Lt]),
        Construct::Comparisons => is_operator(&[EqEq, LtEq, GtEq]),
        Construct::Logic => is_operator(&[AmpAmp, BarBar, AndalsoKw, OrelseKw]),
        Construct::Conditionals => kind == IfExpr,
        Construct::Names => kind == ValDef,
        Construct::ValAnnotations => {
            kind == ValDef && node.children().any(|part| part.kind().is_type())
        }
        Construct::Braces => kind == BlockExpr,
        Construct::Functions => kind == LambdaExpr,
        Construct::SeveralParameters => kind == ParamList && has(&[Comma]),
        Construct::Recursion => matches!(kind, FunDef | FixExpr),
        Construct::Variables => kind == AssignExpr,
        Construct::LazyValues => has(&[LazyKw]),
        Construct::Sequences => {
            matches!(kind, BlockExpr | ParenExpr | SequenceExpr) && has(&[Semi])
        }
        Construct::Unit => kind.is_expr() && is_word(&["()", "<>"]),
        Construct::Tuples => kind == TupleExpr,
        Construct::Lists => is_operator(&[ColonColon]),
        Construct::KindTests => kind == Member && node.text().to_string().contains("isInstanceOf"),
        Construct::Records => kind == RecordExpr,
        Construct::DataTypes => kind == DataDef,
        Construct::Matching => kind == Arm,
        Construct::TypeParameters => kind == TypeParam,
        Construct::Strings | Construct::StringValues => has(&[Str]),
        Construct::Enums => has(&[EnumKw]),
        Construct::TypeAbstractions => has(&[ForallKw]),
        Construct::PolymorphicValues => kind == ForallType,
        Construct::Exit => has(&[ExitKw]),
        Construct::Continuations => kind == VccExpr,
        Construct::Exceptions => kind == TryExpr,
        Construct::Return => has(&[ReturnKw]),
        Construct::Boxes => has(&[BoxKw]),
        Construct::FirstOrderFunctions => kind == FunDef,
        Construct::CompoundAssignments => has(&[PlusEq, StarEq]),
    }
}

#[test]
fn every_construct_of_a_language_has_templates_and_none_is_foreign_to_it() {
    for language in Lang::all() {
        // A turn gives nothing if all its attempts are refused, as those of a foreign template are.
        let trials: Vec<Trial> = (0..400)
            .map(|index| candidate(language, 0, index).ok_or(index))
            .collect::<Result<_, _>>()
            .unwrap_or_else(|index| panic!("{language:?}: turn {index} gives no program"));
        let nodes: Vec<SyntaxNode> = trials
            .iter()
            .filter(|trial| trial.report.outcome == Outcome::Value)
            .flat_map(|trial| Parse::new(language, &trial.source).tree().descendants())
            .collect();
        for construct in language.constructs.iter() {
            let is_used = nodes.iter().any(|node| is_use_of(construct, node));
            assert!(is_used, "{language:?} has no template for {construct:?}");
        }
    }
}

#[test]
fn a_prescribed_message_is_part_of_the_answer_unless_the_rules_leave_it_open() {
    for language in Lang::all().filter(|language| has_required_messages(*language)) {
        let trial = label(language, "y + 1".into()).unwrap();
        assert_eq!(trial.expected(), "runtime-error: free identifier");
        for (answer, mistake) in [
            ("runtime-error: free identifier: y", None),
            ("runtime-error", None),
            (
                "runtime-error: y is a free identifier",
                Some(Mistake::WrongMessage),
            ),
            ("runtime-error:", Some(Mistake::WrongMessage)),
            ("1", Some(Mistake::DoesNotFail)),
        ] {
            assert_eq!(mistake_in(&trial, Stage::Both, answer), mistake, "{answer}");
        }
        let sound = label(language, "1".into()).unwrap();
        let failure = mistake_in(&sound, Stage::Both, "runtime-error: free identifier");
        assert_eq!(failure, Some(Mistake::Fails));
        if language.has(Construct::Functions) {
            for (program, message) in [
                ("1(2)", Some("not a function")),
                ("y(1(2))", Some("free identifier")),
                ("(x => x) + 1", Some("invalid operation")),
                ("1(y)", None),
                ("val f = x => x; f + (1 + y)", None),
            ] {
                let found = label(language, program.into()).map(|trial| trial.message);
                // KFAE's only evaluator is a machine, which settles the order.
                let settled = (language == Lang::KFAE).then_some("free identifier");
                assert_eq!(
                    found,
                    message.or(settled).map(Some),
                    "{language:?}: {program}"
                );
            }
        }
    }
}

#[test]
fn any_500_programs_are_varied_and_the_small_ones_come_first() {
    for (language, seed) in Lang::all().zip(1..) {
        let programs = generated(language, seed, 4000);
        assert_eq!(programs.len(), 4000);
        for window in programs.windows(500).step_by(50) {
            let count = |outcome: &str| {
                window
                    .iter()
                    .filter(|one| one["outcome"] == outcome)
                    .count()
            };
            let counts = ["value", "static-error", "runtime-error"].map(count);
            let static_errors = if language.is_typed() { 75 } else { 0 };
            let runtime_errors = if may_fail_in_a_run(language) { 10 } else { 0 };
            assert!(
                counts[0] >= 150 && counts[1] >= static_errors && counts[2] >= runtime_errors,
                "{language:?} {counts:?}"
            );
            assert_eq!(counts.iter().sum::<usize>(), 500);
            assert!(
                BTreeSet::from_iter(window.iter().map(|one| one["source"].as_str())).len() >= 450
            );
        }
        let length = |some: &[Value]| {
            some.iter()
                .map(|one| one["source"].as_str().unwrap().len())
                .sum::<usize>()
        };
        assert!(
            3 * length(&programs[..300]) < 2 * length(&programs[3700..]),
            "{language:?}"
        );
    }
}

#[test]
fn a_label_is_the_report_of_run_and_the_course_would_take_the_program() {
    for language in Lang::all() {
        for one in generated(language, 7, 2000).iter().step_by(3) {
            let source = one["source"].as_str().unwrap();
            let file = analyse(language, source);
            let report = file.evaluate(None, setting());
            assert_eq!(
                (
                    report.outcome.name(),
                    report.ty.as_deref(),
                    report.value.as_deref()
                ),
                (
                    one["outcome"].as_str().unwrap(),
                    one["type"].as_str(),
                    one["value"].as_str()
                ),
                "{source}"
            );
            assert!(
                !file.steps(None, 1000, &setting()).truncated && !source.contains('\n'),
                "{source}"
            );
            assert!(
                report
                    .diagnostics
                    .iter()
                    .all(|found| !matches!(found.code, Code::Comment | Code::CourseSyntax)),
                "{source}"
            );
        }
    }
}

#[test]
fn a_seed_gives_the_same_programs_everywhere() {
    // It changes with the templates, but must not change with the system.
    let source = |seed| generated(Lang::FIBER, seed, 1502).pop().unwrap()["source"].take();
    assert_eq!(source(1), "((0, 3)._3 :: (1 :: 1 :: Nil)).tail");
    assert_ne!(source(2), source(1));
}

/// Every typing rule, with those that have a premise that can fail first, up to the `|`.
fn typing_rules(language: Lang) -> &'static str {
    match language.type_system {
        TypeSystem::Generic => {
            "Id Arith Compare If Val RecDefs Lazy Def Assign App Match Case Type Fun WF-App WF-Var Name-Type | Int Boolean Unit Seq"
        }
        TypeSystem::Untyped => "|",
        TypeSystem::Simple if language.has(Construct::Enums) => {
            "τ-Add τ-Mul τ-Div τ-Mod τ-Eq τ-Lt τ-Id τ-Fun τ-App τ-Rec τ-If τ-TypeDef τ-Match WF-Name WF-Arrow | τ-Num τ-Bool τ-Val WF-Num WF-Bool"
        }
        TypeSystem::Simple if language.has(Construct::TypeAbstractions) => {
            "τ-Add τ-Mul τ-Id τ-Fun τ-App τ-TypeAbs τ-TypeApp WF-Var WF-Arrow WF-Poly Eqv-Arrow Eqv-Poly | τ-Num τ-Val WF-Num Eqv-Num Eqv-Var"
        }
        TypeSystem::Joins => {
            "τ-EId τ-EAdd τ-EMul τ-EDiv τ-EMod τ-ELt τ-EConcat τ-EIf τ-EVal_τ τ-EFun τ-EApp τ-ERecDefs τ-EMatch LazyVal RecFun TypeDef \
TypeDef-Env WF-Name WF-Arrow S-Arrow S-Data | τ-EUnit τ-ENum τ-EBool τ-EStr τ-EEq τ-ESeq τ-EVal τ-EExit WF-Var S-Top S-Bot S-Refl"
        }
        TypeSystem::Inferred => {
            "τ-Add τ-Mul τ-Div τ-Mod τ-Eq τ-Lt τ-Id τ-App τ-Rec τ-If | τ-Num τ-Bool τ-Val τ-Fun"
        }
        TypeSystem::Simple if language.has(Construct::Recursion) => {
            "τ-Add τ-Mul τ-Div τ-Mod τ-Eq τ-Lt τ-Id τ-App τ-Rec τ-If | τ-Num τ-Bool τ-Val τ-Fun"
        }
        TypeSystem::Simple => "τ-Add τ-Mul τ-Id τ-App | τ-Num τ-Val τ-Fun",
        TypeSystem::Subtyping => {
            "τ-Add τ-Mul τ-Id τ-Val_τ τ-App τ-Access S-Arrow | τ-Num τ-Val τ-Fun τ-Record τ-Exit S-Bot S-Top S-Refl S-Width S-Depth S-Perm S-Trans"
        }
        TypeSystem::Algebraic => {
            "var nat-I2 nat-E →-E fix ×-E1 ×-E2 void-E +-I1 +-I2 +-E match | nat-I1 let →-I unit-I ×-I"
        }
        TypeSystem::SystemF => {
            "E_IF E_ORELSE E_ANDALSO E_CONSTRAINT E_BINOP(CMPOP) E_BINOP(CONCATOP) E_BINOP(ARITHOP) E_UNOP(ARITHOP) E_DACON \
            E_APPLY(A_EXP) E_APPLY(A_TYPE) E_VARNAME E_INTEGER E_LET E_CASE D_VAL D_FUN T_FN | E_FN E_STRING E_SEQ D_TYPE D_DATATYPE PROG"
        }
    }
}

#[test]
fn within_2000_programs_every_rule_holds_every_premise_fails_and_every_error_occurs() {
    for language in Lang::all() {
        let trials = first_2000(language);
        let mut held = BTreeSet::new();
        let mut failed = BTreeSet::new();
        for trial in &trials {
            let is_ill_typed = trial.report.outcome == Outcome::StaticError;
            assert!(
                !is_ill_typed || trial.premise.is_some(),
                "{}\n{:?}",
                trial.source,
                trial.error()
            );
            if is_ill_typed {
                failed.extend(deciding_rules(trial, "1"));
            } else if let Ok(proof) =
                analyse(language, &trial.source).typing_proof(None, &Default::default())
            {
                held.extend(proof.root.judgements().map(|it| it.rule.clone()));
            }
        }
        let (can_fail, others) = typing_rules(language).split_once('|').unwrap();
        let missing = |rules: &'static str, seen: &BTreeSet<String>| {
            rules
                .split_whitespace()
                .filter(|rule| !seen.contains(*rule))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [
                missing(can_fail, &held),
                missing(others, &held),
                missing(can_fail, &failed)
            ]
            .concat(),
            [""; 0],
            "{language:?} {held:?} {failed:?}"
        );

        for premise in premises(language) {
            let own: Vec<&Trial> = trials
                .iter()
                .filter(|trial| trial.premise == Some(premise))
                .collect();
            let legal = own
                .iter()
                .filter(|trial| trial.report.outcome != Outcome::StaticError);
            let errors = |trial: &Trial| {
                trial
                    .report
                    .diagnostics
                    .iter()
                    .filter(|found| found.is_error())
                    .count()
            };
            let is_broken_alone = own.iter().any(|trial| errors(trial) == 1)
                || premise.contains("two of another type");
            assert!(
                is_broken_alone && 2 * legal.count() < own.len(),
                "{language:?} {premise}: {:#?}",
                own.iter().map(|trial| &trial.source).collect::<Vec<_>>()
            );
        }

        // The fixtures show what can go wrong in each language.
        let reached: BTreeSet<Code> = trials
            .iter()
            .filter_map(|trial| Some(trial.error()?.code))
            .collect();
        let fixtures = cases().into_iter().filter(|case| case.language == language);
        let known = fixtures.filter_map(|case| Some(label(language, case.program)?.error()?.code));
        let missed: BTreeSet<Code> = known
            .filter(|code| !reached.contains(code) && *code != Code::NothingToStep)
            .collect();
        assert_eq!(missed, BTreeSet::new(), "{language:?}");
    }
}

#[test]
fn generated_scala_tests_are_all_right() {
    for language in Lang::all() {
        let run = treadle(
            &[
                "generate",
                "--language",
                language.id(),
                "--count",
                "600",
                "--format",
                "scala",
            ],
            "",
        );
        if !has_course_tests(language) {
            assert!(run.status == 2 && run.stderr.contains("has no Scala tests"));
            continue;
        }
        let count = run.stdout.lines().count();
        let judged = treadle(
            &["test", "-", "--language", language.id(), "--timeout", "100"],
            run.stdout,
        );
        assert!(
            count >= 600
                && judged
                    .stdout
                    .ends_with(&format!("{count} right, 0 wrong, 0 skipped\n")),
            "{judged:?}"
        );
    }
}

#[test]
fn a_folder_of_tests_has_an_err_beside_each_rejected_program_and_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new/tests");
    let call = [
        "generate",
        "--language",
        "langf",
        "--count",
        "400",
        "--without",
        "extra-credit,big-integers",
        "--out",
        out.to_str().unwrap(),
    ];
    assert_eq!(treadle(&call, "").status, 0);
    let mut rejected = 0;
    for number in 1..=400 {
        let source = std::fs::read_to_string(out.join(format!("test{number:03}.lgf"))).unwrap();
        let found = analyse(Lang::LANGF, &source).diagnostics();
        let has_err = out.join(format!("test{number:03}.err")).exists();
        assert_eq!(has_err, found.iter().any(|one| one.is_error()), "{source}");
        assert!(
            found
                .iter()
                .all(|one| !matches!(one.code, Code::NonExhaustive | Code::Redundant))
        );
        rejected += usize::from(has_err);
    }
    assert!(rejected > 50);
    assert_eq!(std::fs::read_dir(&out).unwrap().count(), 400 + rejected);

    std::fs::write(out.join("test001.lgf"), "mine").unwrap();
    let again = treadle(&call, "");
    assert!(
        again.status == 2 && again.stderr.contains("exists already"),
        "{again:?}"
    );
    assert_eq!(std::fs::read(out.join("test001.lgf")).unwrap(), b"mine");
}

#[test]
fn answers_are_compared_by_meaning() {
    for (language, program, right, wrong) in [
        (
            Lang::FABRIC,
            "(a: Int) => (b: Int) => a",
            &[
                "<function>:(Int => (Int=>Int))",
                "Type: (Int => (Int => Int)), Value: <function>",
            ][..],
            &[
                "<function> : (Int => Int) => Int",
                "<function> : (Int, Int) => Int",
                "<function>",
                "error",
            ][..],
        ),
        (
            Lang::FABRIC,
            "() => ()",
            &["<function> : (() => Unit)"],
            &["<function> : Unit => Unit"],
        ),
        (
            Lang::FABRIC,
            "1 / 0",
            &["runtime-error", "error", "Type: Int, Value: Runtime error"],
            &[
                "static-error",
                "Type error",
                "Type: Unit, Value: Runtime error",
                "",
            ],
        ),
        (
            Lang::FABRIC,
            "y",
            &["static-error", "Type error"],
            &[
                "syntax-error",
                "Runtime error",
                "Type: Int, Value: Runtime error",
            ],
        ),
        (
            Lang::FIBER,
            "(-1 :: Nil) :: Nil",
            &["(-1 :: Nil) :: Nil", "(((-1) :: Nil)::Nil)"],
            &[
                "-1 :: Nil :: Nil",
                "(1 :: Nil) :: Nil",
                "(((",
                "(-1 :: Nil) :: Nil)",
            ],
        ),
        (
            Lang::FIBER,
            "1 / 0",
            &["runtime-error: no zero, please"],
            &["0"],
        ),
        (
            Lang::FIBER,
            "((1, 2), 3)",
            &["((1,2),3)"],
            &["(1, 2, 3)", "(3, (1, 2))"],
        ),
        (
            Lang::STFAE,
            "{a = 1, b = {}}",
            &["{b={}, a=1}: {b: {}, a: Number}"],
            &[
                "{a=1}: {a: Number, b: {}}",
                "{a={}, b=1}: {a: Number, b: {}}",
            ],
        ),
        (
            Lang::STFAE,
            "1 + exit",
            &["ERROR: Number", "runtime-error"],
            &["ERROR: Bot"],
        ),
        (
            Lang::PCF,
            "<inl[nat, unit] (s z), <>>",
            &["<inl[nat,unit] (s z), < >> : ((nat + unit) * unit)"],
            &["<inl[nat, unit](s(z)), <>> : nat + unit * unit"],
        ),
        (
            Lang::PCF,
            "<inr[nat, unit] <>, <s z, fn (x : nat) x>>",
            &[
                "pair(in[nat; unit][r](triv), pair(s(z), lam[nat](x.ap(f, x)))) : prod(sum(nat, unit), prod(nat, parr(nat, nat)))",
                "pair(in[nat;unit][r](triv), <s z, <function>>) VAL : (nat + unit) * prod(nat, nat -> nat)",
            ],
            &[
                "pair(in[nat; unit][l](triv), pair(s(z), lam[nat](x.x))) : prod(sum(nat, unit), prod(nat, parr(nat, nat)))",
                "pair(in[nat; unit][r](triv), pair(s(z), lam[nat](x.x))) : prod(sum(unit, nat), prod(nat, parr(nat, nat)))",
                "pair(in[nat; unit][r](triv), pair(s(z), lam[nat](x.x",
            ],
        ),
        (
            Lang::LANGF,
            "datatype P = P {Integer, String} ; P {~1, \"a, \\\" b\"}",
            &["P{-1,\"a, \\\" b\"}:P"],
            &["P {\"a, \\\" b\", ~1} : P", "P {~1, \"a,\\\" b\"} : P"],
        ),
    ] {
        let trial = label(language, program.into()).unwrap();
        assert!(agrees(&trial, &trial.expected()));
        right
            .iter()
            .for_each(|answer| assert!(agrees(&trial, answer), "{answer}"));
        wrong
            .iter()
            .for_each(|answer| assert!(!agrees(&trial, answer), "{answer}"));
        assert!(!agrees(&trial, &"(".repeat(15_000)));
    }
}

#[test]
fn a_stage_is_judged_by_its_own_part_of_the_answer() {
    use {Mistake::*, Stage::*};
    for (program, stage, answer, mistake) in [
        ("1 / 0", Static, "ok", None),
        ("1 / 0", Static, "Int", None),
        ("1 / 0", Static, "7 : Int", None),
        ("1 / 0", Static, "runtime-error", None),
        ("1 / 0", Static, "error", None),
        ("1 / 0", Static, "ok : Unit", Some(WrongType)),
        ("1 / 0", Static, "Type: Unit, Value: 1", Some(WrongType)),
        ("1 / 0", Static, "Type error", Some(RejectsWellTyped)),
        ("1", Static, "error", Some(RejectsWellTyped)),
        ("y", Static, "ok", Some(AcceptsIllTyped)),
        ("y", Static, "runtime-error", Some(AcceptsIllTyped)),
        ("1", Dynamic, "1", None),
        ("1", Dynamic, "1 : Unit", None),
        ("1", Dynamic, "ok", Some(WrongValue)),
        ("1", Dynamic, "error", Some(Fails)),
        ("1 / 0", Dynamic, "0", Some(DoesNotFail)),
        ("1", Both, "1", Some(WrongType)),
        ("1", Both, "ok : Int", Some(WrongValue)),
    ] {
        let trial = label(Lang::FABRIC, program.into()).unwrap();
        assert_eq!(
            mistake_in(&trial, stage, answer),
            mistake,
            "{program}: {answer}"
        );
    }
}

#[test]
fn a_test_calls_only_what_its_file_has() {
    let written = |program: &str, spec: &str| {
        let trial = label(Lang::FABRIC, program.into()).unwrap();
        scala_tests_for(&trial, Stage::Both, spec).join("; ")
    };
    let today = r#"test(check("1"), "Int"); test(interp("1"), "1")"#;
    let of_2021 = r#"test(typeOf("1"), "Int"); test(run("1"), "1")"#;
    let of_2020 = r#"test(Implementation.run("1"), "1"); test(runWithStdLib("1"), "1")"#;
    let changed = format!("def interp(s: String) = mine(s)\n{today}");
    for (program, spec, tests) in [
        (
            "2",
            today,
            r#"test(check("2"), "Int"); test(interp("2"), "2")"#,
        ),
        ("y", today, r#"test(check("y"), "Type error")"#),
        (
            "2",
            of_2021,
            r#"test(typeOf("2"), "Int"); test(run("2"), "2")"#,
        ),
        ("y", of_2021, r#"test(typeOf("y"), "!Error!")"#),
        (
            "y",
            of_2020,
            r#"testExc(Implementation.typeCheck(Typed.Expr("y")), "")"#,
        ),
        (
            "2",
            &changed,
            r#"test(check("2"), "Int"); test(Implementation.run("2"), "2")"#,
        ),
    ] {
        assert_eq!(written(program, spec), tests);
    }
}

#[test]
fn a_checker_is_tested_alone_where_a_failed_run_would_pass_for_a_rejection() {
    for language in Lang::all() {
        let written = |program: &str| checker_test(&label(language, program.into())?);
        let is_ambiguous = language.type_system == TypeSystem::Simple;
        let empty = if [Lang::ATFAE, Lang::PTFAE].contains(&language) {
            "TypeEnv()"
        } else {
            "Map.empty"
        };
        let rejection = format!(r#"testExc(Implementation.typeCheck(Expr("y"), {empty}))"#);
        assert_eq!(written("1"), None);
        if language == Lang::TIFAE {
            let inferred = r#"Implementation.typeCheck(Expr("y"), Map.empty, Map.empty)"#;
            assert_eq!(
                written("y").unwrap(),
                format!("testExc(Implementation.toScheme({inferred}))")
            );
            continue;
        }
        assert_eq!(written("y"), is_ambiguous.then_some(rejection));
        if is_ambiguous && language.has(Construct::Division) {
            let typing =
                format!(r#"test(Implementation.typeCheck(Expr("1 / 0"), {empty}).str, "Number")"#);
            assert_eq!(written("1 / 0").unwrap(), typing);
        }
    }
}

#[test]
fn an_integer_is_big_wherever_it_arises() {
    for (program, is_big) in [
        ("2147483647 - 1", false),
        ("if (true) 1 else 2147483648", true),
        ("65536 * 65536 == 0", true),
        ("var k = 65536; { k = k * k; 0 }", true),
        ("4294967296 + true", true),
    ] {
        let trial = label(Lang::FABRIC, program.into()).unwrap();
        assert_eq!(has_big_integers(&trial), is_big, "{program}");
    }
}

#[test]
fn the_deciding_rules_are_those_in_dispute() {
    let rules = |language, program: &str, answer| {
        deciding_rules(&label(language, program.into()).unwrap(), answer)
    };
    assert_eq!(
        rules(Lang::STFAE, "1 + exit(1)", "runtime-error"),
        ["τ-App"]
    );
    assert_eq!(
        rules(Lang::FABRIC, "(1 + 1) % 0", "0 : Int"),
        ["Mod", "Add"]
    );
    assert_eq!(rules(Lang::FABRIC, "1 < 2", "false : Boolean"), ["Lt"]);
    assert_eq!(
        rules(Lang::STFAE, "val x = 1; x", "1: Top"),
        ["τ-Val", "τ-Num", "τ-Id"]
    );
}

#[test]
fn shrinking_keeps_to_programs_that_the_course_reads() {
    for language in Lang::all() {
        let is_wanted = |trial: &Trial| match may_fail_in_a_run(language) {
            true => trial.report.outcome == Outcome::RuntimeError,
            false => trial.expected().starts_with('-'),
        };
        let later = (1500..2100).filter_map(|index| candidate(language, 0, index));
        let mut large: Vec<Trial> = later.filter(is_wanted).collect();
        large.retain(|trial| trial.source.len() < 200);
        // No short program gets past a type system that is unsound.
        let is_unsound = |code| matches!(code, Code::WrongValue | Code::MatchFailure);
        large.retain(|it| {
            !language.is_typed()
                || !language.needs_guards()
                || !it.error().is_some_and(|it| is_unsound(it.code))
        });
        large.sort_by_key(|trial| trial.source.len());
        for trial in large.split_off(large.len() - 4) {
            let length = trial.source.len();
            let small = shrink(trial, |smaller| Some(is_wanted(smaller)));
            let warnings = analyse(language, &small.source).diagnostics();
            assert!(
                is_wanted(&small)
                    && small.source.len() < 60.min(length / 2)
                    && warnings
                        .iter()
                        .all(|found| found.code != Code::CourseSyntax),
                "{}",
                small.source
            );
        }
    }
}
