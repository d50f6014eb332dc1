import assert from "node:assert/strict";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, describe, it } from "node:test";
import { chooseClangd, chooseLaunch } from "../../src/host/launch/launch";
import type { Surroundings } from "../../src/host/launch/programs";
import { findPython } from "../../src/host/launch/python";

const scratch = realpathSync(mkdtempSync(path.join(os.tmpdir(), "lexls-launch-")));
after(() => rmSync(scratch, { recursive: true }));

const newFolder = () => mkdtempSync(path.join(scratch, "a folder "));
const noSettings = { pythonPath: "", serverPath: "", useBundledPython: false };

/** A stand-in that answers the probe as a Python of that age would, and leaves a mark when it is run. */
function python(
  folder: string,
  name: string,
  age: "new" | "old" | "broken" = "new",
  behind?: string,
): string {
  const file = path.join(folder, name);
  const version = (minor: number) => `echo '${JSON.stringify([behind ?? file, 3, minor])}'`;
  const answer = { new: version(11), old: version(10), broken: "exit 9" }[age];
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, `#!/bin/sh\n: > '${file}.ran'\n${answer}\n`, { mode: 0o755 });
  return file;
}

function around(folders: string[], changes: Partial<Surroundings> = {}): Surroundings {
  const env = { PATH: folders.join(path.delimiter) };
  return { bundle: scratch, workspaceFolders: [], trusted: true, platform: "linux", env, ...changes };
}

describe("finding Python", () => {
  it("passes over old and broken ones", async () => {
    const [first, second] = [newFolder(), newFolder()];
    python(first, "python3", "old");
    python(first, "python", "broken");
    const wanted = python(second, "python3.12");
    assert.equal(await findPython(around([first, second])), wanted);
  });

  it("takes the interpreter behind Windows' launcher", async () => {
    const folder = newFolder();
    const wanted = python(newFolder(), "python.exe");
    python(folder, "python.exe", "broken");
    python(folder, "py.exe", "new", wanted);
    assert.equal(await findPython(around([], { platform: "win32", env: { Path: folder } })), wanted);
  });

  const managed = [
    ".local/share/uv/python/cpython-3.12.4-linux-x86_64-gnu",
    ".pyenv/versions/3.12.4",
    "miniforge3",
    "listed by conda",
  ];
  for (const prefix of managed) {
    it(`looks in ~/${prefix}`, async () => {
      const HOME = newFolder();
      mkdirSync(path.join(HOME, ".conda"));
      writeFileSync(path.join(HOME, ".conda/environments.txt"), `${HOME}/gone\n${HOME}/listed by conda\n`);
      python(HOME, ".pyenv/versions/3.9.1/bin/python3", "old");
      const wanted = python(HOME, `${prefix}/bin/python3`);
      assert.equal(await findPython(around([], { env: { HOME } })), wanted);
    });
  }

  it("asks the Python extension only when there is no other", async () => {
    const [folder, selected] = [newFolder(), python(newFolder(), "python")];
    let questions = 0;
    const selectedPython = () => Promise.resolve((questions++, selected));
    assert.equal(await findPython(around([folder], { selectedPython })), selected);
    const onPath = python(folder, "python3");
    assert.equal(await findPython(around([folder], { selectedPython })), onPath);
    assert.equal(questions, 1);
  });

  it("falls back on the bundled Python, and says why", async () => {
    const folder = newFolder();
    const old = python(folder, "python3", "old");
    const log: string[] = [];
    const { command, args } = await chooseLaunch(
      noSettings,
      around([folder], { log: (line) => log.push(line) }),
    );
    assert.deepEqual([command, ...args], [process.execPath, path.join(scratch, "../pyodide/main.js")]);
    assert.deepEqual(log, [
      `Passed over ${old}: it is Python 3.10.`,
      "Found no Python 3.11 or later.",
      "Using the bundled Python (Pyodide).",
    ]);
  });

  it("runs the bundle in isolation, away from the workspace", async () => {
    const folder = newFolder();
    const command = python(folder, "python3");
    assert.deepEqual(await chooseLaunch(noSettings, around([".", "", "bin", folder])), {
      command,
      args: ["-I", "-S", path.join(scratch, "launch.py"), "serve"],
      options: { cwd: scratch, env: { PATH: folder } },
    });
  });
});

describe("the settings", () => {
  it("name a Python relative to the workspace", async () => {
    const workspace = newFolder();
    const wanted = python(workspace, ".venv/bin/python");
    const launch = await chooseLaunch(
      { ...noSettings, pythonPath: ".venv/bin/python" },
      around([], { workspaceFolders: [workspace] }),
    );
    assert.equal(launch.command, wanted);
  });

  it("name a server on PATH", async () => {
    const folder = newFolder();
    const wanted = python(folder, "lexls");
    const { command, args } = await chooseLaunch({ ...noSettings, serverPath: "lexls" }, around([folder]));
    assert.deepEqual([command, ...args], [wanted, "serve"]);
  });

  it("choose the bundled Python over an installed one", async () => {
    const folder = newFolder();
    python(folder, "python3");
    const { command } = await chooseLaunch({ ...noSettings, useBundledPython: true }, around([folder]));
    assert.equal(command, process.execPath);
  });

  it("are never passed over in silence", async () => {
    const folder = newFolder();
    python(folder, "python3");
    const pythonPath = python(folder, "python2", "old");
    await assert.rejects(
      chooseLaunch({ ...noSettings, pythonPath }, around([folder])),
      /python2, which is not Python 3\.11/,
    );
    await assert.rejects(
      chooseLaunch({ ...noSettings, serverPath: "nope" }, around([folder])),
      /serverPath names nope, but/,
    );
  });
});

describe("choosing clangd", () => {
  const folder = newFolder();
  const [onPath, own, borrowed] = [
    python(folder, "clangd"),
    python(folder, "own"),
    python(folder, "borrowed"),
  ];

  it("takes our setting, then the clangd extension's, then PATH", () => {
    assert.equal(chooseClangd("own", borrowed, around([folder])), own);
    assert.equal(chooseClangd("", borrowed, around([folder])), borrowed);
    assert.equal(chooseClangd("", "/no/such/clangd", around([folder])), onPath);
    assert.equal(chooseClangd("", undefined, around([])), null);
  });

  it("never reads a relative path from the workspace", () => {
    const workspace = newFolder();
    python(workspace, "no-such-tools/clangd");
    const chosen = chooseClangd(
      "no-such-tools/clangd",
      undefined,
      around([], { workspaceFolders: [workspace] }),
    );
    assert.equal(chosen, path.join(os.homedir(), "no-such-tools/clangd"));
  });

  it("names none in an untrusted workspace", () =>
    assert.equal(chooseClangd(own, borrowed, around([folder], { trusted: false })), null));
});

describe("an untrusted workspace", () => {
  const workspace = newFolder();
  const held = python(workspace, "bin/python3");
  const untrusted = { workspaceFolders: [workspace], trusted: false };

  it("has none of its programs run, though PATH or a link leads there", async () => {
    const [linking, outside] = [newFolder(), newFolder()];
    symlinkSync(held, path.join(linking, "python3"));
    const wanted = python(outside, "python3");
    const launch = await chooseLaunch(noSettings, around([path.dirname(held), linking, outside], untrusted));
    assert.equal(launch.command, wanted);
    assert.equal(launch.options.env.PATH, [linking, outside].join(path.delimiter));
    assert.ok(!existsSync(`${held}.ran`));
  });

  it("has none run that the Python extension selected there", async () => {
    const selectedPython = () => Promise.resolve(held);
    assert.equal(await findPython(around([], { ...untrusted, selectedPython })), undefined);
    assert.ok(!existsSync(`${held}.ran`));
  });

  it("is refused as the target of the user's own setting", async () => {
    for (const setting of ["pythonPath", "serverPath"]) {
      await assert.rejects(
        chooseLaunch({ ...noSettings, [setting]: "bin/python3" }, around([], untrusted)),
        /not trusted/,
      );
    }
    assert.ok(!existsSync(`${held}.ran`));
  });
});
