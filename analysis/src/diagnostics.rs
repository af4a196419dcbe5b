//! From the problems that lowering and checking find, which hold no offsets, to finished diagnostics.

mod draft;
mod linked;
mod repairs;
mod wording;

use crate::Analysis;
use crate::analysis::ItemView;
use crate::check::problem::Problem;
use crate::types::{Ty, has};
use draft::{Piece, Repair, Text};
use treadle_syntax::{Code, Diagnostic, Severity, TextSize};

/// Repairs that search the scope are worked out for this many problems, which keeps reporting linear.
const SEARCHED: usize = 100;
const UNUSED_HINTS: usize = 50;

impl Analysis {
    /// Everything wrong with the file, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let flagged = || (0..self.items.len()).filter(|at| self.items[*at].flagged).map(|at| self.item(at));
        let (mut found, mut searches) = (Vec::new(), SEARCHED);
        for view in flagged() {
            found.extend(view.diagnostics(&mut searches, true));
        }
        if self.origin.is_library_text {
            // A library has no result, and leaves some bodies to the machine.
            found.retain(|diagnostic| diagnostic.range.end() < self.item(self.items.len() - 1).start());
            return found;
        }
        found.extend(self.nothing_to_step());
        if !found.iter().any(|diagnostic| diagnostic.code.is_syntax() || diagnostic.code.is_limit()) {
            let unused = flagged().filter(|view| view.checked().problems.is_empty()).flat_map(ItemView::unused);
            found.extend(unused.take(UNUSED_HINTS));
            found.extend(flagged().find_map(ItemView::comment_warning));
        }
        found.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
        found
    }

    pub(crate) fn flag_items(&mut self, positions: impl Iterator<Item = usize>) {
        if self.origin.embedded {
            return;
        }
        for position in positions {
            let (view, syntax) = (self.item(position), self.parse.item(position));
            self.items[position].flagged = syntax.broken
                || syntax.first_comment.is_some()
                || !view.body.clashes.is_empty()
                || !view.checked().problems.is_empty()
                || !view.linked_problems().is_empty()
                || view.unused_binders().next().is_some();
        }
    }
}

impl ItemView<'_> {
    pub(crate) fn is_broken(self) -> bool {
        self.file.parse.item(self.position).broken
    }

    /// Where the item has errors, those too that are not shown because they may follow from another.
    pub(crate) fn errors(self) -> impl Iterator<Item = crate::hir::Anchor> {
        let is_error = |problem: &Problem| problem.severity == Severity::Error && !problem.is_only_as_program();
        self.problems().filter(is_error).map(|problem| problem.at)
    }

    fn problems(self) -> impl Iterator<Item = Problem> {
        let clashes = self.body.clashes.iter().cloned().map(Problem::from);
        clashes.chain(self.checked().problems.iter().cloned()).chain(self.linked_problems())
    }

    pub(crate) fn code_of(self, problem: &Problem) -> Code {
        wording::draft(self, problem).code
    }

    pub(crate) fn message(self, problem: &Problem, show: &dyn Fn(&Ty) -> String) -> String {
        self.text(&wording::draft(self, problem).message, show)
    }

    /// The item's errors and warnings. Type errors in an item that does not parse would be guesses, so they wait.
    pub(crate) fn diagnostics(self, searches: &mut usize, as_program: bool) -> Vec<Diagnostic> {
        if self.is_broken() {
            let errors = &self.file.parse.item(self.position).errors;
            return errors.iter().map(|error| error.clone().map_ranges(|range| range + self.start())).collect();
        }
        self.problems()
            .filter(|problem| as_program || !problem.is_only_as_program())
            .filter_map(|problem| self.render(&problem, searches))
            .collect()
    }

    fn render(self, problem: &Problem, searches: &mut usize) -> Option<Diagnostic> {
        let draft = wording::draft(self, problem);
        let range = self.range(problem.at);
        let thorough = *searches > 0;
        *searches = searches.saturating_sub(1);
        let mut related: Vec<_> =
            draft.related.iter().filter_map(|(at, why)| Some((self.locate(*at)?, why.clone()))).collect();
        if thorough && self.file.dialect().types_may_shadow {
            for ty in draft.message.types().flat_map(|ty| ty.parts_with(has::DATA | has::VAR).take(16)) {
                let Some((hidden, Some(meaning))) = self.shadowing(ty.head(), range.start()) else { continue };
                let name = &self.file.item_of(hidden.item)?.body.binders[hidden.binder].name;
                for (symbol, why) in
                    [(hidden, format!("`?{name}?` is this `{name}`")), (meaning, format!("this `{name}` shadows it"))]
                {
                    let place = self.locate(crate::hir::Anchor::Symbol(symbol)).map(|place| (place, why));
                    related.extend(place.filter(|place| !related.contains(place)));
                }
            }
        }
        let show = |ty: &Ty| if thorough { self.show_type(ty, range.start()) } else { self.file.show_type(ty) };
        let message = self.text(&draft.message, &show);
        let (severity, code, help) = (problem.severity, draft.code, draft.help.clone());
        let diagnostic = Diagnostic { severity, code, range, message, help, related, fixes: Vec::new() };
        match &draft.repair {
            Some(repair) if thorough || !repair.searches_scope() => self.repair(diagnostic, problem.at, repair),
            _ => Some(diagnostic),
        }
    }

    fn text(self, text: &Text, show: &dyn Fn(&Ty) -> String) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Type(ty) => format!("`{}`", show(ty)),
            Piece::BareType(ty) => show(ty),
            Piece::Source(anchor) => self.quoted(*anchor),
        };
        text.0.iter().map(piece).collect()
    }

    fn comment_warning(self) -> Option<Diagnostic> {
        let language = self.file.language();
        let comment =
            self.file.parse.item(self.position).first_comment.filter(|_| language.course_refuses_comments())?;
        let opener = treadle_syntax::TextRange::at(comment.start() + self.start(), TextSize::new(2));
        let message = format!("the course's {} parser refuses comments", language.name());
        let warning = Diagnostic::error(Code::Comment, opener, message).with_severity(Severity::Warning);
        Some(warning.with_help("Treadle reads them, but remove them before you hand the program in"))
    }
}
