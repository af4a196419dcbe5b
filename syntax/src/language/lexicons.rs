//! The words and marks of each language.

use super::{Advice, Comments, Lexicon, Strings};
use crate::SyntaxKind::*;

pub(super) static FABRIC: Lexicon = Lexicon {
    name: "FABRIC",
    id: "fabric",
    extension: "fabric",
    keywords: &[
        TrueKw, FalseKw, ValKw, VarKw, LazyKw, DefKw, IfKw, ElseKw, TypeKw, CaseKw, MatchKw,
    ],
    comments: Comments::Slashes,
    course_refuses_comments: true,
    strings: Strings::Utf16,
    underscore_is_wildcard: false,
    not_equal: BangEq,
    name_marks: "",
    capitals_mark_constructors: false,
    angle_pairs: false,
    backslash_is_fn: false,
    sign: None,
    advice: &[
        Advice {
            tokens: &["&&", "and"],
            text: "the Boolean \"and\" is `&&`",
        },
        Advice {
            tokens: &["|", "or"],
            text: "the Boolean \"or\" is `||`",
        },
        Advice {
            tokens: &["<>"],
            text: "\"not equal\" is `!=`",
        },
        Advice {
            tokens: &["->"],
            text: "the arrow is `=>`",
        },
        Advice {
            tokens: &["::"],
            text: "FABRIC has no `::`; build a list with `Cons[T](head, tail)`",
        },
        Advice {
            tokens: &["."],
            text: "FABRIC has no fields, methods or fractions; take a value apart with `match`",
        },
        Advice {
            tokens: &["let", "const"],
            text: "name a value with `val`",
        },
        Advice {
            tokens: &["return"],
            text: "a function's result is its last expression",
        },
        Advice {
            tokens: &["fun", "fn", "function"],
            text: "define a function with `def`",
        },
        Advice {
            tokens: &["enum", "class", "trait", "data"],
            text: "define a data type with `type`",
        },
        Advice {
            tokens: &["match"],
            text: "`match` follows the value, as in `x match { case … }`",
        },
    ],
};

pub(super) static FIBER: Lexicon = Lexicon {
    name: "FIBER",
    id: "fiber",
    extension: "fiber",
    keywords: &[TrueKw, FalseKw, ValKw, DefKw, NilKw, IfKw, ElseKw],
    comments: Comments::Slashes,
    course_refuses_comments: true,
    strings: Strings::Utf16,
    underscore_is_wildcard: false,
    not_equal: BangEq,
    name_marks: "",
    capitals_mark_constructors: false,
    angle_pairs: false,
    backslash_is_fn: false,
    sign: None,
    advice: &[
        Advice {
            tokens: &["&&", "and"],
            text: "the Boolean \"and\" is `&&`",
        },
        Advice {
            tokens: &["|", "or"],
            text: "the Boolean \"or\" is `||`",
        },
        Advice {
            tokens: &["<>"],
            text: "\"not equal\" is `!=`",
        },
        Advice {
            tokens: &["->"],
            text: "the arrow is `=>`",
        },
        Advice {
            tokens: &["="],
            text: "FIBER has no assignment; compare with `==`, or name a new value with `val`",
        },
        Advice {
            tokens: &["["],
            text: "a list is written `1 :: 2 :: Nil`",
        },
        Advice {
            tokens: &["match"],
            text: "FIBER has no `match`; use `if` with `.isEmpty`, `.head` and `.tail`",
        },
        Advice {
            tokens: &["let", "const", "var", "lazy"],
            text: "name a value with `val`",
        },
        Advice {
            tokens: &["return"],
            text: "a function's result is its last expression",
        },
        Advice {
            tokens: &["fun", "fn", "function"],
            text: "define a function with `def`",
        },
    ],
};

pub(super) static STFAE: Lexicon = Lexicon {
    name: "STFAE",
    id: "stfae",
    extension: "stfae",
    keywords: &[ValKw, ExitKw, NumberKw, BotKw, TopKw],
    comments: Comments::Slashes,
    course_refuses_comments: true,
    strings: Strings::Utf16,
    underscore_is_wildcard: false,
    not_equal: BangEq,
    name_marks: "",
    capitals_mark_constructors: false,
    angle_pairs: false,
    backslash_is_fn: false,
    sign: Some(b'-'),
    advice: &[
        Advice {
            tokens: &["-"],
            text: "STFAE has no subtraction; add a negative number, as in `n + -1`, \
                with no space after the `-`",
        },
        Advice {
            tokens: &["/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||"],
            text: "STFAE's only operators are `+` and `*`",
        },
        Advice {
            tokens: &["->"],
            text: "the arrow is `=>`",
        },
        Advice {
            tokens: &["let", "const", "var"],
            text: "name a value with `val`",
        },
        Advice {
            tokens: &["def", "fun", "fn", "function"],
            text: "name a function with `val f = (x: Number) => …`",
        },
    ],
};

pub(super) static PCF: Lexicon = Lexicon {
    name: "PCF",
    id: "pcf",
    extension: "pcf",
    keywords: &[
        ZeroKw, SuccKw, FnKw, FixKw, IsKw, LetKw, ValKw, InKw, EndKw, IfzKw, CaseKw, MatchKw,
        InlKw, InrKw, AbortKw, NatKw, UnitKw, VoidKw, EvalKw, StepKw,
    ],
    comments: Comments::ParenStar,
    course_refuses_comments: true,
    strings: Strings::Bytes,
    underscore_is_wildcard: true,
    not_equal: Diamond,
    name_marks: "@",
    capitals_mark_constructors: false,
    angle_pairs: true,
    backslash_is_fn: true,
    sign: None,
    advice: &[
        Advice {
            tokens: &["+", "-", "*", "/"],
            text: "PCF has no arithmetic; define it with `fix`, `ifz` and `s`",
        },
        Advice {
            tokens: &[","],
            text: "a pair is written `<a, b>`, and arguments follow one another: `f a b`",
        },
        Advice {
            tokens: &["fn", "fix"],
            text: "as an argument it needs parentheses",
        },
    ],
};

pub(super) static LANGF: Lexicon = Lexicon {
    name: "LangF",
    id: "langf",
    extension: "lgf",
    keywords: &[
        AndKw, AndalsoKw, CaseKw, DatatypeKw, ElseKw, EndKw, FnKw, FunKw, IfKw, InKw, LetKw, OfKw,
        OrelseKw, ThenKw, TypeKw, ValKw,
    ],
    comments: Comments::ParenStar,
    course_refuses_comments: false,
    strings: Strings::Bytes,
    underscore_is_wildcard: true,
    not_equal: Diamond,
    name_marks: "'",
    capitals_mark_constructors: true,
    angle_pairs: false,
    backslash_is_fn: false,
    sign: Some(b'~'),
    advice: &[
        Advice {
            tokens: &["="],
            text: "to compare two integers, write `==`",
        },
        Advice {
            tokens: &["!="],
            text: "\"not equal\" is `<>`",
        },
        Advice {
            tokens: &["&&", "and"],
            text: "the Boolean \"and\" is `andalso`",
        },
        Advice {
            tokens: &["||"],
            text: "the Boolean \"or\" is `orelse`",
        },
        Advice {
            tokens: &["!"],
            text: "LangF has no `!`; write `if b then False else True`",
        },
        Advice {
            tokens: &["::"],
            text: "LangF has no built-in lists; declare one with `datatype`",
        },
        Advice {
            tokens: &[","],
            text: "LangF has no tuples, and arguments follow one another: `f a b`",
        },
        Advice {
            tokens: &["fn", "if"],
            text: "as an operand or an argument it needs parentheses",
        },
    ],
};
