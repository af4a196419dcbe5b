//! The table of a course's small languages, which says how each differs from an earlier one.

use crate::repository::has_own_page;
use treadle_syntax::description::{Construct, Evaluation, Gives, Project};
use treadle_syntax::{Lang, SyntaxKind};

const HEADINGS: [&str; 6] = [
    "Language",
    "Files",
    "Has",
    "Test function",
    "Error prefixes",
    "The course's parser",
];

pub fn rows(course: &str) -> Vec<Vec<String>> {
    let is_sibling = |language: &Lang| language.course.name == course && !has_own_page(language);
    let siblings: Vec<Lang> = Lang::all().filter(is_sibling).collect();
    assert!(!siblings.is_empty(), "{course} has no siblings");
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    for (position, &language) in siblings.iter().enumerate() {
        let mut row = vec![
            language.name().into(),
            format!("`.{}`", language.extension()),
            contents(language, &siblings[..position]),
        ];
        row.extend(match language.project {
            Some(project) => [
                functions(project),
                prefixes(project),
                parser(language, project),
            ],
            None => ["no project".into(), String::new(), String::new()],
        });
        rows.push(row);
    }
    rows
}

/// Told from the earlier language that leaves the least to say.
fn contents(language: Lang, earlier: &[Lang]) -> String {
    let is_part = |base: &&Lang| {
        language.constructs.includes(base.constructs) && base.value_keyword() == "val"
    };
    let bases = earlier.iter().filter(is_part);
    let told = bases.map(|base| (base, differences(*base, language)));
    match told.min_by_key(|(_, differences)| differences.len()) {
        Some((base, differences)) => format!("{}, with {}", base.name(), in_prose(&differences)),
        None => in_prose(&language.constructs.iter().map(noun).collect::<Vec<_>>()),
    }
}

fn differences(base: Lang, language: Lang) -> Vec<&'static str> {
    // An `enum` is one way to write a data type.
    let added = language
        .constructs
        .iter()
        .filter(|it| !base.has(*it) && *it != Construct::Enums);
    let mut found: Vec<_> = added.map(noun).collect();
    if language.semantics.passes_by_name != base.semantics.passes_by_name {
        found.push(if base.semantics.passes_by_name {
            "call by value"
        } else {
            "lazy evaluation"
        });
    }
    if language.is_typed() && !language.writes_types() {
        found.push("inferred types");
    } else if language.is_typed() != base.is_typed() {
        found.push(if base.is_typed() { "no types" } else { "types" });
    }
    if language.evaluation == Evaluation::Machine && base.evaluation != Evaluation::Machine {
        found.push("evaluation by a machine");
    }
    match [base, language].map(|it| it.derived_forms.val_is_call) {
        [false, true] => found.push("`val` as shorthand for a call"),
        [true, false] => found.push("rules of its own for `val`"),
        _ => {}
    }
    found
}

/// An operator is clearer than its name.
fn noun(construct: Construct) -> &'static str {
    match construct {
        Construct::Arithmetic => "numbers, `+ *`",
        Construct::Subtraction => "`-`",
        Construct::Division => "`/ %`",
        Construct::LessThan => "`<`",
        Construct::Comparisons => "`== != <= > >=`",
        Construct::Logic => "`&& || !`",
        Construct::Names => "`val`",
        _ => construct.noun(),
    }
}

fn in_prose(parts: &[&str]) -> String {
    match parts {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => parts.concat(),
    }
}

fn functions(project: Project) -> String {
    let mut told = Vec::new();
    for function in project.functions {
        let result = match function.gives {
            _ if let Some(alternative) = function.alternative => {
                &format!("the value under {}", alternative.name())
            }
            Gives::NumberCount => "how many numbers there are",
            Gives::Names(set) => &format!("the {} names", set.name()),
            Gives::Type(_) => "the type",
            Gives::Value | Gives::UncheckedValue => "the value",
            Gives::TypeThenValue => "the type and the value",
            Gives::ValueThenType(_) => "`VALUE: TYPE`",
        };
        told.push(format!("`{}` gives {result}", function.name));
    }
    told.join("; ")
}

fn prefixes(project: Project) -> String {
    let quoted = project.messages.iter().map(|(_, it)| format!("`{it}`"));
    quoted.collect::<Vec<_>>().join(", ")
}

/// Where the given parser departs from the handout's grammar.
fn parser(language: Lang, project: Project) -> String {
    let mut found = Vec::new();
    let quoted = |keyword: &SyntaxKind| format!("`{}`", keyword.spelling());
    if !project.unreserved.is_empty() {
        let keywords: Vec<_> = project.unreserved.iter().map(quoted).collect();
        found.push(format!("takes {} as a name", keywords.join(" or ")));
    }
    if let Some(operator) = &project.refused_in_val {
        let operator = quoted(operator);
        found.push(format!("refuses a bare {operator} in a `val`'s value"));
    }
    if project.refuses_open_operands {
        let first = if language.has(Construct::Conditionals) {
            "`if`"
        } else {
            "an assignment"
        };
        found.push(format!(
            "refuses {first}, a definition or a function as a bare operand"
        ));
    }
    found.extend(
        project
            .reserved
            .iter()
            .map(|word| format!("takes no name `{word}`")),
    );
    if language.is_typed() && !language.writes_types() {
        found.push("takes `x => …`, and not the handout's `(x) => …`".into());
    }
    if language.has_plain_type_names() {
        found.push("splits a type's name that starts with a built-in one".into());
    }
    let conventions = language.course.scala.iter();
    let greedy: Vec<_> = conventions
        .flat_map(|it| it.greedy_keywords)
        .filter(|keyword| language.keywords().contains(keyword))
        .map(quoted)
        .collect();
    if !greedy.is_empty() {
        let keywords = greedy.join(" or ");
        found.push(format!("splits a name that starts with {keywords}"));
    }
    found.join("; ")
}
