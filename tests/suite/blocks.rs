//! A long block, whose definitions are items, means what the same block means when it is short.

use crate::fixtures::cases;
use crate::support::blocks::{KITS, comment, commented, enclosed, has_runs, padding};
use crate::support::{analyse, examples, exercise, setting};
use fastrand::Rng;
use treadle_analysis::trials::candidate;
use treadle_analysis::{Analysis, Document, Stdlib};
use treadle_syntax::{
    Code, Language, Parse, SyntaxKind, TextRange, TextSize, format, span, tokens,
};

/// A checked program, whose places are told by their tokens, so that comments do not count.
struct Program {
    file: Analysis,
    tokens: Vec<(SyntaxKind, TextRange)>,
}

impl Program {
    fn new(language: Language, text: &str) -> Self {
        Self {
            file: analyse(language, text),
            tokens: tokens(language, text).collect(),
        }
    }

    fn place(&self, range: TextRange) -> [usize; 2] {
        [range.start(), range.end()].map(|offset| {
            self.tokens
                .partition_point(|(_, token)| token.start() < offset)
        })
    }

    fn findings(&self) -> Vec<(Code, bool, [usize; 2])> {
        let all = self
            .file
            .diagnostics()
            .into_iter()
            .filter(|found| found.code != Code::Unused);
        all.map(|found| (found.code, found.is_error(), self.place(found.range)))
            .collect()
    }

    fn answers(&self) -> Vec<String> {
        let file = &self.file;
        let whole = TextRange::up_to(TextSize::of(file.text()));
        let mut answers = Vec::new();
        let mut note =
            |range, answer: String| answers.push(format!("{:?} {answer}", self.place(range)));
        for hint in file.inlay_hints(whole) {
            note(TextRange::empty(hint.offset), hint.label);
        }
        // Only when it is long is the `let` around a PCF program one node, which folds.
        file.folds()
            .into_iter()
            .filter(|fold| file.language() != Language::Pcf || self.place(fold.range)[0] > 1)
            .for_each(|fold| note(fold.range, "fold".into()));
        file.results()
            .into_iter()
            .for_each(|result| note(result, "result".into()));
        let mut entries: Vec<_> = file.outline().into_iter().map(|entry| (0, entry)).collect();
        while let Some((depth, entry)) = entries.pop() {
            note(
                entry.range,
                format!("{depth} {} {}", entry.name, entry.detail),
            );
            entries.extend(entry.children.into_iter().map(|child| (depth + 1, child)));
        }
        for token in file.semantic_tokens(whole) {
            let start = token.range.start();
            let references: Vec<_> = file
                .references(start)
                .iter()
                .map(|found| self.place(found.range))
                .collect();
            let hover = file.hover(start).map(|hover| hover.blocks);
            note(
                token.range,
                format!("{:?} {references:?} {hover:?}", token.kind),
            );
        }
        answers
    }
}

/// Returns whether any block was split.
fn compare(language: Language, long: &str) -> bool {
    if Parse::new(language, long).errors().next().is_some() || !has_runs(language, long) {
        return false;
    }
    let text = long.replace(&padding(language), &comment(language, ""));
    if has_runs(language, &text) {
        return false;
    }
    let split = Parse::split(language, long);
    assert!(split.errors().next().is_none(), "{text}");
    assert_eq!(split.tree().text(), long);
    let (short, long) = (Program::new(language, &text), Program::new(language, long));
    let (expected, found) = (short.findings(), long.findings());
    let first_error =
        |all: &[(Code, bool, _)]| all.iter().find(|(_, is_error, _)| *is_error).copied();
    // Later errors may differ: an item infers omitted type arguments, and reports a type, by itself.
    assert_eq!(
        first_error(&found).is_some(),
        first_error(&expected).is_some(),
        "{found:?} {expected:?} {text}"
    );
    if !expected
        .iter()
        .any(|(code, ..)| matches!(code, Code::DuplicateName | Code::MissingTypeArguments))
    {
        assert_eq!(first_error(&found), first_error(&expected), "{text}");
    }
    if first_error(&expected).is_none() {
        assert_eq!(found, expected, "{text}");
        for (found, expected) in long.answers().iter().zip(&short.answers()) {
            assert_eq!(found, expected, "{text}");
        }
        assert_eq!(long.answers().len(), short.answers().len(), "{text}");
    }
    true
}

#[test]
fn a_long_block_gives_the_answers_of_a_short_one() {
    let written = cases()
        .into_iter()
        .map(|case| (case.language, case.program));
    let generated = Language::ALL.into_iter().flat_map(|language| {
        (0..400).filter_map(move |index| Some((language, candidate(language, 5, index)?.source)))
    });
    let mut compared = [0; Language::ALL.len()];
    for (language, text) in written.chain(examples()).chain(generated) {
        let block = enclosed(language, &text);
        let layouts = [
            format(language, &text),
            format(language, &block),
            Some(block),
        ];
        for text in layouts.into_iter().flatten() {
            let long = commented(language, &text, &padding(language));
            compared[language as usize] += usize::from(compare(language, &long));
        }
    }
    assert!(compared.iter().all(|count| *count > 100), "{compared:?}");
}

#[test]
fn names_that_clash_across_long_blocks_mean_what_they_do_in_short_ones() {
    let mut rng = Rng::with_seed(7);
    for kit in &KITS {
        let split = (0..600).filter(|_| compare(kit.language, &kit.program(&mut rng)));
        assert!(split.count() > 200, "{:?}", kit.language);
    }
}

#[test]
fn a_long_block_runs_and_takes_every_request() {
    for (language, text) in examples() {
        let short = enclosed(language, &text);
        let long = commented(language, &short, &padding(language));
        let value = |text| analyse(language, text).evaluate(None, setting()).value;
        assert_eq!(value(&long), value(&short), "{short}");
        let mut document = Document::new(language, long.clone(), Stdlib::Auto);
        exercise::whole_file(document.analysis());
        for (n, (_, token)) in tokens(language, &long).enumerate() {
            exercise::at_offset(&mut document, token.start(), n % 37 == 0);
        }
    }
}

fn long_fabric(opening: &str, middle: &str, ending: &str) -> String {
    let functions = |from: usize| -> String {
        (from..from + 150)
            .map(|n| format!("  def f{n}(x: Int): Int = x + {n};\n"))
            .collect()
    };
    format!(
        "{opening}\n{}{middle}\n{}{ending}\n",
        functions(0),
        functions(150)
    )
}

#[test]
fn a_slip_in_a_long_block_gives_one_error_at_its_place() {
    let slips = [
        "  de",
        "  def",
        "  def g(x: Int): Int =",
        "  def g(x: Int): Int = (x + 1;",
        "  def g(x: Int): Int = x + 1",
        "  def g(x: Int): Int = x + 1);",
        "  def g(x: Int): Int = {\n    x;\n    x\n  ;",
        "  val v = 1 2;",
    ];
    let shapes = [
        ("{", "  f0(1) + f299(1)\n}"),
        ("def main(): Int = {", "  f0(1) + f299(1)\n};\nmain()"),
    ];
    for (opening, ending) in shapes {
        // In a definition, a block's own closer and its `;` would make this one valid.
        let unopened = (opening == "{").then_some("  def g(x: Int): Int =\n    x;\n    x\n  };");
        for slip in slips.into_iter().chain(unopened) {
            let text = long_fabric(opening, slip, ending);
            let mut errors = analyse(Language::Fabric, &text).diagnostics();
            errors.retain(|found| found.is_error());
            let start = text.find(&format!("\n{slip}\n")).unwrap();
            let place = span(start, start + slip.len() + 6);
            assert!(
                errors.len() == 1 && place.contains_range(errors[0].range),
                "{opening} {slip}: {errors:#?}"
            );
        }
        let text = long_fabric(opening, "", &ending.replace("(1) +", "(1 +"));
        let errors = analyse(Language::Fabric, &text).diagnostics();
        assert!(
            errors.len() == 1 && has_runs(Language::Fabric, &text),
            "{errors:#?}"
        );
    }
}

#[test]
fn the_advice_on_a_name_reaches_across_a_long_block() {
    let help = |opening, middle, ending| {
        let all = analyse(Language::Fabric, &long_fabric(opening, middle, ending)).diagnostics();
        all.into_iter()
            .find(|found| found.is_error())
            .unwrap()
            .help
            .unwrap()
    };
    assert_eq!(
        help("{", "", "  f0(1);\n  f1(1)\n}"),
        "put what follows the definition in braces"
    );
    assert!(
        help("val r = {", "  val v = r;", "  1\n};\nr").starts_with("a `val` cannot use itself")
    );
    assert!(help("{", "  val v = f200(1);", "  1\n}").starts_with("it is defined further down"));
}

#[test]
fn a_line_in_a_long_block_is_indented_as_in_a_short_one() {
    for (language, text) in examples() {
        let short = format(language, &enclosed(language, &text)).unwrap();
        let long = commented(language, &short, &padding(language));
        let columns = |text: &str| -> Vec<_> {
            let document = Document::new(language, text.into(), Stdlib::Auto);
            let starts = text.match_indices('\n').map(|(end, _)| end + 1);
            let line = |start: usize| span(start, start + text[start..].find('\n').unwrap_or(0));
            starts
                .map(|start| document.indentation(line(start), 2))
                .collect()
        };
        assert_eq!(columns(&long), columns(&short), "{short}");
    }
}

#[test]
fn an_editor_gets_the_first_hundred_course_warnings_and_a_fix_for_any() {
    let text = "eval s s z;\n".repeat(150);
    let file = analyse(Language::Pcf, &text);
    assert_eq!(
        (file.diagnostics().len(), file.editor_diagnostics().len()),
        (150, 100)
    );
    assert!(
        !file
            .actions(file.diagnostics()[149].range)
            .iter()
            .all(|action| action.diagnostic.is_none())
    );
}

#[test]
fn unclosed_brackets_in_many_long_blocks_do_not_multiply() {
    let broken = "  def f(): Int = {{{ 1;\n".repeat(10) + &"  def g(): Int = 1;\n".repeat(250);
    let text = format!("val v = {{\n{broken}  1\n}};\n").repeat(40) + "v";
    let errors = analyse(Language::Fabric, &text).diagnostics();
    assert!(errors.iter().any(|error| error.code.is_syntax()));
}
