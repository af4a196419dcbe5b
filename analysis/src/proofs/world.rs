//! The environments, values and stores of one proof file, and when two of them are the same.
//!
//! They are the same if they hold the same, whatever their names and the order of their entries. A
//! recursive closure holds itself, so a pair that is being compared is assumed to be the same until
//! a difference turns up. A blank is the same as anything.

use super::addresses::Addresses;
use crate::base::Name;
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{
    Address, Binding, Bindings, Env, Frame, Generalised, Id, Object, Objects, Store, Value,
    store_letters,
};
use crate::derivation::phrase::{Code, Part};
use crate::hir::Namespace;
use crate::term::{Term, TermComparer, same_definition, same_pattern, same_type, same_variants};
use crate::types::{Head, Ty};
use rustc_hash::{FxHashMap, FxHashSet};
use treadle_syntax::Lang;

/// The work that any file may cost, and that each of its tokens adds. It keeps the time linear.
const WORK: usize = 4_000_000;
const WORK_PER_TOKEN: usize = 100;
/// Cells are paired up by trying each with each, so larger stores pass without a look.
const MOST_CELLS_PAIRED: usize = 32;

pub type Entries = FxHashMap<(Namespace, Name), Binding>;

pub struct World {
    pub language: Lang,
    pub objects: Objects,
    /// The objects that stand for a `???`.
    pub blanks: FxHashSet<usize>,
    pub addresses: Addresses,
    terms: TermComparer,
    same_objects: FxHashSet<Pair>,
    /// While this is set, any two addresses or type variables are the same.
    ignores_addresses: bool,
    work: usize,
    /// The work of guessing addresses. Running out of that is no error.
    guessed: usize,
    most_work: usize,
}

/// Two objects of one sort. The empty environment and the empty store are none.
type Pair = (Option<usize>, Option<usize>);

impl World {
    pub fn new(language: Lang, tokens: usize) -> Self {
        Self {
            language,
            objects: Objects::default(),
            blanks: FxHashSet::default(),
            addresses: Addresses::default(),
            terms: TermComparer::default(),
            same_objects: FxHashSet::default(),
            ignores_addresses: false,
            work: 0,
            guessed: 0,
            most_work: WORK + WORK_PER_TOKEN * tokens,
        }
    }

    pub fn spend(&mut self, work: usize) {
        self.work += work;
    }

    /// After this no answer can be trusted.
    pub fn is_exhausted(&self) -> bool {
        self.work + self.terms.work + self.objects.work > self.most_work
    }

    /// Guessing looks through all the addresses, so it stops when the work is spent.
    pub fn guess_address(&mut self) -> Address {
        self.guessed += self.addresses.count();
        if self.guessed > self.most_work {
            self.addresses.guesses += 1;
            return self.objects.fresh_address();
        }
        self.addresses
            .guess(&mut self.objects, store_letters(self.language).1)
    }

    pub fn is_blank(&self, object: Option<usize>) -> bool {
        object.is_some_and(|object| self.blanks.contains(&object))
    }

    /// Makes a comparison that fails only if no renaming of addresses could make it hold.
    pub fn whatever_the_addresses(&mut self, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        let exact = std::mem::take(&mut self.same_objects);
        self.ignores_addresses = true;
        let agree = compare(self);
        (self.same_objects, self.ignores_addresses) = (exact, false);
        agree
    }

    fn same_type(&self, a: &Ty, b: &Ty) -> bool {
        let nameless = |ty: &Ty| {
            ty.rewrite(&mut |part, _| Address::of_type(part).map(|_| Ty::atom(Head::Bound(0))))
        };
        same_type(a, b) || self.ignores_addresses && same_type(&nameless(a), &nameless(b))
    }

    /// The order of their variables means nothing, and a blank may stand for a whole scheme.
    fn same_scheme(&self, a: &Generalised, b: &Generalised) -> bool {
        let [own, others] = [a, b].map(|scheme| FxHashSet::from_iter(&scheme.variables));
        let binds_alike = own == others || self.ignores_addresses && own.len() == others.len();
        self.same_type(&a.ty, &b.ty) && (binds_alike || a.ty.is_unknown() || b.ty.is_unknown())
    }

    pub fn same_term(&mut self, a: &Term, b: &Term) -> bool {
        self.is_exhausted() || self.terms.same(a, b)
    }

    pub fn same_env(&mut self, a: Env, b: Env) -> bool {
        self.all_same(vec![(a.0, b.0)])
    }

    pub fn same_value(&mut self, a: Id, b: Id) -> bool {
        self.all_same(vec![(Some(a.0), Some(b.0))])
    }

    pub fn same_binding(&mut self, a: &Binding, b: &Binding) -> bool {
        let mut pending = Vec::new();
        self.bindings_agree(a, b, &mut pending) && self.all_same(pending)
    }

    /// Whether two judgements are about the same things, whatever they give.
    pub fn same_inputs(&mut self, a: &Judgement, b: &Judgement) -> bool {
        self.same_part(&a.statement(), &b.statement())
    }

    pub fn same_output(&mut self, a: &Output, b: &Output) -> bool {
        match (a, b) {
            (Output::Created(a), Output::Created(b)) | (Output::Context(a), Output::Context(b)) => {
                self.same_entries(a, b)
            }
            (Output::Cells(a), Output::Cells(b)) => {
                let [a, b] = [a, b].map(|all| self.objects.update(Store::default(), all.clone()));
                self.all_same(vec![(a.0, b.0)])
            }
            (Output::Substitution(a), Output::Substitution(b)) => {
                let b: FxHashMap<&Name, &Term> = b.iter().map(|it| (&it.0.name, &it.1)).collect();
                a.len() == b.len()
                    && (a.iter()).all(|(var, term)| {
                        (b.get(&var.name)).is_some_and(|other| self.same_term(term, other))
                    })
            }
            _ => self.same_part(&a.written(), &b.written()),
        }
    }

    pub fn same_part(&mut self, a: &Part, b: &Part) -> bool {
        use Part::*;
        self.spend(1);
        match (a, b) {
            (Named(a), b) | (b, Named(a)) => self.same_part(&a.part, b),
            (Phrase(one, a), Phrase(other, b)) | (List(one, a), List(other, b)) => {
                one == other
                    && a.len() == b.len()
                    && a.iter().zip(b).all(|(a, b)| self.same_part(a, b))
            }
            (Word(a), Word(b)) => a == b,
            (Name(a), Name(b)) => a == b,
            (Number(a), Number(b)) => a == b,
            (Type(a) | WholeType(a), Type(b) | WholeType(b)) => self.same_type(a, b),
            (Scheme(a), Scheme(b)) => self.same_scheme(a, b),
            (Term(a) | InnerTerm(a) | ShortTerm(a), Term(b) | InnerTerm(b) | ShortTerm(b)) => {
                self.same_term(a, b)
            }
            (Code(_, a) | WholeCode(a), Code(_, b) | WholeCode(b)) => self.same_code(a, b),
            (EachCase(a), WholeCode(b)) => self.same_code(&self::Code::Cases(a.clone()), b),
            (Value(a) | WholeValue(a), Value(b) | WholeValue(b)) => self.same_value(*a, *b),
            (Env(a) | WholeEnv(a), Env(b) | WholeEnv(b)) => self.same_env(*a, *b),
            (Entries(a), Entries(b)) => self.same_entries(a, b),
            (Store(a), Store(b)) => self.all_same(vec![(a.0, b.0)]),
            (Address(a), Address(b)) => a == b || self.ignores_addresses,
            (Output, Output) => true,
            _ => false,
        }
    }

    fn same_code(&mut self, a: &Code, b: &Code) -> bool {
        match (a, b) {
            (Code::Member(a), Code::Member(b)) => {
                same_definition(&a.definition, &b.definition)
                    && self.same_terms(a.value.as_slice(), b.value.as_slice())
            }
            (Code::Pattern(a), Code::Pattern(b)) => same_pattern(a, b),
            (Code::Cases(a), Code::Cases(b)) => {
                let mut patterns = a.patterns().iter().zip(b.patterns());
                patterns.all(|(a, b)| same_pattern(a, b)) && self.same_terms(a.bodies(), b.bodies())
            }
            (Code::Variants(a), Code::Variants(b)) => same_variants(a, b),
            _ => false,
        }
    }

    fn same_terms(&mut self, a: &[Term], b: &[Term]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same_term(a, b))
    }

    fn same_entries(&mut self, a: &Bindings, b: &Bindings) -> bool {
        let [a, b] = [a, b].map(|bindings| self.objects.single(bindings.clone()));
        self.same_env(a, b)
    }

    /// What each name means in an environment.
    pub fn entries(&mut self, env: Env) -> Entries {
        let bindings = self.objects.since(Env::default(), env);
        self.spend(bindings.len());
        by_name(bindings)
    }

    fn all_same(&mut self, mut pending: Vec<Pair>) -> bool {
        let mut assumed = Vec::new();
        while let Some(pair) = pending.pop().filter(|_| !self.is_exhausted()) {
            let pair = (self.unaliased(pair.0), self.unaliased(pair.1));
            if self.is_known_same(pair) {
                continue;
            }
            self.same_objects.insert(pair);
            assumed.push(pair);
            if !self.objects_agree(pair, &mut pending) {
                assumed
                    .iter()
                    .for_each(|it| _ = self.same_objects.remove(it));
                return false;
            }
        }
        true
    }

    fn is_known_same(&self, (a, b): Pair) -> bool {
        a == b || self.is_blank(a) || self.is_blank(b) || self.same_objects.contains(&(a, b))
    }

    /// An environment that adds nothing is the one that it extends.
    fn unaliased(&self, mut object: Option<usize>) -> Option<usize> {
        while !self.is_blank(object)
            && let Some(frame) = self.objects.frame(Env(object))
            && frame.bindings.is_empty()
        {
            object = frame.parent.0;
        }
        object
    }

    /// Compares two objects at the top, and leaves the objects inside them in `pending`.
    fn objects_agree(&mut self, (a, b): Pair, pending: &mut Vec<Pair>) -> bool {
        self.spend(1);
        match (a, b, a.or(b).map(|position| &self.objects.all()[position])) {
            (Some(a), Some(b), Some(Object::Value(_))) => self.values_agree(Id(a), Id(b), pending),
            (.., Some(Object::Env(_))) => self.envs_agree(Env(a), Env(b), pending),
            (.., Some(Object::Store(_))) => self.stores_agree(Store(a), Store(b), pending),
            _ => false,
        }
    }

    fn envs_agree(&mut self, a: Env, b: Env, pending: &mut Vec<Pair>) -> bool {
        let [a, b] =
            (self.latest_entries(a, b)).unwrap_or_else(|| [a, b].map(|it| self.entries(it)));
        self.spend(a.len());
        a.len() == b.len()
            && (a.iter()).all(|(key, one)| {
                (b.get(key)).is_some_and(|other| self.bindings_agree(one, other, pending))
            })
    }

    /// If both add the same names to the same environment, only those need to be compared.
    fn latest_entries(&self, a: Env, b: Env) -> Option<[Entries; 2]> {
        let frames: [&Frame; 2] = [self.objects.frame(a)?, self.objects.frame(b)?];
        let [one, other] = frames.map(|frame| self.unaliased(frame.parent.0));
        if !self.is_known_same((one, other)) {
            return None;
        }
        let [a, b] = frames.map(|frame| by_name(frame.bindings.clone()));
        (a.len() == b.len() && a.keys().all(|key| b.contains_key(key))).then_some([a, b])
    }

    fn bindings_agree(&mut self, a: &Binding, b: &Binding, pending: &mut Vec<Pair>) -> bool {
        use Binding::*;
        match (a, b) {
            (Type(a), Type(b)) => same_type(a, b),
            (
                Scheme {
                    quantified,
                    ty,
                    mutable,
                },
                Scheme {
                    quantified: variables,
                    ty: other,
                    mutable: is_mutable,
                },
            ) => quantified == variables && mutable == is_mutable && same_type(ty, other),
            (Generalised(a), Generalised(b)) => self.same_scheme(a, b),
            (Function(a), Function(b)) => {
                self.same_code(&Code::Member(a.clone()), &Code::Member(b.clone()))
            }
            (Data(a), Data(b)) => self.same_code(&a.code, &b.code),
            (Enum(a), Enum(b)) => {
                let [one, other] = [a, b].map(|declared| {
                    let mut variants = declared.variants.clone();
                    variants.sort_by(|a, b| (*a.0).cmp(&b.0));
                    variants
                });
                self.spend(one.len());
                a.params() == b.params() && same_variants(&one, &other)
            }
            (TypeVariable, TypeVariable) => true,
            (Value(a) | NamedValue(a, _), Value(b) | NamedValue(b, _)) => {
                pending.push((Some(a.0), Some(b.0)));
                true
            }
            (Address(a), Address(b)) => a == b || self.ignores_addresses,
            _ => false,
        }
    }

    fn stores_agree(&mut self, a: Store, b: Store, pending: &mut Vec<Pair>) -> bool {
        let (Some(a), Some(b)) = (self.objects.version(a), self.objects.version(b)) else {
            return false;
        };
        if self.ignores_addresses {
            let [a, b] = [a, b].map(|it| Vec::from_iter(it.contents.values().copied()));
            self.spend(a.len() + b.len());
            return a.len() == b.len()
                && (a.len() > MOST_CELLS_PAIRED || self.has_each(&a, &b) && self.has_each(&b, &a));
        }
        let addresses: Vec<&Address> = match self.is_known_same((a.earlier.0, b.earlier.0)) {
            true => a.written.iter().chain(&b.written).map(|it| &it.0).collect(),
            false => a.contents.keys().collect(),
        };
        self.work += addresses.len();
        a.contents.size() == b.contents.size()
            && addresses.into_iter().all(|address| {
                let values = a.contents.get(address).zip(b.contents.get(address));
                pending.extend(values.map(|(a, b)| (Some(a.0), Some(b.0))));
                values.is_some()
            })
    }

    fn has_each(&mut self, values: &[Id], wanted: &[Id]) -> bool {
        wanted
            .iter()
            .all(|one| values.iter().any(|other| self.same_value(*one, *other)))
    }

    /// As `same_part`, but it leaves the objects in `pending`, since a continuation may be very long.
    fn parts_agree(&mut self, a: &Part, b: &Part, pending: &mut Vec<Pair>) -> bool {
        match (a, b) {
            (Part::Phrase(one, a), Part::Phrase(other, b))
            | (Part::List(one, a), Part::List(other, b)) => {
                one == other
                    && a.len() == b.len()
                    && (a.iter().zip(b)).all(|(a, b)| self.parts_agree(a, b, pending))
            }
            (Part::Value(a), Part::Value(b)) => {
                pending.push((Some(a.0), Some(b.0)));
                true
            }
            (Part::Env(a), Part::Env(b)) => {
                pending.push((a.0, b.0));
                true
            }
            _ => self.same_part(a, b),
        }
    }

    fn values_agree(&mut self, a: Id, b: Id, pending: &mut Vec<Pair>) -> bool {
        use Value::*;
        let mut parts = |a: &[Id], b: &[Id]| {
            pending.extend(a.iter().zip(b).map(|(a, b)| (Some(a.0), Some(b.0))));
            a.len() == b.len()
        };
        match (&*self.objects.value(a), &*self.objects.value(b)) {
            (Int(a), Int(b)) => a == b,
            (Bool(a), Bool(b)) => a == b,
            (Str(a), Str(b)) => a == b,
            (Unit, Unit) | (Nil, Nil) => true,
            (Cons(a, rest), Cons(b, others)) => parts(&[*a, *rest], &[*b, *others]),
            (Tuple(a), Tuple(b)) => parts(a, b),
            (Record(one, a), Record(other, b)) => one == other && parts(a, b),
            (Variant(one, a), Variant(other, b)) => one == other && parts(a, b),
            (Box(a), Box(b)) => a == b || self.ignores_addresses,
            (Type(None), Type(None)) => true,
            (Type(Some(a)), Type(Some(b))) => self.same_type(a, b),
            (Constructor(a), Constructor(b)) => a == b,
            (Continuation(a), Continuation(b)) => parts(&[a.tasks, a.stack], &[b.tasks, b.stack]),
            (OfMachine(a), OfMachine(b)) => {
                let [a, b] = [a, b].map(|part| part.written(self.language));
                self.parts_agree(&a, &b, pending)
            }
            (Closure { params: a, .. }, Closure { params: b, .. }) if a != b => false,
            (TypeAbstraction { variable: a, .. }, TypeAbstraction { variable: b, .. })
                if a != b =>
            {
                false
            }
            (
                Closure { body, env, .. },
                Closure {
                    body: code,
                    env: captured,
                    ..
                },
            )
            | (
                TypeAbstraction { body, env, .. },
                TypeAbstraction {
                    body: code,
                    env: captured,
                    ..
                },
            )
            | (
                Delayed { body, env },
                Delayed {
                    body: code,
                    env: captured,
                },
            ) => {
                pending.push((env.0, captured.0));
                self.same_term(body, code)
            }
            _ => false,
        }
    }
}

/// A later binding hides an earlier one of the same name.
fn by_name(bindings: Bindings) -> Entries {
    let keyed = |(name, binding): (Name, Binding)| ((binding.namespace(), name), binding);
    bindings.into_iter().map(keyed).collect()
}
