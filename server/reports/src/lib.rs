//! What the command line, the language server and the playground share. No protocol and no I/O.

pub mod colours;
pub mod defaults;
pub mod json;
pub mod lines;
pub mod names;
pub mod practice;
pub mod subject;
