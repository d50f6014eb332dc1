/** The thread that builds automata, with a Pyodide of its own. */

import { parentPort, workerData } from "node:worker_threads";
import { type Mailbox, take } from "./mailbox";
import { fail, loadServer } from "./python";

loadServer()
  .then((server) =>
    server.work({
      take: (milliseconds: number) => take(workerData as Mailbox, milliseconds),
      send: (message: Uint8Array) => parentPort?.postMessage(message),
    }),
  )
  .catch(fail);
