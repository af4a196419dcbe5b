//! The white space between two neighbouring children of a node.

use crate::SyntaxKind::*;
use crate::ast::Ast;
use crate::description::Syntax;
use crate::{Lang, SyntaxElement, SyntaxNode};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Break {
    Never,
    Space,
    /// Nothing, or a new line if the node does not fit on one.
    Soft,
    /// A space, or a new line if the node does not fit on one.
    Line,
    /// A space, or a new line if the next child does not fit on this one.
    IfNextIsLong,
    /// A new line, and a blank one if the source has one.
    Always,
}

/// One level. An odd column beyond whole levels lines text up after a bracket.
pub const INDENT: isize = 2;

/// How a language's handout lays out its examples.
struct Layout {
    /// With a space before `:`, and with braces and variants inside the line. The others follow
    /// Scala.
    like_ml: bool,
    /// Between a name and the brackets of its arguments or parameters.
    attached: Break,
}

impl Layout {
    fn of(language: Lang) -> Self {
        match language.syntax {
            Syntax::ScalaLike => Self {
                like_ml: false,
                attached: Break::Never,
            },
            Syntax::Pfpl => Self {
                like_ml: true,
                attached: Break::Never,
            },
            Syntax::MlLike => Self {
                like_ml: true,
                attached: Break::Space,
            },
        }
    }
}

/// The break before `after`, and how far `after` is indented.
pub fn spacing(
    language: Lang,
    parent: &SyntaxNode,
    before: &SyntaxElement,
    after: &SyntaxElement,
) -> (Break, isize) {
    use Break::*;
    let Layout {
        like_ml: ml,
        attached,
    } = Layout::of(language);
    let body = if hugs(after, ml) && (parent.kind(), after.kind()) != (FunDef, LambdaExpr) {
        (Space, 0)
    } else {
        (IfNextIsLong, INDENT)
    };
    match (parent.kind(), before.kind(), after.kind()) {
        (_, _, Comma | Semi) | (_, Dot, _) | (_, _, Member) | (Member, _, _) => (Never, 0),
        // Joined, these two would be one token.
        (_, Lt, Gt) => (Space, 0),
        (_, _, Colon) => (if ml { Space } else { Never }, 0),
        (_, LParen, RParen) | (_, LBrace, RBrace) | (_, LBracket, _) | (_, _, RBracket) => {
            (Never, 0)
        }

        (Body, InKw, _) => (Always, INDENT),
        (Body, _, EndKw) => (Always, 0),
        (LetExpr, _, InKw | EndKw) => (Line, 0),
        (LetExpr, LetKw | InKw | Semi, _) => (Line, INDENT),
        (LetExpr | DefGroup, _, _) => (
            Always,
            if ml && parent.kind() == LetExpr {
                INDENT
            } else {
                0
            },
        ),

        (DataDef, _, Variant) if !ml => (Always, INDENT),
        (DataDef, _, RBrace) | (Arms, _, RBrace) => (Always, 0),
        (Arms, _, Arm) => (Always, INDENT),
        (DataDef, Eq, _) => (Line, 2 * INDENT),
        (DataDef | CaseExpr, _, Bar) => (Line, if parent.kind() == DataDef { INDENT } else { 0 }),
        (CaseExpr, LBrace | OfKw, _) => (Line, INDENT),
        (CaseExpr, Bar, _) => (Space, INDENT),
        (CaseExpr, _, RBrace | EndKw) => (Line, 0),

        (BlockExpr, LBrace, _) => (Line, INDENT),
        (BlockExpr, Semi, _) => (Line, INDENT),
        (BlockExpr, _, RBrace) => (Line, 0),
        (SequenceExpr, Semi, _)
            if !parent
                .parent()
                .is_some_and(|it| matches!(it.kind(), Body | LetExpr)) =>
        {
            (Line, 0)
        }
        (SequenceExpr, _, _) => (Always, 0),

        (IfExpr, LParen, _) => (Never, INDENT),
        (IfExpr, _, RParen) => (Never, 0),
        (IfExpr, ElseKw, IfKw) => (Space, 0),
        (IfExpr, BlockExpr, ElseKw) if !ml => (Space, 0),
        (IfExpr, _, ElseKw) => (Line, 0),
        (IfExpr, RParen | ThenKw | ElseKw, _) => body,

        (VccExpr, Semi, _) => (Line, 0),
        (TryExpr, BlockExpr, CatchKw) => (Space, 0),
        (TryExpr, _, CatchKw) => (Line, 0),
        (TryExpr, TryKw | CatchKw, _) => body,

        (ValDef | FunDef | AssignExpr | Field | AliasDef, Eq | PlusEq | StarEq, _)
        | (LambdaExpr | Arm, FatArrow, _) => body,
        (FixExpr, IsKw, _) | (Command, _, _) => body,
        (LambdaExpr, Param, next) if next.is_expr() => body,
        (LambdaExpr, TypeParams, next) if !ml && next.is_expr() => body,

        (ArgList | ParamList | RecordExpr | RecordType | TupleExpr, LParen | LBrace | Lt, _) => {
            (Soft, INDENT)
        }
        (ArgList | ParamList | RecordExpr | RecordType | TupleExpr, Comma, _) => (Line, INDENT),
        (ArgList | ParamList | RecordExpr | RecordType | TupleExpr, _, RParen | RBrace | Gt) => {
            (Soft, 0)
        }
        (BinaryExpr | OperatorType, _, next) if next.is_expr() || next.is_type() => {
            (IfNextIsLong, INDENT)
        }

        // `~ 1` negates a literal, which `~1` does not.
        (PrefixExpr, Tilde, _)
            if after
                .as_node()
                .and_then(SyntaxNode::first_token)
                .is_some_and(|first| first.kind() == Int) =>
        {
            (Space, 0)
        }
        (PrefixExpr, Minus | Bang | Tilde | ExitKw | BoxKw, _) => (Never, 0),
        (PostfixExpr, _, ArgList) => (Never, 0),
        (PostfixExpr, _, next) if next.is_expr() => (IfNextIsLong, INDENT),
        (_, _, TypeArgs | TypeParams | ParamList | ArgList) => (attached, 0),
        (Variant | VariantPat, _, LParen | LBrace) => (attached, 0),
        (Variant | VariantPat | TuplePat | FoldExpr, LBrace | Lt, _)
        | (Variant | VariantPat | TuplePat | FoldExpr, _, RBrace | Lt | Gt) => (Never, 0),
        (_, LParen, _) => (Never, 1),
        (_, _, RParen) => (Never, 0),
        _ => (Space, 0),
    }
}

/// Whether an expression brings its own indented lines, and so can start on the line of the `=`
/// before it.
fn hugs(element: &SyntaxElement, ml: bool) -> bool {
    let Some(node) = element.as_node() else {
        return false;
    };
    match node.kind() {
        BlockExpr | RecordExpr => !ml,
        LambdaExpr => true,
        PostfixExpr => node.child(Arms).is_some(),
        _ => false,
    }
}
