//! Standard output and standard error.

use super::status::Status;
use std::io::Write;

/// Writes to standard output. A reader that has gone, such as `head`, ends the process quietly.
pub fn print(bytes: impl AsRef<[u8]>) {
    match std::io::stdout().write_all(bytes.as_ref()) {
        Ok(()) => {}
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
            std::process::exit(Status::Success as i32)
        }
        Err(error) => {
            let status = complain_of(&format!("cannot write the output: {error}"));
            std::process::exit(status as i32)
        }
    }
}

pub fn complain(text: &str) {
    // There is nowhere left to report a failure to write here.
    _ = std::io::stdout().flush();
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// Says what is wrong with the call, and returns the status for that.
pub fn complain_of(message: &str) -> Status {
    complain(&format!("error: {message}\n"));
    Status::CallAtFault
}

/// Passes a program's output on as it is made.
#[derive(Default)]
pub struct Echo {
    mid_line: bool,
}

impl Echo {
    pub fn write(&mut self, bytes: &[u8]) {
        print(bytes);
        self.mid_line = bytes.last().map_or(self.mid_line, |last| *last != b'\n');
    }

    pub fn end_line(self) {
        print(if self.mid_line { "\n" } else { "" });
    }
}
