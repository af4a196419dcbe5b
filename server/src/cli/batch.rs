//! `check` and `fmt`, which take many files. They work in parallel, report in order, and go on past a bad file.

use super::*;
use crate::source::{programs_in, replace_atomically};
use rayon::prelude::*;
use serde_json::{Value, json};
use treadle_syntax::{Diagnostic, Parse};

#[derive(Args)]
pub struct Check {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_hint = clap::ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Text for people, or one JSON object
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Fmt {
    /// Files, folders to search, or `-` to format standard input to standard output
    #[arg(required = true, value_hint = clap::ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reading: Reading,
}

/// A file, and its result or why it has none.
type Handled<T> = (PathBuf, Result<T, String>);

/// Each file that `paths` stand for, with what `work` makes of it.
fn for_each_file<T: Send>(
    paths: &[PathBuf],
    work: impl Fn(&Path) -> Result<T, String> + Sync,
) -> Result<Vec<Handled<T>>, String> {
    let mut files: Vec<(PathBuf, Option<String>)> = Vec::new();
    for path in paths {
        let before = files.len();
        if path.is_dir() {
            files.extend(
                programs_in(path, false).map(|found| {
                    found.map_or_else(|error| (path.clone(), Some(error.to_string())), |file| (file, None))
                }),
            );
        }
        if files.len() == before {
            files.push((path.clone(), path.is_dir().then(|| format!("there is no program in {}", path.display()))));
        }
    }
    let guarded = |path: &Path| {
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(path)));
        result.unwrap_or_else(|_| Err(format!("Treadle failed on {}, which is a bug in Treadle", path.display())))
    };
    let attempt =
        |(path, trouble): (PathBuf, Option<String>)| (path.clone(), trouble.map_or_else(|| guarded(&path), Err));
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(crate::STACK_BYTES)
        .build()
        .map_err(|error| format!("cannot start threads: {error}"))?;
    Ok(pool.install(|| files.into_par_iter().map(attempt).collect()))
}

impl Check {
    pub fn execute(self) -> Outcome {
        let results = for_each_file(&self.paths, |path| {
            let file = self.reading.analyse(path)?;
            let diagnostics = file.diagnostics();
            let rendered = match self.format {
                Format::Json => crate::json::diagnostics(file.text(), &diagnostics),
                Format::Human => excerpt::render(&name_of(path), file.text(), &diagnostics).into(),
            };
            Ok((diagnostics.iter().any(Diagnostic::is_error), rendered))
        })?;
        let (mut status, mut faulty, mut entries, total) = (Status::Success, 0, Vec::new(), results.len());
        for (path, result) in results {
            let own = result.as_ref().map_or(Status::CallAtFault, |(has_errors, _)| Status::of_program(!has_errors));
            (status, faulty) = (status.max(own), faulty + usize::from(own != Status::Success));
            result.as_ref().inspect_err(|message| complain(&format!("error: {message}\n"))).ok();
            match result {
                Ok((_, Value::String(excerpts))) => complain(&excerpts),
                Ok((has_errors, diagnostics)) => {
                    entries.push(json!({ "path": name_of(&path), "ok": !has_errors, "diagnostics": diagnostics }))
                }
                Err(message) => {
                    entries.push(json!({ "path": name_of(&path), "ok": false, "diagnostics": [], "error": message }))
                }
            }
        }
        print(match self.format {
            Format::Json => format!("{}\n", json!({ "files": entries })),
            Format::Human => {
                format!("checked {total} file{}, {faulty} with errors\n", if total == 1 { "" } else { "s" })
            }
        });
        Ok(status)
    }
}

enum Formatted {
    Done,
    WouldChange,
    /// With the syntax errors, rendered.
    LeftAlone(String),
}

impl Fmt {
    fn format(&self, path: &Path) -> Result<Formatted, String> {
        let (language, source) = read(path, self.reading.language)?;
        let Some(formatted) = treadle_syntax::format(language, &source.text) else {
            let errors: Vec<Diagnostic> = Parse::new(language, &source.text).errors().collect();
            return Ok(Formatted::LeftAlone(excerpt::render(&name_of(path), &source.text, &errors)));
        };
        let changes = formatted != source.text;
        if self.check {
            return Ok(if changes { Formatted::WouldChange } else { Formatted::Done });
        }
        if is_stdin(path) {
            print(source.encode(&formatted));
        } else if changes {
            // Through a link, the file itself is replaced and the link stays.
            let replace = || match (path.canonicalize()?, path.metadata()?.permissions()) {
                (_, permissions) if permissions.readonly() => Err(std::io::Error::other("it is read-only")),
                (target, permissions) => replace_atomically(&target, &source.encode(&formatted), permissions),
            };
            replace().map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        Ok(Formatted::Done)
    }

    pub fn execute(self) -> Outcome {
        let report = |(path, result): Handled<Formatted>| match result {
            Ok(Formatted::Done) => Status::Success,
            Ok(Formatted::WouldChange) => {
                print(format!("{}\n", name_of(&path)));
                Status::ProgramAtFault
            }
            Ok(Formatted::LeftAlone(errors)) => {
                complain(&format!("{errors}{} has syntax errors, so it is left as it is\n", name_of(&path)));
                Status::ProgramAtFault
            }
            Err(message) => {
                complain(&format!("error: {message}\n"));
                Status::CallAtFault
            }
        };
        Ok(for_each_file(&self.paths, |path| self.format(path))?
            .into_iter()
            .map(report)
            .fold(Status::Success, Status::max))
    }
}
