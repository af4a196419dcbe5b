/** The program's problems: underlined in the text, and listed below it with their fixes. */

import { type Diagnostic, linter } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, element } from "../../vscode/src/panels/dom";
import { type Engine, messageOf } from "./engine";
import { stretchOf } from "./positions";
import type { Problem } from "./protocol";

const DELAY_MILLISECONDS = 120;

/** A fix is for the text that was checked, and does nothing to another. */
function fixesOf(view: EditorView, doc: Text, { fixes }: Problem): { name: string; apply: () => void }[] {
  return fixes.map(({ label, edits }) => ({
    name: label,
    apply: () => {
      if (view.state.doc === doc) {
        view.dispatch({ changes: edits.map(({ span, text }) => ({ ...stretchOf(doc, span), insert: text })), scrollIntoView: true });
      }
      view.focus();
    },
  }));
}

function row(view: EditorView, doc: Text, problem: Problem): HTMLElement {
  const { from, to } = stretchOf(doc, problem.span);
  const reveal = button(`Line ${problem.span[0][0] + 1}, ${problem.severity}: ${problem.message}`, "Go there", () => {
    if (view.state.doc === doc) {
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    }
    view.focus();
  });
  reveal.className = `problem ${problem.severity}`;
  const fixes = fixesOf(view, doc, problem).map(({ name, apply }) => button(name, "Apply this fix", apply));
  fixes.forEach((fix) => fix.classList.add("fix"));
  return element("p", "", reveal, ...fixes);
}

export function problems(engine: Engine, language: string, list: HTMLElement): Extension {
  const check = async (view: EditorView): Promise<Diagnostic[]> => {
    const { doc } = view.state;
    const isCurrent = (): boolean => view.state.doc === doc;
    const found = await engine.ask("check", { language, text: doc.toString() }, {}, isCurrent).catch(messageOf);
    if (!found || !isCurrent()) {
      return [];
    } else if (typeof found === "string") {
      list.replaceChildren(element("p", "error", found));
      return [];
    }
    const rows = found.problems.filter(({ severity }) => severity !== "hint").map((problem) => row(view, doc, problem));
    const more = found.count - found.problems.length;
    const summary = more > 0 ? [`…and ${more} more.`] : rows.length === 0 ? ["No problems."] : [];
    list.replaceChildren(...rows, ...summary.map((words) => element("p", "hint", words)));
    return found.problems.map((problem) => ({
      ...stretchOf(doc, problem.span),
      severity: problem.severity,
      message: problem.message,
      actions: fixesOf(view, doc, problem),
    }));
  };
  list.replaceChildren(element("p", "hint", "Checking…"));
  return linter(check, { delay: DELAY_MILLISECONDS });
}
