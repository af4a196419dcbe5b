import * as vscode from "vscode";
import { openPanel } from "./panel";
import type { Report, Shown, Steps } from "./protocol";
import { Results } from "./results";
import { LANGUAGES, Server, type Subject } from "./server";
import { Views } from "./views";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const results = new Results();
  const server: Server = new Server(context, evaluate);
  const views = new Views(server);

  async function evaluate(subject: Subject): Promise<void> {
    const version = subject.document.version;
    const report = await server.executeWithProgress<Report>("Evaluating", "evaluate", subject, { quiet: true });
    if (report) {
      results.show(subject, version, report);
    }
  }

  async function step(subject: Subject): Promise<void> {
    const limit = vscode.workspace.getConfiguration("treadle").get<number>("step.limit");
    const steps = await server.executeWithProgress<Steps>("Stepping", "step", subject, { limit });
    if (steps?.start.text) {
      openPanel(context.extensionUri, "stepper", "Steps", steps);
    } else if (steps) {
      const error = steps.diagnostics.find((diagnostic) => diagnostic.severity === "error");
      void vscode.window.showWarningMessage(`Nothing to step: ${error?.message ?? "the program has errors"}`);
    }
  }

  async function derive(subject: Subject): Promise<void> {
    const shown = await server.execute<Shown>("show", subject, { view: "derivation" });
    if (shown.tree) {
      openPanel(context.extensionUri, "derivation", "Derivation", shown.tree);
    } else {
      void vscode.window.showWarningMessage(shown.text);
    }
  }

  const view = (name: string) => ({ document }: Subject) => views.show({ document }, name, { view: name });
  // The client registers the server's own command names, so these must differ from them.
  const commands: Record<string, (subject: Subject) => Promise<void>> = {
    evaluateFile: ({ document }) => evaluate({ document }),
    evaluateSelection: evaluate,
    openStepper: step,
    showDerivation: derive,
    showLatex: (subject) => views.show(subject, "tex", { view: "derivation", format: "latex" }),
    showSyntax: view("syntax"),
    showDesugared: view("desugared"),
    showErased: view("erased"),
    showTyped: view("typed"),
  };
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`treadle.${name}`, async () => {
      const editor = vscode.window.activeTextEditor;
      if (editor && LANGUAGES.includes(editor.document.languageId)) {
        await run({ document: editor.document, range: editor.selection.isEmpty ? undefined : editor.selection });
      } else {
        void vscode.window.showInformationMessage("Open a FABRIC, FIBER, STFAE, PCF or LangF program first.");
      }
    }));
  }
  context.subscriptions.push(
    results,
    views,
    vscode.commands.registerCommand("treadle.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("treadle.server.path") && server.restart()),
  );
  running = server;
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
