/** How the machine's paths look from inside Pyodide, whose file system is always a POSIX one. */

/** Top-level folders that Pyodide needs for itself. */
export const OWN_FOLDERS = ["dev", "lib", "proc"];

/** Each of these names one folder. */
const FOLDER_VARIABLES = ["HOME", "TMPDIR", "LOCALAPPDATA", "XDG_CACHE_HOME"];

/** The variables that the server reads. On Windows `C:\a` becomes `/c:/a`, where that drive is mounted. */
export function pythonEnvironment(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): Record<string, string> {
  const isWindows = platform === "win32";
  const chosen: Record<string, string> = { PATH: isWindows ? "" : (env.PATH ?? "") };
  for (const name of FOLDER_VARIABLES) {
    const folder = env[name];
    if (folder) chosen[name] = isWindows ? onMountedDrive(folder) : folder;
  }
  return chosen;
}

function onMountedDrive(folder: string): string {
  return folder.replaceAll("\\", "/").replace(/^[a-z]:/i, (drive) => `/${drive.toLowerCase()}`);
}
