/** The results of the server's commands, as far as the extension reads them. */

export interface Diagnostic {
  severity: "error" | "warning" | "hint";
  message: string;
  range: { end: { line: number } };
}

/** A top-level name and its value. Lines count from 1. */
export interface Binding {
  name: string;
  range: { start: { line: number } };
  value: string;
}

export interface Report {
  bindings?: Binding[];
  /** In a Scala file, of what was evaluated. */
  range?: { end: { line: number } };
  outcome: string;
  type: string | null;
  value: string | null;
  output: string;
  diagnostics: Diagnostic[];
}

export interface State {
  text: string;
  /** Counted in characters, not in UTF-16 units. */
  redex: { start: number; end: number } | null;
  store: { name: string; value: string }[];
}

export interface Steps {
  start: State;
  steps: (State & { rule: string; context: string[] })[];
  truncated: boolean;
  output: string;
  diagnostics: Diagnostic[];
}

export interface Derivation {
  rule: string;
  conclusion: string;
  failed: boolean;
  premises: Derivation[];
}

export interface Shown {
  text: string;
  tree?: Derivation;
}

/** What a panel is sent: its contents, or the reason why the source has none now. */
export type Update<T> = { data: T; isEdit: boolean } | { notice: string };
