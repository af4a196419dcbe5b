//! The built-in operations of all languages.

use treadle_syntax::SyntaxKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "inl",
            Self::Right => "inr",
        }
    }
}

/// What FIBER's `isInstanceOf` asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Int,
    Boolean,
    Tuple,
    List,
    Function,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Successor,
    IsEmpty,
    NonEmpty,
    Head,
    Tail,
    Is(ValueKind),
    /// Counted from 0.
    Project(u32),
    NewBox,
    GetBox,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    And,
    Or,
    Cons,
    Concat,
    SetBox,
}

impl BinaryOp {
    /// The tokens that stand for each operator, in any language.
    pub const TOKENS: [(SyntaxKind, BinaryOp); 19] = {
        use {BinaryOp::*, SyntaxKind::*};
        [
            (Plus, Add),
            (Minus, Subtract),
            (Star, Multiply),
            (Slash, Divide),
            (Percent, Remainder),
            (EqEq, Equal),
            (BangEq, NotEqual),
            (Diamond, NotEqual),
            (Lt, Less),
            (LtEq, LessEqual),
            (Gt, Greater),
            (GtEq, GreaterEqual),
            (AmpAmp, And),
            (AndalsoKw, And),
            (BarBar, Or),
            (OrelseKw, Or),
            (ColonColon, Cons),
            (Caret, Concat),
            (PlusPlus, Concat),
        ]
    };

    pub fn is_arithmetic(self) -> bool {
        matches!(
            self,
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder
        )
    }

    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Equal
                | Self::NotEqual
                | Self::Less
                | Self::LessEqual
                | Self::Greater
                | Self::GreaterEqual
        )
    }
}

/// The functions of LangF's initial environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Argc,
    Arg,
    Fail,
    Print,
    Size,
    Sub,
}

impl ValueKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "Int",
            Self::Boolean => "Boolean",
            Self::Tuple => "Tuple",
            Self::List => "List",
            Self::Function => "Function",
        }
    }
}
