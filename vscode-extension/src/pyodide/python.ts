/** Starts Pyodide, which is CPython compiled to WebAssembly, from the files beside this script. */

import { readdirSync, realpathSync, statSync, writeSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Pyodide from "pyodide";
import { OWN_FOLDERS, pythonEnvironment } from "./paths";

const BUNDLE = "/lib/lexls";
const STDERR = 2;

/** The two ends of `lexls.server.embedded`. What each host offers is described there. */
interface Embedded {
  serve(host: object): PromiseLike<number>;
  work(host: object): void;
}

export async function loadServer(): Promise<Embedded> {
  const script = pathToFileURL(path.join(__dirname, "pyodide.mjs")).href;
  const { loadPyodide } = (await import(script)) as typeof Pyodide;
  // Only LSP may reach standard output.
  const python = await loadPyodide({ indexURL: __dirname, stdout: report, stderr: report });
  const mount = (name: string, folder: string) => python.mountNodeFS(name, folder);

  mount(BUNDLE, path.join(__dirname, "../server"));
  // Pyodide's own /home is in the way of the real one.
  python.runPython("import os, shutil; os.chdir('/'); shutil.rmtree('/home')");
  for (const [name, folder] of roots()) {
    try {
      if (statSync(folder).isDirectory()) mount(name, realpathSync(folder));
    } catch {
      // A drive that is not there, or a folder that the user may not read.
    }
  }

  const environment = pythonEnvironment(
    { ...process.env, HOME: os.homedir(), TMPDIR: os.tmpdir() },
    process.platform,
  );
  const configure = python.runPython(`
import json, sys
def configure(bundle, environment):
    os.environ.update(json.loads(environment))
    sys.path[:] = [bundle, *filter(None, sys.path)]
configure`) as (bundle: string, environment: string) => void;
  configure(BUNDLE, JSON.stringify(environment));
  return python.pyimport("lexls.server.embedded") as Embedded;
}

export function report(line: string): void {
  writeSync(STDERR, `${line}\n`);
}

/** Left alone, Node would print the line of Pyodide that threw, which is over a megabyte long. */
export function fail(error: unknown): never {
  report(error instanceof Error ? error.message : String(error));
  process.exit(1);
}

/** The whole disk, under its own names: `lexls.toml` and included files may lie outside the workspace. */
function roots(): [name: string, folder: string][] {
  if (process.platform === "win32") {
    return Array.from("cdefghijklmnopqrstuvwxyz", (drive) => [`/${drive}:`, `${drive}:\\`]);
  }
  const names = readdirSync("/").filter((name) => !OWN_FOLDERS.includes(name));
  return names.map((name) => [`/${name}`, `/${name}`]);
}
