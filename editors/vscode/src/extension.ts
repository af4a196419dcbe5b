import * as vscode from "vscode";
import { CourseFiles } from "./course";
import type { Report } from "./protocol";
import { Results } from "./results";
import { Semantics } from "./semantics";
import { LANGUAGES, Server, type Subject } from "./server";
import { registerTemplates } from "./templates";
import { Views } from "./views";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const results = new Results();
  const server: Server = new Server(context, evaluate);
  const views = new Views(server);
  const semantics = new Semantics(context.extensionUri, server);
const courseFiles = new CourseFiles(server);

  async function evaluate(subject: Subject): Promise<void> {
    const version = subject.document.version;
    const report = await server.executeWithProgress<Report>("Evaluating", "evaluate", subject, { quiet: true, worksheet: true });
    if (report) {
      results.show(subject, version, report);
    }
  }

  /** The program that the subject is a part of. */
  const whole = ({ document, range }: Subject): Subject =>
    ({ document, range: range && courseFiles.has(document) ? new vscode.Range(range.start, range.start) : undefined });
  const view = (name: string) => (subject: Subject) => views.show(whole(subject), name, { view: name });
  // The client registers the server's own command names, so these must differ from them.
  const commands: Record<string, (subject: Subject) => Promise<void>> = {
    evaluateFile: (subject) => evaluate(whole(subject)),
    evaluateSelection: evaluate,
    openStepper: (subject) => semantics.step(subject),
    showDerivation: (subject) => semantics.derive(subject, "derivation"),
    showEvaluation: (subject) => semantics.derive(subject, "evaluation"),
    showLatex: (subject) => views.show(subject, "tex", { view: "derivation", format: "latex" }),
    showSyntax: view("syntax"),
    showDesugared: view("desugared"),
    showErased: view("erased"),
    showTyped: view("typed"),
    showAst: view("ast"),
  };
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`treadle.${name}`, async () => {
      const editor = vscode.window.activeTextEditor;
      if (editor && courseFiles.has(editor.document)) {
        await run({ document: editor.document, range: editor.selection });
      } else if (editor && LANGUAGES.includes(editor.document.languageId)) {
        await run({ document: editor.document, range: editor.selection.isEmpty ? undefined : editor.selection });
      } else {
        void vscode.window.showInformationMessage("Open a FABRIC, FIBER, STFAE, PCF or LangF program first.");
      }
    }));
  }
  const startFor = ({ languageId }: vscode.TextDocument): void => void (LANGUAGES.includes(languageId) && server.ensureStarted());
  context.subscriptions.push(
    results,
    courseFiles,
    vscode.workspace.onDidOpenTextDocument(startFor),
    views,
    semantics,
    ...registerTemplates(context.extensionUri),
    vscode.commands.registerCommand("treadle.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("treadle.server.path") && server.isNeeded && server.restart()),
  );
  running = server;
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
