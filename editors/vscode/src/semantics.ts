/** The stepper and the derivations, each in its panel. */

import * as vscode from "vscode";
import { Panel } from "./panel";
import type { Shown, Steps } from "./protocol";
import type { Server, Subject } from "./server";

const COPIED_MILLISECONDS = 3000;

export class Semantics implements vscode.Disposable {
  private readonly panels: Record<"steps" | "derivation" | "evaluation", Panel>;

  constructor(root: vscode.Uri, private readonly server: Server) {
    this.panels = {
      steps: new Panel(root, "stepper", "Steps"),
      derivation: new Panel(root, "derivation", "Derivation"),
      evaluation: new Panel(root, "evaluation", "Evaluation"),
    };
  }

  step(first: Subject): Promise<void> {
    return this.panels.steps.show(first, {
      load: async (subject, token) => {
        const limit = vscode.workspace.getConfiguration("treadle").get<number>("step.limit");
        const steps = await this.server.execute<Steps>("step", subject, { limit }, token);
        const error = steps.diagnostics.find((diagnostic) => diagnostic.severity === "error");
        const canDerive = subject.document.languageId === "pcf";
        return steps.start.text ? { steps, canDerive } : `Nothing to step: ${error?.message ?? "the program has errors"}`;
      },
      act: async (subject, request) => {
        if ("deriveStep" in request) {
          await this.derive(subject, "evaluation", request.deriveStep);
        }
      },
    });
  }

  derive(first: Subject, view: "derivation" | "evaluation", step?: number): Promise<void> {
    return this.panels[view].show(first, {
      load: async (subject, token) => {
        const shown = await this.server.execute<Shown>("show", subject, { view, step }, token);
        return shown.tree ? { proof: shown.tree } : shown.text;
      },
      act: async (subject, request) => {
        if ("copy" in request) {
          const shown = await this.server.execute<Shown>("show", subject, { view, step, format: request.copy });
          await vscode.env.clipboard.writeText(shown.text);
          vscode.window.setStatusBarMessage("Copied the derivation", COPIED_MILLISECONDS);
        }
      },
    });
  }

  dispose(): void {
    vscode.Disposable.from(...Object.values(this.panels)).dispose();
  }
}
