/** The features that Treadle offers in a Scala file. Colours, formatting, folds and the outline are left to Metals. */

import { type DynamicFeature, type LanguageClient, TextDocumentSyncKind } from "vscode-languageclient/node";

export function registerForScala(client: LanguageClient): void {
  const offered = client.initializeResult?.capabilities ?? {};
  // In order: the server must have a document before it is asked about it.
  const features: Record<string, unknown> = {
    didOpen: true,
    didChange: { syncKind: TextDocumentSyncKind.Incremental },
    didSave: true,
    didClose: true,
    diagnostic: offered.diagnosticProvider,
    hover: true,
    completion: offered.completionProvider,
    signatureHelp: offered.signatureHelpProvider,
    definition: true,
    typeDefinition: true,
    references: true,
    documentHighlight: true,
    rename: offered.renameProvider,
    codeAction: offered.codeActionProvider,
    codeLens: true,
    inlayHint: true,
  };
  // By its name, since without a Scala extension the file has no language.
  const documentSelector = [{ scheme: "file", pattern: "**/*.scala" }];
  const featureOf = client.getFeature.bind(client) as unknown as (method: string) => DynamicFeature<object>;
  for (const [name, options] of Object.entries(features)) {
    const registerOptions = { ...(typeof options === "object" ? options : {}), documentSelector };
    featureOf(`textDocument/${name}`).register({ id: `scala-${name}`, registerOptions });
  }
}
