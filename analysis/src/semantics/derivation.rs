//! Proof trees, read from the trace of the real checker.

use crate::check::Checked;
use crate::check::rule_names::{self, Declarations};
use crate::check::trace::{Fact, Step, Subject};
use crate::diagnostics::{self, Role};
use crate::dialects::LocalDefinitions;
use crate::file::CheckedFile;
use crate::file::ItemView;
use crate::hir::{Anchor, ExprId, Namespace, UseId};
use crate::names::CUT_MARK;
use crate::types::{self, Ty};
use treadle_syntax::{Code, Diagnostic, TextRange};

const DEEPEST: usize = 200;
const MOST_JUDGEMENTS: usize = 3_000;
const SUBJECT_BYTES: usize = 60;
const TYPE_BYTES: usize = 200;
const SHOWN_BINDINGS: usize = 6;
/// How many of an expression's names are looked at for its environment.
const SCANNED_NAMES: usize = 2_000;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    pub rule: String,
    pub conclusion: String,
    /// Whether the conclusion does not hold, because this premise or one above it fails.
    pub failed: bool,
    pub premises: Vec<Derivation>,
}

impl Derivation {
    fn new(rule: &str, conclusion: String, premises: Vec<Derivation>) -> Self {
        Self { rule: rule.into(), conclusion, failed: premises.iter().any(|premise| premise.failed), premises }
    }

    fn cut() -> Self {
        Self::new("", format!("{CUT_MARK} (cut here; select a smaller expression)"), Vec::new())
    }

    /// A tree for the terminal, each conclusion above its premises.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, "", "");
        text
    }

    fn write(&self, text: &mut String, first: &str, rest: &str) {
        let rule = if self.rule.is_empty() { String::new() } else { format!("   [{}]", self.rule) };
        *text += &format!("{first}{}{}{rule}\n", if self.failed { "✗ " } else { "" }, self.conclusion);
        for (n, premise) in self.premises.iter().enumerate() {
            let (branch, trunk) = if n + 1 == self.premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            premise.write(text, &format!("{rest}{branch}"), &format!("{rest}{trunk}"));
        }
    }
}

impl CheckedFile {
    /// The derivation of the selected expression, or of the whole program.
    pub fn derivation(&self, selection: Option<TextRange>) -> Result<Derivation, Vec<Diagnostic>> {
        let refusal =
            |message: String| vec![Diagnostic::error(Code::InvalidSelection, selection.unwrap_or_default(), message)];
        if !self.dialect().typed {
            return Err(refusal(format!(
                "{} has no static types, so it has no typing derivations",
                self.language().name()
            )));
        }
        let subject = self
            .subjects(selection)?
            .into_iter()
            .rev()
            .find_map(|(definitions, item, expr)| Some((definitions, item, expr?)));
        let (definitions, item, expr) = subject.ok_or_else(|| refusal("there is no expression to derive".into()))?;
        let mut budget = MOST_JUDGEMENTS;
        if definitions.is_empty() {
            return Ok(Reader::new(item, selection.is_none()).of_expr(expr, 0, &mut budget));
        }
        Ok(self.program(&definitions, item, expr, 0, &mut budget))
    }

    /// Top-level items are checked one by one; this joins their derivations by the rule for definitions.
    fn program(
        &self,
        definitions: &[ItemView],
        item: ItemView,
        expr: ExprId,
        depth: usize,
        budget: &mut usize,
    ) -> Derivation {
        let (dialect, Some(first)) = (self.dialect(), definitions.first()) else {
            return Reader::new(item, true).of_expr(expr, depth, budget);
        };
        if depth >= DEEPEST || *budget == 0 {
            return Derivation::cut();
        }
        let (def, is_recursive) =
            (first.body.definitions()[0], |view: &&ItemView| view.body.is_recursive(view.body.definitions()));
        let (rule, count) = match rule_names::declarations(self.language()) {
            Declarations::Listed { program_rule, .. } => (program_rule, definitions.len()),
            Declarations::Nested => (
                rule_names::scope(self.language(), &first.body.defs[def]),
                definitions.iter().take_while(is_recursive).count().max(1),
            ),
        };
        let mut premises = Vec::new();
        for definition in &definitions[..count] {
            if *budget > 0 {
                let reader = Reader::new(*definition, true);
                premises.extend(reader.premises(&reader.trace().roots, depth + 1, budget));
            }
        }
        premises.push(self.program(&definitions[count..], item, expr, depth + 1, budget));
        premises.extend((depth == 0).then(|| Reader::new(item, true).failures_of_result()).into_iter().flatten());
        let range = first.def_source(def).whole.cover(item.range(Anchor::Expr(expr)));
        let range = if depth == 0 && dialect.notation.local_definitions == LocalDefinitions::LetInEnd {
            self.trim(TextRange::up_to(treadle_syntax::TextSize::of(&self.text)))
        } else {
            range
        };
        let readers = definitions.iter().chain([&item]).take(SCANNED_NAMES);
        let used = readers
            .flat_map(|view| view.item.values.iter().flatten())
            .filter(|symbol| self.scope.position(symbol.id.item).is_none_or(|position| position < first.position));
        let environment = environment(self, used.map(|symbol| (&*symbol.name, &symbol.ty)));
        Derivation::new(
            rule,
            judgement(self, &environment, &first.code_within(range, SUBJECT_BYTES), Some(item.checked().expr(expr))),
            premises,
        )
    }
}

/// Only the names that are used, each once.
fn environment<'a>(file: &CheckedFile, used: impl Iterator<Item = (&'a str, &'a Ty)>) -> String {
    let (notation, mut seen) = (&file.dialect().notation, rustc_hash::FxHashSet::default());
    let mut used = used.filter(|(name, _)| seen.insert(*name));
    let mut bindings: Vec<String> = used
        .by_ref()
        .take(SHOWN_BINDINGS)
        .map(|(name, ty)| format!("{name}{}{}", notation.colon, types::show(notation, ty, TYPE_BYTES)))
        .collect();
    bindings.extend(used.next().map(|_| CUT_MARK.into()));
    if bindings.is_empty() { "∅".into() } else { bindings.join(", ") }
}

fn judgement(file: &CheckedFile, environment: &str, subject: &str, ty: Option<&Ty>) -> String {
    let notation = &file.dialect().notation;
    format!(
        "{environment} ⊢ {subject}{}",
        ty.map_or_else(String::new, |ty| format!(
            " {} {}",
            notation.judgement.sign,
            types::show(notation, ty, TYPE_BYTES)
        ))
    )
}

/// One item, checked with the trace on.
struct Reader<'a> {
    item: ItemView<'a>,
    checked: Checked,
    /// The uses of values' names, in the order of the text.
    uses: Vec<(TextRange, UseId)>,
    /// Problems that the checker does not see, each a failed premise of the smallest judgement around it.
    unchecked: std::cell::RefCell<Vec<Diagnostic>>,
    as_program: bool,
}

impl<'a> Reader<'a> {
    fn new(item: ItemView<'a>, as_program: bool) -> Self {
        let mut uses: Vec<_> = item.body.uses.iter().map(|(name, _)| (item.range(Anchor::Use(name)), name)).collect();
        uses.sort_by_key(|(range, _)| range.start());
        let mut unchecked = diagnostics::of_item_briefly(item, Role::Selection);
        unchecked.retain(|diagnostic| {
            diagnostic.is_error()
                && !item
                    .checked()
                    .problems
                    .iter()
                    .take(100)
                    .any(|problem| diagnostics::code_of(item, problem) == diagnostic.code)
        });
        Self { item, checked: item.check(true), uses, unchecked: unchecked.into(), as_program }
    }

    fn trace(&self) -> &crate::check::trace::Trace {
        self.checked.trace.as_ref().expect("it was checked with the trace on")
    }

    fn failures_of_result(&self) -> Vec<Derivation> {
        self.premises(self.trace().roots.get(1..).unwrap_or_default(), 0, &mut MOST_JUDGEMENTS.clone())
    }

    fn of_expr(&self, expr: ExprId, depth: usize, budget: &mut usize) -> Derivation {
        let step =
            self.trace().steps.iter().find(|step| matches!(step.subject, Subject::Expr(derived) if derived == expr));
        let Some(mut derivation) = step.map(|step| self.read(step, depth, budget)) else { return Derivation::cut() };
        derivation
            .premises
            .extend((depth == 0 && self.as_program).then(|| self.failures_of_result()).into_iter().flatten());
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
            premises.push(self.read(&self.trace().steps[*step], depth, budget));
        }
        premises
    }

    fn read(&self, step: &Step, depth: usize, budget: &mut usize) -> Derivation {
        let (item, file) = (self.item, self.item.file);
        *budget = budget.saturating_sub(1);
        let mut premises = self.premises(&step.premises, depth + 1, budget);
        let notation = &file.dialect().notation;
        let show = |ty: &Ty| types::show(notation, ty, TYPE_BYTES);
        let text = |fact: &Fact| match fact {
            Fact::WellFormed(ty) => format!("{} ⊢ {}", notation.judgement.environment, show(ty)),
            Fact::Subtype { sub, sup } => format!("{} <: {}", show(sub), show(sup)),
        };
        let (range, ty) = match &step.subject {
            // A fact that no rule concludes does not hold.
            Subject::Fact(statement) if step.rule.is_empty() => {
                return Derivation { premises, ..failure(text(statement)) };
            }
            Subject::Fact(statement) => return Derivation::new(step.rule, text(statement), premises),
            Subject::Failure(problem) => return failure(diagnostics::message_of(item, problem, &show)),
            Subject::Omission(site) => return failure(format!("{} needs its type arguments", item.quoted(*site))),
            Subject::Expr(expr) => (item.range(Anchor::Expr(*expr)), Some(&step.ty)),
            Subject::Rest(expr, def) => {
                (item.def_source(*def).whole.cover_offset(item.range(Anchor::Expr(*expr)).end()), Some(&step.ty))
            }
            Subject::Def(def) => (item.def_source(*def).whole, None),
        };
        premises.extend(
            self.unchecked
                .borrow_mut()
                .extract_if(.., |error| range.contains_range(error.range))
                .map(|error| failure(error.message)),
        );
        let inside = self.uses[self.uses.partition_point(|(used, _)| used.start() < range.start())..]
            .iter()
            .take_while(|(used, _)| used.end() <= range.end());
        let free = inside.take(SCANNED_NAMES).filter_map(|(_, name)| {
            let symbol = item.resolve(*name)?;
            let owner = file.item_of(symbol.item)?;
            let binder = &owner.body.binders[symbol.binder];
            let is_own_name = owner.def_of(symbol.binder).is_some()
                && matches!(step.subject, Subject::Def(def) if binder.def == Some(def));
            let is_bound = symbol.item == item.item.key
                && range.contains_range(owner.range(Anchor::Symbol(symbol)))
                && !is_own_name;
            (binder.kind.namespace() == Namespace::Value && !is_bound)
                .then(|| (&*binder.name, owner.checked().binder(symbol.binder)))
        });
        Derivation::new(
            step.rule,
            judgement(file, &environment(file, free), &item.code_within(range, SUBJECT_BYTES), ty),
            premises,
        )
    }
}

fn failure(conclusion: String) -> Derivation {
    Derivation { conclusion, failed: true, ..Derivation::default() }
}
