// Samples for comparisons of groups, drawn without the library's own models.
import { pattern, rectangle, type Pattern, type Sample } from "ppstat";
import { normal, poisson, type Random } from "../sweep/random.js";

export type Point = [x: number, y: number];

export const SQUARE = rectangle(0, 0, 1, 1);

export const times = <Item>(count: number, make: (k: number) => Item): Item[] =>
  Array.from({ length: count }, (_, k) => make(k));

/** A factor whose logarithm has this standard deviation. */
export const factor = (random: Random, spread: number): number => Math.exp(spread * normal(random));

export const uniform = (random: Random, mean: number): Point[] =>
  times(poisson(random, mean), () => [random(), random()]);

const wrapped = (value: number): number => value - Math.floor(value);

/** Points about some centres, on a torus so that the edges are like the middle. */
export function about(random: Random, centres: readonly Point[], mean: number, sigma: number): Point[] {
  return times(centres.length > 0 ? poisson(random, mean) : 0, () => {
    const [x, y] = centres[Math.floor(random() * centres.length)];
    return [wrapped(x + sigma * normal(random)), wrapped(y + sigma * normal(random))];
  });
}

export function thomas(random: Random, mean: number, sigma: number, parents = 25): Point[] {
  const centres = uniform(random, parents);
  return about(random, centres, (mean * centres.length) / parents, sigma);
}

/** No two points nearer than `core`, and then a random share of them. */
export function spaced(random: Random, count: number, core: number, share = 1): Point[] {
  const points: Point[] = [];
  while (points.length < count) {
    const [x, y] = [random(), random()];
    if (points.every(([u, v]) => (u - x) ** 2 + (v - y) ** 2 > core * core)) points.push([x, y]);
  }
  return points.filter(() => random() < share);
}

export const plain = (points: readonly Point[]): Pattern => pattern(points.length > 0 ? points : [[0.5, 0.5]], SQUARE);

export interface Tissue {
  holes: number;
  tumour: number;
  /** The standard deviation of a nest. */
  width: number;
  /** The share of B that lies in the nests. */
  entering: number;
  /** Multiplies the number of cells of every type. */
  density: number;
}

const USUAL: Tissue = { holes: 2, tumour: 400, width: 0.04, entering: 0, density: 1 };
const OTHERS = { B: 120, C: 200, D: 80, E: 40, F: 15 };
const [NESTS, HOLE_RADIUS] = [6, 0.09];

/** Six types: tumour cells T in nests, and five others that ignore each other. No cell lies in a hole. */
export function tissue(random: Random, given: Partial<Tissue>): Pattern {
  const { holes, tumour, width, entering, density } = { ...USUAL, ...given };
  const [nests, gaps] = [NESTS, holes].map((count) => times(count, (): Point => [random(), random()]));
  const cells = [
    ...about(random, nests, density * tumour, width).map((point) => ({ point, type: "T" })),
    ...Object.entries(OTHERS).flatMap(([type, usual]) => {
      const [mean, share] = [density * usual * factor(random, 0.3), type === "B" ? entering : 0];
      return [...uniform(random, mean * (1 - share)), ...about(random, nests, mean * share, width)].map((point) => ({
        point,
        type,
      }));
    }),
  ].filter(({ point: [x, y] }) => gaps.every(([u, v]) => (u - x) ** 2 + (v - y) ** 2 > HOLE_RADIUS ** 2));
  const [x, y] = [0, 1].map((axis) => cells.map(({ point }) => point[axis]));
  return pattern({ x, y, marks: { type: cells.map(({ type }) => type) } }, SQUARE);
}

/** One sample of each subject, for groups of these sizes. */
export function cohort(
  sizes: readonly number[],
  draw: (group: number, k: number) => Pattern | Omit<Sample, "group">,
): Sample[] {
  return sizes.flatMap((size, group) =>
    times(size, (k) => {
      const drawn = draw(group, k);
      return { group, ...("pattern" in drawn ? drawn : { pattern: drawn }) };
    }),
  );
}
