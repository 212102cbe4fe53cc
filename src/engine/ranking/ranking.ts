// A Monte Carlo test is a statistic, a null and a ranking. None of them knows the others, and this joins them.
import type { Warning } from "../../core/errors.js";
import type { Adjustment } from "../../inference/draws.js";
import { checkTableSize, simulationOf, type Simulation } from "../../inference/monte-carlo.js";
import { NullTable } from "../../inference/null-table.js";
import { rejects } from "../../inference/p-values.js";
import { joinStatistics, secondsForFirst, type Statistic } from "../../inference/statistic.js";
import { doubtsOfRejection, type Null, type NullWords } from "../../nulls/null.js";
import type { Assessment, Outcome } from "../assessment.js";
import type { PatternPlan } from "../patterns/definition.js";

/** Places the data's value among the simulated ones, and says what that means. */
export type Ranking<Details> = (
  observed: Float64Array,
  simulation: Simulation,
  words: NullWords,
) => Assessment<Details>;

/** The ranking of a null's table once it has been adjusted. A study's short cuts would miss that, so they are not offered. */
function adjustedRanking<Details>(ranking: Ranking<Details>, { apply, doubts }: Adjustment): Ranking<Details> {
  return (observed, simulation, words) => {
    const { number, curve, extremeness, pValue, explain, ...assessment } = ranking(observed, simulation, words);
    const adjusted = ([table]: readonly NullTable[]): NullTable[] => [apply(table, observed)];
    return {
      ...assessment,
      ...(extremeness && { extremeness: (tables) => extremeness(adjusted(tables)) }),
      pValue: (tables) => pValue(adjusted(tables)),
      explain(tables, outcome) {
        const findings = explain(adjusted(tables), outcome);
        // An assessment may keep the ranks of its first table.
        const isRejectedBy = (other: NullTable): boolean =>
          rejects(ranking(observed, simulation, words).pValue([other]), outcome.level);
        return {
          ...findings,
          warnings: [...findings.warnings, ...(outcome.reject ? doubts(tables[0], observed, isRejectedBy) : [])],
        };
      },
    };
  };
}

export function monteCarloPlan<Details>(
  statistic: Statistic,
  nullModel: Null,
  own: Ranking<Details>,
  simulations: number,
): PatternPlan<Details> {
  checkTableSize(statistic.width, simulations);
  const ranking = withWarnings(own, ({ reject }, conclusion) =>
    reject ? doubtsOfRejection(nullModel, conclusion) : [],
  );
  return {
    statistic,
    nullHypothesis: nullModel.hypothesis,
    seconds: secondsForFirst(statistic) + simulations * (statistic.seconds + nullModel.seconds),
    cheaper: "Lower simulations",
    assess(observed, data) {
      const draws = nullModel.given(data);
      const { adjustment } = draws;
      if (!adjustment) return ranking(observed, simulationOf(statistic, draws, simulations), nullModel.words);
      const simulation = simulationOf(joinStatistics([statistic, adjustment.statistic]), draws, simulations);
      return adjustedRanking(ranking, adjustment)(observed, simulation, nullModel.words);
    },
  };
}

/** The same ranking, with warnings about the data before its own. */
export function withWarnings<Details>(
  ranking: Ranking<Details>,
  warningsOf: (outcome: Outcome, conclusion: string) => readonly Warning[],
): Ranking<Details> {
  return (...given) => {
    const assessment = ranking(...given);
    return {
      ...assessment,
      explain(tables, outcome) {
        const findings = assessment.explain(tables, outcome);
        return { ...findings, warnings: [...warningsOf(outcome, findings.conclusion), ...findings.warnings] };
      },
    };
  };
}
