// Each subject's observed over expected pairs, pooled over its samples, for every curve, reference and distance.
import { withWorkspace } from "../../core/workspace.js";
import { isSmoothed, type Summary } from "../../estimators/summary/estimator.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import type { GroupDesign } from "./design.js";
import type { Reference } from "./details.js";
import type { Resolved } from "./options.js";
import type { Survey, Part } from "./survey.js";

/** All are by curve, then distance, then row. The curves are each pair's against each reference in turn. */
export interface Ratios {
  /** The weighted mean of a row's samples' ratios, and 1 over its variance for that subject. */
  readonly ratios: Float64Array;
  readonly precisions: Float64Array;
  /** The sums of its samples' pairs. */
  readonly observed: Float64Array;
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
  sizeOf(part: Part): number;
  /** If set, a sample of n points is no more precise than n over this many pairs, however many it has. */
  readonly pointsPerPair?: number;
}

const pairsPerArea = ({ fewest: n, area }: Part): number => (n * (n - 1)) / (2 * area);

/** For a smoothed function, the area of a plain ring that has the variance of Epanechnikov's kernel. */
function areaAt(summary: Summary, r: number, bandwidth: number): number {
  return isSmoothed(summary) ? (2 * Math.PI * Math.max(r, bandwidth / 2) * 5 * bandwidth) / 3 : Math.PI * r * r;
}

/** The mean of the samples' values at each distance, by their points. */
function meanCurve({ parts, width }: Survey, observed: Float64Array): number[] {
  return Array.from({ length: width }, (_, k) => {
    let [total, weights] = [0, 0];
    for (const [place, { weight }] of parts.entries()) {
      const value = observed[place * width + k];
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
  const sizeOf = ({ fewest }: Part): number => fewest;
  if (summary === "J") return { ...asItIs, shares: r.map(() => 1), sizeOf };
  const means = meanCurve(outline, observed);
  if (summary === "mark-variogram") return { ...ofPairs, ...inUnitsOf(means), pointsPerPair: KURTOSIS };
  // A share p of n points has the relative variance (1 − p) / n p.
  const points = outline.parts.reduce((sum, { fewest }) => sum + fewest, 0);
  const shares = means.map((p) => (points * (1 - p) >= FEWEST_LEFT ? p / (1 - p) : 0));
  return { ...inUnitsOf(means), shares, sizeOf };
}

/** The unordered pairs of each curve's types in one sample, over its area. */
export function sizesOf(part: Part, { types }: Survey, counting: Counting, fewestPoints: number): number[] {
  if (!types) return [counting.sizeOf(part)];
  const { counts, area } = part;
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
  sizesOf(part: Part): readonly number[];
}

/** The parts' places in order of their rows, and where each row ends among them. */
function partsByRow({ parts }: Survey, { rows, rowOfSample }: GroupDesign): { order: number[]; rowEnds: number[] } {
  const ofRows = rows.map((): number[] => []);
  parts.forEach(({ sample }, place) => ofRows[rowOfSample[sample]].push(place));
  let end = 0;
  return { order: ofRows.flat(), rowEnds: ofRows.map(({ length }) => (end += length)) };
}

export function ratiosOf(
  outline: Survey,
  r: readonly number[],
  design: GroupDesign,
  measured: Float64Array,
  { shares, ratioOf, pointsPerPair = 0 }: Counting,
  { firstCurve, curves, references, sizesOf }: Pooling,
): Ratios {
  const { order, rowEnds } = partsByRow(outline, design);
  const parts = order.map((place) => outline.parts[place]);
  const sizes = parts.map(sizesOf);
  const [distances, sets] = [r.length, references.length * r.length];
  const ratioAt = (j: number, curve: number, k: number): number =>
    ratioOf(measured[order[j] * outline.width + curve * distances + k], k);
  const [ofAllTypes, needsPoints] = [outline.width / distances - 1, references.includes("points")];
  const [ownRatios, ownExpected] = [0, 1].map(() => new Float64Array(sets * parts.length));

  /** One curve of every part, by reference and then distance. */
  function countParts(curve: number): void {
    ownRatios.fill(0);
    ownExpected.fill(0);
    parts.forEach(({ limit, fewest }, j) => {
      for (let k = 0; k < distances && r[k] <= limit; k++) {
        const [ratio, pairs] = [ratioAt(j, firstCurve + curve, k), sizes[j][curve] * shares[k]];
        const ofPoints = needsPoints ? ratioAt(j, ofAllTypes, k) : 1;
        if (!(pairs > 0 && Number.isFinite(ratio + pairs + ofPoints))) continue;
        for (let reference = 0; reference < references.length; reference++) {
          // What the reference expects, over what the window does.
          const baseline = references[reference] === "points" ? ofPoints : 1;
          if (baseline <= 0) continue;
          const at = (reference * distances + k) * parts.length + j;
          ownRatios[at] = ratio / baseline;
          ownExpected[at] = (baseline * pairs) / (1 + (pairs * pointsPerPair) / fewest);
        }
      }
    });
  }

  const size = sets * rowEnds.length;
  const tables = [0, 1, 2, 3].map(() => new Float64Array(curves * size));
  withWorkspace((workspace) => {
    const [ends, perAreas] = [workspace.uploadInts(rowEnds), workspace.upload(parts.map(({ area }) => 1 / area))];
    const [ratios, expected] = [workspace.doubles(ownRatios.length), workspace.doubles(ownRatios.length)];
    const target = workspace.doubles(tables.length * size);
    for (let curve = 0; curve < curves; curve++) {
      countParts(curve);
      workspace.write(ratios, ownRatios);
      workspace.write(expected, ownExpected);
      workspace.kernels.poolSamples(ends, rowEnds.length, perAreas, ratios, expected, sets, target);
      tables.forEach((table, k) => table.set(workspace.read(target, size, k * size), curve * size));
    }
  });
  const [ratios, precisions, observed, expected] = tables;
  return { ratios, precisions, observed, expected };
}
