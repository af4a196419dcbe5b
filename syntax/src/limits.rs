//! The sizes past which a file is refused with one diagnostic.

pub const FILE_BYTES: usize = 16 << 20;
/// A little over the promised 1,000, so that the innermost level may still hold a call or a
/// condition.
pub const OPEN_BRACKETS: u32 = 1_024;
/// One level as a reader counts it can hold several forms: `-(if (c) (x: Int) => …`.
pub const OPEN_FORMS: u32 = 4 * OPEN_BRACKETS;
/// Operands, calls or `else if` arms in a row. Passes after the parser spend stack on each.
pub const CHAIN_LINKS: u32 = 250_000;
pub const LITERAL_DIGITS: usize = 1_000_000;
