import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { expecting, fields, listOf } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { TESTS_FORMAT } from "../../core/test-text.js";
import { randomnessOptions } from "../../engine/options.js";
import type { Plugins, UserStatistic } from "../../inference/user-code.js";

/** A test with its options, as in a study; its name alone; or your own statistic. */
export type CombinedEntry =
  | string
  | UserStatistic
  | {
      /** A test of one pattern, a plug-in's statistic, or a function. It may be left out beside a function as `statistic`. */
      readonly test?: string | UserStatistic | undefined;
      /** Its label in the result. */
      readonly name?: string | undefined;
      readonly [option: string]: unknown;
    };

export const MOST_PARTS = 100;

const HOPKINS = { test: "hopkins" };

/** Between them they see clusters and regularity at any range, gaps, and trends. */
export const DEFAULT_TESTS: readonly CombinedEntry[] = [
  { test: "summary", summary: "L" },
  { test: "clark-evans" },
  HOPKINS,
  { test: "uniformity" },
];

/** Hopkins's test is only for the plane. */
export function defaultTests(inSpace: boolean): readonly CombinedEntry[] {
  return inSpace ? DEFAULT_TESTS.filter((entry) => entry !== HOPKINS) : DEFAULT_TESTS;
}

/** For a single run that is given plug-ins and no list. A study has its plug-ins for other uses too. */
export function testsWith({ statistics }: Plugins, inSpace: boolean): CombinedEntry[] {
  return [...defaultTests(inSpace), ...[...statistics.keys()].map((test) => ({ test }))];
}

/** The options that belong to the whole, and that no part may set. */
export const wholeOptions = /* @__PURE__ */ lazy(() => Object.keys(randomnessOptions()));

export const combinedSchema = /* @__PURE__ */ lazy(() => {
  const entry = z.custom<CombinedEntry>(
    (value) => isRecord(value) || typeof value === "string" || typeof value === "function",
    expecting('a test with its options, such as { test: "summary", summary: "G" }'),
  );
  const tests = z.optional(listOf("tests", entry, MOST_PARTS));
  z.globalRegistry.add(tests, {
    description: "the tests to combine; the default is summary of L, clark-evans, hopkins and uniformity",
    format: TESTS_FORMAT,
  });
  return fields({ tests, ...randomnessOptions() });
});

export type Resolved = Omit<z.output<ReturnType<typeof combinedSchema>>, "tests"> & {
  tests?: readonly CombinedEntry[] | undefined;
};
