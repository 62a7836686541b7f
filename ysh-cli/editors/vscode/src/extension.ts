// Starts `ysh --lsp`, and starts it again when its settings change.

import { commands, type ExtensionContext, window, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

let client: LanguageClient | undefined;
/** Restarts wait for one another, so that only one server is ever running. */
let restarts: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand('ysh.restartServer', restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('ysh') && restart()),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return restarts.then(stop);
}

function restart(): Promise<void> {
  restarts = restarts.then(stop).then(start);
  return restarts;
}

async function start(): Promise<void> {
  const settings = workspace.getConfiguration('ysh');
  const command = settings.get<string>('path') || 'ysh';
  const languages = settings.get<boolean>('shellScripts') ? ['ysh', 'shellscript'] : ['ysh'];
  const documentSelector = languages.flatMap((language) =>
    ['file', 'untitled'].map((scheme) => ({ language, scheme })),
  );
  client = new LanguageClient('ysh', 'YSH', { command, args: ['--lsp'] }, { documentSelector });
  try {
    await client.start();
  } catch {
    void offerSettings(`Cannot run "${command} --lsp". Install ysh, or set ysh.path.`);
  }
}

async function stop(): Promise<void> {
  // This fails if the server never started or has already gone, and then there is nothing to stop.
  await client?.dispose().catch(() => undefined);
  client = undefined;
}

async function offerSettings(message: string): Promise<void> {
  if (await window.showErrorMessage(message, 'Open Settings')) {
    await commands.executeCommand('workbench.action.openSettings', 'ysh.path');
  }
}
