/** Finds a Python that is new enough for the server. */

import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { mayRun, pathFolders, programsNamed, spawnOptions, type Surroundings } from "./programs";

/** Python then reads neither PYTHONPATH, the current folder nor any site-packages. */
export const ISOLATED = ["-I", "-S"];
const OLDEST_MINOR = 11;
export const NEEDED = `Python 3.${OLDEST_MINOR} or later`;

const PROBE = "import sys, json; print(json.dumps([sys.executable] + list(sys.version_info[:2])))";
const PROBE_TIMEOUT_MS = 15_000;
/** It is too old, and where Apple's developer tools are missing, running it asks to install them. */
const APPLE_PYTHON = "/usr/bin/python3";
const CONDA_HOMES = ["miniforge3", "mambaforge", "miniconda3", "anaconda3"];

export async function findPython(around: Surroundings): Promise<string | undefined> {
  const tried = new Set(around.platform === "darwin" ? [APPLE_PYTHON] : []);
  for await (const program of candidates(around)) {
    if (tried.has(program)) continue;
    tried.add(program);
    const python = await probe(program, around);
    if (python) return python;
  }
  return undefined;
}

/** The interpreter behind a program, which may be a shim or a launcher, if it is new enough. */
export async function probe(program: string, around: Surroundings): Promise<string | undefined> {
  const found = await examine(program, around);
  if ("flaw" in found) {
    around.log?.(`Passed over ${program}: ${found.flaw}.`);
    return undefined;
  }
  around.log?.(`Found Python ${found.version} at ${found.python}.`);
  return found.python;
}

async function examine(
  program: string,
  around: Surroundings,
): Promise<{ python: string; version: string } | { flaw: string }> {
  const untrusted = { flaw: "it is in a workspace that is not trusted" };
  if (!mayRun(program, around)) return untrusted;
  try {
    const options = { ...spawnOptions(around), timeout: PROBE_TIMEOUT_MS, windowsHide: true };
    const { stdout } = await promisify(execFile)(program, [...ISOLATED, "-c", PROBE], options);
    const [python, major, minor] = JSON.parse(stdout) as [string, number, number];
    const version = `${major}.${minor}`;
    if (major < 3 || minor < OLDEST_MINOR) return { flaw: `it is Python ${version}` };
    return mayRun(python, around) ? { python, version } : untrusted;
  } catch {
    return { flaw: "it does not run as Python 3" };
  }
}

/** The likeliest first. The later ones are looked for only if they are needed. */
async function* candidates(around: Surroundings): AsyncGenerator<string> {
  const isWindows = around.platform === "win32";
  // A system whose python3 is old often has a newer one under its full name.
  const versioned = Array.from({ length: 10 }, (_, step) => `python3.${OLDEST_MINOR + 9 - step}`);
  const names = isWindows ? ["py", "python", "python3"] : ["python3", "python", ...versioned];
  const folders = [...pathFolders(around), ...usualFolders(around)];
  for (const name of names) yield* programsNamed(name, folders, around);

  const prefixes = managedInstallations(around).filter((prefix) => path.isAbsolute(prefix));
  const bins = prefixes.map((prefix) => (isWindows ? prefix : path.join(prefix, "bin")));
  yield* programsNamed(isWindows ? "python" : "python3", bins, around);

  const selected = await around.selectedPython?.();
  if (selected && path.isAbsolute(selected)) yield selected;
}

/** Where installers put Python without adding it to the PATH that a desktop program sees. */
function usualFolders({ platform, env }: Surroundings): string[] {
  if (platform === "darwin") {
    return [
      "/opt/homebrew/bin",
      "/usr/local/bin",
      "/opt/local/bin",
      "/Library/Frameworks/Python.framework/Versions/Current/bin",
    ];
  }
  if (platform === "win32" && env.LOCALAPPDATA) {
    return [path.join(env.LOCALAPPDATA, "Programs", "Python", "Launcher")];
  }
  return env.HOME ? [path.join(env.HOME, ".local", "bin")] : [];
}

/** The folders in which uv, pyenv and conda have each put a Python. */
function managedInstallations({ platform, env }: Surroundings): string[] {
  const isWindows = platform === "win32";
  const home = isWindows ? env.USERPROFILE : env.HOME;
  if (!home) return [];
  const data = (isWindows ? env.APPDATA : env.XDG_DATA_HOME) ?? path.join(home, ".local", "share");
  const pyenv = env.PYENV_ROOT ?? path.join(home, ".pyenv", isWindows ? "pyenv-win" : "");
  return [
    ...newestFirst(env.UV_PYTHON_INSTALL_DIR ?? path.join(data, "uv", "python")),
    ...newestFirst(path.join(pyenv, "versions")),
    env.CONDA_PREFIX ?? "",
    ...CONDA_HOMES.map((name) => path.join(home, name)),
    ...linesOf(path.join(home, ".conda", "environments.txt")),
  ];
}

function newestFirst(folder: string): string[] {
  try {
    const names = readdirSync(folder).sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
    return names.map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

function linesOf(file: string): string[] {
  try {
    return readFileSync(file, "utf8").split(/\r?\n/);
  } catch {
    return [];
  }
}
