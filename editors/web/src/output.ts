/** Runs, steps and derives, in a worker of its own, so that Stop can end it and editing goes on. */

import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { languageOf } from "../../vscode/src/languages";
import { type Contents, type Request, type Update, whyNoSteps } from "../../vscode/src/panels/contents";
import { button, element } from "../../vscode/src/panels/dom";
import { mount } from "../../vscode/src/panels/page";
import { selectionBanner } from "../../vscode/src/panels/selection";
import type { Goal, Place, Report } from "../../vscode/src/protocol";
import type { Editor } from "./editor";
import { failure, goTo, label, mark, source, worksheet } from "./editor/marks";
import { spanOf, stretchOfPlace } from "./editor/positions";
import { Engine, messageOf } from "./engine";
import { copy } from "./exporting";
import { chooseNotation, chosenNotation } from "./notation";
import type { Program, Span } from "./protocol";
import { SHOWN_ROWS, bindingsOf, cut, errorsOf, namesOf, outcomeOf, outputOf, semanticsOf } from "./report";

const INLINE_CHARACTERS = 80;
const CHANGED = "The program has changed since this was made.";

type View = "derivation" | "evaluation";

/** What a button was pressed on. */
interface Subject {
  program: Program;
  doc: Text;
  span?: Span;
}

/** What the panel holds. A derivation has its `view`, and one of a step also the stepper that it came from. */
interface Shown {
  subject: Subject;
  contents: Contents;
  view?: View;
  step?: number;
  stepper?: Shown;
}

export interface Surroundings {
  editor: Editor;
  result: HTMLElement;
  panel: HTMLElement;
  setBusy(isBusy: boolean): void;
}

export class Output {
  private readonly engine = new Engine((text) => this.print(text));
  /** A copy has its own worker, so that nothing that is pressed meanwhile ends it. */
  private readonly copier = new Engine();
  private readonly update: (update: Update) => void;
  private readonly view: EditorView;
  /** What the result's place holds before any run. */
  private readonly welcome: Node[];
  /** The latest work, which alone may show its outcome. */
  private running?: { staysInPanel: boolean };
  private printed = "";
  private shown?: Shown;

  constructor(private readonly page: Surroundings) {
    this.view = page.editor.view;
    this.welcome = [...page.result.childNodes];
    this.update = mount(page.panel, (request) => this.act(request));
  }

  evaluate(subject = this.subject()): void {
    this.run(subject, false, async () => {
      const report = await this.engine.ask("evaluate", subject.program, { span: subject.span });
      return report && (() => this.showReport(subject, report));
    });
  }

  step(subject = this.subject(), goal?: Goal, staysInPanel = false): void {
    this.run(subject, staysInPanel, async () => {
      const steps = await this.engine.ask("step", subject.program, { span: subject.span, ...goal });
      const reason = steps && whyNoSteps(steps);
      if (reason) {
        throw new Error(`${goal ? "The stepper cannot go there" : "Nothing to step"}: ${reason}`);
      }
      const canDerive = languageOf(subject.program.language)?.evaluatesBySteps ?? false;
      return steps && (() => this.open({ subject, contents: { steps, canDerive } }, goal !== undefined));
    }, (whole) => this.step(whole));
  }

  derive(view: View, subject = this.subject(), staysInPanel = false, origin?: Pick<Shown, "step" | "stepper">, keepsPlace = false): void {
    const notation = chosenNotation();
    this.run(subject, staysInPanel, async () => {
      const answer = await this.engine.ask("show", subject.program, { view, span: subject.span, step: origin?.step, notation });
      const { tree: proof, selection, text } = answer ?? {};
      if (answer && !proof) {
        throw new Error(text);
      }
      return proof && (() => this.open({ subject, view, ...origin, contents: { proof, notation, selection, canGoBack: origin?.stepper !== undefined } }, keepsPlace));
    }, (whole) => this.derive(view, whole));
  }

  /** Of the whole program, since a name is free or bound in that. */
  listNames(): void {
    const subject = { ...this.subject(), span: undefined };
    this.run(subject, false, async () => {
      const answer = await this.engine.ask("names", subject.program, {});
      if (answer && !("occurrences" in answer)) {
        throw new Error(answer.text);
      }
      return answer && (() => this.say(...namesOf(answer, (place) => this.reveal(subject.doc, place))));
    });
  }

  stop(): void {
    const stopped = this.running;
    this.end();
    if (stopped) {
      this.fail("Stopped.", stopped.staysInPanel);
    }
  }

  /** For another program. */
  clear(): void {
    this.end();
    this.unmark();
    this.say(...this.welcome);
  }

  noteEdit(): void {
    if (this.shown) {
      this.update({ notice: CHANGED });
    } else if (!this.running && this.page.result.firstChild !== this.welcome[0] && !this.page.result.querySelector(".notice")) {
      this.page.result.prepend(element("p", "notice", CHANGED));
    }
  }

  private subject(): Subject {
    const { doc, selection } = this.view.state;
    const isBlank = !doc.sliceString(selection.main.from, selection.main.to).trim();
    return { program: this.page.editor.program, doc, span: isBlank ? undefined : spanOf(doc, selection.main) };
  }

  /** The program as it now stands. The selection is dropped, or the next button would take it up again. */
  private wholeProgram(): Subject {
    this.view.dispatch({ selection: { anchor: this.view.state.selection.main.head } });
    return this.subject();
  }

  private end(): void {
    this.engine.stop();
    this.running = undefined;
    this.page.setBusy(false);
  }

  private unmark(): void {
    [worksheet, failure].forEach((layer) => layer.show(this.view, []));
  }

  /** `work` gives the way to show its outcome, or nothing if it was stopped. `again` does the same for another subject. */
  private run(subject: Subject, staysInPanel: boolean, work: () => Promise<(() => void) | undefined>, again?: (subject: Subject) => void): void {
    this.end();
    const own = (this.running = { staysInPanel });
    this.printed = "";
    this.page.setBusy(true);
    if (!staysInPanel) {
      this.unmark();
      this.print("");
    }
    const failed = (error: unknown) => (): void => this.fail(messageOf(error), staysInPanel, subject.span && again && this.offerWhole(again));
    void work().catch(failed).then((show) => {
      if (this.running === own) {
        this.running = undefined;
        this.page.setBusy(false);
        show?.();
        (this.page.panel.hidden ? this.page.result : this.page.panel).scrollIntoView({ block: "nearest" });
        if (this.view.state.doc !== subject.doc) {
          this.noteEdit();
        }
      }
    });
  }

  private offerWhole(again: (subject: Subject) => void): HTMLElement {
    const offer = button("Whole program", "Leave the selection aside", () => again(this.wholeProgram()));
    return element("p", "selection", "This is for the selection only.", offer);
  }

  private print(text: string): void {
    this.printed += text;
    this.say(element("p", "hint", "Running…"), ...outputOf(this.printed));
  }

  private fail(message: string, staysInPanel: boolean, advice?: HTMLElement): void {
    if (staysInPanel) {
      this.update({ refusal: message });
    } else {
      this.say(...(advice ? [advice] : []), element("pre", "error", message), ...outputOf(this.printed));
    }
  }

  private reveal(doc: Text, place: Place): void {
    if (this.view.state.doc === doc) {
      goTo(this.view, stretchOfPlace(doc, place));
    }
  }

  private showReport({ doc, span }: Subject, report: Report): void {
    const { view } = this;
    const reveal = (place: Place): void => this.reveal(doc, place);
    const banner = span && report.selection && selectionBanner(report.selection, "Evaluate the whole program", () => this.evaluate(this.wholeProgram()));
    this.say(...(banner ? [banner] : []), ...outcomeOf(report, reveal), ...semanticsOf(report), ...outputOf(this.printed), ...bindingsOf(report));
    if (view.state.doc !== doc) {
      return;
    }
    worksheet.show(view, (report.bindings ?? []).slice(0, SHOWN_ROWS).map(({ name, value, readable, range }) =>
      label("sheet-value", `${name} = ${cut(readable, INLINE_CHARACTERS)}`, cut(value, 10 * INLINE_CHARACTERS), doc.line(range.start.line).to)));
    const error = report.outcome === "runtime-error" || report.outcome === "limit" ? errorsOf(report).at(-1) : undefined;
    failure.show(view, error ? mark("cm-lintRange cm-lintRange-error", stretchOfPlace(doc, error.range)) : []);
  }

  private say(...parts: Node[]): void {
    this.shown = undefined;
    source.show(this.view, []);
    [this.page.result.hidden, this.page.panel.hidden] = [false, true];
    this.page.result.replaceChildren(...parts);
  }

  private open(shown: Shown, keepsPlace: boolean): void {
    this.shown = shown;
    [this.page.result.hidden, this.page.panel.hidden] = [true, false];
    this.update({ contents: shown.contents, keepsPlace });
    if (!this.view.hasFocus && !this.page.panel.contains(document.activeElement)) {
      this.page.panel.querySelector<HTMLElement>(".content")?.focus({ preventScroll: true });
    }
  }

  private act(request: Request): void {
    const { shown } = this;
    if ("fillsWindow" in request) {
      this.page.panel.classList.toggle("fills-window", request.fillsWindow);
    } else if (!shown) {
      return;
    } else if ("highlight" in request) {
      this.highlight(shown.subject.doc, request.highlight);
    } else if ("seek" in request) {
      this.step(shown.subject, request.seek, true);
    } else if ("deriveStep" in request) {
      this.derive("evaluation", shown.subject, true, { step: request.deriveStep, stepper: shown });
    } else if ("back" in request) {
      this.open(shown.stepper ?? shown, true);
      if (this.view.state.doc !== shown.subject.doc) {
        this.noteEdit();
      }
    } else if ("notation" in request) {
      chooseNotation(request.notation);
      this.derive(shown.view ?? "derivation", shown.subject, true, { step: shown.step, stepper: shown.stepper }, true);
    } else if ("copy" in request) {
      void copy(this.written(shown, request.copy), "derivation", request.copy === "latex" ? "derivation.tex" : "derivation.txt");
    } else if (shown.view) {
      this.derive(shown.view, this.wholeProgram(), true);
    } else {
      this.step(this.wholeProgram(), undefined, true);
    }
  }

  private async written({ subject, contents, view = "derivation", step }: Shown, format: "text" | "latex"): Promise<string> {
    const notation = "proof" in contents ? contents.notation : undefined;
    const answer = await this.copier.ask("show", subject.program, { view, span: subject.span, step, notation, format });
    if (!answer?.tree) {
      throw new Error(answer?.text);
    }
    return answer.text;
  }

  private highlight(doc: Text, place: Place | null): void {
    const { view } = this;
    if (view.state.doc !== doc) {
      return;
    }
    const stretch = place && stretchOfPlace(doc, place);
    source.show(view, stretch ? mark("source", stretch) : []);
    // On a phone the editor is out of sight, and the page must not jump to it.
    if (stretch && view.dom.getBoundingClientRect().right <= this.page.panel.getBoundingClientRect().left + 1) {
      view.dispatch({ effects: EditorView.scrollIntoView(stretch.from) });
    }
  }
}
