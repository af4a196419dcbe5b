/** Read-only documents that show a program desugared, erased or typed, and follow its edits. */

import * as vscode from "vscode";
import { Follower } from "./follow";
import type { Shown } from "./protocol";
import type { Server, Subject } from "./server";

const SCHEME = "treadle-view";

export class Views implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly open = new Map<string, { source: Follower; options: object }>();
  private readonly listeners = [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.workspace.onDidCloseTextDocument((document) => this.close(document.uri)),
  ];

  constructor(private readonly server: Server) {}

  async show(subject: Subject, suffix: string, options: object): Promise<void> {
    const source = subject.document.uri;
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.${suffix}`, query: source.scheme });
    this.close(uri);
    this.open.set(uri.toString(), { source: new Follower(subject, () => this.changed.fire(uri)), options });
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  private close(uri: vscode.Uri): void {
    this.open.get(uri.toString())?.source.dispose();
    this.open.delete(uri.toString());
  }

  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const view = this.open.get(uri.toString());
    if (!view || view.source.subject.document.isClosed) {
      return "The program is no longer open.";
    }
    return (await this.server.execute<Shown>("show", view.source.subject, view.options, token)).text;
  }

  dispose(): void {
    this.open.forEach((view) => view.source.dispose());
    vscode.Disposable.from(this.changed, ...this.listeners).dispose();
  }
}
