import { setTimeout } from "node:timers/promises";
import * as vscode from "vscode";

const PATIENCE_MS = 10_000;

/** The part of its API that we use. */
interface PythonExtension {
  environments: { getActiveEnvironmentPath(): { path: string } };
}

/** The interpreter that is selected in Microsoft's Python extension, if that is installed. */
export async function selectedPython(): Promise<string | undefined> {
  const extension = vscode.extensions.getExtension<PythonExtension>("ms-python.python");
  if (!extension) return undefined;
  try {
    const api = await Promise.race([extension.activate(), setTimeout(PATIENCE_MS, undefined)]);
    return api?.environments.getActiveEnvironmentPath().path;
  } catch {
    // Another extension's failure must not keep our server from starting.
    return undefined;
  }
}
