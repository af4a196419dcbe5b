//! Programs written against an earlier release pass the enum `Language` to these functions.

use treadle_analysis::eval::{Entries, Repl};
use treadle_analysis::{Document, Stdlib, library_source, testing, trials};
use treadle_syntax::host::HostFile;
use treadle_syntax::{Lang, Language, Parse, SyntaxKind, format, is_name, starts_item, tokens};

#[test]
fn the_released_functions_still_take_the_released_enum() {
    let fiber = Language::Fiber;
    assert_eq!(Parse::new(fiber, "1 :: Nil").errors().count(), 0);
    assert_eq!(tokens(fiber, "1+2").count(), 3);
    assert_eq!(format(fiber, "1+2").as_deref(), Some("1 + 2\n"));
    assert!(is_name(fiber, "Nil").is_none() && starts_item(fiber, SyntaxKind::DefKw));
    assert_eq!(
        HostFile::new(fiber, r#"test(run("1"), "1")"#).calls.len(),
        1
    );

    let document = Document::new(fiber, "1".into(), Stdlib::Auto);
    assert_eq!(document.lang(), Lang::FIBER);
    assert!(library_source(fiber).is_none() && testing::has_course_tests(fiber));
    assert!(Entries::new(fiber).is_empty() && Repl::is_unfinished(fiber, "(1"));
    let trial = trials::label(fiber, "1 + 2".into()).unwrap();
    assert_eq!((trial.language, &*trial.expected()), (fiber, "3"));
}

#[test]
fn a_later_language_is_its_nearest_relative_to_a_released_caller() {
    assert_eq!(Language::from_id("rfae"), None);
    assert_eq!(Language::nearest_to(Lang::RFAE), Language::Fiber);
    assert_eq!(Language::nearest_to(Lang::TRFAE), Language::Stfae);
}

#[test]
fn a_function_that_steps_end_in_is_given_as_its_code() {
    let file = crate::support::analyse(treadle_syntax::Lang::FIBER, "(x => y => x + y)(1)");
    let report = file.evaluate_by_steps(10, &crate::support::setting());
    assert_eq!(report.value.as_deref(), Some("(y) => 1 + y"));
}
