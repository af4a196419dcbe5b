/** The editor's state for one program. */

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { asking, assistance } from "./assistance";
import type { Engine } from "./engine";
import { colours, source, worksheet } from "./marks";
import { problems } from "./problems";
import type { Program } from "./protocol";

export function stateFor({ language, text }: Program, engine: Engine, list: HTMLElement, own: Extension): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      own,
      assistance(asking(engine, language)),
      problems(engine, language, list),
      [colours, source, worksheet],
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      closeBrackets(),
      // A `'` starts a type variable, and has no partner.
      EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["(", "[", "{", '"'] } }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program text" }),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    ],
  });
}
