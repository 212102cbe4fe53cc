// Ranks a single number among its simulated values.
import { extremenessOf } from "../../inference/combine.js";
import { monteCarloError, monteCarloP, type Alternative } from "../../inference/p-values.js";
import { noEvidenceAgainst, type NullWords } from "../../nulls/null.js";
import type { Ranking } from "./ranking.js";

const SIGNS = { greater: [1], less: [-1], "two-sided": [1, -1] };

export interface ScalarDetails {
  /** The mean of the statistic over the simulations. */
  expected: number;
}

/** `meaning` words a rejection on each side. The number is the statistic's first value; any others only go along. */
export function numberRanking(
  alternative: Alternative,
  meaning: (words: NullWords) => { high: string; low: string },
): Ranking<ScalarDetails> {
  return ([observed], simulation, words) => ({
    nulls: [simulation],
    number: { observed, alternative },
    tails: alternative === "two-sided" ? 2 : 1,
    extremeness: ([table]) => SIGNS[alternative].map((sign) => extremenessOf(observed, table, 0, sign)),
    pValue: ([table]) => monteCarloP(table, 0, observed, alternative),
    explain([table], { pValue, reject }) {
      const side = table.countAtLeast(0, observed) < table.countAtMost(0, observed) ? "high" : "low";
      const simulated = table.column(0);
      return {
        statistic: observed,
        simulated,
        monteCarloError: monteCarloError(pValue, table.rows, alternative),
        conclusion: reject ? meaning(words)[side] : noEvidenceAgainst(words),
        expected: simulated.reduce((sum, value) => sum + value, 0) / table.rows,
        warnings: [],
      };
    },
  });
}
