// Any tests of one pattern, on the same simulations of one null, with one p-value.
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { checkDimensions } from "../../engine/analysis.js";
import { planPart, type Context, type PatternPlan } from "../../engine/patterns/definition.js";
import type { PatternTest } from "../../engine/patterns/plan.js";
import { defineRandomnessTest } from "../../engine/patterns/randomness.js";
import type { TestResult } from "../../engine/result.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isSolid, type Window } from "../../geometry/window.js";
import { checkTableSize } from "../../inference/monte-carlo.js";
import { joinStatistics } from "../../inference/statistic.js";
import type { Null } from "../../nulls/null.js";
import { assessTogether, type CombinedDetails, type PlannedPart } from "./assessment.js";
import {
  choicesOf,
  impliedNull,
  inEntry,
  testNameOf,
  partOf,
  withJsonNames,
  type Part,
  type TestFinder,
} from "./entries.js";
import { checkCodableApart, codingForItself, commonCoding, sentenceOnGaps } from "./marks.js";
import { combinedSchema, DEFAULT_TESTS, defaultTests, type CombinedEntry, type Resolved } from "./options.js";
import { planScored } from "./scored.js";

export type CombinedResult = TestResult<Resolved> & CombinedDetails;

function planTogether(
  parts: readonly PlannedPart[],
  nullModel: Null,
  { tests = DEFAULT_TESTS, simulations }: Resolved,
): PatternPlan<CombinedDetails, Resolved> {
  const statistic = joinStatistics(parts.map(({ plan }) => plan.statistic));
  checkTableSize(statistic.width, simulations);
  return {
    statistic,
    nullHypothesis: nullModel.hypothesis,
    // The parts' automatic options stay so, and settle alike when the result is repeated.
    settled: { tests: withJsonNames(tests) },
    seconds: parts.reduce((sum, { plan }) => sum + plan.seconds, 0),
    cheaper: "Lower simulations, combine fewer tests",
    assess: (observed, data) => assessTogether(parts, nullModel.words, observed, data),
  };
}

function planOnParts(parts: readonly Part[], window: Window, n: number, options: Resolved, context: Context) {
  for (const { index, test } of parts) inEntry(index, () => checkDimensions(test, window));
  const blind = parts.find(({ test }) => !test.readsMarks);
  if (context.nullModel.isAboutMarks && blind)
    throw new OptionError(
      ["nullModel"],
      `cannot be ${quoted(options.nullModel)}, because the ${blind.test.name} test does not look at marks. Combine only tests that do, or set nullModel to "random".`,
    );
  const planFor = (part: Part, nullModel: Null): PatternPlan =>
    inEntry(part.index, () =>
      part.hasOwnCalibration
        ? planScored(part, window, n, { ...context, nullModel })
        : planPart(part.test, window, n, part.options, { ...context, nullModel }),
    );
  const firsts = parts.map((part) =>
    part.hasOwnCalibration
      ? planFor(part, context.nullModel)
      : inEntry(part.index, () => part.test.planOn(window, n, part.options, context)),
  );
  const together = (plans: readonly PatternPlan[], nullModel: Null) =>
    planTogether(
      parts.map((part, k) => ({ ...part, plan: { caveat: nullModel.words.caveat, ...plans[k] } })),
      nullModel,
      options,
    );
  if (firsts.every((first): first is PatternPlan => !("prepare" in first))) return together(firsts, context.nullModel);
  return {
    prepare(data: Pattern) {
      const readings = firsts.map((first, k) =>
        "prepare" in first ? inEntry(parts[k].index, () => first.prepare(data)) : undefined,
      );
      const common = commonCoding(readings);
      if (!common && readings.some((each) => each?.coding)) checkCodableApart(context.nullModel);
      return {
        ...common,
        plan(nullModel: Null) {
          const plans = readings.map((reading, k) => {
            if (!reading) return planFor(parts[k], nullModel);
            const plan = inEntry(parts[k].index, () => reading.plan(nullModel));
            return reading.coding && !common ? codingForItself(plan, reading.coding) : plan;
          });
          const gaps = common ? "" : sentenceOnGaps(data, readings);
          return { ...together(plans, nullModel), nullHypothesis: nullModel.hypothesis + gaps };
        },
      };
    },
  };
}

/** It is given the way to find a test by name, because the table of tests lists it too. */
export function combinationOf(find: TestFinder): PatternTest<Resolved, CombinedDetails> {
  return defineRandomnessTest<Resolved, CombinedDetails>({
    name: "combined",
    title: "Combined test, by the smallest p-value",
    question: "Does any of several tests tell the points from random ones?",
    // No test needs more, and a model's patterns must suit every part.
    fewestPoints: 4,
    readsMarks: true,
    worksInSpace: true,
    readsRows: true,
    whyNoPart: "which is a combination itself. List its tests here instead.",
    schema: combinedSchema,
    runs: (options) =>
      (options.tests ?? DEFAULT_TESTS).map((entry) => ({
        name: testNameOf(entry),
        alone: { ...options, tests: [entry] },
      })),
    implied(given, data, plugins) {
      const tests =
        (given.tests as CombinedEntry[] | undefined) ?? defaultTests(data !== undefined && isSolid(data.window));
      const choices = choicesOf(tests, plugins, find);
      return { tests, nullModel: given.nullModel ?? impliedNull(choices, plugins) };
    },
    planOn(window, n, options, context) {
      const choices = choicesOf(options.tests ?? DEFAULT_TESTS, context.plugins, find);
      const parts = choices.map((choice) => partOf(choice, options, context.plugins));
      return planOnParts(parts, window, n, options, context);
    },
  });
}
