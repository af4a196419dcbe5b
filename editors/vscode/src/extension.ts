/** Starts the extension: creates its parts, and registers its commands. */

import * as vscode from "vscode";
import { Comparing } from "./compare";
import { CourseFiles } from "./course";
import { registerExplanations } from "./explanations";
import { LateIndentation } from "./indenting";
import { PROOF, isLanguage } from "./languages";
import { Proofs } from "./proofs";
import type { Report } from "./protocol";
import { Results } from "./results";
import { Semantics } from "./semantics";
import { Server, type Subject, wholeOf } from "./server";
import { Status } from "./status";
import { registerTemplates } from "./templates";
import { Views } from "./views";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const results = new Results();
  const server: Server = new Server(context, { evaluate, cancelled: (output) => results.showCancelled(output) });
  const views = new Views(server);
  const semantics = new Semantics(context.extensionUri, context.globalState, server);
  const courseFiles = new CourseFiles(server);

  async function evaluate(subject: Subject): Promise<void> {
    const version = subject.document.version;
    const report = await server.executeWithProgress<Report>("Evaluating", "evaluate", subject, { quiet: true, worksheet: true });
    if (report) {
      results.show(subject, version, report);
    }
  }

  const view = (name: string) => (subject: Subject) => views.show(wholeOf(subject), name, { view: name });
  // The client registers the server's own command names, so these must differ from them.
  const commands: Record<string, (subject: Subject) => Promise<void>> = {
    evaluateFile: (subject) => evaluate(wholeOf(subject)),
    evaluateSelection: evaluate,
    openStepper: (subject) => semantics.step(subject),
    showDerivation: (subject) => semantics.derive(subject, "derivation"),
    showEvaluation: (subject) => semantics.derive(subject, "evaluation"),
    showLatex: (subject) => views.show(subject, "tex", { view: "derivation", format: "latex", notation: semantics.notation }),
    showSyntax: view("syntax"),
    showDesugared: view("desugared"),
    showErased: view("erased"),
    showTyped: view("typed"),
    showAst: view("ast"),
    showNames: view("names"),
  };
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`treadle.${name}`, async () => {
      const editor = vscode.window.activeTextEditor;
      if (editor && courseFiles.has(editor.document)) {
        await run({ document: editor.document, range: editor.selection });
      } else if (editor && isLanguage(editor.document.languageId)) {
        await run({ document: editor.document, range: editor.selection.isEmpty ? undefined : editor.selection });
      } else {
        void vscode.window.showInformationMessage("Open a program in a course's language first, or start one with Treadle: New Program.");
      }
    }));
  }
  const startFor = ({ languageId }: vscode.TextDocument): void => void ((isLanguage(languageId) || languageId === PROOF) && server.ensureStarted());
  context.subscriptions.push(
    results,
    courseFiles,
    vscode.workspace.onDidOpenTextDocument(startFor),
    new Comparing(() => server.program()),
    new LateIndentation(),
    new Status(server, courseFiles),
    registerExplanations(context.extensionUri),
    views,
    semantics,
    new Proofs(context.extensionUri, server, () => semantics.notation),
    ...registerTemplates(),
    vscode.commands.registerCommand("treadle.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("treadle.server.path") && server.isNeeded && server.restart()),
  );
  running = server;
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
