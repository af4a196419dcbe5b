//! Lays a printed term out over lines. Only spaces change: each break takes the place of one.

use std::ops::Range;

const DEEPEST_INDENT: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Break {
    /// Taken if its whole term does not fit, as between definitions or cases.
    Together,
    /// Taken if what follows it does not fit, as before a function's body.
    Alone,
}

/// What the printer notes as it writes, each at a byte of the text.
#[derive(Clone, Copy)]
pub enum Event {
    Open,
    /// The indent counts levels from the line on which the open term starts.
    Break(Break, usize),
    Close,
}

pub struct Layout {
    pub text: String,
    /// For each break that was taken, its byte in the flat text and all that has been added so far.
    growth: Vec<(usize, usize)>,
}

struct OpenTerm {
    indent: usize,
    overflows: bool,
}

/// Where the text that each event governs ends: its term, or for a break the next one in that term.
fn extents(events: &[(usize, Event)]) -> Vec<usize> {
    let mut ends = vec![0; events.len()];
    // For each open term, its end and its nearest later break.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (n, &(at, event)) in events.iter().enumerate().rev() {
        match event {
            Event::Close => open.push((at, at)),
            Event::Open => ends[n] = open.pop().map_or(at, |(end, _)| end),
            Event::Break(..) => {
                ends[n] = open
                    .last_mut()
                    .map_or(at, |(_, next)| std::mem::replace(next, at))
            }
        }
    }
    ends
}

impl Layout {
    pub fn new(flat: &str, events: &[(usize, Event)], width: usize) -> Self {
        let mut text = String::new();
        let mut growth = Vec::new();
        let mut open: Vec<OpenTerm> = Vec::new();
        let mut line_start = 0;
        let mut line_indent = 0;
        for (&(at, event), end) in events.iter().zip(extents(events)) {
            let column = 2 * line_indent + at.saturating_sub(line_start);
            let overflows = column + end.saturating_sub(at) > width;
            match (event, open.last()) {
                (Event::Open, _) => open.push(OpenTerm {
                    indent: line_indent,
                    overflows,
                }),
                (Event::Break(kind, deeper), Some(term)) => {
                    let indent = (term.indent + deeper).min(DEEPEST_INDENT);
                    let is_taken = match kind {
                        Break::Together => term.overflows,
                        Break::Alone => overflows && column > 2 * indent + 1,
                    };
                    if is_taken {
                        text += &flat[line_start..at];
                        text += "\n";
                        text += &"  ".repeat(indent);
                        line_start = at + 1;
                        line_indent = indent;
                        growth.push((at, text.len() - line_start));
                    }
                }
                _ => _ = open.pop(),
            }
        }
        text += &flat[line_start..];
        Self { text, growth }
    }

    /// Where some bytes of the flat text are now.
    pub fn place(&self, flat: Range<usize>) -> Range<usize> {
        let moved = |byte: usize| {
            let breaks = self.growth.partition_point(|(at, _)| *at < byte);
            byte + self.growth[..breaks].last().map_or(0, |(_, added)| *added)
        };
        moved(flat.start)..moved(flat.end)
    }
}
