// All pairs of types at once: one search for close pairs, and one set of simulations.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError } from "../../core/errors.js";
import { autoOr, between, choice, fields, flag, OptionError, whole, withDefault } from "../../core/options.js";
import { counted, quoted } from "../../core/words.js";
import { commonOptions, resolutionOption } from "../../engine/options.js";
import type { Prepared } from "../../engine/patterns/definition.js";
import { definePatternTest } from "../../engine/patterns/plan.js";
import { monteCarloPlan, withWarnings } from "../../engine/ranking/ranking.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { codingOfTypes, markOption, typesOf, type Coded, type Types } from "../../estimators/marks/coded.js";
import { crossKStatistic } from "../../estimators/marks/statistics.js";
import { checkCorrection } from "../../estimators/summary/estimator.js";
import { CORRECTIONS } from "../../estimators/summary/statistics.js";
import type { Pattern } from "../../geometry/pattern.js";
import { shortSideOf, type Window } from "../../geometry/window.js";
import { MOST_TABLE_VALUES } from "../../inference/monte-carlo.js";
import type { Null } from "../../nulls/null.js";
import type { AssociationOptions } from "../option-types.js";
import type { AssociationDetails } from "./details.js";
import { pairsRanking } from "./pair-ranks.js";
import { warningsFor } from "./words.js";

const [STEPS, FEWEST_STEPS, FEWEST_OF_A_TYPE] = [32, 8, 10];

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
    steps: withDefault("number of evenly spaced distances; the default falls for over 60 types", whole(1, 1000), STEPS),
    correction: choice("edge correction", CORRECTIONS),
    fewestPoints: withDefault("types with fewer points are left out of the pairs", whole(1, 1e7), FEWEST_OF_A_TYPE),
    within: flag("test each type with itself too", false),
    resolution: resolutionOption(),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export type AssociationResult = TestResult<Resolved> & AssociationDetails;

const NEIGHBOURS = 50;
const MOST_TYPES = 100;
const VALUES_WANTED = MOST_TABLE_VALUES / 2;

function associationReach(window: Window, n: number): number {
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

function prepare(
  source: Pattern,
  { shiftsTypes = false }: Null,
  options: Resolved,
): Prepared<AssociationDetails, Resolved> {
  const { steps, correction, within, simulations } = options;
  const { window } = source;
  const types = typesOf(source, options.mark);
  const common = commonTypes(types, options.fewestPoints, within);
  const count = common.length;
  // Rare types keep their places among the labels that are dealt.
  const coding = codingOfTypes(types, common, (code) =>
    common.includes(code) ? common.indexOf(code) : shiftsTypes ? NaN : count,
  );
  const own = coding.points;
  const pairs = common.flatMap((_, a) =>
    common.flatMap((_, b) => (b > a || (within && b === a) ? [[a, b] as const] : [])),
  );
  // Two shifted types would hardly overlap on a polygon, so there a shifted copy of each meets the others as they are.
  const isDoubled = shiftsTypes && window.kind === "polygon";
  const points = isDoubled ? doubled(own, count) : own;
  const rmax = options.rmax === "auto" ? associationReach(window, own.n) : options.rmax;
  const radii = { step: rmax / steps, count: steps };
  checkCorrection("K", correction, window, rmax);
  const statistic = crossKStatistic(
    { window, n: points.n, correction, keepsPairs: !shiftsTypes },
    radii,
    false,
    isDoubled ? 2 * count : count + 1,
    pairs.map(([a, b]) => [a, isDoubled ? count + b : b] as const),
    true,
  );
  const ranking = pairsRanking({
    ...options,
    radii,
    unit: window.unit,
    types: common.map((code) => ({ type: types.labels[code], count: types.counts[code] })),
    pairs,
  });
  const warnings = warningsFor(types, common, pairs.length, options);
  return {
    coding: { ...coding, points },
    moving: { types: isDoubled ? count : count - 1, areTogether: isDoubled, points: own.n },
    plan: (nullModel) => ({
      ...monteCarloPlan(statistic, nullModel, withWarnings(ranking, warnings), simulations),
      settled: { rmax, mark: types.name },
      cheaper: "Lower rmax or simulations",
    }),
  };
}

export const association = /* @__PURE__ */ definePatternTest<Resolved, AssociationDetails>({
  name: "association",
  title: "Association of types, by cross-K",
  question: "Which types of point are drawn together, and which keep apart?",
  fewestPoints: 2,
  readsMarks: true,
  schema,
  implied(given, pattern) {
    const { mark, within, steps = STEPS, level = 0.05, fewestPoints = FEWEST_OF_A_TYPE } = given;
    if (!pattern) return {};
    const types = typesOf(pattern, mark as string | undefined).counts.filter(
      (count) => count >= Number(fewestPoints),
    ).length;
    const pairs = (types * (types + 1)) / 2;
    const wanted = Math.min(10_000, pairs / Number(level), VALUES_WANTED / (pairs * Number(steps)));
    const simulations = Number(given.simulations ?? Math.max(1000, 1000 * Math.ceil(wanted / 1000)) - 1);
    // So many curves that their table would not fit get fewer distances. A shift adds one more column.
    const curves = within ? pairs : pairs - types;
    const fitting = Math.floor((MOST_TABLE_VALUES / simulations - 1) / curves);
    return { simulations, ...(fitting >= FEWEST_STEPS && fitting < STEPS && { steps: fitting }) };
  },
  reachOn: (_, { window, n }) => associationReach(window, n),
  planOn(_window, _n, options, { nullModel }) {
    if (options.within && nullModel.shiftsTypes)
      throw new OptionError(
        ["within"],
        'cannot be tested by "shift", which keeps each type\'s own pattern. Leave it out.',
      );
    return { prepare: (data) => prepare(data, nullModel, options) };
  },
});

/**
 * Tests every pair of types for attraction or avoidance, with p-values that allow for the number of pairs.
 *
 * @example
 * const model = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 100, marks: "independent", types: 3 };
 * const { pValue, pairs } = associationTest(simulate(model, rectangle(0, 0, 1, 1), { seed: 1 }), { mark: "type", seed: 1 });
 */
export function associationTest(pattern: Pattern, options?: AssociationOptions): AssociationResult {
  return runAnalysis(association, pattern, options);
}
