import { copyFileSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { LOCK, pip, PURE } from "./pip";

/** Installs lexls from this checkout, with its locked dependencies and their licences, into a folder. */
export async function bundleServer(folder: string): Promise<void> {
  const wheels = mkdtempSync(path.join(os.tmpdir(), "lexls-wheel-"));
  try {
    await pip("wheel", "--no-deps", "--wheel-dir", wheels, path.resolve(".."));
    await pip("download", ...PURE, "--require-hashes", "--requirement", LOCK, "--dest", wheels);
    // With no index to turn to, this fails if the lock does not hold all that pyproject.toml asks for.
    const files = readdirSync(wheels).map((wheel) => path.join(wheels, wheel));
    await pip("install", ...PURE, "--no-index", "--no-compile", "--target", folder, ...files).catch(
      (cause: unknown) => {
        throw new Error(`${LOCK} does not fit pyproject.toml. Run \`npm run lock\`.`, { cause });
      },
    );
  } finally {
    rmSync(wheels, { recursive: true });
  }
  copyFileSync("src/host/launch/launch.py", path.join(folder, "launch.py"));

  // These hold paths of the machine that built them.
  rmSync(path.join(folder, "bin"), { recursive: true, force: true });
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (path.basename(file) === "direct_url.json") rmSync(path.join(folder, file));
    if (/\.(so|pyd|dll|dylib|exe|pyc)$/.test(file))
      throw new Error(`${file} would not run on every platform.`);
  }
}
