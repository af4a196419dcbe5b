//! Room for recursion as deep as the input.

/// Runs `work`, on a new stack segment if this one is nearly spent. Every recursion over user input
/// goes through it.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, work)
}
