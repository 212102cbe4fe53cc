// The distances at which a summary function is estimated, and why it may have no value at some.
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { figure } from "../../core/words.js";
import { isSolid, shortSideOf, type Window } from "../../geometry/window.js";
import { isSmoothed, type Summary } from "./estimator.js";
import type { Correction, Radii } from "./statistics.js";

export const DEFAULT_STEPS = 128;
export const MOST_STEPS = 100_000;

/** Why a function has no value beyond some distance. */
export function rangeCutWarning(summary: Summary, correction: Correction, firstUndefined: number): Warning {
  const causes = [
    summary === "J" && "F reaches 1",
    correction === "border" && "the border correction leaves nothing to count",
  ];
  const cause =
    causes.filter(Boolean).join(" or ") ||
    (isSmoothed(summary) ? "no pair of points lies" : "no test location lies in the window");
  return {
    code: "range-cut",
    message: `The range of ${summary} was cut before ${figure(firstUndefined)}, where ${cause}.`,
  };
}

export function neverDefined(summary: Summary, correction: Correction, shortest: number): PpstatError {
  const { message } = rangeCutWarning(summary, correction, shortest);
  return new PpstatError(
    "undefined-statistic",
    `${message} That leaves no distance. Use shorter ones, or another correction.`,
  );
}

/** No pair in a slab shows a step longer than its depth across it, and the translation correction cannot make up for those. */
export function beyondDepthWarnings(correction: Correction, window: Window, longest: number): Warning[] {
  if (correction !== "translation" || !isSolid(window) || longest <= shortSideOf(window)) return [];
  const message = `The translation correction gives too little beyond ${figure(shortSideOf(window))}, the window's shortest side. Use "isotropic", or shorter distances.`;
  return [{ code: "beyond-depth", message }];
}

/** Evenly spaced radii need no table. */
export function radiiFrom(r: readonly number[]): Radii {
  const disorder = r.findIndex((each, k) => k > 0 && each <= r[k - 1]);
  if (disorder >= 0)
    throw new OptionError(["r"], `must ascend, but ${r[disorder]} follows ${r[disorder - 1]}. Sort it.`);
  return r[0] > 0 && r.every((each, k) => each === (k + 1) * r[0]) ? { step: r[0], count: r.length } : r;
}
