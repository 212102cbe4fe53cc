// The states in which data come: their window, their types, and how they were recorded.
import { pattern, type Pattern } from "../../src/index.js";
import { times } from "./processes.js";
import { normal, weightedIndex, type Random } from "./random.js";
import { box, holed, type Point, type Region } from "./regions.js";

export interface State {
  readonly name: string;
  readonly region: Region;
  /** The number of points, or its mean, before any are dropped. */
  readonly n: number;
  /** Of the types, in the order of `labelOf`. */
  readonly shares: readonly number[];
  /** Set if the coordinates are rounded. */
  readonly step?: number;
  readonly duplicates?: "keep" | "drop" | "jitter";
  /** The chance that a point's marks are unknown. */
  readonly missing?: number;
  /** Set if it differs from the plain state only in its types, which says nothing new to a test that ignores them. */
  readonly isAboutTypes?: boolean;
}

/** The rare type sorts first, so a code that follows the order or the counts of the labels is wrong for one direction. */
export const [RARE, COMMON] = ["A", "B"];

/** A to Z as the models name them, and then AA, AB and so on. */
export function labelOf(type: number): string {
  return (type < 26 ? "" : "A") + String.fromCharCode(65 + (type % 26));
}

/** The types after the first two dwindle, until some have one point or none. */
function unequalShares(types: number, rare: number, common: number): number[] {
  const weights = times(types - 2, (k) => 1 / (k + 2));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return [rare, common, ...weights.map((weight) => ((1 - rare - common) * weight) / total)];
}

/** Metres in a national grid. */
const FAR: Point = [500_000, 6_000_000];

const PLAIN = { region: box(1, 1), n: 60, shares: [0.3, 0.7] };
/** About a fifth of these points repeat a site. */
const COARSE = { ...PLAIN, n: 72, shares: [0.25, 0.75], step: 1 / 12 };

export const STATES: readonly State[] = [
  { ...PLAIN, name: "plain" },
  { ...COARSE, name: "rounded, repeats kept", duplicates: "keep" },
  { ...COARSE, name: "rounded, repeats dropped", n: 200, shares: [0.2, 0.8], step: 1 / 20, duplicates: "drop" },
  { ...COARSE, name: "rounded, repeats jittered", duplicates: "jitter" },
  // About two repeats, so that some patterns have none and their simulations do.
  { ...PLAIN, name: "finely rounded", step: 1 / 28 },
  { ...PLAIN, name: "marks missing", n: 80, missing: 0.25 },
  { ...PLAIN, name: "4 types", n: 80, shares: unequalShares(4, 0.2, 0.5), isAboutTypes: true },
  { ...PLAIN, name: "30 types", n: 160, shares: unequalShares(30, 0.1, 0.3), isAboutTypes: true },
  { ...PLAIN, name: "strip", region: box(1000, 10) },
  { ...PLAIN, name: "holes", region: holed(10) },
  { ...PLAIN, name: "offset", region: box(30, 20, FAR) },
  // Faults sit where features meet.
  {
    name: "all at once",
    region: holed(100, FAR),
    n: 100,
    shares: unequalShares(3, 0.25, 0.6),
    step: 5,
    duplicates: "drop",
    missing: 0.25,
  },
];

/** Points as they truly are. Without `types`, each takes one at random. */
export interface Truth {
  readonly points: readonly Point[];
  readonly types?: readonly string[];
}

export function randomTypes(count: number, shares: readonly number[], random: Random): string[] {
  return times(count, () => labelOf(weightedIndex(random, shares)));
}

/** In the window's own coordinates. */
export function coordinatesOf(
  { corner }: Region,
  points: readonly Point[],
  step?: number,
): { x: number[]; y: number[] } {
  const along = (axis: 0 | 1): number[] =>
    points.map((point) => corner[axis] + (step ? Math.round(point[axis] / step) * step : point[axis]));
  return { x: along(0), y: along(1) };
}

/** The points as the state records them. They always have the mark `type`, and may have `size` too. */
export function recorded(state: State, { points, types }: Truth, hasSizes: boolean, random: Random): Pattern {
  const { region, shares, step, duplicates = "keep", missing = 0 } = state;
  const withGaps = <Value>(values: readonly Value[]): (Value | null)[] =>
    values.map((value) => (random() < missing ? null : value));
  const marks = {
    type: withGaps(types ?? randomTypes(points.length, shares, random)),
    ...(hasSizes && { size: withGaps(points.map(() => Math.exp(0.5 * normal(random)))) }),
  };
  return pattern({ ...coordinatesOf(region, points, step), marks }, region.window, { duplicates });
}
