/** Threads and programs, which Node starts for a Python that cannot. */

import { spawn } from "node:child_process";
import os from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { openMailbox } from "./mailbox";

const BACKGROUND_PRIORITY = 10;

type Receiver = (bytes: Uint8Array) => void;

/** The worker's thread. It can be started before anyone listens, so that both Pyodides load at once. */
export class WorkerThread {
  private readonly box = openMailbox();
  private readonly thread = new Worker(path.join(__dirname, "worker.js"), {
    workerData: this.box.mailbox,
    transferList: [this.box.mailbox.port],
  });
  // An error, such as running out of memory, is followed by the exit.
  private readonly ended = new Promise((resolve) =>
    this.thread.on("exit", resolve).on("error", console.error),
  );

  connect(onMessage: Receiver, onExit: () => void) {
    this.thread.on("message", (message: Uint8Array) => onMessage(message));
    void this.ended.then(() => onExit());
    return { send: this.box.post, kill: () => void this.thread.terminate() };
  }
}

export function startProgram(
  argv: Iterable<string>,
  cwd: string | undefined,
  onChunk: Receiver,
  onExit: () => void,
) {
  const [command = "", ...args] = argv;
  const child = spawn(command, args, { cwd, stdio: ["pipe", "pipe", "ignore"], windowsHide: true });
  const kill = () => void child.kill("SIGKILL");
  // Pyodide refuses a Buffer.
  child.stdout.on("data", (chunk: Buffer) => onChunk(new Uint8Array(chunk)));
  // A program that cannot start, or that has stopped reading, is closed next.
  for (const part of [child, child.stdin]) part.on("error", kill);
  process.on("exit", kill);
  child.on("close", () => {
    process.off("exit", kill);
    onExit();
  });
  try {
    if (child.pid) os.setPriority(child.pid, BACKGROUND_PRIORITY);
  } catch {
    // It has ended already, or we run at a lower priority ourselves.
  }
  return { send: (bytes: Uint8Array) => void child.stdin.write(bytes), kill, pid: child.pid };
}
