//! The names of the evaluation rules. PCF's are those of its appendix C and section 3.2.

use crate::hir::{BinaryOp, MatchForm, UnaryOp};
use crate::semantics::term::{Kind, Term};
use treadle_syntax::Language;

/// What one step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    Unary(UnaryOp),
    Binary(BinaryOp),
    If(bool),
    Sequence,
    Val,
    Var,
    Definitions,
    Read,
    Assign,
    Force,
    Remember,
    Apply,
    TypeApply,
    Library,
    /// With the position of the arm that is taken.
    Match(MatchForm, usize),
    Fold,
    Field,
    Fix,
    Ascribe,
}

impl Reduction {
    /// Whether it puts a function's body, or a lazy value's, in the term.
    pub fn starts_call(self) -> bool {
        matches!(
            self,
            Self::Apply | Self::TypeApply | Self::Force | Self::Fix
        )
    }
}

pub fn reduction(language: Language, reduction: Reduction) -> &'static str {
    match language {
        Language::Pcf => pcf_reduction(reduction),
        Language::Fabric | Language::Fiber | Language::Stfae | Language::LangF => {
            generic_reduction(reduction)
        }
    }
}

/// The rule that would take a stuck redex, if its premises held.
pub fn failing(language: Language, redex: &Term) -> &'static str {
    let attempted = match redex.kind() {
        Kind::Exit => return "Exit",
        Kind::Binary(BinaryOp::Cons) => return "Cons",
        Kind::If => return "If",
        Kind::Binary(op) => Reduction::Binary(*op),
        Kind::Unary(op) => Reduction::Unary(*op),
        Kind::Match(form, _) => Reduction::Match(*form, 1),
        Kind::Var(..) => Reduction::Read,
        Kind::Let(..) => Reduction::Val,
        _ => Reduction::Apply,
    };
    reduction(language, attempted)
}

/// The handout's name, if it has one, for the rule that steps inside a term's part.
pub fn congruence(language: Language, term: &Term, part: usize) -> Option<&'static str> {
    match language {
        Language::Pcf => pcf_congruence(term, part),
        Language::Fabric | Language::Fiber | Language::Stfae | Language::LangF => None,
    }
}

/// In the manner of STFAE's handout; FABRIC's, FIBER's and LangF's name no evaluation rules.
fn generic_reduction(reduction: Reduction) -> &'static str {
    use {BinaryOp as B, UnaryOp as U};
    match reduction {
        Reduction::Unary(U::Negate) => "Neg",
        Reduction::Unary(U::Not) => "Not",
        Reduction::Unary(U::Successor) => "Succ",
        Reduction::Unary(U::IsEmpty) => "IsEmpty",
        Reduction::Unary(U::NonEmpty) => "NonEmpty",
        Reduction::Unary(U::Head) => "Head",
        Reduction::Unary(U::Tail) => "Tail",
        Reduction::Unary(U::Is(_)) => "Test",
        Reduction::Unary(U::Project(_)) => "Proj",
        Reduction::Binary(B::Add) => "Add",
        Reduction::Binary(B::Subtract) => "Sub",
        Reduction::Binary(B::Multiply) => "Mul",
        Reduction::Binary(B::Divide) => "Div",
        Reduction::Binary(B::Remainder) => "Mod",
        Reduction::Binary(B::And) => "And",
        Reduction::Binary(B::Or) => "Or",
        Reduction::Binary(B::Concat) => "Concat",
        Reduction::Binary(_) => "Compare",
        Reduction::If(true) => "If-True",
        Reduction::If(false) => "If-False",
        Reduction::Sequence => "Seq",
        Reduction::Val => "Val",
        Reduction::Var => "Var",
        Reduction::Definitions => "RecDefs",
        Reduction::Read => "Id",
        Reduction::Assign => "Assign",
        Reduction::Force => "Force",
        Reduction::Remember => "Remember",
        Reduction::Apply => "App",
        Reduction::TypeApply => "TypeApp",
        Reduction::Library => "Library",
        Reduction::Match(..) => "Match",
        Reduction::Fold => "String",
        Reduction::Field => "Access",
        Reduction::Fix => "Fix",
        Reduction::Ascribe => "Constraint",
    }
}

fn pcf_reduction(reduction: Reduction) -> &'static str {
    match reduction {
        Reduction::Match(MatchForm::Ifz, arm) => ["ifz_e1", "ifz_e2"][arm],
        Reduction::Match(MatchForm::Case, arm) => ["case_e1", "case_e2"][arm],
        Reduction::Match(MatchForm::Match, arm) => ["match_e1", "match_e2"][arm.min(1)],
        Reduction::Unary(UnaryOp::Project(side)) => ["prl_e", "prr_e"][side as usize],
        Reduction::Val => "let_e",
        Reduction::Fix => "fix_s",
        _ => "ap_e",
    }
}

fn pcf_congruence(term: &Term, part: usize) -> Option<&'static str> {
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
