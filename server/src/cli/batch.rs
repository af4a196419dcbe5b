//! Work on many files: in parallel, reported in order, and going on past a bad file.

use crate::source::{files_in, is_program};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use treadle_reports::defaults::STACK_BYTES;

/// A file, and its result or why it has none.
pub struct Handled<T> {
    pub path: PathBuf,
    pub result: Result<T, String>,
}

/// What to look for in a folder.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub name: &'static str,
    pub accepts: fn(&Path) -> bool,
}

pub const PROGRAMS: Wanted = Wanted {
    name: "program",
    accepts: is_program,
};

/// Each file that `paths` stand for, with what `work` makes of it.
pub fn for_each_file<T: Send>(
    paths: &[PathBuf],
    wanted: Wanted,
    work: impl Fn(&Path) -> Result<T, String> + Sync,
) -> Result<Vec<Handled<T>>, String> {
    let files: Vec<Handled<()>> = paths
        .iter()
        .flat_map(|path| files_of(path, wanted))
        .collect();
    let guarded = |path: &Path| {
        let bug = || {
            format!(
                "Treadle failed on {}, which is a bug in Treadle",
                path.display()
            )
        };
        catch_unwind(AssertUnwindSafe(|| work(path))).unwrap_or_else(|_| Err(bug()))
    };
    let attempt = |Handled { path, result }: Handled<()>| Handled {
        result: result.and_then(|()| guarded(&path)),
        path,
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .build();
    let pool = pool.map_err(|error| format!("cannot start threads: {error}"))?;
    Ok(pool.install(|| files.into_par_iter().map(attempt).collect()))
}

/// A file itself, or the wanted ones in a folder.
fn files_of(path: &Path, wanted: Wanted) -> Vec<Handled<()>> {
    let found = |path| Handled {
        path,
        result: Ok(()),
    };
    let failed = |reason| Handled {
        path: path.into(),
        result: Err(reason),
    };
    if !path.is_dir() {
        return vec![found(path.into())];
    }
    let entries = files_in(path, wanted.accepts, false);
    let mut files: Vec<_> = entries
        .map(|entry| entry.map_or_else(|error| failed(error.to_string()), found))
        .collect();
    if files.is_empty() {
        files.push(failed(format!(
            "there is no {} in {}",
            wanted.name,
            path.display()
        )));
    }
    files
}
