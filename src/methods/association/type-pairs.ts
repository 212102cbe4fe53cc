// What the tests of all pairs of types share: their options, and one search for close pairs that gives every curve.
import type * as z from "zod/mini";
import { PpstatError, type Warning } from "../../core/errors.js";
import { autoOr, between, choice, OptionError, whole, withDefault, type Fields } from "../../core/options.js";
import { counted, quoted } from "../../core/words.js";
import type { CommonOptions } from "../../engine/options.js";
import { betweenTypesStatistic } from "../../estimators/marks/between-types.js";
import { codingOfTypes, typesOf, type Coded, type Coding, type Types } from "../../estimators/marks/coded.js";
import { compartmentsOf, markBeside, type Compartments } from "../../estimators/marks/compartments.js";
import { crossKStatistic, pairsAmong } from "../../estimators/marks/statistics.js";
import { checkCorrection, reachWith } from "../../estimators/summary/estimator.js";
import { CORRECTIONS } from "../../estimators/summary/statistics.js";
import { mapAxes } from "../../geometry/coordinates.js";
import { limitingSideOf, radiusHolding } from "../../geometry/measures.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Window } from "../../geometry/window.js";
import { MOST_TABLE_VALUES } from "../../inference/monte-carlo.js";
import type { Statistic } from "../../inference/statistic.js";
import type { Moving } from "../../nulls/null.js";
import type { PairSettings } from "./pair-ranks.js";
import { warningsFor } from "./words.js";

const [STEPS, FEWEST_STEPS, FEWEST_OF_A_TYPE] = [32, 8, 10];
const NEIGHBOURS = 50;
export const MOST_TYPES = 100;
const VALUES_WANTED = MOST_TABLE_VALUES / 2;

export function pairOptions() {
  return {
    rmax: autoOr(
      "the longest distance examined; auto reaches about 50 neighbours",
      "a distance above 0",
      between(1e-60, 1e60),
    ),
    steps: withDefault("number of evenly spaced distances; the default falls for over 60 types", whole(1, 1000), STEPS),
    correction: choice("edge correction", CORRECTIONS),
    fewestPoints: withDefault("types with fewer points are left out of the pairs", whole(1, 1e7), FEWEST_OF_A_TYPE),
  };
}

type PairOptions = z.output<Fields<ReturnType<typeof pairOptions>>> & CommonOptions & { mark?: string | undefined };

/** What each test's own options come to. */
export interface PairDesign {
  /** Whether each type is paired with itself too. */
  readonly hasOwnPairs: boolean;
  /** The option that names a column of compartments, and its value. */
  readonly compartments: readonly [option: string, column: string | undefined];
}

export function reachOfPairs(window: Window, n: number): number {
  return Math.min(limitingSideOf(window) / 4, radiusHolding(window, NEIGHBOURS, n));
}

/** Many pairs get more simulations, and fewer distances. */
export function impliedByTypes(
  given: Readonly<Record<string, unknown>>,
  pattern: Pattern | undefined,
  { hasOwnPairs, compartments: [, column] }: PairDesign,
): object {
  const { steps = STEPS, level = 0.05, fewestPoints = FEWEST_OF_A_TYPE } = given;
  if (!pattern) return {};
  const { counts } = typesOf(pattern, markBeside(pattern, given.mark, column));
  const types = counts.filter((count) => count >= Number(fewestPoints)).length;
  const pairs = (types * (types + 1)) / 2;
  const wanted = Math.min(10_000, pairs / Number(level), VALUES_WANTED / (pairs * Number(steps)));
  const simulations = Number(given.simulations ?? Math.max(1000, 1000 * Math.ceil(wanted / 1000)) - 1);
  // So many curves that their table would not fit get fewer distances. A shift adds one more column.
  const curves = hasOwnPairs ? pairs : pairs - types;
  const fitting = Math.floor((MOST_TABLE_VALUES / simulations - 1) / curves);
  return { simulations, ...(fitting >= FEWEST_STEPS && fitting < STEPS && { steps: fitting }) };
}

function commonTypes({ name, counts }: Types, fewestPoints: number, hasOwnPairs: boolean): number[] {
  const common = [...counts.keys()].filter((code) => counts[code] >= Math.max(fewestPoints, hasOwnPairs ? 2 : 1));
  if (common.length > MOST_TYPES)
    throw new OptionError(
      ["mark"],
      `${quoted(name)} has ${common.length} types, and the limit is ${MOST_TYPES}. Merge some, or raise fewestPoints.`,
    );
  if (common.length >= 2 || (hasOwnPairs && common.length === 1 && counts.length > 1)) return common;
  throw new PpstatError(
    "too-few-points",
    `Fewer than two types of ${quoted(name)} have ${counted(fewestPoints, "point")}. Check the column, or lower fewestPoints (--fewest-points).`,
  );
}

/** The pattern, a copy of it after it, and the copy's types after the pattern's. */
function doubled(points: Coded, types: number): Coded {
  const twice = (column: Float64Array, shift = 0): Float64Array => {
    const both = new Float64Array(2 * points.n);
    both.set(column);
    both.set(
      column.map((value) => value + shift),
      points.n,
    );
    return both;
  };
  return {
    ...mapAxes(points, twice),
    n: 2 * points.n,
    window: points.window,
    warnings: [],
    marks: { value: twice(points.marks.value, types) },
  };
}

export interface TypePairs {
  readonly coding: Coding;
  readonly moving: Moving;
  /** The points that are used, each once, with their types' places in `settings.types`. */
  readonly points: Coded;
  readonly compartments: Compartments | undefined;
  /** Each pair's cross-K, end to end. */
  readonly statistic: Statistic;
  readonly settings: PairSettings;
  readonly warnings: readonly Warning[];
  /** The same for the plans of both tests. */
  readonly notes: { readonly settled: { rmax: number; mark: string }; readonly cheaper: string };
}

export function typePairsOf(
  source: Pattern,
  options: PairOptions,
  { hasOwnPairs, compartments: [option, column] }: PairDesign,
  shiftsTypes: boolean,
): TypePairs {
  const { steps, correction, level } = options;
  const { window } = source;
  const types = typesOf(source, markBeside(source, options.mark, column));
  const common = commonTypes(types, options.fewestPoints, hasOwnPairs);
  const count = common.length;
  // Rare types keep their places among the labels that are dealt.
  const coding = codingOfTypes(types, common, (code) =>
    common.includes(code) ? common.indexOf(code) : shiftsTypes ? NaN : count,
  );
  const { name } = types;
  const compartments =
    column === undefined
      ? undefined
      : compartmentsOf(source, { name, codes: coding.valuesOf(source.marks![name]) }, option, column);
  const { points } = coding;
  const pairs = pairsAmong(count).filter(([a, b]) => hasOwnPairs || a !== b);
  // Two shifted types would hardly overlap on a polygon, so there a shifted copy of each meets the others as they are.
  const isDoubled = shiftsTypes && window.kind === "polygon";
  const measured = isDoubled ? doubled(points, count) : points;
  const rmax = options.rmax === "auto" ? reachWith(correction, window, reachOfPairs(window, points.n)) : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  checkCorrection("K", correction, window, rmax);
  const codes = isDoubled ? 2 * count : count + 1;
  const curves = pairs.map(([a, b]) => [a, isDoubled ? count + b : b] as const);
  return {
    coding: { ...coding, points: measured },
    moving: { types: isDoubled ? count : count - 1, areTogether: isDoubled, points: points.n },
    points,
    compartments,
    statistic: shiftsTypes
      ? betweenTypesStatistic({ window, n: measured.n, correction }, radii, codes, curves)
      : crossKStatistic({ window, n: measured.n, correction, keepsPairs: true }, radii, false, codes, curves, true),
    settings: {
      radii,
      correction,
      level,
      unit: window.unit,
      types: common.map((code) => ({ type: types.labels[code], count: types.counts[code] })),
      pairs,
    },
    warnings: [...warningsFor(types, common, pairs.length, options), ...(compartments?.warnings ?? [])],
    notes: { settled: { rmax, mark: name }, cheaper: "Lower rmax or simulations" },
  };
}
