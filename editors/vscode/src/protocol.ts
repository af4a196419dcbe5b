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

/** Lines and columns count from 1, and columns count characters. */
export interface Place {
  start: { line: number; column: number };
  end: { line: number; column: number };
}

/** Counted in characters, not in UTF-16 units. */
export type Mark = { start: number; end: number } | null;

export interface Marked {
  text: string;
  redex: Mark;
  produced: Mark;
}

export interface Definition {
  name: string;
  text: string;
}

export interface State extends Marked {
  layout: Marked;
  store: { name: string; value: string }[];
  definitions: Definition[];
  source: Place | null;
  over: number | null;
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
  range: Place | null;
  premises: Derivation[];
}

export interface Proof extends Derivation {
  definitions: Definition[];
  note: string | null;
}

export interface Shown {
  text: string;
  tree?: Proof;
}
