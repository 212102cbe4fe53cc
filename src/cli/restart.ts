// Under `ulimit -v` the command starts itself again, since only flags at Node's start make V8 reserve less.
import {
  addressLimit,
  limitInWords,
  MEGABYTE,
  MOST_PAGES,
  MOST_WASM_BYTES,
  WASM_PAGE_BYTES,
  WITHOUT_GUARDS,
} from "../core/address-space.js";
import { note } from "./output.js";

/** Holds the id of the process that started this one again. */
const STARTER = "PPSTAT_STARTER";
const starter = process.env[STARTER];

export const isRestarted = starter === String(process.ppid);

/** What Node reserves before it does any work. */
const NODE_BYTES = 750 * MEGABYTE;
/** Heaps, file buffers and the memories of readers are given as much as this many of the kernels' memories. */
const OTHER_SHARES = 2;
/** Threads are given up before a memory gets smaller than this: those that were asked for less readily. */
const LEAST_WASM_BYTES = { asked: 128 * MEGABYTE, unasked: 512 * MEGABYTE };

const PASSED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"] as const;

/** Each memory reserves all that it may grow to, so the limit is shared out beforehand. */
function wasmBytesWithin(limit: number, args: readonly string[], cores: number): number {
  const asked = /\0--threads[=\0](\d+)/.exec(`\0${args.join("\0")}`)?.[1];
  const shareWith = (threads: number): number =>
    (limit - NODE_BYTES) / (1 + (threads > 1 ? threads : 0) + OTHER_SHARES);
  const share =
    asked === undefined
      ? Math.max(shareWith(cores), Math.min(shareWith(2), LEAST_WASM_BYTES.unasked))
      : shareWith(Number(asked));
  return Math.min(MOST_WASM_BYTES, Math.max(share, LEAST_WASM_BYTES.asked));
}

/** The standard streams, and any that the arguments name, as the shell's <(command) does. */
function streamsNamedIn(args: readonly string[]): (number | "ignore")[] {
  const { existsSync } = process.getBuiltinModule("node:fs");
  const named = args.flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(arg)?.[1] ?? []);
  const kept = [0, 1, 2, ...named.filter((stream) => existsSync(`/proc/self/fd/${stream}`)).map(Number)];
  return Array.from({ length: Math.max(...kept) + 1 }, (_, stream) => (kept.includes(stream) ? stream : "ignore"));
}

/** SIGKILL cannot be passed on, so the work ends once nobody waits for it. Work that lets no timer fire calls this. */
export function endIfAbandoned(): void {
  if (isRestarted && starter !== String(process.ppid)) process.kill(process.pid, "SIGKILL");
}

/** The exit code of the command, if it was run in another process. Undefined if it is to run in this one. */
export async function restartIfLimited(): Promise<number | undefined> {
  if (isRestarted) return void setInterval(endIfAbandoned, 500).unref();
  const limit = addressLimit();
  if (limit === undefined) return undefined;
  const { availableParallelism, constants } = process.getBuiltinModule("node:os");
  const args = process.argv.slice(1);
  const pages = Math.floor(wasmBytesWithin(limit, args, availableParallelism()) / WASM_PAGE_BYTES);
  const child = process
    .getBuiltinModule("node:child_process")
    .spawn(process.execPath, [WITHOUT_GUARDS, `${MOST_PAGES}=${pages}`, ...process.execArgv, ...args], {
      stdio: streamsNamedIn(args),
      // Each further arena of malloc reserves 64 MB.
      env: { ...process.env, MALLOC_ARENA_MAX: "1", [STARTER]: String(process.pid) },
    });
  for (const signal of PASSED_SIGNALS) process.on(signal, () => child.kill(signal));
  return new Promise<number | undefined>((resolve) => {
    child.on("error", () => child.pid === undefined && resolve(undefined));
    child.on("exit", (code, signal) => {
      if (signal === null) return resolve(code!);
      // V8 aborts when its own heap cannot grow.
      if (signal === "SIGABRT")
        note(`Error: ${limitInWords(limit)}, which is likely too little. Raise that limit, or give --threads 1.`);
      process.removeAllListeners(signal).kill(process.pid, signal);
      resolve(128 + constants.signals[signal]);
    });
  }).finally(() => PASSED_SIGNALS.forEach((signal) => process.removeAllListeners(signal)));
}
