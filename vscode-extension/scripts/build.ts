/** Fills dist/ with all that the .vsix carries. */

import { cpSync, rmSync, writeFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { GRAMMARS } from "../languages/grammars";
import manifest from "../package.json";
import { bundlePyodide } from "./bundle-pyodide";
import { bundleServer } from "./bundle-server";
import { notices } from "./notices";

async function build(): Promise<void> {
  rmSync("dist", { recursive: true, force: true });
  const common = { bundle: true, minify: true, target: "es2023", logLevel: "warning" } as const;
  const { metafile } = await esbuild.build({
    ...common,
    entryPoints: {
      extension: "src/host/extension.ts",
      "layout-worker": "src/host/layout-worker.ts",
      "pyodide/main": "src/pyodide/main.ts",
      "pyodide/worker": "src/pyodide/worker.ts",
    },
    outdir: "dist",
    platform: "node",
    external: ["vscode"],
    metafile: true,
  });
  await esbuild.build({
    ...common,
    entryPoints: ["playground", "automaton", "conditions"].map((page) => `src/pages/${page}/main.ts`),
    outdir: "dist/pages",
  });
  for (const [language, grammar] of Object.entries(GRAMMARS)) {
    writeFileSync(`dist/${language}.tmLanguage.json`, JSON.stringify(grammar));
  }
  for (const { media } of manifest.contributes.walkthroughs.flatMap(({ steps }) => steps)) {
    for (const image of Object.values(media.image)) cpSync(image.replace("dist", "../docs"), image);
  }
  writeFileSync("dist/NOTICES.txt", notices([...Object.keys(metafile.inputs), "node_modules/pyodide"]));
  await bundleServer("dist/server");
  await bundlePyodide("dist/pyodide", "dist/server");
}

build().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
