//! The fast way to run a program: a compiler and a register machine. It shares no rule with the semantics.

pub mod compile;
pub mod failure;
pub mod vm;
