/** Looks programs up, and never takes one from a workspace that is not trusted. */

import { accessSync, constants, lstatSync, realpathSync, statSync } from "node:fs";
import os from "node:os";
import path from "node:path";

export interface Surroundings {
  /** The bundled server's folder. Programs run there, so nothing is looked up in the workspace. */
  bundle: string;
  workspaceFolders: string[];
  trusted: boolean;
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  /** The interpreter that is selected in the Python extension. Asking may start that extension. */
  selectedPython?: () => Promise<string | undefined>;
  log?: (line: string) => void;
}

/** A shim looks programs up too, so it gets only the folders that we would search ourselves. */
export function spawnOptions(around: Surroundings): { cwd: string; env: NodeJS.ProcessEnv } {
  const inherited = Object.entries(around.env).filter(([name]) => name.toUpperCase() !== "PATH");
  const PATH = pathFolders(around).join(path.delimiter);
  return { cwd: around.bundle, env: { ...Object.fromEntries(inherited), PATH } };
}

export function pathFolders(around: Surroundings): string[] {
  const folders = (around.env.PATH ?? around.env.Path ?? "").split(path.delimiter);
  return folders.filter((folder) => path.isAbsolute(folder) && mayRun(folder, around));
}

/** The program that a setting names: one on PATH, or a path that starts at `~`, at the root or at `base`. */
export function programAt(value: string, base: string, around: Surroundings): string | undefined {
  const written = value.replace(/^~(?=[/\\])/, () => os.homedir());
  const folders = /[/\\]/.test(written) ? [path.resolve(base, path.dirname(written))] : pathFolders(around);
  return programsNamed(path.basename(written), folders, around)[0];
}

export function programsNamed(name: string, folders: string[], { platform }: Surroundings): string[] {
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

export function mayRun(file: string, { trusted, workspaceFolders }: Surroundings): boolean {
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
