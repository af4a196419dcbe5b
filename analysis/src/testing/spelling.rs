//! Results as the courses spell them.

use super::functions::{Function, Gives, RUNTIME_ERROR};
use crate::file::CheckedFile;
use crate::run::REPORT_BYTES;
use crate::types::{Reader, show_to};
use std::borrow::Cow;
use treadle_syntax::Language;

/// From this many fields on, STFAE's course prints a record in the order of a hash table.
const HASHED_FIELDS: usize = 5;

/// The type of a well-typed program.
pub fn result_type(file: &CheckedFile) -> Option<String> {
    let reader = match file.language() {
        Language::Fabric => Reader::FabricTests,
        Language::Fiber => return None,
        Language::Stfae | Language::Pcf | Language::LangF => Reader::Person,
    };
    let result = file.result_item()?;
    let ty = result.checked().expr(result.body.expr()?);
    Some(show_to(reader, &file.dialect().notation, ty, REPORT_BYTES))
}

/// What `function` returns for a run that gave `value`, or that failed. Nothing if it throws.
pub fn of_run(function: &Function, ty: &str, value: Option<&str>) -> Option<String> {
    match function.gives {
        Gives::TypeThenValue => Some(format!(
            "Type: {ty}, Value: {}",
            value.unwrap_or(RUNTIME_ERROR)
        )),
        Gives::ValueThenType => Some(format!("{}: {ty}", value.unwrap_or("ERROR"))),
        Gives::Type(_) | Gives::Value | Gives::UncheckedValue => value.map(str::to_owned),
    }
}

/// Whether some run of a program of this type could give `expected`.
pub fn could_be_of_type(function: &Function, expected: &str, ty: &str) -> bool {
    match function.gives {
        Gives::TypeThenValue => {
            let rest = expected
                .strip_prefix("Type: ")
                .and_then(|rest| rest.strip_prefix(ty));
            rest.is_some_and(|rest| rest.starts_with(", Value: "))
        }
        Gives::ValueThenType => {
            let expected = in_fixed_order(expected);
            expected
                .strip_suffix(&*in_fixed_order(ty))
                .is_some_and(|value| value.ends_with(": "))
        }
        Gives::Type(_) | Gives::Value | Gives::UncheckedValue => !expected.is_empty(),
    }
}

/// The courses compare text, so only an order that Treadle cannot know may differ.
pub fn are_same(a: &str, b: &str) -> bool {
    a == b || a.len() == b.len() && in_fixed_order(a) == in_fixed_order(b)
}

pub fn has_hashed_record(text: &str) -> bool {
    matches!(in_fixed_order(text), Cow::Owned(_))
}

/// With the fields of each large record sorted. It is borrowed if there is none.
fn in_fixed_order(text: &str) -> Cow<'_, str> {
    if !text.contains('{') || text.matches(',').count() < HASHED_FIELDS - 1 {
        return text.into();
    }
    let mut has_large = false;
    // For each open record, the text before it and its fields so far.
    let mut open: Vec<(String, Vec<String>)> = Vec::new();
    let mut field = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '{' && open.len() < treadle_syntax::limits::OPEN_BRACKETS as usize {
            open.push((std::mem::take(&mut field), Vec::new()));
        } else if c == ','
            && let Some((_, fields)) = open.last_mut()
            && chars.next_if_eq(&' ').is_some()
        {
            fields.push(std::mem::take(&mut field));
        } else if c == '}'
            && let Some((before, mut fields)) = open.pop()
        {
            fields.push(field);
            if fields.len() >= HASHED_FIELDS {
                has_large = true;
                fields.sort();
            }
            field = format!("{before}{{{}}}", fields.join(", "));
        } else {
            field.push(c);
        }
    }
    if has_large && open.is_empty() {
        field.into()
    } else {
        text.into()
    }
}
