//! A program's free, binding, bound and shadowed names, for people and as JSON.

use crate::json::range;
use crate::lines::{Lines, Unit};
use serde_json::{Value, json};
use treadle_analysis::ide::{NameOccurrence, NameSet, Names};
use treadle_syntax::TextRange;

/// The four sets, and then a line for each occurrence.
pub fn table(text: &str, names: &Names) -> String {
    let mut table = String::new();
    for set in NameSet::ALL {
        let members = Vec::from_iter(names.set(set)).join(", ");
        table += &format!("{:<9} {{{members}}}\n", format!("{}:", set.name()));
    }
    let lines = Lines::new(text, Unit::Characters);
    let place = |range: TextRange| {
        let (line, column) = lines.position(text, range.start());
        format!("{}:{}", line + 1, column + 1)
    };
    table += if names.occurrences.is_empty() {
        ""
    } else {
        "\n"
    };
    for it in &names.occurrences {
        let role = match (it.role, it.other.map(place)) {
            (NameSet::Binding, Some(hidden)) => format!("binding, and shadows {hidden}"),
            (NameSet::Binding, None) if it.shadows => "binding, and shadows the library's".into(),
            (NameSet::Bound, Some(binder)) => format!("bound by {binder}"),
            (NameSet::Bound, None) => "bound by the library".into(),
            (role, _) => role.name().into(),
        };
        table += &format!("{:<7} {:<7} {role}\n", place(it.range), it.name);
    }
    table
}

pub fn json(text: &str, names: &Names) -> Value {
    let lines = Lines::new(text, Unit::Characters);
    let occurrence = |it: &NameOccurrence| {
        let other = it.other.map(|other| range(text, &lines, other));
        json!({
            "name": it.name,
            "role": it.role.name(),
            "range": range(text, &lines, it.range),
            "boundBy": other.as_ref().filter(|_| it.role == NameSet::Bound),
            "shadows": other.as_ref().filter(|_| it.shadows),
        })
    };
    let mut answer = json!({ "text": table(text, names) });
    for set in NameSet::ALL {
        answer[set.name()] = Vec::from_iter(names.set(set)).into();
    }
    answer["occurrences"] = names.occurrences.iter().map(occurrence).collect();
    answer
}
