//! All that concerns one document happens in its lane, one job at a time and in the order of
//! arrival. So an answer is for the text as it then stood, and no document waits for another.

use super::open_file::OpenFile;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tokio::runtime::Handle;
use tokio::sync::oneshot;

type Job = Box<dyn FnOnce(&Lane) + Send>;

pub struct Lane {
    threads: Handle,
    /// Nothing while no thread works on the lane.
    jobs: Mutex<Option<VecDeque<Job>>>,
    file: Mutex<Option<OpenFile>>,
    waiting_edits: AtomicUsize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lane {
    pub fn new(threads: Handle) -> Arc<Self> {
        Arc::new(Self {
            threads,
            jobs: Mutex::default(),
            file: Mutex::default(),
            waiting_edits: AtomicUsize::default(),
        })
    }

    /// For the lane's own jobs. Nothing while the document is not open.
    pub fn file(&self) -> MutexGuard<'_, Option<OpenFile>> {
        lock(&self.file)
    }

    pub fn run(self: &Arc<Self>, job: impl FnOnce(&Lane) + Send + 'static) {
        let mut jobs = lock(&self.jobs);
        let is_idle = jobs.is_none();
        jobs.get_or_insert_default().push_back(Box::new(job));
        drop(jobs);
        if is_idle {
            let lane = self.clone();
            self.threads.spawn_blocking(move || lane.work());
        }
    }

    /// Runs a job that changes the text, which outdates any check for the sake of a push.
    pub fn edit(self: &Arc<Self>, job: impl FnOnce() + Send + 'static) {
        self.waiting_edits.fetch_add(1, Relaxed);
        self.run(|lane| {
            lane.waiting_edits.fetch_sub(1, Relaxed);
            job();
        });
    }

    /// The answer is nothing if the document is not open by then.
    pub fn ask<T: Send + 'static>(
        self: &Arc<Self>,
        question: impl FnOnce(&mut OpenFile) -> T + Send + 'static,
    ) -> oneshot::Receiver<Option<T>> {
        let (sender, answer) = oneshot::channel();
        self.run(|lane| _ = sender.send(lane.file().as_mut().map(question)));
        answer
    }

    /// An edit that cuts this short is followed by a push of its own.
    pub fn push_diagnostics(self: &Arc<Self>) {
        self.run(|lane| {
            if let Some(file) = &mut *lane.file() {
                file.push_diagnostics(|| lane.waiting_edits.load(Relaxed) > 0);
            }
        });
    }

    fn work(&self) {
        let next = || {
            let mut jobs = lock(&self.jobs);
            let job = jobs.as_mut()?.pop_front();
            jobs.take_if(|_| job.is_none());
            job
        };
        while let Some(job) = next() {
            _ = catch_unwind(AssertUnwindSafe(|| job(self)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tower_lsp::lsp_types::{TextDocumentItem, Url};

    #[test]
    fn a_panic_fails_one_job_and_leaves_the_document_usable() {
        let runtime = tokio::runtime::Builder::new_multi_thread().build().unwrap();
        let lane = Lane::new(runtime.handle().clone());
        let uri = Url::parse("untitled:1").unwrap();
        let item = TextDocumentItem::new(uri, "fabric".into(), 1, "1 + true".into());
        lane.run(|lane| *lane.file() = OpenFile::open(item, Default::default(), Arc::default()));
        let failed = lane.ask::<()>(|_| panic!("a fault in a handler"));
        let errors = lane.ask(|file| file.pull_diagnostics().len());
        assert!(failed.blocking_recv().is_err());
        assert_eq!(errors.blocking_recv(), Ok(Some(1)));
    }
}
