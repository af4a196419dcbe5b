//! Runs the programs of a course's tests, to check the values that they expect.

use super::guard::in_background;
use super::session::Session;
use super::uri::key;
use crate::defaults::TEST_TIME;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use tower_lsp::lsp_types::{Range, Url};
use treadle_analysis::testing::Program;

/// How often the editor hears of a long run's findings.
const NEWS_INTERVAL: Duration = Duration::from_millis(250);
/// How long the message loop may spend on a program, to offer the fix before the file is saved.
const BRIEF_RUN: Duration = Duration::from_millis(50);

/// A save is also when a new or changed project is noticed.
pub fn saved(session: &Session, uri: &Url) {
    let state = &mut *session.state.lock();
    if let Some(file) = state
        .files
        .get_mut(&key(uri))
        .filter(|file| file.content.tests().is_some())
    {
        file.content.configure(&file.uri, &state.settings);
    }
}

/// Runs what has not run yet, in the background. That takes over from any earlier such run.
pub fn check_values(session: &Session, uri: &Url) {
    let key = key(uri);
    let mut state = session.state.lock();
    let budget = state.budget(TEST_TIME);
    let Some(file) = state.files.get_mut(&key) else {
        return;
    };
    let Some(tests) = file.content.tests() else {
        return;
    };
    let programs: Vec<Arc<Program>> = tests
        .tests()
        .filter_map(|test| test.program.cloned())
        .collect();
    std::mem::replace(&mut file.judging, budget.cancelled.clone()).store(true, Relaxed);

    let session = session.clone();
    let runtime = tokio::runtime::Handle::current();
    let tell = move || {
        let _inside = runtime.enter();
        if let Some(file) = session.state.lock().files.get_mut(&key) {
            file.needs_push = true;
        }
        session.diagnostics_changed();
    };
    tokio::spawn(in_background(budget.cancelled.clone(), move || {
        let mut told = Instant::now();
        for program in programs
            .into_iter()
            .take_while(|_| !budget.cancelled.load(Relaxed))
        {
            program.run(&budget);
            if told.elapsed() > NEWS_INTERVAL {
                tell();
                told = Instant::now();
            }
        }
        tell();
        Ok(())
    }));
}

/// Runs the one program whose wrong or empty expectation is at `range`, if that is quick.
pub fn prepare_fix(session: &Session, uri: &Url, range: Range) -> Option<()> {
    let state = session.state.lock();
    let file = state.files.get(&key(uri))?;
    let range = file.positions().text_range(range);
    let mut near = file
        .content
        .tests()?
        .tests()
        .filter(|test| test.is_expected_at(range));
    near.find(|test| test.finding().is_some())?
        .program?
        .try_briefly(&state.budget(BRIEF_RUN));
    Some(())
}
