import { pValueOfMeasures, withCurves } from "../../inference/curves.js";
import type { NullTable } from "../../inference/null-table.js";

/** Where each simulation would stand if it were the data, by its most extreme pair (Westfall and Young 1993). */
export function rankPairs(
  observed: Float64Array,
  table: NullTable,
  steps: number,
  refuse: () => Error,
): { measures: Float64Array[]; adjusted: number[] } {
  const greatest = new Float64Array(1 + table.rows);
  const ranked = Array.from({ length: table.width / steps }, (_, pair) =>
    withCurves(observed.subarray(pair * steps, (pair + 1) * steps), table.slice(pair * steps, steps), (curves) => {
      if (curves.columns === 0) throw refuse();
      const [measures, deviations] = [curves.rankLengths(), curves.standardisedDeviations()];
      // Every pair has a most extreme curve, so without an order among those, few simulations could reject nothing.
      const scores = measures.map((measure, row) => measure + deviations[row] / (1 + deviations[row]));
      scores.forEach((score, row) => (greatest[row] = Math.max(greatest[row], score)));
      return { measures, score: scores[0] };
    }),
  );
  return {
    measures: ranked.map(({ measures }) => measures),
    adjusted: ranked.map(({ measures, score }) =>
      Math.max(pValueOfMeasures(measures), greatest.filter((each) => each >= score - 1e-9).length / greatest.length),
    ),
  };
}
