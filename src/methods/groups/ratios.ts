// Each subject's observed over expected pairs, pooled over its samples, for every curve, reference and distance.
import { isSmoothed, type Summary } from "../../estimators/summary/estimator.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import type { GroupDesign } from "./design.js";
import type { Reference } from "./details.js";
import type { Resolved } from "./options.js";
import type { Survey, SurveyedSample } from "./survey.js";

/** Both are by curve, then distance, then row. The curves are each pair's against each reference in turn. */
export interface Ratios {
  readonly ratios: Float64Array;
  readonly expected: Float64Array;
}

/** How a summary function's values are read as counts. */
export interface Counting {
  /** The ratio of observed to expected that a value at the distance k stands for, and back. */
  ratioOf(value: number, k: number): number;
  valueOf(ratio: number, k: number): number;
  /** At each distance, what is expected for each unit of a sample's `size`. */
  readonly shares: readonly number[];
  /** For a function of pairs, its unordered pairs over its area; for the others, its points. */
  sizeOf(sample: SurveyedSample): number;
  /** If set, a sample of n points is no more precise than n over this many pairs, however many it has. */
  readonly pointsPerPair?: number;
}

const pairsPerArea = ({ fewest: n, area }: SurveyedSample): number => (n * (n - 1)) / (2 * area);

/** For a smoothed function, the area of a plain ring that has the variance of Epanechnikov's kernel. */
function areaAt(summary: Summary, r: number, bandwidth: number): number {
  return isSmoothed(summary) ? (2 * Math.PI * Math.max(r, bandwidth / 2) * 5 * bandwidth) / 3 : Math.PI * r * r;
}

/** The mean of the samples' values at each distance, by their points. */
function meanCurve({ samples, width }: Survey, observed: Float64Array): number[] {
  return Array.from({ length: width }, (_, k) => {
    let [total, weights] = [0, 0];
    for (const { part, weight } of samples) {
      const value = part === undefined ? NaN : observed[part * width + k];
      if (Number.isFinite(value)) [total, weights] = [total + weight * value, weights + weight];
    }
    return total / weights;
  });
}

/** Once G or F has all but reached 1, the few points that are left are as unfit to compare as too few pairs are. */
const FEWEST_LEFT = 10;

/** A variogram is about the variance of n marks, whose own relative variance is their kurtosis over n. This one is of skewed sizes. */
const KURTOSIS = 8;

export function countingOf(outline: Survey, observed: Float64Array, { summary, bandwidth }: Resolved): Counting {
  const r = valuesOf(outline.radii);
  const areas = r.map((each) => areaAt(summary, each, bandwidth as number));
  const inUnitsOf = (units: readonly number[]): Pick<Counting, "ratioOf" | "valueOf"> => ({
    ratioOf: (value, k) => value / units[k],
    valueOf: (ratio, k) => ratio * units[k],
  });
  const ofPairs = { shares: areas, sizeOf: pairsPerArea };
  const asItIs = inUnitsOf(r.map(() => 1));
  if (summary === "L")
    return {
      ...ofPairs,
      ratioOf: (value, k) => (value * value) / (r[k] * r[k]),
      valueOf: (ratio, k) => r[k] * Math.sqrt(Math.max(0, ratio)),
    };
  if (summary === "K" || summary === "mark-K") return { ...ofPairs, ...inUnitsOf(areas) };
  if (summary === "pcf" || summary === "mark-correlation") return { ...ofPairs, ...asItIs };
  const sizeOf = ({ fewest }: SurveyedSample): number => fewest;
  if (summary === "J") return { ...asItIs, shares: r.map(() => 1), sizeOf };
  const means = meanCurve(outline, observed);
  if (summary === "mark-variogram") return { ...ofPairs, ...inUnitsOf(means), pointsPerPair: KURTOSIS };
  // A share p of n points has the relative variance (1 − p) / n p.
  const points = outline.samples.reduce((sum, { fewest }) => sum + fewest, 0);
  const shares = means.map((p) => (points * (1 - p) >= FEWEST_LEFT ? p / (1 - p) : 0));
  return { ...inUnitsOf(means), shares, sizeOf };
}

/** The unordered pairs of each curve's types in one sample, over its area. */
export function sizesOf(sample: SurveyedSample, { types }: Survey, counting: Counting, fewestPoints: number): number[] {
  if (!types) return [counting.sizeOf(sample)];
  const { counts, area } = sample;
  const n = counts.reduce((sum, count) => sum + count, 0);
  return types.pairs.map(([from, to]) => {
    const [own, others] = [counts[from], to === "any" ? n : counts[to]];
    if (Math.min(own, others) < fewestPoints) return 0;
    return (to === from || to === "any" ? own * (others - (own + 1) / 2) : own * others) / area;
  });
}

/** Which of a sample's curves are pooled, what each expects, and against what. */
export interface Pooling {
  readonly firstCurve: number;
  readonly curves: number;
  readonly references: readonly Reference[];
  sizesOf(sample: SurveyedSample): readonly number[];
}

export function ratiosOf(
  { samples, width }: Survey,
  r: readonly number[],
  { rows: { length: rows }, rowOfSample }: GroupDesign,
  observed: Float64Array,
  { shares, ratioOf, pointsPerPair = 0 }: Counting,
  { firstCurve, curves, references, sizesOf }: Pooling,
): Ratios {
  const distances = r.length;
  const perReference = distances * rows;
  const size = curves * references.length * perReference;
  const [found, expected] = [new Float64Array(size), new Float64Array(size)];
  // What each reference expects, over what the window does.
  const baselines = references.map(() => new Float64Array(distances).fill(1));
  const ofPoints = baselines[references.indexOf("points")];
  for (const [index, sample] of samples.entries()) {
    if (sample.part === undefined) continue;
    const values = observed.subarray(sample.part * width, (sample.part + 1) * width);
    ofPoints?.forEach((_, k) => (ofPoints[k] = ratioOf(values[width - distances + k], k)));
    const [sizes, row] = [sizesOf(sample), rowOfSample[index]];
    const damping = pointsPerPair / sample.fewest;
    for (let k = 0; k < distances && r[k] <= sample.limit; k++) {
      if (!Number.isFinite(shares[k] + (ofPoints?.[k] ?? 0))) continue;
      for (let curve = 0; curve < curves; curve++) {
        const ratio = ratioOf(values[(firstCurve + curve) * distances + k], k);
        const pairs = sizes[curve] * shares[k];
        if (pairs === 0 || !Number.isFinite(ratio)) continue;
        const worth = damping > 0 ? pairs / (1 + pairs * damping) : pairs;
        let at = curve * baselines.length * perReference + k * rows + row;
        for (let reference = 0; reference < baselines.length; reference++, at += perReference) {
          found[at] += worth * ratio;
          expected[at] += worth * baselines[reference][k];
        }
      }
    }
  }
  for (let at = 0; at < size; at++) found[at] = expected[at] > 0 ? found[at] / expected[at] : 0;
  return { ratios: found, expected };
}
