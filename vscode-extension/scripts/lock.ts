/** Locks the newest dependencies that pyproject.toml allows: `npm run lock`. */

import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { LOCK, pip, PURE, python } from "./pip";

const HEADING = "# The Python packages that the extension bundles. `npm run lock` writes this file.";

const PRINT_DEPENDENCIES = `import json, tomllib
print(json.dumps(tomllib.load(open("../pyproject.toml", "rb"))["project"]["dependencies"]))`;

/** Without their markers: pip would leave out what another platform needs, and one package serves all. */
async function dependencies(): Promise<string[]> {
  const declared = JSON.parse(await python("-c", PRINT_DEPENDENCIES)) as string[];
  return declared.map((requirement) => requirement.replace(/;.*/, ""));
}

async function lock(): Promise<void> {
  const wheels = mkdtempSync(path.join(os.tmpdir(), "lexls-lock-"));
  try {
    await pip("download", ...PURE, "--dest", wheels, ...(await dependencies()));
    const lines = readdirSync(wheels).map((wheel) => {
      const [name = "", version = ""] = wheel.split("-");
      const hash = createHash("sha256").update(readFileSync(path.join(wheels, wheel)));
      return `${name}==${version} --hash=sha256:${hash.digest("hex")}`;
    });
    writeFileSync(LOCK, [HEADING, ...lines.sort(), ""].join("\n"));
  } finally {
    rmSync(wheels, { recursive: true });
  }
}

void lock();
