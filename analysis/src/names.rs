//! What every floor needs to speak of things: interned names, and text with a size limit.

mod intern;
mod writer;

pub use intern::{Interner, Name, Recent};
pub use writer::{CUT_MARK, Writer, count, listed, one_line};
