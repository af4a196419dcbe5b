/** Read-only documents that show a program desugared, erased or typed, and follow its edits. */

import * as vscode from "vscode";
import type { Shown } from "./protocol";
import type { Server, Subject } from "./server";

const SCHEME = "treadle-view";
const SETTLE_MILLISECONDS = 150;

export class Views implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly open = new Map<string, { subject: Subject; options: object; timer?: NodeJS.Timeout }>();
  private readonly listeners = [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.workspace.onDidCloseTextDocument((document) => this.open.delete(document.uri.toString())),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      for (const [uri, view] of this.open) {
        if (view.subject.document === document && !view.subject.range) {
          clearTimeout(view.timer);
          view.timer = setTimeout(() => this.changed.fire(vscode.Uri.parse(uri)), SETTLE_MILLISECONDS);
        }
      }
    }),
  ];

  constructor(private readonly server: Server) {}

  async show(subject: Subject, suffix: string, options: object): Promise<void> {
    const source = subject.document.uri;
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.${suffix}`, query: source.scheme });
    this.open.set(uri.toString(), { subject, options });
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const view = this.open.get(uri.toString());
    if (!view || view.subject.document.isClosed) {
      return "The program is no longer open.";
    }
    return (await this.server.execute<Shown>("show", view.subject, view.options, token)).text;
  }

  dispose(): void {
    vscode.Disposable.from(this.changed, ...this.listeners).dispose();
  }
}
