import * as vscode from "vscode";
import { registerPreview } from "./preview/commands";
import { PATH_SETTING, Server } from "./server";
import { registerTests } from "./testing";

let stop: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server();
  stop = () => server.stop();
  context.subscriptions.push(
    ...registerPreview(server, vscode.Uri.joinPath(context.extensionUri, "dist")),
    ...registerTests(server),
    vscode.commands.registerCommand("headcorner.restartServer", () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(PATH_SETTING)) void server.restart();
    }),
  );
  void server.restart();
}

export function deactivate(): Promise<void> | undefined {
  return stop?.();
}
