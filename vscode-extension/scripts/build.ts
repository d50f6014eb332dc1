/** Fills dist/ with all that the .vsix carries. */

import { rmSync, writeFileSync } from "node:fs";
import * as esbuild from "esbuild";
import { jflex } from "../languages/jflex";
import { lex } from "../languages/lex";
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
      "layout-worker": "src/host/automaton/layout-worker.ts",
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
    entryPoints: ["src/pages/playground/main.ts", "src/pages/automaton/main.ts"],
    outdir: "dist/pages",
  });
  writeFileSync("dist/lex.tmLanguage.json", JSON.stringify(lex));
  writeFileSync("dist/jflex.tmLanguage.json", JSON.stringify(jflex));
  writeFileSync("dist/NOTICES.txt", notices([...Object.keys(metafile.inputs), "node_modules/pyodide"]));
  await bundleServer("dist/server");
  await bundlePyodide("dist/pyodide", "dist/server");
}

build().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
