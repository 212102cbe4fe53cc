// What a summary function is of: the points alone, two of their types, their numbers, or the points over an intensity.
import { keyOfObject } from "../../core/cache.js";
import type { Warning } from "../../core/errors.js";
import { SUMMARIES } from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import { isList } from "../../core/records.js";
import { quoted } from "../../core/words.js";
import { checkEnoughPoints } from "../../geometry/coordinates.js";
import { ballMeasure, radiusHolding } from "../../geometry/measures.js";
import type { Pattern } from "../../geometry/pattern.js";
import { createField, overWindow, type RasterInput } from "../../geometry/raster.js";
import { checkPlanar, isSolid, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { broadBandwidth, checkBandwidth, createSmoother } from "../kernel.js";
import { codingOfNumbers, codingOfTypes, typesOf, withValues, type Coding } from "../marks/coded.js";
import { crossGStatistic, crossKStatistic, markKStatistic, ofType, ratioStatistic } from "../marks/statistics.js";
import {
  defaultReach,
  isOfNumbers,
  isOfPairs,
  plainFamily,
  theoreticalValue,
  type EstimatorOptions,
  type Family,
} from "./estimator.js";
import { intensitiesAt, intensityWarnings } from "./intensities.js";
import { fStatistic } from "./nearest.js";
import { pairCounts } from "./statistics.js";

/** What a conclusion says in place of "The points", and of their being clustered or regular. */
interface SelectionWords {
  readonly subject: string;
  trait(adjective: "clustered" | "regular"): string;
}

export interface SelectedPoints {
  /** What to measure. */
  readonly pattern: Pattern;
  /** How it came from marked points. */
  readonly coding?: Coding;
  /** The fewest points of any kind that the function rests on. */
  readonly fewest: number;
  /** Its weight when samples are pooled. */
  readonly weight: number;
  /** The points of type 0, which a shift moves. */
  readonly movers?: number;
  readonly reach: number;
  readonly warnings: Warning[];
  /** `keepsPairs` says that only the marks will change. */
  words?(keepsPairs: boolean): SelectionWords;
  family(keepsPairs: boolean): Family;
  /** For unrelated marks on uniform points. */
  theory(r: number): number;
}

export function isMarked({ summary, mark, from, to }: EstimatorOptions): boolean {
  return isOfNumbers(summary) || mark !== undefined || from !== undefined || to !== undefined;
}

/** The default range of marked pairs is cut to about this many, so that they can be kept between simulations. */
const PAIRS_WANTED = 2e7;

export function markedReach(
  { summary }: EstimatorOptions,
  { window, n }: Pick<Pattern, "window" | "n">,
  targets: number,
): number {
  if (!isOfPairs(summary)) return defaultReach(summary, window, targets);
  const affordable = isSolid(window)
    ? radiusHolding(window, (2 * PAIRS_WANTED) / n, n)
    : Math.sqrt((2 * PAIRS_WANTED * window.area) / Math.PI) / n;
  return Math.min(defaultReach(summary, window, n), affordable);
}

function eitherWay(subject: string, clustered: string, regular: string): SelectionWords {
  return { subject, trait: (adjective) => (adjective === "clustered" ? clustered : regular) };
}

function wordsOfOneType(label: string): SelectionWords {
  return { subject: `The points of type ${label}`, trait: (adjective) => `more ${adjective} than expected` };
}

function ofTypes(source: Pattern, options: EstimatorOptions): SelectedPoints {
  const { summary, from, to } = options;
  const types = typesOf(source, options.mark);
  if (from === undefined) {
    const numbers =
      source.marks?.[types.name] instanceof Float64Array ? ' For numbers, use summary "mark-correlation".' : "";
    throw new OptionError(
      ["from"],
      `is missing. Name the type to look from, such as ${quoted(types.labels[0])}; the association test takes all pairs of types.${numbers}`,
    );
  }
  const [first, second] = [types.codeOf("from", from), to === undefined ? undefined : types.codeOf("to", to)];
  const named = second === undefined || second === first ? [first] : [first, second];
  const coding = codingOfTypes(types, named, (code) => (code === first ? 0 : code === second ? 1 : 2));
  const pattern = coding.points;
  const { window, n } = pattern;
  const target = second === undefined ? "any" : Number(second !== first);
  const [movers, targets] = [types.counts[first], second === undefined ? n : types.counts[second]];
  if (target !== 1) checkEnoughPoints(`The ${summary} function of ${quoted(types.labels[first])}`, targets, 2);
  const [one, other] = [
    quoted(types.labels[first]),
    second === undefined ? "the points of any type" : quoted(types.labels[second]),
  ];
  return {
    pattern,
    coding: { ...coding, fewestOfType: target === 1 ? [1, 1] : target === 0 ? [2] : [1] },
    fewest: Math.min(movers, targets),
    weight: movers,
    movers,
    reach: markedReach(options, pattern, targets),
    warnings: types.warnings,
    words(keepsPairs) {
      // F is of one type's gaps, whatever it is looked at from.
      if (target === 0 || summary === "F") return wordsOfOneType(target === 1 ? other : one);
      if (!keepsPairs) return eitherWay(`${one} and ${other}`, "drawn together", "segregated");
      // Relabelling cannot show attraction: two types that each keep apart from their own kind are well mixed too.
      return target === 1
        ? eitherWay(`${one} and ${other}`, "more mixed than random labels", "less mixed than random labels")
        : eitherWay(`The points of type ${one}`, "more crowded than random labels", "less crowded than random labels");
    },
    family: (keepsPairs) => ({
      n: targets,
      k: (radii, correction, isByRings) =>
        crossKStatistic({ window, n, correction, keepsPairs }, radii, isByRings, 3, [[0, target]]),
      g: (radii, correction) => crossGStatistic(window, n, radii, correction, target),
      f: (radii, correction, locations) =>
        ofType(
          fStatistic(window, targets, radii, correction, locations),
          summary === "F" && target === "any" ? 0 : target,
        ),
    }),
    theory: (r) =>
      theoreticalValue(
        summary,
        window,
        summary === "F" && target === "any" ? movers : targets + Number(summary === "G" && target === 1),
        r,
      ),
  };
}

function ofNumbers(source: Pattern, options: EstimatorOptions): SelectedPoints {
  const { summary } = options;
  const stray = (["from", "to"] as const).find((name) => options[name] !== undefined);
  if (stray) throw new OptionError([stray], `is for types, and ${summary} is of numbers. Leave it out.`);
  const { warnings, ...coding } = codingOfNumbers(source, options.mark);
  const { mark: name, points: pattern } = coding;
  const {
    window,
    n,
    marks: { value: values },
  } = pattern;
  const mean = values.reduce((sum, value) => sum + value, 0) / n;
  const variance = values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0) / (n - 1);
  const isVariogram = summary === "mark-variogram";
  if (!isVariogram && (values.some((value) => value < 0) || mean === 0))
    throw new OptionError(
      ["mark"],
      `${quoted(name)} is ${mean === 0 ? "0 on average" : "negative in places"}, and ${summary} needs sizes. Use summary "mark-variogram".`,
    );
  const [high, low] = isVariogram ? ["unusually unlike", "unusually alike"] : ["unusually large", "unusually small"];
  const usual = isVariogram ? variance : 1;
  return {
    pattern,
    coding,
    fewest: n,
    weight: n,
    reach: markedReach(options, pattern, n),
    warnings,
    words: () => eitherWay(`Neighbours' values of ${quoted(name)}`, high, low),
    family: (keepsPairs) => ({
      ...plainFamily(window, n),
      k: (radii, correction, isByRings) =>
        markKStatistic({ window, n, correction, keepsPairs }, radii, isByRings, isVariogram ? "variogram" : "product"),
      divided: (smoothed, correction, isTest) =>
        ratioStatistic(
          smoothed(undefined),
          smoothed((radii) => pairCounts(window, n, radii, correction, true)),
          isTest ? usual : NaN,
        ),
    }),
    theory: (r) => (summary === "mark-K" ? ballMeasure(window, r) : usual),
  };
}

/** With `intensity` a raster or "kernel", which serve any pattern on the window. */
export function inhomogeneousFamily(window: Window, n: number, options: EstimatorOptions): Family {
  const { summary, intensity, bandwidth, intensityBandwidth } = options;
  checkPlanar(window, "The option intensity", "Leave it out; in a test, give a model with the trend as nullModel.");
  if (summary !== "K" && summary !== "L" && summary !== "pcf")
    throw new OptionError(
      ["intensity"],
      `is for K, L and pcf, and not for ${summary}. Leave it out; nullModel "trend" allows for a trend in any test.`,
    );
  if (isMarked(options))
    throw new OptionError(
      ["intensity"],
      'cannot be used with marks. Leave it out; nullModel "labels" holds whatever the intensity.',
    );
  const given = intensityBandwidth !== "auto" ? intensityBandwidth : summary === "pcf" ? "auto" : bandwidth;
  const width =
    intensity !== "kernel" ? 0 : given === "auto" ? broadBandwidth(window, n) : checkBandwidth(window, given);
  const surface =
    intensity === "kernel" || isList(intensity)
      ? undefined
      : overWindow(intensity as RasterInput, window, "The intensity");
  if (surface?.values.some((value, cell) => value < 0 && surface.areas[cell] > 0))
    throw new OptionError(["intensity"], "is negative in places. Give points per unit area.");
  const label = width > 0 ? `kernel ${width}` : surface && `raster ${keyOfObject(surface)}`;
  const located = (inner: Statistic): Statistic => ({
    ...inner,
    key: `${inner.key} with ${label}`,
    seconds: inner.seconds + 1e-4,
    create: (workspace) =>
      workspace
        .load(SUMMARIES)
        .createWithIntensity(
          inner.create(workspace),
          surface ? null : createSmoother(workspace, window, width),
          surface ? createField(workspace, window, surface) : null,
        ),
  });
  return {
    ...plainFamily(window, n),
    k(radii, correction, isByRings) {
      const inner = markKStatistic({ window, n, correction, keepsPairs: false }, radii, isByRings, "intensity");
      return isList(intensity) ? inner : located(inner);
    },
  };
}

export function selectPoints(source: Pattern, options: EstimatorOptions): SelectedPoints {
  const { summary } = options;
  const { x, y, z, window, n } = source;
  const bare = { x, y, n, window, warnings: [], ...(z && { z }) };
  const inhomogeneous = options.intensity !== undefined && inhomogeneousFamily(window, n, options);
  if (isMarked(options)) return (isOfNumbers(summary) ? ofNumbers : ofTypes)(source, options);
  const intensities = inhomogeneous && intensitiesAt(bare, options);
  return {
    pattern: intensities ? withValues(bare, intensities) : bare,
    fewest: n,
    weight: n,
    reach: defaultReach(summary, window, n),
    warnings: intensityWarnings(source, options),
    family: () => inhomogeneous || plainFamily(window, n),
    theory: (r) => theoreticalValue(summary, window, n, r),
  };
}
