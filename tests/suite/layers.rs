//! The order of the layers, which `docs/architecture.md` explains.

use crate::support::root;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::path::Path;

/// A folder's modules from the ground up. Each may use those on lower layers, but not its
/// neighbours on the same layer, nor what the folder's root file defines.
struct Folder {
    folder: &'static str,
    root: &'static str,
    layers: &'static [&'static str],
}

const FOLDERS: &[Folder] = &[
    Folder {
        folder: "syntax/src",
        root: "syntax/src/lib.rs",
        layers: &[
            "kind limits stack text",
            "description diagnostic lookalike",
            "courses",
            "languages",
            "ast literal relatives scala_tests",
            "course_warnings lexer",
            "parser",
            "grammar",
            "items",
            "course_reading format",
        ],
    },
    Folder {
        folder: "syntax/src/scala_tests",
        root: "syntax/src/scala_tests.rs",
        layers: &[
            "lexer",
            "quoting scopes",
            "literal",
            "strings",
            "calls",
            "file",
        ],
    },
    Folder {
        folder: "syntax/src/grammar",
        root: "syntax/src/grammar.rs",
        layers: &["common", "scala_like pcf langf"],
    },
    Folder {
        folder: "syntax/src/grammar/scala_like",
        root: "syntax/src/grammar/scala_like.rs",
        layers: &[
            "boxes foreign jumps members polymorphism records",
            "functions types",
            "data_types",
            "enums",
            "definitions",
            "exprs",
        ],
    },
    Folder {
        folder: "analysis/src",
        root: "analysis/src/lib.rs",
        layers: &[
            "base",
            "hir",
            "types",
            "check",
            "file",
            "diagnostics",
            "db",
            "runtime subjects",
            "term",
            "rule_names",
            "stepper",
            "derivation vm",
            "ide stepping",
            "proofs repl",
            "eval exercises",
            "course_tests",
            "program_gen",
        ],
    },
    Folder {
        folder: "analysis/src/proofs",
        root: "analysis/src/proofs.rs",
        layers: &[
            "rules signs",
            "tokens",
            "addresses outline",
            "world",
            "reader solver",
            "checker colours edits scribe",
            "apply_rule blanking case completion hover preview reveal run_list",
            "misconceptions",
            "wording",
            "report",
        ],
    },
    Folder {
        folder: "analysis/src/stepping",
        root: "analysis/src/stepping.rs",
        layers: &["run", "listing machine substitution", "seeking"],
    },
    Folder {
        folder: "server/src",
        root: "server/src/main.rs",
        layers: &["saving source system", "project", "cli lsp"],
    },
    Folder {
        folder: "server/reports/src",
        root: "server/reports/src/lib.rs",
        layers: &[
            "colours defaults lines",
            "json",
            "names",
            "subject",
            "practice",
        ],
    },
    Folder {
        folder: "editors/web/engine/src",
        root: "editors/web/engine/src/lib.rs",
        layers: &["question", "editing", "proofs", "session", "exports"],
    },
    Folder {
        folder: "server/src/cli",
        root: "server/src/cli.rs",
        layers: &[
            "status",
            "batch console entry_points excerpt input sequence",
            "options prompt",
            "check compare driver evaluate exercise fmt generate indent languages project repl show test",
        ],
    },
    Folder {
        folder: "server/src/cli/compare",
        root: "server/src/cli/compare.rs",
        layers: &[
            "abort printable projects",
            "process progress",
            "interpreter",
            "java judging",
            "example sbt",
            "grouping shrinking template",
            "search",
            "options report",
            "rows",
            "courses",
        ],
    },
    Folder {
        folder: "server/src/lsp",
        root: "server/src/lsp.rs",
        layers: &[
            "background client_caps settings uri",
            "convert wire",
            "content library",
            "open_file",
            "queue",
            "state",
            "session",
            "commands completion course edits highlighting hover navigation symbols tokens",
            "proofs",
            "actions capabilities",
            "lifecycle",
            "backend",
            "dispatch",
        ],
    },
];

/// Names that only the files whose paths start so may mention.
const CONFINED: &[(&str, &[&str])] = &[
    ("salsa", &["analysis/src/db/"]),
    ("tower_lsp", &["server/src/lsp"]),
    (
        "unsafe_code",
        &[
            "analysis/src/vm/machine.rs",
            "editors/web/engine/src/exports.rs",
        ],
    ),
];

/// Names that the files whose paths start so may not mention: offsets, and wording.
const BARRED: &[(&str, &[&str])] = &[
    ("analysis/src/hir", &["Code", "Diagnostic"]),
    (
        "analysis/src/check",
        &["Code", "Diagnostic", "SourceMap", "TextRange", "TextSize"],
    ),
    ("analysis/src/file", &["Code", "Diagnostic"]),
    // The VM and the stepper check each other, so they share no code that evaluates.
    ("analysis/src/vm", &["Rule", "Stepper", "Term"]),
];

/// Every path in the tokens, with those in braces spelt out, and those that start with `crate` or
/// `super` made to start from the crate's root. `module` is where the tokens stand.
fn paths(tokens: TokenStream, module: &[String], prefix: &[String]) -> Vec<Vec<String>> {
    let mut found = Vec::new();
    let mut path = prefix.to_vec();
    let mut continues = true;
    let mut previous = String::new();
    let mut inner_module = None;
    for token in tokens {
        let text = match &token {
            TokenTree::Group(_) => String::new(),
            other => other.to_string(),
        };
        let is_segment = matches!(token, TokenTree::Ident(_)) || text == "*" && continues;
        if text == ":" {
            continues = previous == ":";
            previous = text;
            continue;
        }
        if !continues || !is_segment && !text.is_empty() {
            found.push(std::mem::replace(&mut path, prefix.to_vec()));
        }
        match token {
            TokenTree::Group(group) => {
                let module = [module, inner_module.as_slice()].concat();
                let prefix = if continues {
                    std::mem::take(&mut path)
                } else {
                    Vec::new()
                };
                found.extend(paths(group.stream(), &module, &prefix));
            }
            _ if text == "super" => {
                if path.is_empty() {
                    path = [&["crate".into()], module].concat();
                }
                path.pop();
            }
            _ if is_segment => path.push(text.clone()),
            _ => {}
        }
        inner_module = (previous == "mod").then(|| text.clone());
        continues = text == ",";
        previous = text;
    }
    found.push(path);
    found.retain(|path| path.len() > prefix.len());
    found
}

/// The modules that lead from the crate's root to a file or a folder.
fn module_of(path: &str) -> Vec<String> {
    let parts = path.trim_end_matches(".rs").split('/');
    let below_src = parts.skip_while(|part| *part != "src").skip(1);
    below_src.map(String::from).collect()
}

fn paths_in(file: &str, text: &str) -> Vec<Vec<String>> {
    paths(text.parse().unwrap(), &module_of(file), &[])
}

pub fn read(file: &str) -> String {
    std::fs::read_to_string(root().join(file)).unwrap()
}

pub fn sources(folder: &str) -> Vec<String> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(root().join(folder)).unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_str().unwrap());
        if root().join(&path).is_dir() {
            files.extend(sources(&path));
        } else if Path::new(&path)
            .extension()
            .is_some_and(|extension| extension == "rs")
        {
            files.push(path);
        }
    }
    files
}

impl Folder {
    fn layer_of(&self, module: &str) -> Option<usize> {
        self.layers
            .iter()
            .position(|layer| layer.split(' ').any(|name| name == module))
    }

    /// The modules that `text`, as the contents of `file`, uses against the order.
    fn violations(&self, file: &str, text: &str) -> BTreeSet<String> {
        let base = module_of(self.folder);
        let own = &module_of(file)[base.len()];
        let layer = self
            .layer_of(own)
            .unwrap_or_else(|| panic!("give {file} a layer"));
        let imports_of_root = paths_in(self.root, &read(self.root));
        let start = [&["crate".into()], &base[..]].concat();
        let mut violations = BTreeSet::new();
        for path in paths_in(file, text) {
            let Some([name, ..]) = path.strip_prefix(&start[..]) else {
                continue;
            };
            // A name that the root passes on belongs to where the root has it from.
            let origin = imports_of_root
                .iter()
                .find(|import| import.len() > 1 && import.last() == Some(name));
            let used = match origin {
                Some(import) if self.layer_of(name).is_none() => &import[0],
                _ => name,
            };
            let is_allowed = match self.layer_of(used) {
                Some(other) => other < layer || used == own,
                None => origin.is_some(),
            };
            if !is_allowed {
                violations.insert(used.clone());
            }
        }
        violations
    }
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let mut faults = Vec::new();
    for folder_rules in FOLDERS {
        for file in sources(folder_rules.folder)
            .iter()
            // What only released callers use builds on the root file too.
            .filter(|file| *file != folder_rules.root && !file.ends_with("/compat.rs"))
        {
            let violations = folder_rules.violations(file, &read(file));
            faults.extend(
                violations
                    .iter()
                    .map(|used| format!("{file} may not use `{used}`")),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn libraries_offsets_and_wording_stay_on_their_layers() {
    let folders = FOLDERS.iter().map(|folder_rules| folder_rules.folder);
    for file in folders
        .filter(|folder| folder.ends_with("src"))
        .flat_map(sources)
    {
        let names: BTreeSet<String> = paths_in(&file, &read(&file))
            .into_iter()
            .flatten()
            .collect();
        for (name, homes) in CONFINED {
            let is_home = homes.iter().any(|home| file.starts_with(home));
            assert!(
                is_home || !names.contains(*name),
                "{file} may not mention `{name}`"
            );
        }
        for (_, barred) in BARRED.iter().filter(|(start, _)| file.starts_with(start)) {
            for name in *barred {
                assert!(!names.contains(*name), "{file} may not mention `{name}`");
            }
        }
    }
}

#[test]
fn a_violation_is_seen_however_it_is_written() {
    let cases = [
        ("use crate::ide::Hover;", "ide"),
        (
            "use crate::{base::Name, derivation::{self, Proof}};",
            "derivation",
        ),
        ("fn f() { m!(super::super::eval::Repl::new()) }", "eval"),
        ("mod inner { use super::super::super::ide; }", "ide"),
        ("fn f(file: &crate::Analysis) {}", "Analysis"),
        ("struct S { hover: crate::Hover }", "ide"),
        ("use crate::*;", "*"),
        (
            "use crate::file::Runnable; use super::machine; // crate::ide",
            "",
        ),
        ("pub(crate) const S: &str = \"crate::ide\";", ""),
    ];
    let analysis = FOLDERS
        .iter()
        .find(|folder_rules| folder_rules.folder == "analysis/src")
        .unwrap();
    for (text, expected) in cases {
        let found = analysis.violations("analysis/src/vm/compile.rs", text);
        assert_eq!(Vec::from_iter(found).join(" "), expected, "{text}");
    }
}
