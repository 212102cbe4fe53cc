// How a caller watches long work, and stops it.
import * as z from "zod/mini";
import { fields, parseOptions } from "./options.js";

export interface Progress {
  done: number;
  total: number;
}

export interface RunControls<Report = Progress> {
  onProgress?(progress: Report): void;
  signal?: AbortSignal;
}

/** Refuses unknown options. The values of `others` are checked where they are used. */
export function checkControls(options: unknown, ...others: string[]): void {
  const shape = {
    onProgress: z.optional(z.custom((value) => typeof value === "function", "must be a function.")),
    signal: z.optional(z.instanceof(AbortSignal, { error: "must be an AbortSignal." })),
    ...Object.fromEntries(others.map((name) => [name, z.optional(z.unknown())])),
  };
  parseOptions(fields(shape), options);
}
