import type { ErrorCode } from "../core/errors.js";
import { notOneOf, OptionError } from "../core/options.js";
import type { Job } from "../engine/analysis.js";
import type { Test } from "../engine/test.js";
import type { Plugins } from "../inference/user-code.js";
import { pluginHint } from "../models/choice.js";
import { association, type AssociationResult } from "./association/test.js";
import { clarkEvans, type ClarkEvansResult } from "./clark-evans.js";
import { colocation, type ColocationResult } from "./colocation/test.js";
import { QUADRAT_AS_PART, ZONAL_AS_PART } from "./combined/adapted.js";
import { combinationOf, type CombinedResult } from "./combined/test.js";
import { covariate, type CovariateResult } from "./covariate/test.js";
import { diagnosis, type Diagnosis } from "./diagnosis/diagnose.js";
import { groups, type GroupResult } from "./groups/test.js";
import { hopkins, type HopkinsResult } from "./hopkins.js";
import { interEvent, type InterEventResult } from "./inter-event.js";
import type { TestOptions } from "./option-types.js";
import { quadrat, type QuadratResult } from "./quadrat.js";
import { relativeRiskTest, type RelativeRiskResult } from "./relative-risk.js";
import { stationarity, type StationarityResult } from "./stationarity/test.js";
import { summary, type SummaryTestResult } from "./summary/test.js";
import { uniformityOfEither, type UniformityResult } from "./uniformity.js";
import { pluginTest } from "./user-test.js";
import { compare, type CompareResult } from "./zonal/compare.js";
import { zonal, type ZonalResult } from "./zonal/test.js";

/** Each test's result. They are written out so that the package's types do not lead into the engine's. */
interface TestResults {
  diagnose: Diagnosis;
  stationarity: StationarityResult;
  uniformity: UniformityResult;
  summary: SummaryTestResult;
  "inter-event": InterEventResult;
  "clark-evans": ClarkEvansResult;
  hopkins: HopkinsResult;
  quadrat: QuadratResult;
  zonal: ZonalResult;
  compare: CompareResult;
  colocation: ColocationResult;
  association: AssociationResult;
  "relative-risk": RelativeRiskResult;
  covariate: CovariateResult;
  groups: GroupResult;
  combined: CombinedResult;
}

export type TestName = keyof TestResults;

/** Every test, by the name of its command. */
const TESTS = {
  diagnose: diagnosis,
  stationarity,
  uniformity: uniformityOfEither,
  summary,
  "inter-event": interEvent,
  "clark-evans": clarkEvans,
  hopkins,
  quadrat: { ...quadrat, asPart: QUADRAT_AS_PART },
  zonal: { ...zonal, asPart: ZONAL_AS_PART },
  compare,
  colocation,
  association,
  "relative-risk": relativeRiskTest,
  covariate,
  groups,
  combined: /* @__PURE__ */ combinationOf(findTest),
} satisfies { [Name in TestName]: { start(...given: never[]): Job<TestResults[Name]>; asPart?: object } };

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
export type ResultOf<Name extends TestName> = TestResults[Name];
