import type { State, Steps } from "../protocol";
import { element, onData } from "./page";

function term({ text, redex }: State): HTMLElement {
  const characters = [...text];
  const slice = (start: number, end?: number): string => characters.slice(start, end).join("");
  const parts = redex ? [slice(0, redex.start), element("mark", "", slice(redex.start, redex.end)), slice(redex.end)] : [text];
  return element("pre", "term", ...parts);
}

function store(state: State): HTMLElement[] {
  const rows = state.store.map(({ name, value }) => element("tr", "", element("th", "", name), element("td", "", value)));
  return rows.length > 0 ? [element("table", "store", element("caption", "", "Store"), ...rows)] : [];
}

function ending({ steps, truncated, diagnostics, output }: Steps): string {
  const stopped = `Stopped at the limit of ${steps.length} steps: the program has not ended.`;
  const verdict = diagnostics[0]?.message ?? (truncated ? stopped : "This is the value.");
  return output ? `${verdict}\nOutput: ${output}` : verdict;
}

let position = 0;
let keys = new AbortController();

onData<Steps>((page, data, isEdit) => {
  keys.abort();
  keys = new AbortController();
  const last = data.steps.length;
  const [content, status] = [element("div", "state"), element("span", "status")];
  status.setAttribute("role", "status");

  const moves = [
    { label: "Start", key: "Home", target: () => 0 },
    { label: "Back", key: "ArrowLeft", target: () => Math.max(0, position - 1) },
    { label: "Forward", key: "ArrowRight", target: () => Math.min(last, position + 1) },
    { label: "Run to end", key: "End", target: () => last },
  ].map((move) => ({ ...move, button: element("button", "", move.label) }));

  function go(target: number): void {
    position = target;
    const [taken, next] = [data.steps[position - 1], data.steps[position]];
    const state = taken ?? data.start;
    const inside = next?.context.length ? `, inside ${next.context.join(", ")}` : "";
    status.textContent = `Step ${position} of ${last}${taken ? `, by ${taken.rule}` : ""}`;
    content.replaceChildren(term(state), ...store(state), element("p", "next", next ? `Next: ${next.rule}${inside}` : ending(data)));
    moves.forEach((move) => move.button.setAttribute("aria-disabled", String(move.target() === position)));
  }

  for (const move of moves) {
    move.button.title = move.key.replace("Arrow", "");
    move.button.addEventListener("click", () => go(move.target()));
  }
  window.addEventListener("keydown", (event) => {
    const move = moves.find(({ key }) => key === event.key);
    if (move) {
      event.preventDefault();
      go(move.target());
    }
  }, { signal: keys.signal });
  page.replaceChildren(element("nav", "", ...moves.map((move) => move.button), status), content);
  go(isEdit ? Math.min(position, last) : 0);
});
