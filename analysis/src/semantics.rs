//! The handouts' rules at work, on terms: small steps and derivations. Slow, and as the handouts
//! write them.

mod derivation;
mod latex;
mod proof;
pub mod stepper;
mod subjects;
mod summary;
pub mod term;

pub use derivation::{Derivation, Proof};
pub use proof::{evaluation, typing};
pub use stepper::{
    Bare, Marked, State, Step, Steps, ends_within, evaluate_by_steps, evaluate_unchecked,
    rules_used, steps, term_after,
};
pub use subjects::subjects;
pub use summary::derivation;
