// Clark and Evans (1954). The index has no edge correction; the simulations share its bias, so the test is exact.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { alternativeOption, fields } from "../core/options.js";
import { randomnessOptions } from "../engine/options.js";
import { defineRandomnessTest } from "../engine/patterns/randomness.js";
import { numberRanking, type ScalarDetails } from "../engine/ranking/number.js";
import { monteCarloPlan } from "../engine/ranking/ranking.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import { createNeighbours } from "../estimators/summary/nearest.js";
import { SECONDS_PER_POINT } from "../estimators/summary/statistics.js";
import type { Pattern } from "../geometry/pattern.js";
import { keyOn } from "../geometry/window.js";
import type { Statistic } from "../inference/statistic.js";
import type { ClarkEvansOptions } from "./option-types.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    alternative: alternativeOption("less looks for clustering, greater for regularity"),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;
export type ClarkEvansResult = TestResult<Resolved> & ScalarDetails;

export const clarkEvans = /* @__PURE__ */ defineRandomnessTest<Resolved, ScalarDetails>({
  name: "clark-evans",
  title: "Clark–Evans test",
  question: "Are nearest neighbours closer or further apart than random points' would be?",
  fewestPoints: 2,
  worksInSpace: true,
  schema,
  planOn(window, _, { alternative, simulations }, { nullModel }) {
    const statistic: Statistic = {
      key: keyOn(window, "clark-evans"),
      width: 1,
      seconds: nullModel.n * SECONDS_PER_POINT,
      create: (workspace) => workspace.kernels.createClarkEvans(createNeighbours(workspace, window)),
    };
    const ranking = numberRanking(alternative, ({ trait, source }) => ({
      high: `The points are ${trait("regular")}: nearest neighbours are further apart than ${source} allows.`,
      low: `The points are ${trait("clustered")}: nearest neighbours are closer than ${source} allows.`,
    }));
    return monteCarloPlan(statistic, nullModel, ranking, simulations);
  },
});

/**
 * Tests the mean distance to the nearest neighbour. An index below `expected` means clustering, and above it
 * regularity.
 *
 * @example
 * const { statistic, expected, pValue } = clarkEvansTest(trees, { alternative: "less", seed: 1 });
 */
export function clarkEvansTest(pattern: Pattern, options?: ClarkEvansOptions): ClarkEvansResult {
  return runAnalysis(clarkEvans, pattern, options);
}
