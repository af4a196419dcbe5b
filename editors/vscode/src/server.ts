/** Finds, starts and talks to the language server. */

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient, type Range, SemanticTokensRequest } from "vscode-languageclient/node";
import { registerForScala } from "./guest";
import { tryToMakeExecutable } from "./permission";

export const LANGUAGES = ["fabric", "fiber", "stfae", "pcf", "langf"];

/** A document, or a part of it. In a Scala file, an empty range stands for the program there. */
export interface Subject {
  document: vscode.TextDocument;
  range?: vscode.Range;
}

export class Server {
  private client?: LanguageClient;
  /** Nothing until a file needs the server. */
  private starting?: Promise<void>;
  private servesScala = false;
  private readonly log = vscode.window.createOutputChannel("Treadle Server");

  /** `evaluate` takes over from the lens and the code action, so that they show progress and the value too. */
  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly evaluate: (subject: Subject) => Promise<void>,
  ) {}

  private program(): string {
    const configured = vscode.workspace.getConfiguration("treadle").get<string>("server.path");
    const bundled = this.context.asAbsolutePath(process.platform === "win32" ? "server/treadle.exe" : "server/treadle");
    if (configured || !existsSync(bundled)) {
      return configured || "treadle";
    }
    tryToMakeExecutable(bundled, (message) => this.log.appendLine(message));
    return bundled;
  }

  get isNeeded(): boolean {
    return this.starting !== undefined;
  }

  ensureStarted(): Promise<void> {
    return this.starting ?? this.restart();
  }

  serveScala(): void {
    if (!this.servesScala && this.client) {
      registerForScala(this.client);
    }
    this.servesScala = true;
    void this.ensureStarted();
  }

  restart(): Promise<void> {
    this.starting = Promise.resolve(this.starting).then(async () => {
      await this.stop();
      await this.start();
    });
    return this.starting;
  }

  private async start(): Promise<void> {
    const command = this.program();
    try {
      await promisify(execFile)(command, ["--version"]);
      const client = new LanguageClient("treadle", "Treadle", { command, args: ["lsp"] }, {
        documentSelector: LANGUAGES.map((language) => ({ language })),
        initializationOptions: vscode.workspace.getConfiguration("treadle"),
        synchronize: { configurationSection: "treadle" },
        outputChannel: this.log,
        middleware: {
          executeCommand: async (name, args, next) => {
            const argument = args[0] as { uri?: string; range?: Range } | undefined;
            if (name !== "treadle.evaluate" || !argument?.uri) {
              return (await next(name, args)) as unknown;
            }
            const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(argument.uri));
            return this.evaluate({ document, range: client.protocol2CodeConverter.asRange(argument.range) });
          },
        },
      });
      await client.start();
      this.client = client;
      if (this.servesScala) {
        registerForScala(client);
      }
    } catch (error) {
      this.log.appendLine(String(error));
      const advice = "Install the .vsix for your system, or set treadle.server.path to the treadle program.";
      void vscode.window.showErrorMessage(`Treadle cannot start its server, "${command}". ${advice}`, "Open Settings")
        .then((choice) => choice && vscode.commands.executeCommand("workbench.action.openSettings", "treadle.server.path"));
    }
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.appendLine(String(error)));
  }

  /** The semantic tokens, each with the name of its type. None if the server cannot answer. */
  async tokens(document: vscode.TextDocument): Promise<{ type?: string; range: vscode.Range }[]> {
    await this.ensureStarted();
    const textDocument = this.client?.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const answer = textDocument && (await this.client?.sendRequest(SemanticTokensRequest.type, { textDocument }).catch(() => null));
    const types = this.client?.initializeResult?.capabilities.semanticTokensProvider?.legend.tokenTypes;
    const tokens = [];
    let start = new vscode.Position(0, 0);
    for (let at = 0; answer && at < answer.data.length; at += 5) {
      const [lines = 0, columns = 0, length = 0, type = 0] = answer.data.slice(at, at + 4);
      start = lines > 0 ? new vscode.Position(start.line + lines, columns) : start.translate(0, columns);
      tokens.push({ type: types?.[type], range: new vscode.Range(start, start.translate(0, length)) });
    }
    return tokens;
  }

  async execute<T>(command: string, subject: Subject, options: object, token?: vscode.CancellationToken): Promise<T> {
    await this.ensureStarted();
    if (!this.client) {
      throw new Error("Treadle's server is not running. Use “Treadle: Restart Server”.");
    }
    const convert = this.client.code2ProtocolConverter;
    const argument = { uri: convert.asUri(subject.document.uri), range: convert.asRange(subject.range), ...options };
    const params = { command: `treadle.${command}`, arguments: [argument] };
    const type = ExecuteCommandRequest.type;
    return (await (token ? this.client.sendRequest(type, params, token) : this.client.sendRequest(type, params))) as T;
  }

  /** Like `execute`, with a progress message and its cancel button. A cancelled command gives nothing. */
  async executeWithProgress<T>(title: string, command: string, subject: Subject, options: object): Promise<T | undefined> {
    const progress = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(progress, (_, token) =>
      this.execute<T>(command, subject, options, token).catch((error: unknown) => {
        if (token.isCancellationRequested) {
          return undefined;
        }
        throw error;
      }),
    );
  }
}
