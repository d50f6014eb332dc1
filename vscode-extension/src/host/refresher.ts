/**
 * Runs a job on request, one run at a time. Requests that come during a run make one more run, so
 * typing never queues up work, and the last run sees the last state.
 */
export class Refresher {
  private running = false;
  private wanted = false;

  constructor(
    private readonly job: () => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  request(): void {
    this.wanted = true;
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    while (this.wanted) {
      this.wanted = false;
      await this.job().catch((error: unknown) => {
        if (!this.wanted) this.onError(error);
      });
    }
    this.running = false;
  }
}
