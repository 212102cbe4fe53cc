// A limit on a process's address space, as `ulimit -v` sets on shared clusters. It counts memory that is only reserved, and
// V8 reserves far more than it uses.
import { PpstatError } from "./errors.js";

export const MEGABYTE = 2 ** 20;
export const WASM_PAGE_BYTES = 2 ** 16;
export const MOST_WASM_BYTES = 4096 * MEGABYTE;
/** With guard regions around a memory, the processor checks its bounds. */
const GUARDED_WASM_BYTES = 10 * 1024 * MEGABYTE;

export const WITHOUT_GUARDS = "--disable-wasm-trap-handler";
export const MOST_PAGES = "--wasm-max-mem-pages";

/** Undefined anywhere but in Node on Linux, where alone such a limit is enforced. */
function numberInProc(file: string, pattern: RegExp): number | undefined {
  const { process } = globalThis as Partial<typeof globalThis>;
  if (process?.platform !== "linux") return undefined;
  try {
    const digits = pattern.exec(process.getBuiltinModule("node:fs").readFileSync(`/proc/self/${file}`, "latin1"))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}

/** In bytes. Undefined if there is none. */
export function addressLimit(): number | undefined {
  return numberInProc("limits", /^Max address space +(\d+)/m);
}

export function addressesInUse(): number {
  return 1024 * (numberInProc("status", /^VmSize:\s*(\d+)/m) ?? 0);
}

/** What each WebAssembly memory reserves, by the flags that Node was started with. */
export function wasmReservation(): number {
  const flags = [globalThis.process.env.NODE_OPTIONS, ...globalThis.process.execArgv].join(" ");
  if (!flags.includes(WITHOUT_GUARDS)) return GUARDED_WASM_BYTES;
  const pages = new RegExp(`${MOST_PAGES}=(\\d+)`).exec(flags)?.[1];
  return Math.min(MOST_WASM_BYTES, Number(pages ?? Infinity) * WASM_PAGE_BYTES);
}

export function limitInWords(limit: number): string {
  return `This process may address only ${(limit / 1024 / MEGABYTE).toFixed(1)} GB (ulimit -v)`;
}

/** For a memory or a thread that could not even be started. */
export function noRoomToStart(what: string, cause?: unknown): PpstatError {
  const limit = addressLimit();
  const message =
    limit === undefined
      ? `There is not enough memory for ${what}. Close other programs, or use fewer threads.`
      : `${limitInWords(limit)}, which leaves no room for ${what}. Raise that limit, or start Node with ${WITHOUT_GUARDS} ${MOST_PAGES}=8192.`;
  return new PpstatError("out-of-memory", message, { cause });
}

const startedLibraries = new Set<string>();

/** Call before loading a library that has its own memory. Emscripten's loader fails where no caller can catch it. */
export function checkRoomForLibrary(name: string): void {
  const limit = startedLibraries.has(name) ? undefined : addressLimit();
  // A memory without guards makes do with less than it asks for.
  if (limit !== undefined && wasmReservation() === GUARDED_WASM_BYTES && limit - addressesInUse() < GUARDED_WASM_BYTES)
    throw noRoomToStart(name);
  startedLibraries.add(name);
}

/** The error to throw, if the engine failed for want of memory. */
export function asOutOfMemory(error: unknown): PpstatError | undefined {
  if (!(error instanceof Error) || error instanceof PpstatError) return undefined;
  if (/WebAssembly.*(out of memory|could not allocate)/i.test(error.message))
    return noRoomToStart("WebAssembly", error);
  if (!/^Array buffer allocation failed|^Failed to allocate memory/.test(error.message)) return undefined;
  const limit = addressLimit();
  const message =
    limit === undefined
      ? "There is not enough memory for this. Use less data."
      : `${limitInWords(limit)}, which is too little for this. Raise that limit, or use less data.`;
  return new PpstatError("out-of-memory", message, { cause: error });
}
