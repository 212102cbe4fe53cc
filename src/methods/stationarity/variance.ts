// The variance of the count per unit area, equation (3) of Chiu and Liu (2013), and the choice of its bandwidth.
import { uploadWindow } from "../../geometry/upload.js";
import { shortSideOf, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";

/** Equal rings of distance round each point. */
export interface Rings {
  readonly width: number;
  readonly count: number;
}

/** The edge-corrected pair sum out to each ring's outer edge. */
export function pairSumStatistic(window: Window, { width, count }: Rings): Statistic {
  return {
    key: `pair sums ${width} ${count}`,
    width: count,
    create: (workspace) => workspace.kernels.createVariancePairSums(uploadWindow(workspace, window), width, count),
  };
}

export function varianceFrom(pairSum: number, intensity: number, bandwidth: number): number {
  return pairSum - intensity * intensity * Math.PI * bandwidth * bandwidth + intensity;
}

/** The candidates for the automatic bandwidth: quarters of the mean spacing, up to 2.5 spacings. */
export function candidateRings(window: Window, n: number): Rings {
  const limit = shortSideOf(window) / 6;
  const width = Math.min(Math.sqrt(window.area / n) / 4, limit);
  return { width, count: Math.min(10, Math.floor(limit / width + 1e-9)) };
}

/** Grows while the next two rings hold more or fewer pairs than chance allows, then adds one ring. */
export function chooseRing(pairSums: Float64Array, rings: Rings, window: Window, n: number): number {
  const intensity = n / window.area;
  const isBeyondChance = (inner: number): boolean => {
    const outer = Math.min(inner + 2, rings.count);
    const pairs = ((pairSums[outer - 1] - (inner === 0 ? 0 : pairSums[inner - 1])) * window.area) / 2;
    const expected = (n * intensity * Math.PI * rings.width * rings.width * (outer * outer - inner * inner)) / 2;
    return Math.abs(pairs - expected) > 2 * Math.sqrt(expected);
  };
  let ring = 0;
  while (ring < rings.count - 1 && isBeyondChance(ring)) ring++;
  return ring;
}
