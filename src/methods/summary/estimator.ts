// Which estimator the options ask for, with the defaults that depend on the window and the number of points.
import type * as z from "zod/mini";
import { autoOr, choice, gridShape, OptionError, positive, type Fields } from "../../core/options.js";
import { figure } from "../../core/words.js";
import { heightOf, shortSideOf, widthOf, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import {
  CORRECTIONS,
  fStatistic,
  gStatistic,
  jStatistic,
  kStatistic,
  lStatistic,
  pairCorrelationStatistic,
  reachOf,
  type Correction,
  type Radii,
  type TestLocations,
} from "./statistics.js";

const SUMMARIES = ["L", "K", "G", "F", "J", "pcf"] as const;
export type Summary = (typeof SUMMARIES)[number];

export function estimatorOptions() {
  return {
    summary: choice("the summary function", SUMMARIES),
    correction: choice("edge correction; auto is isotropic for L, K and pcf", ["auto", ...CORRECTIONS]),
    lattice: autoOr("columns and rows of the test locations of F and J", "[columns, rows]", gridShape(4096)),
    latticeOver: choice(
      "on a polygon that fills under a quarter of its bounding box, spread the automatic test locations over the window itself, or over the box",
      ["window", "box"],
    ),
    pcfBorder: choice(
      "the border-corrected pcf counts each ring of distances apart, or is the slope of the border-corrected K, which can be negative",
      ["rings", "difference"],
    ),
    bandwidth: autoOr("half-width of the kernel that smooths pcf", "a distance above 0", positive()),
  };
}

type EstimatorOptions = z.output<Fields<ReturnType<typeof estimatorOptions>>>;

function isOfPairs(summary: Summary): boolean {
  return summary === "L" || summary === "K" || summary === "pcf";
}

/** Out to 1,000 neighbours for pairs, and until a random pattern's G or F reaches 0.999, or for J 0.9. */
export function defaultReach(summary: Summary, window: Window, n: number): number {
  const neighbours = isOfPairs(summary) ? 1000 : (summary === "J" ? 1 : 3) * Math.LN10;
  return Math.min(
    shortSideOf(window) / (isOfPairs(summary) ? 4 : 2),
    Math.sqrt((neighbours * window.area) / (Math.PI * n)),
  );
}

const LATTICE_NODES = 128 * 128;
const MOST_BANDWIDTHS = 10_000;

/** Whether a lattice over the bounding box would leave the window under a quarter of its nodes. */
export function isSparse(window: Window): boolean {
  return window.area < (widthOf(window) * heightOf(window)) / 4;
}

function defaultLocations(window: Window, over: EstimatorOptions["latticeOver"]): TestLocations {
  if (over === "window" && isSparse(window)) return LATTICE_NODES;
  const side = Math.sqrt((widthOf(window) * heightOf(window)) / LATTICE_NODES);
  const count = (length: number): number => Math.max(1, Math.min(4096, Math.round(length / side)));
  return [count(widthOf(window)), count(heightOf(window))];
}

function checkCorrection(summary: Summary, correction: Correction, window: Window, reach: number): void {
  const refuse = (reason: string): never => {
    throw new OptionError(["correction"], `cannot be "${correction}" ${reason}`);
  };
  if (!isOfPairs(summary) && (correction === "isotropic" || correction === "translation")) {
    refuse(`for ${summary}. Use "border", "periodic" or "none".`);
  }
  if (correction !== "periodic") return;
  if (window.kind !== "rectangle") refuse("on a polygon. Use another correction.");
  const half = shortSideOf(window) / 2;
  if (reach > half * (1 + 1e-12))
    refuse(`beyond half the window's shorter side. Keep the distances below ${figure(half)}.`);
}

export interface Estimator {
  readonly statistic: Statistic;
  readonly correction: Correction;
}

/** `fallback` is the automatic correction of G, F and J. */
export function estimatorFor(
  options: EstimatorOptions,
  window: Window,
  n: number,
  radii: Radii,
  fallback: Correction,
): Estimator {
  const { summary } = options;
  const correction = options.correction !== "auto" ? options.correction : isOfPairs(summary) ? "isotropic" : fallback;
  const lattice = options.lattice === "auto" ? defaultLocations(window, options.latticeOver) : options.lattice;
  // Stoyan's rule of thumb.
  const bandwidth = options.bandwidth === "auto" ? 0.15 * Math.sqrt(window.area / n) : options.bandwidth;
  checkCorrection(summary, correction, window, reachOf(radii) + (summary === "pcf" ? bandwidth : 0));
  if (summary === "pcf") {
    if (reachOf(radii) > MOST_BANDWIDTHS * bandwidth) {
      throw new OptionError(
        ["bandwidth"],
        `is too small for these distances. Use at least ${figure(reachOf(radii) / MOST_BANDWIDTHS)}.`,
      );
    }
    return {
      correction,
      statistic: pairCorrelationStatistic(window, n, radii, correction, bandwidth, options.pcfBorder === "rings"),
    };
  }
  const make = { L: lStatistic, K: kStatistic, G: gStatistic, F: fStatistic, J: jStatistic }[summary];
  return { correction, statistic: make(window, n, radii, correction, lattice) };
}

/** By squaring, because `**` differs between JavaScript engines. */
function power(base: number, exponent: number): number {
  return exponent === 0 ? 1 : (exponent % 2 === 1 ? base : 1) * power(base * base, Math.floor(exponent / 2));
}

/** The function's value for n uniform points, if there were no edges (Ho and Chiu 2007, section 3). */
export function theoreticalValue(summary: Summary, window: Window, n: number, r: number): number {
  const outside = Math.max(0, 1 - (Math.PI * r * r) / window.area);
  if (summary === "G" || summary === "F") return 1 - power(outside, summary === "G" ? n - 1 : n);
  return summary === "L" ? r : summary === "K" ? Math.PI * r * r : 1;
}
