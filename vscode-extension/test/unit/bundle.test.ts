/** Checks what `npm run build` left in dist/. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, it } from "node:test";
import manifest from "../../package.json";
import { Layout } from "../../src/host/automaton/layout";
import { chooseLaunch } from "../../src/host/launch";
import { extensionFolder } from "../support/code-server";

const bundle = path.join(extensionFolder, "dist/server");
const read = (...parts: string[]) => readFileSync(path.resolve(extensionFolder, ...parts), "utf8");

describe("the bundled server", () => {
  const packages = readdirSync(bundle).filter((name) => name.endsWith(".dist-info"));

  it("has the extension's version and licence", () => {
    assert.ok(packages.includes(`lexls-${manifest.version}.dist-info`));
    assert.equal(read("LICENSE"), read("../LICENSE"));
  });

  for (const name of packages) {
    it(`has ${name} as pure Python, with its licence`, () => {
      assert.match(read(bundle, name, "WHEEL"), /^Tag: py3\d*-none-any$/m);
      assert.match(readdirSync(path.join(bundle, name), { recursive: true }).join(), /licen[cs]e|copying/i);
    });
  }

  it("cannot be shadowed by Python files in the current folder or on PYTHONPATH", async (test) => {
    const folder = mkdtempSync(path.join(os.tmpdir(), "lexls-shadow-"));
    test.after(() => rmSync(folder, { recursive: true }));
    for (const module of ["lexls", "lark", "argparse", "sitecustomize"]) {
      writeFileSync(path.join(folder, `${module}.py`), "raise SystemExit('shadowed')\n");
    }
    const env = { ...process.env, PYTHONPATH: folder };
    const { command, args, options } = await chooseLaunch(
      { pythonPath: "", serverPath: "" },
      { bundle, workspaceFolders: [folder], trusted: true, platform: process.platform, env },
    );
    const show = ["-B", ...args.slice(0, -1), "show", "--pattern", "a(b|c)*", "--format", "json"];
    const output = execFileSync(command, show, { ...options, cwd: folder, encoding: "utf8" });
    assert.equal((JSON.parse(output) as { states: number }).states, 2);
  });
});

describe("the bundled Graphviz", () => {
  it("reports a bad graph, and then lays out a good one", async (test) => {
    const layout = new Layout(path.join(extensionFolder, "dist/layout-worker.js"));
    test.after(() => layout.dispose());
    await assert.rejects(layout.toSvg("digraph {"), /Graphviz could not lay out/);
    assert.match(await layout.toSvg('digraph { 0 -> 1 [id="e0-1"] }'), /<g id="e0&#45;1" class="edge">/);
  });
});
