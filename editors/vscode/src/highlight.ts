/** Marks in the editor the code that a panel points at. */

import * as vscode from "vscode";
import type { Place } from "./protocol";

function position(document: vscode.TextDocument, { line, column }: Place["start"]): vscode.Position {
  const row = Math.min(line, document.lineCount) - 1;
  return new vscode.Position(row, [...document.lineAt(row).text].slice(0, column - 1).join("").length);
}

export class Highlight implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
  });

  /** With no place it only takes the last mark away. */
  show(document?: vscode.TextDocument, place?: Place | null): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const range = editor.document === document && place && new vscode.Range(position(document, place.start), position(document, place.end));
      editor.setDecorations(this.decoration, range ? [range] : []);
      // The student's own cursor comes first while they type.
      if (range && editor !== vscode.window.activeTextEditor) {
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }

  dispose(): void {
    this.decoration.dispose();
  }
}
