import { once } from "node:events";
import { Worker } from "node:worker_threads";

const PATIENCE_SECONDS = 20;

/** Lays out one graph at a time, in a thread: a dense graph must not hold up every other extension. */
export class Layout {
  private worker: Worker | undefined;
  private last: { dot: string; svg: Promise<string> } | undefined;

  constructor(private readonly workerScript: string) {}

  toSvg(dot: string): Promise<string> {
    if (this.last?.dot !== dot) this.last = { dot, svg: this.render(dot) };
    return this.last.svg;
  }

  dispose(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private async render(dot: string): Promise<string> {
    this.worker ??= new Worker(this.workerScript);
    this.worker.postMessage(dot);
    const signal = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
    try {
      const [svg] = (await once(this.worker, "message", { signal })) as [string];
      return svg;
    } catch (cause) {
      this.dispose();
      const why = signal.aborted ? `within ${PATIENCE_SECONDS} seconds` : `(${String(cause)})`;
      throw new Error(`Graphviz could not lay out this picture ${why}.`, { cause });
    }
  }
}
