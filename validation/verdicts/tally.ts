// Rejections and warnings, counted over direct calls of a test.
import { PpstatError, powerStudy, simulate, type Pattern, type Study, type TestResult } from "ppstat";
import { claim, points } from "../support.js";
import type { Case } from "./models.js";

export const PATTERNS = 1000;

/** In percent: of all patterns, but for `warnedAlarms`, which is of the rejected ones. */
export interface Rates {
  readonly rejected: number;
  readonly warned: number;
  readonly warnedAlarms: number;
  readonly unanswered: number;
}

const DOUBTS = ["wide-clusters", "small-variance", "maybe-hotspots"];

export function ratesOf(
  { model, window }: Pick<Case, "model" | "window">,
  test: (pattern: Pattern, seed: number) => TestResult,
  patterns = PATTERNS,
): Rates {
  let [rejected, warned, warnedAlarms, unanswered] = [0, 0, 0, 0];
  for (let k = 0; k < patterns; k++) {
    const seed = 500_000 + k;
    try {
      const { reject, warnings } = test(simulate(model as Parameters<typeof simulate>[0], window, { seed }), seed);
      const isWarned = warnings.some(({ code }) => DOUBTS.includes(code));
      rejected += Number(reject);
      warned += Number(isWarned);
      warnedAlarms += Number(reject && isWarned);
    } catch (error) {
      if (!(error instanceof PpstatError)) throw error;
      // A pattern with no points to speak of is no failure of the test.
      unanswered += Number(error.code !== "too-few-points");
    }
  }
  const percent = (count: number): number => (100 * count) / patterns;
  return {
    rejected: percent(rejected),
    warned: percent(warned),
    warnedAlarms: (100 * warnedAlarms) / Math.max(1, rejected),
    unanswered: percent(unanswered),
  };
}

/** In percent, for a study of one test on a built-in model or one of our own. */
export function rateInStudy(
  { model, window }: Pick<Case, "model" | "window">,
  settings: Pick<Study, "seed" | "replicates" | "tests">,
): number {
  const isOwn = typeof model === "function";
  const study = { version: 1, ...settings, window, models: [isOwn ? { model: "own" } : model] } as const;
  return points(powerStudy(study, { plugin: { models: isOwn ? { own: model } : {} } }).rows[0]);
}

/** A claim about each case, which names those that break it. */
export function claimOfEach<Row extends { name: string }>(
  text: string,
  rows: readonly Row[],
  holds: (row: Row) => boolean,
): void {
  const exceptions = rows.filter((row) => !holds(row)).map(({ name }) => name);
  claim(exceptions.length === 0 ? text : `${text}, but for ${exceptions.join("; ")}`, exceptions.length === 0);
}

export function claimWarnings(rows: readonly (Case & Rates)[]): void {
  claimOfEach(
    "where the size is over 8%, a warning comes with at least half of the false alarms",
    rows,
    ({ rejected, warnedAlarms }) => rejected <= 8 || warnedAlarms >= 50,
  );
  claimOfEach(
    "under 10% of Poisson and Thomas 2% patterns get a warning",
    rows.filter(({ name }) => /^(Poisson|Thomas 2%)/.test(name)),
    ({ warned }) => warned < 10,
  );
}
