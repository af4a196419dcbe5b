//! The calls of `test` and `testExc` in a Scala file, which may be half typed.

use super::lexer::{Code, Kind};
use super::strings::{Argument, Strings, Unreadable};
use crate::TextRange;
use std::ops::Range;

/// The names that the courses' `test` and `testExc` give their first and their second parameter.
const PARAMETER_NAMES: [&[&str]; 2] = [&["f", "expr"], &["v", "answer", "msg", "errMsg"]];
/// What may stand before the function's name, as in `Implementation.run`.
const COURSE_QUALIFIERS: [&str; 4] = ["Implementation", "this", "cs320", "kuplrg"];

/// One program of a test. A call that has several gives one of these for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestCall {
    /// From `test` or `testExc` to the closing bracket.
    pub whole: TextRange,
    pub keyword: TextRange,
    pub expects_exception: bool,
    /// The first argument, such as `run("1")`.
    pub subject: TextRange,
    /// The name of the function under test, if the first argument is a call.
    pub function: Option<String>,
    pub program: Argument,
    /// For `testExc`, its message.
    pub expected: Option<Argument>,
    /// Where the call has that, be it only by name.
    pub expected_place: Option<TextRange>,
    /// Whether the call has no other program.
    pub is_alone: bool,
}

/// What a [`TestCall`] shares with the other programs of its call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallShape {
    /// Which of the call's programs this is, from 0.
    pub position: usize,
    pub programs: usize,
    /// The whole second argument, and the kind of value that it is, if that is plain.
    pub expectation: Option<(TextRange, Option<ValueShape>)>,
    /// Whether the function's name may stand for another function than the course's, as a parameter
    /// or after another object's name.
    pub may_call_another: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueShape {
    Text,
    /// With its length.
    List(usize),
    Tuple(usize),
    NumberOrBoolean,
    Set,
}

/// A range of the file's tokens.
type Tokens = Range<usize>;

struct Call<'a> {
    function: &'a str,
    may_call_another: bool,
    arguments: Vec<Tokens>,
}

/// The arguments in a pair of brackets, and the token after them.
struct Arguments {
    each: Vec<Tokens>,
    end: usize,
}

pub fn starts_test(code: Code, n: usize) -> bool {
    matches!(code.word(n), "test" | "testExc")
        && code.word(n + 1) == "("
        && !matches!(code.word_before(n), "def" | ".")
}

/// From the opening bracket at `opener`. One that is not closed ends before the next test.
fn arguments(code: Code, opener: usize, limit: usize) -> Arguments {
    let mut each = Vec::new();
    let mut start = opener + 1;
    let mut depth = 0;
    let mut end = start;
    while end < limit && !starts_test(code, end) {
        match code.tokens[end].kind {
            Kind::Open => depth += 1,
            Kind::Close if depth == 0 => break,
            Kind::Close => depth -= 1,
            Kind::Comma if depth == 0 => {
                each.push(start..end);
                start = end + 1;
            }
            _ => {}
        }
        end += 1;
    }
    each.push(start..end);
    each.retain(|argument| !argument.is_empty());
    let is_closed = end < limit && code.word(end) == ")";
    Arguments {
        each,
        end: end + usize::from(is_closed),
    }
}

/// For `name = value`, the two.
fn named<'a>(code: Code<'a>, argument: &Tokens) -> Option<(&'a str, Tokens)> {
    let is_named = argument.len() >= 2 && code.word(argument.start + 1) == "=";
    is_named.then(|| (code.word(argument.start), argument.start + 2..argument.end))
}

/// What is passed for the first or the second parameter, by its place or by its name.
fn parameter(code: Code, all: &[Tokens], place: usize) -> Option<Tokens> {
    let mut by_name = all.iter().filter_map(|argument| named(code, argument));
    match by_name.find(|(name, _)| PARAMETER_NAMES[place].contains(name)) {
        Some((_, value)) => Some(value),
        None => all
            .get(place)
            .filter(|it| named(code, it).is_none())
            .cloned(),
    }
}

/// If the tokens are one call, such as `Implementation.run(…)`.
fn call<'a>(strings: &Strings<'a>, tokens: Tokens) -> Option<Call<'a>> {
    let code = strings.code;
    let mut at = tokens.start;
    let mut may_call_another = false;
    while at < tokens.end && code.word(at + 1) == "." {
        may_call_another |= !COURSE_QUALIFIERS.contains(&code.name(at)?);
        at += 2;
    }
    let function = code.name(at)?;
    if at + 1 >= tokens.end || code.word(at + 1) != "(" {
        return None;
    }
    may_call_another |= at == tokens.start && strings.scopes.may_be_parameter(function, at);
    let Arguments { each, end } = arguments(code, at + 1, tokens.end);
    let value = |argument: Tokens| named(code, &argument).map_or(argument, |(_, value)| value);
    (end == tokens.end).then(|| Call {
        function,
        may_call_another,
        arguments: each.into_iter().map(value).collect(),
    })
}

/// The string in `Expr("…")`.
fn parsed(strings: &Strings, tokens: Tokens) -> Option<Argument> {
    let range = strings.code.range(tokens.clone())?;
    match call(strings, tokens) {
        Some(Call {
            function: "Expr",
            may_call_another: false,
            ref arguments,
        }) if let [text] = &arguments[..] => strings.argument(text.clone()),
        _ => Some(Err(Unreadable {
            range,
            reason: "is not written as `Expr(\"…\")`".into(),
        })),
    }
}

/// The elements of a list or a tuple that is written out.
fn collection(strings: &Strings, tokens: Tokens) -> Option<(ValueShape, Vec<Tokens>)> {
    if strings.code.word(tokens.start) == "(" {
        let Arguments { each, end } = arguments(strings.code, tokens.start, tokens.end);
        let is_tuple = end == tokens.end && each.len() > 1;
        return is_tuple.then_some((ValueShape::Tuple(each.len()), each));
    }
    let list = call(strings, tokens)?;
    // In Scala these three are equal if their elements are.
    let is_list = matches!(list.function, "List" | "Seq" | "Vector");
    is_list.then_some((ValueShape::List(list.arguments.len()), list.arguments))
}

fn is_number_or_boolean(code: Code, tokens: &Tokens) -> bool {
    let text = code
        .range(tokens.clone())
        .map_or("", |range| &code.text[range]);
    matches!(text, "true" | "false") || text.parse::<i64>().is_ok()
}

/// The shape of a test's second argument, and what it expects of each of `count` programs.
fn expectations(
    strings: &Strings,
    tokens: Tokens,
    count: usize,
) -> (Option<ValueShape>, Vec<(TextRange, Argument)>) {
    let read = |tokens: Tokens| {
        strings
            .code
            .range(tokens.clone())
            .zip(strings.argument(tokens))
    };
    let (shape, each): (_, Vec<_>) = match collection(strings, tokens.clone()) {
        Some((shape, elements)) => (Some(shape), elements.into_iter().filter_map(read).collect()),
        None => match read(tokens.clone()) {
            Some(text @ (_, Ok(_))) => (Some(ValueShape::Text), vec![text]),
            other if is_number_or_boolean(strings.code, &tokens) => {
                return (
                    Some(ValueShape::NumberOrBoolean),
                    other.into_iter().cycle().take(count).collect(),
                );
            }
            other => return (None, other.into_iter().cycle().take(count).collect()),
        },
    };
    match strings.code.range(tokens) {
        Some(range) if each.len() != count => {
            let length = each.len();
            let reason = format!("has a length of {length}, where the call's is {count}");
            (
                shape,
                vec![(range, Err(Unreadable { range, reason })); count],
            )
        }
        _ => (shape, each),
    }
}

/// The programs of the test that starts at token `n`.
pub fn test(strings: &Strings, n: usize) -> Option<Vec<(TestCall, CallShape)>> {
    let code = strings.code;
    let Arguments { each, end } = arguments(code, n + 1, code.tokens.len());
    let first = parameter(code, &each, 0)?;
    let subject = code.range(first.clone())?;
    let call = call(strings, first);
    let arguments = call.iter().flat_map(|call| call.arguments.iter().cloned());
    let takes_tree = call
        .as_ref()
        .is_some_and(|call| strings.takes_tree(call.function));
    let program = |tokens| {
        if takes_tree {
            parsed(strings, tokens)
        } else {
            strings.argument(tokens)
        }
    };
    let mut programs: Vec<Argument> = arguments.filter_map(program).collect();
    // After `programs: _*`, nothing tells which expectation belongs to which program.
    let last = call.as_ref().and_then(|call| call.arguments.last());
    if last.is_some_and(|last| code.word_before(last.end) == "*") {
        programs = vec![Err(Unreadable {
            range: subject,
            reason: "is one of a list that is passed with `*`".into(),
        })];
    }
    if programs.is_empty() {
        programs.push(Err(Unreadable {
            range: subject,
            reason: "is missing".into(),
        }));
    }
    let count = programs.len();
    let second = parameter(code, &each, 1);
    let (shape, expected) = match second.clone() {
        Some(second) => expectations(strings, second, count),
        None => (None, Vec::new()),
    };
    let expectation = second.and_then(|second| Some((code.range(second)?, shape)));
    let whole = code.range(n..end)?;
    let mut expected = expected.into_iter();
    let with_expectation = |(position, program)| {
        let (expected_place, expected) = expected.next().unzip();
        let test = TestCall {
            whole,
            keyword: code.tokens[n].range,
            expects_exception: code.word(n) == "testExc",
            subject,
            function: call.as_ref().map(|call| call.function.into()),
            program,
            expected,
            expected_place,
            is_alone: count == 1,
        };
        let shape = CallShape {
            position,
            programs: count,
            expectation,
            may_call_another: call.as_ref().is_some_and(|call| call.may_call_another),
        };
        (test, shape)
    };
    Some(
        programs
            .into_iter()
            .enumerate()
            .map(with_expectation)
            .collect(),
    )
}
