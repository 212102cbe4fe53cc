import { lazy } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { counted, percent } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { cachedTable, drawSeed, shareNulls, streamOfSeed, type NullModel } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import { measurePattern } from "../inference/statistic.js";
import type { CommonOptions, Plan, Purpose, TestDefinition, TestResult } from "./definition.js";
import { checkClosePairs, checkWorkload } from "./workload.js";

export const processSeed = /* @__PURE__ */ lazy(drawSeed);

export function checkEnoughPoints(what: string, n: number, fewest: number): void {
  if (n >= fewest) return;
  throw new PpstatError(
    "too-few-points",
    `${what} needs at least ${counted(fewest, "point")}, and the pattern has ${n}. Use a larger sample.`,
  );
}

export function planTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  window: Window,
  n: number,
  options: Options,
  purpose: Purpose,
): Plan<Details, Options> {
  checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
  const plan = test.plan(window, n, options, purpose);
  checkWorkload(plan.seconds, options.timeLimit, plan.cheaper);
  return plan;
}

/** A test that has measured its data. It is plain data, so that other threads can do the simulations. */
export interface MeasuredTest<Options = CommonOptions> {
  readonly window: Window;
  readonly n: number;
  readonly options: Options & { seed: number };
  readonly observed: Float64Array;
}

/** Draws the seed if there is none. */
export function resolveOptions<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  given: unknown,
): Options & { seed: number } {
  const parsed = parseOptions(test.schema(), given);
  return { ...parsed, seed: parsed.seed ?? (test.reusesSeed ? processSeed() : drawSeed()) };
}

export function measureTest<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  pattern: Pattern,
  given: unknown,
): MeasuredTest<Options> {
  checkPattern(pattern);
  const { window, n } = pattern;
  const options = resolveOptions(test, given);
  const { statistic } = planTest(test, window, n, options, "result");
  checkClosePairs(pattern, statistic, options.timeLimit);
  return { window, n, options, observed: measurePattern(statistic, pattern) };
}

/** What a measured test still has to simulate, and how it then ends. */
export interface PendingTest<Options, Details> {
  readonly nulls: readonly NullModel[];
  finish(tables: readonly NullTable[], pattern: Pattern): TestResult<Options> & Details;
}

export function resumeTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  { window, n, options, observed }: MeasuredTest<Options>,
): PendingTest<Options, Details> {
  const plan = planTest(test, window, n, options, "result");
  const assessment = plan.assess(observed);
  const shared = shareNulls(assessment.nulls);
  return {
    nulls: shared.models,
    finish(sharedTables, pattern) {
      const tables = shared.split(sharedTables);
      const pValue = assessment.pValue(tables);
      const reject = rejects(pValue, options.level);
      const { statistic, warnings, ...findings } = assessment.explain(tables, { pattern, pValue, reject });
      const unreachable = tables.length === 0 ? [] : simulationWarnings(options, options.level);
      const { name, nullHypothesis } = test;
      return {
        formatVersion: 1,
        test: name,
        n,
        statistic,
        pValue,
        reject,
        nullHypothesis,
        ...findings,
        options: { ...options, ...plan.settled },
        warnings: [...pattern.warnings, ...warnings, ...unreachable],
      } as TestResult<Options> & Details;
    },
  };
}

export function simulationWarnings(options: CommonOptions & { alternative?: string }, level: number): Warning[] {
  const tails = options.alternative === "two-sided" ? 2 : 1;
  if (rejects(tails / (options.simulations + 1), level)) return [];
  const message =
    `With ${counted(options.simulations, "simulation")}, no pattern can be rejected at the ${percent(level)} level. ` +
    `Use at least ${Math.ceil(tails / level) - 1}.`;
  return [{ code: "too-few-simulations", message }];
}

/** Runs a test on this thread. */
export function runTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  pattern: Pattern,
  options: unknown,
): TestResult<Options> & Details {
  const measured = measureTest(test, pattern, options);
  const { nulls, finish } = resumeTest(test, measured);
  return finish(
    nulls.map((model) => cachedTable(model, streamOfSeed(measured.options.seed))),
    pattern,
  );
}
