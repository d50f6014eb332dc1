/** Decides what to run as the server. It knows nothing of VS Code. */

import { execFile } from "node:child_process";
import { accessSync, constants, lstatSync, realpathSync, statSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";

export interface Surroundings {
  /** The bundled server's folder. Programs run there, so nothing is looked up in the workspace. */
  bundle: string;
  workspaceFolders: string[];
  trusted: boolean;
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
}

export interface Launch {
  command: string;
  args: string[];
  options: { cwd: string; env: NodeJS.ProcessEnv };
}

/** Its message is written for the user. */
export class LaunchError extends Error {}

/** Python then reads neither PYTHONPATH, the current folder nor any site-packages. */
const ISOLATED = ["-I", "-S"];
const OLDEST_MINOR = 11;
const PROBE_TIMEOUT_MS = 15_000;
const NEEDED = `Python 3.${OLDEST_MINOR} or later`;

export async function chooseLaunch(
  settings: { pythonPath: string; serverPath: string },
  around: Surroundings,
): Promise<Launch> {
  const options = spawnOptions(around);
  if (settings.serverPath) {
    return { command: configured("serverPath", settings.serverPath, around), args: ["serve"], options };
  }
  const python = await (settings.pythonPath
    ? configuredPython(settings.pythonPath, around)
    : findPython(around));
  return { command: python, args: [...ISOLATED, path.join(around.bundle, "launch.py"), "serve"], options };
}

export async function findPython(around: Surroundings): Promise<string> {
  const folders = [...pathFolders(around), ...usualFolders(around)];
  // A system whose python3 is old often has a newer one under its full name.
  const versioned = Array.from({ length: 10 }, (_, step) => `python3.${OLDEST_MINOR + 9 - step}`);
  const names =
    around.platform === "win32" ? ["py", "python", "python3"] : ["python3", "python", ...versioned];
  for (const program of new Set(names.flatMap((name) => programsNamed(name, folders, around)))) {
    const python = mayRun(program, around) && (await probe(program, around));
    if (python) return python;
  }
  throw new LaunchError(
    `lexls needs ${NEEDED}, and found none. Install it from python.org or with your package manager, ` +
      "or name it in the setting lexls.pythonPath.",
  );
}

async function configuredPython(value: string, around: Surroundings): Promise<string> {
  const python = await probe(configured("pythonPath", value, around), around);
  if (!python) throw new LaunchError(`The setting lexls.pythonPath names ${value}, which is not ${NEEDED}.`);
  return python;
}

function configured(setting: string, value: string, around: Surroundings): string {
  const written = value.replace(/^~(?=[/\\])/, () => os.homedir());
  const base = around.workspaceFolders[0] ?? os.homedir();
  const folders = /[/\\]/.test(written) ? [path.resolve(base, path.dirname(written))] : pathFolders(around);
  const [program] = programsNamed(path.basename(written), folders, around);
  const lead = `The setting lexls.${setting} names ${value}`;
  if (!program) throw new LaunchError(`${lead}, but there is no such program.`);
  if (!mayRun(program, around))
    throw new LaunchError(`${lead}, which is in a workspace that is not trusted.`);
  return program;
}

/** The interpreter behind a program, which may be a shim or a launcher, if it is new enough. */
async function probe(program: string, around: Surroundings): Promise<string | undefined> {
  const script = `import sys, json; sys.version_info >= (3, ${OLDEST_MINOR}) and print(json.dumps(sys.executable))`;
  try {
    const options = { ...spawnOptions(around), timeout: PROBE_TIMEOUT_MS, windowsHide: true };
    const { stdout } = await promisify(execFile)(program, [...ISOLATED, "-c", script], options);
    const python: unknown = JSON.parse(stdout);
    return typeof python === "string" && python && mayRun(python, around) ? python : undefined;
  } catch {
    return undefined;
  }
}

/** A shim looks programs up too, so it gets only the folders that we would search ourselves. */
function spawnOptions(around: Surroundings): Launch["options"] {
  const inherited = Object.entries(around.env).filter(([name]) => name.toUpperCase() !== "PATH");
  const PATH = pathFolders(around).join(path.delimiter);
  return { cwd: around.bundle, env: { ...Object.fromEntries(inherited), PATH } };
}

function pathFolders(around: Surroundings): string[] {
  const folders = (around.env.PATH ?? around.env.Path ?? "").split(path.delimiter);
  return folders.filter((folder) => path.isAbsolute(folder) && mayRun(folder, around));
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

function programsNamed(name: string, folders: string[], { platform }: Surroundings): string[] {
  const file = platform === "win32" && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  return folders
    .map((folder) => path.join(folder, file))
    .filter((program) => {
      try {
        // The Microsoft Store's Python is a link that cannot be followed, only run.
        if (platform === "win32") return !lstatSync(program).isDirectory();
        accessSync(program, constants.X_OK);
        return statSync(program).isFile();
      } catch {
        return false;
      }
    });
}

function mayRun(file: string, { trusted, workspaceFolders }: Surroundings): boolean {
  if (trusted) return true;
  const routes = [file, path.join(followLinks(path.dirname(file)), path.basename(file)), followLinks(file)];
  const folders = workspaceFolders.flatMap((folder) => [folder, followLinks(folder)]);
  return !routes.some((route) => folders.some((folder) => isWithin(route, folder)));
}

function isWithin(file: string, folder: string): boolean {
  const route = path.relative(folder, file);
  return route.split(path.sep)[0] !== ".." && !path.isAbsolute(route);
}

function followLinks(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}
