/** Colours, hints, hovers and completion, each a question to the engine. */

import { type Completion, type CompletionContext, type CompletionResult, autocompletion, snippet } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { Decoration, EditorView, type Tooltip, ViewPlugin, activateHover, closeHoverTooltips, hoverTooltip, keymap } from "@codemirror/view";
import { element } from "../../vscode/src/panels/dom";
import type { Engine } from "./engine";
import { colours, label } from "./marks";
import { offsetOf, pointAt, spanOf, stretchOf } from "./positions";
import type { Methods } from "./protocol";

/** Nothing if the text has changed since, or the engine has failed, which the list of problems says. */
export type Ask = <M extends keyof Methods>(view: EditorView, method: M, options: Methods[M][0]) => Promise<Methods[M][1] | undefined>;

export function asking(engine: Engine, language: string): Ask {
  return async (view, method, options) => {
    const { doc } = view.state;
    const isCurrent = (): boolean => view.state.doc === doc;
    const answer = await engine.ask(method, { language, text: doc.toString() }, options, isCurrent).catch(() => undefined);
    return isCurrent() ? answer : undefined;
  };
}

async function decorate(ask: Ask, view: EditorView): Promise<void> {
  const { doc } = view.state;
  const shown = { from: view.visibleRanges[0]?.from ?? 0, to: view.visibleRanges.at(-1)?.to ?? 0 };
  const found = await ask(view, "decorate", { span: spanOf(doc, shown) });
  if (found) {
    const coloured = found.colours.map(({ span, kind }) => {
      const { from, to } = stretchOf(doc, span);
      return Decoration.mark({ class: `is-${kind}` }).range(from, to);
    });
    colours.show(view, [...coloured, ...found.hints.map((hint) => label("inlay", hint.label, offsetOf(doc, hint.at)))]);
  }
}

function decorations(ask: Ask): Extension {
  return ViewPlugin.define((view) => {
    let frame = 0;
    // Drawing them can itself change what is visible, so only a change of text or of place asks again.
    let asked: { doc: EditorState["doc"]; from: number; to: number } | undefined;
    const refresh = (): void => {
      const [from, to] = [view.visibleRanges[0]?.from ?? 0, view.visibleRanges.at(-1)?.to ?? 0];
      if (asked?.doc !== view.state.doc || from < asked.from || to > asked.to) {
        asked = { doc: view.state.doc, from, to };
        void decorate(ask, view);
      }
    };
    const schedule = (): void => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(refresh);
    };
    schedule();
    return { update: schedule, destroy: () => cancelAnimationFrame(frame) };
  });
}

async function hover(ask: Ask, view: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await ask(view, "hover", { at: pointAt(view.state.doc, offset) });
  if (!found) {
    return null;
  }
  const blocks = found.blocks.flatMap(([caption, code]) => [...(caption ? [element("p", "hint", caption)] : []), element("pre", "", code)]);
  const dom = element("div", "hover", ...blocks, ...(found.documentation ? [element("p", "", found.documentation)] : []));
  dom.setAttribute("role", "status");
  const { from, to } = stretchOf(view.state.doc, found.span);
  return { pos: from, end: to, above: true, create: () => ({ dom }) };
}

/** The protocol's `$1` and `${1:name}`, in CodeMirror's spelling. */
function template(body: string): string {
  return body.replace(/\$(\d+)|\$\{\d+:[^}]*\}|\\(.)|[{}]/g, (whole, stop?: string, escaped?: string) => {
    const plain = escaped ?? whole;
    return stop ? `\${${stop}}` : plain.replace(/^[{}]$/, "\\$&");
  });
}

async function complete(ask: Ask, context: CompletionContext): Promise<CompletionResult | null> {
  const { view, state, pos, explicit } = context;
  const found = view && (explicit || context.matchBefore(/[\w'.]/)) && (await ask(view, "complete", { at: pointAt(state.doc, pos) }));
  if (!found || found.items.length === 0) {
    return null;
  }
  const options = found.items.map(({ label, detail, documentation, snippet: body }): Completion => ({
    label,
    detail,
    info: documentation ?? undefined,
    apply: body === null ? label : snippet(template(body)),
  }));
  return { from: stretchOf(state.doc, found.span).from, options, filter: false };
}

export function assistance(ask: Ask): Extension {
  const showType = (view: EditorView): boolean => {
    activateHover(view, view.state.selection.main.head, 1, { until: (change) => change.docChanged || change.selection !== undefined });
    return true;
  };
  const hideType = (view: EditorView): boolean => {
    view.dispatch({ effects: closeHoverTooltips });
    return false;
  };
  return [
    decorations(ask),
    hoverTooltip((view, offset) => hover(ask, view, offset), { hideOnChange: true }),
    autocompletion({ override: [(context) => complete(ask, context)], icons: false }),
    keymap.of([{ key: "Mod-i", run: showType, preventDefault: true }, { key: "Escape", run: hideType }]),
  ];
}
