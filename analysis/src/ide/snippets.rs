//! The templates that completion offers.

use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Syntax};

pub struct Snippet {
    pub label: &'static str,
    pub body: String,
}

pub fn snippets(language: Lang) -> Vec<Snippet> {
    let fixed = match language.syntax {
        Syntax::ScalaLike => return scala_like(language),
        Syntax::Pfpl => PFPL,
        Syntax::MlLike => ML_LIKE,
    };
    let snippet = |&(label, body): &(_, &str)| Snippet {
        label,
        body: body.into(),
    };
    fixed.iter().map(snippet).collect()
}

/// One for each construct that has a keyword or a shape to remember.
fn scala_like(language: Lang) -> Vec<Snippet> {
    use Construct::*;
    let number = language.notation.builtin_types.first();
    let annotation = |stop: u8| match number {
        Some((number, _)) if language.writes_types() => format!(": ${{{stop}:{number}}}"),
        _ => String::new(),
    };
    let def = format!(
        "def ${{1:name}}(${{2:x}}{}){} = $0;",
        annotation(3),
        annotation(4)
    );
    let lazy = format!("lazy val ${{1:name}}{} = $0;", annotation(2));
    let lambda = match language.writes_types() {
        true => format!("(${{1:x}}{}) => $0", annotation(2)),
        false => "${1:x} => $0".into(),
    };
    let all = [
        (Recursion, "def", &*def),
        (FirstOrderFunctions, "def", &*def),
        (Boxes, "Box", "Box($0)"),
        (Names, "val", "val ${1:name} = $0;"),
        (Variables, "var", "var ${1:name} = $0;"),
        (LazyValues, "lazy", &lazy),
        (
            DataTypes,
            "type",
            "type ${1:Name} {\n\tcase ${2:Variant}\n}",
        ),
        (
            Enums,
            "enum",
            "enum ${1:Name} {\n\tcase ${2:Variant}($3)\n}",
        ),
        (TypeAbstractions, "forall", "forall[${1:A}] $0"),
        (Conditionals, "if", "if (${1:condition}) $2 else $0"),
        (Matching, "match", "match {\n\tcase $0\n}"),
        (Strings, "string", "\"$0\"<STRP, EOS>"),
        (Continuations, "vcc", "vcc ${1:k}; $0"),
        (Exceptions, "try", "try $1 catch ${2:e} => $0"),
        (Functions, "lambda", &lambda),
    ];
    // A list of parameters has no one shape to offer.
    let is_offered = |construct| {
        language.has(construct)
            && !(construct == Functions && language.has(SeveralParameters))
            && !(construct == DataTypes && language.has(Enums))
            && !(construct == Names && language.semantics.every_name_is_variable)
    };
    all.into_iter()
        .filter(|(construct, ..)| is_offered(*construct))
        .map(|(_, label, body)| Snippet {
            label,
            body: body.into(),
        })
        .collect()
}

const PFPL: &[(&str, &str)] = &[
    ("fn", "fn (${1:x} : ${2:nat}) $0"),
    ("fix", "fix ${1:f} : ${2:nat -> nat} is $0"),
    ("let", "let val ${1:x} = $2 in $0 end"),
    ("ifz", "ifz $1 { z => $2 | s ${3:n} => $0 }"),
    ("case", "case $1 { inl ${2:a} => $3 | inr ${4:b} => $0 }"),
    ("match", "match $1 { ${2:_} => $0 }"),
];

const ML_LIKE: &[(&str, &str)] = &[
    (
        "fun",
        "fun ${1:name} (${2:x} : ${3:Integer}) : ${4:Integer} = $0",
    ),
    ("val", "val ${1:name} = $0"),
    ("datatype", "datatype ${1:Name} = ${2:A} | $0"),
    ("fn", "fn (${1:x} : ${2:Integer}) => $0"),
    ("if", "if $1 then $2 else $0"),
    ("let", "let val ${1:x} = $2 in $0 end"),
    ("case", "case $1 of ${2:_} => $0 end"),
];
