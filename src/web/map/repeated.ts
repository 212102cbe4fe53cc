/** Work that is asked for faster than it can be done. Requests that come while it runs make it run once more. */
export class Repeated {
  private running: Promise<void> | undefined;
  /** Whether the run under way is already out of date. */
  isStale = false;

  constructor(private readonly work: () => Promise<void>) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  /** Settles once no request is left. */
  request(): Promise<void> {
    this.isStale = true;
    return (this.running ??= this.run());
  }

  private async run(): Promise<void> {
    try {
      // Requests that are made together share a run.
      await Promise.resolve();
      while (this.isStale) {
        this.isStale = false;
        await this.work();
      }
    } finally {
      this.running = undefined;
    }
  }
}
