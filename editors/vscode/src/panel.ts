/** The panel of the stepper or of derivations. Program text reaches it as data, never as markup. */

import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import * as vscode from "vscode";
import { Follower } from "./follow";
import type { Update } from "./protocol";
import type { Subject } from "./server";

/** Gives the panel's contents, or the reason why there are none. */
export type Load<T> = (subject: Subject, token: vscode.CancellationToken) => Promise<T | string>;

/** One tab, which shows the latest subject and follows its edits. */
export class Panel<T extends object> implements vscode.Disposable {
  private tab?: vscode.WebviewPanel;
  private source?: Follower;
  private loading?: vscode.CancellationTokenSource;
  private latest?: Update<T>;

  constructor(
    private readonly root: vscode.Uri,
    private readonly script: "stepper" | "derivation",
    private readonly title: string,
    private readonly load: Load<T>,
  ) {}

  async show(subject: Subject): Promise<void> {
    const version = subject.document.version;
    const progress = { location: vscode.ProgressLocation.Notification, title: this.title, cancellable: true };
    const data = await vscode.window.withProgress(progress, (_, token) => this.fetch(subject, token));
    if (typeof data === "string") {
      void vscode.window.showWarningMessage(data);
    } else if (data) {
      this.stopFollowing();
      this.source = new Follower(subject, () => void this.refresh());
      this.tab?.reveal();
      this.tab ??= this.open();
      this.tab.title = `${this.title}: ${posix.basename(subject.document.uri.path)}`;
      this.send({ data, isEdit: false });
      if (subject.document.version !== version) {
        await this.refresh();
      }
    }
  }

  /** Nothing if it is cancelled. */
  private async fetch(subject: Subject, token: vscode.CancellationToken): Promise<T | string | undefined> {
    const data = await this.load(subject, token).catch((error: unknown) => (error instanceof Error ? error.message : String(error)));
    return token.isCancellationRequested ? undefined : data;
  }

  private async refresh(): Promise<void> {
    this.loading?.cancel();
    this.loading = new vscode.CancellationTokenSource();
    const data = this.source && (await this.fetch(this.source.subject, this.loading.token));
    if (data) {
      this.send(typeof data === "string" ? { notice: data } : { data, isEdit: true });
    }
  }

  private send(update: Update<T>): void {
    this.latest = update;
    void this.tab?.webview.postMessage(update);
  }

  private stopFollowing(): void {
    this.loading?.cancel();
    this.source?.dispose();
    this.source = undefined;
  }

  private open(): vscode.WebviewPanel {
    const scripts = vscode.Uri.joinPath(this.root, "out");
    const media = vscode.Uri.joinPath(this.root, "media");
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [scripts, media] };
    const tab = vscode.window.createWebviewPanel(`treadle.${this.script}`, this.title, vscode.ViewColumn.Beside, options);
    tab.onDidDispose(() => {
      this.tab = undefined;
      this.stopFollowing();
    });
    const { webview } = tab;
    const address = (folder: vscode.Uri, file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
    const nonce = randomUUID();
    // The page says when it is ready.
    webview.onDidReceiveMessage(() => webview.postMessage(this.latest));
    webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy"
                content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
          <link rel="stylesheet" href="${address(media, "panel.css")}">
        </head>
        <body><script nonce="${nonce}" src="${address(scripts, `${this.script}.js`)}"></script></body>
      </html>`;
    return tab;
  }

  dispose(): void {
    this.tab?.dispose();
  }
}
