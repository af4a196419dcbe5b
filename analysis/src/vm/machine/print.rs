//! Values in a language's own syntax.

use super::*;
use crate::base::Writer;
use treadle_syntax::description::{Brackets, Construct};
use treadle_syntax::{Lang, literal};

enum Task<'a> {
    Text(&'a str),
    Value(Value),
}

impl Machine {
    /// `value` must come from the last run.
    pub fn show(&self, value: Value, shapes: &[Shape], language: Lang, limit: usize) -> String {
        let notation = language.notation();
        let mut out = Writer::new(limit);
        let mut tasks = vec![Task::Value(value)];
        while let Some(task) = tasks.pop().filter(|_| !out.is_full()) {
            let value = match task {
                Task::Text(text) => {
                    out.push(text);
                    continue;
                }
                Task::Value(value) => value,
            };
            // SAFETY: nothing has been collected since the run, and only fields below the size are
            // read.
            let ((found, mut size), field) = unsafe { (value.layout(), |n: usize| value.field(n)) };
            let mut labels: &[Name] = &[];
            let mut separator = ", ";
            let (head, Brackets { open, close }) = match found {
                shape::BIG => {
                    self.number(value)
                        .iter()
                        .for_each(|number| out.integer(notation, number));
                    continue;
                }
                shape::STRING => {
                    out.push(&literal::quote(
                        language,
                        self.bytes(value)
                            .iter()
                            .take(limit)
                            .map(|byte| u16::from(*byte)),
                    ));
                    continue;
                }
                shape::CLOSURE
                    if size == 3
                        && field(1) == Value::constant(shape::CONSTRUCTOR)
                        && let Shape::Variant(name, _) =
                            Shape::of(shapes, (field(2).0 >> 2) as u32) =>
                {
                    out.push("<constructor: ").push(name).push(">");
                    continue;
                }
                shape::CLOSURE
                    if language.has(Construct::TypeAbstractions)
                        && let Op::Arity { parameters: 0 } =
                            // SAFETY: a live closure starts with the address of its code, and an `Arity` stands before that.
                            unsafe { (*value.code().sub(1)).op } =>
                {
                    out.push("<type-abs>");
                    continue;
                }
                shape::CLOSURE | shape::CELL => {
                    out.push("<function>");
                    continue;
                }
                shape::CONTINUATION => {
                    out.push("<continuation>");
                    continue;
                }
                shape::FALSE | shape::TRUE => {
                    (notation.boolean(found == shape::TRUE), Brackets::NONE)
                }
                shape::BOX => {
                    out.push("<box>");
                    continue;
                }
                shape::DELAYED => {
                    out.push("<expr>");
                    continue;
                }
                shape::UNIT => (notation.unit, Brackets::NONE),
                shape::NIL => ("Nil", Brackets::NONE),
                shape::TUPLE => ("", notation.tuple),
                shape::CONS => {
                    separator = " :: ";
                    ("", Brackets::ROUND)
                }
                _ => {
                    let is_injection = matches!(found, shape::LEFT | shape::RIGHT);
                    size -= usize::from(is_injection);
                    match Shape::of(
                        shapes,
                        if is_injection {
                            field(1).as_small() as u32
                        } else {
                            found
                        },
                    ) {
                        Shape::Variant(name, _) | Shape::Text(name) => {
                            (&**name, notation.around_fields(size))
                        }
                        Shape::Record(names) => {
                            labels = names;
                            ("", Brackets::CURLY)
                        }
                    }
                }
            };
            out.push(head).push(open);
            tasks.push(Task::Text(close));
            for n in (0..size.min(limit)).rev() {
                tasks.push(Task::Value(field(n)));
                tasks.extend(
                    labels
                        .get(n)
                        .into_iter()
                        .flat_map(|label| [Task::Text("="), Task::Text(label)]),
                );
                tasks.extend((n > 0).then_some(Task::Text(separator)));
            }
        }
        out.finish()
    }
}
