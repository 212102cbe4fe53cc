import type { TestDefinition } from "./definition.js";
import { stationarity } from "./stationarity/test.js";
import { uniformity } from "./uniformity.js";

/** Every test, by the name of its command. */
export const TESTS = { stationarity, uniformity } as const;

export type TestName = keyof typeof TESTS;

export const TEST_NAMES = /* @__PURE__ */ Object.keys(TESTS) as TestName[];

export function testNamed(name: TestName): TestDefinition {
  return TESTS[name];
}
