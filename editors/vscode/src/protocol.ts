/** The results of the server's commands, as far as the extension reads them. */

export interface Diagnostic {
  severity: "error" | "warning" | "hint";
  code: string;
  message: string;
  range: Place;
  /** For a run-time error, the calls that led to it. */
  related: { message: string; range: Place }[];
}

/** What an answer is about, if that is not the whole program. */
export interface Selection {
  range: Place;
  text: string;
  /** Whether it is run without some code that assigns to a variable. */
  skipsAssignments: boolean;
}

/** A top-level name and its value. */
export interface Binding {
  name: string;
  range: Place;
  value: string;
  readable: string;
  /** The value over several lines. An older server gives none. */
  layout?: string;
}

/** The result under one of the semantics that a language's exercise asks for. */
export interface SemanticsResult {
  name: string;
  /** Whether it is the one that the rest of the report is about. */
  isOwn: boolean;
  outcome: string;
  value: string | null;
  error: string | null;
}

export interface Report {
  bindings?: Binding[];
  semantics?: SemanticsResult[];
  /** In a Scala file, of what was evaluated. */
  range?: Place;
  selection?: Selection;
  outcome: string;
  type: string | null;
  value: string | null;
  /** The value with its lists and strings written shortly. */
  readable?: string | null;
  layout?: string | null;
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
  selection?: Selection;
  /** These three answer a `Goal`: how many steps come before `start`, and how far the search got. */
  skipped?: number;
  at?: number;
  gaveUp?: boolean;
}

/** The state after `from` steps, or the one after the call that starts there, or the last one. */
export interface Goal {
  from: number;
  until?: "over" | "end";
}

/** How a derivation writes terms and types: as a program does, or as the handout's rules do. */
export type Notation = "concrete" | "handout";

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
  selection?: Selection;
}

export interface Names extends Record<"free" | "binding" | "bound" | "shadowed", string[]> {
  occurrences: { name: string; role: string; range: Place; boundBy: Place | null; shadows: Place | null }[];
}
