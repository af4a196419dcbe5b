//! From the problems that lowering and checking find, which hold no offsets, to finished
//! diagnostics.

mod draft;
mod repairs;
mod slips;
mod unbound;
mod wording;

use crate::check::problem::{Fault, PatternFault, Problem};
use crate::file::{CheckedFile, ItemView, Mark};
use crate::hir::{Anchor, Expr, MatchForm, Root};
use crate::types::{Ty, has};
use draft::Text;
use treadle_syntax::ast::Ast;
use treadle_syntax::{Code, Diagnostic, Language, Severity, TextRange, TextSize};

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
    with_course_warnings(file, usize::MAX)
}

/// The same for an editor, which is sent them after each key.
pub fn for_editor(file: &CheckedFile) -> Vec<Diagnostic> {
    with_course_warnings(file, COURSE_WARNINGS_IN_EDITOR)
}

fn with_course_warnings(file: &CheckedFile, most: usize) -> Vec<Diagnostic> {
    let mut searches = SEARCHED_IN_FILE;
    let warned = file.marked(Mark::CourseSyntax);
    let mut found: Vec<_> = warned.flat_map(course_warnings).take(most).collect();
    for item in file.marked(Mark::Problem) {
        found.extend(render_all(item, Role::Program, &mut searches));
    }
    if file.origin.is_library_text {
        // A library has no result, and leaves some bodies to the machine.
        let result = file.item(file.items.len() - 1).start();
        found.retain(|diagnostic| diagnostic.range.end() < result);
        return found;
    }
    found.extend(nothing_to_step(file));
    let is_read_whole = !found
        .iter()
        .any(|diagnostic| diagnostic.code.is_syntax() || diagnostic.code.is_limit());
    if is_read_whole {
        let sound = file
            .marked(Mark::UnusedName)
            .filter(|item| item.checked().problems.is_empty());
        found.extend(sound.flat_map(unused).take(UNUSED_HINTS));
        found.extend(comment_warning(file));
    }
    found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    found
}

/// One item's errors and warnings.
pub fn of_item(item: ItemView, role: Role) -> Vec<Diagnostic> {
    let mut searches = SEARCHED_IN_ITEM;
    course_warnings(item)
        .chain(render_all(item, role, &mut searches))
        .collect()
}

/// The same without the advice that takes a search of the scope.
pub fn of_item_briefly(item: ItemView, role: Role) -> Vec<Diagnostic> {
    course_warnings(item)
        .chain(render_all(item, role, &mut 0))
        .collect()
}

/// Those that `of_file` gives with a fix, for the items that overlap `range` and perhaps others.
pub fn fixable_in(file: &CheckedFile, range: TextRange) -> Vec<Diagnostic> {
    let mut found = with_course_warnings(file, 0);
    found.extend(file.items_in(range).flat_map(course_warnings));
    found.retain(|diagnostic| !diagnostic.fixes.is_empty());
    found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    found
}

fn course_warnings(item: ItemView<'_>) -> impl Iterator<Item = Diagnostic> {
    let warnings = item.syntax().warnings.iter().cloned();
    warnings.map(move |warning| warning.map_ranges(|range| range + item.start()))
}

pub fn code_of(item: ItemView, problem: &Problem) -> Code {
    wording::draft(item, problem).code
}

/// The problem's message, with its types printed by `show`.
pub fn message_of(item: ItemView, problem: &Problem, show: &dyn Fn(&Ty) -> String) -> String {
    wording::draft(item, problem).message.render(item, show)
}

fn render_all(item: ItemView, role: Role, searches: &mut usize) -> Vec<Diagnostic> {
    let syntax = item.syntax();
    let of_syntax = syntax.errors.iter().cloned();
    let mut found: Vec<_> = of_syntax
        .map(|diagnostic| diagnostic.map_ranges(|range| range + item.start()))
        .collect();
    for problem in item.problems() {
        if syntax.broken && slips::may_cause(item, &problem) {
            offer_first_cases(item, &problem, &mut found[..syntax.errors.len()]);
        } else if role == Role::Program || !problem.is_only_as_program() {
            found.extend(render(item, &problem, *searches > 0));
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
    let takes_patterns = item.file.language() != Language::Pcf || *form == MatchForm::Match;
    let whole = item.range(Anchor::Expr(expr));
    if arms.is_empty()
        && takes_patterns
        && let Some(error) = errors
            .iter_mut()
            .rfind(|error| whole.contains_range(error.range))
        && let Some(missing) = render(item, problem, false)
    {
        error.fixes.extend(missing.fixes);
    }
}

fn render(item: ItemView, problem: &Problem, thorough: bool) -> Option<Diagnostic> {
    let draft = wording::draft(item, problem);
    let range = item.range(problem.at);
    let locate = |(at, why): (Anchor, String)| Some((item.locate(at)?, why));
    let mut related: Vec<_> = draft.related.into_iter().filter_map(locate).collect();
    if thorough && item.file.types_may_shadow() {
        let shadowed = shadowed_names(item, &draft.message, range.start());
        for place in shadowed.into_iter().filter_map(locate) {
            if !related.contains(&place) {
                related.push(place);
            }
        }
    }
    let show = |ty: &Ty| {
        if thorough {
            item.show_type(ty, range.start())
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
        _ => Some(diagnostic),
    }
}

/// For each `?T?` in the message, the type that it stands for and the one that hides it.
fn shadowed_names(item: ItemView, message: &Text, offset: TextSize) -> Vec<(Anchor, String)> {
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
            places.push((
                Anchor::Symbol(hidden),
                format!("`?{name}?` is this `{name}`"),
            ));
            places.push((Anchor::Symbol(meaning), format!("this `{name}` shadows it")));
        }
    }
    places
}

fn unused(item: ItemView<'_>) -> impl Iterator<Item = Diagnostic> {
    item.unused_binders().map(move |(id, binder)| {
        let message = format!("`{}` is never used", binder.name);
        let range = item.range(Anchor::Binder(id));
        Diagnostic::error(Code::Unused, range, message).with_severity(Severity::Hint)
    })
}

fn comment_warning(file: &CheckedFile) -> Option<Diagnostic> {
    let language = file.language();
    let first_in = |item: ItemView| Some(item.syntax().first_comment?.start() + item.start());
    let mut first: Option<TextSize> = None;
    // A shell comes before its runs, but its comments may come after theirs.
    for item in file.marked(Mark::Comment) {
        if first.is_some_and(|first| first <= item.start()) {
            break;
        }
        first = first.into_iter().chain(first_in(item)).min();
    }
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
