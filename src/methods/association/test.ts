// All pairs of types at once: one search for close pairs, and one set of simulations.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError } from "../../core/errors.js";
import { autoOr, between, choice, fields, flag, OptionError, whole, withDefault } from "../../core/options.js";
import { counted, quoted } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import { shortSideOf, type Window } from "../../geometry/window.js";
import { departuresFrom, pValueOfMeasures, withCurves, type Band, type Departure } from "../../inference/curves.js";
import { simulationOf, type Simulation } from "../../inference/monte-carlo.js";
import { noEvidenceAgainst, type Null } from "../../inference/null.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, rejects } from "../../inference/p-values.js";
import { joinStatistics } from "../../inference/statistic.js";
import type { AssociationOptions } from "../../option-types.js";
import {
  commonOptions,
  resolutionOption,
  type Assessment,
  type TestDefinition,
  type TestResult,
} from "../../engine/test.js";
import { runTest } from "../../engine/run.js";
import { checkCorrection } from "../../estimators/summary/estimator.js";
import { CORRECTIONS, valuesOf } from "../../estimators/summary/statistics.js";
import { neverDefined } from "../../analyses/curve.js";
import { reachOfExcess } from "../summary/words.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import { describePairs, warningsFor } from "./words.js";
import { codedTypes, markOption, measureCoded, recoded, type Coded, type Types } from "../../estimators/marks/coded.js";
import { forLostPoints, shiftedDraws, withPointCount } from "../../nulls/shift.js";
import { rankPairs } from "./pair-ranks.js";
import { crossKStatistic } from "../../estimators/marks/statistics.js";

const [STEPS, FEWEST_OF_A_TYPE] = [32, 10];

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    mark: markOption(),
    nullModel: choice("labels asks whether the types are mixed at random, and shift whether they are independent", [
      "labels",
      "shift",
    ]),
    rmax: autoOr(
      "the longest distance examined; auto reaches about 50 neighbours",
      "a distance above 0",
      between(1e-60, 1e60),
    ),
    steps: withDefault("number of evenly spaced distances", whole(1, 1000), STEPS),
    correction: choice("edge correction", CORRECTIONS),
    fewestPoints: withDefault("types with fewer points are left out of the pairs", whole(1, 1e7), FEWEST_OF_A_TYPE),
    within: flag("test each type with itself too", false),
    resolution: resolutionOption(),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export interface TypeAssociation {
  from: string;
  to: string;
  /** Of this pair alone, by its global rank envelope. */
  pValue: number;
  /** Allowing for all the pairs that were looked at. */
  adjustedPValue: number;
  /** By the adjusted p-value. */
  reject: boolean;
  /** Whether the types have more or fewer of each other as neighbours than the null gives, however weak the evidence. */
  direction: "attract" | "avoid";
  /** The excess of such neighbours within `rmax`, as a share of the null's mean: −0.4 is 40% fewer. */
  effectSize: number;
  /** The distance at which the excess or lack fades. Null if it does not within `rmax`, or the curve stays in its envelope. */
  reach: number | null;
  departures: Departure[];
  /** Cross-type K, as the mean of both directions, with the pair's own global envelope. */
  curve: Band & { r: number[]; observed: number[]; expected: number[] };
}

export interface AssociationDetails {
  /** Those that were tested. */
  types: { type: string; count: number }[];
  pairs: TypeAssociation[];
}

export type AssociationResult = TestResult<Resolved> & AssociationDetails;

const NEIGHBOURS = 50;
const MOST_TYPES = 100;
/** Half of what a table may hold. */
const VALUES_WANTED = 30_000_000;

export function associationReach(window: Window, n: number): number {
  return Math.min(shortSideOf(window) / 4, Math.sqrt((NEIGHBOURS * window.area) / (Math.PI * n)));
}

function commonTypes({ name, counts }: Types, fewestPoints: number, within: boolean): number[] {
  const common = [...counts.keys()].filter((code) => counts[code] >= Math.max(fewestPoints, within ? 2 : 1));
  if (common.length > MOST_TYPES)
    throw new OptionError(
      ["mark"],
      `${quoted(name)} has ${common.length} types, and the limit is ${MOST_TYPES}. Merge some, or raise fewestPoints.`,
    );
  if (common.length >= 2 || (within && common.length === 1 && counts.length > 1)) return common;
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
    x: twice(points.x),
    y: twice(points.y),
    n: 2 * points.n,
    window: points.window,
    warnings: [],
    marks: { value: twice(points.marks.value, types) },
  };
}

function assess(source: Pattern, nullModel: Null, options: Resolved): Assessment<AssociationDetails> {
  const { steps, correction, within, simulations, level, timeLimit } = options;
  const { window } = source;
  const types = codedTypes(source, options.mark);
  const common = commonTypes(types, options.fewestPoints, within);
  const count = common.length;
  const isShifted = options.nullModel === "shift";
  // Rare types keep their places among the labels that are dealt.
  const places = types.labels.map((_, code) =>
    common.includes(code) ? common.indexOf(code) : isShifted ? NaN : count,
  );
  const own = recoded(types.pattern, (code) => places[code]);
  const pairs = common.flatMap((_, a) =>
    common.flatMap((_, b) => (b > a || (within && b === a) ? [[a, b] as const] : [])),
  );
  // Two shifted types would hardly overlap on a polygon, so there a shifted copy of each meets the others as they are.
  const isDoubled = isShifted && window.kind === "polygon";
  const points = isDoubled ? doubled(own, count) : own;
  const rmax = options.rmax === "auto" ? associationReach(window, own.n) : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  checkCorrection("K", correction, window, rmax);
  const compared = pairs.map(([a, b]) => [a, isDoubled ? count + b : b] as const);
  const statistic = crossKStatistic(
    { window, n: points.n, correction, keepsPairs: !isShifted },
    radii,
    false,
    isDoubled ? 2 * count : count + 1,
    compared,
    true,
  );
  checkWorkload(simulations * statistic.seconds, timeLimit, "Lower rmax or simulations");
  checkClosePairs(points, statistic, timeLimit);
  const observed = measureCoded(statistic, points);
  const simulation: Simulation = isShifted
    ? simulationOf(
        withPointCount(statistic),
        shiftedDraws(points, options.resolution, isDoubled ? count : count - 1, isDoubled),
        simulations,
      )
    : simulationOf(
        statistic,
        nullModel.given(() => points),
        simulations,
      );
  const tableOf = ([table]: readonly NullTable[]): NullTable =>
    isShifted ? forLostPoints(table, observed, points.n, own.n) : table;
  let ranks: ReturnType<typeof rankPairs> | undefined;
  const ranksOf = (tables: readonly NullTable[]) =>
    (ranks ??= rankPairs(observed, tableOf(tables), steps, () => neverDefined("K", correction, radii.step)));

  function pairOf(tables: readonly NullTable[], index: number): TypeAssociation {
    const [measures, adjustedPValue] = [ranksOf(tables).measures[index], ranksOf(tables).adjusted[index]];
    const values = observed.subarray(index * steps, (index + 1) * steps);
    const curve = withCurves(values, tableOf(tables).slice(index * steps, steps), (curves) => ({
      r: valuesOf(radii).slice(0, curves.columns),
      observed: Array.from(values.subarray(0, curves.columns)),
      expected: Array.from(curves.mean()),
      ...curves.span(measures, level),
    }));
    const last = curve.r.length - 1;
    const effectSize = curve.expected[last] > 0 ? curve.observed[last] / curve.expected[last] - 1 : 0;
    const departures = departuresFrom(curve, curve.r, values);
    const longest = departures.toSorted((a, b) => b.to - b.from - (a.to - a.from)).at(0);
    const [from, to] = pairs[index].map((type) => types.labels[common[type]]);
    return {
      from,
      to,
      pValue: pValueOfMeasures(measures),
      adjustedPValue,
      reject: rejects(adjustedPValue, level),
      direction: (longest ? longest.side === "above" : effectSize > 0) ? "attract" : "avoid",
      effectSize,
      reach:
        (longest &&
          reachOfExcess(
            "K",
            curve,
            departures.filter(({ side }) => side === longest.side),
          )) ??
        null,
      departures,
      curve,
    };
  }

  return {
    nulls: [simulation],
    tails: 1,
    settled: { rmax, mark: types.name },
    pValue: (tables) => ranksOf(tables).adjusted.reduce((a, b) => Math.min(a, b)),
    explain(tables, { pValue, reject }) {
      const found = pairs.map((_, index) => pairOf(tables, index));
      return {
        statistic: found.filter((pair) => pair.reject).length,
        monteCarloError: monteCarloError(pValue, simulations),
        conclusion: reject ? describePairs(found, window.unit) : noEvidenceAgainst(nullModel.words),
        types: common.map((code) => ({ type: types.labels[code], count: types.counts[code] })),
        pairs: found,
        warnings: warningsFor(types, common, pairs.length, options),
      };
    },
  };
}

export const association: TestDefinition<Resolved, AssociationDetails> = {
  name: "association",
  title: "Association of types, by cross-K",
  question: "Which types of point are drawn together, and which keep apart?",
  fewestPoints: 2,
  readsMarks: true,
  schema,
  implied({ mark, steps = STEPS, level = 0.05, fewestPoints = FEWEST_OF_A_TYPE }, pattern) {
    if (!pattern || typeof mark === "object") return {};
    const types = codedTypes(pattern, mark as string | undefined).counts.filter(
      (count) => count >= Number(fewestPoints),
    ).length;
    const pairs = (types * (types + 1)) / 2;
    const wanted = Math.min(10_000, pairs / Number(level), VALUES_WANTED / (pairs * Number(steps)));
    return wanted > 1000 ? { simulations: 1000 * Math.ceil(wanted / 1000) - 1 } : {};
  },
  plan(_window, _n, options, { nullModel }) {
    if (options.within && options.nullModel === "shift")
      throw new OptionError(
        ["within"],
        'cannot be tested by "shift", which keeps each type\'s own pattern. Leave it out.',
      );
    return {
      statistic: joinStatistics([]),
      nullHypothesis: nullModel.hypothesis,
      seconds: options.simulations * nullModel.seconds,
      cheaper: "Lower simulations",
      assess: (_, data) => assess(data(), nullModel, options),
    };
  },
};

/**
 * Tests every pair of types for attraction or avoidance, with p-values that allow for the number of pairs.
 *
 * @example
 * const model = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 100, marks: "independent", types: 3 };
 * const { pValue, pairs } = associationTest(simulate(model, rectangle(0, 0, 1, 1), { seed: 1 }), { mark: "type", seed: 1 });
 */
export function associationTest(pattern: Pattern, options?: AssociationOptions): AssociationResult {
  return runTest(association, pattern, options);
}
