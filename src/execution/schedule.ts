// Keeps an executor busy with the pieces of some spans.
import { LOCAL_TASK_SECONDS, Slicer, type Span, type Work } from "../core/spans.js";
import type { Plugins } from "../inference/user-code.js";
import { runTask, type TaskArguments, type TaskName, type Timed } from "./tasks.js";

/** Somewhere that tasks run: this thread, a pool of threads, or a queue. */
export interface Executor {
  /** How many tasks to have under way at once. It may change as workers come and go. */
  readonly slots: number;
  /** How long a task should take to be worth its trip. */
  readonly taskSeconds: number;
  run<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>>;
  /** For work that is known to be long: brings in all its threads, and says how many they are. Without this there is one. */
  allThreads?(): Promise<number>;
}

export function thisThread(plugins: Plugins): Executor {
  return { slots: 1, taskSeconds: LOCAL_TASK_SECONDS, run: async (name, args) => runTask(name, args, plugins) };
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
