//! Ranges of bytes, and edits.

pub use rowan::{TextRange, TextSize};

/// The range between two byte offsets.
pub fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(at), text)
    }
}

/// Applies edits that do not overlap, all measured in `text`.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let mut sorted: Vec<&Edit> = edits.iter().collect();
    sorted.sort_by_key(|edit| edit.range.start());
    let mut result = String::new();
    let mut done = 0;
    for edit in sorted {
        result.push_str(&text[done..edit.range.start().into()]);
        result.push_str(&edit.text);
        done = edit.range.end().into();
    }
    result + &text[done..]
}
