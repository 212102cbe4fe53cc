import type { Window } from "../geometry/window.js";
import { extremenessOf } from "../inference/combine.js";
import { binomialNull } from "../inference/monte-carlo.js";
import { monteCarloError, monteCarloP, type Alternative } from "../inference/p-values.js";
import type { Statistic } from "../inference/statistic.js";
import { NO_EVIDENCE_AGAINST_RANDOMNESS, type Plan } from "./definition.js";

const SIGNS = { greater: [1], less: [-1], "two-sided": [1, -1] };

export interface ScalarDetails {
  /** The mean of the statistic over the simulations. */
  expected: number;
}

/** A test that ranks one number among its values for uniform patterns. `meaning` explains a rejection on each side. */
export function scalarPlan(
  window: Window,
  n: number,
  statistic: Statistic,
  { alternative, simulations }: { alternative: Alternative; simulations: number },
  meaning: { high: string; low: string },
): Plan<ScalarDetails> {
  const nulls = [binomialNull(window, n, statistic, simulations)];
  return {
    statistic,
    seconds: statistic.seconds * (simulations + 1),
    cheaper: "Lower simulations",
    assess: ([observed]) => ({
      nulls,
      extremeness: ([table]) => SIGNS[alternative].map((sign) => extremenessOf(observed, table, 0, sign)),
      pValue: ([table]) => monteCarloP(table, 0, observed, alternative),
      explain([table], { pValue, reject }) {
        const isHigh = table.countAtLeast(0, observed) < table.countAtMost(0, observed);
        return {
          statistic: observed,
          simulated: table.column(0),
          monteCarloError: monteCarloError(pValue, simulations, alternative),
          conclusion: !reject ? NO_EVIDENCE_AGAINST_RANDOMNESS : isHigh ? meaning.high : meaning.low,
          expected: table.values.reduce((sum, value) => sum + value, 0) / simulations,
          warnings: [],
        };
      },
    }),
  };
}
