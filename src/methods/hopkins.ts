// Hopkins and Skellam (1954): the gaps in a pattern against the distances between its nearest neighbours.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { SUMMARIES } from "../core/kernels.js";
import { alternativeOption, autoOr, fields, whole } from "../core/options.js";
import { randomnessOptions } from "../engine/options.js";
import { defineRandomnessTest } from "../engine/patterns/randomness.js";
import { numberRanking, type ScalarDetails } from "../engine/ranking/number.js";
import { monteCarloPlan } from "../engine/ranking/ranking.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import { createNeighbours } from "../estimators/summary/nearest.js";
import { SECONDS_PER_POINT } from "../estimators/summary/statistics.js";
import { MOST_POINTS } from "../geometry/coordinates.js";
import type { Pattern } from "../geometry/pattern.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn } from "../geometry/window.js";
import type { Statistic } from "../inference/statistic.js";
import type { HopkinsOptions } from "./option-types.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    alternative: alternativeOption("greater looks for clustering, less for regularity"),
    places: autoOr(
      "number of places from which the nearest point is found; auto is one for each point, and at least 500",
      "a whole number from 1 to 10 million",
      whole(1, MOST_POINTS),
    ),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;
export type HopkinsResult = TestResult<Resolved> & ScalarDetails;

/** Small patterns are quick, and fewer places would add their own chance to the statistic. */
const FEWEST_PLACES = 500;

export const hopkins = /* @__PURE__ */ defineRandomnessTest<Resolved, ScalarDetails>({
  name: "hopkins",
  title: "Hopkins–Skellam test",
  question: "Are the gaps in the pattern as large, beside its nearest neighbours, as random points' would be?",
  fewestPoints: 2,
  schema,
  planOn(window, _, options, { nullModel }) {
    const places = options.places === "auto" ? Math.max(FEWEST_PLACES, nullModel.n) : options.places;
    const statistic: Statistic = {
      key: keyOn(window, `hopkins ${places}`),
      width: 1,
      seconds: (nullModel.n + places) * SECONDS_PER_POINT,
      create(workspace) {
        const scattered = workspace.load(SUMMARIES).scatterPlaces(uploadWindow(workspace, window), places);
        return workspace.load(SUMMARIES).createHopkins(createNeighbours(workspace, window), scattered);
      },
    };
    const ranking = numberRanking(options.alternative, ({ trait, source }) => ({
      high: `The points are ${trait("clustered")}: beside the distances between neighbours, the gaps are larger than ${source} allows.`,
      low: `The points are ${trait("regular")}: beside the distances between neighbours, the gaps are smaller than ${source} allows.`,
    }));
    return { ...monteCarloPlan(statistic, nullModel, ranking, options.simulations), settled: { places } };
  },
});

/**
 * Compares the distances from arbitrary places to the nearest point with those between nearest neighbours. The statistic
 * is about ½ for random points, nearer 1 for clustered ones, and lower for regular ones.
 *
 * @example
 * const { statistic, pValue } = hopkinsTest(trees, { alternative: "greater", seed: 1 });
 */
export function hopkinsTest(pattern: Pattern, options?: HopkinsOptions): HopkinsResult {
  return runAnalysis(hopkins, pattern, options);
}
