//! Puts a language's table together from the templates of its constructs.

use super::constructs::{PARTS, Part};
use super::*;
use treadle_syntax::description::Construct;

pub fn table(language: Lang) -> Templates {
    let is_typed = language.is_typed();
    let applies = |part: &&Part| {
        (part.is_for)(language) && part.needs.iter().all(|needed| language.has(*needed))
    };
    // A language that adds to one with a table of its own starts from that.
    let base = OWN_TABLES.iter().find(|table| {
        let other = table.language;
        other.syntax == language.syntax
            && other.type_system == language.type_system
            && language.constructs.includes(other.constructs)
    });
    let is_new =
        |part: &&Part| base.is_none_or(|base| part.needs.iter().any(|it| !base.language.has(*it)));
    let inherited = base.map(|base| Part::of(base));
    let added = PARTS
        .iter()
        .chain(jumps::PARTS)
        .chain(declared_types::PARTS)
        .chain(calls::PARTS)
        .chain(inference::PARTS)
        .chain(mutation::PARTS)
        .filter(applies)
        .filter(is_new);
    let parts: Vec<&Part> = inherited.iter().chain(added).collect();
    let keyword = format!("{} ", language.value_keyword());
    let spelled = |text: &'static str| -> &'static str {
        match language.writes_types() {
            true => text,
            false => erase(text).replace("val ", &keyword).leak(),
        }
    };
    let template = |(shape, text): Template| (shape, spelled(text));

    let mut types = gather(&parts, |part| part.types, |shape| shape);
    types.sort_by_key(|shape| shape.contains('U'));
    let mut flaws = gather(&parts, |it| it.flaws, |(name, it)| (name, template(it)));
    let mut failures = gather(&parts, |part| part.failures, template);
    if !is_typed {
        // With no checker, a premise that is broken fails in the run.
        failures.extend(flaws.drain(..).map(|(_, template)| template));
    }
    Templates {
        language,
        types: types.leak(),
        library_types: &[],
        printable: base.map_or("I", |base| base.printable),
        small: SMALL,
        negative: NEGATIVE,
        giant: POWERS_OF_TWO,
        leaves: gather(&parts, |part| part.leaves, template).leak(),
        forms: gather(&parts, |part| part.forms, template).leak(),
        arithmetic: gather(&parts, |part| part.arithmetic, template).leak(),
        traps: gather(&parts, |part| part.traps, template).leak(),
        programs: gather(&parts, |part| part.programs, spelled).leak(),
        flaws: flaws.leak(),
        failures: failures.leak(),
        dead_ends: gather(&parts, |part| part.dead_ends, spelled).leak(),
        opening: "",
        coverage_is_extra_credit: false,
        large_program: if language.has(Construct::FirstOrderFunctions) {
            calls::FUNCTIONS_AND_BODY
        } else if language.has(Construct::Names) {
            spelled(VAL_AND_BODY)
        } else {
            "$T + $T"
        },
        shortest_expressions: gather(&parts, |part| part.shortest_expressions, |text| text).leak(),
        shortest_types: gather(&parts, |part| part.shortest_types, |name| name).leak(),
        shortest_patterns: &[],
    }
}

fn gather<T: Copy + 'static>(
    parts: &[&Part],
    list: fn(&Part) -> &'static [T],
    adapt: impl Fn(T) -> T,
) -> Vec<T> {
    let lines = parts.iter().flat_map(|part| list(part));
    lines.copied().map(adapt).collect()
}

/// Without its annotations: `(x: #U) => x` becomes `x => x`, and `def f(x: #U): #T` becomes `def f(x)`.
fn erase(text: &str) -> String {
    let mut pieces = text.split(": #");
    let mut erased = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let mut rest = after_type(piece);
        if rest.starts_with(") =>")
            && let Some(opener) = erased.rfind('(')
        {
            erased.remove(opener);
            rest = &rest[1..];
        }
        erased += rest;
    }
    erased
}

/// What follows the type that the text starts with, which is a letter or is in parentheses.
fn after_type(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    end.map_or("", |end| &text[end + 1..])
}
