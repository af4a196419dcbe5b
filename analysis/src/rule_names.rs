//! The one table of the evaluation rules' names, for `step`, `show evaluation` and `compare`.
//!
//! A language's description lists the names that differ in its handout. Where a handout names no
//! rules, they follow STFAE's manner. A typing rule is named only where `derivation/statics` applies it.

use crate::hir::{BinaryOp, MatchForm, UnaryOp};
use crate::term::{Definition, Kind, Term};
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Evaluation};

/// A rule of evaluation. Where two rules share a form, `None` stands for both: the premise that would
/// choose between them has not been derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Int,
    Boolean,
    Unit,
    Str,
    Nil,
    Tuple,
    Record,
    Function,
    TypeAbstraction,
    Unary(UnaryOp),
    IsEmpty(Option<bool>),
    Binary(BinaryOp),
    If(Option<bool>),
    Sequence,
    Val {
        is_annotated: bool,
    },
    Definitions,
    /// Of a data type that is in no group with others.
    DataType,
    Read,
    Assign,
    /// The first read of a lazy value. The stepper takes a second step, `Remember`, to store it.
    Force,
    Remember,
    /// A call whose callee has not yet chosen between the next two.
    Call,
    Apply,
    /// A call by reference, whose argument is a variable.
    ApplyToVariable,
    ApplyConstructor,
    TypeApply,
    /// With the position of the arm that is taken.
    Match(MatchForm, usize),
    Field,
    Fix,
    Ascribe,
    /// The rest are not in any handout: a whole call of the library, FABRIC's string, and `exit`.
    Library,
    Fold,
    Exit,
}

impl Rule {
    pub fn name(self, language: Lang) -> &'static str {
        match language.evaluation {
            Evaluation::SmallStep => self.small_step_name(),
            _ if language.derived_forms.val_is_call && matches!(self, Self::Val { .. }) => {
                Self::Apply.name(language)
            }
            _ if self == Self::Call && !language.has(Construct::Enums) => {
                Self::Apply.name(language)
            }
            _ if self == Self::DataType
                && (language.semantics.neighbours_recurse || !language.has(Construct::Enums)) =>
            {
                Self::Definitions.name(language)
            }
            _ => language.rule_names.of(self.usual_name()),
        }
    }

    fn usual_name(self) -> &'static str {
        use {BinaryOp as B, UnaryOp as U};
        match self {
            Self::Int => "Int",
            Self::Boolean => "Boolean",
            Self::Unit => "Unit",
            Self::Str => "Str",
            Self::TypeAbstraction => "TypeAbs",
            Self::DataType => "TypeDef",
            Self::Nil => "Nil",
            Self::Tuple => "Tuple",
            Self::Record => "Record",
            Self::Function => "Fun",
            Self::Unary(U::Negate) => "Neg",
            Self::Unary(U::Not) => "Not",
            Self::Unary(U::Successor) => "Succ",
            Self::Unary(U::IsEmpty) | Self::IsEmpty(None) => "Empty",
            Self::IsEmpty(Some(true)) => "Empty-True",
            Self::IsEmpty(Some(false)) => "Empty-False",
            Self::Unary(U::NonEmpty) => "NonEmpty",
            Self::Unary(U::Head) => "Head",
            Self::Unary(U::Tail) => "Tail",
            Self::Unary(U::Is(_)) => "Test",
            Self::Unary(U::Project(_)) => "Proj",
            Self::Unary(U::NewBox) => "NewBox",
            Self::Unary(U::GetBox) => "GetBox",
            Self::Binary(B::SetBox) => "SetBox",
            Self::Binary(B::Add) => "Add",
            Self::Binary(B::Subtract) => "Sub",
            Self::Binary(B::Multiply) => "Mul",
            Self::Binary(B::Divide) => "Div",
            Self::Binary(B::Remainder) => "Mod",
            Self::Binary(B::Equal) => "Eq",
            Self::Binary(B::NotEqual) => "Ne",
            Self::Binary(B::Less) => "Lt",
            Self::Binary(B::LessEqual) => "Le",
            Self::Binary(B::Greater) => "Gt",
            Self::Binary(B::GreaterEqual) => "Ge",
            Self::Binary(B::And) => "And",
            Self::Binary(B::Or) => "Or",
            Self::Binary(B::Cons) => "Cons",
            Self::Binary(B::Concat) => "Concat",
            Self::If(None) => "If",
            Self::If(Some(true)) => "If-True",
            Self::If(Some(false)) => "If-False",
            Self::Sequence => "Seq",
            Self::Val { is_annotated: true } => "Val_τ",
            Self::Val { .. } => "Val",
            Self::Definitions => "RecDefs",
            Self::Read => "Id",
            Self::Assign => "Assign",
            Self::Force | Self::Remember => "Id-Lazy",
            Self::Call => "Call",
            Self::Apply => "App",
            Self::ApplyToVariable => "App_x",
            Self::ApplyConstructor => "App-Constructor",
            Self::TypeApply => "TypeApp",
            Self::Match(..) => "Match",
            Self::Field => "Access",
            Self::Fix => "Fix",
            Self::Ascribe => "Constraint",
            Self::Library => "Library",
            Self::Fold => "String",
            Self::Exit => "Exit",
        }
    }

    /// PCF's appendix C and section 3.2.
    fn small_step_name(self) -> &'static str {
        match self {
            Self::Match(MatchForm::Ifz, arm) => ["ifz_e1", "ifz_e2"][arm],
            Self::Match(MatchForm::Case, arm) => ["case_e1", "case_e2"][arm],
            Self::Match(MatchForm::Match, arm) => ["match_e1", "match_e2"][arm.min(1)],
            Self::Unary(UnaryOp::Project(side)) => ["prl_e", "prr_e"][side as usize],
            Self::Val { .. } => "let_e",
            Self::Fix => "fix_s",
            _ => "ap_e",
        }
    }

    /// The rule that would take a stuck term, if its premises held.
    pub fn failing_on(redex: &Term) -> Self {
        match redex.kind() {
            Kind::Exit => Self::Exit,
            Kind::If => Self::If(None),
            Kind::Binary(op) => Self::Binary(*op),
            Kind::Unary(op) => Self::Unary(*op),
            Kind::Match(form, _) => Self::Match(*form, 1),
            Kind::Var(..) => Self::Read,
            Kind::Field(_) => Self::Field,
            Kind::Let(definitions, _) => Self::of_definition(&definitions[0]),
            _ => Self::Apply,
        }
    }

    /// The rule for the group of definitions that starts with `first`.
    pub fn of_definition(first: &Definition) -> Self {
        match first {
            Definition::Val { annotation, .. } => Self::Val {
                is_annotated: annotation.is_some(),
            },
            Definition::Data { .. } => Self::DataType,
            _ => Self::Definitions,
        }
    }

    /// Whether its step may leave a function's body, or a lazy value's, in the term.
    pub fn starts_call(self) -> bool {
        matches!(
            self,
            Self::Apply
                | Self::ApplyToVariable
                | Self::TypeApply
                | Self::Force
                | Self::Fix
                | Self::Library
        )
    }
}

/// The handout's name, if it has one, for the rule that steps inside a term's part.
pub fn congruence(language: Lang, term: &Term, part: usize) -> Option<&'static str> {
    if language.evaluation != Evaluation::SmallStep {
        return None;
    }
    Some(match term.kind() {
        Kind::Unary(UnaryOp::Successor) => "s_s",
        Kind::Unary(UnaryOp::Project(side)) => ["prl_s", "prr_s"][*side as usize],
        Kind::Match(MatchForm::Ifz, _) => "ifz_s",
        Kind::Match(MatchForm::Case, _) => "case_s",
        Kind::Match(MatchForm::Match, _) => "match_s",
        Kind::Call => ["ap_s1", "ap_s2"][part],
        Kind::Let(..) => "let_s",
        Kind::Tuple => ["×_s1", "×_s2"][part],
        Kind::Abort(_) => "abort_s",
        Kind::Inject(side, _) => ["+_s1", "+_s2"][*side as usize],
        _ => return None,
    })
}
