/** The commands that open a small working program. */

import * as vscode from "vscode";

const EXTENSIONS: Record<string, string> = { fabric: "fabric", fiber: "fiber", stfae: "stfae", pcf: "pcf", langf: "lgf" };

export function registerTemplates(root: vscode.Uri): vscode.Disposable[] {
  return Object.entries(EXTENSIONS).map(([language, extension]) =>
    vscode.commands.registerCommand(`treadle.new.${language}`, async () => {
      const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(root, "templates", `first.${extension}`));
      const content = new TextDecoder().decode(bytes);
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }));
    }),
  );
}
