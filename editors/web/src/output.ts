/** Runs, steps and derives, in a worker of its own, so that Stop can end it and editing goes on. */

import type { Text } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Contents, Request, Update } from "../../vscode/src/panels/contents";
import { element, table } from "../../vscode/src/panels/dom";
import { mount } from "../../vscode/src/panels/page";
import type { Report } from "../../vscode/src/protocol";
import { Engine, messageOf } from "./engine";
import { label, source, worksheet } from "./marks";
import { spanOf, stretchOfPlace } from "./positions";
import type { Program, Span } from "./protocol";

const SHOWN_CHARACTERS = 100_000;
const INLINE_CHARACTERS = 80;
const SHOWN_ROWS = 500;

type View = "derivation" | "evaluation";

/** What a button was pressed on. */
interface Subject {
  program: Program;
  doc: Text;
  span?: Span;
}

export interface Surroundings {
  view: EditorView;
  language(): string;
  result: HTMLElement;
  panel: HTMLElement;
  setBusy(isBusy: boolean): void;
  copy(text: Promise<string>, what: string): void;
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

function reportOf({ value, type, output, diagnostics, bindings = [] }: Report): HTMLElement[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error").slice(0, SHOWN_ROWS);
  const values = bindings.slice(0, SHOWN_ROWS).map(({ name, value }) => [name, cut(value, SHOWN_CHARACTERS / SHOWN_ROWS)] as const);
  return [
    ...(output ? [element("p", "hint", "Output"), element("pre", "", cut(output, SHOWN_CHARACTERS))] : []),
    ...(value === null ? [] : [element("pre", "value", cut(value, SHOWN_CHARACTERS) + (type === null ? "" : ` : ${type}`))]),
    ...errors.map(({ range, message }) => element("pre", "error", `Line ${range.end.line}: ${message}`)),
    ...table("Top-level values", values),
  ];
}

export class Output {
  private readonly engine = new Engine();
  private readonly update: (update: Update) => void;
  /** The latest, which alone may show its outcome. */
  private running?: Subject;
  /** What the panel is about. */
  private shown?: Subject & { view?: View; step?: number };

  constructor(private readonly page: Surroundings) {
    this.update = mount(page.panel, (request) => this.act(request));
  }

  evaluate(): void {
    this.run(this.subject(), async ({ program, doc, span }) => {
      const report = await this.engine.ask("evaluate", program, { span });
      return report && (() => {
        this.say(...reportOf(report));
        const values = (report.bindings ?? []).slice(0, SHOWN_ROWS).map(({ name, value, range }) =>
          label("sheet-value", `${name} = ${cut(value, INLINE_CHARACTERS)}`, doc.line(range.start.line).to));
        if (this.page.view.state.doc === doc) {
          worksheet.show(this.page.view, values);
        }
      });
    });
  }

  step(): void {
    this.run(this.subject(), async (subject) => {
      const steps = await this.engine.ask("step", subject.program, { span: subject.span });
      const error = steps?.diagnostics.find(({ severity }) => severity === "error");
      if (steps && !steps.start.text) {
        throw new Error(`Nothing to step: ${error?.message ?? "the program has errors"}`);
      }
      return steps && (() => this.open(subject, { steps, canDerive: subject.program.language === "pcf" }));
    });
  }

  derive(view: View, subject = this.subject(), step?: number): void {
    this.run(subject, async ({ program, span }) => {
      const shown = await this.engine.ask("show", program, { view, span, step });
      const proof = shown?.tree;
      if (shown && !proof) {
        throw new Error(shown.text);
      }
      return proof && (() => this.open({ ...subject, view, step }, { proof }));
    });
  }

  stop(): void {
    if (this.running) {
      this.clear();
      this.say(element("p", "", "Stopped."));
    }
  }

  /** For another program. */
  clear(): void {
    this.engine.stop();
    this.running = undefined;
    this.page.setBusy(false);
    this.say();
  }

  noteEdit(): void {
    if (this.shown) {
      this.update({ notice: "The program has changed since this was made." });
    }
    this.page.result.querySelectorAll(".value, .error, .names").forEach((part) => part.classList.add("stale"));
  }

  private subject(): Subject {
    const { doc, selection } = this.page.view.state;
    const program = { language: this.page.language(), text: doc.toString() };
    return { program, doc, span: selection.main.empty ? undefined : spanOf(doc, selection.main) };
  }

  /** `work` gives the way to show its outcome, or nothing if it was stopped. */
  private run(subject: Subject, work: (subject: Subject) => Promise<(() => void) | undefined>): void {
    this.clear();
    const own = (this.running = { ...subject });
    this.page.setBusy(true);
    this.say(element("p", "hint", "Running…"));
    worksheet.show(this.page.view, []);
    const failed = (error: unknown) => (): void => this.say(element("pre", "error", messageOf(error)));
    void work(subject).catch(failed).then((show) => {
      if (this.running === own) {
        this.running = undefined;
        this.page.setBusy(false);
        show?.();
        (this.page.panel.hidden ? this.page.result : this.page.panel).scrollIntoView({ block: "nearest" });
        if (this.page.view.state.doc !== subject.doc) {
          this.noteEdit();
        }
      }
    });
  }

  private say(...parts: HTMLElement[]): void {
    this.shown = undefined;
    source.show(this.page.view, []);
    [this.page.result.hidden, this.page.panel.hidden] = [false, true];
    this.page.result.replaceChildren(...parts);
  }

  private open(shown: NonNullable<Output["shown"]>, contents: Contents): void {
    this.shown = shown;
    [this.page.result.hidden, this.page.panel.hidden] = [true, false];
    this.update({ contents, isEdit: false });
    if (!this.page.view.hasFocus) {
      this.page.panel.querySelector("button")?.focus({ preventScroll: true });
    }
  }

  private act(request: Request): void {
    const { shown, page: { view } } = this;
    if (!shown) {
      return;
    } else if ("deriveStep" in request) {
      this.derive("evaluation", shown, request.deriveStep);
    } else if ("copy" in request) {
      const options = { view: shown.view ?? "derivation", span: shown.span, step: shown.step, format: request.copy };
      this.page.copy(this.engine.ask("show", shown.program, options).then((answer) => answer?.text ?? ""), "derivation");
    } else if (view.state.doc === shown.doc) {
      const place = request.highlight && stretchOfPlace(shown.doc, request.highlight);
      const marks = place && place.from < place.to ? [Decoration.mark({ class: "source" }).range(place.from, place.to)] : [];
      source.show(view, marks);
      // On a phone the editor is out of sight, and the page must not jump to it.
      if (place && view.dom.getBoundingClientRect().right <= this.page.panel.getBoundingClientRect().left + 1) {
        view.dispatch({ effects: EditorView.scrollIntoView(place.from) });
      }
    }
  }
}
