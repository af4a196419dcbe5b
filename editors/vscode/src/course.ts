/** Keeps track of the open Scala files that hold a course's tests, and colours their programs. */

import * as vscode from "vscode";
import { isCourseByComment, isInCourseProject } from "./project";
import type { Server } from "./server";

const SETTLE_MILLISECONDS = 60;

/** By the server's token types. A FABRIC string keeps the colour of the Scala string around it. */
const COLOURS: Record<string, string> = {
  keyword: "treadle.keyword",
  number: "treadle.number",
  variable: "treadle.variable",
  parameter: "treadle.variable",
  property: "treadle.variable",
  function: "treadle.function",
  type: "treadle.type",
  typeParameter: "treadle.type",
  enumMember: "treadle.constructor",
  operator: "editor.foreground",
  comment: "descriptionForeground",
};

export class CourseFiles implements vscode.Disposable {
  private readonly files = new Set<vscode.TextDocument>();
  private readonly inProject = new WeakMap<vscode.TextDocument, boolean>();
  private timer?: NodeJS.Timeout;
  // VS Code takes a file's semantic tokens from one provider only, and that must stay Metals.
  private readonly paints = new Map(Object.entries(COLOURS).map(([type, colour]) =>
    [type, vscode.window.createTextEditorDecorationType({ color: new vscode.ThemeColor(colour) })]));
  private readonly listeners = [
    vscode.workspace.onDidOpenTextDocument((document) => this.notice(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.notice(document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.notice(document)),
    vscode.workspace.onDidSaveTextDocument((document) => {
      this.inProject.delete(document);
      this.notice(document);
    }),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("treadle.scala") && this.noticeAll()),
    vscode.window.onDidChangeVisibleTextEditors(() => this.paintSoon()),
  ];

  constructor(private readonly server: Server) {
    this.noticeAll();
  }

  has(document: vscode.TextDocument): boolean {
    return this.files.has(document);
  }

  private noticeAll(): void {
    vscode.workspace.textDocuments.forEach((document) => this.notice(document));
  }

  private holdsTests(document: vscode.TextDocument): boolean {
    if (document.isClosed || !vscode.workspace.getConfiguration("treadle").get<boolean>("scala.enable")) {
      return false;
    }
    const inProject = this.inProject.get(document) ?? isInCourseProject(document.uri.fsPath);
    this.inProject.set(document, inProject);
    const text = document.getText();
    return (isCourseByComment(text) ?? inProject) && /\btest(Exc)?\s*\(/.test(text);
  }

  private notice(document: vscode.TextDocument): void {
    if (document.uri.scheme !== "file" || !document.uri.path.endsWith(".scala")) {
      return;
    }
    const holdsTests = this.holdsTests(document);
    if (holdsTests !== this.has(document)) {
      if (holdsTests) {
        this.files.add(document);
        this.server.serveScala();
      } else {
        this.files.delete(document);
      }
      void vscode.commands.executeCommand("setContext", "treadle.courseFiles", [...this.files].map(({ uri }) => uri.fsPath));
    }
    this.paintSoon();
  }

  private paintSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => vscode.window.visibleTextEditors.forEach((editor) => void this.paint(editor)), SETTLE_MILLISECONDS);
  }

  private async paint(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const version = document.version;
    const tokens = this.has(document) ? await this.server.tokens(document) : [];
    if (document.version === version) {
      this.paints.forEach((paint, type) =>
        editor.setDecorations(paint, tokens.filter((token) => token.type === type).map(({ range }) => range)));
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.paints.values(), ...this.listeners).dispose();
  }
}
