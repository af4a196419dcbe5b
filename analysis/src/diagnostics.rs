//! Turns the checker's problems into diagnostics, each with a range, a message and its fixes.

mod cascades;
mod draft;
mod repairs;
mod unbound;
mod wording;

use crate::check::problem::{Fault, PatternFault, Problem};
use crate::file::{CheckedFile, ItemView, Namesakes};
use crate::hir::{Anchor, Expr, MatchForm, Root, SymbolId};
use crate::types::{Ty, has};
use cascades::Lost;
use draft::Text;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use treadle_syntax::ast::Ast;
use treadle_syntax::description::Syntax;
use treadle_syntax::{Code, Diagnostic, Severity, TextRange, TextSize};

/// Repairs that search the scope are worked out for this many problems, which keeps reporting
/// linear.
const SEARCHED_IN_FILE: usize = 100;
const SEARCHED_IN_ITEM: usize = 20;
const UNUSED_HINTS: usize = 50;
const COURSE_WARNINGS_IN_EDITOR: usize = 100;
/// How many parts of one type are looked at for a shadowed name.
const SCANNED_PARTS: usize = 16;

/// What an item's expression is taken for. FABRIC restricts the type of a whole program's result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Program,
    Selection,
}

/// Everything wrong with the file, in the order of the text.
pub fn of_file(file: &CheckedFile) -> Vec<Diagnostic> {
    let mut searches = SEARCHED_IN_FILE;
    let mut found: Vec<_> = file.all_items().flat_map(course_warnings).collect();
    let lost = OnceCell::new();
    for item in file.all_items() {
        found.extend(render_all(item, Role::Program, &mut searches, &lost));
    }
    if file.is_library_text {
        // A library has no result, and leaves some bodies to the VM.
        let result = file.item(file.items.len() - 1).start();
        found.retain(|diagnostic| diagnostic.range.end() < result);
        return found;
    }
    found.extend(nothing_to_step(file));
    let is_read_whole = !found
        .iter()
        .any(|diagnostic| diagnostic.code.is_syntax() || diagnostic.code.is_limit());
    if is_read_whole {
        let used = file.used_values();
        // Under dynamic scope, any function that is called may use a name.
        let sound = (file.all_items()).filter(|item| {
            item.checked().problems.is_empty() && !file.language().has_dynamic_scope()
        });
        found.extend(
            sound
                .flat_map(|item| unused(item, &used))
                .take(UNUSED_HINTS),
        );
        found.extend(comment_warning(file));
    }
    found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    found
}

/// A file's diagnostics as an editor gets them after each key.
pub fn for_editor(all: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut course_warnings = 0;
    let is_kept = |diagnostic: &&Diagnostic| {
        let is_limited = diagnostic.code == Code::CourseSyntax;
        course_warnings += usize::from(is_limited);
        !is_limited || course_warnings <= COURSE_WARNINGS_IN_EDITOR
    };
    all.iter().filter(is_kept).cloned().collect()
}

/// One item's errors and warnings.
pub fn of_item(item: ItemView, role: Role) -> Vec<Diagnostic> {
    let mut searches = SEARCHED_IN_ITEM;
    course_warnings(item)
        .chain(render_all(item, role, &mut searches, &OnceCell::new()))
        .collect()
}

/// The same without the advice that takes a search of the scope.
pub fn of_item_briefly(item: ItemView, role: Role) -> Vec<Diagnostic> {
    course_warnings(item)
        .chain(render_all(
            item,
            role,
            &mut 0,
            &OnceCell::from(Lost::default()),
        ))
        .collect()
}

fn course_warnings(item: ItemView<'_>) -> impl Iterator<Item = Diagnostic> {
    let warnings = item.syntax().warnings.iter().cloned();
    warnings.map(move |warning| warning.map_ranges(|range| range + item.start()))
}

fn render_all(
    item: ItemView,
    role: Role,
    searches: &mut usize,
    lost: &OnceCell<Lost>,
) -> Vec<Diagnostic> {
    let syntax = item.syntax();
    let of_syntax = syntax.errors.iter().cloned();
    let mut found: Vec<_> = of_syntax
        .map(|diagnostic| diagnostic.map_ranges(|range| range + item.start()))
        .collect();
    for problem in item.problems() {
        if syntax.broken && cascades::may_cause(item, &problem) {
            offer_first_cases(item, &problem, &mut found[..syntax.errors.len()]);
        } else if matches!(problem.fault, Fault::Name(_) | Fault::Unification(_))
            && lost
                .get_or_init(|| Lost::new(item.file))
                .may_cause(item, &problem)
        {
            continue;
        } else if role == Role::Program || !problem.is_only_as_program() {
            found.push(render(item, &problem, *searches > 0));
            *searches = searches.saturating_sub(1);
        }
    }
    found
}

/// Gives the syntax error of a match with no cases the fix that writes them all.
fn offer_first_cases(item: ItemView, problem: &Problem, errors: &mut [Diagnostic]) {
    let Fault::Pattern(PatternFault::Missing { expr, .. }) = problem.fault else {
        return;
    };
    let Expr::Match { arms, form, .. } = &item.body.exprs[expr] else {
        return;
    };
    // PCF's `ifz` and `case` take names where the fix writes wildcards.
    let takes_patterns = item.file.language().syntax != Syntax::Pfpl || *form == MatchForm::Match;
    let whole = item.range(Anchor::Expr(expr));
    if arms.is_empty()
        && takes_patterns
        && let Some(error) = errors
            .iter_mut()
            .rfind(|error| whole.contains_range(error.range))
    {
        error.fixes.extend(render(item, problem, false).fixes);
    }
}

fn render(item: ItemView, problem: &Problem, thorough: bool) -> Diagnostic {
    let draft = wording::draft(item, problem);
    let range = item.range(problem.at);
    let locate = |(at, why): (Anchor, String)| Some((item.locate(at)?, why));
    let mut related: Vec<_> = draft.related.into_iter().filter_map(locate).collect();
    let namesakes = Namesakes::among(item, draft.message.types(), range.start());
    if thorough && item.file.types_may_shadow() {
        let shadowed = shadowed_names(item, &draft.message, &namesakes, range.start());
        for place in shadowed.into_iter().filter_map(locate) {
            if !related.contains(&place) {
                related.push(place);
            }
        }
    }
    let show = |ty: &Ty| {
        if thorough || !namesakes.is_empty() {
            item.show_type_among(ty, &namesakes, range.start())
        } else {
            item.file.show_type(ty)
        }
    };
    let diagnostic = Diagnostic {
        severity: problem.severity,
        code: draft.code,
        range,
        message: draft.message.render(item, &show),
        help: draft.help,
        related,
        fixes: Vec::new(),
    };
    match &draft.repair {
        Some(repair) if thorough || !repair.searches_scope() => {
            repairs::repair(item, diagnostic, repair)
        }
        _ => diagnostic,
    }
}

/// For each `?T?` in the message, the type that it stands for and the one that hides it.
fn shadowed_names(
    item: ItemView,
    message: &Text,
    namesakes: &Namesakes,
    offset: TextSize,
) -> Vec<(Anchor, String)> {
    let named = message.types().flat_map(|ty| {
        ty.parts_with(has::DATA | has::VAR | has::BASE)
            .take(SCANNED_PARTS)
    });
    let mut places = Vec::new();
    for ty in named {
        if let Some(hider) = item.hider_of_builtin(ty.head(), offset) {
            let why = format!(
                "this `{0}` shadows the built-in `?{0}?`",
                item.file.show_type(ty)
            );
            places.push((Anchor::Symbol(hider), why));
        }
        if let Some((hidden, Some(meaning))) = item.shadowing(ty.head(), offset)
            && let Some(owner) = item.file.item_of(hidden.item)
        {
            let name = &owner.body.binders[hidden.binder].name;
            let shown = namesakes.label(ty.head()).unwrap_or(format!("?{name}?"));
            places.push((
                Anchor::Symbol(hidden),
                format!("`{shown}` is this `{name}`"),
            ));
            places.push((Anchor::Symbol(meaning), format!("this `{name}` shadows it")));
        }
    }
    places
}

fn unused(item: ItemView, used: &FxHashSet<SymbolId>) -> impl Iterator<Item = Diagnostic> {
    item.unused_binders(used).map(move |(id, binder)| {
        let message = format!("`{}` is never used", binder.name);
        let range = item.range(Anchor::Binder(id));
        Diagnostic::error(Code::Unused, range, message).with_severity(Severity::Hint)
    })
}

fn comment_warning(file: &CheckedFile) -> Option<Diagnostic> {
    let language = file.language();
    let first_in = |item: ItemView| Some(item.syntax().first_comment?.start() + item.start());
    let first = file.all_items().find_map(first_in);
    let first = first.filter(|_| language.course_refuses_comments())?;
    let opener = TextRange::at(first, TextSize::new(2));
    let message = format!("the course's {} parser refuses comments", language.name());
    let warning =
        Diagnostic::error(Code::Comment, opener, message).with_severity(Severity::Warning);
    Some(warning.with_help("Treadle reads them, but remove them before you hand the program in"))
}

fn nothing_to_step(file: &CheckedFile) -> Option<Diagnostic> {
    let first = file.item(0);
    if first.is_broken() || !matches!(first.body.root, Root::Command { expr: None, .. }) {
        return None;
    }
    let message = "this command goes on from an earlier expression, but it is the first";
    let error = Diagnostic::error(Code::NothingToStep, first.node().trimmed_range(), message);
    Some(error.with_help("give it an expression, as in `step s z;`"))
}

/// Why a selection cannot be evaluated, derived or shown.
pub fn refusal(range: TextRange, message: impl Into<String>) -> Vec<Diagnostic> {
    vec![Diagnostic::error(
        Code::InvalidSelection,
        range,
        message.into(),
    )]
}
