import { lazy } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { counted, percent } from "../core/words.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { cachedTable, drawSeed, streamOfSeed, type NullModel } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import { measurePattern } from "../inference/statistic.js";
import type { CommonOptions, Plan, TestDefinition, TestResult } from "./definition.js";

export const processSeed = /* @__PURE__ */ lazy(drawSeed);

/** A test that has measured its data and waits for its simulations, wherever they run. */
export interface PendingTest<Options, Details> {
  readonly options: Options & { seed: number };
  readonly observed: Float64Array;
  readonly nulls: readonly NullModel[];
  finish(tables: readonly NullTable[]): TestResult<Options> & Details;
}

export function planTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  window: Window,
  n: number,
  options: Options,
): Plan<Details> {
  if (n < test.fewestPoints) {
    throw new PpstatError(
      "too-few-points",
      `The ${test.name} test needs at least ${test.fewestPoints} points, and the pattern has ${n}. Use a larger sample.`,
    );
  }
  return test.plan(window, n, options);
}

export function beginTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  pattern: Pattern,
  given: unknown,
): PendingTest<Options, Details> {
  checkPattern(pattern);
  const parsed = parseOptions(test.schema(), given);
  const options = { ...parsed, seed: parsed.seed ?? (test.reusesSeed ? processSeed() : drawSeed()) };
  const plan = planTest(test, pattern.window, pattern.n, options);
  const observed = measurePattern(plan.statistic, pattern);
  const assessment = plan.assess(observed);
  return {
    options,
    observed,
    nulls: assessment.nulls,
    finish(tables) {
      const pValue = assessment.pValue(tables);
      const reject = rejects(pValue, options.level);
      const findings = assessment.explain(tables, { pattern, pValue, reject });
      return {
        ...{ formatVersion: 1, test: test.name, n: pattern.n, statistic: findings.statistic, pValue, reject },
        nullHypothesis: test.nullHypothesis,
        ...findings,
        options,
        warnings: [...pattern.warnings, ...findings.warnings, ...simulationWarnings(tables, options)],
      };
    },
  };
}

function simulationWarnings(
  tables: readonly NullTable[],
  options: CommonOptions & { alternative?: string },
): Warning[] {
  const tails = options.alternative === "two-sided" ? 2 : 1;
  if (tables.length === 0 || rejects(tails / (options.simulations + 1), options.level)) return [];
  const message =
    `With ${counted(options.simulations, "simulation")}, no pattern can be rejected at the ${percent(options.level)} ` +
    `level. Use at least ${Math.ceil(tails / options.level) - 1}.`;
  return [{ code: "too-few-simulations", message }];
}

/** Runs a test on this thread. */
export function runTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  pattern: Pattern,
  options: unknown,
): TestResult<Options> & Details {
  const pending = beginTest(test, pattern, options);
  return pending.finish(pending.nulls.map((model) => cachedTable(model, streamOfSeed(pending.options.seed))));
}
