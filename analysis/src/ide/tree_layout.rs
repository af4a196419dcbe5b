//! Lays a constructor's text out as a tree.

const WIDTH: usize = 100;
const DEEPEST_INDENT: usize = 30;

/// Gives each field a line of its own, wherever the parentheses around them do not fit on one.
pub fn as_tree(flat: &str) -> String {
    // For each `(`, in order, the length up to its `)`.
    let mut lengths = Vec::new();
    let mut open = Vec::new();
    for (at, byte) in flat.bytes().enumerate() {
        if byte == b'(' {
            open.push((lengths.len(), at));
            lengths.push(usize::MAX);
        } else if byte == b')'
            && let Some((number, start)) = open.pop()
        {
            lengths[number] = at + 1 - start;
        }
    }

    let mut lengths = lengths.into_iter();
    let mut tree = String::new();
    let mut line_start = 0;
    // Whether each open parenthesis is broken over lines. The broken ones come first.
    let mut broken: Vec<bool> = Vec::new();
    for c in flat.chars() {
        let is_in_broken = broken.last() == Some(&true);
        if c != ' ' || !tree.ends_with(' ') {
            tree.push(c);
        }
        let breaks = match c {
            '(' => {
                let length = lengths.next().unwrap_or_default();
                let overflows =
                    length > 2 && (tree.len() - line_start).saturating_add(length) > WIDTH;
                broken.push(overflows && (is_in_broken || broken.is_empty()));
                broken.last() == Some(&true)
            }
            ')' => {
                broken.pop();
                false
            }
            ',' => is_in_broken,
            _ => false,
        };
        if breaks {
            tree.push('\n');
            line_start = tree.len();
            tree += &"  ".repeat(broken.len().min(DEEPEST_INDENT));
        }
    }
    tree
}
