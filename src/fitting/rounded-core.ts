// The radius of a hard core, from rounded points. Rounding brings some pairs closer than the core allows, so the closest
// pair understates it. The pairs at each offset on the grid are instead taken as Poisson counts, whose mean is that of
// random points times the chance that two points on such sites were a radius apart.
import { isotropicK } from "../estimators/summary/statistics.js";
import { withoutJitter, type Pattern } from "../geometry/pattern.js";
import type { Rounding } from "../geometry/recording.js";
import { measurePattern } from "../inference/statistic.js";

type Steps = Rounding["steps"];

/** The closest pair serves if it is more than this many steps apart. */
const FEWEST_STEPS = 4;
/** The radii that are tried, and the places a side at which two points' rounding errors are summed. */
const [CANDIDATES, NODES] = [128, 24];

export function isTooCoarseForCore(shortestDistance: number, steps: Steps): boolean {
  return shortestDistance <= FEWEST_STEPS * Math.max(...steps) * (1 + 1e-9);
}

/** The offsets between sites that have one length. */
interface Shell {
  readonly distance: number;
  /** For each candidate radius, how many of them there are, each weighted by its chance of being that far apart. */
  readonly weights: Float64Array;
}

/** The difference of two rounding errors is triangular on each axis, out to a step. */
function addChances(weights: Float64Array, [across, up]: Steps, [stepX, stepY]: Steps, longest: number): void {
  const errors = Array.from({ length: NODES }, (_, k) => (2 * k + 1) / NODES - 1);
  const byLength = new Float64Array(CANDIDATES);
  for (const u of errors) {
    for (const v of errors) {
      const [x, y] = [across + u * stepX, up + v * stepY];
      const place = Math.min(CANDIDATES - 1, Math.floor((CANDIDATES * Math.sqrt(x * x + y * y)) / longest));
      byLength[place] += (4 * (1 - Math.abs(u)) * (1 - Math.abs(v))) / (NODES * NODES);
    }
  }
  const mirrors = (across > 0 ? 2 : 1) * (up > 0 ? 2 : 1);
  for (let k = CANDIDATES - 1, beyond = 0; k >= 0; k--) weights[k] += mirrors * (beyond += byLength[k]);
}

/** In ascending order, out to `longest`. Repeats may have been dropped, so the offset of 0 is not among them. */
function shellsOf(steps: Steps, longest: number): Shell[] {
  const shells: Shell[] = [];
  for (let column = 0; column * steps[0] <= longest; column++) {
    for (let row = Number(column === 0); row * steps[1] <= longest; row++) {
      const offset = [column * steps[0], row * steps[1]] as const;
      const distance = Math.sqrt(offset[0] * offset[0] + offset[1] * offset[1]);
      if (distance > longest) continue;
      const isSame = (shell: Shell): boolean => Math.abs(shell.distance / distance - 1) < 1e-5;
      if (!shells.some(isSame)) shells.push({ distance, weights: new Float64Array(CANDIDATES) });
      addChances(shells.find(isSame)!.weights, offset, steps, longest);
    }
  }
  return shells.sort((a, b) => a.distance - b.distance);
}

/** Gives the estimate for any pattern on this grid whose closest pair is about as near as the data's. */
export function roundedCoreEstimator(steps: Steps, shortestDistance: number): (points: Pattern) => number {
  const longest = shortestDistance + 3 * Math.sqrt(steps[0] * steps[0] + steps[1] * steps[1]);
  const shells = shellsOf(steps, longest);
  const radii = shells.map(({ distance }) => distance * (1 + 4e-6));
  return (given) => {
    const points = withoutJitter(given);
    const { window, n } = points;
    // K at a tiny distance holds the repeats.
    const k = measurePattern(isotropicK(window, n, [radii[0] / 2, ...radii]), points);
    const pairsPerArea = (n * (n - 1)) / (2 * window.area);
    const likelihoods = Array.from({ length: CANDIDATES }, (_, candidate) =>
      shells.reduce((sum, { weights }, shell) => {
        const expected = pairsPerArea * steps[0] * steps[1] * weights[candidate] + 1e-9;
        return sum + pairsPerArea * (k[shell + 1] - k[shell]) * Math.log(expected) - expected;
      }, 0),
    );
    return (longest * Math.max(1, likelihoods.indexOf(Math.max(...likelihoods)))) / CANDIDATES;
  };
}
