// A Monte Carlo test of a user's own statistic, given as a function or by a plug-in.
import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { alternativeOption, described, fields, finite, listOf, optional, OptionError } from "../core/options.js";
import { frozenCopy } from "../core/records.js";
import { counted, figure, listed, quoted } from "../core/words.js";
import { randomnessOptions } from "../engine/options.js";
import type { Preparation } from "../engine/patterns/definition.js";
import { defineRandomnessTest } from "../engine/patterns/randomness.js";
import { curveRanking, type CurveDetails } from "../engine/ranking/curve.js";
import { deviationOption, DEVIATIONS } from "../engine/ranking/deviations.js";
import { numberRanking, type ScalarDetails } from "../engine/ranking/number.js";
import { monteCarloPlan, withWarnings, type Ranking } from "../engine/ranking/ranking.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import type { Test } from "../engine/test.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Departure } from "../inference/curves.js";
import { rejects } from "../inference/p-values.js";
import { namedAsWritten, withJsonName, type UserFunction, type UserStatistic } from "../inference/user-code.js";
import { measureByUser, pValueIn } from "../inference/user-statistic.js";
import type { NullWords } from "../nulls/null.js";
import type { MonteCarloOptions } from "./option-types.js";

function rankingOptions() {
  return {
    alternative: alternativeOption("whether high values, low values or both speak against the null"),
    deviation: deviationOption(),
    ...randomnessOptions(),
  };
}

export const monteCarloSchema = /* @__PURE__ */ lazy(() =>
  fields({
    statistic: described(
      "a function from a pattern to a number, or to a curve of numbers",
      z.custom<UserStatistic>((value) => typeof value === "function", {
        error: ({ input }) =>
          `must be a function from a pattern to a number or a list of numbers, not ${quoted(input)}.`,
      }),
    ),
    r: optional("where a curve's values lie, for the result and its figure", listOf("numbers", finite(), 1_000_000)),
    ...rankingOptions(),
  }),
);

/** Any other option is the statistic's own. */
const pluginSchema = /* @__PURE__ */ lazy(() => z.looseObject(rankingOptions()));

type Resolved = z.output<ReturnType<typeof monteCarloSchema>>;
type RankingOptions = Omit<Resolved, "statistic"> & { isPValue?: boolean };

/** The result for a statistic that is a number. */
export type MonteCarloResult = TestResult<Resolved> & ScalarDetails;
/** The result for a statistic that is a curve. */
export type MonteCarloCurveResult = TestResult<Resolved> & CurveDetails;

function describeDepartures(name: string, departures: readonly Departure[], { source, points }: NullWords): string {
  if (departures.length === 0) return `The curve ${name} is not that of ${points}.`;
  const stretches = departures.slice(0, 4).map(({ from, to, side }) => {
    const range = from === to ? `at ${figure(from, 3)}` : `from ${figure(from, 3)} to ${figure(to, 3)}`;
    return `${side === "above" ? "higher" : "lower"} than ${source} allows ${range}`;
  });
  const more = departures.length > 4 ? [`outside the envelope in ${departures.length - 4} more places`] : [];
  return `The curve ${name} is ${listed([...stretches, ...more])}.`;
}

function rankingFor(
  name: string,
  length: number | undefined,
  { alternative, deviation, level, r }: RankingOptions,
): Ranking<ScalarDetails | CurveDetails> {
  if (length === undefined) {
    return numberRanking(alternative, ({ name: hypothesis }) => ({
      high: `The statistic ${name} is too high for ${hypothesis}.`,
      low: `The statistic ${name} is too low for ${hypothesis}.`,
    }));
  }
  if (r && r.length !== length)
    throw new OptionError(["r"], `has ${counted(r.length, "value")}, but the curve has ${length}. Give one for each.`);
  return curveRanking({
    deviation,
    alternative,
    level,
    r: () => r ?? Array.from({ length }, (_, k) => k + 1),
    step: 1,
    meaning: (departures, words) => describeDepartures(name, departures, words),
  });
}

function rankingOfPValue(name: string, own: number, level: number): Ranking<ScalarDetails | CurveDetails> {
  const ranking = numberRanking("less", ({ name: hypothesis }) => {
    const low = `The p-value of ${name} is too low for ${hypothesis}.`;
    return { low, high: low };
  });
  const message =
    `By its own p-value, ${figure(own, 3)}, ${name} gives the other verdict. The verdict here ranks that p-value among ` +
    "the simulations' own. If the two are far apart, the statistic's p-value does not suit this null.";
  return withWarnings(ranking, ({ reject }) =>
    reject === rejects(own, level) ? [] : [{ code: "unreliable-calibration", message }],
  );
}

function planUserTest(
  user: UserFunction<UserStatistic>,
  own: object,
  options: RankingOptions,
  settled?: object,
): Preparation<ScalarDetails | CurveDetails> {
  const { alternative, deviation, simulations, level, r, isPValue } = options;
  if (!DEVIATIONS[deviation].takesSides && alternative !== "two-sided")
    throw new OptionError(["alternative"], `cannot be one-sided with deviation "${deviation}". Use deviation "rank".`);
  if (r?.some((each, k) => k > 0 && each <= r[k - 1])) throw new OptionError(["r"], "must ascend. Sort it.");
  return {
    prepare(data) {
      const measured = measureByUser(user, own, data);
      const { observed, isCurve, statistic } = measured;
      const ranking = isPValue
        ? rankingOfPValue(quoted(user.name), pValueIn(measured, user, data), level)
        : rankingFor(quoted(user.name), isCurve ? observed.length : undefined, options);
      return {
        plan: (nullModel) => ({ ...monteCarloPlan(statistic, nullModel, ranking, simulations), observed, settled }),
      };
    },
  };
}

const ABOUT_USER_TESTS = {
  title: "Monte Carlo test of your own statistic",
  question: "Is the statistic's value one that random points would give?",
  fewestPoints: 2,
  readsMarks: true,
  readsRows: true,
  worksInSpace: true,
};

export const monteCarlo = /* @__PURE__ */ lazy(() =>
  defineRandomnessTest<Resolved, ScalarDetails | CurveDetails>({
    name: "monte-carlo",
    ...ABOUT_USER_TESTS,
    schema: monteCarloSchema,
    planOn: (_window, _n, options) =>
      planUserTest(namedAsWritten(options.statistic), Object.freeze({}), options, {
        statistic: withJsonName(options.statistic),
      }),
  }),
);

/**
 * The options with which a plug-in's statistic tests data. A p-value of its own speaks against the null only when it is low.
 * It is still ranked, so it need not hold its size.
 */
export function withPValueRanked(given: Record<string, unknown>): Record<string, unknown> {
  checkGives(given.gives);
  if (given.gives === undefined) return given;
  if ((given.alternative ?? "less") !== "less")
    throw new OptionError(["alternative"], "cannot be chosen for a p-value, which counts only when low. Leave it out.");
  return { ...given, alternative: "less" };
}

export function checkGives(gives: unknown): void {
  if (gives !== undefined && gives !== "p-value")
    throw new OptionError(["gives"], `can only be "p-value", not ${quoted(gives)}.`);
}

export function pluginTest(user: UserFunction<UserStatistic>): Test {
  return defineRandomnessTest<z.output<ReturnType<typeof pluginSchema>>, object>({
    name: user.name,
    ...ABOUT_USER_TESTS,
    schema: pluginSchema,
    planOn(_window, _n, options) {
      const isPValue = options.gives === "p-value" && options.alternative === "less";
      const own = Object.entries(options).filter(
        ([name]) => !Object.hasOwn(pluginSchema().shape, name) && !(isPValue && name === "gives"),
      );
      return planUserTest(user, frozenCopy(Object.fromEntries(own)), { ...options, r: undefined, isPValue });
    },
  });
}

/**
 * Tests a pattern with your own statistic, which returns a number or a curve and may itself call ppstat. With the same
 * seed it sees the same null patterns as the built-in tests.
 *
 * @example
 * const statistic = (points) => Math.min(...nearestNeighbourDistances(points));
 * const { pValue } = monteCarloTest(trees, { statistic, alternative: "greater", seed: 1 });
 */
export function monteCarloTest(pattern: Pattern, options: MonteCarloOptions<number>): MonteCarloResult;
export function monteCarloTest(pattern: Pattern, options: MonteCarloOptions<ArrayLike<number>>): MonteCarloCurveResult;
export function monteCarloTest(pattern: Pattern, options: MonteCarloOptions): MonteCarloResult | MonteCarloCurveResult;
export function monteCarloTest(pattern: Pattern, options: MonteCarloOptions): MonteCarloResult | MonteCarloCurveResult {
  return runAnalysis(monteCarlo(), pattern, options);
}
