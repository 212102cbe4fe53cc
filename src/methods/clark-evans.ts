// Clark and Evans (1954). The index has no edge correction; the simulations share its bias, so the test is exact.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { choice, fields } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import { keyOn } from "../geometry/window.js";
import type { Statistic } from "../inference/statistic.js";
import { commonOptions, RANDOMNESS, type TestDefinition, type TestResult } from "./definition.js";
import { runTest } from "./run.js";
import { scalarPlan, type ScalarDetails } from "./scalar-plan.js";
import { createNeighbours, SECONDS_PER_POINT } from "./summary/statistics.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    alternative: choice("less looks for clustering, greater for regularity", ["two-sided", "greater", "less"]),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;
export type ClarkEvansOptions = z.input<ReturnType<typeof schema>>;
export type ClarkEvansResult = TestResult<Resolved> & ScalarDetails;

export const clarkEvans: TestDefinition<Resolved, ScalarDetails> = {
  name: "clark-evans",
  title: "Clark–Evans test",
  question: "Are nearest neighbours closer or further apart than random points' would be?",
  nullHypothesis: RANDOMNESS,
  fewestPoints: 2,
  schema,
  plan(window, n, options) {
    const statistic: Statistic = {
      key: keyOn(window, "clark-evans"),
      width: 1,
      seconds: n * SECONDS_PER_POINT,
      create: (workspace) => workspace.kernels.createClarkEvans(createNeighbours(workspace, window)),
    };
    return scalarPlan(window, n, statistic, options, {
      high: "The points are regular: nearest neighbours are further apart than chance allows.",
      low: "The points are clustered: nearest neighbours are closer than chance allows.",
    });
  },
};

export function clarkEvansTest(pattern: Pattern, options?: ClarkEvansOptions): ClarkEvansResult {
  return runTest(clarkEvans, pattern, options);
}
