//! The parts of the VS Code extension's `package.json` that list languages. The rest is written by
//! hand, and is kept.

use crate::repository::{File, has_own_page, read};
use crate::words::family;
use crate::{proofs, textmate};
use serde_json::{Value, json};
use treadle_syntax::Lang;
use treadle_syntax::description::{Construct, Evaluation};

const PATH: &str = "editors/vscode/package.json";
/// The command that asks for a language. With a `.` and an id, it is the one for that language.
const NEW: &str = "treadle.new";

pub fn file() -> File {
    let mut manifest: Value = serde_json::from_str(&read(PATH)).unwrap();
    let contributes = &mut manifest["contributes"];
    contributes["languages"] = Lang::all().map(file_type).collect();
    contributes["grammars"] = Lang::all().map(grammar).collect();
    contributes["semanticTokenScopes"] = Lang::all().filter_map(token_styles).collect();
    contributes["configurationDefaults"] = Lang::all().map(editor_defaults).collect();
    proofs::add_to_manifest(contributes);
    offer_new_files(contributes);

    for binding in contributes["keybindings"].as_array_mut().unwrap() {
        limit_to(binding, Lang::all());
    }
    for (menu, entries) in contributes["menus"].as_object_mut().unwrap() {
        for entry in entries.as_array_mut().unwrap() {
            let command = entry["command"].as_str().unwrap().to_owned();
            // The palette offers every command, so that one that does not apply can say why.
            let is_offered = |it: &Lang| menu == "commandPalette" || applies(&command, *it);
            limit_to(entry, Lang::all().filter(is_offered));
        }
    }
    File::json(PATH, &manifest)
}

fn file_type(language: Lang) -> Value {
    json!({
        "id": language.id(),
        "aliases": [language.name()],
        "extensions": [format!(".{}", language.extension())],
        "configuration": format!("./languages/{}.json", family(language)),
        "icon": { "light": "./media/file-light.svg", "dark": "./media/file-dark.svg" },
    })
}

fn grammar(language: Lang) -> Value {
    json!({
        "language": language.id(),
        "scopeName": textmate::scope_name(language),
        "path": format!("./{}", textmate::path(language)),
    })
}

fn token_styles(language: Lang) -> Option<Value> {
    if !language.has(Construct::Variables) && !language.has(Construct::LazyValues) {
        return None;
    }
    Some(json!({
        "language": language.id(),
        "scopes": { "*.mutable": ["markup.underline"], "*.lazy": ["markup.italic"] },
    }))
}

fn editor_defaults(language: Lang) -> (String, Value) {
    let settings = json!({
        "editor.tabSize": 2,
        "editor.formatOnType": true,
        "editor.acceptSuggestionOnEnter": "smart",
        "editor.suggest.insertMode": "replace",
        "editor.suggest.selectionMode": "never",
    });
    (format!("[{}]", language.id()), settings)
}

fn new_command(language: Lang) -> String {
    format!("{NEW}.{}", language.id())
}

/// Every language has a command. The palette, File > New File and the walkthrough stay short: they
/// offer the languages with a page of their own, and then the list of all.
fn offer_new_files(contributes: &mut Value) {
    let commands = contributes["commands"].as_array_mut().unwrap();
    let prefix = format!("{NEW}.");
    commands.retain(|it| !it["command"].as_str().unwrap().starts_with(&prefix));
    commands.extend(Lang::all().map(|language| {
        json!({
            "command": new_command(language),
            "title": format!("New {} Program", language.name()),
            "shortTitle": format!("{} Program", language.name()),
            "category": "Treadle",
        })
    }));

    let palette = contributes["menus"]["commandPalette"]
        .as_array_mut()
        .unwrap();
    palette.retain(|it| !it["command"].as_str().unwrap().starts_with(&prefix));
    let hidden = Lang::all().filter(|it| !has_own_page(it)).map(new_command);
    palette.extend(hidden.map(|command| json!({ "command": command, "when": "false" })));

    let in_menu = Lang::all().filter(has_own_page).map(new_command);
    contributes["menus"]["file/newFile"] = in_menu
        .chain([NEW.into(), "treadle.newExercise".into()])
        .map(|command| json!({ "command": command, "group": "file" }))
        .collect();

    let buttons: String = Lang::all()
        .filter(has_own_page)
        .map(|language| format!("[{}](command:{})\n", language.name(), new_command(language)))
        .collect();
    let step = &mut contributes["walkthroughs"][0]["steps"][0];
    step["description"] = json!(format!(
        "Pick your course's language.\n{buttons}[All languages, by course…](command:{NEW})"
    ));
    step["completionEvents"] = Lang::all()
        .map(|language| format!("onCommand:{}", new_command(language)))
        .collect();
}

fn applies(command: &str, language: Lang) -> bool {
    match command {
        "treadle.showDerivation" => language.is_typed(),
        "treadle.showEvaluation" => language.evaluation != Evaluation::Unspecified,
        _ => true,
    }
}

/// Fills in the `…LangId =~ /^(…)$/` of the entry's `when` clause, if it has one.
fn limit_to(entry: &mut Value, languages: impl Iterator<Item = Lang>) {
    const OPEN: &str = "LangId =~ /^(";
    const CLOSE: &str = ")$/";
    let clause = entry["when"].as_str().unwrap_or_default();
    let Some((before, rest)) = clause.split_once(OPEN) else {
        return;
    };
    let (_, after) = rest.split_once(CLOSE).expect(clause);
    let ids = languages.map(Lang::id).collect::<Vec<_>>().join("|");
    entry["when"] = json!(format!("{before}{OPEN}{ids}{CLOSE}{after}"));
}
