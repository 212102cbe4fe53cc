// Seeds, and the keys of random streams.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { optional, whole } from "../core/options.js";
import { withWorkspace } from "../core/workspace.js";

/** With the simulation's index, this names a random stream. */
export interface StreamKey {
  readonly seed: number;
  readonly cell: number;
  readonly replicate: number;
}

export function streamOfSeed(seed: number): StreamKey {
  return { seed, cell: 0, replicate: 0 };
}

export function seedOption(): z.ZodMiniOptional<z.ZodMiniNumber<number>> {
  return optional("seed of the random streams; drawn and reported if not given", whole(0, Number.MAX_SAFE_INTEGER));
}

export function drawSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

/** For unseeded calls that are to share a cached null. */
export const processSeed = /* @__PURE__ */ lazy(drawSeed);

/** The cells and replicates that are set aside, from the list in assembly/random/reserved.ts. */
export const reservedStreams = /* @__PURE__ */ lazy(() =>
  withWorkspace(({ kernels }) => ({
    sharedCell: kernels.SHARED_CELL.value,
    secondStageCell: kernels.SECOND_STAGE_CELL.value,
    sizingCell: kernels.SIZING_CELL.value,
    secondPatterns: kernels.SECOND_PATTERNS.value,
    samplePatterns: kernels.SAMPLE_PATTERNS.value,
  })),
);
