import { lazy } from "../core/cache.js";
import { distinctWarnings, PpstatError, type ErrorCode, type Warning } from "../core/errors.js";
import { OptionError, parseOptions } from "../core/options.js";
import { counted, percent } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import type { Resolution } from "../geometry/recording.js";
import type { Window } from "../geometry/window.js";
import { histogramOf } from "../inference/histogram.js";
import { cachedTable, drawSeed, shareNulls, streamOfSeed, type Simulation } from "../inference/monte-carlo.js";
import type { RecordingNotes } from "../inference/null.js";
import type { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import { measurePattern } from "../inference/statistic.js";
import { NO_PLUGINS, type Plugins } from "../inference/user-code.js";
import type { Assessment, CommonOptions, Plan, Purpose, TestDefinition, TestResult } from "./definition.js";
import { nullFor, parseNull, type NullModel } from "./null-option.js";
import { recordedLikeData, roundingSentence } from "./recorded-null.js";
import { checkClosePairs, checkWorkload } from "./workload.js";

export const processSeed = /* @__PURE__ */ lazy(drawSeed);

export function checkEnoughPoints(what: string, n: number, fewest: number): void {
  if (n >= fewest) return;
  throw new PpstatError(
    "too-few-points",
    `${what} needs at least ${counted(fewest, "point")}, and the pattern has ${n}. Use a larger sample.`,
  );
}

/** What a test is planned for. */
export interface Setting {
  readonly window: Window;
  readonly n: number;
  readonly purpose: Purpose;
  readonly plugins: Plugins;
  /** Set if the patterns are known to have exact coordinates, which saves looking. */
  readonly isExact?: boolean;
}

export function planTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  options: Options & { nullModel?: NullModel; resolution?: Resolution },
  { window, n, purpose, plugins, isExact }: Setting,
): Plan<Details, Options> {
  checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
  const { resolution = 0 } = options;
  if (isExact && resolution !== "auto" && resolution > 0) {
    const problem = "cannot be a step here, as built-in models give exact coordinates. Round them in a plug-in model.";
    throw new OptionError(["resolution"], problem);
  }
  const nullModel = recordedLikeData(nullFor(options.nullModel, window, n, test.fewestPoints, plugins), {
    resolution: isExact ? 0 : resolution,
    excusesRepeats: test.excusesRepeats === true,
    fewest: test.fewestPoints,
  });
  const plan = test.plan(window, n, options, { purpose, nullModel });
  // The plan's estimate is for the null's patterns, and the data may have far more pairs.
  const excess = n > nullModel.n ? plan.statistic.seconds * (n / nullModel.n) ** 2 : 0;
  checkWorkload(plan.seconds + excess, options.timeLimit, plan.cheaper);
  return plan;
}

/** A test that has measured its data. It is plain data, so that other threads can do the simulations. */
export interface MeasuredTest<Options = CommonOptions> {
  readonly options: Options & { seed: number };
  readonly observed: Float64Array;
  /** Those of the patterns. */
  readonly warnings: readonly Warning[];
}

export function parseTestOptions<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  given: unknown,
  plugins: Plugins,
  code: ErrorCode = "invalid-option",
): Options {
  const parsed = parseOptions(test.schema(), given, code);
  return "nullModel" in parsed ? { ...parsed, nullModel: parseNull(parsed.nullModel, plugins, code) } : parsed;
}

/** Draws the seed if there is none. */
export function resolveOptions<Options extends CommonOptions>(
  test: TestDefinition<Options, unknown>,
  given: unknown,
  plugins = NO_PLUGINS,
): Options & { seed: number } {
  const parsed = parseTestOptions(test, given, plugins);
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
  const options = resolveOptions(test, given, plugins);
  const { statistic } = planTest(test, options, { window, n, purpose: "result", plugins });
  checkClosePairs(first, statistic, options.timeLimit);
  const observed = new Float64Array(patterns.length * statistic.width);
  patterns.forEach((each, k) => observed.set(measurePattern(statistic, each), k * statistic.width));
  return { options, observed, warnings: patterns.flatMap((each) => each.warnings) };
}

/** What a measured test still has to simulate, and how it then ends. */
export interface PendingTest<Options, Details> {
  readonly nulls: readonly Simulation[];
  finish(tables: readonly NullTable[]): TestResult<Options> & Details;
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
  const { models, split } = shareNulls(assessment.nulls);
  return {
    nulls: models,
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
    statistic,
    pValue,
    reject,
    nullHypothesis: plan.nullHypothesis,
    ...findings,
    ...(steps && { nullHypothesis: `${plan.nullHypothesis} ${roundingSentence(steps)}`, roundedTo: [...steps] }),
    nullDistribution: simulated ? histogramOf(simulated) : null,
    options: { ...options, ...plan.settled },
    warnings: distinctWarnings([...earlierWarnings, ...(recording?.warnings() ?? []), ...warnings, ...unreachable]),
  } as TestResult<Options> & Details;
}

export function simulationWarnings(
  options: CommonOptions & { alternative?: string },
  level: number,
  tails = options.alternative === "two-sided" ? 2 : 1,
): Warning[] {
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
  const measured = measureTest(test, subject, options, NO_PLUGINS);
  const { nulls, finish } = resumeTest(test, [subject].flat()[0], measured, NO_PLUGINS);
  return finish(nulls.map((model) => cachedTable(model, streamOfSeed(measured.options.seed))));
}
