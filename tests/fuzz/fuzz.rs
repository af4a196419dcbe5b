//! Parses, checks, formats, steps and evaluates any text, with the collector under stress, then
//! edits it.
#![no_main]

#[path = "../suite/support/exercise.rs"]
mod exercise;

use std::sync::LazyLock;
use treadle_analysis::{Document, Stdlib};
use treadle_syntax::{Language, Parse, TextSize, span};

static LANGUAGE: LazyLock<Language> =
    LazyLock::new(|| Language::from_id(&std::env::var("LANGUAGE_ID").unwrap()).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut document = Document::new(*LANGUAGE, text.into(), Stdlib::Auto);
    exercise::whole_file(document.analysis());
    let cut =
        text.floor_char_boundary(text.bytes().map(usize::from).sum::<usize>() % (text.len() + 1));
    exercise::at_offset(&mut document, TextSize::new(cut as u32), true);
    document.edit(
        span(cut, text.ceil_char_boundary((cut + 1).min(text.len()))),
        "",
    );
    let fresh = Parse::new(*LANGUAGE, document.text());
    assert!(*document.analysis().parse() == fresh);
});
