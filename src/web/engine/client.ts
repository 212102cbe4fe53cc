import type { Refusal } from "../../execution/tasks.js";
import type { JOBS } from "./jobs.js";

type Jobs = typeof JOBS;

export type Failure = Pick<Refusal["refusal"], "message"> & Partial<Refusal["refusal"]>;

/** How a job ended. A cancelled one has neither a value nor a failure. */
export interface Outcome<Value> {
  value?: Value;
  failure?: Failure;
}

/** A worker that keeps no state of its own, so that cancelling can simply end it, with the threads that it started. */
export class Engine {
  private worker: Worker | undefined;
  private readonly waiting = new Map<
    number,
    { onUpdate?(update: unknown): void; settle(outcome: Outcome<unknown>): void }
  >();
  private lastId = 0;

  run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    onUpdate?: Parameters<Jobs[Name]>[1],
  ): Promise<Outcome<Awaited<ReturnType<Jobs[Name]>>>> {
    const id = ++this.lastId;
    (this.worker ??= this.start()).postMessage({ id, name, input });
    return new Promise((settle) => this.waiting.set(id, { onUpdate, settle } as never));
  }

  /** Does nothing if no job is under way. */
  cancel(failure?: Failure): void {
    if (this.waiting.size === 0) return;
    this.worker?.terminate();
    this.worker = undefined;
    for (const { settle } of this.waiting.values()) settle(failure ? { failure } : {});
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onerror = () =>
      this.cancel({
        message:
          "The computing engine could not run. It needs a browser with WebAssembly SIMD, and a page served over HTTP.",
      });
    worker.onmessage = ({ data }: MessageEvent<Outcome<unknown> & { id: number; update?: unknown }>) => {
      const job = this.waiting.get(data.id);
      if ("update" in data) return job?.onUpdate?.(data.update);
      this.waiting.delete(data.id);
      job?.settle(data);
    };
    return worker;
  }
}
