// Which estimator the options ask for, with the defaults that depend on the window and the number of points.
import * as z from "zod/mini";
import { autoOr, choice, gridShape, OptionError, positive, type Fields } from "../../core/options.js";
import { isList } from "../../core/records.js";
import { rasterOr } from "../../geometry/raster.js";
import { markOptions } from "../marks/coded.js";
import { figure } from "../../core/words.js";
import { ballMeasure, cubeRoot, limitingSideOf, measureOf, radiusHolding, spacingOf } from "../../geometry/measures.js";
import { heightOf, isSolid, shortSideOf, widthOf, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { fStatistic, gStatistic, jOf, type TestLocations } from "./nearest.js";
import { CORRECTIONS, lOf, pairCorrelationOf, pairCounts, reachOf, type Correction, type Radii } from "./statistics.js";

const SUMMARIES = ["L", "K", "G", "F", "J", "pcf", "mark-K", "mark-correlation", "mark-variogram"] as const;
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
    bandwidth: autoOr(
      "half-width of the kernel that smooths pcf and the mark functions",
      "a distance above 0",
      positive(),
    ),
    ...markOptions("the type to look from", "the type to look for; the default is any"),
    intensity: z.optional(
      rasterOr<"kernel" | ArrayLike<number>>(
        "for inhomogeneous K, L and pcf: a raster, kernel for an estimate, or a value for each point",
        ', "kernel" or a value for each point',
        (value) => value === "kernel" || isList(value),
      ),
    ),
    intensityBandwidth: autoOr(
      "standard deviation of that estimate's kernel; auto follows the number of points",
      "a distance above 0",
      positive(),
    ),
  };
}

export type EstimatorOptions = z.output<Fields<ReturnType<typeof estimatorOptions>>>;

export function isOfPairs(summary: Summary): boolean {
  return summary !== "G" && summary !== "F" && summary !== "J";
}

export function isOfNumbers(summary: Summary): boolean {
  return summary.startsWith("mark-");
}

/** Whether it describes each distance alone, and not all shorter ones too. */
export function isSmoothed(summary: Summary): boolean {
  return summary === "pcf" || summary === "mark-correlation" || summary === "mark-variogram";
}

/** Out to 1,000 neighbours for pairs, and until a random pattern's G or F reaches 0.999, or for J 0.9. */
export function defaultReach(summary: Summary, window: Window, n: number): number {
  const neighbours = isOfPairs(summary) ? 1000 : (summary === "J" ? 1 : 3) * Math.LN10;
  return Math.min(limitingSideOf(window) / (isOfPairs(summary) ? 4 : 2), radiusHolding(window, neighbours, n));
}

/** The share of a slab's depth out to which each correction can be trusted. The others serve beyond the depth too. */
const SHARE_OF_DEPTH: Partial<Record<Correction, number>> = { translation: 0.75, periodic: 0.4, border: 0.4 };

/** An automatic range, cut to what the correction can do in a thin slab. */
export function reachWith(correction: Correction, window: Window, reach: number): number {
  return isSolid(window) ? Math.min(reach, shortSideOf(window) * (SHARE_OF_DEPTH[correction] ?? Infinity)) : reach;
}

const LATTICE_NODES = 128 * 128;
const MOST_BANDWIDTHS = 10_000;

/** Whether a lattice over the bounding box would leave the window under a quarter of its nodes. */
export function isSparse(window: Window): boolean {
  return window.area < (widthOf(window) * heightOf(window)) / 4;
}

function defaultLocations(window: Window, over: EstimatorOptions["latticeOver"]): TestLocations {
  if (over === "window" && isSparse(window)) return LATTICE_NODES;
  const boxArea = widthOf(window) * heightOf(window);
  const side = isSolid(window)
    ? spacingOf(window, (LATTICE_NODES * window.area) / boxArea)
    : Math.sqrt(boxArea / LATTICE_NODES);
  const count = (length: number): number => Math.max(1, Math.min(4096, Math.round(length / side)));
  return [count(widthOf(window)), count(heightOf(window))];
}

export function checkCorrection(summary: Summary, correction: Correction, window: Window, reach: number): void {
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

type KAt = (radii: Radii) => Statistic;

/** The three estimates from which every summary function is made. */
export interface Family {
  /** The number of points that are looked for, which sets the automatic bandwidth. */
  readonly n: number;
  k(radii: Radii, correction: Correction, isByRings: boolean): Statistic;
  g(radii: Radii, correction: Correction): Statistic;
  f(radii: Radii, correction: Correction, locations: TestLocations): Statistic;
  /** For a function that is the ratio of two smoothed ones. `smoothed` takes another K, or the family's own. */
  divided?(smoothed: (k: KAt | undefined) => Statistic, correction: Correction, isTest: boolean): Statistic;
}

export function plainFamily(window: Window, n: number): Family {
  return {
    n,
    k: (radii, correction, isByRings) => pairCounts(window, n, radii, correction, isByRings),
    g: (radii, correction) => gStatistic(window, n, radii, correction),
    f: (radii, correction, locations) => fStatistic(window, n, radii, correction, locations),
  };
}

/** A test measures data and simulations alike, so there G, F and J need no correction. */
export function correctionFor({ summary, correction }: EstimatorOptions, isTest: boolean): Correction {
  return correction !== "auto" ? correction : isOfPairs(summary) ? "isotropic" : isTest ? "none" : "border";
}

/** Stoyan's rule of thumb, for n points in an area or a volume. */
export function stoyanBandwidth(measure: number, n: number, inSpace: boolean): number {
  return inSpace ? 0.26 * cubeRoot(measure / n) : 0.15 * Math.sqrt(measure / n);
}

export function estimatorFor(
  options: EstimatorOptions,
  window: Window,
  family: Family,
  radii: Radii,
  isTest: boolean,
): Estimator {
  const { summary } = options;
  const correction = correctionFor(options, isTest);
  const lattice = options.lattice === "auto" ? defaultLocations(window, options.latticeOver) : options.lattice;
  const bandwidth =
    options.bandwidth === "auto" ? stoyanBandwidth(measureOf(window), family.n, isSolid(window)) : options.bandwidth;
  checkCorrection(summary, correction, window, reachOf(radii) + (isSmoothed(summary) ? bandwidth : 0));
  if (isSmoothed(summary)) {
    if (reachOf(radii) > MOST_BANDWIDTHS * bandwidth) {
      throw new OptionError(
        ["bandwidth"],
        `is too small for these distances. Use at least ${figure(reachOf(radii) / MOST_BANDWIDTHS)}.`,
      );
    }
    const own: KAt = (fine) => family.k(fine, correction, summary !== "pcf" || options.pcfBorder === "rings");
    const smoothed = (k = own): Statistic => pairCorrelationOf(window, radii, bandwidth, k);
    return { correction, statistic: family.divided?.(smoothed, correction, isTest) ?? smoothed() };
  }
  if (isOfPairs(summary)) {
    const k = family.k(radii, correction, false);
    return { correction, statistic: summary === "L" ? lOf(window, k) : k };
  }
  const [g, f] = [family.g(radii, correction), family.f(radii, correction, lattice)];
  return { correction, statistic: summary === "G" ? g : summary === "F" ? f : jOf(g, f) };
}

/** By squaring, because `**` differs between JavaScript engines. */
function power(base: number, exponent: number): number {
  return exponent === 0 ? 1 : (exponent % 2 === 1 ? base : 1) * power(base * base, Math.floor(exponent / 2));
}

/** The function's value for n uniform points, if there were no edges (Ho and Chiu 2007, section 3). */
export function theoreticalValue(summary: Summary, window: Window, n: number, r: number): number {
  const outside = Math.max(0, 1 - ballMeasure(window, r) / measureOf(window));
  if (summary === "G" || summary === "F") return 1 - power(outside, summary === "G" ? n - 1 : n);
  return summary === "L" ? r : summary === "K" ? ballMeasure(window, r) : 1;
}
