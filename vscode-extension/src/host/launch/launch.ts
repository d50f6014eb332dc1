/** Decides what to run as the server. It knows nothing of VS Code. */

import os from "node:os";
import path from "node:path";
import { mayRun, programAt, spawnOptions, type Surroundings } from "./programs";
import { findPython, ISOLATED, NEEDED, probe } from "./python";

export interface LaunchSettings {
  pythonPath: string;
  serverPath: string;
  useBundledPython: boolean;
}

export interface Launch {
  command: string;
  args: string[];
  options: { cwd: string; env: NodeJS.ProcessEnv };
}

/** Its message is written for the user. */
export class LaunchError extends Error {}

export async function chooseLaunch(settings: LaunchSettings, around: Surroundings): Promise<Launch> {
  const options = spawnOptions(around);
  if (settings.serverPath) {
    return { command: configured("serverPath", settings.serverPath, around), args: ["serve"], options };
  }
  if (!settings.useBundledPython) {
    const python = await (settings.pythonPath
      ? configuredPython(settings.pythonPath, around)
      : findPython(around));
    if (python) {
      return {
        command: python,
        args: [...ISOLATED, path.join(around.bundle, "launch.py"), "serve"],
        options,
      };
    }
    around.log?.(`Found no ${NEEDED}.`);
  }
  around.log?.("Using the bundled Python (Pyodide).");
  return {
    // On a desktop this is Electron, which the variable turns into Node.
    command: process.execPath,
    args: [path.join(around.bundle, "..", "pyodide", "main.js")],
    options: { ...options, env: { ...options.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
}

/**
 * The clangd to give the server, or null to let it look. `own` is our setting and `borrowed` the clangd
 * extension's, both from the user's settings alone. A relative path starts at home, never at the workspace.
 */
export function chooseClangd(own: string, borrowed: string | undefined, around: Surroundings): string | null {
  if (!around.trusted) return null;
  const find = (value: string) => programAt(value, os.homedir(), around);
  // A wrong setting is passed on, so that the status says what is wrong with it.
  if (own) return find(own) ?? path.resolve(os.homedir(), own);
  return (borrowed ? find(borrowed) : undefined) ?? find("clangd") ?? null;
}

async function configuredPython(value: string, around: Surroundings): Promise<string> {
  const python = await probe(configured("pythonPath", value, around), around);
  if (!python) throw new LaunchError(`The setting lexls.pythonPath names ${value}, which is not ${NEEDED}.`);
  return python;
}

function configured(setting: string, value: string, around: Surroundings): string {
  const program = programAt(value, around.workspaceFolders[0] ?? os.homedir(), around);
  const lead = `The setting lexls.${setting} names ${value}`;
  if (!program) throw new LaunchError(`${lead}, but there is no such program.`);
  if (!mayRun(program, around))
    throw new LaunchError(`${lead}, which is in a workspace that is not trusted.`);
  return program;
}
