/** The page: which program is in the editor, and what its controls do. */

import { EditorView, keymap } from "@codemirror/view";
import { Drafts } from "./drafts";
import { stateFor } from "./editor";
import { Engine, messageOf } from "./engine";
import { LANGUAGES, examplesOf } from "./languages";
import { fragmentOf, programIn } from "./link";
import { Output } from "./output";
import type { Program } from "./protocol";

const UNSAVED = "This browser will not keep your draft: it is too large, or storage is off. Copy it before you leave.";
const TITLE_CHARACTERS = 40;

function part<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

const languages = part<HTMLSelectElement>("language");
const examples = part<HTMLSelectElement>("examples");
const drafts = new Drafts();
const engine = new Engine();
const view = new EditorView({ parent: part("editor") });
let language = drafts.lastLanguage() ?? "fabric";
const output = new Output({
  view,
  language: () => language,
  result: part("result"),
  panel: part("panel"),
  setBusy: (isBusy) => part("stop").setAttribute("aria-disabled", String(!isBusy)),
  copy,
});

function tell(message: string): void {
  part("notice").textContent = message || (drafts.isAllSaved ? "" : UNSAVED);
}

function current(): Program {
  return { language, text: view.state.doc.toString() };
}

/** The text is handed over as a promise, since Safari allows copying only within the click. */
function copy(text: Promise<string>, what: string, otherwise = "The browser would not copy it."): void {
  const write = async (): Promise<void> => {
    const blob = text.then((words) => new Blob([words], { type: "text/plain" }));
    blob.catch(() => undefined);
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  };
  const said = write().then(() => `Copied the ${what}.`, () => otherwise);
  void text.then(() => said, messageOf).then(tell);
}

/** A link in the address bar would come back at a reload, in place of the draft. */
function forgetLink(): void {
  if (location.hash) {
    history.replaceState(null, "", location.pathname + location.search);
  }
}

function listExamples(): void {
  const group = (label: string, entries: { name: string; text: string }[]): HTMLElement[] => {
    const made = Object.assign(document.createElement("optgroup"), { label });
    made.append(...entries.map(({ name, text }) => new Option(name, text)));
    return entries.length > 0 ? [made] : [];
  };
  const earlier = drafts.earlier(language).map((text) => ({ name: text.trim().slice(0, TITLE_CHARACTERS), text }));
  examples.replaceChildren(new Option("Examples…", ""), ...group("Examples", examplesOf(language)), ...group("Earlier drafts", earlier));
}

function show(program: Program): void {
  languages.value = language = program.language;
  const onEdit = EditorView.updateListener.of(({ docChanged }) => {
    if (docChanged) {
      drafts.save(current());
      forgetLink();
      output.noteEdit();
      tell("");
    }
  });
  const evaluate = keymap.of([{ key: "Mod-Enter", run: () => (output.evaluate(), true) }]);
  view.setState(stateFor(program, engine, part("problems"), [onEdit, evaluate]));
  listExamples();
}

function draftOf(id: string): Program {
  return { language: id, text: drafts.load(id) ?? examplesOf(id)[0]?.text ?? "" };
}

/** Makes the program its language's draft. The one that it replaces is kept among the earlier ones. */
function adopt(program: Program): void {
  const old = draftOf(program.language);
  const isKept = old.text === program.text || drafts.shelve(old);
  if (!isKept && !confirm("The browser has no room to keep your present draft. Replace it all the same?")) {
    return;
  }
  drafts.save(program);
  show(program);
  const isShelved = old.text !== program.text && drafts.earlier(language)[0] === old.text;
  tell(isShelved ? "Your draft is now under “Examples…”, among the earlier drafts." : "");
}

async function openLink(): Promise<void> {
  try {
    const program = await programIn(location.hash);
    if (program) {
      adopt(program);
    }
  } catch (error) {
    tell(messageOf(error));
  }
}

async function share(): Promise<string> {
  const { doc } = view.state;
  const link = new URL(await fragmentOf(current()), location.href).href;
  if (view.state.doc === doc) {
    history.replaceState(null, "", link);
  }
  return link;
}

const actions = {
  evaluate: () => output.evaluate(),
  stop: () => output.stop(),
  step: () => output.step(),
  derivation: () => output.derive("derivation"),
  evaluation: () => output.derive("evaluation"),
  share: () => copy(share(), "link", "The link is in the address bar: copy it from there."),
};
for (const [id, action] of Object.entries(actions)) {
  part(id).addEventListener("click", () => {
    tell("");
    action();
  });
}
languages.append(...LANGUAGES.map(({ id, name }) => new Option(name, id)));
languages.addEventListener("change", () => {
  forgetLink();
  output.clear();
  show(draftOf(languages.value));
  tell("");
});
examples.addEventListener("change", () => {
  const text = examples.value;
  if (text) {
    forgetLink();
    output.clear();
    adopt({ language, text });
    // The arrow keys go through a list by choosing each entry, so the choice must stay.
    examples.value = text;
  }
});
addEventListener("hashchange", () => {
  output.clear();
  void openLink();
});
addEventListener("beforeunload", (event) => drafts.isAllSaved || event.preventDefault());

part("stop").setAttribute("aria-disabled", "true");
show(draftOf(language));
void openLink();
