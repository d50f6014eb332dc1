import { execFileSync } from "node:child_process";
import { findPython } from "../src/host/launch/python";

/** The bundled server's dependencies, each with its version and its wheel's hash. */
export const LOCK = "server-requirements.txt";

/** Makes pip take only wheels that run anywhere, on the oldest Python that we support. */
export const PURE = [
  "--only-binary=:all:",
  "--platform=any",
  "--implementation=py",
  "--abi=none",
  "--python-version=3.11",
];

/** Runs the machine's Python, and gives what it printed. */
export async function python(...args: string[]): Promise<string> {
  const { platform, env } = process;
  const found = await findPython({ bundle: ".", workspaceFolders: [], trusted: true, platform, env });
  if (!found) throw new Error("Building the extension needs Python 3.11 or later, with pip.");
  return execFileSync(found, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    env: { ...env, PIP_ROOT_USER_ACTION: "ignore" },
  });
}

export function pip(...args: string[]): Promise<string> {
  return python("-m", "pip", "--quiet", "--disable-pip-version-check", ...args);
}
