// The states in which data come: their window, their types, and how they were recorded.
import { pattern, type Pattern } from "../../src/index.js";
import { times } from "./processes.js";
import { normal, weightedIndex, type Random } from "./random.js";
import { box, holed, solid, type Point, type Region } from "./regions.js";

export interface State {
  readonly name: string;
  readonly region: Region;
  /** The number of points, or its mean, before any are dropped. */
  readonly n: number;
  /** Of the types, in the order of `labelOf`. */
  readonly shares: readonly number[];
  /** Set if x and y are rounded, and if z is. */
  readonly step?: number | undefined;
  readonly stepZ?: number | undefined;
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

interface Domain {
  readonly name: string;
  region(corner?: Point): Region;
  /** Set if z is always in slices. */
  readonly stepZ?: number;
  /** The steps of x and y and of z on a grid that makes about a fifth of 100 points repeats, and on a finer one. */
  readonly coarse: Point;
  readonly fine: Point;
}

const DOMAINS: readonly Domain[] = [
  { name: "cube", region: (at) => solid(box(1, 1, at), 1, at?.[2]), coarse: [1 / 6, 1 / 6], fine: [0.1, 0.1] },
  { name: "slab", region: (at) => solid(box(1, 1, at), 0.05, at?.[2]), coarse: [0.1, 0.025], fine: [0.05, 0.0125] },
  { name: "prism with holes", region: (at) => solid(holed(10, at), 4, at?.[2]), coarse: [1, 2], fine: [0.5, 1] },
  {
    name: "five slices",
    region: (at) => solid(box(10, 10, at), 4, at?.[2]),
    stepZ: 1,
    coarse: [1.25, 1],
    fine: [0.5, 1],
  },
];

/** A strip or holes make a domain in space, and every other state is met in each domain. */
function inDomain(state: State, { name, region, stepZ, coarse, fine }: Domain): State {
  const grid = state.duplicates ? coarse : fine;
  return {
    ...state,
    name: state.name === "plain" ? `in space: ${name}` : `in space: ${name}, ${state.name}`,
    region: region(state.region.corner[0] > 0 ? [FAR[0], FAR[1], 1500] : undefined),
    n: state.duplicates ? 100 : state.n,
    step: state.step && grid[0],
    stepZ: state.step ? grid[1] : stepZ,
  };
}

/** For each state, the plain one first, its form in each domain. */
export const STATES_IN_SPACE: readonly (readonly State[])[] = STATES.filter(
  ({ name }) => name !== "strip" && name !== "holes",
).map((state) => DOMAINS.map((domain) => inDomain(state, domain)));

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
  steps: Pick<State, "step" | "stepZ"> = {},
): { x: number[]; y: number[]; z?: number[] } {
  const along = (axis: number, step: number | undefined): number[] =>
    points.map((point) => corner[axis] + (step ? Math.round(point[axis] / step) * step : point[axis]));
  return { x: along(0, steps.step), y: along(1, steps.step), ...(corner.length === 3 && { z: along(2, steps.stepZ) }) };
}

/** The points as the state records them. They always have the mark `type`, and may have `size` too. */
export function recorded(state: State, { points, types }: Truth, hasSizes: boolean, random: Random): Pattern {
  const { region, shares, duplicates = "keep", missing = 0 } = state;
  const withGaps = <Value>(values: readonly Value[]): (Value | null)[] =>
    values.map((value) => (random() < missing ? null : value));
  const marks = {
    type: withGaps(types ?? randomTypes(points.length, shares, random)),
    ...(hasSizes && { size: withGaps(points.map(() => Math.exp(0.5 * normal(random)))) }),
  };
  return pattern({ ...coordinatesOf(region, points, state), marks }, region.window, { duplicates });
}
