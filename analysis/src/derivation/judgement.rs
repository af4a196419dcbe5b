//! Every form of judgement in the handouts, as data.
//!
//! A `Judgement` holds what is given, such as the `Γ` and the `e` of `Γ ⊢ e : τ`. The rules work out
//! the rest, which is its `Output`.

use super::objects::{Bindings, Cells, Env, Id, MetaFunction, Store, TyCon, cell_entries};
use super::phrase::{Cases, Code, Member, Part, phrase};
use crate::base::Name;
use crate::term::{Param, Pattern, Term, Var, Variant};
use crate::types::Ty;
use std::rc::Rc;
use treadle_syntax::TextRange;

/// `Judgement::statement` shows how each is written.
#[derive(Clone)]
pub enum Judgement {
    Typing(Env, Term),
    Subtype(Ty, Ty),
    WellFormed(Env, Ty),
    Equivalent(Ty, Ty),
    /// Some languages have no environment, and most have no store.
    Evaluation(Option<Env>, Option<Store>, Term),
    /// With the environment of first-order functions second.
    WithFunctions(Env, Env, Term),
    /// What a value is where it is needed, if it may be a delayed one.
    Strict(Id),
    /// A solution is kept as a store is, with type variables for its addresses.
    Inference(Env, Store, Term),

    // Recursive definitions and data types, as FABRIC has them.
    NameOk(Env, Rc<Member>),
    MemberOk(Env, Rc<Member>),
    VariantOk(Env, Variant),
    CaseTyping(Env, Rc<Matched>, Cases),
    CreatesEnv(Creator),
    CreatesStore(Creator, Env),

    // Recursive definitions, as MiniScala has them.
    Declares(Env, Rc<Member>),
    Satisfies(Env, Rc<Member>),
    /// The environment so far, and that of the whole group. The group's last definition gives that one.
    Defines {
        before: Env,
        group: Env,
        member: Rc<Member>,
        is_last: bool,
    },

    // Patterns and small steps, as PCF has them.
    RulesTyping(Env, Cases, Ty),
    RuleTyping(Env, Cases, Ty),
    PatternTyping(Rc<Pattern>, Ty),
    IsValue(Term),
    IsError(Term),
    Step(Term),
    Matches(Rc<Pattern>, Term),
    Mismatches(Term, Rc<Pattern>),

    /// A machine's step, from a `MachinePart::State`.
    Transition(Id),

    // LangF's, which take each kind of phrase to its meaning.
    Program(Env, Term),
    Expression(Env, Term),
    Type(Env, Ty),
    Param(Env, Param),
    Params(Env, Vec<Param>),
    SimplePattern(Env, Ty, Rc<Pattern>),
    Pattern(Env, Ty, Rc<Pattern>),
    MatchRule(Env, Ty, Cases),
    MatchRules(Env, Ty, Cases),
    Declaration(Env, Term),
    Declarations(Env, Term),
    DataConstructor(Env, Rc<Declared>, Variant),
    DataConstructors(Env, Rc<Declared>, Vec<Variant>),
}

/// The variants of a matched expression's type, with its type arguments.
pub struct Matched {
    pub variants: Vec<Variant>,
    pub substitution: Vec<(Name, Ty)>,
    /// The names of the variants and of the substitution.
    pub ws: Part,
    pub delta: Part,
}

impl Matched {
    pub fn new(variants: Vec<Variant>, substitution: Vec<(Name, Ty)>) -> Self {
        let pairs = (substitution.iter())
            .map(|(name, ty)| phrase!("{} ← {}", name, Part::WholeType(ty.clone())));
        Self {
            ws: Part::WholeCode(Code::Variants(variants.clone())).named("ws"),
            delta: phrase!("[{}]", Part::list(pairs, ", ")).named("δ"),
            variants,
            substitution,
        }
    }
}

/// The data type that some constructors are declared for.
pub struct Declared {
    pub params: Vec<Ty>,
    pub result: TyCon,
}

/// What adds names to a recursive group's environment, and cells to its store.
#[derive(Clone)]
pub enum Creator {
    Member(Rc<Member>),
    Variant(Variant),
}

impl Creator {
    fn written(&self) -> Part {
        match self {
            Self::Member(member) => Part::Code("D", Code::Member(member.clone())),
            Self::Variant(variant) => Part::WholeCode(Code::variant(variant)),
        }
    }
}

impl Judgement {
    /// How its handout writes it.
    pub fn statement(&self) -> Part {
        use Part::Output;
        let member = |member: &Rc<Member>| Part::Code("d", Code::Member(member.clone()));
        let pattern = |pattern: &Rc<Pattern>| Part::Code("p", Code::Pattern(pattern.clone()));
        let rules = |cases: &Cases| Part::Code("rs", Code::Cases(cases.clone()));
        let means = |env: &Env, subject: Part| phrase!("{} ⊢ {} ⇒ {}", env, subject, Output);
        let constructors = |env: &Env, declared: &Declared, code: Code| {
            let params = Part::whole_types(&declared.params);
            let code = Part::Code("cs", code);
            let result = &declared.result;
            phrase!("{}; ⟨{}⟩; {} ⊢ {} ⇒ {}", env, params, result, code, Output)
        };
        match self {
            Self::Typing(env, term) => phrase!("{} ⊢ {} : {}", env, term, Output),
            Self::Subtype(sub, sup) => phrase!("{} <: {}", sub, sup),
            Self::WellFormed(env, ty) => phrase!("{} ⊢ {}", env, ty),
            Self::Equivalent(left, right) => phrase!("{} ≡ {}", left, right),
            Self::Declares(env, one) => phrase!("{} ⊢ {} ⊢ {}", env, member(one), Output),
            Self::Satisfies(env, one) => phrase!("{} ⊨ {}", env, member(one)),
            Self::Defines {
                before,
                group,
                member: one,
                ..
            } => phrase!("({}, {}) ⊢ {} ⊢ {}", before, group, member(one), Output),
            Self::Evaluation(None, _, term) => phrase!("⊢ {} ⇒ {}", term, Output),
            Self::Evaluation(Some(env), None, term) => means(env, term.into()),
            Self::Evaluation(Some(env), Some(store), term) => {
                phrase!("{}, {} ⊢ {} ⇒ {}", env, store, term, Output)
            }

            Self::WithFunctions(env, functions, term) => {
                phrase!("{}, {} ⊢ {} ⇒ {}", env, functions, term, Output)
            }
            Self::Strict(value) => phrase!("{} ⇓ {}", value, Output),
            Self::Inference(env, solution, term) => {
                phrase!("{}, {} ⊢ {} : {}", env, solution, term, Output)
            }
            Self::NameOk(env, one) => phrase!("{} ⊢ {} name ok", env, member(one)),
            Self::MemberOk(env, one) => phrase!("{} ⊢ {}", env, member(one)),
            Self::VariantOk(env, variant) => {
                phrase!("{} ⊢ {}", env, Part::Code("w", Code::variant(variant)))
            }
            Self::CaseTyping(env, matched, case) => {
                let case = Part::Code("c", Code::Cases(case.clone()));
                let (variants, delta) = (&matched.ws, &matched.delta);
                phrase!("{}, {}, {} ⊢ {} : {}", env, variants, delta, case, Output)
            }
            Self::CreatesEnv(creator) => phrase!("{} creates {}", creator.written(), Output),
            Self::CreatesStore(creator, env) => {
                phrase!("{}, {} create {}", creator.written(), env, Output)
            }

            Self::RulesTyping(env, cases, ty) | Self::RuleTyping(env, cases, ty) => {
                phrase!("{} ⊢ {} : {} ⇝ {}", env, rules(cases), ty, Output)
            }
            Self::PatternTyping(one, ty) => phrase!("{} ⊩ {} : {}", Output, pattern(one), ty),
            Self::IsValue(term) => phrase!("{} val", term),
            Self::IsError(term) => phrase!("{} err", term),
            Self::Step(term) => phrase!("{} ↦ {}", term, Output),
            Self::Matches(one, value) => phrase!("{} ⊩ {} ◁ {}", Output, pattern(one), value),
            Self::Mismatches(value, one) => phrase!("{} ⊥ {}", value, pattern(one)),

            Self::Transition(state) => phrase!("{} → {}", state, Output),

            Self::Program(_, term) => phrase!("⊢ {} ⇒ {}", term, Output),
            Self::Expression(env, term) => means(env, term.into()),
            Self::Type(env, written) => means(env, written.into()),
            Self::Param(env, one) => means(env, Part::Code("p", Code::Params(vec![one.clone()]))),
            Self::Params(env, all) => means(env, Part::Code("ps", Code::Params(all.clone()))),
            Self::SimplePattern(env, ty, one) | Self::Pattern(env, ty, one) => {
                phrase!("{}; {} ⊢ {} ⇒ {}", env, ty, pattern(one), Output)
            }
            Self::MatchRule(env, ty, cases) | Self::MatchRules(env, ty, cases) => {
                phrase!("{}; {} ⊢ {} ⇒ {}", env, ty, rules(cases), Output)
            }
            Self::Declaration(env, term) => means(env, Part::Code("d", Code::Group(term.clone()))),
            Self::Declarations(env, term) => {
                means(env, Part::Code("ds", Code::Declarations(term.clone())))
            }
            Self::DataConstructor(env, declared, one) => {
                constructors(env, declared, Code::variant(one))
            }
            Self::DataConstructors(env, declared, all) => {
                constructors(env, declared, Code::Variants(all.clone()))
            }
        }
    }

    /// Those of its statement, with `Part::Output` in the place of what it gives.
    pub fn parts(&self) -> Vec<Part> {
        match self.statement() {
            Part::Phrase(_, parts) => parts,
            other => vec![other],
        }
    }

    pub fn env(&self) -> Option<Env> {
        self.parts().into_iter().find_map(|part| match part {
            Part::Env(env) => Some(env),
            _ => None,
        })
    }

    /// The store or the solution that it starts from.
    pub fn store(&self) -> Option<Store> {
        match self {
            Self::Evaluation(_, store, _) => *store,
            Self::Inference(_, solution, _) => Some(*solution),
            _ => None,
        }
    }

    /// Otherwise it is about evaluation.
    pub fn is_typing(&self) -> bool {
        !matches!(
            self,
            Self::Evaluation(..)
                | Self::WithFunctions(..)
                | Self::Strict(_)
                | Self::Defines { .. }
                | Self::CreatesEnv(_)
                | Self::CreatesStore(..)
                | Self::IsValue(_)
                | Self::IsError(_)
                | Self::Step(_)
                | Self::Transition(_)
                | Self::Matches(..)
                | Self::Mismatches(..)
        )
    }

    /// The code that it is about, if that has a place of its own.
    pub fn range(&self) -> Option<TextRange> {
        match self {
            Self::Typing(_, term)
            | Self::Evaluation(.., term)
            | Self::WithFunctions(.., term)
            | Self::Inference(.., term)
            | Self::IsValue(term)
            | Self::Step(term)
            | Self::Program(_, term)
            | Self::Expression(_, term) => term.range(),
            Self::NameOk(_, member)
            | Self::MemberOk(_, member)
            | Self::Declares(_, member)
            | Self::Satisfies(_, member)
            | Self::Defines { member, .. }
            | Self::CreatesEnv(Creator::Member(member))
            | Self::CreatesStore(Creator::Member(member), _) => member.definition.range(),
            Self::Declaration(_, term) => {
                let start = term.range()?.start();
                let rest = term.body().range()?;
                Some(TextRange::new(start, rest.start().max(start)))
            }
            _ => None,
        }
    }
}

/// What a judgement gives.
#[derive(Clone)]
pub enum Output {
    /// It only holds.
    Holds,
    Type(Ty),
    /// With the solution after it.
    Inferred(Ty, Store),
    /// With the store after it, if the language has one.
    Value(Id, Option<Store>),
    Term(Term),
    Env(Env),
    /// An environment that is written out: that of a definition, or the variables of a pattern.
    Created(Bindings),
    Context(Bindings),
    Cells(Cells),
    Substitution(Vec<(Var, Term)>),
    Params(Env, MetaFunction),
}

impl Output {
    /// The store or the solution that it leaves.
    pub fn store(&self) -> Option<Store> {
        match self {
            Self::Value(_, store) => *store,
            Self::Inferred(_, solution) => Some(*solution),
            _ => None,
        }
    }

    pub fn written(&self) -> Part {
        match self {
            Self::Holds => "✓".into(),
            Self::Type(ty) => ty.into(),
            Self::Inferred(ty, solution) => phrase!("{}, {}", ty, solution),
            Self::Value(value, None) => value.into(),
            Self::Value(value, Some(store)) => phrase!("{}, {}", value, store),
            Self::Term(term) => term.into(),
            Self::Env(env) => env.into(),
            Self::Created(all) => phrase!("[{}]", Part::Entries(all.clone())).named_if_long("σ"),
            Self::Context(all) if all.is_empty() => "∅".into(),
            Self::Context(all) => Part::Entries(all.clone()).named_if_long("Λ"),
            Self::Cells(cells) => phrase!("[{}]", cell_entries(cells)).named_if_long("M"),
            Self::Substitution(all) if all.is_empty() => "∅".into(),
            Self::Substitution(all) => {
                let entry = |(var, value): &(Var, Term)| {
                    phrase!("{} ↦ {}", &var.name, Part::InnerTerm(value.clone()))
                };
                Part::list(all.iter().map(entry), " ⊗ ").named_if_long("θ")
            }
            Self::Params(env, function) => phrase!("{}; {}", env, &function.name),
        }
    }
}
