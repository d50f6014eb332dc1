/** The parts around Pyodide. .ci/editors runs the server's own tests on the whole. */

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { startProgram } from "../../src/pyodide/children";
import { openMailbox, take } from "../../src/pyodide/mailbox";
import { pythonEnvironment } from "../../src/pyodide/paths";

describe("the worker's mailbox", () => {
  it("gives messages in order, and then nothing", () => {
    const { mailbox, post } = openMailbox();
    for (const byte of [1, 2]) post(Uint8Array.of(byte));
    assert.deepEqual(
      [-1, 0, 0, 5].map((milliseconds) => take(mailbox, milliseconds)?.[0]),
      [1, 2, undefined, undefined],
    );
    mailbox.port.close();
  });
});

describe("a program started for Python", () => {
  it("is written to, read from and ended", async () => {
    const chunks: Uint8Array[] = [];
    await new Promise<void>((ended) => {
      const program = startProgram(
        ["cat"],
        undefined,
        (chunk) => {
          chunks.push(chunk);
          program.kill();
        },
        ended,
      );
      program.send(Uint8Array.of(7));
    });
    assert.deepEqual(chunks, [Uint8Array.of(7)]);
  });

  it("counts as ended if it cannot start", async () => {
    let pid: number | undefined = 0;
    await new Promise<void>((ended) => {
      const program = startProgram(["/no/such/program"], undefined, () => assert.fail(), ended);
      program.send(Uint8Array.of(7));
      pid = program.pid;
    });
    assert.equal(pid, undefined);
  });
});

describe("Python's environment", () => {
  it("has Windows' folders on the mounted drives, and nothing that could steer Python", () => {
    const env = { HOME: "C:\\Users\\A b", PATH: "C:\\Windows", PYTHONPATH: "C:\\work" };
    assert.deepEqual(pythonEnvironment(env, "win32"), { HOME: "/c:/Users/A b", PATH: "" });
  });
});
