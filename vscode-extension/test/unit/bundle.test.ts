/** Checks what `npm run package` made. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, it } from "node:test";
import manifest from "../../package.json";
import { bundledCodes, withCodes } from "../../scripts/codes";
import { LOCK } from "../../scripts/pip";
import { Layout } from "../../src/host/layout";
import { chooseLaunch } from "../../src/host/launch/launch";
import { extensionFolder } from "../support/code-server";

const bundle = path.join(extensionFolder, "dist/server");
const read = (...parts: string[]) => readFileSync(path.resolve(extensionFolder, ...parts), "utf8");

describe("the bundled server", () => {
  const packages = readdirSync(bundle).filter((name) => name.endsWith(".dist-info"));

  it("has the extension's version and licence", () => {
    assert.ok(packages.includes(`lexls-${manifest.version}.dist-info`));
    assert.equal(read("LICENSE"), read("../LICENSE"));
  });

  it("has the locked dependencies and no others", () => {
    const locked = Array.from(
      read(LOCK).matchAll(/^(\w+)==(\S+) --hash=sha256:\w{64}$/gm),
      ([, name = "", version = ""]) => `${name}-${version}.dist-info`,
    );
    assert.deepEqual(packages.filter((name) => !name.startsWith("lexls-")).sort(), locked.sort());
  });

  it("has what its packages need on any platform", () => {
    const needed = packages.flatMap((name) =>
      Array.from(read(bundle, name, "METADATA").matchAll(/^Requires-Dist: ([\w-]+)(.*)$/gm))
        .filter(([, , rest = ""]) => !/extra ==|python_version < .3\.11/.test(rest))
        .map(([, dependency = ""]) => dependency.replaceAll("-", "_")),
    );
    const bundled = packages.map((name) => name.split("-")[0]);
    assert.ok(needed.includes("colorama"), "Windows needs it");
    assert.deepEqual(
      needed.filter((name) => !bundled.includes(name)),
      [],
    );
  });

  it("has each of its codes listed in the settings", async () => {
    const settings = withCodes(manifest, await bundledCodes()).contributes.configuration.properties;
    const documented = Array.from(readdirSync(path.join(bundle, "lexls/checks")))
      .filter((file) => file.endsWith(".py") && /^Severity: /m.test(read(bundle, "lexls/checks", file)))
      .map((file) => file.replace(".py", "").replaceAll("_", "-"));
    assert.ok(documented.includes("unreachable-rule"));
    for (const { items } of [settings["lexls.select"], settings["lexls.ignore"]]) {
      assert.deepEqual(new Set(Reflect.get(items, "enum") as string[]), new Set(documented));
    }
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
      { pythonPath: "", serverPath: "", useBundledPython: false },
      { bundle, workspaceFolders: [folder], trusted: true, platform: process.platform, env },
    );
    const show = ["-B", ...args.slice(0, -1), "show", "--pattern", "a(b|c)*", "--format", "json"];
    const output = execFileSync(command, show, { ...options, cwd: folder, encoding: "utf8" });
    assert.equal((JSON.parse(output) as { states: number }).states, 2);
  });
});

describe("the package", () => {
  it("stays under 16 MB", () => assert.ok(statSync(path.join(extensionFolder, "lexls.vsix")).size < 16e6));

  it("names no registry in its lock files", () => {
    assert.doesNotMatch(read(LOCK), /:\/\/|--index/);
    assert.doesNotMatch(read("package-lock.json"), /"resolved"/);
  });

  it("has the notices of what is compiled in, with their licences in full", () => {
    const notices = read("dist/NOTICES.txt");
    for (const name of ["Viz.js", "Graphviz", "Expat", "Pyodide", "CPython"]) {
      assert.match(notices, new RegExp(`^${name}.*\\n  Copyright: `, "m"));
    }
    assert.match(notices, /Eclipse Public License - v 2\.0.*7\. GENERAL/s);
    assert.match(notices, /Mozilla Public License Version 2\.0.*Exhibit B/s);
    assert.match(notices, /^MIT: .*Permission is hereby granted/ms);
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
