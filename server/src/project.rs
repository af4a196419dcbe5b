//! Which course a Scala file belongs to. The plugins make the same choice, to start no server in
//! other projects.

use crate::source::Source;
use std::fs::File;
use std::path::Path;
use treadle_syntax::Language;
use treadle_syntax::host::project_names;

/// A main source that only one course's project has.
const LANDMARKS: [(&str, Language); 2] = [
    ("Typed.scala", Language::Fabric),
    ("STFAE.scala", Language::Stfae),
];
const SEARCHED_ENTRIES: usize = 2_000;

pub fn is_scala(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("scala"))
}

/// The language of the project that holds `path`, or why it has none.
pub fn language_of_project(path: &Path) -> Result<Language, String> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let builds = path
        .ancestors()
        .skip(1)
        .map(|folder| folder.join("build.sbt"));
    let build = builds.into_iter().find(|build| build.is_file());
    let source = build.and_then(|build| File::open(build).and_then(Source::read).ok());
    let names = source
        .as_ref()
        .map_or_else(Vec::new, |build| project_names(&build.text));
    let Some(first) = names.first() else {
        return by_landmark(&path).ok_or_else(|| "no build.sbt names its project".into());
    };
    let known = names.iter().find_map(|name| Language::from_id(name));
    known.ok_or_else(|| format!("its project is `{first}`, a language that Treadle does not have"))
}

fn by_landmark(path: &Path) -> Option<Language> {
    let sources = path.ancestors().find(|folder| folder.ends_with("src"));
    let beside = LANDMARKS
        .iter()
        .find(|(name, _)| path.with_file_name(name).is_file());
    let in_main = || {
        let entries = ignore::WalkBuilder::new(sources?.join("main"))
            .standard_filters(false)
            .build();
        let mut entries = entries.flatten().take(SEARCHED_ENTRIES);
        entries.find_map(|entry| {
            LANDMARKS
                .iter()
                .find(|(name, _)| entry.file_name() == *name)
        })
    };
    beside.or_else(in_main).map(|(_, language)| *language)
}
