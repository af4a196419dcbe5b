/** The engine's questions and answers. `engine/src/question.rs` is the other side. */

import type { Goal, Names, Notation, Report, Shown, Steps } from "../../vscode/src/protocol";

/** A line and a UTF-16 column, counted from 0. */
export type Point = [number, number];
export type Span = [Point, Point];

export interface Edit {
  span: Span;
  text: string;
}

export interface Problem {
  severity: "error" | "warning" | "hint";
  message: string;
  span: Span;
  fixes: { label: string; edits: Edit[] }[];
  /** These three are for a proof: the rule's general form, and the part of a premise that does not fit it. */
  help?: string | null;
  related?: Span | null;
  isBlank?: boolean;
}

export interface Completion {
  label: string;
  detail: string;
  documentation: string | null;
  snippet: string | null;
}

export interface Program {
  /** A language's id, or `PROOF`. */
  language: string;
  text: string;
}

/** What kind of change the student has made to a program. */
export interface Change {
  replacesMost: boolean;
  /** It is a deletion or an Undo. */
  takesBack: boolean;
}

interface Selection {
  span?: Span;
}

/** For each method, what it takes besides the program and what it gives. */
export interface Methods {
  check: [object, { problems: Problem[]; count: number; summary?: string; isFinished?: boolean }];
  decorate: [{ span: Span }, { colours: { span: Span; kind: string }[]; hints: { at: Point; label: string }[] }];
  hover: [{ at: Point }, { span: Span; blocks: [string, string][]; documentation: string | null } | null];
  complete: [{ at: Point }, { span: Span; items: Completion[] }];
  /** The middle part is the parameter at the cursor. */
  signature: [{ at: Point }, { parts: [string, string, string]; documentation: string | null } | null];
  definition: [{ at: Point }, { span: Span } | { library: string } | null];
  rename: [{ at: Point; name?: string }, { span: Span; edits: Edit[] }];
  format: [object, Edit[]];
  /** The column for the text's last line. */
  indent: [object, number | null];
  /** Whether the text ends outside any string or comment. */
  isCode: [object, boolean];
  /** The output is not in the report: it comes as it is printed. */
  evaluate: [Selection, Report];
  step: [Selection & Partial<Goal>, Steps];
  show: [Selection & { view: "derivation" | "evaluation"; step?: number; notation?: Notation; format?: "text" | "latex" }, Shown];
  /** Or the reason why there are none to show. */
  names: [object, Names | { text: string }];
  /** A generated one if there is a seed, and otherwise one of the program. */
  exercise: [{ view: string; notation: Notation; seed?: number }, { text: string }];
  applyRule: [{ at: Point }, Edit[] | null];
  reveal: [{ at: Point }, Edit[] | null];
}

export type Reply = { answer: unknown } | { failure: string };

/** What a worker sends: any output of a run, and then the reply. */
export type Message = { output: string } | Reply;
