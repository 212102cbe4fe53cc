// Refuses work that would take hours. Estimates come from operation counts, so that they are the same on any machine.
import type * as z from "zod/mini";
import { PpstatError } from "../core/errors.js";
import { positive, withDefault } from "../core/options.js";
import { duration, figure } from "../core/words.js";
import { withWorkspace } from "../core/workspace.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Statistic } from "./statistic.js";

export const SECONDS_PER_PAIR = 6e-9;
const SECONDS_PER_KEPT_PAIR = 1e-9;

export function timeLimitOption(): z.ZodMiniDefault<z.ZodMiniNumber<number>> {
  return withDefault("refuse work estimated to take more than this many seconds on one thread", positive(), 3600);
}

/** `remedy` says how to do less. */
export function checkWorkload(seconds: number, timeLimit: number, remedy: string): void {
  if (seconds <= timeLimit) return;
  throw new PpstatError(
    "too-much-work",
    `This would take about ${duration(seconds)} on one thread. ${remedy}, or allow it by raising timeLimit ` +
      `(--time-limit) to ${figure(1.1 * seconds, 2)}.`,
  );
}

/**
 * Estimates assume evenly spread points, and a tightly clustered pattern can have nearly all its pairs in reach. Each of the
 * `labellings` goes through the same pairs again.
 */
export function checkClosePairs(pattern: Pattern, { pairRadius }: Statistic, timeLimit: number, labellings = 0): void {
  const perPair = SECONDS_PER_PAIR + labellings * SECONDS_PER_KEPT_PAIR;
  if (pairRadius === undefined || (perPair * pattern.n * pattern.n) / 2 <= timeLimit) return;
  const pairs = withWorkspace((workspace) =>
    workspace.kernels.countCandidatePairs(
      uploadPattern(workspace, pattern),
      uploadWindow(workspace, pattern.window),
      pairRadius,
    ),
  );
  checkWorkload(
    perPair * pairs,
    timeLimit,
    `The points are very crowded: look at distances below ${figure(pairRadius)}, drop duplicates`,
  );
}
