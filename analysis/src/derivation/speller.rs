//! Spells out the parts of a judgement, with a name for each environment, store and address, and for
//! whatever else is long.

use super::driver::EnvNotation;
use super::legend::{Label, Legend};
use super::objects::{
    Env, Id, MachinePart, Object, Objects, Origin, Store, Value, cell_entries, store_letters,
    with_variable_names,
};
use super::phrase::{Named, Part, phrase};
use crate::base::{CUT_MARK, Name, SUPERSCRIPTS, count, in_digits};
use crate::term::Style;
use crate::types::Ty;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use treadle_syntax::{Lang, ensure_stack};

/// A machine's state can lead to a million objects that have not been named yet.
const DEEPEST_NAMING: usize = 200;

pub struct Speller {
    language: Lang,
    style: Style,
    envs: EnvNotation,
    pub legend: Legend,
    /// How each object is mentioned, as far as they have been named.
    mentions: FxHashMap<usize, Mention>,
    /// All the objects before this position have been.
    named_in_order: usize,
    /// How many objects are being named, one inside the other.
    depth: usize,
    /// By address. Each entry keeps its part alive.
    named: FxHashMap<*const Named, (Rc<Named>, String)>,
}

struct Mention {
    text: String,
    /// Unless it is a value.
    label: Option<Label>,
}

impl Speller {
    pub fn new(language: Lang, style: Style, envs: EnvNotation) -> Self {
        Self {
            language,
            style,
            envs,
            legend: Legend::new(language, style),
            mentions: FxHashMap::default(),
            named_in_order: 0,
            depth: 0,
            named: FxHashMap::default(),
        }
    }

    /// Names the first `count` objects, in the order in which they were made.
    pub fn name_objects(&mut self, objects: &Objects, count: usize) {
        for position in self.named_in_order..count {
            self.name_object(objects, position);
        }
        self.named_in_order = self.named_in_order.max(count);
    }

    fn name_object(&mut self, objects: &Objects, position: usize) {
        let label = match &objects.all()[position] {
            Object::Value(value) => {
                let text = self.text(objects, &Part::WholeValue(Id(position)));
                self.legend.bytes += text.len();
                let text = match &**value {
                    Value::OfMachine(handler @ MachinePart::Handler(..)) => {
                        self.legend.name(handler.letter(), text).to_string()
                    }
                    Value::OfMachine(part) => self.legend.fit(part.letter(), text),
                    _ => self.legend.fit("v", text),
                };
                let mention = Mention { text, label: None };
                self.mentions.insert(position, mention);
                return;
            }
            // Its values come after it, so it is defined by the side condition that shows them.
            Object::Env(frame) if matches!(frame.origin, Origin::Recursion) => {
                self.legend.reserve(self.envs.letter)
            }
            Object::Env(frame) => {
                let text = self.text(objects, &Part::WholeEnv(Env(Some(position))));
                self.legend.name(
                    if frame.holds_functions() {
                        "Λ"
                    } else {
                        self.envs.letter
                    },
                    text,
                )
            }
            Object::Store(version) => {
                let cells = cell_entries(&version.written);
                let store = match version.earlier.0 {
                    Some(_) => phrase!("{}[{}]", version.earlier, cells),
                    None => phrase!("[{}]", cells),
                };
                let text = self.text(objects, &store);
                self.legend.name(store_letters(self.language).0, text)
            }
            Object::Address => self.legend.reserve(store_letters(self.language).1),
        };
        let (text, label) = (label.to_string(), Some(label));
        self.mentions.insert(position, Mention { text, label });
    }

    /// How an object is mentioned. A machine's objects are too many to name in order, so each is
    /// named when it is first needed.
    fn mention(&mut self, objects: &Objects, position: usize) -> &str {
        if !self.mentions.contains_key(&position) {
            if self.depth == DEEPEST_NAMING {
                return CUT_MARK;
            }
            self.depth += 1;
            ensure_stack(|| self.name_object(objects, position));
            let env = Env(Some(position));
            if (objects.frame(env)).is_some_and(|it| matches!(it.origin, Origin::Recursion)) {
                self.whole_env(objects, env);
            }
            self.depth -= 1;
        }
        &self.mentions[&position].text
    }

    /// Defines the name of an environment that was filled after it was made.
    pub fn define(&mut self, objects: &Objects, env: Env, entries: Part) {
        let text = self.text(objects, &phrase!(self.envs.alone, entries));
        if let Some(label) = self.label(env.0) {
            self.legend.define(label, text);
        }
    }

    /// Sets apart all that has been named so far. The environment and the store get the subscript 0.
    pub fn start_from(&mut self, env: Env, store: Store) {
        let initial = [self.label(env.0), self.label(store.0)];
        let initial: Vec<Label> = initial.into_iter().flatten().collect();
        self.legend.start_from(&initial);
        self.named.clear();
    }

    fn label(&self, object: Option<usize>) -> Option<Label> {
        self.mentions.get(&object?)?.label
    }

    pub fn text(&mut self, objects: &Objects, part: &Part) -> String {
        let mut text = String::new();
        self.write(objects, part, &mut text);
        text
    }

    fn write(&mut self, objects: &Objects, part: &Part, out: &mut String) {
        match part {
            Part::Phrase(shape, parts) => {
                for (n, words) in shape.split("{}").enumerate() {
                    *out += words;
                    if let Some(part) = parts.get(n) {
                        self.write(objects, part, out);
                    }
                }
            }
            Part::List(separator, parts) => {
                for (n, part) in parts.iter().enumerate() {
                    *out += if n > 0 { separator } else { "" };
                    self.write(objects, part, out);
                }
            }
            Part::Word(word) => *out += word,
            Part::Name(name) => *out += name,
            Part::Number(number) => *out += &number.to_string(),
            Part::Integer(number) => *out += &number.to_string(),
            Part::Count(number, noun) => *out += &count(*number, noun),
            Part::Superscript(number) => *out += &in_digits(*number, &SUPERSCRIPTS),
            Part::Named(named) => *out += self.name_of(objects, named),
            Part::Type(ty) => {
                let ty = self.with_names(objects, ty);
                *out += &self.legend.ty(&ty)
            }
            Part::WholeType(ty) => {
                let ty = self.with_names(objects, ty);
                *out += &self.legend.whole_type(&ty)
            }
            Part::Scheme(scheme) => self.write(objects, &scheme.written(), out),
            Part::Term(term) => *out += &self.legend.term(term),
            Part::InnerTerm(term) => *out += &self.legend.part(term),
            Part::ShortTerm(term) => *out += &self.legend.short(term),
            Part::Code(letter, code) => *out += &self.legend.piece(letter, code.piece()),
            Part::WholeCode(code) => *out += &self.legend.whole_piece(code.piece()),
            Part::EachCase(cases) => *out += &self.legend.with_parts_named(cases.piece()),
            Part::Env(Env(None)) | Part::Store(Store(None)) => *out += "∅",
            Part::Env(Env(Some(position)))
            | Part::Store(Store(Some(position)))
            | Part::Value(Id(position)) => *out += self.mention(objects, *position),
            Part::Address(address) => *out += self.mention(objects, address.0),
            Part::WholeValue(id) => {
                let written = objects.value(*id).written(self.language, self.style);
                self.write(objects, &written, out)
            }
            Part::WholeEnv(env) => *out += &self.whole_env(objects, *env),
            Part::Entries(bindings) => {
                let entries = bindings
                    .iter()
                    .filter_map(|(name, binding)| binding.entry(name));
                self.write(objects, &Part::list(entries, ", "), out);
            }
            Part::Output => *out += "?",
        }
    }

    fn with_names(&mut self, objects: &Objects, ty: &Ty) -> Ty {
        with_variable_names(ty, |variable| Name::new(self.mention(objects, variable.0)))
    }

    fn name_of(&mut self, objects: &Objects, named: &Rc<Named>) -> &str {
        let key = Rc::as_ptr(named);
        if !self.named.contains_key(&key) {
            let text = self.text(objects, &named.part);
            let name = match named.only_if_long {
                true => self.legend.fit(named.letter, text),
                false => self.legend.name(named.letter, text).to_string(),
            };
            self.named.insert(key, (named.clone(), name));
        }
        &self.named[&key].1
    }

    fn whole_env(&mut self, objects: &Objects, env: Env) -> String {
        let Some(frame) = objects.frame(env) else {
            return "∅".into();
        };
        let label = self.label(env.0);
        if let Some(text) = label.and_then(|label| self.legend.definition(label)) {
            return text.into();
        }
        let entries = || Part::Entries(frame.bindings.clone());
        let written = match (&frame.origin, frame.parent.0) {
            (Origin::Union(parts), _) => Part::list(parts, " ⊕ "),
            (_, Some(_)) => phrase!(self.envs.extended, frame.parent, entries()),
            (_, None) => phrase!(self.envs.alone, entries()),
        };
        let text = self.text(objects, &written);
        if let Some(label) = label {
            self.legend.define(label, text.clone());
        }
        text
    }
}
