//! Judges the tests in a course's Scala file, such as `test(run("1 + 2"), "3")`: would each pass
//! with a correct interpreter?

mod correction;
mod file;
mod functions;
mod hash_order;
mod program;
mod report;
mod spelling;
mod test;
mod trees;
mod write;

pub use file::{LanguageChoice, TestFile};
pub use functions::{empty_type_environment, has_course_tests};
pub use program::Program;
pub use test::{Test, Verdict};
pub(crate) use trees::result as tree_result;
pub(crate) use write::TestWriter;
