import type { ErrorCode } from "../core/errors.js";
import { notOneOf, OptionError } from "../core/options.js";
import type { Job } from "../engine/analysis.js";
import type { Test } from "../engine/test.js";
import type { Plugins } from "../inference/user-code.js";
import { pluginHint } from "../models/choice.js";
import { association } from "./association/test.js";
import { clarkEvans } from "./clark-evans.js";
import { covariate } from "./covariate.js";
import { diagnosis } from "./diagnosis/diagnose.js";
import { groups } from "./groups/test.js";
import { hopkins } from "./hopkins.js";
import { interEvent } from "./inter-event.js";
import type { TestOptions } from "./option-types.js";
import { quadrat } from "./quadrat.js";
import { relativeRiskTest } from "./relative-risk.js";
import { stationarity } from "./stationarity/test.js";
import { summary } from "./summary/test.js";
import { uniformity } from "./uniformity.js";
import { pluginTest } from "./user-test.js";
import { compare } from "./zonal/compare.js";
import { zonal } from "./zonal/test.js";

/** Every test, by the name of its command. */
export const TESTS = {
  diagnose: diagnosis,
  stationarity,
  uniformity,
  summary,
  "inter-event": interEvent,
  "clark-evans": clarkEvans,
  hopkins,
  quadrat,
  zonal,
  compare,
  association,
  "relative-risk": relativeRiskTest,
  covariate,
  groups,
} as const;

export type TestName = keyof typeof TESTS;

export const TEST_NAMES = /* @__PURE__ */ Object.keys(TESTS) as TestName[];

export const isTestName = (name: unknown): name is TestName => TEST_NAMES.includes(name as TestName);

export function testNamed(name: TestName): Test {
  return TESTS[name];
}

/** One of ppstat's tests, or the test of a plug-in's statistic. */
export function findTest(name: unknown, plugins: Plugins, code?: ErrorCode): Test {
  const user = plugins.statistics.get(name as string);
  if (user) return pluginTest(user);
  if (isTestName(name)) return testNamed(name);
  const hint = typeof name === "string" ? pluginHint(name, plugins.statistics) : "";
  throw new OptionError(["test"], notOneOf(TEST_NAMES, name) + hint, code);
}

/** The options that a test takes, and the result that it gives. */
export type OptionsOf<Name extends TestName> = TestOptions[Name];
export type ResultOf<Name extends TestName> = (typeof TESTS)[Name]["start"] extends (
  ...given: never[]
) => Job<infer Result>
  ? Result
  : never;
