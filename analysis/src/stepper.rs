//! The stepper: evaluates a term one reduction at a time, by substitution, as the handouts do. It is
//! slow and shares no rule with the VM, so each tests the other.

mod binding;
mod equality;
mod folding;
mod order;
mod reduce;
mod result;
mod state;
mod stuck;

use crate::base::Name;
use crate::file::CheckedFile;
use crate::file::Fragment;
use crate::hir::{BinderKind, SymbolId};
use crate::rule_names::Rule;
use crate::runtime::{Budget, Claim, Limit, REPORT_BYTES};
use crate::term::*;
pub use result::{UncheckedValue, evaluate_unchecked, run};
use rustc_hash::FxHashMap;
pub use state::{Marked, State, Viewer, WIDTH};
use std::cell::RefCell;
use stuck::Stuck;

use treadle_syntax::description::{Construct, RunFault};
use treadle_syntax::{Code, Diagnostic, TextRange};

/// The steps that one library call may hide.
const HIDDEN_STEPS: usize = 1_000_000;
/// How much of a program's output is kept.
const OUTPUT_BYTES: usize = 32 << 20;
/// Where a step's term is cut.
const TERM_BYTES: usize = 20_000;
const PENDING_TERMS: usize = 1_000_000;
/// A cell of the store with its name, in tables that double as they grow.
const CELL_BYTES: usize = 256;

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

/// The place in a PCF run that a derivation starts from.
#[derive(Clone, Copy)]
pub enum Start {
    /// Before the step with this number, from 1.
    Step(usize),
    /// Once this many of the definitions around the expression are in place.
    AfterDefinitions(usize),
}

pub fn term_before(code: &Fragment, start: Start, budget: &Budget) -> Result<Term, String> {
    let mut stepper = Stepper::new(code, budget, &[]);
    let mut definitions = 0;
    for taken in 0.. {
        match start {
            Start::Step(step) if taken + 1 >= step => break,
            Start::AfterDefinitions(count) if definitions == count => break,
            _ if taken == HIDDEN_STEPS => {
                return Err("more than 1,000,000 steps come before this one".into());
            }
            _ => definitions += usize::from(stepper.context.is_empty()),
        }
        stepper
            .advance(1)
            .map_err(|error| format!("the run ends before this step: {}", error.message))?;
        if let Start::Step(step) = start
            && stepper.is_done()
        {
            return Err(format!("the run has no step {step}"));
        }
    }
    Ok(stepper.term())
}

/// A named function, a variable, a lazy value or a box.
struct Cell {
    name: Name,
    kind: BinderKind,
    content: Term,
    /// For a lazy value, whether `content` is its result.
    computed: bool,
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
    /// How many cells and folded functions have had each name.
    names: FxHashMap<Name, usize>,
    /// The names that binders have been shown by, which their cells will take.
    renamed: RefCell<Renamings>,
    library: FxHashMap<SymbolId, Term>,
    output: Vec<u8>,
    /// The shortest that the context has been during the last step.
    shallowest: usize,
    has_stepped: bool,
    /// The kind of the error that has ended the run.
    fault: Option<RunFault>,
    claim: Claim<'a>,
    /// What this thread's terms took before the run.
    earlier_term_bytes: usize,
}

impl<'a> Stepper<'a> {
    pub fn new(code: &Fragment<'a>, budget: &'a Budget, arguments: &'a [String]) -> Self {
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
            has_stepped: false,
            fault: None,
            claim: Claim::new(budget),
            earlier_term_bytes: live_term_bytes(),
        };
        stepper.refocus(0);
        stepper
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    pub fn is_done(&self) -> bool {
        self.focus.is_value() && self.context.is_empty()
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

    /// The next redex, or the final value.
    pub fn focus(&self) -> &Term {
        &self.focus
    }

    pub fn term(&self) -> Term {
        self.whole(self.focus.clone())
    }

    /// Takes one step. A step of the library goes on until the library's code returns, or calls a
    /// function of the program.
    pub fn step(&mut self) -> Result<Rule, Diagnostic> {
        let depth = self.depth_of_step();
        self.shallowest = depth;
        self.has_stepped = true;
        let range = self.focus.range();
        let resumes_library = self.is_in_library();
        let mut rule = self.reduce_focus(range)?;
        if resumes_library || rule == Rule::Library {
            rule = Rule::Library;
            for hidden in 0.. {
                self.refocus(depth);
                if !self.is_in_library() {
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
        Ok(rule)
    }

    /// Whether the next redex is the library's own work. Only the program's code has ranges.
    fn is_in_library(&self) -> bool {
        let calls_program = || {
            let Kind::Call = self.focus.kind() else {
                return false;
            };
            let callee = &self.focus.parts()[0];
            let function = match callee.kind() {
                Kind::Global(global, _) => match global.home {
                    Home::Store(cell) => &self.store[cell].content,
                    Home::Library(_) | Home::Folded => return false,
                },
                _ => callee,
            };
            function.range().is_some()
        };
        !self.focus.is_value() && self.focus.range().is_none() && !calls_program()
    }

    /// How many terms lie around the one that the next step rewrites. That is the redex, or all of
    /// the library's code around it.
    fn depth_of_step(&self) -> usize {
        if !self.is_in_library() {
            return self.context.len();
        }
        let written = (self.context.iter()).rposition(|(term, _)| term.range().is_some());
        written.map_or(0, |position| position + 1)
    }

    /// The same for a call: if the redex is the head of a curried application, all of that counts.
    pub fn depth_of_call(&self) -> usize {
        let is_head = |(parent, position): &&(Term, usize)| {
            *position == 0 && matches!(parent.kind(), Kind::Call | Kind::TypeApply(_))
        };
        let around = &self.context[..self.depth_of_step()];
        around.len() - around.iter().rev().take_while(is_head).count()
    }

    /// Whether the call that was made at this depth has given its value.
    pub fn has_returned(&self, depth: usize) -> bool {
        self.is_done() || self.shallowest < depth
    }

    fn reduce_focus(&mut self, outer: Option<TextRange>) -> Result<Rule, Diagnostic> {
        let redex = self.focus.clone();
        let room = if self.context.len() < PENDING_TERMS {
            self.claim.resize(self.bytes())
        } else {
            Err(Limit::Memory)
        };
        let range = redex.range().or(outer).unwrap_or(self.range);
        let may_go_on = self.budget.check().and(room).map_err(Stuck::Limit);
        match may_go_on.and_then(|()| self.reduce(&redex)) {
            Ok((rule, result)) => {
                self.focus = result;
                Ok(rule)
            }
            Err(stuck) => {
                if let Stuck::Error(error) = &stuck {
                    self.fault = error.fault();
                }
                Err(self.explain(stuck, &redex, range))
            }
        }
    }

    /// Roughly the memory that the run holds.
    fn bytes(&self) -> usize {
        live_term_bytes().saturating_sub(self.earlier_term_bytes)
            + self.store.len() * CELL_BYTES
            + self.context.capacity() * size_of::<(Term, usize)>()
            + self.output.capacity()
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
        // There a name is meant to be captured, or cannot be: a function's name is no variable.
        let language = self.file.language();
        if language.has_dynamic_scope() || language.has(Construct::FirstOrderFunctions) {
            return false;
        }
        self.names.contains_key(name)
            || self.builder.unbound.contains(name)
            || self
                .file
                .scope
                .library
                .is_some_and(|library| library.scope.declares(crate::hir::Namespace::Value, name))
    }

    /// A name to fold something under: as `var` is shown, unless an earlier one has that name.
    fn new_name(&mut self, var: &Var) -> Name {
        let promised = self.renamed.get_mut().remove(&var.id);
        let mut name = promised.unwrap_or(var.name.clone());
        while self.is_folded(&name) || self.renamed.get_mut().values().any(|shown| *shown == name) {
            let count = self.names.entry(var.name.clone()).or_default();
            *count += 1;
            name = Name::new(&format!("{}_{count}", var.name));
        }
        self.names.insert(name.clone(), 1);
        name
    }

    pub fn print(&self, term: &Term, limit: usize) -> String {
        self.with_printer(limit, |printer| printer.print(term))
    }

    fn with_printer<T>(&self, limit: usize, print: impl FnOnce(Printer) -> T) -> T {
        let language = self.file.language();
        let is_folded = |name: &Name| self.is_folded(name);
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
