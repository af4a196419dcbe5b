//! Runs a project's classes in Java, through `Runner.java`.

use super::abort::Abort;
use super::interpreter::ANSWER_MARK;
use super::printable::indented;
use super::process::{Event, Process, command};
use crate::cli::entry_points::EntryPoints;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const RUNNER: &str = include_str!("Runner.java");
const COMPILE_TIME: Duration = Duration::from_secs(120);
const ADVICE: &str = "Install a JDK, version 8 or later, and put it on PATH or in JAVA_HOME.";

/// A run is short, so the compiler that starts fastest is the best.
pub const QUICK_START: &str = "-XX:TieredStopAtLevel=1";
const OPTIONS: [&str; 5] = [
    QUICK_START,
    "-Xmx512m",
    // Java would otherwise drop the trace of an exception that is thrown often, and cut a long one
    // before it reaches the student's line.
    "-XX:-OmitStackTraceInFastThrow",
    "-XX:MaxJavaStackTraceDepth=100000",
    // A killed process would leave this file behind.
    "-XX:-UsePerfData",
];

pub struct Runner {
    /// Where its class is.
    folder: PathBuf,
}

/// The one in `JAVA_HOME`, which sbt prefers too, or else the one on `PATH`.
fn tool(name: &str) -> OsString {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let in_home = std::env::var_os("JAVA_HOME").map(|home| Path::new(&home).join("bin").join(file));
    match in_home {
        Some(path) if path.is_absolute() && path.is_file() => path.into(),
        _ => name.into(),
    }
}

impl Runner {
    pub fn compile_in(folder: &Path) -> Result<Self, Abort> {
        std::fs::write(folder.join("Runner.java"), RUNNER)
            .map_err(|error| format!("cannot write to {}: {error}", folder.display()))?;
        let mut javac = command(tool("javac"));
        javac
            .arg(format!("-J{QUICK_START}"))
            .args(["-cp", ".", "Runner.java"]);
        let mut javac = Process::start(javac.current_dir(folder), ANSWER_MARK)
            .map_err(|error| format!("cannot start Java's `javac`: {error}. {ADVICE}"))?;
        match javac.next_event(Instant::now(), COMPILE_TIME)? {
            Event::Ended(status) if status.success() => Ok(Self {
                folder: folder.into(),
            }),
            _ => {
                let printed = indented(&javac.take_last_words());
                Err(format!(
                    "Java's `javac` does not work. {ADVICE}\n\n{}",
                    printed.trim_end()
                )
                .into())
            }
        }
    }

    pub fn command(&self, entry: &EntryPoints, class_path: &str) -> Command {
        let mut all = OsString::from(&self.folder);
        all.push(if cfg!(windows) { ";" } else { ":" });
        all.push(class_path);
        let mut java = command(tool("java"));
        // As an argument, a class path may be too long for Windows.
        java.env("CLASSPATH", all).current_dir(&self.folder);
        java.args(OPTIONS).arg("Runner").args([
            format!("package={}", entry.package),
            format!("parser={}", entry.parser),
            format!("eraser={}", entry.eraser.unwrap_or_default()),
            format!("evaluators={}", entry.evaluators.join(",")),
            format!("takesEnvironment={}", entry.takes_environment),
            format!("hasTypeEnv={}", entry.has_type_environment),
            format!("takesSolution={}", entry.takes_solution),
            format!("treeFunctions={}", entry.tree_functions.join(",")),
            format!("valuePrinter={}", entry.value_printer),
            format!("typePrinter={}", entry.type_printer.unwrap_or_default()),
            format!("reportsMessages={}", entry.reports_messages),
        ]);
        java
    }
}
