//! Programs to try on someone's interpreter: making them, labelling them, reading the answers, and
//! shrinking the one that shows a bug.

mod answer;
mod expand;
mod generate;
mod label;
mod shape;
mod shrink;
mod simpler;
mod templates;
mod verdict;

pub use answer::agrees;
pub use generate::{candidate, premises, well_typed};
pub use label::{Trial, label};
pub use shrink::shrink;
pub use verdict::{deciding_rules, scala_tests};
