/** `lexls serve` for a machine with no Python. Node runs this, in a process of its own. */

import { startProgram, WorkerThread } from "./children";
import { fail, loadServer } from "./python";

const SIGNAL_EXITS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

async function serve(): Promise<number> {
  let spare: WorkerThread | undefined = new WorkerThread();
  const server = await loadServer();
  return server.serve({
    platform: process.platform,
    parentId: () => process.ppid,
    isRunning,
    listen(onChunk: (chunk?: Uint8Array) => void) {
      process.stdin.on("data", (chunk: Buffer) => onChunk(new Uint8Array(chunk)));
      for (const end of ["end", "error"]) process.stdin.once(end, () => onChunk());
    },
    write: (bytes: Uint8Array) => void process.stdout.write(bytes),
    startWorker(...listeners: Parameters<WorkerThread["connect"]>) {
      const worker = spare ?? new WorkerThread();
      spare = undefined;
      return worker.connect(...listeners);
    },
    spawn: startProgram,
  });
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

process.on("uncaughtException", fail);
process.stdout.on("error", () => process.exit(1));
// Only an orderly exit ends the programs that we started.
for (const [signal, code] of Object.entries(SIGNAL_EXITS)) process.on(signal, () => process.exit(code));
serve().then((code) => process.stdout.write("", () => process.exit(code)), fail);
