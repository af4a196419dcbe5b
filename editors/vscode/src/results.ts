/** Shows an evaluation's values beside the code, and its output in a channel. */

import * as vscode from "vscode";
import type { Binding, Report } from "./protocol";
import type { Subject } from "./server";
import { cut, layOut } from "./values";

/** A line and its value should fit in half a laptop's screen. */
const COLUMNS = 72;
const SHORTEST = 24;
const HOVER_CHARACTERS = 20_000;

/** What stands after a line, and all of it for the hover. */
interface Note {
  line: number;
  text: string;
  whole: string;
  color: string;
}

function worksheet(bindings: Binding[]): Note[] {
  const byLine = new Map<number, Binding[]>();
  for (const binding of bindings) {
    const line = binding.range.start.line - 1;
    byLine.set(line, [...(byLine.get(line) ?? []), binding]);
  }
  return [...byLine].map(([line, own]) => ({
    line,
    text: `⇒ ${own.map(({ name, value }) => (own.length > 1 ? `${name} = ${value}` : value)).join(", ")}`,
    whole: own.map(({ name, value }) => layOut(cut(`${name} = ${value}`, HOVER_CHARACTERS))).join("\n"),
    color: "editorCodeLens.foreground",
  }));
}

function decorate(document: vscode.TextDocument, { line, text, whole, color }: Note): vscode.DecorationOptions {
  const { end } = document.lineAt(line).range;
  const contentText = cut(text, Math.max(SHORTEST, COLUMNS - end.character));
  // An indented block, unlike a fence, cannot be ended by anything in the value.
  const hoverMessage = contentText === text ? undefined : new vscode.MarkdownString(whole.replace(/^/gm, "    "));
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
    this.channel.append(report.output.replace(/([^\n])$/, "$1\n"));
    this.channel.appendLine(`${vscode.workspace.asRelativePath(document.uri)}: ${summary}`);
    if (report.output || summary.length > HOVER_CHARACTERS) {
      this.channel.show(true);
    }
    if (document.isClosed || document.version !== version) {
      return;
    }
    const evaluated = document.getText(range && new vscode.Range(new vscode.Position(0, 0), range.end));
    const line = report.range ? report.range.end.line - 1 : document.positionAt(evaluated.trimEnd().length).line;
    const result: Note = report.value === null
      ? { line, text: `✗ ${summary}`, whole: summary, color: "editorError.foreground" }
      : { line, text: `⇒ ${summary}`, whole: typed(layOut(cut(report.value, HOVER_CHARACTERS))), color: "editorInfo.foreground" };
    this.shown.set(document, [...worksheet(report.bindings ?? []), result].map((note) => decorate(document, note)));
    this.draw();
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
