// The page's end of the map's worker.
import type { InputFile } from "../../io/tables/table.js";
import { faultText, NOT_FETCHED } from "../page-words.js";
import { withCopies } from "../transfer.js";
import type { FileId, Service } from "./messages.js";

type Input<Name extends keyof Service> = Parameters<Service[Name]>[0];
type Output<Name extends keyof Service> = Awaited<ReturnType<Service[Name]>>;

export class Channel {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (value: unknown) => void>();
  private readonly files = new Map<InputFile, FileId>();
  private lastId = 0;

  constructor(private readonly onFault: (message: string) => void) {}

  /** Undefined if the worker fails or is ended. */
  ask<Name extends keyof Service>(
    name: Name,
    input: Input<Name>,
    transfer: Transferable[] = [],
  ): Promise<Output<Name> | undefined> {
    const id = ++this.lastId;
    (this.worker ??= this.start()).postMessage({ id, name, input }, transfer);
    return new Promise((resolve) => this.waiting.set(id, resolve as (value: unknown) => void));
  }

  /** Leaves the worker with just these files. It is sent only those that it lacks. */
  async share(files: readonly (InputFile | undefined)[]): Promise<ReadonlyMap<InputFile, FileId>> {
    for (const [file, id] of this.files) {
      if (files.includes(file)) continue;
      this.files.delete(file);
      void this.ask("forget", id);
    }
    for (const file of files) {
      if (!file || this.files.has(file)) continue;
      const transfer: Transferable[] = [];
      const copy = await withCopies(file, transfer);
      const id = ++this.lastId;
      this.files.set(file, id);
      void this.ask("keep", { id, file: copy }, transfer);
    }
    return this.files;
  }

  /** Stops whatever the worker is doing, and frees its memory. The next request starts another. */
  end(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.files.clear();
    for (const resolve of this.waiting.values()) resolve(undefined);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(new URL("./worker/map-worker.ts", import.meta.url), { type: "module" });
    worker.onerror = () => {
      this.end();
      this.onFault(NOT_FETCHED);
    };
    worker.onmessage = ({ data }: MessageEvent<{ id: number; value?: unknown; fault?: string }>) => {
      if (data.fault) this.onFault(faultText(data.fault));
      this.waiting.get(data.id)?.(data.value);
      this.waiting.delete(data.id);
    };
    return worker;
  }
}
