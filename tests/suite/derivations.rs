//! Asking for a derivation in the handout's notation, and deriving through the derived forms.
//! `tests/proofs` checks the trees themselves.

use crate::support::client::{Client, URI};
use crate::support::{analyse, setting, treadle};
use serde_json::json;
use treadle_analysis::ide::Notation;
use treadle_syntax::description::{Construct, DerivedOperators, Syntax};
use treadle_syntax::{Lang, span};

fn root(language: &str, view: &str, text: &str) -> String {
    let args = [
        "show",
        view,
        "-",
        "--language",
        language,
        "--notation",
        "handout",
    ];
    treadle(&args, text).stdout.lines().next().unwrap().into()
}

#[test]
fn each_course_has_its_own_notation() {
    assert_eq!(
        root("stfae", "derivation", "(f: Number => Top) => exit"),
        "∅ ⊢ λf:num → ⊤.exit : (num → ⊤) → ⊥   [τ-Fun]"
    );
    assert_eq!(
        root("stfae", "evaluation", "(x: Number) => (y: Bot) => x"),
        "∅ ⊢ λx:num.λy:⊥.x ⇒ ⟨λx.λy:⊥.x, ∅⟩   [Fun]"
    );
    assert_eq!(
        root(
            "fiber",
            "evaluation",
            "val p = (6, 4); if (p._1 % 2 == 0) p._2 / 2 else 0"
        ),
        "∅ ⊢ val p = (6, 4) in if (p.1 mod 2 = 0) (p.2 ÷ 2) 0 ⇒ 2   [Val]"
    );
    assert_eq!(
        root(
            "fabric",
            "derivation",
            "var n = 1; (x: Int) => { n = n * x; n }"
        ),
        "∅ ⊢ var n = 1 in λx:Int.(n := n × x; n) : Int → Int   [Val]"
    );
    assert_eq!(
        root("pcf", "derivation", "fn (p : nat * unit) <p.r, s z>"),
        "∅ ⊢ lam[nat × unit](p.⟨pr[r](p), s(z)⟩) : nat × unit → unit × nat   [→-I]"
    );
    assert_eq!(root("langf", "derivation", "1 * 2"), {
        let concrete = treadle(&["show", "derivation", "-", "--language", "langf"], "1 * 2");
        concrete.stdout.lines().next().unwrap().to_owned()
    });
}

#[test]
fn only_a_derivation_has_a_notation_to_choose() {
    let args = [
        "show",
        "ast",
        "-",
        "--language",
        "stfae",
        "--notation",
        "handout",
    ];
    assert_eq!(treadle(&args, "1").status, 2);
}

#[test]
fn an_editor_may_ask_for_either_notation() {
    let mut client = Client::with("stfae", "(x: Number) => x");
    let mut conclusion = |notation| {
        let argument = json!({ "view": "derivation", "notation": notation, "short": true });
        client.command("show", argument)["tree"]["conclusion"].clone()
    };
    let concrete = "∅ ⊢ (x: Number) => x : Number => Number";
    assert_eq!(conclusion(json!(null)), concrete);
    assert_eq!(conclusion(json!("concrete")), concrete);
    assert_eq!(conclusion(json!("handout")), "∅ ⊢ λx:num.x : num → num");

    let argument = json!({ "uri": URI, "view": "derivation", "notation": "exam" });
    let command = json!({ "command": "treadle.show", "arguments": [argument] });
    let answer = client.attempt("workspace/executeCommand", command);
    assert_eq!(answer["error"]["code"], -32602);
}

#[test]
fn a_selection_is_evaluated_after_the_values_before_it() {
    let has_val =
        |language: &Lang| language.syntax == Syntax::ScalaLike && language.has(Construct::Names);
    for language in Lang::all().filter(has_val) {
        let text = &"val a = 2; val b = a * 3; a + b * 4".replace("val", language.value_keyword());
        let selection = Some(span(text.len() - 5, text.len()));
        let proof = analyse(language, text).evaluation_proof(selection, None, &setting().budget);
        let conclusion = proof.unwrap().root.conclusion;
        let is_run =
            conclusion.contains(" ⊢ b * 4) :: □ || ■") && conclusion.contains("|| 24 :: ■");
        assert!(
            is_run || conclusion.starts_with("σ₀") && conclusion.contains(" ⊢ b * 4 ⇒ 24"),
            "{language:?}: {conclusion}"
        );
    }
}

#[test]
fn a_nest_of_repeated_operands_is_cut_and_hides_no_type() {
    let repeats = |language: &Lang| {
        language.derived_forms.operators == Some(DerivedOperators::RepeatingOperands)
    };
    let nest = format!("{}1{}", "if ((".repeat(100), ") <= 1) 1 else 0".repeat(100));
    let text = format!("val n = {nest}; n + 1");
    let selection = Some(span(text.len() - 5, text.len()));
    for language in Lang::all().filter(repeats) {
        let file = analyse(language, &text);
        let mut proofs = vec![
            file.evaluation_proof(None, None, &setting().budget),
            file.evaluation_proof_in(Notation::Handout, selection, None, &setting().budget),
        ];
        if language.is_typed() {
            proofs.push(file.typing_proof(None, &setting().budget));
            match file.typing_proof(selection, &setting().budget) {
                Ok(selected) => assert_eq!(selected.root.conclusion, "Γ₀ ⊢ n + 1 : Number"),
                Err(why) => {
                    assert_eq!(language, Lang::TIFAE);
                    assert!(why[0].message.contains("takes too long"), "{why:?}");
                }
            }
        }
        for proof in proofs {
            let note = proof.unwrap().note.unwrap();
            assert!(note.starts_with("The derivation is cut"), "{note}");
        }
    }
}
