//! What the VM and the stepper share: the choice of the code to run, a run's options and budget, its
//! errors, and its report.

mod budget;
mod clock;
mod error;
mod plan;
mod report;

pub(crate) use budget::Claim;
pub use budget::{Budget, INTEGER_BITS, Limit};
pub use clock::Instant;
pub use error::{RuntimeError, Want};
pub use plan::{Plan, Program, refused_result, untyped};
pub use report::{Binding, Ending, Outcome, REPORT_BYTES, Report};

pub type Stream<'a> = &'a mut dyn FnMut(&[u8]);

/// What a run is given besides its program.
#[derive(Default)]
pub struct RunOptions<'a> {
    pub budget: Budget,
    /// The program's name, then its arguments.
    pub arguments: Vec<String>,
    /// Takes the program's output as it is made, in place of the report.
    pub stream: Option<Stream<'a>>,
    /// Collects garbage at nearly every allocation, to test the collector.
    pub stress_collector: bool,
}
