import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { findPython } from "../src/host/launch";

/** Makes pip take only wheels that run anywhere, on the oldest Python that we support. */
const PURE = [
  "--only-binary=:all:",
  "--platform=any",
  "--implementation=py",
  "--abi=none",
  "--python-version=3.11",
];

/** Installs lexls from this checkout, with its dependencies and their licences, into a folder. */
export async function bundleServer(folder: string): Promise<void> {
  const { platform, env } = process;
  const python = await findPython({ bundle: ".", workspaceFolders: [], trusted: true, platform, env });
  const pip = (...args: string[]) =>
    execFileSync(python, ["-m", "pip", "--quiet", "--disable-pip-version-check", ...args], {
      stdio: "inherit",
      env: { ...env, PIP_ROOT_USER_ACTION: "ignore" },
    });

  const wheels = mkdtempSync(path.join(os.tmpdir(), "lexls-wheel-"));
  try {
    pip("wheel", "--no-deps", "--wheel-dir", wheels, path.resolve(".."));
    pip(
      "install",
      ...PURE,
      "--no-compile",
      "--target",
      folder,
      ...readdirSync(wheels).map((wheel) => path.join(wheels, wheel)),
    );
  } finally {
    rmSync(wheels, { recursive: true });
  }
  copyFileSync("src/host/launch.py", path.join(folder, "launch.py"));

  // These hold paths of the machine that built them.
  rmSync(path.join(folder, "bin"), { recursive: true, force: true });
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (path.basename(file) === "direct_url.json") rmSync(path.join(folder, file));
    if (/\.(so|pyd|dll|dylib|exe|pyc)$/.test(file))
      throw new Error(`${file} would not run on every platform.`);
  }
}
