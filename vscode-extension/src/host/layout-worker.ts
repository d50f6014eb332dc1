/** Turns each DOT text that it is sent into SVG, with Graphviz compiled to WebAssembly. */

import { parentPort } from "node:worker_threads";
import { instance } from "@viz-js/viz";

const graphviz = instance();

parentPort?.on("message", (dot: string) => {
  // A failure ends the thread, and reaches its parent as an error event.
  void graphviz.then((viz) => parentPort?.postMessage(viz.renderString(dot, { format: "svg" })));
});
