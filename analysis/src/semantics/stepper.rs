//! One reduction at a time, by substitution.

mod folding;
mod listing;
mod reduce;
mod rule_names;

use super::term::*;
use crate::file::CheckedFile;
use crate::file::Fragment;
use crate::hir::{BinaryOp, BinderKind, SymbolId};
use crate::names::Name;
use crate::run::{Budget, Limit, Outcome, Plan, REPORT_BYTES, Report, Setting};
pub use listing::{Marked, State, Step, Steps, steps};
use rule_names::Reduction;
pub use rule_names::congruence;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

use treadle_syntax::{Code, Diagnostic, TextRange};

/// The steps that one library call may hide.
const HIDDEN_STEPS: usize = 1_000_000;
/// How much of a program's output is kept.
const OUTPUT_BYTES: usize = 32 << 20;
const PENDING_TERMS: usize = 1_000_000;

/// The program's report by the stepper's rules, with no term printed but the last.
pub fn evaluate_by_steps(file: &CheckedFile, limit: usize, setting: &Setting) -> Report {
    let plan = match Plan::new(file, None) {
        Ok(plan) => plan,
        Err(diagnostics) => return Report::rejected(diagnostics),
    };
    let mut stepper = Stepper::new(&plan.code, &setting.budget, &setting.arguments);
    let failure = stepper.advance(limit).err();
    let value = stepper
        .is_done()
        .then(|| stepper.print(&stepper.focus, REPORT_BYTES));
    let outcome = match &failure {
        Some(failure) => Outcome::of_failure(failure),
        None if value.is_some() => Outcome::Value,
        None => Outcome::Limit,
    };
    Report {
        outcome,
        ty: None,
        value,
        output: stepper.output(),
        diagnostics: Vec::from_iter(failure),
    }
}

/// Whether it reaches a value or an error in `limit` steps.
pub fn ends_within(code: &Fragment, limit: usize, budget: &Budget) -> bool {
    let mut stepper = Stepper::new(code, budget, &[]);
    match stepper.advance(limit) {
        Ok(()) => stepper.is_done(),
        Err(error) => !error.code.is_limit(),
    }
}

/// The rules of the first `limit` steps, and whether the last is one whose premises fail.
pub fn rules_used(code: &Fragment, limit: usize, budget: &Budget) -> (Vec<&'static str>, bool) {
    let language = code.item.file.language();
    let mut stepper = Stepper::new(code, budget, &[]);
    let mut rules = Vec::new();
    while !stepper.is_done() && rules.len() < limit {
        let redex = stepper.focus.clone();
        match stepper.step() {
            Ok(reduction) => rules.push(rule_names::reduction(language, reduction)),
            Err(_) => {
                rules.push(rule_names::failing(language, &redex));
                return (rules, true);
            }
        }
    }
    (rules, false)
}

/// What kind of value a run by the rules alone ended in.
pub enum Bare {
    Function,
    /// A constructor that has not been applied, be it one with no fields.
    Constructor(SymbolId),
    /// A variant with fields.
    Applied,
    Printed(String),
}

/// Runs code that may be ill-typed, which the rules can do and the machine cannot.
pub fn evaluate_unchecked(code: &Fragment, budget: &Budget) -> Result<Bare, Diagnostic> {
    let mut stepper = Stepper::new(code, budget, &[]);
    stepper.advance(usize::MAX)?;
    Ok(match stepper.focus.kind() {
        Kind::Lambda(_) | Kind::Global(..) => Bare::Function,
        Kind::Construct(Constructor { id: Some(id), .. }) => Bare::Constructor(*id),
        Kind::Call => Bare::Applied,
        _ => Bare::Printed(stepper.print(&stepper.focus, REPORT_BYTES)),
    })
}

/// The term after `count` steps, or the value if that comes first.
pub fn term_after(code: &Fragment, count: usize, budget: &Budget) -> Result<String, Diagnostic> {
    let mut stepper = Stepper::new(code, budget, &[]);
    stepper.advance(count)?;
    let term = stepper.whole(stepper.focus.clone());
    Ok(if matches!(term.kind(), Kind::Lambda(_)) {
        "<function>".into()
    } else {
        stepper.print(&term, REPORT_BYTES)
    })
}

/// The PCF term that the step with this number, from 1, starts from. With no number it is the
/// expression itself, once the definitions around it are in place.
pub fn term_before(code: &Fragment, step: Option<usize>, budget: &Budget) -> Result<Term, String> {
    let mut stepper = Stepper::new(code, budget, &[]);
    let mut definitions = code.definitions.len() + code.locals.len();
    for taken in 0.. {
        if step.map_or(definitions == 0, |step| taken + 1 >= step) {
            break;
        } else if taken == HIDDEN_STEPS {
            return Err("more than 1,000,000 steps come before this one".into());
        }
        definitions = definitions.saturating_sub(usize::from(stepper.context.is_empty()));
        stepper
            .advance(1)
            .map_err(|error| format!("the run ends before this step: {}", error.message))?;
        if step.is_some() && stepper.is_done() {
            return Err(format!("the run has no step {}", step.unwrap_or_default()));
        }
    }
    Ok(stepper.term())
}

/// A named function, a variable or a lazy value.
struct Cell {
    name: Name,
    kind: BinderKind,
    content: Term,
    /// For a lazy value, whether `content` is its result.
    computed: bool,
}

/// Why a redex has no rule.
enum Stuck {
    Error(Code, String),
    Limit(Limit),
}

pub struct Stepper<'a> {
    file: &'a CheckedFile,
    budget: &'a Budget,
    arguments: &'a [String],
    range: TextRange,
    builder: Builder,
    /// The terms around the focus, outermost first, each with the position of the hole.
    context: Vec<(Term, usize)>,
    /// The next redex, or the final value.
    focus: Term,
    store: Vec<Cell>,
    /// The positions in the store of the cells that are shown.
    variables: Vec<usize>,
    /// How many cells have had each name.
    names: FxHashMap<Name, usize>,
    /// The names that binders have been shown by, which their cells will take.
    renamed: RefCell<Renamings>,
    library: FxHashMap<SymbolId, Term>,
    output: Vec<u8>,
    /// The shortest that the context has been since this was last set.
    shallowest: usize,
}

impl<'a> Stepper<'a> {
    fn new(code: &Fragment<'a>, budget: &'a Budget, arguments: &'a [String]) -> Self {
        let mut builder = Builder::new(Purpose::Stepping);
        let term = builder.fragment(code);
        Self {
            builder,
            arguments,
            range: code.range(),
            ..Self::resume(code.item.file, term, budget)
        }
    }

    /// A stepper for a term that needs no store.
    pub fn resume(file: &'a CheckedFile, focus: Term, budget: &'a Budget) -> Self {
        let mut stepper = Self {
            file,
            budget,
            arguments: &[],
            range: TextRange::default(),
            builder: Builder::new(Purpose::Stepping),
            context: Vec::new(),
            focus,
            store: Vec::new(),
            variables: Vec::new(),
            names: FxHashMap::default(),
            renamed: RefCell::default(),
            library: FxHashMap::default(),
            output: Vec::new(),
            shallowest: 0,
        };
        stepper.refocus(0);
        stepper
    }

    fn output(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    fn is_done(&self) -> bool {
        self.focus.is_value()
    }

    pub fn advance(&mut self, count: usize) -> Result<(), Diagnostic> {
        for _ in 0..count {
            if self.is_done() {
                break;
            }
            self.step()?;
        }
        Ok(())
    }

    pub fn term(&self) -> Term {
        self.whole(self.focus.clone())
    }

    /// Moves the focus to the next redex, left to right, without leaving the first `floor` terms of
    /// the context.
    fn refocus(&mut self, floor: usize) {
        loop {
            let parts = self.focus.parts();
            let strict = match self.focus.kind() {
                _ if self.focus.is_value() => match self.context.len() > floor {
                    true => {
                        let (parent, position) = self.context.pop().expect("it is above the floor");
                        self.focus = parent.with_part(position, self.focus.clone());
                        self.shallowest = self.shallowest.min(self.context.len());
                        continue;
                    }
                    false => return,
                },
                Kind::Let(definitions, _) => {
                    0..usize::from(matches!(definitions[0], Definition::Val { .. }))
                }
                Kind::If
                | Kind::Sequence
                | Kind::Match(..)
                | Kind::Binary(BinaryOp::And | BinaryOp::Or) => 0..1,
                Kind::Assign => 1..2,
                Kind::Fix(_) => 0..0,
                _ => 0..parts.len(),
            };
            let Some(position) = strict
                .into_iter()
                .find(|position| !parts[*position].is_value())
            else {
                return;
            };
            let part = parts[position].clone();
            self.context
                .push((std::mem::replace(&mut self.focus, part), position));
        }
    }

    fn step(&mut self) -> Result<Reduction, Diagnostic> {
        let floor = self.context.len();
        let range = self.focus.range();
        let reduction = self.reduce_focus(range)?;
        if reduction == Reduction::Library {
            for hidden in 0.. {
                self.refocus(floor);
                if self.focus.is_value() {
                    break;
                } else if hidden == HIDDEN_STEPS {
                    let message = "this library call takes more than the limit of 1,000,000 steps";
                    return Err(Diagnostic::error(
                        Code::SizeLimit,
                        range.unwrap_or(self.range),
                        message,
                    ));
                }
                self.reduce_focus(range)?;
            }
        }
        self.refocus(0);
        Ok(reduction)
    }

    fn reduce_focus(&mut self, outer: Option<TextRange>) -> Result<Reduction, Diagnostic> {
        let redex = self.focus.clone();
        let room = if self.context.len() < PENDING_TERMS {
            Ok(())
        } else {
            Err(Limit::Memory)
        };
        let range = redex.range().or(outer).unwrap_or(self.range);
        let may_go_on = self.budget.check().and(room).map_err(Stuck::Limit);
        match may_go_on.and_then(|()| self.reduce(&redex)) {
            Ok((reduction, result)) => {
                self.focus = result;
                Ok(reduction)
            }
            Err(Stuck::Error(code, message)) => Err(Diagnostic::error(code, range, message)),
            Err(Stuck::Limit(limit)) => Err(self.budget.exceeded(limit, range)),
        }
    }

    fn whole(&self, focus: Term) -> Term {
        self.context
            .iter()
            .rfold(focus, |inner, (parent, position)| {
                parent.with_part(*position, inner)
            })
    }

    /// Whether a printed term may hold this name with no binder for it.
    fn is_folded(&self, name: &Name) -> bool {
        self.names.contains_key(name)
            || self.builder.unbound.contains(name)
            || self
                .file
                .scope
                .library
                .is_some_and(|library| library.scope.declares(crate::hir::Namespace::Value, name))
    }

    fn print(&self, term: &Term, limit: usize) -> String {
        self.with_printer(limit, &|_| false, |printer| printer.print(term))
    }

    fn with_printer<T>(
        &self,
        limit: usize,
        is_also_folded: &dyn Fn(&Name) -> bool,
        print: impl FnOnce(Printer) -> T,
    ) -> T {
        let language = self.file.language();
        let is_folded = |name: &Name| self.is_folded(name) || is_also_folded(name);
        let renamed = &mut self.renamed.borrow_mut();
        print(Printer::new(
            language,
            Style::default(),
            limit,
            &is_folded,
            renamed,
        ))
    }
}
