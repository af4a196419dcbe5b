/** The engine's questions and answers. `engine/src/question.rs` is the other side. */

import type { Report, Shown, Steps } from "../../vscode/src/protocol";

/** A line and a UTF-16 column, counted from 0. */
export type Point = [number, number];
export type Span = [Point, Point];

export interface Problem {
  severity: "error" | "warning" | "hint";
  message: string;
  span: Span;
  fixes: { label: string; edits: { span: Span; text: string }[] }[];
}

export interface Completion {
  label: string;
  detail: string;
  documentation: string | null;
  snippet: string | null;
}

export interface Program {
  language: string;
  text: string;
}

interface Selection {
  span?: Span;
}

/** For each method, what it takes besides the program and what it gives. */
export interface Methods {
  check: [object, { problems: Problem[]; count: number }];
  decorate: [{ span: Span }, { colours: { span: Span; kind: string }[]; hints: { at: Point; label: string }[] }];
  hover: [{ at: Point }, { span: Span; blocks: [string, string][]; documentation: string | null } | null];
  complete: [{ at: Point }, { span: Span; items: Completion[] }];
  evaluate: [Selection, Report];
  step: [Selection, Steps];
  show: [Selection & { view: "derivation" | "evaluation"; step?: number; format?: "text" | "latex" }, Shown];
}

export type Reply = { answer: unknown } | { failure: string };
