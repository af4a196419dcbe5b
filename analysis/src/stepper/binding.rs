//! The rules that give names their values: definitions, calls and patterns.

use super::*;
use crate::base::{SUBSCRIPTS, in_digits};
use crate::runtime::RuntimeError;
use std::rc::Rc;
use treadle_syntax::Lang;

impl Stepper<'_> {
    fn add_cell(&mut self, name: Name, kind: BinderKind, content: Term) -> usize {
        self.variables
            .extend((kind != BinderKind::Function).then_some(self.store.len()));
        self.store.push(Cell {
            name,
            kind,
            content,
            computed: false,
        });
        self.store.len() - 1
    }

    /// Makes `var` stand for a new place in the store.
    fn allocate(
        &mut self,
        var: &Var,
        kind: BinderKind,
        content: Term,
        substitution: &mut Substitution,
    ) {
        let name = self.new_name(var);
        let home = Home::Store(self.add_cell(name.clone(), kind, content));
        let global = Global { name, kind, home };
        substitution.value(var, &Term::leaf(Kind::Global(global, Vec::new())));
    }

    pub(super) fn new_box(&mut self, content: &Term) -> Term {
        let name = Name::new(&format!(
            "a{}",
            in_digits(self.store.len() + 1, &SUBSCRIPTS)
        ));
        let cell = self.add_cell(name.clone(), BinderKind::Var, content.clone());
        Term::leaf(Kind::Address(name, cell))
    }

    /// Only an ill-typed program assigns to a name that is no variable, and the rules allow that.
    fn is_variable(&self, var: &Var) -> bool {
        self.file.language().semantics.every_name_is_variable
            || self.builder.assigned.contains(&var.id)
    }

    fn bind(&mut self, var: &Var, value: &Term, substitution: &mut Substitution) {
        if self.file.language().semantics.passes_by_name {
            let delayed = Term::new(Kind::Delayed, vec![value.clone()], value.range());
            substitution.value(var, &delayed);
        } else if self.is_variable(var) {
            self.allocate(var, BinderKind::Var, value.clone(), substitution);
        } else {
            substitution.value(var, value);
        }
    }

    pub(super) fn bind_all(&mut self, values: Vec<(&Var, &Term)>) -> Substitution {
        let mut substitution = Substitution::default();
        for (var, value) in values {
            self.bind(var, value, &mut substitution);
        }
        substitution
    }

    /// A name that no substitution has replaced. Under dynamic scope it is that of the nearest `val`
    /// that is still running.
    pub(super) fn free_name(&self, var: &Var) -> Result<Term, RuntimeError<Term>> {
        let language = self.file.language();
        let is_callee =
            matches!(self.context.last(), Some((parent, 0)) if matches!(parent.kind(), Kind::Call));
        if is_callee && language.has(Construct::FirstOrderFunctions) {
            return Err(RuntimeError::UnknownFunction);
        }
        let value = |(parent, position): &(Term, usize)| match parent.kind() {
            Kind::Let(definitions, _)
                if let (1, [Definition::Val { pattern, .. }]) = (position, &definitions[..])
                    && matches!(&**pattern, Pattern::Bind(bound, _) if bound.name == var.name) =>
            {
                Some(parent.parts()[0].clone())
            }
            _ => None,
        };
        self.context
            .iter()
            .rev()
            .find_map(value)
            .ok_or(RuntimeError::Unbound)
    }

    pub(super) fn define(
        &mut self,
        definitions: &[Definition],
        redex: &Term,
    ) -> Option<(Rule, Term)> {
        let (body, values) = redex.parts().split_last()?;
        let language = self.file.language();
        let rule = Rule::of_definition(definitions.first()?);
        let Definition::Val {
            mutable, pattern, ..
        } = &definitions[0]
        else {
            return Some((
                rule,
                body.substitute(&self.define_group(definitions, redex)?),
            ));
        };
        let mut substitution = Substitution::default();
        match &**pattern {
            // Its body has run to a value inside it.
            _ if language.has_dynamic_scope() => return Some((rule, body.clone())),
            Pattern::Bind(var, _) if *mutable => {
                self.allocate(var, BinderKind::Var, values[0].clone(), &mut substitution)
            }
            Pattern::Bind(var, _) if values[0].is_value() => {
                self.bind(var, &values[0].as_value_of(var), &mut substitution)
            }
            _ => substitution = self.bind_all(matched(language, pattern, &values[0])?),
        }
        Some((rule, body.substitute(&substitution)))
    }

    /// Definitions that may refer to each other.
    fn define_group(&mut self, definitions: &[Definition], redex: &Term) -> Option<Substitution> {
        let first = self.store.len();
        let mut values = redex.parts().iter().cloned();
        let mut substitution = Substitution::default();
        for definition in definitions {
            match definition {
                Definition::Lazy(var, _, _) => {
                    self.allocate(var, BinderKind::Lazy, values.next()?, &mut substitution)
                }
                Definition::Fun { name, params, .. } => {
                    let function = Term::new(
                        Kind::Lambda(params.clone()),
                        vec![values.next()?],
                        redex.range(),
                    );
                    let kind = if self.is_variable(name) {
                        BinderKind::Var
                    } else {
                        BinderKind::Function
                    };
                    self.allocate(name, kind, function, &mut substitution);
                }
                Definition::Data { variants, .. } => variants
                    .iter()
                    .for_each(|(name, _)| _ = self.names.entry(name.clone()).or_insert(1)),
                Definition::Val { .. } | Definition::Alias { .. } => {}
            }
        }
        for cell in &mut self.store[first..] {
            cell.content = cell.content.substitute(&substitution);
        }
        Some(substitution)
    }

    pub(super) fn apply(&mut self, redex: &Term) -> Option<(Rule, Term)> {
        let language = self.file.language();
        let (callee, args) = redex.parts().split_first()?;
        let (callee, types) = callee.instantiated();
        let (rule, mut types) = match redex.kind() {
            Kind::TypeApply(ty) => (Rule::TypeApply, std::slice::from_ref(ty)),
            _ if self.passes_variable(redex) => (Rule::ApplyToVariable, types),
            _ => (Rule::Apply, types),
        };
        let function = match callee.kind() {
            Kind::Global(global, written) => {
                types = if written.is_empty() { types } else { written };
                match global.home {
                    Home::Store(cell) => self.store[cell].content.clone(),
                    Home::Library(symbol) => self.library_value(symbol),
                    Home::Folded => return None,
                }
            }
            _ => callee.clone(),
        };
        let Kind::Lambda(params) = function.kind() else {
            return None;
        };
        if language.has_dynamic_scope()
            && let [Param::Value(var, _)] = &params[..]
        {
            return Some((rule, as_val(var, &args[0], function.body(), redex.range())));
        }
        let (now, later) = params.split_at(if language.semantics.curried {
            1
        } else {
            params.len()
        });
        let mut substitution = Substitution::default();
        let mut types = types.iter();
        let mut args = args.iter();
        for param in now {
            match param {
                // An unsound program may leave one out, and no rule of evaluation asks for it.
                Param::Type(variable) => types
                    .next()
                    .into_iter()
                    .for_each(|ty| substitution.ty(variable, ty)),
                Param::Value(var, _) if rule == Rule::ApplyToVariable => {
                    substitution.value(var, args.next()?)
                }
                Param::Value(var, _) => self.bind(var, args.next()?, &mut substitution),
            }
        }
        let body = if later.is_empty() {
            function.parts()[0].clone()
        } else {
            Term::new(
                Kind::Lambda(later.to_vec()),
                function.parts().to_vec(),
                function.range(),
            )
        };
        let rule = function.range().map_or(Rule::Library, |_| rule);
        args.next()
            .is_none()
            .then(|| (rule, body.substitute(&substitution)))
    }
}

/// `val var = value; body`
fn as_val(var: &Var, value: &Term, body: &Term, range: Option<TextRange>) -> Term {
    let definition = Definition::Val {
        mutable: false,
        pattern: Rc::new(Pattern::Bind(var.clone(), None)),
        annotation: None,
    };
    let kind = Kind::Let(vec![definition], Placement::FirstOfLet);
    Term::new(kind, vec![value.clone(), body.clone()], range)
}

/// What the pattern's variables stand for, if it fits the value. A variant is known by its name and
/// its number of fields, whichever type declares it.
pub fn matched<'a>(
    language: Lang,
    pattern: &'a Rc<Pattern>,
    value: &'a Term,
) -> Option<Vec<(&'a Var, &'a Term)>> {
    let notation = language.notation();
    let mut values = Vec::new();
    let mut pending = vec![(pattern, value)];
    while let Some((pattern, value)) = pending.pop() {
        let parts = value.parts();
        match (&**pattern, value.kind()) {
            (Pattern::Wildcard(_), _)
            | (Pattern::Unit, Kind::Unit)
            | (Pattern::Zero, Kind::Int(_)) => {}
            (Pattern::Bind(var, _), _) => values.push((var, value)),
            (Pattern::Successor(inner), Kind::Unary(_)) => pending.push((inner, &parts[0])),
            (Pattern::Inject(wanted, inner), Kind::Inject(side, _)) if wanted == side => {
                pending.push((inner, &parts[0]))
            }
            (Pattern::Tuple(patterns), Kind::Tuple) if patterns.len() <= parts.len() => {
                pending.extend(patterns.iter().zip(parts))
            }
            (Pattern::Variant(wanted, _), Kind::Unit) if *wanted.name == *notation.unit => {}
            (Pattern::Variant(wanted, _), Kind::Bool(truth))
                if *wanted.name == *notation.boolean(*truth) => {}
            (Pattern::Variant(wanted, patterns), _)
                if let Some((name, fields)) = equality::as_variant(value)
                    && wanted.name == *name
                    && patterns.len() == fields.len() =>
            {
                pending.extend(patterns.iter().zip(fields).rev())
            }
            _ => return None,
        }
    }
    Some(values)
}
