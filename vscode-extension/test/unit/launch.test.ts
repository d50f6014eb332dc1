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
import { chooseLaunch, findPython, type Surroundings } from "../../src/host/launch";

const scratch = realpathSync(mkdtempSync(path.join(os.tmpdir(), "lexls-launch-")));
after(() => rmSync(scratch, { recursive: true }));

const newFolder = () => mkdtempSync(path.join(scratch, "a folder "));
const noSettings = { pythonPath: "", serverPath: "" };

/** A stand-in that answers the probe as a Python of that age would, and leaves a mark when it is run. */
function python(
  folder: string,
  name: string,
  age: "new" | "old" | "broken" = "new",
  behind?: string,
): string {
  const file = path.join(folder, name);
  const answer = { new: `echo '${JSON.stringify(behind ?? file)}'`, old: "", broken: "exit 9" }[age];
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

  it("says what to install when there is none", () =>
    assert.rejects(
      chooseLaunch(noSettings, around([newFolder()])),
      /needs Python 3\.11 or later.*python\.org/,
    ));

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
