//! The difference that formatting makes, as small edits.
//!
//! Only white space differs, so one walk along both texts finds it. A general diff would take
//! quadratic time on a long file in which every line changes.

use crate::{Edit, span};

fn blank_length(text: &[u8]) -> usize {
    text.iter()
        .take_while(|byte| matches!(byte, b' ' | 9..=13))
        .count()
}

/// The edits that turn `old` into `new`, which must differ only in white space.
pub fn whitespace_edits(old: &str, new: &str) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut in_old = 0;
    let mut in_new = 0;
    while in_old <= old.len() && in_new <= new.len() {
        let old_end = in_old + blank_length(&old.as_bytes()[in_old..]);
        let new_end = in_new + blank_length(&new.as_bytes()[in_new..]);
        let had = &old.as_bytes()[in_old..old_end];
        let wanted = &new.as_bytes()[in_new..new_end];
        if had != wanted {
            let common = had.iter().zip(wanted).take_while(|(a, b)| a == b).count();
            // No position lies between `\r` and `\n`.
            let kept = common - usize::from(had[..common].ends_with(b"\r"));
            edits.push(Edit::replace(
                span(in_old + kept, old_end),
                &new[in_new + kept..new_end],
            ));
        }
        in_old = old_end + 1;
        in_new = new_end + 1;
    }
    edits
}
