//! The user's command, which answers one program at a time and is started again when it fails to.

use super::process::Process;
use std::ffi::OsString;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

/// How often a wait looks for a signal, or for the end of the process.
const TICK: Duration = Duration::from_millis(20);
/// How long a process that has ended may still be printing.
const LAST_BREATH: Duration = Duration::from_millis(200);
/// A build tool or a JVM is slow to start, so the first answer may take this many timeouts.
const START_TIMEOUTS: u32 = 10;

#[derive(Clone, Debug)]
pub enum Reply {
    Answer(String),
    Crash { how: String, last_words: String },
    Timeout { after: Duration, last_words: String },
}

pub enum Abort {
    CannotStart(String),
    Signal(i32),
}

pub struct Implementation {
    command: Vec<OsString>,
    timeout: Duration,
    process: Option<Process>,
    /// A program that it has answered, to tell a slow start from a program that it hangs on.
    warm_up: Option<String>,
    /// The signal that has asked Treadle to end, or 0.
    signal: Arc<AtomicUsize>,
}

impl Implementation {
    pub fn new(command: Vec<OsString>, timeout: Duration) -> Self {
        use signal_hook::consts::signal;
        // The command has a process group of its own, so the terminal's signals do not reach it.
        let noted = Arc::new(AtomicUsize::new(0));
        for number in [
            signal::SIGINT,
            signal::SIGTERM,
            #[cfg(unix)]
            signal::SIGHUP,
        ] {
            _ = signal_hook::flag::register_usize(number, noted.clone(), number as usize);
        }
        Self {
            command,
            timeout,
            process: None,
            warm_up: None,
            signal: noted,
        }
    }

    pub fn has_ever_answered(&self) -> bool {
        self.warm_up.is_some()
    }

    pub fn ask(&mut self, program: &str) -> Result<Reply, Abort> {
        let (mut process, timeout) = match self.process.take() {
            Some(process) => (process, self.timeout),
            None => self.start()?,
        };
        let reply = self.exchange(&mut process, program, timeout)?;
        if let Reply::Answer(_) = reply {
            self.warm_up.get_or_insert_with(|| program.into());
            self.process = Some(process);
        }
        Ok(reply)
    }

    /// A new process, and how long its next answer may take.
    fn start(&self) -> Result<(Process, Duration), Abort> {
        let name = self.command[0].to_string_lossy();
        let spawn = || {
            Process::start(&self.command)
                .map_err(|error| Abort::CannotStart(format!("cannot start `{name}`: {error}")))
        };
        let patience = self.timeout.saturating_mul(START_TIMEOUTS);
        let mut process = spawn()?;
        let Some(program) = &self.warm_up else {
            return Ok((process, patience));
        };
        match self.exchange(&mut process, program, patience)? {
            Reply::Answer(_) => Ok((process, self.timeout)),
            _ => Ok((spawn()?, self.timeout)),
        }
    }

    fn exchange(
        &self,
        process: &mut Process,
        program: &str,
        timeout: Duration,
    ) -> Result<Reply, Abort> {
        process.send(program);
        let started = Instant::now();
        let mut ended: Option<Instant> = None;
        loop {
            if let signal @ 1.. = self.signal.load(Relaxed) {
                return Err(Abort::Signal(signal as i32));
            }
            let is_closed = match process.answers.recv_timeout(TICK) {
                Ok(answer) => return Ok(Reply::Answer(answer)),
                Err(error) => error == RecvTimeoutError::Disconnected,
            };
            let status = process.exit_status();
            if is_closed || status.is_some() {
                let is_over = is_closed && status.is_some() && process.has_printed_all();
                if is_over || ended.get_or_insert_with(Instant::now).elapsed() > LAST_BREATH {
                    let how = status.map_or("closed its output".into(), |status| {
                        format!("ended ({status})")
                    });
                    return Ok(Reply::Crash {
                        how,
                        last_words: process.last_words(),
                    });
                }
                std::thread::sleep(Duration::from_millis(1));
            } else if started.elapsed() > timeout {
                return Ok(Reply::Timeout {
                    after: timeout,
                    last_words: process.last_words(),
                });
            }
        }
    }
}
