/** The page: which program is in the editor, and what its controls do. */

import { undo } from "@codemirror/commands";
import { COURSES } from "../../vscode/src/courses";
import { PROOF, languageOf } from "../../vscode/src/languages";
import { showDrafts } from "./draft-list";
import { allDrafts, isDraft, setLastLanguage } from "./drafts";
import { Editor, keyName } from "./editor";
import { selectBlankFrom } from "./editor/blanks";
import { messageOf } from "./engine";
import { examplesOf } from "./examples";
import { copy } from "./exporting";
import { fragmentOf, programIn } from "./link";
import { part, tell } from "./messages";
import { Output } from "./output";
import { Practice, languageOfProof } from "./practice";
import { Preview } from "./preview";
import type { Change, Program } from "./protocol";
import { Tab } from "./tab";

const languages = part<HTMLSelectElement>("language");
const examples = part<HTMLSelectElement>("examples");
const tab = new Tab();
const editor = new Editor({ parent: part("editor"), commandBar: part("commands"), problemList: part("problems"), edited });
const output = new Output({
  editor,
  result: part("result"),
  panel: part("panel"),
  setBusy: (isBusy) => part("stop").setAttribute("aria-disabled", String(!isBusy)),
});

const preview = new Preview(editor, part("preview"));
const practice = new Practice((exercise) => {
  forgetLink();
  open(exercise);
  editor.view.focus();
});

function isPractising(): boolean {
  return editor.program.language === PROOF;
}

/** In Practice the list of languages shows the proof's own. */
function followProof(): void {
  languages.value = languageOfProof(editor.program.text)?.id ?? languages.value;
  practice.showChoices(languages.value);
}

function warnIfUnsaved(): void {
  part("unsaved").hidden = tab.unsaved.length === 0;
}

/** A link in the address bar would come back at a reload, in place of what the tab shows. */
function forgetLink(): void {
  if (location.hash) {
    history.replaceState(null, "", location.pathname + location.search);
  }
}

function edited(change: Change): void {
  tab.typed(editor.program, change);
  warnIfUnsaved();
  forgetLink();
  // Choosing the same example again must count as a change.
  examples.selectedIndex = 0;
  if (isPractising()) {
    followProof();
    preview.noteEdit();
  } else {
    output.noteEdit();
  }
  tell("");
}

function showControlsFor(language: string): void {
  const isProof = language === PROOF;
  document.body.classList.toggle("practising", isProof);
  part("practice").setAttribute("aria-pressed", String(isProof));
  document.querySelectorAll<HTMLElement>("[data-for]").forEach((control) => (control.hidden = (control.dataset.for === PROOF) !== isProof));
  if (isProof) {
    return;
  }
  const isBySteps = languageOf(language)?.evaluatesBySteps;
  part("evaluation").textContent = isBySteps ? "Derive step" : "Derive value";
  part("evaluation").title = isBySteps ? "The derivation of the first step; the stepper derives any other" : "The derivation of the value, in the handout's rules";
  languages.value = language;
  examples.replaceChildren(new Option("Examples…", ""), ...examplesOf(language).map(({ name, text }) => new Option(name, text)));
}

function showProof(): void {
  followProof();
  selectBlankFrom(editor.view, 0);
  void preview.draw(false);
}

function turnTo(language: string): void {
  const left = editor.program;
  output.clear();
  practice.stop();
  showControlsFor(language);
  editor.switchTo(tab.turnTo(language));
  if (isPractising()) {
    showProof();
  }
  warnIfUnsaved();
  const name = languageOf(left.language)?.name;
  tell(name && !isPractising() && isDraft(left) ? `Each language has its own text. Choose ${name} to get back to yours.` : "");
}

/** Shows a link's program, an example or a draft. Returns false if the student would rather keep their text. */
function open(program: Program): boolean {
  if (program.language !== editor.program.language) {
    // Undo must not lead to a text that the student has never seen.
    if (!editor.hasShown(program.language) && tab.peek(program.language).text !== program.text) {
      tab.opened(program);
    }
    turnTo(program.language);
  }
  const old = editor.program;
  if (old.text === program.text) {
    return true;
  } else if (tab.unsaved.includes(old.language) && !confirm("The browser has not kept your present text. Replace it all the same?")) {
    return false;
  }
  output.clear();
  editor.open(program.text);
  tab.opened(editor.program);
  if (isPractising()) {
    showProof();
  }
  warnIfUnsaved();
  if (isDraft(old)) {
    tell(`Your text is kept under Drafts, and ${keyName("Mod-z")} brings it back.`);
  }
  return true;
}

async function openLink(): Promise<void> {
  try {
    const program = await programIn(location.hash);
    if (program && open(program)) {
      examples.selectedIndex = 0;
    }
  } catch (error) {
    tell(messageOf(error));
  }
}

async function share(): Promise<string> {
  const { doc } = editor.view.state;
  const link = new URL(await fragmentOf(editor.program), location.href).href;
  if (editor.view.state.doc === doc) {
    history.replaceState(null, "", link);
  }
  return link;
}

function listDrafts(): void {
  showDrafts({
    open(draft) {
      forgetLink();
      examples.selectedIndex = 0;
      open(draft);
      editor.view.focus();
    },
    // There may now be room for what could not be kept.
    deleted() {
      if (tab.unsaved.includes(editor.program.language)) {
        tab.typed(editor.program, { replacesMost: false, takesBack: false });
        warnIfUnsaved();
      }
    },
  });
}

/** Goes on with the proof that was last worked on in the language, or else starts an exercise. */
function practise(language: string): void {
  const left = [tab.peek(PROOF), ...allDrafts()].find((it) => it.language === PROOF && languageOfProof(it.text)?.id === language);
  if (left) {
    open(left);
  } else {
    void practice.generate(language);
  }
}

function togglePractice(): void {
  forgetLink();
  if (isPractising()) {
    setLastLanguage(languages.value);
    turnTo(languages.value);
  } else {
    practise(languages.value);
  }
}

const actions = {
  practice: togglePractice,
  exercise: () => void practice.generate(languages.value),
  "own-exercise": () => void practice.make(tab.peek(languages.value)),
  drafts: listDrafts,
  evaluate: () => output.evaluate(),
  stop: () => output.stop(),
  step: () => output.step(),
  derivation: () => output.derive("derivation"),
  evaluation: () => output.derive("evaluation"),
  names: () => output.listNames(),
  share: () => void copy(share(), "link"),
};
for (const [id, action] of Object.entries(actions)) {
  part(id).addEventListener("click", () => {
    tell("");
    action();
  });
}
// These two keys work wherever the focus is, as after choosing an example.
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || part<HTMLDialogElement>("dialog").open) {
    return;
  } else if (event.key === "Enter" && !isPractising()) {
    event.preventDefault();
    part("evaluate").click();
  } else if (event.key === "z" && !editor.view.dom.contains(document.activeElement)) {
    event.preventDefault();
    editor.view.focus();
    undo(editor.view);
  }
});
for (const course of COURSES) {
  const group = Object.assign(document.createElement("optgroup"), { label: course.title });
  group.append(...course.languages.map(({ id, name }) => new Option(name, id)));
  languages.append(group);
}
languages.addEventListener("change", () => {
  forgetLink();
  if (isPractising() && languageOf(languages.value)?.hasProofs) {
    return practise(languages.value);
  }
  setLastLanguage(languages.value);
  turnTo(languages.value);
});
// The choice stays until the next edit, since the arrow keys go through a list by choosing each entry.
examples.addEventListener("change", () => {
  if (examples.value) {
    forgetLink();
    if (!open({ language: languages.value, text: examples.value })) {
      examples.selectedIndex = 0;
    }
  }
});
addEventListener("hashchange", () => void openLink());
addEventListener("beforeunload", (event) => tab.unsaved.length === 0 || event.preventDefault());

turnTo(tab.firstLanguage());
void openLink();
