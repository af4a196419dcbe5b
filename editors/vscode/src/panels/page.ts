import type { Ask, Update } from "./contents";
import { DerivationView } from "./derivation";
import { element } from "./dom";
import { StepperView } from "./stepper";

/** Fills `root` on each update. While the source has no contents, the last stay, dimmed, under the reason. */
export function mount(root: HTMLElement, ask: Ask): (update: Update) => void {
  const notice = element("p", "notice");
  const page = element("div", "page");
  notice.setAttribute("role", "alert");
  root.classList.add("panel");
  root.append(notice, page);
  const stepper = new StepperView(page, ask);
  const derivation = new DerivationView(page, ask);
  root.addEventListener("keydown", (event) => {
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (isPlain && (stepper.press(event.key) || derivation.press(event.key))) {
      event.preventDefault();
    }
  });
  return (update) => {
    notice.textContent = "notice" in update ? update.notice : "";
    page.classList.toggle("stale", "notice" in update);
    if ("notice" in update) {
      return;
    }
    const { contents, isEdit } = update;
    if ("steps" in contents) {
      stepper.show(contents.steps, contents.canDerive, isEdit);
    } else {
      derivation.show(contents.proof);
    }
  };
}
