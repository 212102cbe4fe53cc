// The library's combined test. It stands above the table of tests because it takes plug-ins as a study does.
import { isRecord } from "../core/records.js";
import { runAnalysis } from "../engine/run.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Plugin } from "../inference/user-code.js";
import { testsWith } from "../methods/combined/options.js";
import type { CombinedResult } from "../methods/combined/test.js";
import type { CombinedOptions } from "../methods/option-types.js";
import { testNamed } from "../methods/table.js";
import { pluginsOfModules } from "./plugins/record.js";

/**
 * Runs several tests on the same simulations, and gives one exact p-value for them all. `plugin` is an imported module, or a
 * list of them, whose statistics and models may then be named. Without `tests`, its statistics join the default ones.
 *
 * @example
 * const tests = [{ test: "summary", summary: ["L", "G"] }, { test: "quadrat" }];
 * const { pValue, parts } = combinedTest(trees, { tests, simulations: 199, seed: 1 });
 */
export function combinedTest(
  pattern: Pattern,
  options?: CombinedOptions & { plugin?: Plugin | readonly Plugin[] | undefined },
): CombinedResult {
  const test = testNamed("combined");
  if (!isRecord(options)) return runAnalysis(test, pattern, options) as CombinedResult;
  const { plugin, ...given } = options;
  const plugins = pluginsOfModules(plugin);
  return runAnalysis(
    test,
    pattern,
    { ...given, tests: given.tests ?? testsWith(plugins, pattern?.z !== undefined) },
    plugins,
  ) as CombinedResult;
}
