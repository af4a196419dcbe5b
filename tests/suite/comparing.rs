//! `treadle compare` with commands that misbehave. `tests/students` has those that only answer wrongly.
#![cfg(unix)]

use crate::support::{BINARY, Finished, eventually, treadle};
use rustix::process::{Pid, Signal, kill_process};
use std::path::Path;
use std::process::Command;

/// Answers rightly, by asking Treadle.
const ANSWER: &str = r#"answer() { printf '=> %s\n' "$(printf %s "$1" | "$0" run - --language fiber 2>/dev/null || echo error)"; }"#;

fn compare(flags: &[&str], script: &str) -> Finished {
    let script = format!("{ANSWER}\n{script}");
    treadle(
        &[
            &["compare", "--language", "fiber"],
            flags,
            &["--", "sh", "-c", &script, BINARY],
        ]
        .concat(),
        "",
    )
}

/// One that nobody has waited for still has its number, but is gone all the same.
fn assert_ends(pid_file: &Path) {
    for pid in std::fs::read_to_string(pid_file)
        .unwrap()
        .split_whitespace()
    {
        eventually(|| {
            let state = Command::new("ps")
                .args(["-o", "stat=", "-p", pid])
                .output()
                .unwrap()
                .stdout;
            matches!(state.trim_ascii(), [] | [b'Z', ..]).then_some(())
        });
    }
}

#[test]
fn a_slow_start_and_other_output_are_no_disagreement() {
    let script = r#"sleep 6; while read -r p; do printf 'x => 1\n\377\376\n'; echo '=> 0' >&2; answer "$p"; done"#;
    let run = compare(
        &["--count", "20", "--timeout", "5", "--format", "json"],
        script,
    );
    assert_eq!(
        (run.status, run.json()),
        (
            0,
            serde_json::json!({ "tried": 20, "seed": 0, "disagreement": null })
        )
    );
}

#[test]
fn a_wrong_answer_is_shrunk_and_explained() {
    let run = compare(
        &["--timeout", "100"],
        r#"while read -r p; do case "$p" in *"% 0"*) echo '=> 0';; *) answer "$p";; esac; done"#,
    );
    assert_eq!(run.status, 1);
    for part in [
        "(seed 0)",
        "\n    0 % 0\n",
        "expected: runtime-error\nactual:   0\nrules:    Mod\n",
        "error[division-by-zero]",
        r#"testExc(run("0 % 0"), "")"#,
    ] {
        assert!(run.stdout.contains(part), "{part} in {}", run.stdout);
    }
}

#[test]
fn a_command_that_crashes_or_hangs_is_started_again_to_shrink() {
    for (fault, timeout, actual) in [
        (
            "echo boom >&2; exit 3",
            "100",
            "crash: the command ended (exit status: 3)",
        ),
        ("sleep 1000", "1", "timeout: no answer"),
    ] {
        let script = format!(
            r#"while read -r p; do case "$p" in *"% 0"*) {fault};; esac; answer "$p"; done"#
        );
        let run = compare(&["--timeout", timeout, "--format", "json"], &script);
        let found = &run.json()["disagreement"];
        assert!(
            run.status == 1 && found["actual"].as_str().unwrap().starts_with(actual),
            "{run:?}"
        );
        assert_eq!(run.stderr.contains("boom"), fault.contains("boom"));
    }
}

#[test]
fn a_command_that_never_answers_is_told_what_to_do_and_leaves_no_process() {
    let folder = tempfile::tempdir().unwrap();
    let pids = folder.path().join("pids");
    for (script, cause) in [
        ("wait", "timeout"),
        ("yes", "timeout"),
        ("yes >&2", "timeout"),
        ("tr -d '\\n' </dev/urandom", "timeout"),
        ("exit 0", "ended (exit status: 0)"),
        ("kill -SEGV $$", "SIGSEGV"),
    ] {
        // Only one that is meant to overrun gets little time, so that a slow machine changes nothing.
        let timeout = if cause == "timeout" { "0.1" } else { "100" };
        let run = compare(
            &["--timeout", timeout],
            &format!("sleep 1000 & echo $$ $! >>'{}'; {script}", pids.display()),
        );
        assert!(
            run.status == 1 && run.stdout.contains("has answered no program"),
            "{run:?}"
        );
        assert!(run.stdout.contains(cause), "{run:?}");
        assert!(run.stdout.len() < 10_000 && !run.stdout.contains('\u{1B}'));
    }
    assert_ends(&pids);
}

#[test]
fn an_answer_that_is_endless_or_not_text_is_only_wrong() {
    for script in [
        "yes '=> maybe'",
        r"while read -r p; do printf '=> \377\033[2J\n'; done",
        "printf '=> '; yes | tr -d '\\n'",
    ] {
        let run = compare(&["--timeout", "0.5"], script);
        assert!(
            run.status == 1 && run.stdout.len() < 10_000 && !run.stdout.contains('\u{1B}'),
            "{run:?}"
        );
    }
}

#[test]
fn a_missing_command_is_the_calls_fault() {
    let run = treadle(
        &["compare", "--language", "pcf", "--", "./no such command"],
        "",
    );
    assert!(
        run.status == 2 && run.stderr.contains("cannot start `./no such command`"),
        "{run:?}"
    );
}

#[test]
fn a_signal_ends_the_command_too() {
    for signal in [Signal::INT, Signal::TERM] {
        let folder = tempfile::tempdir().unwrap();
        let pids = folder.path().join("pids");
        let script = format!(
            "trap '' INT TERM; sleep 1000 & echo $$ $! >'{}'; wait",
            pids.display()
        );
        let mut compare = Command::new(BINARY)
            .args(["compare", "--language", "pcf", "--", "sh", "-c", &script])
            .spawn()
            .unwrap();
        eventually(|| {
            std::fs::read_to_string(&pids)
                .ok()
                .filter(|text| text.ends_with('\n'))
        });
        kill_process(Pid::from_child(&compare), signal).unwrap();
        assert_eq!(compare.wait().unwrap().code(), Some(128 + signal.as_raw()));
        assert_ends(&pids);
    }
}
