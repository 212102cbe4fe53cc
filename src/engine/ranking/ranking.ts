// A Monte Carlo test is a statistic, a null and a ranking. None of them knows the others, and this joins them.
import { checkTableSize, simulationOf, type Simulation } from "../../inference/monte-carlo.js";
import type { Null, NullWords } from "../../inference/null.js";
import type { Statistic } from "../../inference/statistic.js";
import type { Assessment, Plan } from "../test.js";

/** Places the data's value among the simulated ones, and says what that means. */
export type Ranking<Details> = (
  observed: Float64Array,
  simulation: Simulation,
  words: NullWords,
) => Assessment<Details>;

export function monteCarloPlan<Details>(
  statistic: Statistic,
  nullModel: Null,
  ranking: Ranking<Details>,
  simulations: number,
): Plan<Details> {
  checkTableSize(statistic.width, simulations);
  return {
    statistic,
    nullHypothesis: nullModel.hypothesis,
    seconds: statistic.seconds + simulations * (statistic.seconds + nullModel.seconds),
    cheaper: "Lower simulations",
    assess: (observed, data) =>
      ranking(observed, simulationOf(statistic, nullModel.given(data), simulations), nullModel.words),
  };
}
