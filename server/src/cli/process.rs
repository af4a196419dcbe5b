//! A child process that is spoken to in lines. Whatever it does, that takes bounded memory, never
//! blocks, and leaves nothing behind.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{Builder, JoinHandle};

const ANSWER_MARK: &[u8] = b"=> ";
const LINE_BYTES: u64 = 64 << 10;
const TAIL_BYTES: usize = 1_000;

/// The last of what the process printed, besides its answers.
type Tail = Arc<Mutex<VecDeque<u8>>>;

pub struct Process {
    child: Child,
    input: SyncSender<String>,
    /// It is disconnected once the process has closed its output.
    pub answers: Receiver<String>,
    tail: Tail,
    error_reader: Option<JoinHandle<()>>,
}

impl Process {
    pub fn start(words: &[OsString]) -> io::Result<Self> {
        let mut command = Command::new(program(&words[0]));
        command
            .args(&words[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (input, lines) = sync_channel::<String>(1);
        let (sender, answers) = sync_channel(1);
        // From here on, a failure drops the process and so ends it.
        let mut process = Self {
            child: command.spawn()?,
            input,
            answers,
            tail: Tail::default(),
            error_reader: None,
        };
        let child = &mut process.child;
        let (Some(mut stdin), Some(stdout), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        Builder::new().spawn(move || {
            lines
                .into_iter()
                .try_for_each(|line| stdin.write_all(line.as_bytes()))
        })?;
        let tail = process.tail.clone();
        Builder::new().spawn(move || read_lines(stdout, Some(sender), &tail))?;
        let tail = process.tail.clone();
        process.error_reader = Some(Builder::new().spawn(move || read_lines(stderr, None, &tail))?);
        Ok(process)
    }

    /// A process that does not read misses the line.
    pub fn send(&self, line: &str) {
        self.tail
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clear();
        _ = self.input.try_send(format!("{line}\n"));
    }

    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    pub fn has_printed_all(&self) -> bool {
        self.error_reader
            .as_ref()
            .is_none_or(JoinHandle::is_finished)
    }

    pub fn last_words(&self) -> String {
        let mut tail = self.tail.lock().unwrap_or_else(PoisonError::into_inner);
        String::from_utf8_lossy(tail.make_contiguous()).into_owned()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        end_descendants(&self.child);
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Windows itself looks only for an `.exe`, and sbt and Scala are batch files there.
fn program(name: &OsStr) -> OsString {
    #[cfg(windows)]
    if let Ok(path) = which::which(name) {
        return path.into();
    }
    name.into()
}

#[cfg(unix)]
fn end_descendants(child: &Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    _ = kill_process_group(Pid::from_child(child), Signal::KILL);
}

#[cfg(not(unix))]
fn end_descendants(child: &Child) {
    _ = Command::new("taskkill")
        .args(["/T", "/F", "/PID", &child.id().to_string()])
        .output();
}

/// A line that is too long is read in pieces, of which only the first can be an answer.
fn read_lines(stream: impl Read, answers: Option<SyncSender<String>>, tail: &Tail) {
    let mut stream = BufReader::new(stream);
    let mut piece = Vec::new();
    let mut starts_line = true;
    while stream
        .by_ref()
        .take(LINE_BYTES)
        .read_until(b'\n', &mut piece)
        .is_ok_and(|length| length > 0)
    {
        match (
            piece.strip_prefix(ANSWER_MARK).filter(|_| starts_line),
            &answers,
        ) {
            (Some(answer), Some(answers)) => {
                if answers
                    .send(String::from_utf8_lossy(answer).trim().into())
                    .is_err()
                {
                    return;
                }
            }
            _ => {
                let mut tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
                tail.extend(&piece);
                let excess = tail.len().saturating_sub(TAIL_BYTES);
                tail.drain(..excess);
            }
        }
        starts_line = piece.ends_with(b"\n");
        piece.clear();
    }
}
