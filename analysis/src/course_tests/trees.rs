//! The tests of functions that take a parsed program, such as `freeIds`. They give a number or a set,
//! which is spelt here in one way, so that results can be compared as text.

use super::functions::Gives;
use crate::file::CheckedFile;
use crate::hir::Expr;
use crate::ide;
use std::collections::BTreeSet;

/// What such a function gives for a program that parses, as Scala.
pub fn result(gives: Gives, file: &CheckedFile) -> Option<String> {
    match gives {
        Gives::NumberCount => {
            let exprs = file.all_items().flat_map(|item| item.body.exprs.values());
            Some(
                exprs
                    .filter(|it| matches!(it, Expr::Int(_)))
                    .count()
                    .to_string(),
            )
        }
        Gives::Names(set) => Some(spelt(ide::names(file).ok()?.set(set))),
        _ => None,
    }
}

/// The same spelling of an expectation, if that is a number or a set of plain strings.
pub fn expectation(scala: &str) -> Option<String> {
    let Some(rest) = scala.strip_prefix("Set") else {
        return scala.parse::<i64>().ok().map(|number| number.to_string());
    };
    let elements = match rest.trim_start_matches("[String]") {
        ".empty" | ".empty[String]" => "",
        list => list.strip_prefix('(')?.strip_suffix(')')?.trim(),
    };
    let name = |element| {
        let name = str::trim(element).strip_prefix('"')?.strip_suffix('"')?;
        (!name.contains(['"', '\\'])).then_some(name)
    };
    let names: Option<_> = elements.split_terminator(',').map(name).collect();
    names.map(spelt)
}

fn spelt(names: BTreeSet<&str>) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("\"{name}\"")).collect();
    format!("Set({})", quoted.join(", "))
}
