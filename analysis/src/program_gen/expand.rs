//! Fills templates in at random.

use super::shape::{FIELDS, Shape};
use super::templates::{self, Template, Templates};
use fastrand::Rng;
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Syntax};

const NAMES: [&str; 3] = ["a", "b", "c"];
const TYPE_NAMES: [&str; 6] = ["T", "U", "V", "W", "X", "Y"];

pub struct Expander {
    language: Lang,
    templates: &'static Templates,
    rng: Rng,
    /// Innermost last. A name without a type hides an outer one, and may not be used.
    scope: Vec<(&'static str, Option<Shape>)>,
    type_names: usize,
    /// Whether the variable `k` is in scope, to leave traces in.
    is_tracing: bool,
    /// To be put into some hole of its type.
    pub seedling: Option<Template>,
    /// How often the chosen template has had its turn. Its alternatives then take turns too, so
    /// that none is left to luck.
    pub lap: Option<u64>,
    /// Whether traps and failures may fill holes too.
    pub is_wild: bool,
}

/// What the marks of one use of a template stand for.
#[derive(Default)]
struct Instance {
    shapes: Vec<(&'static str, Shape)>,
    names: Vec<(char, &'static str)>,
    type_names: Vec<(char, String)>,
    lap: Option<u64>,
    /// For `$$`.
    inner: String,
}

impl Expander {
    pub fn new(language: Lang, seed: u64) -> Self {
        Self {
            language,
            templates: templates::of(language),
            rng: Rng::with_seed(seed),
            scope: Vec::new(),
            type_names: 0,
            is_tracing: false,
            seedling: None,
            lap: None,
            is_wild: false,
        }
    }

    /// Always drawn as 32 bits, so that every system draws the same.
    pub fn below(&mut self, count: usize) -> usize {
        self.rng.u32(..count as u32) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn shape(&mut self, depth: u32) -> Shape {
        let types = self.templates.types;
        let plain = types
            .iter()
            .take_while(|written| !written.contains('U'))
            .count();
        let choices = if depth == 0 || self.below(2) == 0 {
            &types[..plain]
        } else {
            types
        };
        let mut shape = Shape::parse(self.pick(choices));
        for part in &mut shape.parts {
            *part = self.shape(depth - 1);
        }
        shape
    }

    /// `shape` with one small change somewhere, or seldom another altogether.
    fn vary(&mut self, shape: &Shape) -> Shape {
        let mut varied = shape.clone();
        let count = shape.parts.len();
        match (self.below(6), shape.head) {
            (0, "rec") if count > 0 => {
                let dropped = self.below(count);
                varied.parts.remove(dropped);
                varied.fields.remove(dropped);
            }
            (1 | 2, "rec")
                if let Some(unused) = FIELDS.iter().find(|name| !shape.fields.contains(name)) =>
            {
                let place = self.below(count + 1);
                varied.parts.insert(place, self.shape(0));
                varied.fields.insert(place, unused);
            }
            (3, _) if count > 1 => {
                varied.parts.reverse();
                varied.fields.reverse();
            }
            (0..5, _) if count > 0 => {
                let changed = self.below(count);
                varied.parts[changed] = self.vary(&shape.parts[changed]);
            }
            // In a large program, some `exit` would nearly always be reached.
            (0, _) if self.language.has(Construct::Exit) && !self.is_wild && self.below(3) == 0 => {
                varied = Shape::parse("bot")
            }
            _ => varied = self.shape(1),
        }
        varied
    }

    fn related(&mut self, shape: &Shape, holds: impl Fn(&Shape) -> bool) -> Shape {
        const TRIES: usize = 12;
        for _ in 0..TRIES {
            let mut varied = self.vary(shape);
            if self.language.has_subtyping() && self.below(2) == 0 {
                varied = self.vary(&varied);
            }
            if varied != *shape && holds(&varied) {
                return varied;
            }
        }
        let fallbacks = [shape.clone(), Shape::parse("I"), Shape::parse("fn(I,I)")];
        fallbacks.into_iter().find(holds).unwrap_or(shape.clone())
    }

    fn resolve(&mut self, written: &Shape, instance: &mut Instance, depth: u32) -> Shape {
        let language = self.language;
        if let Some((_, bound)) = instance
            .shapes
            .iter()
            .find(|(name, _)| *name == written.head)
        {
            return bound.clone();
        }
        let parts: Vec<Shape> = written
            .parts
            .iter()
            .map(|part| self.resolve(part, instance, depth))
            .collect();
        let shape = match (written.head, &parts[..]) {
            ("not", [other]) => self.related(other, |shape| !shape.fits(other, language)),
            ("sub", [other]) => self.related(other, |shape| shape.fits(other, language)),
            ("sup", [other]) => self.related(other, |shape| other.fits(shape, language)),
            ("X", _) => self.resolve(&Shape::parse("not(U)"), instance, depth),
            // A wrong value shows best in a number.
            ("T", _) if self.below(3) > 0 => Shape::parse("I"),
            _ if written.is_variable() => {
                let nesting = 1 + u32::from(depth > 0 && self.below(3) == 0);
                self.shape(nesting)
            }
            _ => Shape::new(written.head, parts),
        };
        if written.is_variable() {
            instance.shapes.push((written.head, shape.clone()));
        }
        shape
    }

    /// The template at any type that it can have, and that type.
    pub fn instantiate(&mut self, (shape, text): Template, depth: u32) -> (String, Shape) {
        let mut instance = Instance {
            lap: self.lap,
            ..Instance::default()
        };
        let shape = self.resolve(&Shape::parse(shape), &mut instance, depth);
        (self.fill(text, instance, depth), shape)
    }

    pub fn at_type(&mut self, text: &'static str, shape: Shape, depth: u32) -> String {
        self.fill(
            text,
            Instance {
                shapes: vec![("T", shape)],
                ..Instance::default()
            },
            depth,
        )
    }

    /// `text` around an expression, whose type is its `T`.
    pub fn around(&mut self, text: &'static str, (inner, shape): (String, Shape)) -> String {
        self.fill(
            text,
            Instance {
                shapes: vec![("T", shape)],
                inner,
                ..Instance::default()
            },
            0,
        )
    }

    pub fn expression(&mut self, shape: &Shape, depth: u32) -> String {
        let fitting = |(written, text): Template| {
            let mut instance = Instance::default();
            Shape::parse(written)
                .matches(shape, &mut instance.shapes)
                .then_some((text, instance))
        };
        if let Some((text, instance)) = self.seedling.and_then(fitting)
            && (depth == 0 || self.below(3) == 0)
        {
            self.seedling = None;
            return self.fill(
                text,
                Instance {
                    lap: self.lap,
                    ..instance
                },
                0,
            );
        }
        if self.below(10) < if depth == 0 { 7 } else { 2 }
            && let Some(name) = self.variable(shape)
        {
            return name.into();
        }
        let templates = self.templates;
        let table = match self.below(40) {
            _ if depth == 0 => &[][..],
            0..6 => &[][..],
            6..12 if self.is_wild => templates.traps,
            12 if self.is_wild && self.below(8) == 0 => templates.failures,
            _ => templates.forms,
        };
        const TRIES: usize = 8;
        for _ in 0..TRIES.min(table.len()) {
            if let Some((text, instance)) = fitting(self.pick(table)) {
                return self.fill(text, instance, depth - 1);
            }
        }
        let depth = depth.saturating_sub(1);
        match templates.leaves.iter().copied().find_map(fitting) {
            Some((text, instance)) => self.fill(text, instance, depth),
            None => self.record(shape, depth),
        }
    }

    fn record(&mut self, shape: &Shape, depth: u32) -> String {
        let field = |(name, part)| format!("{name} = {}", self.expression(part, depth));
        let fields: Vec<String> = shape.fields.iter().zip(&shape.parts).map(field).collect();
        format!("{{{}}}", fields.join(", "))
    }

    fn variable(&mut self, shape: &Shape) -> Option<&'static str> {
        let has_shape = |name: &&str| {
            let innermost = self.scope.iter().rfind(|(own, _)| own == name);
            innermost.is_some_and(|(_, known)| known.as_ref() == Some(shape))
        };
        let usable: Vec<&'static str> = NAMES.into_iter().filter(has_shape).collect();
        (!usable.is_empty()).then(|| self.pick(&usable))
    }

    /// The pieces of the text that are left once each choice is made.
    fn choose(&mut self, text: &'static str, lap: Option<u64>) -> Vec<&'static str> {
        // Each choice moves on every lap, and one further once the earlier ones have been round.
        let mut period = 1;
        let piece = |(n, piece): (usize, &'static str)| {
            let choices: Vec<&'static str> = piece.split('¦').collect();
            let count = choices.len() as u64;
            match lap {
                _ if n % 2 == 0 => piece,
                None => self.pick(&choices),
                Some(lap) => {
                    let shift = if period == 1 { 0 } else { lap / period };
                    period *= count;
                    choices[((lap + shift) % count) as usize]
                }
            }
        };
        text.split('`')
            .enumerate()
            .map(piece)
            .filter(|piece| !piece.is_empty())
            .collect()
    }

    fn fill(&mut self, text: &'static str, mut instance: Instance, depth: u32) -> String {
        let pieces = self.choose(text, instance.lap);
        let mut pool = NAMES.to_vec();
        for letter in pieces
            .iter()
            .flat_map(|piece| piece.split('@').skip(1))
            .filter_map(|rest| rest.chars().next())
        {
            if letter.is_lowercase() && instance.names.iter().all(|(own, _)| *own != letter) {
                let drawn = self.below(pool.len());
                instance.names.push((letter, pool.remove(drawn)));
            }
        }
        let was_tracing = self.is_tracing;
        self.is_tracing |= text.contains("$~");
        let mut out = String::new();
        for (n, mut rest) in pieces.iter().copied().enumerate() {
            while let Some(at) = rest.find(['$', '#', '@']) {
                out += &rest[..at];
                let mark = rest.as_bytes()[at];
                rest = &rest[at + 1..];
                let filler = match mark {
                    b'@' => self.name(&mut rest, &mut instance),
                    b'#' => {
                        let (written, _) = hole_type(&mut rest);
                        self.resolve(&written, &mut instance, depth)
                            .write(self.language)
                    }
                    _ => {
                        let filler = self.hole(&mut rest, &mut instance, depth);
                        let mut later = [rest].into_iter().chain(pieces[n + 1..].iter().copied());
                        let after = later.find(|piece| !piece.trim().is_empty());
                        self.operand(&out, filler, after.unwrap_or_default())
                    }
                };
                out += &filler;
            }
            out += rest;
        }
        self.is_tracing = was_tracing;
        out
    }

    fn name(&mut self, rest: &mut &'static str, instance: &mut Instance) -> String {
        let letter = take(rest).chars().next().unwrap_or_default();
        if let Some((_, name)) = instance.names.iter().find(|(own, _)| *own == letter) {
            return (*name).into();
        }
        if let Some((_, name)) = instance.type_names.iter().find(|(own, _)| *own == letter) {
            return name.clone();
        }
        let name = TYPE_NAMES
            .get(self.type_names)
            .map_or(format!("T{}", self.type_names), |name| (*name).into());
        self.type_names += 1;
        instance.type_names.push((letter, name.clone()));
        name
    }

    fn hole(&mut self, rest: &mut &'static str, instance: &mut Instance, depth: u32) -> String {
        let templates = self.templates;
        let prefix = if rest.starts_with(['$', 'n', 'd', 'g', '^', '~']) {
            take(rest)
        } else {
            ""
        };
        match prefix {
            "$" => return std::mem::take(&mut instance.inner),
            "d" if self.below(2) == 0 => return self.pick(templates.negative).into(),
            "n" | "d" => return self.pick(templates.small).into(),
            "g" => return self.pick(templates.giant).into(),
            _ => {}
        }
        let (written, usable) = hole_type(rest);
        let shape = self.resolve(&written, instance, depth);
        let outer = self.scope.len();
        for (letter, name) in instance.names.clone().into_iter().filter(|_| prefix != "^") {
            let known = usable.iter().find(|(own, _)| own.starts_with(letter));
            let known = known.map(|(_, written)| self.resolve(written, instance, depth));
            self.scope.push((name, known));
        }
        let filler = self.expression(&shape, depth);
        self.scope.truncate(outer);
        if prefix == "~" || self.is_tracing && depth > 0 && self.below(3) == 0 {
            return format!("{{ k = k * {} + 1; {filler} }}", self.pick(&[2, 3, 4, 5]));
        }
        filler
    }

    /// In parentheses, unless it is one piece or has brackets or the like on both sides.
    fn operand(&self, before: &str, filler: String, after: &str) -> String {
        const OPENERS: [&str; 9] = ["(", "{", ",", ";", " =", "=>", " in", " else", " is"];
        const CLOSERS: [&str; 8] = [")", "}", ",", ";", "end", "in ", "case ", "| "];
        let before = before.trim_end();
        let after = after.trim_start();
        let language = self.language;
        let has_angle_pairs = match language.syntax {
            Syntax::Pfpl => true,
            Syntax::ScalaLike | Syntax::MlLike => false,
        };
        let is_opened = before.is_empty()
            || OPENERS.iter().any(|opener| before.ends_with(opener))
            || has_angle_pairs && before.ends_with('<');
        let is_closed = after.is_empty()
            || CLOSERS.iter().any(|closer| after.starts_with(closer))
            || has_angle_pairs && after.starts_with('>');
        let refused = language.project.and_then(|it| it.refused_in_val);
        let is_refused_as_value = before.ends_with('=')
            && (!language.phrasing.val_is_operand && filler.starts_with("val ")
                || refused.is_some_and(|operator| filler.contains(operator.spelling())));
        let joins_group = before.ends_with(';')
            && ["def ", "lazy ", "type ", "enum "]
                .iter()
                .any(|keyword| filler.starts_with(keyword));
        // A `val` at its end would take in what follows the `;`.
        let runs_on = language.phrasing.sequences_are_bare
            && after.starts_with(';')
            && filler.contains(language.value_keyword());
        if is_opened && is_closed && !is_refused_as_value && !joins_group && !runs_on
            || is_one_piece(&filler, has_angle_pairs)
        {
            filler
        } else {
            format!("({filler})")
        }
    }
}

fn take(rest: &mut &'static str) -> &'static str {
    let first;
    (first, *rest) = rest.split_at(1);
    first
}

/// A letter, or `(type;name:type,…)`.
fn hole_type(rest: &mut &'static str) -> (Shape, Vec<(&'static str, Shape)>) {
    let first = take(rest);
    if first != "(" {
        return (Shape::parse(first), Vec::new());
    }
    let shape = Shape::read(rest);
    let mut usable = Vec::new();
    while take(rest) != ")" {
        let name = take(rest);
        take(rest);
        usable.push((name, Shape::read(rest)));
    }
    (shape, usable)
}

/// Whether it has no space or sign outside its brackets. Where pairs are in angle brackets, the
/// course also reads `f x.l` in a way of its own.
fn is_one_piece(text: &str, has_angle_pairs: bool) -> bool {
    let mut depth = 0;
    let mut previous = ' ';
    text.chars().all(|c| {
        let is_arrow = matches!(std::mem::replace(&mut previous, c), '=' | '-');
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            '<' if has_angle_pairs => depth += 1,
            '>' if has_angle_pairs && !is_arrow => depth -= 1,
            _ => {}
        }
        depth > 0 || !(matches!(c, ' ' | '-' | '!' | '~') || has_angle_pairs && c == '.')
    })
}
