//! Patterns, and whether the rules of a match are exhaustive and irredundant.

use super::inference::Omission;
use super::*;
use crate::diagnostics::Piece;
use crate::dialects::Brackets;
use crate::names::{count, listed};
use crate::types::Head;
use crate::types::usefulness::{Constructors, Shape, coverage};
use treadle_syntax::{Severity, deep};

/// How many examples of missing nested values are worked out.
const EXAMPLES: usize = 64;
/// How many of them the message shows.
const SHOWN: usize = 6;

fn fields_of(variant: &Symbol, args: &[Ty]) -> Vec<Ty> {
    variant.ty.instantiate(args).signature().map_or_else(Vec::new, |(fields, _)| fields.to_vec())
}

impl Checker<'_> {
    fn variants(&self, ty: &Ty) -> Option<Arc<[Symbol]>> {
        let Head::Data(_, data) = ty.head() else { return None };
        let own = self.out.variants.get(&data.binder).filter(|_| data.item == self.around.key);
        own.cloned().or_else(|| (self.around.variants)(*data))
    }

    /// The arms of a match on a value of type `matched`. Missing and redundant ones are reported with `severity`.
    pub(super) fn arms(
        &mut self,
        expr: ExprId,
        matched: &Ty,
        arms: &[Arm],
        hint: Option<&Ty>,
        severity: Severity,
    ) -> Ty {
        let (mut shapes, bodies) = (Vec::new(), arms.iter().map(|arm| arm.body).collect::<Vec<_>>());
        let ty = self.branches(&bodies, hint, |this, n| shapes.push(this.pattern(arms[n].pat, matched)));
        if let Some(shapes) = shapes.into_iter().collect::<Option<Vec<_>>>() {
            self.cover(expr, matched, arms, &shapes, severity);
        }
        ty
    }

    /// Binds the pattern's names, and returns its shape unless it is in error.
    pub(super) fn pattern(&mut self, pat: PatId, ty: &Ty) -> Option<Shape> {
        let ty = &self.resolved(ty);
        let (constructor, parts, wanted, sort): (usize, &[PatId], Head, &str) = match &self.body.pats[pat] {
            Pat::Missing => return None,
            Pat::Wildcard => return Some(Shape::default()),
            Pat::Bind(binder) => {
                self.bind(*binder, ty.clone());
                return Some(Shape::default());
            }
            Pat::Variant { .. } => return self.variant_pattern(pat, ty),
            Pat::Tuple(parts) if !self.dialect.typed => return self.destructure(pat, parts, ty),
            Pat::Unit => (0, &[], Head::Unit, "the unit value"),
            Pat::Zero => (0, &[], Head::Int, "a number"),
            Pat::Successor(inner) => (1, std::slice::from_ref(inner), Head::Int, "a number"),
            Pat::Inject(side, inner) => (*side as usize, std::slice::from_ref(inner), Head::Sum, "a sum"),
            Pat::Tuple(parts) => (0, parts, Head::Tuple, "a pair"),
        };
        if *ty.head() == wanted {
            let fields = self.fields(ty, constructor);
            return self.subpatterns(constructor, parts, &fields);
        }
        if !self.is_opaque(ty) {
            self.report(Problem::error(
                Code::PatternMismatch,
                Anchor::Pat(pat),
                text!(format!("this pattern takes {sort}, but the value has the type "), ty),
            ));
        }
        None
    }

    fn subpatterns(&mut self, constructor: usize, parts: &[PatId], fields: &[Ty]) -> Option<Shape> {
        let shapes: Vec<_> =
            deep(|| parts.iter().zip(fields).map(|(part, field)| self.pattern(*part, field)).collect());
        Some(Shape { constructor: Some(constructor), fields: shapes.into_iter().collect::<Option<_>>()? })
            .filter(|_| parts.len() == fields.len())
    }

    fn variant_pattern(&mut self, pat: PatId, ty: &Ty) -> Option<Shape> {
        let Pat::Variant { name, in_scope, type_args, fields: parts } = &self.body.pats[pat] else { return None };
        let written = self.annotations(type_args);
        let site = in_scope.map_or(Anchor::PatHead(pat), Anchor::Use);
        let scoped = match in_scope.map(|name| (self.lookup(name), self.symbol(name))) {
            Some((scheme, _)) if scheme.is_unknown() => return None,
            found => found.and_then(|(_, symbol)| symbol),
        };
        let variants = self.variants(ty);
        if self.is_opaque(ty) || variants.is_none() && matches!(ty.head(), Head::Data(..)) {
            return None;
        }
        let variants = variants.unwrap_or_default();
        let position = match &scoped {
            Some(symbol) => variants
                .binary_search_by_key(&index(symbol.id.binder), |variant| index(variant.id.binder))
                .ok()
                .filter(|at| variants[*at].id == symbol.id),
            None => variants.iter().position(|variant| variant.name == *name),
        };
        let Some(position) = position else {
            let problem = self.foreign_variant(site, name, scoped.as_ref(), ty, &variants);
            self.report(problem);
            return None;
        };
        let variant = &variants[position];
        self.out.matched.push((pat, variant.id));
        if scoped.is_none() {
            (!ty.parts().is_empty()).then(|| self.record_instance(site, &variant.ty, ty.parts(), true));
        } else if written.is_empty() && !ty.parts().is_empty() {
            self.instantiate_omitted(Omission::after_name(site), &variant.ty, Some(ty.parts()));
        } else if !self.instantiate(Omission::after_name(site), &variant.ty, &written).is_unknown() {
            self.same_type_arguments(type_args, &written, ty);
        }
        let fields = fields_of(variant, ty.parts());
        if fields.len() != parts.len() {
            let message =
                text!(format!("`{name}` has {}, but this pattern names {}", count(fields.len(), "field"), parts.len()));
            self.report(
                Problem::error(Code::ArgumentCount, Anchor::Pat(pat), message)
                    .related(Anchor::Symbol(variant.id), "it is declared here"),
            );
        }
        self.subpatterns(position, parts, &fields)
    }

    fn same_type_arguments(&mut self, places: &[TypeId], written: &[Ty], matched: &Ty) {
        for ((place, written), actual) in places.iter().zip(written).zip(matched.parts()) {
            if equal(self, written, actual).is_err() {
                let message =
                    text!("expected ", actual, ", found ", written, ": the matched value has the type ", matched);
                self.report(
                    Problem::error(Code::PatternMismatch, Anchor::Type(*place), message)
                        .repair(Repair::Annotation(*place, actual.clone())),
                );
            }
        }
    }

    fn foreign_variant(
        &self,
        site: Anchor,
        name: &Name,
        scoped: Option<&Symbol>,
        ty: &Ty,
        variants: &[Symbol],
    ) -> Problem {
        let problem = Problem::error(
            Code::PatternMismatch,
            site,
            text!(format!("`{name}` is not a variant of "), ty, ", the type of the matched value"),
        );
        let names = || variants.iter().map(|variant| variant.name.to_string());
        match scoped {
            Some(symbol) => problem.related(Anchor::Symbol(symbol.id), format!("here `{name}` means this one")),
            None if &**name == "_" => {
                problem.help(format!("there is no catch-all case; write one for each of {}", listed(names())))
            }
            None => {
                problem.help(format!("its variants are {}", listed(names()))).repair(Repair::Respell(names().collect()))
            }
        }
    }

    fn cover(&mut self, expr: ExprId, ty: &Ty, arms: &[Arm], shapes: &[Shape], severity: Severity) {
        let report = |this: &mut Self, problem| this.report(Problem { severity, ..problem });
        let examples = EXAMPLES.max(self.count(ty));
        let Some(coverage) = coverage(self, ty, shapes, examples) else {
            let message = text!("this match is past the limit of what can be checked for missing and redundant cases");
            report(self, Problem::error(Code::SizeLimit, Anchor::Head(expr), message));
            return;
        };
        for (arm, _) in arms.iter().zip(&coverage.reachable).filter(|(_, reachable)| !**reachable) {
            let message = text!(
                "the case ",
                Anchor::Pat(arm.pat),
                " is never reached: earlier cases take every value that it would"
            );
            report(
                self,
                Problem::error(Code::Redundant, Anchor::Pat(arm.pat), message)
                    .help("remove it, or correct its pattern"),
            );
        }
        if coverage.missing.is_empty() {
            return;
        }
        let mut patterns: Vec<Text> = coverage.missing.iter().map(|shape| self.example(shape, ty, false)).collect();
        let mut message = text!("this match has no case for ");
        for (n, pattern) in patterns.iter().take(SHOWN).enumerate() {
            message = message.then(text!(if n > 0 { ", `" } else { "`" })).then(pattern.clone()).then(text!("`"));
        }
        message = message.then(text!(if patterns.len() > SHOWN { " and more" } else { "" }));
        if patterns.len() == examples && self.variants(ty).is_none() {
            patterns.push(text!("_"));
        }
        let problem = Problem::error(Code::NonExhaustive, Anchor::Head(expr), message);
        report(self, problem.help("add a case for each").repair(Repair::AddCases(expr, patterns)));
    }

    /// A missing value, written as a pattern.
    fn example(&mut self, shape: &Shape, ty: &Ty, nested: bool) -> Text {
        let Some(constructor) = shape.constructor else { return text!("_") };
        let (notation, types) = (&self.dialect.notation, self.fields(ty, constructor));
        let (head, Brackets { open, close }) = match (ty.head(), self.variants(ty)) {
            (_, Some(variants)) => {
                let mut head = text!(&*variants[constructor].name);
                for (n, arg) in ty.parts().iter().enumerate().filter(|_| self.dialect.patterns_take_type_arguments) {
                    let (before, after) = (
                        if n == 0 { notation.type_arguments_open } else { ", " },
                        if n + 1 == ty.parts().len() { "]" } else { "" },
                    );
                    head = head.then(text!(before, Piece::BareType(arg.clone()), after));
                }
                (head, notation.variant)
            }
            (Head::Tuple, _) => (text!(), notation.tuple),
            (Head::Int | Head::Sum, _) if !types.is_empty() => {
                let keyword = if *ty.head() == Head::Int { "s" } else { ["inl", "inr"][constructor] };
                (
                    text!(if nested { "(" } else { "" }, keyword),
                    Brackets { open: " ", close: if nested { ")" } else { "" } },
                )
            }
            (head, _) => (text!(if *head == Head::Int { "z" } else { notation.unit }), Brackets::NONE),
        };
        let fields = shape.fields.iter().zip(&types).enumerate();
        let text = fields.fold(head, |text, (n, (field, ty))| {
            text.then(text!(if n == 0 { open } else { ", " })).then(deep(|| self.example(field, ty, open == " ")))
        });
        text.then(text!(if types.is_empty() { "" } else { close }))
    }
}

impl Constructors for Checker<'_> {
    fn count(&mut self, ty: &Ty) -> usize {
        match ty.head() {
            Head::Int | Head::Sum => 2,
            _ => self.variants(ty).map_or(1, |variants| variants.len()),
        }
    }

    fn fields(&mut self, ty: &Ty, constructor: usize) -> Vec<Ty> {
        match ty.head() {
            Head::Int => vec![Ty::int(); constructor],
            Head::Sum => vec![ty.parts()[constructor].clone()],
            Head::Tuple => ty.parts().to_vec(),
            _ => self.variants(ty).map_or_else(Vec::new, |variants| fields_of(&variants[constructor], ty.parts())),
        }
    }

    fn has_values(&mut self, ty: &Ty) -> bool {
        inhabited(ty, &mut FxHashMap::default())
    }
}

fn inhabited(ty: &Ty, known: &mut FxHashMap<Ty, bool>) -> bool {
    if let Some(answer) = known.get(ty) {
        return *answer;
    }
    let answer = deep(|| match ty.head() {
        Head::Sum => ty.parts().iter().any(|part| inhabited(part, known)),
        Head::Tuple => ty.parts().iter().all(|part| inhabited(part, known)),
        head => *head != Head::Void,
    });
    known.insert(ty.clone(), answer);
    answer
}
