//! Tells someone who used a construct of a neighbouring language which language that is.

use crate::Lang;
use crate::description::Construct::{self, *};

/// How many relatives a message names.
const NAMED: usize = 2;

/// The construct that a word or a sign belongs to, if `language` lacks it and a neighbour has it.
pub fn added_with(language: Lang, word: &str) -> Option<Construct> {
    let construct = match word {
        "-" => Subtraction,
        "/" | "%" => Division,
        "true" | "false" => Booleans,
        "<" => LessThan,
        "==" | "!=" | "<=" | ">" | ">=" => Comparisons,
        "&&" | "||" | "!" => Logic,
        "if" | "else" => Conditionals,
        "val" => Names,
        "Box" => Boxes,
        "def" => Recursion,
        "." => Records,
        "exit" => Exit,
        "vcc" => Continuations,
        "enum" | "match" => Enums,
        "throw" | "try" | "catch" => Exceptions,
        _ => return None,
    };
    // No relative adds to a language such as F1VAE, yet its students know these from other exercises.
    let is_familiar = !language.is_typed()
        && matches!(
            construct,
            Subtraction | Division | Booleans | LessThan | Comparisons | Logic | Conditionals
        );
    (!language.has(construct) && (is_familiar || !adding(language, construct).is_empty()))
        .then_some(construct)
}

/// Such as "FAE has no conditionals; FACE and RFAE add them".
pub fn lack(language: Lang, construct: Construct) -> String {
    let noun = match construct {
        Comparisons if language.has(LessThan) => "comparisons but `<`",
        Functions if language.has(FirstOrderFunctions) => {
            return format!(
                "{} has no anonymous functions: define one with `def`, at the start",
                language.name()
            );
        }
        _ => construct.noun(),
    };
    let pronoun = if noun.split(' ').any(|word| word.ends_with('s')) {
        "them"
    } else {
        "it"
    };
    format!(
        "{} has no {noun}{}",
        language.name(),
        who_adds(&adding(language, construct), pronoun)
    )
}

/// The same for an annotation where the language takes none.
pub(crate) fn lack_of_annotation(language: Lang) -> String {
    if language.is_typed() && !language.writes_types() {
        return format!(
            "{} infers every type: remove the `:` and the type",
            language.name()
        );
    }
    let (noun, relatives) = match language.is_typed() {
        true => (ValAnnotations.noun(), adding(language, ValAnnotations)),
        false => (
            "type annotations",
            nearest(language, |other| other.writes_types()),
        ),
    };
    format!(
        "{} has no {noun}: remove the `:` and the type{}",
        language.name(),
        who_adds(&relatives, "them")
    )
}

fn adding(language: Lang, construct: Construct) -> Vec<Lang> {
    nearest(language, |other| {
        other.has(construct)
            && other.is_typed() == language.is_typed()
            && other.writes_types() == language.writes_types()
    })
}

/// The smallest languages of the same course that have all that `language` has.
fn nearest(language: Lang, fits: impl Fn(&Lang) -> bool) -> Vec<Lang> {
    let extends = |other: &Lang| {
        other.course.name == language.course.name && other.constructs.includes(language.constructs)
    };
    let mut relatives: Vec<Lang> = Lang::all().filter(extends).filter(fits).collect();
    relatives.sort_by_key(|other| other.constructs.iter().count());
    relatives.truncate(NAMED);
    relatives
}

/// The end of a sentence, or nothing.
fn who_adds(relatives: &[Lang], pronoun: &str) -> String {
    let names: Vec<&str> = relatives.iter().map(|other| other.name()).collect();
    match names[..] {
        [] => String::new(),
        [only] => format!("; {only} adds {pronoun}"),
        _ => format!("; {} add {pronoun}", names.join(" and ")),
    }
}
