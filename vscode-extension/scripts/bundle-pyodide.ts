import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { loadPyodide } from "pyodide";

const PACKAGE = "node_modules/pyodide";
const RUNTIME = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"];

/** Copies Pyodide into a folder, and has it compile its own library and the bundled server. */
export async function bundlePyodide(folder: string, server: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  for (const file of RUNTIME) copyFileSync(path.join(PACKAGE, file), path.join(folder, file));
  const python = await loadPyodide({ indexURL: path.resolve(PACKAGE) });
  python.mountNodeFS("/published", path.resolve(PACKAGE));
  python.mountNodeFS("/runtime", path.resolve(folder));
  python.mountNodeFS("/server", path.resolve(server));
  python.runPython(readFileSync("scripts/precompile.py", "utf8"));
}
