//! The mistakes that the checker can find, as data. `diagnostics` adds their ranges and their words.

use crate::base::Name;
use crate::hir::{Anchor, BinderId, Clash, ExprId, Side, SymbolId, TypeId, UseId};
use crate::types::{Head, Symbol, Ty, has};
use std::sync::Arc;
use treadle_syntax::description::ArgumentBrackets;
use treadle_syntax::{Severity, ensure_stack};

#[derive(Clone, Debug)]
pub struct Problem {
    pub at: Anchor,
    pub severity: Severity,
    pub fault: Fault,
}

#[derive(Clone, Debug)]
pub enum Fault {
    Name(NameFault),
    Type(TypeFault),
    Pattern(PatternFault),
    Unification(UnificationFault),
    WillFail(CertainFailure),
}

#[derive(Clone, Debug)]
pub enum NameFault {
    UnboundValue(UseId),
    UnboundType(UseId),
    Immutable(Symbol),
    Clash(Clash),
    /// The result of some definitions has a type that mentions one of them.
    Escapes {
        ty: Ty,
        name: Name,
        data: SymbolId,
        from_program: bool,
    },
    /// The result of a `let` mentions a type whose name means another outside it.
    ShadowedResult {
        name: Name,
        declared: Option<SymbolId>,
        meaning: Option<SymbolId>,
    },
}

#[derive(Clone, Debug)]
pub enum TypeFault {
    Oversized,
    IntegerRange,
    Hole {
        expected: Option<Ty>,
    },
    Mismatch(Mismatch),
    AssignmentAsCondition {
        expected: Ty,
    },
    NotAFunction {
        callee: ExprId,
        ty: Ty,
        is_variant: bool,
    },
    ArgumentCount {
        callee: ExprId,
        counts: Counts,
    },
    /// A type's name has the wrong number of arguments.
    TypeArity {
        name: UseId,
        counts: Counts,
    },
    /// A value has the wrong number of type arguments.
    TypeArgumentCount(Counts),
    NotPolymorphic {
        callee: ExprId,
        ty: Ty,
    },
    /// Each variable has the type that was inferred for it, perhaps an unknown one.
    Omitted {
        omission: Omission,
        bindings: Vec<(Name, Ty)>,
    },
    /// `f C [T]`, where `f (C [T])` was meant.
    UnparenthesizedArgument,
    NoField {
        ty: Ty,
        name: Name,
    },
    /// `eliminator` takes apart only a type with the head `wanted`.
    WrongShape {
        eliminator: ExprId,
        wanted: Head,
        found: Ty,
    },
}

#[derive(Clone, Debug)]
pub enum PatternFault {
    NotData(Ty),
    WrongSort {
        wanted: Head,
        found: Ty,
    },
    FieldCount {
        name: Name,
        variant: SymbolId,
        counts: Counts,
    },
    TypeArgument {
        place: TypeId,
        written: Ty,
        actual: Ty,
        matched: Ty,
    },
    /// `name` is none of the `variants` of the matched type. `scoped` is what it means instead.
    ForeignVariant {
        name: Name,
        matched: Ty,
        scoped: Option<SymbolId>,
        variants: Arc<[Symbol]>,
    },
    TooComplex,
    Redundant,
    /// `is_partial` says that more values may be missing than there are examples.
    Missing {
        expr: ExprId,
        examples: Vec<Example>,
        is_partial: bool,
    },
}

#[derive(Clone, Debug)]
pub enum UnificationFault {
    Conflict(Conflict),
    /// A variable, and the type around it that it would have to be.
    Infinite([Witness; 2]),
    TooLarge,
    TooMuchWork,
}

#[derive(Clone, Debug)]
pub struct Conflict {
    pub found: Ty,
    pub expected: Ty,
    pub demand: Demand,
    /// The parts of the two types that differ.
    pub witnesses: [Witness; 2],
}

#[derive(Clone, Debug)]
pub struct Witness {
    pub ty: Ty,
    pub origin: Option<Origin>,
}

/// The premise that has asked for a unification.
#[derive(Clone, Copy, Debug)]
pub enum Demand {
    /// Of this expression.
    Operand(ExprId),
    Condition,
    /// With the other branch.
    Branch(ExprId),
    Callee,
    Argument {
        callee: ExprId,
    },
    /// The body of this function.
    Result(BinderId),
}

/// The code that has brought a part of a type into an inference.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub at: Anchor,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has that type by its form, as a literal has.
    Value,
    /// Nothing was known of its type.
    Variable,
    Operand,
    Condition,
    Callee,
}

/// What a FIBER program cannot get past.
#[derive(Clone, Debug)]
pub enum CertainFailure {
    DivisionByZero,
    ArgumentCount {
        callee: ExprId,
        counts: Counts,
    },
    NotAFunction(Ty),
    EmptyList,
    ReturnOutsideFunction,
    ShortTuple {
        length: usize,
    },
    Operand {
        operation: ExprId,
        wanted: Wanted,
        found: Ty,
    },
    Destructure {
        length: usize,
        found: Ty,
    },
}

/// What one of FIBER's operations needs of an operand.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Integer,
    Integers,
    Boolean,
    BooleanOnLeft,
    Condition,
    List,
    ListOnRight,
    Tuple,
    Box,
}

#[derive(Clone, Copy, Debug)]
pub struct Counts {
    pub takes: usize,
    pub given: usize,
}

#[derive(Clone, Debug)]
pub struct Mismatch {
    pub found: Ty,
    pub expected: Ty,
    pub why: Why,
    pub misfit: Misfit,
    pub likely_cause: Option<LikelyCause>,
}

/// Where an expectation comes from.
#[derive(Clone, Copy, Debug)]
pub enum Why {
    Annotation(TypeId),
    Argument {
        callee: ExprId,
    },
    /// An operand of this expression.
    Operand(ExprId),
    /// Another branch, which has the expected type.
    Branch(ExprId),
    Assignment(UseId),
    Condition,
    MissingElse,
    /// The two halves of FABRIC's `"…"<f, seed>`.
    FoldFunction,
    FoldSeed,
}

/// Why two types do not fit. A path leads from the whole types to the parts that fail.
#[derive(Clone, Debug)]
pub enum Misfit {
    Unequal,
    NotSubtype { path: Vec<Part>, sub: Ty, sup: Ty },
    MissingField { path: Vec<Part>, name: Name },
}

#[derive(Clone, Debug)]
pub enum Part {
    Field(Name),
    /// With its position, from 1, if there are several.
    Parameter(Option<usize>),
    TypeArgument(usize),
    Result,
}

/// The likely cause of a mismatch.
#[derive(Clone, Copy, Debug)]
pub enum LikelyCause {
    AssignedToCompare,
    SubtractedToNegate,
    AddedToConcatenate,
    ForgotArguments,
}

/// Where type arguments are missing, and how they would be written.
#[derive(Clone, Copy, Debug)]
pub struct Omission {
    pub site: Anchor,
    pub after: Anchor,
    pub brackets: ArgumentBrackets,
    pub parenthesize: bool,
}

/// A value that no case takes.
#[derive(Clone, Debug)]
pub struct Example {
    pub form: ExampleForm,
    pub fields: Vec<Example>,
}

#[derive(Clone, Debug)]
pub enum ExampleForm {
    Any,
    Unit,
    Zero,
    Successor,
    Inject(Side),
    Tuple,
    Variant {
        name: Name,
        id: SymbolId,
        type_args: Vec<Ty>,
    },
}

impl Omission {
    pub fn after_name(site: Anchor) -> Self {
        Self {
            site,
            after: site,
            brackets: ArgumentBrackets::Shared,
            parenthesize: false,
        }
    }
}

impl Problem {
    pub fn error(at: Anchor, fault: impl Into<Fault>) -> Self {
        Self {
            at,
            severity: Severity::Error,
            fault: fault.into(),
        }
    }

    /// Whether the same expression may still be evaluated as a selection.
    pub fn is_only_as_program(&self) -> bool {
        matches!(
            self.fault,
            Fault::Name(NameFault::Escapes {
                from_program: true,
                ..
            })
        )
    }

    /// The type arguments that were left out, if all of them could be inferred.
    pub fn inferred_arguments(&self) -> Option<(Omission, Vec<Ty>)> {
        let Fault::Type(TypeFault::Omitted { omission, bindings }) = &self.fault else {
            return None;
        };
        let types: Vec<Ty> = bindings.iter().map(|(_, ty)| ty.clone()).collect();
        let is_complete = !types.iter().any(|ty| ty.has(has::UNKNOWN));
        is_complete.then_some((*omission, types))
    }

    /// Lets inference put what it found later into the types that were recorded earlier.
    pub(super) fn visit_types(&mut self, visit: &mut dyn FnMut(&mut Ty)) {
        let types = match &mut self.fault {
            Fault::Name(NameFault::Escapes { ty, .. }) => vec![ty],
            Fault::Type(fault) => fault.types_mut(),
            Fault::Pattern(fault) => fault.types_mut(),
            // Their languages have no type arguments.
            Fault::Name(_) | Fault::Unification(_) | Fault::WillFail(_) => Vec::new(),
        };
        types.into_iter().for_each(visit);
    }
}

impl TypeFault {
    fn types_mut(&mut self) -> Vec<&mut Ty> {
        match self {
            Self::Hole { expected } => expected.iter_mut().collect(),
            Self::Mismatch(Mismatch {
                found, expected, ..
            }) => vec![found, expected],
            Self::AssignmentAsCondition { expected: ty }
            | Self::NotAFunction { ty, .. }
            | Self::NotPolymorphic { ty, .. }
            | Self::NoField { ty, .. }
            | Self::WrongShape { found: ty, .. } => vec![ty],
            Self::Omitted { bindings, .. } => bindings.iter_mut().map(|(_, ty)| ty).collect(),
            Self::Oversized
            | Self::IntegerRange
            | Self::ArgumentCount { .. }
            | Self::TypeArity { .. }
            | Self::TypeArgumentCount(_)
            | Self::UnparenthesizedArgument => Vec::new(),
        }
    }
}

impl PatternFault {
    fn types_mut(&mut self) -> Vec<&mut Ty> {
        match self {
            Self::NotData(ty)
            | Self::WrongSort { found: ty, .. }
            | Self::ForeignVariant { matched: ty, .. } => {
                vec![ty]
            }
            Self::TypeArgument {
                written,
                actual,
                matched,
                ..
            } => vec![written, actual, matched],
            Self::Missing { examples, .. } => {
                let mut types = Vec::new();
                examples
                    .iter_mut()
                    .for_each(|example| example.collect_types(&mut types));
                types
            }
            Self::FieldCount { .. } | Self::TooComplex | Self::Redundant => Vec::new(),
        }
    }
}

impl Example {
    fn collect_types<'a>(&'a mut self, types: &mut Vec<&'a mut Ty>) {
        if let ExampleForm::Variant { type_args, .. } = &mut self.form {
            types.extend(type_args);
        }
        for field in &mut self.fields {
            ensure_stack(|| field.collect_types(types));
        }
    }
}

impl From<Clash> for Problem {
    fn from(clash: Clash) -> Self {
        Self::error(clash.at, NameFault::Clash(clash))
    }
}

impl From<NameFault> for Fault {
    fn from(fault: NameFault) -> Self {
        Self::Name(fault)
    }
}

impl From<TypeFault> for Fault {
    fn from(fault: TypeFault) -> Self {
        Self::Type(fault)
    }
}

impl From<PatternFault> for Fault {
    fn from(fault: PatternFault) -> Self {
        Self::Pattern(fault)
    }
}

impl From<UnificationFault> for Fault {
    fn from(fault: UnificationFault) -> Self {
        Self::Unification(fault)
    }
}
