//! The exit statuses.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    ProgramAtFault,
    CallAtFault,
}

impl Status {
    pub fn of_program(is_fine: bool) -> Self {
        if is_fine {
            Self::Success
        } else {
            Self::ProgramAtFault
        }
    }
}

/// A command's status, or what is wrong with the call.
pub type Outcome = Result<Status, String>;
