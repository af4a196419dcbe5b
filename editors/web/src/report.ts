/** The outcome of a run, as the page shows it. */

import { button, element, table } from "../../vscode/src/panels/dom";
import type { Diagnostic, Names, Place, Report } from "../../vscode/src/protocol";

const SHOWN_CHARACTERS = 100_000;
export const SHOWN_ROWS = 500;

export function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function errorsOf({ diagnostics }: Report): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error").slice(0, SHOWN_ROWS);
}

function placeButton(className: string, label: string, go: () => void): HTMLElement {
  const made = button(label, "Go there", go);
  made.className = `place ${className}`;
  return made;
}

/** The value, or else each error with the places that explain it. For a run-time error those are its calls. */
export function outcomeOf(report: Report, goTo: (place: Place) => void): HTMLElement[] {
  const line = (className: string, { range, message }: Diagnostic["related"][number]): HTMLElement =>
    placeButton(className, `Line ${range.start.line}: ${message}`, () => goTo(range));
  const { value, readable, type } = report;
  if (value === null) {
    return errorsOf(report).flatMap((error) => [line("error", error), ...error.related.map((place) => line("related", place))]);
  }
  const typed = (text: string): string => cut(text, SHOWN_CHARACTERS) + (type === null ? "" : ` : ${type}`);
  const exact = readable && readable !== value ? [element("p", "hint", "Written out"), element("pre", "exact", cut(value, SHOWN_CHARACTERS))] : [];
  return [element("pre", "value", typed(readable ?? value)), ...exact];
}

/** A column for each semantics that the language has. */
export function semanticsOf({ semantics }: Report): HTMLElement[] {
  if (!semantics) {
    return [];
  }
  const names = semantics.map(({ name }) => element("th", "", name));
  const results = semantics.map(({ value, error, outcome }) => element("td", value === null ? "error" : "", cut(value ?? error ?? outcome, SHOWN_CHARACTERS)));
  return [element("table", "semantics", element("caption", "", "Under each semantics"), element("tr", "", ...names), element("tr", "", ...results))];
}

/** The four sets, and each occurrence as a way to its place. */
export function namesOf(names: Names, goTo: (place: Place) => void): HTMLElement[] {
  const at = ({ start }: Place): string => `${start.line}:${start.column}`;
  const sets = (["free", "binding", "bound", "shadowed"] as const).map((set) => [set, `{${names[set].join(", ")}}`] as const);
  const places = names.occurrences.slice(0, SHOWN_ROWS).map(({ name, role, range, boundBy, shadows }) => {
    const relation = boundBy ? ` by ${at(boundBy)}` : shadows ? `, and shadows ${at(shadows)}` : "";
    return placeButton("occurrence", `${at(range)} ${name}: ${role}${relation}`, () => goTo(range));
  });
  const caption = names.occurrences.length > SHOWN_ROWS ? `The first ${SHOWN_ROWS} occurrences` : "Occurrences";
  return [...table("Names", sets), ...(places.length > 0 ? [element("p", "hint", caption), ...places] : [])];
}

export function outputOf(output: string): HTMLElement[] {
  const caption = output.length > SHOWN_CHARACTERS ? "Output, cut after 100,000 characters" : "Output";
  return output ? [element("p", "hint", caption), element("pre", "printed", cut(output, SHOWN_CHARACTERS))] : [];
}

export function bindingsOf({ bindings = [] }: Report): HTMLElement[] {
  const rows = bindings.slice(0, SHOWN_ROWS).map(({ name, readable }) => [name, cut(readable, SHOWN_CHARACTERS / SHOWN_ROWS)] as const);
  return table("Top-level values", rows);
}
