//! Writes the parts of a judgement for a proof file, in the file's own notation and with its names.

use super::reader::Reader;
use crate::base::{CUT_MARK, Name, SUBSCRIPTS, Writer, count, in_digits};
use crate::derivation::Notation;
use crate::derivation::judgement::{Judgement, Output};
use crate::derivation::objects::{
    Binding, Env, Id, MachinePart, Origin, Store, cell_entries, store_letters, with_variable_names,
};
use crate::derivation::phrase::{Part, phrase};
use crate::term::{Piece, Printer, Renamings, Style};
use crate::types;
use rustc_hash::FxHashMap;
use treadle_syntax::description::Syntax;
use treadle_syntax::ensure_stack;

const MOST_BYTES: usize = 20_000;
/// In characters. A longer environment or store gets a name.
const LONGEST_INLINE: usize = 48;
/// How many environments and stores one text may mention that the file has no name for.
const MOST_UNNAMED: usize = 100;

pub struct Scribe<'r, 'a> {
    reader: &'r mut Reader<'a>,
    style: Style,
    /// How each environment and store has been written.
    known: FxHashMap<usize, String>,
    /// By each term's identity.
    term_names: FxHashMap<usize, &'a str>,
    uses_names: bool,
    visits: usize,
    /// The names that the text needs and the file lacks, with what they stand for.
    pub definitions: Vec<(String, String)>,
}

impl<'r, 'a> Scribe<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, is_typing: bool) -> Self {
        let (notation, term_names) = (reader.notation_to_write(), reader.term_names());
        Self {
            term_names,
            uses_names: true,
            ..Self::in_notation(reader, is_typing, notation)
        }
    }

    /// One that takes neither its notation nor any name from the file.
    pub fn plain(reader: &'r mut Reader<'a>, is_typing: bool) -> Self {
        Self::in_notation(reader, is_typing, Notation::Concrete)
    }

    fn in_notation(reader: &'r mut Reader<'a>, is_typing: bool, notation: Notation) -> Self {
        let language = reader.world.language;
        let style = Style {
            erased: !is_typing && language.evaluates_erased(),
            ..notation.style(language)
        };
        Self {
            reader,
            style,
            known: FxHashMap::default(),
            term_names: FxHashMap::default(),
            uses_names: false,
            visits: 0,
            definitions: Vec::new(),
        }
    }

    /// It ends in `…` if it is too long.
    pub fn text(&mut self, part: &Part) -> String {
        let mut out = Writer::new(MOST_BYTES);
        self.write(part, &mut out);
        out.finish()
    }

    /// A whole judgement, with these texts for those of its parts that have one.
    pub fn line(
        &mut self,
        judgement: &Judgement,
        mut given: impl FnMut(usize) -> Option<String>,
        output: Option<&Output>,
    ) -> String {
        let Part::Phrase(shape, parts) = judgement.statement() else {
            return String::new();
        };
        let mut line = String::new();
        for (position, words) in shape.split("{}").enumerate() {
            line += words;
            line += &match (parts.get(position), output) {
                (None, _) => String::new(),
                (Some(_), _) if let Some(text) = given(position) => text,
                (Some(Part::Output), Some(output)) => self.text(&output.written()),
                (Some(part), _) => self.text(part),
            };
        }
        line
    }

    /// What a name is to stand for. An environment or a store is written out, and may hold that name.
    pub fn meaning(&mut self, name: &str, part: &Part) -> String {
        let (Part::Env(Env(Some(object))) | Part::Store(Store(Some(object)))) = part else {
            return self.text(part);
        };
        if let Some(other) = self.reader.name_for(*object, part) {
            return other.into();
        }
        self.known.insert(*object, name.into());
        let (_, written) = self.contents(*object);
        self.text(&written)
    }

    fn write(&mut self, part: &Part, out: &mut Writer) {
        if out.is_full() {
            return;
        }
        let language = self.reader.world.language;
        let text = match part {
            Part::Phrase(shape, parts) => {
                for (position, words) in shape.split("{}").enumerate() {
                    out.push(words);
                    parts.get(position).inspect(|part| self.write(part, out));
                }
                return;
            }
            Part::List(separator, parts) => {
                for (position, part) in parts.iter().enumerate() {
                    self.write(part, out.push(if position > 0 { separator } else { "" }));
                }
                return;
            }
            Part::Named(named) => return self.write(&named.part, out),
            Part::Scheme(scheme) => return self.write(&scheme.written(), out),
            // A handler is mentioned in every task, and holds tasks itself.
            Part::Value(id)
                if let Some(MachinePart::Handler(..)) =
                    self.reader.world.objects.machine_part(*id) =>
            {
                self.mention(id.0, part)
            }
            Part::Value(id) | Part::WholeValue(id) => {
                let written = self
                    .reader
                    .world
                    .objects
                    .value(*id)
                    .written(language, self.style);
                return ensure_stack(|| self.write(&written, out));
            }
            Part::Entries(bindings) => {
                let entries = bindings.iter().filter_map(|(name, it)| it.entry(name));
                return self.write(&Part::list(entries, ", "), out);
            }
            Part::Word(word) => (*word).into(),
            Part::Name(name) => name.to_string(),
            Part::Number(number) | Part::Superscript(number) => number.to_string(),
            Part::Integer(number) => number.to_string(),
            Part::Count(number, noun) => count(*number, noun),
            Part::Type(ty) | Part::WholeType(ty) => {
                let addresses = &self.reader.world.addresses;
                let ty =
                    with_variable_names(ty, |variable| Name::new(addresses.spelling(variable)));
                types::show(self.style.signs(language), &ty, MOST_BYTES)
            }
            Part::Term(term) | Part::ShortTerm(term) => self.code(Piece::Term(term), false),
            Part::InnerTerm(term) => self.code(Piece::Term(term), true),
            Part::Code(_, code) | Part::WholeCode(code) => self.code(code.piece(), false),
            Part::EachCase(cases) => self.code(cases.piece(), false),
            Part::Env(Env(None)) | Part::WholeEnv(Env(None)) | Part::Store(Store(None)) => {
                "∅".into()
            }
            Part::Env(Env(Some(object))) | Part::Store(Store(Some(object))) => {
                self.mention(*object, part)
            }
            Part::WholeEnv(env) => return self.write(&self.extension(*env), out),
            Part::Address(address) => self.reader.world.addresses.spelling(*address).into(),
            Part::Output => super::tokens::BLANK.into(),
        };
        out.push(&text);
    }

    fn code(&self, piece: Piece, with_lambda: bool) -> String {
        let style = Style {
            with_lambda,
            ..self.style
        };
        let renamed = &mut Renamings::default();
        Printer::new(
            self.reader.world.language,
            style,
            MOST_BYTES,
            &|_| false,
            renamed,
        )
        .print_with_names(piece, &mut |part| {
            Some((*self.term_names.get(&part.identity())?).into())
        })
    }

    /// An environment as what it adds to an earlier one.
    fn extension(&self, env: Env) -> Part {
        let Some(frame) = self.reader.world.objects.frame(env) else {
            return Part::Env(env);
        };
        let entries = Part::Entries(frame.bindings.clone());
        match (self.reader.world.language.syntax, frame.parent.0) {
            _ if frame.bindings.is_empty() => Part::Env(frame.parent),
            (Syntax::Pfpl, None) => entries,
            (Syntax::Pfpl, Some(_)) => phrase!("{}, {}", frame.parent, entries),
            (_, None) => phrase!("[{}]", entries),
            (_, Some(_)) => phrase!("{}[{}]", frame.parent, entries),
        }
    }

    /// An environment, a store or a handler: by the file's name for it, written out, or by a new name.
    fn mention(&mut self, object: usize, part: &Part) -> String {
        if let Some(known) = self.known.get(&object) {
            return known.clone();
        } else if self.uses_names
            && let Some(name) = self.reader.name_for(object, part)
        {
            return name.into();
        }
        self.visits += 1;
        if self.visits > MOST_UNNAMED {
            return CUT_MARK.into();
        }
        let (letter, written) = self.contents(object);
        let frame = self.reader.world.objects.frame(Env(Some(object)));
        // Its closures hold it, so it needs its name before it is written.
        let is_recursive = frame
            .is_some_and(|it| matches!(it.origin, Origin::Recursion) && !it.bindings.is_empty());
        let early_name = is_recursive.then(|| self.new_name(object, letter));
        let text = self.text(&written);
        if !is_recursive && (!self.uses_names || text.chars().nth(LONGEST_INLINE).is_none()) {
            self.known.insert(object, text.clone());
            return text;
        }
        let position = early_name.unwrap_or_else(|| self.new_name(object, letter));
        self.definitions[position].1 = text;
        self.definitions[position].0.clone()
    }

    /// The same written out, with the letter for a name of it.
    fn contents(&self, object: usize) -> (&'static str, Part) {
        let objects = &self.reader.world.objects;
        let frame = objects.frame(Env(Some(object)));
        let (store_letter, _) = store_letters(self.reader.world.language);
        match (objects.version(Store(Some(object))), frame) {
            _ if let Some(part) = objects.machine_part(Id(object)) => {
                (part.letter(), Part::WholeValue(Id(object)))
            }
            (Some(version), _) if version.earlier.0.is_none() => (
                store_letter,
                phrase!("[{}]", cell_entries(&version.written)),
            ),
            (Some(version), _) => (
                store_letter,
                phrase!("{}[{}]", version.earlier, cell_entries(&version.written)),
            ),
            (_, Some(frame)) if frame.holds_functions() => ("Λ", self.extension(Env(Some(object)))),
            (_, frame) => {
                let mut bindings = frame.iter().flat_map(|frame| &frame.bindings);
                let has_values = bindings.any(|(_, it)| {
                    matches!(
                        it,
                        Binding::Value(_) | Binding::NamedValue(..) | Binding::Address(_)
                    )
                });
                (
                    if has_values { "σ" } else { "Γ" },
                    self.extension(Env(Some(object))),
                )
            }
        }
    }

    /// Returns the position of its definition, which is still empty.
    fn new_name(&mut self, object: usize, letter: &str) -> usize {
        let mut names = (1..).map(|number| format!("{letter}{}", in_digits(number, &SUBSCRIPTS)));
        let is_free = |name: &String| {
            !self.reader.is_name_taken(name) && self.definitions.iter().all(|it| it.0 != *name)
        };
        let name = names.find(is_free).unwrap_or_default();
        self.known.insert(object, name.clone());
        self.definitions.push((name, String::new()));
        self.definitions.len() - 1
    }
}
