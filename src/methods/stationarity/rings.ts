// The variance of the count per unit area, equation (3) of Chiu and Liu (2013), and the choice of its bandwidth.
import { breadthOf, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { kStatistic } from "../../estimators/summary/statistics.js";

/** Equal rings of distance round each point. */
export interface Rings {
  readonly step: number;
  readonly count: number;
}

/** The pair sum in (3) is a multiple of K with the translation correction. */
export function ringStatistic(window: Window, n: number, rings: Rings): Statistic {
  return kStatistic(window, n, rings, "translation");
}

export function varianceFrom(k: number, window: Window, n: number, bandwidth: number): number {
  const intensity = n / window.area;
  return intensity * (((n - 1) * k) / window.area - intensity * Math.PI * bandwidth * bandwidth + 1);
}

/** The candidates for the automatic bandwidth: quarters of the mean spacing, up to 2.5 spacings. */
export function candidateRings(window: Window, n: number): Rings {
  const limit = breadthOf(window) / 6;
  const step = Math.min(Math.sqrt(window.area / n) / 4, limit);
  return { step, count: Math.min(10, Math.floor(limit / step + 1e-9)) };
}

/** Grows while the next two rings hold more or fewer pairs than chance allows, then adds one ring. */
export function chooseRing(k: Float64Array, { step, count }: Rings, window: Window, n: number): number {
  const isBeyondChance = (inner: number): boolean => {
    const outer = Math.min(inner + 2, count);
    const pairs = (n * (n - 1) * (k[outer - 1] - (inner === 0 ? 0 : k[inner - 1]))) / (2 * window.area);
    const expected = (n * n * Math.PI * step * step * (outer * outer - inner * inner)) / (2 * window.area);
    return Math.abs(pairs - expected) > 2 * Math.sqrt(expected);
  };
  let ring = 0;
  while (ring < count - 1 && isBeyondChance(ring)) ring++;
  return ring;
}
