//! A course's Scala test file: its programs, and whether each test expects what the language gives.

mod file;
mod functions;
mod program;
mod report;
mod spelling;
mod test;
mod write;

pub use file::{LanguageChoice, TestFile};
pub use functions::has_course_tests;
pub use program::Program;
pub use test::{Test, Verdict};
pub(crate) use write::write_tests;
