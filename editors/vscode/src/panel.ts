/** The panels of the stepper and of derivations. Program text reaches them as data, never as markup. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

export function openPanel(root: vscode.Uri, script: "stepper" | "derivation", title: string, data: unknown): void {
  const [scripts, media] = [vscode.Uri.joinPath(root, "out"), vscode.Uri.joinPath(root, "media")];
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [scripts, media] };
  const { webview } = vscode.window.createWebviewPanel(`treadle.${script}`, title, vscode.ViewColumn.Beside, options);
  const address = (folder: vscode.Uri, file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const nonce = randomUUID();
  webview.onDidReceiveMessage(() => webview.postMessage(data));
  webview.html = `<!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
        <link rel="stylesheet" href="${address(media, "panel.css")}">
      </head>
      <body><script nonce="${nonce}" src="${address(scripts, `${script}.js`)}"></script></body>
    </html>`;
}
