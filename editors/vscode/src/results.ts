/** Shows an evaluation's values beside the code, and its output in a channel. */

import * as vscode from "vscode";
import type { Binding, Report, SemanticsResult } from "./protocol";
import type { Subject } from "./server";
import { cut } from "./values";

/** A line and its value should fit in half a laptop's screen. */
const COLUMNS = 72;
const SHORTEST = 24;
/** Enough for the error about an unbound name, which dynamic scope often gives. */
const SHORTEST_BESIDE = 34;
const HOVER_CHARACTERS = 20_000;

/** What stands after a line, and all of it for the hover. */
interface Note {
  line: number;
  text: string;
  /** Whether the text has its lists in their short form. */
  isRewritten?: boolean;
  whole: string;
  color: string;
  /** The results under other semantics, which follow the text. */
  others?: SemanticsResult[];
}

function worksheet(bindings: Binding[]): Note[] {
  const byLine = new Map<number, Binding[]>();
  for (const binding of bindings) {
    const line = binding.range.start.line - 1;
    byLine.set(line, [...(byLine.get(line) ?? []), binding]);
  }
  return [...byLine].map(([line, own]) => ({
    line,
    text: `⇒ ${own.map(({ name, readable }) => (own.length > 1 ? `${name} = ${readable}` : readable)).join(", ")}`,
    isRewritten: own.some(({ value, readable }) => value !== readable),
    whole: own.map(({ name, value, layout }) => `${name} = ${layout ?? value}`).join("\n"),
    color: "editorCodeLens.foreground",
  }));
}

function resultOf({ value, error, outcome }: SemanticsResult): string {
  return value === null ? `✗ ${error ?? outcome}` : `⇒ ${value}`;
}

function decorate(document: vscode.TextDocument, { line, text, isRewritten, whole, color, others = [] }: Note): vscode.DecorationOptions {
  const { end } = document.lineAt(line).range;
  const beside = (most: number): string[] => others.map((other) => `${other.name} ${cut(resultOf(other), most)}`);
  const room = Math.max(SHORTEST, Math.floor((COLUMNS - end.character) / (1 + others.length)));
  const contentText = [cut(text, room), ...beside(Math.max(room, SHORTEST_BESIDE))].join(" │ ");
  const isWhole = contentText === text && !isRewritten;
  // An indented block, unlike a fence, cannot be ended by anything in the value.
  const hoverMessage = isWhole ? undefined : new vscode.MarkdownString([whole, ...beside(HOVER_CHARACTERS)].join("\n").replace(/^/gm, "    "));
  return { range: new vscode.Range(end, end), hoverMessage, renderOptions: { after: { contentText, color: new vscode.ThemeColor(color) } } };
}

export class Results implements vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel("Treadle");
  private readonly decoration = vscode.window.createTextEditorDecorationType({ after: { margin: "0 0 0 2em" } });
  private readonly shown = new Map<vscode.TextDocument, vscode.DecorationOptions[]>();
  private readonly listeners = [
    vscode.workspace.onDidChangeTextDocument((event) => event.contentChanges.length > 0 && this.forget(event.document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
  ];

  /** `version` is that of the text that was evaluated; a value for older text goes only to the channel. */
  show({ document, range }: Subject, version: number, report: Report): void {
    const error = report.diagnostics.find((diagnostic) => diagnostic.severity === "error");
    const typed = (value: string): string => (report.type ? `${value} : ${report.type}` : value);
    const summary = report.value === null ? (error?.message ?? report.outcome) : typed(report.value);
    const part = report.selection ? `, the selection ${report.selection.text}` : "";
    this.print(report.output, `${vscode.workspace.asRelativePath(document.uri)}${part}: ${summary}`);
    const others = (report.semantics ?? []).filter(({ isOwn }) => !isOwn);
    others.forEach((other) => this.channel.appendLine(`  ${other.name} ${resultOf(other)}`));
    if (report.output || summary.length > HOVER_CHARACTERS) {
      this.channel.show(true);
    }
    if (document.isClosed || document.version !== version) {
      return;
    }
    const evaluated = document.getText(range && new vscode.Range(new vscode.Position(0, 0), range.end));
    const line = report.range ? report.range.end.line - 1 : document.positionAt(evaluated.trimEnd().length).line;
    const { value, readable, selection } = report;
    const whose = selection ? `selection${selection.skipsAssignments ? ", without the other assignments" : ""} ` : "";
    const result: Note = value === null
      ? { line, text: `${whose}✗ ${summary}`, whole: summary, color: "editorError.foreground" }
      : {
        line,
        text: `${whose}⇒ ${typed(readable ?? value)}`,
        isRewritten: readable !== value,
        whole: typed(report.layout ?? value),
        color: "editorInfo.foreground",
      };
    this.shown.set(document, [...worksheet(report.bindings ?? []), { ...result, others }].map((note) => decorate(document, note)));
    this.draw();
  }

  showCancelled(output: string): void {
    this.print(output, "The run was cancelled.");
    this.channel.show(true);
  }

  private print(output: string, outcome: string): void {
    this.channel.append(output.replace(/([^\n])$/, "$1\n"));
    this.channel.appendLine(outcome);
  }

  private forget(document: vscode.TextDocument): void {
    if (this.shown.delete(document)) {
      this.draw();
    }
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.decoration, this.shown.get(editor.document) ?? []);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.channel, this.decoration, ...this.listeners).dispose();
  }
}
