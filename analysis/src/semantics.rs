//! The handouts' rules at work, on terms: small steps and derivations. Slow, and as the handouts write them.

mod derivation;
mod latex;
pub mod stepper;
pub mod term;

pub use derivation::Derivation;
