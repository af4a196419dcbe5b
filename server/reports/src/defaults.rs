//! The defaults that the front ends agree on.

use treadle_analysis::Stdlib;

/// Enough for the libraries that recurse over a syntax tree at the nesting limit. Only the part in
/// use is memory.
pub const STACK_BYTES: usize = 16 << 20;
pub const DEFAULT_STEPS: usize = 1_000;
/// For the program of one of a course's tests.
pub const TEST_TIME: std::time::Duration = std::time::Duration::from_secs(1);
pub const MEMORY_MEGABYTES: u32 = 1024;

pub fn stdlib_named(name: &str) -> Option<Stdlib> {
    match name {
        "auto" => Some(Stdlib::Auto),
        "always" => Some(Stdlib::Always),
        "never" => Some(Stdlib::Never),
        _ => None,
    }
}
