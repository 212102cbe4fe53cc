import { lazy } from "../core/cache.js";
import { distinctWarnings, PpstatError, type Warning } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { counted, percent } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { histogramOf } from "../inference/histogram.js";
import { cachedTable, drawSeed, shareNulls, streamOfSeed, type NullModel } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import { measurePattern } from "../inference/statistic.js";
import type { Assessment, CommonOptions, Plan, Purpose, TestDefinition, TestResult } from "./definition.js";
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
  /** Those of the patterns. */
  readonly warnings: readonly Warning[];
}

/** Draws the seed if there is none. */
export function resolveOptions<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  given: unknown,
): Options & { seed: number } {
  const parsed = parseOptions(test.schema(), given);
  return { ...parsed, seed: parsed.seed ?? (test.reusesSeed ? processSeed() : drawSeed()) };
}

/** One pattern, or two for a comparison. */
export type Subject = Pattern | readonly [Pattern, Pattern];

export function checkSubject(test: TestDefinition<CommonOptions, unknown>, subject: Subject): readonly Pattern[] {
  const patterns: unknown[] = test.align
    ? [...(Array.isArray(subject) ? subject : [subject]), undefined].slice(0, 2)
    : [subject];
  return patterns.map((each) => {
    checkPattern(each);
    checkEnoughPoints(`The ${test.name} test`, each.n, test.fewestPoints);
    return each;
  });
}

export function measureTest<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  subject: Subject,
  given: unknown,
): MeasuredTest<Options> {
  const [first, second] = checkSubject(test, subject);
  const patterns = test.align ? [first, test.align(first, second)] : [first];
  const { window, n } = first;
  const options = resolveOptions(test, given);
  const { statistic } = planTest(test, window, n, options, "result");
  checkClosePairs(first, statistic, options.timeLimit);
  const observed = new Float64Array(patterns.length * statistic.width);
  patterns.forEach((each, k) => observed.set(measurePattern(statistic, each), k * statistic.width));
  return { window, n, options, observed, warnings: patterns.flatMap((each) => each.warnings) };
}

/** What a measured test still has to simulate, and how it then ends. */
export interface PendingTest<Options, Details> {
  readonly nulls: readonly NullModel[];
  finish(tables: readonly NullTable[], subject: Subject): TestResult<Options> & Details;
}

export function resumeTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  { window, n, options, observed, warnings }: MeasuredTest<Options>,
): PendingTest<Options, Details> {
  const plan = planTest(test, window, n, options, "result");
  const assessment = plan.assess(observed);
  const { models, split } = shareNulls(assessment.nulls);
  return {
    nulls: models,
    finish: (tables, subject) =>
      resultOf({ test, options, plan, assessment }, split(tables), [subject].flat()[0], warnings),
  };
}

export interface AssessedTest<Options extends CommonOptions = CommonOptions, Details = object> {
  readonly test: TestDefinition<Options, Details>;
  readonly options: Options & { seed: number };
  readonly plan: Plan<Details, Options>;
  readonly assessment: Assessment<Details>;
}

export function resultOf<Options extends CommonOptions, Details>(
  { test, options, plan, assessment }: AssessedTest<Options, Details>,
  tables: readonly NullTable[],
  pattern: Pattern,
  earlierWarnings: readonly Warning[] = [],
): TestResult<Options> & Details {
  const pValue = assessment.pValue(tables);
  const reject = rejects(pValue, options.level);
  const { statistic, warnings, simulated, ...findings } = assessment.explain(tables, { pattern, pValue, reject });
  const unreachable = tables.length === 0 ? [] : simulationWarnings(options, options.level);
  return {
    formatVersion: 1,
    test: test.name,
    n: pattern.n,
    statistic,
    pValue,
    reject,
    nullHypothesis: test.nullHypothesis,
    ...findings,
    nullDistribution: simulated ? histogramOf(simulated) : null,
    options: { ...options, ...plan.settled },
    warnings: distinctWarnings([...earlierWarnings, ...warnings, ...unreachable]),
  } as TestResult<Options> & Details;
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
  subject: Subject,
  options: unknown,
): TestResult<Options> & Details {
  const measured = measureTest(test, subject, options);
  const { nulls, finish } = resumeTest(test, measured);
  return finish(
    nulls.map((model) => cachedTable(model, streamOfSeed(measured.options.seed))),
    subject,
  );
}
