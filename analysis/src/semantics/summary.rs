//! The short form of a typing derivation, read from the trace of the real checker. It keeps the
//! derived forms, merges some rules, and shows only the names that are used.

use super::Derivation;
use super::subjects::typing_subject;
use crate::check::rule_names::{self, Declarations};
use crate::check::trace::{Fact, Step, Subject, Trace};
use crate::diagnostics::{self, Role};
use crate::dialects::{LocalDefinitions, Notation};
use crate::file::{CheckedFile, ItemView};
use crate::hir::{Anchor, ExprId, Namespace, UseId};
use crate::names::CUT_MARK;
use crate::types::{self, Ty};
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use treadle_syntax::{Diagnostic, TextRange, TextSize};

const DEEPEST: usize = 200;
const MOST_JUDGEMENTS: usize = 3_000;
const SUBJECT_BYTES: usize = 60;
const TYPE_BYTES: usize = 200;
const SHOWN_BINDINGS: usize = 6;
/// How many of an expression's names are looked at for its environment.
const SCANNED_NAMES: usize = 2_000;
const SCANNED_PROBLEMS: usize = 100;

pub fn derivation(
    file: &CheckedFile,
    selection: Option<TextRange>,
) -> Result<Derivation, Vec<Diagnostic>> {
    let code = typing_subject(file, selection)?;
    let expr = code.expr.expect("a typing subject is an expression");
    let mut budget = MOST_JUDGEMENTS;
    Ok(match selection {
        Some(_) => Reader::new(code.item, Role::Selection).of_expr(expr, 0, &mut budget),
        None => program(&code.definitions, code.item, expr, 0, &mut budget),
    })
}

/// Top-level items are checked one by one; this joins their derivations by the rule for
/// definitions.
fn program(
    definitions: &[ItemView],
    result: ItemView,
    expr: ExprId,
    depth: usize,
    budget: &mut usize,
) -> Derivation {
    let Some(first) = definitions.first() else {
        return Reader::new(result, Role::Program).of_expr(expr, depth, budget);
    };
    if depth >= DEEPEST || *budget == 0 {
        return Derivation::cut();
    }
    let file = result.file;
    let def = first.body.definitions()[0];
    let mut range = first
        .def_source(def)
        .whole
        .cover(result.range(Anchor::Expr(expr)));
    if depth == 0 && file.dialect().notation.local_definitions == LocalDefinitions::LetInEnd {
        // The words around the definitions are part of the whole.
        range = file.trim(TextRange::up_to(TextSize::of(&file.text)));
    }
    let (rule, count) = match rule_names::declarations(file.language()) {
        Declarations::Listed { program_rule, .. } => (program_rule, definitions.len()),
        Declarations::Nested => {
            let group = definitions
                .iter()
                .take_while(|member| member.is_recursive());
            let rule = rule_names::scope(file.language(), &first.body.defs[def]);
            (rule, group.count().max(1))
        }
    };

    let mut premises = Vec::new();
    for definition in &definitions[..count] {
        if *budget > 0 {
            let reader = Reader::new(*definition, Role::Program);
            premises.extend(reader.premises(&reader.trace.roots, depth + 1, budget));
        }
    }
    premises.push(program(
        &definitions[count..],
        result,
        expr,
        depth + 1,
        budget,
    ));
    if depth == 0 {
        premises.extend(Reader::new(result, Role::Program).failures_of_result());
    }

    let readers = definitions.iter().chain([&result]).take(SCANNED_NAMES);
    let imports = readers.flat_map(|reader| reader.item.values.iter().flatten());
    let earlier = imports.filter(|symbol| {
        let position = file.scope.position(symbol.id.item);
        position.is_none_or(|position| position < first.position)
    });
    let used = earlier.map(|symbol| (&*symbol.name, &symbol.ty));
    let conclusion = judgement(*first, used, range, Some(result.checked().expr(expr)));
    Derivation {
        range: Some(range),
        ..Derivation::new(rule, conclusion, premises)
    }
}

/// Only the names that are used, each once.
fn environment<'a>(notation: &Notation, used: impl Iterator<Item = (&'a str, &'a Ty)>) -> String {
    let mut seen = FxHashSet::default();
    let mut bindings = Vec::new();
    for (name, ty) in used.filter(|(name, _)| seen.insert(*name)) {
        if bindings.len() == SHOWN_BINDINGS {
            bindings.push(CUT_MARK.into());
            break;
        }
        let ty = types::show(notation, ty, TYPE_BYTES);
        bindings.push(format!("{name}{}{ty}", notation.colon));
    }
    if bindings.is_empty() {
        "∅".into()
    } else {
        bindings.join(", ")
    }
}

/// `Γ ⊢ e : τ`, for the code at `range`. A definition has no type.
fn judgement<'a>(
    item: ItemView,
    used: impl Iterator<Item = (&'a str, &'a Ty)>,
    range: TextRange,
    ty: Option<&Ty>,
) -> String {
    let notation = &item.file.dialect().notation;
    let environment = environment(notation, used);
    let subject = item.code_within(range, SUBJECT_BYTES);
    match ty.map(|ty| types::show(notation, ty, TYPE_BYTES)) {
        Some(ty) => format!("{environment} ⊢ {subject} {} {ty}", notation.judgement.sign),
        None => format!("{environment} ⊢ {subject}"),
    }
}

/// One item, checked with the trace on.
struct Reader<'a> {
    item: ItemView<'a>,
    role: Role,
    trace: Box<Trace>,
    /// The uses of names, in the order of the text.
    uses: Vec<(TextRange, UseId)>,
    /// Problems that the checker does not see, each a failed premise of the smallest judgement
    /// around it.
    unchecked: RefCell<Vec<Diagnostic>>,
}

impl<'a> Reader<'a> {
    fn new(item: ItemView<'a>, role: Role) -> Self {
        let names = item.body.uses.iter().map(|(name, _)| name);
        let mut uses: Vec<_> = names
            .map(|name| (item.range(Anchor::Use(name)), name))
            .collect();
        uses.sort_by_key(|(range, _)| range.start());

        let problems = item.checked().problems.iter().take(SCANNED_PROBLEMS);
        let seen: Vec<_> = problems
            .map(|problem| diagnostics::code_of(item, problem))
            .collect();
        let mut unchecked = diagnostics::of_item_briefly(item, Role::Selection);
        unchecked.retain(|diagnostic| diagnostic.is_error() && !seen.contains(&diagnostic.code));

        Self {
            item,
            role,
            trace: item.trace(),
            uses,
            unchecked: unchecked.into(),
        }
    }

    fn failures_of_result(&self) -> Vec<Derivation> {
        let after_result = self.trace.roots.get(1..).unwrap_or_default();
        let mut budget = MOST_JUDGEMENTS;
        self.premises(after_result, 0, &mut budget)
    }

    fn of_expr(&self, expr: ExprId, depth: usize, budget: &mut usize) -> Derivation {
        let derives =
            |step: &&Step| matches!(step.subject, Subject::Expr(derived) if derived == expr);
        let Some(step) = self.trace.steps.iter().find(derives) else {
            return Derivation::cut();
        };
        let mut derivation = self.read(step, depth, budget);
        if depth == 0 && self.role == Role::Program {
            derivation.premises.extend(self.failures_of_result());
        }
        derivation.failed |= derivation.premises.iter().any(|premise| premise.failed);
        derivation
    }

    fn premises(&self, steps: &[usize], depth: usize, budget: &mut usize) -> Vec<Derivation> {
        let mut premises = Vec::new();
        for step in steps {
            if *budget == 0 || depth >= DEEPEST {
                premises.push(Derivation::cut());
                break;
            }
            premises.push(self.read(&self.trace.steps[*step], depth, budget));
        }
        premises
    }

    fn read(&self, step: &Step, depth: usize, budget: &mut usize) -> Derivation {
        let item = self.item;
        *budget = budget.saturating_sub(1);
        let mut premises = self.premises(&step.premises, depth + 1, budget);
        let (range, ty) = match &step.subject {
            // A fact that no rule concludes does not hold.
            Subject::Fact(fact) if step.rule.is_empty() => {
                return Derivation {
                    premises,
                    ..Derivation::failure(self.statement(fact))
                };
            }
            Subject::Fact(fact) => {
                return Derivation::new(step.rule, self.statement(fact), premises);
            }
            Subject::Failure(problem) => {
                let message = diagnostics::message_of(item, problem, &|ty| self.show(ty));
                return Derivation::failure(message);
            }
            Subject::Omission(site) => {
                let message = format!("{} needs its type arguments", item.quoted(*site));
                return Derivation::failure(message);
            }
            Subject::Expr(expr) => (item.range(Anchor::Expr(*expr)), Some(&step.ty)),
            Subject::Rest(expr, def) => {
                let end = item.range(Anchor::Expr(*expr)).end();
                (
                    item.def_source(*def).whole.cover_offset(end),
                    Some(&step.ty),
                )
            }
            Subject::Def(def) => (item.def_source(*def).whole, None),
        };
        let mut unchecked = self.unchecked.borrow_mut();
        let inside = unchecked.extract_if(.., |error| range.contains_range(error.range));
        premises.extend(inside.map(|error| Derivation::failure(error.message)));
        let conclusion = judgement(item, self.free_names(&step.subject, range), range, ty);
        Derivation {
            range: Some(range),
            ..Derivation::new(step.rule, conclusion, premises)
        }
    }

    fn show(&self, ty: &Ty) -> String {
        types::show(&self.item.file.dialect().notation, ty, TYPE_BYTES)
    }

    fn statement(&self, fact: &Fact) -> String {
        let environment = self.item.file.dialect().notation.judgement.environment;
        match fact {
            Fact::WellFormed(ty) => format!("{environment} ⊢ {}", self.show(ty)),
            Fact::Subtype { sub, sup } => format!("{} <: {}", self.show(sub), self.show(sup)),
        }
    }

    /// The values that the subject at `range` takes from its environment, with their types.
    fn free_names(
        &self,
        subject: &Subject,
        range: TextRange,
    ) -> impl Iterator<Item = (&'a str, &'a Ty)> {
        let item = self.item;
        let first = self
            .uses
            .partition_point(|(used, _)| used.start() < range.start());
        let inside = self.uses[first..]
            .iter()
            .take_while(move |(used, _)| used.end() <= range.end());
        inside.take(SCANNED_NAMES).filter_map(move |(_, name)| {
            let symbol = item.resolve(*name)?;
            let owner = item.file.item_of(symbol.item)?;
            let binder = &owner.body.binders[symbol.binder];
            let is_own_name = owner.def_of(symbol.binder).is_some()
                && matches!(*subject, Subject::Def(def) if binder.def == Some(def));
            let is_bound = symbol.item == item.item.key
                && range.contains_range(owner.range(Anchor::Symbol(symbol)))
                && !is_own_name;
            let is_free_value = binder.kind.namespace() == Namespace::Value && !is_bound;
            is_free_value.then(|| (&*binder.name, owner.checked().binder(symbol.binder)))
        })
    }
}
