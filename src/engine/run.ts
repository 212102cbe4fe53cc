import { lazy } from "../core/cache.js";
import { distinctWarnings, type ErrorCode, type Warning } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import { unitField } from "../geometry/window.js";
import { histogramOf } from "../inference/histogram.js";
import {
  cachedTable,
  drawSeed,
  shareNulls,
  streamOfSeed,
  tablesOnDemand,
  type Simulation,
} from "../inference/monte-carlo.js";
import type { RecordingNotes } from "../inference/null.js";
import type { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import { measurePattern } from "../inference/statistic.js";
import { NO_PLUGINS, type Plugins } from "../inference/user-code.js";
import type { Assessment, CommonOptions, Demand, Plan, TestDefinition, TestResult } from "./test.js";
import { isFitted, parseNull } from "../nulls/option.js";
import { planTest } from "./patterns/plan.js";
import { checkEnoughPoints, simulationWarnings } from "./checks.js";
import { roundingSentence } from "../nulls/recorded.js";
import { checkClosePairs } from "../inference/workload.js";

export const processSeed = /* @__PURE__ */ lazy(drawSeed);

/** A test that has measured its data. It is plain data, so that other threads can do the simulations. */
export interface MeasuredTest<Options = CommonOptions> {
  readonly options: Options & { seed: number };
  readonly observed: Float64Array;
  /** Those of the patterns. */
  readonly warnings: readonly Warning[];
}

/** The two-stage test simulates the square of this. */
const FITTED_SIMULATIONS = 99;

export function parseTestOptions<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  given: unknown,
  plugins: Plugins,
  code: ErrorCode = "invalid-option",
  pattern?: Pattern,
): Options {
  // Mistakes are reported in the options as they were given, before anything is drawn from them.
  let parsed = parseOptions(test.schema(), given, code);
  const own = Object.fromEntries(
    Object.entries(isRecord(given) ? given : {}).filter(([, value]) => value !== undefined),
  );
  const implied = {
    ...(isFitted(own.nullModel) && { simulations: FITTED_SIMULATIONS }),
    ...test.implied?.(own, pattern),
  };
  if (Object.keys(implied).length > 0) parsed = parseOptions(test.schema(), { ...implied, ...own }, code);
  return "nullModel" in parsed ? { ...parsed, nullModel: parseNull(parsed.nullModel, plugins, code) } : parsed;
}

/** Draws the seed if there is none. */
export function resolveOptions<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  given: unknown,
  plugins = NO_PLUGINS,
  pattern?: Pattern,
): Options & { seed: number } {
  const parsed = parseTestOptions(test, given, plugins, "invalid-option", pattern);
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
  plugins: Plugins,
): MeasuredTest<Options> {
  const [first, second] = checkSubject(test, subject);
  const patterns = test.align ? [first, test.align(first, second)] : [first];
  const { window, n } = first;
  const options = resolveOptions(test, given, plugins, first);
  const { statistic } = planTest(test, options, { window, n, purpose: "result", plugins });
  checkClosePairs(first, statistic, options.timeLimit);
  const observed = new Float64Array(patterns.length * statistic.width);
  patterns.forEach((each, k) => observed.set(measurePattern(statistic, each), k * statistic.width));
  return { options, observed, warnings: patterns.flatMap((each) => each.warnings) };
}

/** What a measured test still has to simulate, and how it then ends. */
export interface PendingTest<Options, Details> {
  readonly nulls: readonly Simulation[];
  readonly mayStop: boolean;
  demand(tables: readonly NullTable[], forecasts: boolean): Demand[];
  finish(tables: readonly NullTable[]): TestResult<Options> & Details;
}

export function demandOf(assessment: Assessment<unknown>, tables: readonly NullTable[], forecasts = false): Demand[] {
  return (
    assessment.demand?.(tables, forecasts) ??
    assessment.nulls.map(({ simulations }) => ({ now: simulations, likely: simulations }))
  );
}

export function resumeTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  pattern: Pattern,
  { options, observed, warnings }: MeasuredTest<Options>,
  plugins: Plugins,
): PendingTest<Options, Details> {
  const { window, n } = pattern;
  const plan = planTest(test, options, { window, n, purpose: "result", plugins });
  const assessment = plan.assess(observed, () => pattern);
  const { models, split, greatest } = shareNulls(assessment.nulls);
  return {
    nulls: models,
    mayStop: assessment.demand !== undefined,
    demand(tables, forecasts) {
      const own = demandOf(assessment, split(tables), forecasts);
      const likely = greatest(own.map((each) => each.likely));
      return greatest(own.map((each) => each.now)).map((now, k) => ({ now, likely: likely[k] }));
    },
    finish: (tables) => resultOf({ test, options, plan, assessment }, split(tables), pattern, warnings),
  };
}

export interface AssessedTest<Options extends CommonOptions = CommonOptions, Details = object> {
  readonly test: TestDefinition<Options, Details>;
  readonly options: Options & { seed: number };
  readonly plan: Plan<Details, Options>;
  readonly assessment: Assessment<Details>;
}

export function recordingNotesOf({ nulls, recording }: Assessment<unknown>): RecordingNotes | undefined {
  return recording ?? nulls[0]?.ofPatterns?.draws.recording;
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
  const unreachable = tables.length === 0 ? [] : simulationWarnings(options, options.level, assessment.tails);
  const recording = recordingNotesOf(assessment);
  const steps = recording?.steps;
  return {
    formatVersion: 1,
    test: test.name,
    n: pattern.n,
    ...unitField(pattern.window),
    statistic,
    pValue,
    reject,
    nullHypothesis: plan.nullHypothesis,
    ...findings,
    ...(plan.caveat && { conclusion: `${findings.conclusion} ${plan.caveat}` }),
    ...(steps && {
      nullHypothesis: `${plan.nullHypothesis} ${roundingSentence(steps, pattern.window.unit)}`,
      roundedTo: [...steps],
    }),
    nullDistribution: simulated ? histogramOf(simulated) : null,
    options: { ...options, ...plan.settled, ...assessment.settled },
    warnings: distinctWarnings([...earlierWarnings, ...(recording?.warnings() ?? []), ...warnings, ...unreachable]),
  } as TestResult<Options> & Details;
}

/** Runs a test on this thread. */
export function runTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  subject: Subject,
  options: unknown,
): TestResult<Options> & Details {
  const measured = measureTest(test, subject, options, NO_PLUGINS);
  const { nulls, demand, finish } = resumeTest(test, [subject].flat()[0], measured, NO_PLUGINS);
  const key = streamOfSeed(measured.options.seed);
  return finish(
    tablesOnDemand(
      nulls,
      (tables) => demand(tables, false).map(({ now }) => now),
      key,
      (model, rows) => (model.cacheKey && rows === model.simulations ? cachedTable(model, key) : undefined),
    ),
  );
}
