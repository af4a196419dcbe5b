//! Byte offsets against lines and columns. A line ends at `\n`, `\r\n` or a lone `\r`, as the
//! protocol says.

use std::sync::OnceLock;
use treadle_syntax::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Bytes,
    #[default]
    Utf16,
    Characters,
}

impl Unit {
    pub fn count(self, text: &str) -> usize {
        match self {
            Self::Bytes => text.len(),
            _ if text.is_ascii() => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
            Self::Characters => text.chars().count(),
        }
    }
}

/// The bytes between two remembered counts, which bounds the work of a conversion on a very long
/// line.
const STRIDE: usize = 1024;

#[derive(Clone, Debug)]
pub struct Lines {
    unit: Unit,
    starts: Vec<u32>,
    /// How many units lie before each multiple of `STRIDE`.
    counts: OnceLock<Vec<usize>>,
}

fn starts_in(text: &str, range: std::ops::RangeInclusive<usize>) -> impl Iterator<Item = u32> {
    let bytes = text.as_bytes();
    let follows_line_end = move |at: &usize| {
        bytes[at - 1] == b'\n' || bytes[at - 1] == b'\r' && bytes.get(*at) != Some(&b'\n')
    };
    (*range.start().max(&1)..*range.end() + 1)
        .filter(follows_line_end)
        .map(|at| at as u32)
}

impl Lines {
    pub fn new(text: &str, unit: Unit) -> Self {
        Self {
            unit,
            starts: [0]
                .into_iter()
                .chain(starts_in(text, 0..=text.len()))
                .collect(),
            counts: OnceLock::new(),
        }
    }

    /// Follows an edit, after which the text is `text`.
    pub fn edit(&mut self, text: &str, removed: TextRange, inserted: usize) {
        let start = u32::from(removed.start());
        let end = u32::from(removed.end());
        let first = self.starts.partition_point(|line| *line < start).max(1);
        let after = self.starts.partition_point(|line| *line <= end);
        self.starts[after..]
            .iter_mut()
            .for_each(|line| *line = *line - (end - start) + inserted as u32);
        self.starts.splice(
            first..after,
            starts_in(text, start as usize..=start as usize + inserted),
        );
        self.counts.take();
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn line_of(&self, offset: TextSize) -> usize {
        self.starts.partition_point(|start| *start <= offset.into()) - 1
    }

    /// The line without its end.
    pub fn line(&self, text: &str, line: usize) -> TextRange {
        let start = self.starts[line] as usize;
        let next = self
            .starts
            .get(line + 1)
            .map_or(text.len(), |next| *next as usize);
        treadle_syntax::span(
            start,
            start + text[start..next].trim_end_matches(['\n', '\r']).len(),
        )
    }

    /// The line and the column, counted from 0.
    pub fn position(&self, text: &str, offset: TextSize) -> (u32, u32) {
        let line = self.line_of(offset);
        let offset = text.floor_char_boundary(offset.into());
        let start = self.starts[line] as usize;
        let column = match offset - start {
            length if length <= STRIDE || self.unit == Unit::Bytes => {
                self.unit.count(&text[start..offset])
            }
            _ => self.units_before(text, offset) - self.units_before(text, start),
        };
        (line as u32, column as u32)
    }

    fn units_before(&self, text: &str, offset: usize) -> usize {
        let boundary = |stride: usize| text.floor_char_boundary(stride * STRIDE);
        let counts = self.counts.get_or_init(|| {
            let mut counts = vec![0];
            for stride in 0..text.len() / STRIDE {
                counts.push(
                    counts[stride]
                        + self
                            .unit
                            .count(&text[boundary(stride)..boundary(stride + 1)]),
                );
            }
            counts
        });
        counts[offset / STRIDE] + self.unit.count(&text[boundary(offset / STRIDE)..offset])
    }

    /// A column past its line means the line's end, one inside a character that character's start,
    /// and a line past the text its end.
    pub fn offset(&self, text: &str, line: u32, column: u32) -> TextSize {
        if line as usize >= self.count() {
            return TextSize::of(text);
        }
        let range = self.line(text, line as usize);
        let mut left = column as usize;
        let overshoots = |(_, character): &(usize, char)| {
            left.checked_sub(self.unit.count(character.encode_utf8(&mut [0; 4])))
                .map(|rest| left = rest)
                .is_none()
        };
        text[range]
            .char_indices()
            .find(overshoots)
            .map_or(range.end(), |(at, _)| {
                range.start() + TextSize::new(at as u32)
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_edit_leaves_the_lines_that_a_fresh_scan_finds() {
        let text = "a\r\nb\rc\n\n\r";
        for start in 0..=text.len() {
            for end in start..=text.len() {
                for inserted in ["", "\r", "\n", "x", "\r\n", "\n\r"] {
                    let mut lines = Lines::new(text, Unit::Bytes);
                    let edited = format!("{}{inserted}{}", &text[..start], &text[end..]);
                    lines.edit(&edited, treadle_syntax::span(start, end), inserted.len());
                    assert_eq!(
                        lines.starts,
                        Lines::new(&edited, Unit::Bytes).starts,
                        "{edited:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn columns_on_a_long_line_count_the_chosen_unit() {
        let text = format!("x\n{}y", "한😀".repeat(1000));
        let last = TextSize::of(&text) - TextSize::new(1);
        for (unit, column) in [
            (Unit::Bytes, 7000),
            (Unit::Utf16, 3000),
            (Unit::Characters, 2000),
        ] {
            let lines = Lines::new(&text, unit);
            assert_eq!(lines.position(&text, last), (1, column));
            assert_eq!(lines.offset(&text, 1, column), last);
        }
        assert_eq!(
            Lines::new(&text, Unit::Utf16).offset(&text, 1, 2),
            TextSize::new(5)
        );
    }
}
