//! Whether a command's answer means what the right one does.

use super::label::Trial;
use crate::run::Outcome;
use treadle_syntax::Language;

/// Far beyond any right answer, and it bounds the recursion.
const MOST_WORDS: usize = 20_000;
/// Loosest first. All group to the right.
const OPERATORS: [&[&str]; 5] = [&[":", "="], &["=>", "->"], &["+"], &["*"], &["::"]];

/// `answer` is what follows `=> `.
pub fn agrees(trial: &Trial, answer: &str) -> bool {
    let report = &trial.report;
    let is_type = |text: &str| {
        report
            .ty
            .as_ref()
            .is_some_and(|ty| mean_the_same(trial.language, ty, text))
    };
    let answer = answer.trim();
    if let Some((ty, value)) = answer
        .strip_prefix("Type:")
        .and_then(|rest| rest.rsplit_once("Value:"))
    {
        let is_value = match &report.value {
            Some(right) => mean_the_same(trial.language, right, value),
            None => value.trim() == "Runtime error",
        };
        return is_value && is_type(ty.trim_end().trim_end_matches(','));
    }
    if let Some(ty) = answer
        .strip_prefix("ERROR")
        .and_then(|rest| rest.trim_start().strip_prefix(':'))
    {
        return report.outcome == Outcome::RuntimeError && is_type(ty);
    }
    match (answer, report.result()) {
        (_, Some(right)) => mean_the_same(trial.language, &right, answer),
        ("error", None) => true,
        ("Type error", None) => report.outcome == Outcome::StaticError,
        ("Runtime error", None) => report.outcome == Outcome::RuntimeError,
        (_, None) => answer == report.outcome.name(),
    }
}

/// Whether the answer takes the program for ill-typed, or gives it another type.
pub(super) fn disputes_type(trial: &Trial, answer: &str) -> bool {
    if matches!(answer.trim(), "static-error" | "Type error") {
        return true;
    }
    let (Some(ty), Some(value)) = (&trial.report.ty, &trial.report.value) else {
        return false;
    };
    let claimed = match answer.trim().strip_prefix("Type:") {
        Some(rest) => rest.rsplit_once(", Value:").map(|(ty, _)| ty),
        // A value holds no `:`, but for one inside a string.
        None => answer
            .split_once(':')
            .filter(|_| !value.contains(':'))
            .map(|(_, ty)| ty),
    };
    claimed.is_some_and(|claimed| !mean_the_same(trial.language, ty, claimed))
}

fn mean_the_same(language: Language, a: &str, b: &str) -> bool {
    a == b || meaning(language, a).is_some_and(|a| Some(a) == meaning(language, b))
}

/// A value, a type or both, with exactly one pair of parentheses for each operator.
fn meaning(language: Language, text: &str) -> Option<String> {
    let words = words(text);
    let mut reader = Reader {
        words: &words,
        has_records: language == Language::Stfae,
    };
    let read = (words.len() <= MOST_WORDS).then(|| reader.operators(0))??;
    reader.words.is_empty().then_some(read)
}

fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
        let word = |from: usize| {
            text[from..]
                .find(|c| !is_in_word(c))
                .map_or(text.len(), |end| from + end)
        };
        let length = match text.chars().next() {
            None => return words,
            Some(_)
                if let Some(whole) = ["=>", "->", "::", "<function>"]
                    .iter()
                    .find(|whole| text.starts_with(**whole)) =>
            {
                whole.len()
            }
            Some('"') => {
                let mut is_escaped = true;
                let mut closes = |c: char| {
                    let closes = c == '"' && !is_escaped;
                    is_escaped = c == '\\' && !is_escaped;
                    closes
                };
                text.char_indices()
                    .find(|(_, c)| closes(*c))
                    .map_or(text.len(), |(end, _)| end + 1)
            }
            Some('-' | '~') => word(1),
            Some(c) if is_in_word(c) => word(0),
            Some(c) => c.len_utf8(),
        };
        words.push(&text[..length]);
        text = &text[length..];
    }
}

struct Reader<'a> {
    words: &'a [&'a str],
    /// Whether what stands in braces is a set.
    has_records: bool,
}

impl<'a> Reader<'a> {
    fn take_if(&mut self, wanted: impl Fn(&str) -> bool) -> Option<&'a str> {
        let (first, rest) = self
            .words
            .split_first()
            .filter(|(first, _)| wanted(first))?;
        self.words = rest;
        Some(first)
    }

    fn operators(&mut self, level: usize) -> Option<String> {
        let Some(operators) = OPERATORS.get(level) else {
            return self.application();
        };
        let left = treadle_syntax::deep(|| self.operators(level + 1))?;
        match self.take_if(|word| operators.contains(&word)) {
            Some(operator) => Some(format!(
                "({left} {operator} {})",
                treadle_syntax::deep(|| self.operators(level))?
            )),
            None => Some(left),
        }
    }

    /// `s s z` is `s(s(z))`.
    fn application(&mut self) -> Option<String> {
        let head = self.atom()?;
        let ends = |word: &&str| {
            [",", ")", "]", "}", ">"].contains(word)
                || OPERATORS.iter().any(|level| level.contains(word))
        };
        if self.words.first().is_none_or(ends) {
            return Some(head);
        }
        Some(format!(
            "({head} {})",
            treadle_syntax::deep(|| self.application())?
        ))
    }

    fn atom(&mut self) -> Option<String> {
        let open = self.take_if(|_| true)?;
        let close = match open {
            "(" => ")",
            "[" => "]",
            "{" => "}",
            "<" => ">",
            word => {
                return Some(
                    word.strip_prefix('~')
                        .map_or(word.into(), |digits| format!("-{digits}")),
                );
            }
        };
        let mut parts = Vec::new();
        while self.take_if(|word| word == close).is_none() {
            if !parts.is_empty() {
                self.take_if(|word| word == ",")?;
            }
            parts.push(self.operators(0)?);
        }
        match open {
            "(" if parts.len() == 1 => return parts.pop(),
            "{" if self.has_records => parts.sort(),
            _ => {}
        }
        Some(format!("{open}{},{close}", parts.join(",")))
    }
}
