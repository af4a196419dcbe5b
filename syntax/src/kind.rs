//! The kinds of token and node. All languages draw on this one set.

macro_rules! kinds {
    (spelled { $($fixed:ident $text:literal)* } other { $($other:ident)* }
     added { $($added:ident $added_text:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum SyntaxKind { $($fixed,)* $($other,)* $($added,)* }

        impl SyntaxKind {
            const ALL: &[SyntaxKind] = &[$(Self::$fixed,)* $(Self::$other,)* $(Self::$added,)*];

            /// How a keyword or a punctuation mark is written; empty for any other kind.
            pub fn spelling(self) -> &'static str {
                match self { $(Self::$fixed => $text,)* $(Self::$added => $added_text,)* _ => "" }
            }

            pub(crate) fn spelled(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$fixed),)*
                    $($added_text => Some(Self::$added),)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    spelled {
        LParen "(" RParen ")" LBrace "{" RBrace "}" LBracket "[" RBracket "]" Comma "," Semi ";"
        Colon ":" Dot "." Eq "=" FatArrow "=>" Arrow "->" Bar "|" Hole "???" Plus "+" Minus "-"
        Star "*" Slash "/" Percent "%" Caret "^" Tilde "~" Bang "!" ColonColon "::" EqEq "=="
        BangEq "!=" Diamond "<>" Lt "<" LtEq "<=" Gt ">" GtEq ">=" AmpAmp "&&" BarBar "||"

        AbortKw "abort" AndKw "and" AndalsoKw "andalso" BotKw "Bot" CaseKw "case"
        DatatypeKw "datatype" DefKw "def" ElseKw "else" EndKw "end" EvalKw "eval" ExitKw "exit"
        FalseKw "false" FixKw "fix" FnKw "fn" FunKw "fun" IfKw "if" IfzKw "ifz" InKw "in"
        InlKw "inl" InrKw "inr" IsKw "is" LazyKw "lazy" LetKw "let" MatchKw "match" NatKw "nat"
        NilKw "Nil" NumberKw "Number" OfKw "of" OrelseKw "orelse" SuccKw "s" StepKw "step"
        ThenKw "then" TopKw "Top" TrueKw "true" TypeKw "type" UnitKw "unit" ValKw "val" VarKw "var"
        VoidKw "void" ZeroKw "z"
    }
    other {
        Underscore Ident UpperIdent TypeVar Int Str Whitespace Comment Unknown Eof

        Root Item Error Body Command LetOpening ValDef FunDef DataDef AliasDef DefGroup Variant
        TypeParams TypeParam ParamList Param TypeArgs ArgList Arms Arm Member Field Annotation

        MissingExpr Literal NameExpr ParenExpr TupleExpr BlockExpr PrefixExpr BinaryExpr PostfixExpr
        IfExpr LetExpr LambdaExpr AssignExpr FoldExpr RecordExpr ConstructExpr CaseExpr FixExpr

        MissingType NameType ParenType OperatorType ForallType RecordType

        MissingPat NamePat ParenPat TuplePat VariantPat

        // Only for programs written against an earlier release. No tree has it.
        LongRun

        VccExpr TryExpr SequenceExpr
    }
    // Later keywords come last, so that the released kinds keep their numbers.
    added {
        PlusPlus "++" PlusEq "+=" StarEq "*="
        BooleanKw "Boolean" CatchKw "catch" ReturnKw "return" ThrowKw "throw" TryKw "try"
        VccKw "vcc" AnyKw "Any" EnumKw "enum" ForallKw "forall" NothingKw "Nothing"
        StringKw "String" UnitTypeKw "Unit" BoxKw "Box"
    }
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment)
    }

    pub fn is_keyword(self) -> bool {
        (Self::AbortKw..=Self::ZeroKw).contains(&self) || self >= Self::BooleanKw
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::Ident | Self::UpperIdent | Self::TypeVar)
    }

    pub fn is_definition(self) -> bool {
        (Self::ValDef..=Self::DefGroup).contains(&self)
    }

    pub fn is_expr(self) -> bool {
        (Self::MissingExpr..=Self::FixExpr).contains(&self)
            || (Self::VccExpr..=Self::SequenceExpr).contains(&self)
    }

    pub fn is_type(self) -> bool {
        (Self::MissingType..=Self::RecordType).contains(&self)
    }

    pub fn is_pattern(self) -> bool {
        (Self::MissingPat..=Self::VariantPat).contains(&self)
    }

    pub fn opens(self) -> bool {
        matches!(self, Self::LParen | Self::LBrace | Self::LBracket)
    }

    pub fn closes(self) -> bool {
        matches!(self, Self::RParen | Self::RBrace | Self::RBracket)
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tree {}

impl rowan::Language for Tree {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Tree>;
pub type SyntaxToken = rowan::SyntaxToken<Tree>;
pub type SyntaxElement = rowan::SyntaxElement<Tree>;
