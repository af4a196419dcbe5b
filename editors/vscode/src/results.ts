/** Shows an evaluation's value beside the code, and its output in a channel. */

import * as vscode from "vscode";
import type { Report } from "./protocol";
import type { Subject } from "./server";

const INLINE_CHARACTERS = 200;

export class Results implements vscode.Disposable {
  private readonly channel = vscode.window.createOutputChannel("Treadle");
  private readonly decoration = vscode.window.createTextEditorDecorationType({ after: { margin: "0 0 0 2em" } });
  private readonly shown = new Map<vscode.TextDocument, vscode.DecorationOptions>();
  private readonly listeners = [
    vscode.workspace.onDidChangeTextDocument((event) => event.contentChanges.length > 0 && this.forget(event.document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
    vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
  ];

  /** `version` is that of the text that was evaluated; a value for older text goes only to the channel. */
  show({ document, range }: Subject, version: number, report: Report): void {
    const error = report.diagnostics.find((diagnostic) => diagnostic.severity === "error");
    const value = report.value === null ? null : [report.value, report.type].filter(Boolean).join(" : ");
    const summary = value ?? error?.message ?? report.outcome;
    this.channel.append(report.output.replace(/([^\n])$/, "$1\n"));
    this.channel.appendLine(`${vscode.workspace.asRelativePath(document.uri)}: ${summary}`);
    if (report.output || summary.length > INLINE_CHARACTERS) {
      this.channel.show(true);
    }
    if (document.isClosed || document.version !== version) {
      return;
    }
    const start = new vscode.Position(0, 0);
    const evaluated = document.getText(range && new vscode.Range(start, range.end));
    const end = document.lineAt(document.positionAt(evaluated.trimEnd().length).line).range.end;
    const line = summary.split("\n")[0] ?? "";
    const contentText = `${value === null ? "✗" : "⇒"} ${line.slice(0, INLINE_CHARACTERS)}${line.length > INLINE_CHARACTERS ? "…" : ""}`;
    const color = new vscode.ThemeColor(value === null ? "editorError.foreground" : "editorInfo.foreground");
    this.shown.set(document, { range: new vscode.Range(end, end), renderOptions: { after: { contentText, color } } });
    this.draw();
  }

  private forget(document: vscode.TextDocument): void {
    if (this.shown.delete(document)) {
      this.draw();
    }
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const result = this.shown.get(editor.document);
      editor.setDecorations(this.decoration, result ? [result] : []);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.channel, this.decoration, ...this.listeners).dispose();
  }
}
