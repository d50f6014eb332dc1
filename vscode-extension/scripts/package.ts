/** Packs dist/ into lexls.vsix: `npm run package [-- IMAGES_URL]`. */

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import manifest from "../package.json";
import { bundledCodes, withCodes } from "./codes";

const PICTURE = /^(!\[.*\]\()\.\.\/docs\/images(\/.*\))\n/gm;
const MANUAL_LINK = /\[([^\]]*)\]\(\.\.\/(docs\/[\w-]+\.md)[^)]*\)/g;

/** VS Code shows a README's pictures only from the web. `imagesUrl` is where docs/images is published. */
async function pack(imagesUrl: string | undefined): Promise<void> {
  const stage = mkdtempSync(path.join(os.tmpdir(), "lexls-package-"));
  const write = (name: string, text: string) => writeFileSync(path.join(stage, name), text);
  try {
    for (const name of ["dist", "languages", "media", "LICENSE"])
      cpSync(name, path.join(stage, name), { recursive: true });
    write("package.json", JSON.stringify(withCodes(manifest, await bundledCodes())));
    write(
      "README.md",
      readFileSync("README.md", "utf8")
        .replace(PICTURE, imagesUrl ? `$1${imagesUrl}$2\n` : "")
        .replace(MANUAL_LINK, "$1 (`$2` in the repository)"),
    );
    await createVSIX({
      cwd: stage,
      packagePath: path.resolve("lexls.vsix"),
      dependencies: false,
      allowMissingRepository: true,
    });
  } finally {
    rmSync(stage, { recursive: true });
  }
}

void pack(process.argv[2]);
