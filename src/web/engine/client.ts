import type { Refusal } from "../../execution/tasks.js";
import { faultText, NOT_FETCHED } from "../page-words.js";
import { withCopies } from "../transfer.js";
import type { JOBS } from "./jobs.js";

type Jobs = typeof JOBS;

export type Failure = Pick<Refusal["refusal"], "message"> & Partial<Refusal["refusal"]>;

/** How a job ended. A cancelled one has neither a value nor a failure. */
export interface Outcome<Value> {
  value?: Value;
  failure?: Failure;
}

/** The smallest module that has a vector: one function that takes a v128. */
const SIMD_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

export function lacksSimd(): Outcome<never> | undefined {
  if (globalThis.WebAssembly?.validate(Uint8Array.from(SIMD_MODULE))) return undefined;
  return { failure: { message: "This browser lacks WebAssembly SIMD, or has it switched off. Use a later one." } };
}

/** A worker that keeps no state of its own, so that cancelling can simply end it, with the threads that it started. */
export class Engine {
  private worker: Worker | undefined;
  private readonly waiting = new Map<
    number,
    { onUpdate?(update: unknown): void; settle(outcome: Outcome<unknown>): void }
  >();
  private lastId = 0;
  private cancellations = 0;

  run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    onUpdate?: Parameters<Jobs[Name]>[1],
    ports: readonly Transferable[] = [],
  ): Promise<Outcome<Awaited<ReturnType<Jobs[Name]>>>> {
    const id = ++this.lastId;
    const [worker, transfer] = [(this.worker ??= this.start()), [...ports]];
    void withCopies(input, transfer).then((copy) => worker.postMessage({ id, name, input: copy }, transfer));
    return new Promise((settle) => this.waiting.set(id, { onUpdate, settle } as never));
  }

  /** A job that must wait for something, and is not begun if it is cancelled meanwhile. */
  async after<Needed, Value>(
    needed: Promise<Needed>,
    job: (value: Needed) => Promise<Outcome<Value>>,
  ): Promise<Outcome<Value>> {
    const before = this.cancellations;
    const value = await needed;
    return before === this.cancellations ? job(value) : {};
  }

  cancel(failure?: Failure): void {
    this.cancellations++;
    if (this.waiting.size === 0) return;
    this.worker?.terminate();
    this.worker = undefined;
    for (const { settle } of this.waiting.values()) settle(failure ? { failure } : {});
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onerror = ({ message }) => this.cancel({ message: message ? faultText(message) : NOT_FETCHED });
    worker.onmessage = ({
      data,
    }: MessageEvent<Outcome<unknown> & { id: number; update?: unknown; fault?: string }>) => {
      const job = this.waiting.get(data.id);
      if ("update" in data) return job?.onUpdate?.(data.update);
      // A worker remembers that a module could not be fetched, so the next try needs a new one.
      if (data.fault !== undefined) return this.cancel({ message: faultText(data.fault) });
      this.waiting.delete(data.id);
      job?.settle(data);
    };
    return worker;
  }
}
