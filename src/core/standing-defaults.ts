// Defaults that stand in for today's while a plug-in runs, so that its own calls of ppstat resume old work as it began.
import { definedIn, isRecord } from "./records.js";

/** The calls other than tests whose defaults have changed. A palette is the colour table of a raster that is read. */
export type OtherCall = "pattern" | "read" | "palette" | "raster" | "intensity" | "fit";

/** Takes the name of a call and the options that it was given. */
export type StandingDefaults = (call: string, given: Readonly<Record<string, unknown>>) => object;

/** A plug-in imports the package for itself, and that may be another copy than the one that runs the study. */
const SLOT = /* @__PURE__ */ Symbol.for("ppstat standing defaults");
const shared = globalThis as { [SLOT]?: StandingDefaults | undefined };

export function underDefaults<Result>(defaults: StandingDefaults, run: () => Result): Result {
  const before = shared[SLOT];
  shared[SLOT] = defaults;
  try {
    return run();
  } finally {
    shared[SLOT] = before;
  }
}

/** For loading a plug-in, while nothing else runs on the thread. */
export async function underDefaultsUntil<Result>(
  defaults: StandingDefaults,
  run: () => Promise<Result>,
): Promise<Result> {
  const before = shared[SLOT];
  shared[SLOT] = defaults;
  try {
    return await run();
  } finally {
    shared[SLOT] = before;
  }
}

/** Options that are no record are left for their schema to refuse. */
export function withStandingDefaults(call: OtherCall | { readonly name: string }, given: unknown): unknown {
  const defaults = shared[SLOT];
  if (!defaults || !(given === undefined || isRecord(given))) return given;
  const own = definedIn(given ?? {});
  return { ...defaults(typeof call === "string" ? call : call.name, own), ...own };
}
