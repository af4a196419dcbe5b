//! Runs the programs of a course's tests, to check the values that they expect.

use super::guard::in_background;
use super::open_file::OpenFile;
use super::session::Session;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};
use tower_lsp::lsp_types::{Range, Url};
use treadle_analysis::testing::Program;
use treadle_reports::defaults::TEST_TIME;

/// How often the editor hears of a long run's findings.
const NEWS_INTERVAL: Duration = Duration::from_millis(250);
/// How long a document's lane may spend on a program, to offer the fix before the file is saved.
const BRIEF_RUN: Duration = Duration::from_millis(50);

/// A save is also when a new or changed project is noticed.
pub fn saved(session: &Session, uri: &Url) {
    if let Some(file) = &mut *session.lane(uri).file()
        && file.content.tests().is_some()
    {
        file.content.configure(&file.uri, &file.settings);
    }
}

/// Runs what has not run yet, in the background. That takes over from any earlier such run.
pub fn check_values(session: &Session, file: &mut OpenFile) {
    let budget = session.state.lock().budget(TEST_TIME);
    let Some(tests) = file.content.tests() else {
        return;
    };
    let programs: Vec<Arc<Program>> = tests
        .tests()
        .filter_map(|test| test.program.cloned())
        .collect();
    std::mem::replace(&mut file.judging, budget.cancelled.clone()).store(true, Relaxed);

    let session = session.clone();
    let lane = session.lane(&file.uri);
    let runtime = tokio::runtime::Handle::current();
    let tell = move || {
        let _inside = runtime.enter();
        drop(lane.ask(|file| file.needs_push = true));
        lane.push_diagnostics();
        session.refresh_diagnostics();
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
    let budget = session.state.lock().budget(BRIEF_RUN);
    let lane = session.lane(uri);
    let file = lane.file();
    let file = file.as_ref()?;
    let range = file.positions().text_range(range);
    let mut near = file
        .content
        .tests()?
        .tests()
        .filter(|test| test.is_expected_at(range));
    near.find(|test| test.finding().is_some())?
        .program?
        .try_briefly(&budget);
    Some(())
}
