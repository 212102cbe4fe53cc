// The second stage: the labels of two types, dealt among those two alone so that no third type has a say.
import { lazy } from "../../core/cache.js";
import { withValues } from "../../estimators/marks/coded.js";
import { crossKStatistic } from "../../estimators/marks/statistics.js";
import { pValueOfMeasures, withCurves } from "../../inference/curves.js";
import { FEWEST_LABELLINGS_TOGETHER, simulationOf, type Simulation } from "../../inference/monte-carlo.js";
import type { NullTable } from "../../inference/null-table.js";
import { randomLabelling } from "../../nulls/labels.js";
import { envelopeOf, type PairSettings } from "../association/pair-ranks.js";
import type { TypePairs } from "../association/type-pairs.js";
import type { PairEnvelope } from "./details.js";

/** This stage is not adjusted, so it needs no more simulations for more pairs: enough for this many in the level's tail. */
const IN_TAIL = 50;

export function labellingsFor({ simulations, level }: { simulations: number; level: number }): number {
  return Math.min(simulations, Math.max(1000, Math.ceil(IN_TAIL / level)) - 1);
}

/** Most pairs never reach this stage, so a pair's points are picked out only when it is first simulated. */
export function labellingOf(
  { points, compartments, settings: { radii, correction } }: TypePairs,
  [from, to]: readonly [number, number],
  simulations: number,
): Simulation {
  const whole = lazy(() => {
    const values = points.marks.value.map((type) => (type === from ? 0 : type === to ? 1 : NaN));
    const own = withValues(points, values);
    const { window, n } = own;
    const theirs = compartments && {
      ...compartments,
      codes: compartments.codes.filter((_, row) => !Number.isNaN(values[row])),
    };
    const statistic = crossKStatistic({ window, n, correction, keepsPairs: true }, radii, false, 2, [[0, 1]], true);
    const draws = randomLabelling(window, n, theirs).given(() => own);
    return simulationOf(statistic, draws, simulations);
  });
  return {
    width: radii.count,
    simulations,
    fewestTogether: FEWEST_LABELLINGS_TOGETHER,
    create: (workspace) => whole().create(workspace),
  };
}

export function rankAmongLabellings(observed: Float64Array, table: NullTable, settings: PairSettings): PairEnvelope {
  const measures = withCurves(observed, table, (curves) => curves.rankLengths());
  return { pValue: pValueOfMeasures(measures), ...envelopeOf(observed, table, measures, settings) };
}

/**
 * The least share of the shifts' close pairs that compartments can leave two independent types. With shares p and q of
 * the types on a share a of the ground they leave Σ pq / a, and whatever the areas that is at least (Σ √pq)².
 */
export function leastOverlap({ points, compartments }: TypePairs, pair: readonly [number, number]): number | undefined {
  if (!compartments) return undefined;
  const [first, second] = pair.map((type) => {
    const counts = new Float64Array(compartments.count);
    points.marks.value.forEach((each, row) => (counts[compartments.codes[row]] += Number(each === type)));
    const total = counts.reduce((sum, count) => sum + count);
    return counts.map((count) => count / total);
  });
  return first.reduce((sum, share, code) => sum + Math.sqrt(share * second[code]), 0) ** 2;
}
