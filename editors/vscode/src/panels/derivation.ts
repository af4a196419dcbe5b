import type { Derivation, Proof } from "../protocol";
import type { Ask } from "./contents";
import { button, element, table } from "./dom";

const ZOOM = { step: 1.15, least: 0.4, most: 2.5 };
/** How many judgements are tried when the tree opens, each of which lays the page out again. */
const TRIED = 150;
/** More premises of one rule than this appear in batches. */
const BATCH = 200;
const NEAR_NAMES = 8;
const NAME = /[\p{L}]+[₀-₉]+/gu;

/** A judgement on the page. Its premises are made only while it is unfolded. */
interface Drawn {
  tree: Derivation;
  box: HTMLElement;
  unfold(isOpen: boolean): Drawn[];
}

function isSideCondition(tree: Derivation): boolean {
  return !tree.rule && !tree.failed && !tree.conclusion.startsWith("…");
}

export class DerivationView {
  private proof?: Proof;
  private meanings = new Map<string, string>();
  private zoom = 1;
  private showsSideConditions = true;
  private readonly content = element("div", "content tree");
  private readonly names = element("div", "near");
  private readonly sides = button("Side conditions", "Show or fold the premises that no rule concludes", () => {
    this.showsSideConditions = !this.showsSideConditions;
    this.fit();
  });
  private readonly keys = new Map([
    ["-", () => this.zoomBy(1 / ZOOM.step)],
    ["+", () => this.zoomBy(ZOOM.step)],
    ["=", () => this.zoomBy(ZOOM.step)],
    ["0", () => this.fit()],
  ]);

  constructor(private readonly page: HTMLElement, private readonly ask: Ask) {}

  show(proof: Proof): void {
    this.proof = proof;
    this.meanings = new Map(proof.definitions.map(({ name, text }) => [name, text]));
    const tools = element("nav", "",
      button("−", "Zoom out (-)", () => this.zoomBy(1 / ZOOM.step)),
      button("+", "Zoom in (+)", () => this.zoomBy(ZOOM.step)),
      button("Fit", "Unfold as much as fits (0)", () => this.fit()),
      this.sides,
      button("Copy text", "Copy the whole derivation", () => this.ask({ copy: "text" })),
      button("Copy LaTeX", "Copy the whole derivation as a document", () => this.ask({ copy: "latex" })),
    );
    const note = proof.note ? [element("p", "status", proof.note)] : [];
    this.page.replaceChildren(tools, ...note, this.content, this.names);
    this.names.replaceChildren(element("p", "hint", "Click a judgement for its source and its names, or a rule to fold it."), ...this.allNames());
    this.ask({ highlight: null });
    this.fit();
    const hasRoom = (this.content.firstElementChild?.clientHeight ?? 0) < this.content.clientHeight / 2;
    this.names.querySelector("details")?.toggleAttribute("open", hasRoom);
  }

  /** Whether the key is one of the tree's, while it is shown. */
  press(key: string): boolean {
    const action = this.content.isConnected ? this.keys.get(key) : undefined;
    action?.();
    return action !== undefined;
  }

  private zoomBy(factor: number): void {
    this.zoom = Math.min(ZOOM.most, Math.max(ZOOM.least, this.zoom * factor));
    this.content.style.setProperty("--zoom", String(this.zoom));
  }

  /** Unfolds the way to a failure, and then from the root up while all stays in view. */
  private fit(): void {
    if (!this.proof) {
      return;
    }
    this.sides.setAttribute("aria-pressed", String(this.showsSideConditions));
    const root = this.draw(this.proof);
    this.content.replaceChildren(root.box);
    const waiting: Drawn[] = [];
    let last = root;
    for (let next: Drawn | undefined = root; next; ) {
      last = next;
      const premises: Drawn[] = next.unfold(true);
      next = premises.find((premise) => premise.tree.failed);
      waiting.push(...premises.filter((premise) => premise !== next));
    }
    const overflows = (): boolean => this.content.scrollHeight > this.content.clientHeight;
    for (let tried = 0; tried < TRIED && !overflows(); tried++) {
      const next = waiting.shift();
      const premises = next?.unfold(true) ?? [];
      if (overflows()) {
        next?.unfold(false);
      } else {
        waiting.push(...premises.filter((premise) => premise.tree.premises.length > 0));
      }
    }
    last.box.lastElementChild?.scrollIntoView({ block: last === root ? "end" : "center" });
  }

  private draw(tree: Derivation): Drawn {
    const shown = tree.premises.filter((premise) => this.showsSideConditions || !isSideCondition(premise));
    const above = element("div", "premises");
    const rule = element(shown.length > 0 ? "button" : "span", "rule", tree.rule || "no rule");
    const bar = tree.rule || shown.length > 0 ? [above, element("div", "bar", rule)] : [];
    const conclusion = element("button", "conclusion", `${tree.failed ? "✗ " : ""}${tree.conclusion}`);
    conclusion.classList.toggle("failed", tree.failed);
    conclusion.classList.toggle("side", isSideCondition(tree));
    conclusion.addEventListener("click", () => this.choose(tree, conclusion));

    const dots = (count: number): HTMLElement => button("⋮", "Unfold", () => void unfold(true, count));
    const unfold = (isOpen: boolean, count = BATCH): Drawn[] => {
      const isShown = (premise: Derivation, n: number): boolean => isOpen && (n < count || premise.failed);
      const premises = shown.filter(isShown).map((premise) => this.draw(premise));
      const more = premises.length < shown.length ? [dots(isOpen ? count + BATCH : BATCH)] : [];
      above.replaceChildren(...premises.map((premise) => premise.box), ...more);
      above.classList.toggle("several", premises.length > 1);
      if (shown.length > 0) {
        rule.setAttribute("aria-expanded", String(isOpen));
      }
      return premises;
    };
    rule.addEventListener("click", () => unfold(rule.getAttribute("aria-expanded") !== "true"));
    unfold(false);
    return { tree, box: element("div", "proof", ...bar, conclusion), unfold };
  }

  private choose(tree: Derivation, conclusion: HTMLElement): void {
    this.content.querySelector(".chosen")?.classList.remove("chosen");
    conclusion.classList.add("chosen");
    this.ask({ highlight: tree.range });
    const defined = (text: string): string[] => (text.match(NAME) ?? []).filter((name) => this.meanings.has(name));
    // A set is iterated as it grows, so this reaches the names that those mention.
    const near = new Set(defined(tree.conclusion));
    for (const name of near) {
      defined(this.meanings.get(name) ?? "").forEach((inner) => near.size < NEAR_NAMES && near.add(inner));
    }
    const rows = [...near].map((name) => [name, this.meanings.get(name) ?? ""] as const);
    this.names.replaceChildren(...table("Where", rows), ...this.allNames());
  }

  private allNames(): HTMLElement[] {
    const all = element("details", "", element("summary", "hint", `All names (${this.meanings.size})`));
    all.addEventListener("toggle", () => all.append(...table("", [...this.meanings])), { once: true });
    return this.meanings.size > 0 ? [all] : [];
  }
}
