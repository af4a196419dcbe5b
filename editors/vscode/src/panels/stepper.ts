import type { Mark, Marked, Steps } from "../protocol";
import type { Ask } from "./contents";
import { button, element, table } from "./dom";

/** The two marks may overlap, so the text is cut wherever either starts or ends, and after each indent. */
function term({ text, redex, produced }: Marked): HTMLElement {
  const characters = [...text];
  const cuts = new Set([0, characters.length, ...[redex, produced].flatMap((mark) => (mark ? [mark.start, mark.end] : []))]);
  const isIndent: boolean[] = [];
  characters.forEach((character, at) => {
    isIndent[at] = character === "\n" || (character === " " && isIndent[at - 1] === true);
    if (isIndent[at] !== isIndent[at - 1]) {
      cuts.add(at);
    }
  });
  const sorted = [...cuts].sort((one, other) => one - other);
  const pieces = sorted.map((start, n) => {
    const has = (mark: Mark): boolean => mark !== null && mark.start <= start && start < mark.end && !isIndent[start];
    const piece = characters.slice(start, sorted[n + 1] ?? start).join("");
    return element(has(redex) ? "mark" : "span", has(produced) ? "produced" : "", piece);
  });
  return element("pre", "term", ...pieces);
}

function ending({ steps, truncated, diagnostics, output }: Steps): string {
  const stopped = `Stopped at the limit of ${steps.length} steps: the program has not ended.`;
  const verdict = diagnostics[0]?.message ?? (truncated ? stopped : "This is the value.");
  return output ? `${verdict}\nOutput: ${output}` : verdict;
}

export class StepperView {
  private data?: Steps;
  private position = 0;
  private readonly content = element("div", "content");
  private readonly status = element("span", "status");
  private readonly derive = button("Derive", "The derivation of the next step", () => this.askToDerive());
  private readonly moves = [
    { label: "Start", key: "Home", target: () => 0 },
    { label: "Back", key: "ArrowLeft", target: () => Math.max(0, this.position - 1) },
    { label: "Forward", key: "ArrowRight", target: () => Math.min(this.last, this.position + 1) },
    { label: "Step over", key: "o", target: () => this.state?.over ?? this.last },
    { label: "Run to end", key: "End", target: () => this.last },
  ].map((move) => ({ ...move, button: button(move.label, move.key.replace("Arrow", ""), () => this.go(move.target())) }));

  constructor(private readonly page: HTMLElement, private readonly ask: Ask) {
    this.status.setAttribute("role", "status");
  }

  private get last(): number {
    return this.data?.steps.length ?? 0;
  }

  private get state(): Steps["start"] | undefined {
    return this.data?.steps[this.position - 1] ?? this.data?.start;
  }

  show(data: Steps, canDerive: boolean, isEdit: boolean): void {
    this.data = data;
    const buttons = [...this.moves.map((move) => move.button), ...(canDerive ? [this.derive] : [])];
    this.page.replaceChildren(element("nav", "", ...buttons), this.status, this.content);
    this.go(isEdit ? Math.min(this.position, this.last) : 0);
  }

  /** Whether the key is one of the stepper's, while it is shown. */
  press(key: string): boolean {
    const move = this.content.isConnected ? this.moves.find((known) => known.key === key) : undefined;
    if (move) {
      this.go(move.target());
    }
    return move !== undefined;
  }

  private askToDerive(): void {
    this.ask({ deriveStep: this.position + 1 });
  }

  private go(target: number): void {
    this.position = target;
    const { data, state } = this;
    if (!data || !state) {
      return;
    }
    const [taken, next] = [data.steps[target - 1], data.steps[target]];
    const inside = next?.context.length ? `, inside ${next.context.join(", ")}` : "";
    const made = taken ? [", by ", element("span", "produced", taken.rule)] : [];
    const coming = next ? [". Next: ", element("mark", "", next.rule), inside] : [];
    this.status.replaceChildren(`Step ${target} of ${this.last}`, ...made, ...coming);
    this.content.replaceChildren(
      term(state.layout),
      ...(next ? [] : [element("p", "hint", ending(data))]),
      ...table("Store", state.store.map(({ name, value }) => [name, value])),
      ...table("Where", state.definitions.map(({ name, text }) => [name, text])),
    );
    this.content.querySelector("mark")?.scrollIntoView({ block: "nearest" });
    this.moves.forEach((move) => move.button.setAttribute("aria-disabled", String(move.target() === target)));
    this.derive.hidden = state.redex === null;
    this.ask({ highlight: state.source });
  }
}
