//! What every floor needs to speak of things: interned names, the keys of items, and text with a
//! size limit.

mod intern;
mod item;
mod writer;

pub use intern::{Interner, Name, Recent};
pub use item::{ItemKey, RunKey};
pub use writer::{CUT_MARK, Writer, count, listed, one_line};
