//! The templates that completion offers.

use treadle_syntax::Language;

pub struct Snippet {
    pub label: &'static str,
    pub body: &'static str,
}

pub fn snippets(language: Language) -> &'static [Snippet] {
    match language {
        Language::Fabric => FABRIC,
        Language::Fiber => FIBER,
        Language::Stfae => STFAE,
        Language::Pcf => PCF,
        Language::LangF => LANGF,
    }
}

const FABRIC: &[Snippet] = &[
    Snippet {
        label: "def",
        body: "def ${1:name}(${2:x}: ${3:Int}): ${4:Int} = $0;",
    },
    Snippet {
        label: "val",
        body: "val ${1:name} = $0;",
    },
    Snippet {
        label: "var",
        body: "var ${1:name} = $0;",
    },
    Snippet {
        label: "lazy",
        body: "lazy val ${1:name}: ${2:Int} = $0;",
    },
    Snippet {
        label: "type",
        body: "type ${1:Name} {\n\tcase ${2:Variant}\n}",
    },
    Snippet {
        label: "if",
        body: "if (${1:condition}) $2 else $0",
    },
    Snippet {
        label: "match",
        body: "match {\n\tcase $0\n}",
    },
    Snippet {
        label: "string",
        body: "\"$0\"<STRP, EOS>",
    },
];

const FIBER: &[Snippet] = &[
    Snippet {
        label: "def",
        body: "def ${1:name}(${2:x}) = $0;",
    },
    Snippet {
        label: "val",
        body: "val ${1:name} = $0;",
    },
    Snippet {
        label: "if",
        body: "if (${1:condition}) $2 else $0",
    },
];

const STFAE: &[Snippet] = &[
    Snippet {
        label: "val",
        body: "val ${1:name} = $0;",
    },
    Snippet {
        label: "lambda",
        body: "(${1:x}: ${2:Number}) => $0",
    },
];

const PCF: &[Snippet] = &[
    Snippet {
        label: "fn",
        body: "fn (${1:x} : ${2:nat}) $0",
    },
    Snippet {
        label: "fix",
        body: "fix ${1:f} : ${2:nat -> nat} is $0",
    },
    Snippet {
        label: "let",
        body: "let val ${1:x} = $2 in $0 end",
    },
    Snippet {
        label: "ifz",
        body: "ifz $1 { z => $2 | s ${3:n} => $0 }",
    },
    Snippet {
        label: "case",
        body: "case $1 { inl ${2:a} => $3 | inr ${4:b} => $0 }",
    },
    Snippet {
        label: "match",
        body: "match $1 { ${2:_} => $0 }",
    },
];

const LANGF: &[Snippet] = &[
    Snippet {
        label: "fun",
        body: "fun ${1:name} (${2:x} : ${3:Integer}) : ${4:Integer} = $0",
    },
    Snippet {
        label: "val",
        body: "val ${1:name} = $0",
    },
    Snippet {
        label: "datatype",
        body: "datatype ${1:Name} = ${2:A} | $0",
    },
    Snippet {
        label: "fn",
        body: "fn (${1:x} : ${2:Integer}) => $0",
    },
    Snippet {
        label: "if",
        body: "if $1 then $2 else $0",
    },
    Snippet {
        label: "let",
        body: "let val ${1:x} = $2 in $0 end",
    },
    Snippet {
        label: "case",
        body: "case $1 of ${2:_} => $0 end",
    },
];
