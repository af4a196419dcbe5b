import type { Derivation } from "../protocol";
import { element, onData } from "./page";

/** Deeper premises start folded, unless they lead to the one that fails. */
const OPEN_DEPTH = 3;

function proof(tree: Derivation, depth: number): HTMLElement {
  const foldable = tree.premises.length > 0;
  const premises = element("div", "premises");
  const conclusion = element(foldable ? "button" : "div", tree.failed ? "conclusion failed" : "conclusion", tree.conclusion);
  const bar = tree.rule ? [element("div", "bar", element("span", "rule", tree.rule))] : [];
  const unfold = (open: boolean): void => {
    conclusion.setAttribute("aria-expanded", String(open));
    premises.replaceChildren(...(open ? tree.premises.map((premise) => proof(premise, depth + 1)) : ["⋮"]));
  };
  if (foldable) {
    conclusion.addEventListener("click", () => unfold(conclusion.getAttribute("aria-expanded") !== "true"));
    unfold(depth < OPEN_DEPTH || tree.failed);
  }
  return element("div", "proof", premises, ...bar, conclusion);
}

onData<Derivation>((page, tree) => {
  const root = proof(tree, 0);
  page.replaceChildren(element("p", "next", "Click a judgement to fold or unfold its premises."), root);
  root.lastElementChild?.scrollIntoView({ inline: "center", block: "nearest" });
});
