// Cuts ranges of replicates or simulations into pieces, and keeps an executor busy with them.
import type { Plugins } from "../inference/user-code.js";
import type { Span } from "../study/running/replicates.js";
import { runTask, type TaskArguments, type TaskName, type Timed } from "./tasks.js";

/** Somewhere that tasks run: this thread, a pool of threads, or a queue. */
export interface Executor {
  /** How many tasks to have under way at once. It may change as workers come and go. */
  readonly slots: number;
  /** How long a task should take to be worth its trip. */
  readonly taskSeconds: number;
  run<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>>;
}

export const LOCAL_TASK_SECONDS = 0.05;

export function thisThread(plugins: Plugins): Executor {
  return { slots: 1, taskSeconds: LOCAL_TASK_SECONDS, run: async (name, args) => runTask(name, args, plugins) };
}

export interface Progress {
  done: number;
  total: number;
}

export interface RunControls<Report = Progress> {
  onProgress?(progress: Report): void;
  signal?: AbortSignal;
}

/** A span that is yet to be cut, with any limits on the size of its pieces. */
export interface Work extends Span {
  fewest?: number | undefined;
  most?: number;
}

/** A new cell may be far dearer than the last, so it starts with no more than this. */
const CAUTIOUS_COUNT = 8;
const LONGEST_TASK_SECONDS = 5;

/** Hands out spans sized by how long earlier ones took. Results do not depend on the sizes. */
export class Slicer {
  private readonly start = performance.now();
  private readonly pending: Work[];
  private last: (Span & { seconds: number }) | undefined;

  constructor(spans: readonly Work[]) {
    this.pending = spans.map((span) => ({ ...span })).reverse();
  }

  next(taskSeconds: number): Span | undefined {
    const span = this.pending.at(-1);
    if (!span) return undefined;
    const count = Math.min(
      span.count,
      span.most ?? Infinity,
      Math.max(span.fewest ?? 1, this.countFor(span.cell, taskSeconds)),
    );
    const slice = { cell: span.cell, first: span.first, count };
    span.first += count;
    span.count -= count;
    if (span.count === 0) this.pending.pop();
    return slice;
  }

  record(span: Span, seconds: number): void {
    // A late report of an earlier, smaller span says less than what is already known.
    const { last } = this;
    if (!last || span.cell > last.cell || (span.cell === last.cell && span.first > last.first))
      this.last = { ...span, seconds };
  }

  private countFor(cell: number, taskSeconds: number): number {
    if (!this.last) return 1;
    // Tasks lengthen as a run goes on, which keeps the journal of a long study short.
    const elapsed = (performance.now() - this.start) / 1000;
    const wanted = Math.max(taskSeconds, Math.min(LONGEST_TASK_SECONDS, elapsed / 100));
    const { count, seconds } = this.last;
    return Math.ceil(Math.min((count * wanted) / seconds, cell === this.last.cell ? 16 * count : CAUTIOUS_COUNT));
  }
}

/** Runs every span. `work` returns the seconds that its task took. */
export function runSpans(
  spans: readonly Work[],
  executor: Executor,
  work: (span: Span) => Promise<number>,
  signal?: AbortSignal,
): Promise<void> {
  const slicer = new Slicer(spans);
  let running = 0;
  let hasFailed = false;
  return abortable(
    new Promise((resolve, reject) => {
      const topUp = (): void => {
        while (!hasFailed && !signal?.aborted && running < executor.slots) {
          const span = slicer.next(executor.taskSeconds);
          if (!span) break;
          running++;
          work(span).then(
            (seconds) => {
              running--;
              slicer.record(span, seconds);
              topUp();
            },
            (error: unknown) => {
              hasFailed = true;
              reject(error);
            },
          );
        }
        if (running === 0 && !signal?.aborted) resolve();
      };
      topUp();
    }),
    signal,
  );
}

/** Rejects as soon as the signal fires, without waiting for the work. */
export function abortable<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
