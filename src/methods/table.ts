import type * as z from "zod/mini";
import type { TestDefinition, TestResult } from "./definition.js";
import { clarkEvans } from "./clark-evans.js";
import { interEvent } from "./inter-event.js";
import { summary } from "./summary/test.js";
import { diagnosis } from "./diagnosis/diagnose.js";
import { quadrat } from "./quadrat.js";
import { compare } from "./zonal/compare.js";
import { zonal } from "./zonal/test.js";
import { stationarity } from "./stationarity/test.js";
import { uniformity } from "./uniformity.js";

/** Every test, by the name of its command. */
export const TESTS = {
  diagnose: diagnosis,
  stationarity,
  uniformity,
  summary,
  "inter-event": interEvent,
  "clark-evans": clarkEvans,
  quadrat,
  zonal,
  compare,
} as const;

export type TestName = keyof typeof TESTS;

export const TEST_NAMES = /* @__PURE__ */ Object.keys(TESTS) as TestName[];

export function testNamed(name: TestName): TestDefinition {
  return TESTS[name];
}

/** The options that a test takes, and the result that it gives. */
export type OptionsOf<Name extends TestName> = z.input<ReturnType<(typeof TESTS)[Name]["schema"]>>;
export type ResultOf<Name extends TestName> =
  (typeof TESTS)[Name] extends TestDefinition<infer Options, infer Details> ? TestResult<Options> & Details : never;
