// Each subject's observed over expected pairs, pooled over its samples, for every curve, reference and distance.
import { GROUPS } from "../../core/kernels.js";
import { withWorkspace } from "../../core/workspace.js";
import { isSmoothed, type Summary } from "../../estimators/summary/estimator.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import { ballVolume } from "../../geometry/measures.js";
import { cubeRoot } from "../../geometry/measures.js";
import type { GroupDesign } from "./design.js";
import type { Reference } from "./details.js";
import type { Resolved } from "./options.js";
import type { Survey, PieceOutline } from "./survey.js";

/** All are by curve, then distance, then row. The curves are each pair's against each reference in turn. */
export interface Ratios {
  /** The weighted mean of a row's samples' ratios, and 1 over its variance for that subject. */
  readonly ratios: Float64Array;
  readonly precisions: Float64Array;
  /** The sums of its samples' pairs. */
  readonly found: Float64Array;
  readonly expected: Float64Array;
}

/** How a summary function's values are read as counts. */
export interface Counting {
  /** The ratio of observed to expected that a value at the distance k stands for, and back. */
  ratioOf(value: number, k: number): number;
  valueOf(ratio: number, k: number): number;
  /** At each distance, what is expected for each unit of a sample's `size`. */
  readonly shares: readonly number[];
  /** For a function of pairs, its unordered pairs over its area or volume; for the others, its points. */
  sizeOf(piece: PieceOutline): number;
  /** If set, a sample of n points is no more precise than n over this many pairs, however many it has. */
  readonly pointsPerPair?: number;
}

const pairsPerMeasure = ({ fewest: n, measure }: PieceOutline): number => (n * (n - 1)) / (2 * measure);

/** That of a disc or a ball. For a smoothed function, that of a plain ring or shell with the variance of Epanechnikov's kernel. */
function measureAt(summary: Summary, r: number, bandwidth: number, inSpace: boolean): number {
  if (!isSmoothed(summary)) return inSpace ? ballVolume(r) : Math.PI * r * r;
  const radius = Math.max(r, bandwidth / 2);
  return ((2 * Math.PI * radius * 5 * bandwidth) / 3) * (inSpace ? 2 * radius : 1);
}

/** The mean of the samples' values at each distance, by their points. */
function meanCurve({ pieces, width }: Survey, observed: Float64Array): number[] {
  return Array.from({ length: width }, (_, k) => {
    let [total, weights] = [0, 0];
    for (const [place, { weight }] of pieces.entries()) {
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
  const inSpace = outline.data.dimensions === 3;
  const measures = r.map((each) => measureAt(summary, each, bandwidth as number, inSpace));
  const inUnitsOf = (units: readonly number[]): Pick<Counting, "ratioOf" | "valueOf"> => ({
    ratioOf: (value, k) => value / units[k],
    valueOf: (ratio, k) => ratio * units[k],
  });
  const ofPairs = { shares: measures, sizeOf: pairsPerMeasure };
  const asItIs = inUnitsOf(r.map(() => 1));
  if (summary === "L")
    return {
      ...ofPairs,
      ratioOf: (value, k) => ((value * value) / (r[k] * r[k])) * (inSpace ? value / r[k] : 1),
      valueOf: (ratio, k) => r[k] * (inSpace ? cubeRoot : Math.sqrt)(Math.max(0, ratio)),
    };
  if (summary === "K" || summary === "mark-K") return { ...ofPairs, ...inUnitsOf(measures) };
  if (summary === "pcf" || summary === "mark-correlation") return { ...ofPairs, ...asItIs };
  const sizeOf = ({ fewest }: PieceOutline): number => fewest;
  if (summary === "J") return { ...asItIs, shares: r.map(() => 1), sizeOf };
  const means = meanCurve(outline, observed);
  if (summary === "mark-variogram") return { ...ofPairs, ...inUnitsOf(means), pointsPerPair: KURTOSIS };
  // A share p of n points has the relative variance (1 − p) / n p.
  const points = outline.pieces.reduce((sum, { fewest }) => sum + fewest, 0);
  const shares = means.map((p) => (points * (1 - p) >= FEWEST_LEFT ? p / (1 - p) : 0));
  return { ...inUnitsOf(means), shares, sizeOf };
}

/** The unordered pairs of each curve's types in one piece, over its area or volume. `fewestPoints` is asked of its whole sample. */
export function sizesOf(
  piece: PieceOutline,
  { types, samples }: Survey,
  counting: Counting,
  fewestPoints: number,
): number[] {
  if (!types) return [counting.sizeOf(piece)];
  const [inPiece, inSample] = [piece, samples[piece.sample]].map(({ counts }) => {
    const n = counts.reduce((sum, count) => sum + count, 0);
    return (type: number | "any"): number => (type === "any" ? n : counts[type]);
  });
  return types.pairs.map(([from, to]) => {
    if (Math.min(inSample(from), inSample(to)) < fewestPoints) return 0;
    const [own, others] = [inPiece(from), inPiece(to)];
    return (to === from || to === "any" ? own * (others - (own + 1) / 2) : own * others) / piece.measure;
  });
}

/** Which of a sample's curves are pooled, what each expects, and against what. */
export interface Pooling {
  readonly firstCurve: number;
  readonly curves: number;
  readonly references: readonly Reference[];
  sizesOf(piece: PieceOutline): readonly number[];
}

/** The pieces' places in order of their rows, and where each row ends among them. */
function piecesByRow({ pieces }: Survey, { rows, rowOfSample }: GroupDesign): { order: number[]; rowEnds: number[] } {
  const ofRows = rows.map((): number[] => []);
  pieces.forEach(({ sample }, place) => ofRows[rowOfSample[sample]].push(place));
  let end = 0;
  return { order: ofRows.flat(), rowEnds: ofRows.map(({ length }) => (end += length)) };
}

export function ratiosOf(
  outline: Survey,
  r: readonly number[],
  design: GroupDesign,
  observed: Float64Array,
  { shares, ratioOf, pointsPerPair = 0 }: Counting,
  { firstCurve, curves, references, sizesOf }: Pooling,
): Ratios {
  const { order, rowEnds } = piecesByRow(outline, design);
  const pieces = order.map((place) => outline.pieces[place]);
  const sizes = pieces.map(sizesOf);
  const [distances, sets] = [r.length, references.length * r.length];
  const ratioAt = (j: number, curve: number, k: number): number =>
    ratioOf(observed[order[j] * outline.width + curve * distances + k], k);
  const [count, ofAllTypes] = [pieces.length, outline.width / distances - 1];
  const [ownRatios, ownExpected] = [0, 1].map(() => new Float64Array(sets * count));

  // What each reference expects, over what the window does. No curve changes it, and it is 0 where a piece has no part.
  const baselines = new Float64Array(sets * count);
  pieces.forEach(({ limit }, j) => {
    for (let k = 0; k < distances && r[k] <= limit; k++) {
      const ofPoints = references.includes("points") ? ratioAt(j, ofAllTypes, k) : 1;
      if (!Number.isFinite(ofPoints)) continue;
      references.forEach(
        (reference, place) => (baselines[(place * distances + k) * count + j] = reference === "points" ? ofPoints : 1),
      );
    }
  });

  /** One curve of every piece, by reference and then distance. */
  function countPieces(curve: number): void {
    for (let j = 0; j < count; j++) {
      const [size, crowding] = [sizes[j][curve], pointsPerPair / pieces[j].fewest];
      for (let k = 0; k < distances; k++) {
        const ratio = ratioAt(j, firstCurve + curve, k);
        const pairs = size * shares[k];
        const effective = pairs > 0 && Number.isFinite(ratio + pairs) ? pairs / (1 + pairs * crowding) : 0;
        for (let at = k * count + j; at < baselines.length; at += distances * count) {
          const isCounted = effective > 0 && baselines[at] > 0;
          ownRatios[at] = isCounted ? ratio / baselines[at] : 0;
          ownExpected[at] = isCounted ? baselines[at] * effective : 0;
        }
      }
    }
  }

  const size = sets * rowEnds.length;
  const table = (): Float64Array => new Float64Array(curves * size);
  const all: Ratios = { ratios: table(), precisions: table(), found: table(), expected: table() };
  withWorkspace((workspace) => {
    const kernels = workspace.load(GROUPS);
    const pool = kernels.createPool(
      workspace.uploadInts(rowEnds),
      rowEnds.length,
      workspace.upload(pieces.map(({ measure }) => 1 / measure)),
    );
    const [ratiosIn, expectedIn] = [ownRatios, ownExpected].map(({ length }) => workspace.doubles(length));
    const [first, second] = [workspace.doubles(size), workspace.doubles(size)];
    for (let curve = 0; curve < curves; curve++) {
      countPieces(curve);
      workspace.write(ratiosIn, ownRatios);
      workspace.write(expectedIn, ownExpected);
      kernels.weighSamples(pool, ratiosIn, expectedIn, sets, first, second);
      all.ratios.set(workspace.read(first, size), curve * size);
      all.precisions.set(workspace.read(second, size), curve * size);
      kernels.addUpSamples(pool, ratiosIn, expectedIn, sets, first, second);
      all.found.set(workspace.read(first, size), curve * size);
      all.expected.set(workspace.read(second, size), curve * size);
    }
  });
  return all;
}
