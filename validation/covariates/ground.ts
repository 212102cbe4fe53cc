// Windows of about unit area, covariates on them, and points that follow those or do not.
import { pattern, polygon, raster, type Pattern, type Raster } from "ppstat";
import { thomas, times, uniform } from "../sweep/processes.js";
import { normal, poisson, randomNamed, type Random } from "../sweep/random.js";
import { box, holed, type Point, type Region } from "../sweep/regions.js";

export const SQUARE = box(1, 1);
export const HOLED = holed(1.12);
export const RIBBON = box(5, 0.2);

const [SIDE, REACH] = [2.6, 0.2];
export const DIAGONAL: Region = {
  ...box(SIDE, SIDE),
  window: polygon({
    type: "Polygon",
    coordinates: [
      [
        [0, 0],
        [REACH, 0],
        [SIDE, SIDE - REACH],
        [SIDE, SIDE],
        [SIDE - REACH, SIDE],
        [0, REACH],
      ],
    ],
  }),
  area: SIDE ** 2 - (SIDE - REACH) ** 2,
  isRectangle: false,
  contains: ([x, y]) => x >= 0 && y >= 0 && x <= SIDE && y <= SIDE && Math.abs(x - y) <= REACH,
};

export type Field = (point: Point) => number;
export type Layout = (region: Region) => Field;

/** Standardised, with the correlation exp(−d² / 2 range²). */
export function randomField(name: string, range: number): Layout {
  const random = randomNamed(name);
  const waves = times(60, () => [normal(random) / range, normal(random) / range, 2 * Math.PI * random()]);
  return () =>
    ([x, y]) =>
      waves.reduce((sum, [u, v, phase]) => sum + Math.cos(u * x + v * y + phase), 0) / Math.sqrt(30);
}

export const road: Layout =
  ({ width }) =>
  ([x]) =>
    Math.abs(x - width / 2);
export const source: Layout =
  ({ width, height }) =>
  ([x, y]) =>
    Math.hypot(x - 0.3 * width, y - 0.35 * height);
export const gradient: Layout =
  () =>
  ([x, y]) =>
    x + 0.3 * y;
export const edge: Layout =
  (region) =>
  ([x, y]) =>
    Math.min(
      x,
      y,
      region.width - x,
      region.height - y,
      region === DIAGONAL ? (REACH - Math.abs(x - y)) / Math.SQRT2 : Infinity,
    );

/** Each place has the code of the nearest of some centres, which take the codes in turn. */
export function patches(count: number, codes: readonly number[]): Layout {
  return (region) => {
    const centres = uniform(region, count, randomNamed(`${count} patches`));
    return ([x, y]) => {
      const distances = centres.map(([u, v]) => Math.hypot(x - u, y - v));
      return codes[distances.indexOf(Math.min(...distances)) % codes.length];
    };
  };
}

const CELL = 0.02;

/** A covariate as a raster, and its value in the cell that holds a point. */
export interface Sampled {
  readonly raster: Raster;
  readonly at: Field;
  /** In the window. */
  readonly range: readonly [least: number, most: number];
}

export function sampled(region: Region, layout: Layout, categorical?: boolean): Sampled {
  const field = layout(region);
  const [columns, rows] = [region.width, region.height].map((side) => Math.round(side / CELL));
  const centres = times(rows, (row) => times(columns, (column): Point => [(column + 0.5) * CELL, (row + 0.5) * CELL]));
  const values = centres.map((row) => row.map(field));
  const at: Field = ([x, y]) =>
    values[Math.min(rows - 1, Math.floor(y / CELL))][Math.min(columns - 1, Math.floor(x / CELL))];
  const inside = centres.flat().filter(region.contains).map(at);
  return {
    raster: raster({ values, box: [0, 0, region.width, region.height], categorical }),
    at,
    range: [Math.min(...inside), Math.max(...inside)],
  };
}

/** Gives about n points. */
export type Process = (region: Region, n: number, random: Random) => Point[];

export const independent: Process = (region, n, random) => uniform(region, poisson(random, n), random);

export const clusters =
  (sigma: number, parentIntensity = 50): Process =>
  (region, n, random) =>
    thomas(region, { sigma, parentIntensity, clusterSize: n / (parentIntensity * region.area) }, random);

/** One point in each square of a grid that is laid at random. */
export const regular: Process = (region, n, random) => {
  const step = Math.sqrt(region.area / n);
  const [left, bottom] = [-step * random(), -step * random()];
  return times(Math.ceil(region.height / step) + 1, (row) =>
    times(Math.ceil(region.width / step) + 1, (column): Point => [
      left + (column + 0.2 + 0.6 * random()) * step,
      bottom + (row + 0.2 + 0.6 * random()) * step,
    ]),
  )
    .flat()
    .filter(region.contains);
};

/** Each point of `parents` gives way to a family, whose mean size varies if `isUneven`. */
export const families =
  (parents: Process, count: number, offset: (random: Random) => Point, isUneven = false): Process =>
  (region, n, random) => {
    const margin = 0.25;
    const wider = box(region.width + 2 * margin, region.height + 2 * margin);
    const size = n / (count * region.area);
    return parents(wider, count * wider.area, random)
      .flatMap(([x, y]) =>
        times(poisson(random, isUneven ? -size * Math.log(1 - random()) : size), (): Point => {
          const [dx, dy] = offset(random);
          return [x + dx - margin, y + dy - margin];
        }),
      )
      .filter(region.contains);
  };

/** The process, thinned to an intensity in proportion to `weight`, which is at most 1. */
export function following(process: Process, region: Region, weight: Field): Process {
  const probes = uniform(region, 4000, randomNamed("probes"));
  const mean = probes.reduce((sum, point) => sum + weight(point), 0) / probes.length;
  return (_, n, random) => process(region, n / mean, random).filter((point) => random() < weight(point));
}

/** Log-linear in the covariate, and `fold` times as large at its most as at its least. */
export function rising({ at, range: [least, most] }: Sampled, fold: number): Field {
  return (point) => Math.min(1, fold ** ((at(point) - most) / (most - least)));
}

/** A pattern of under ten points is drawn again. */
export function drawn(process: Process, region: Region, n: number, random: Random): Pattern {
  for (;;) {
    const points = process(region, n, random);
    if (points.length >= 10) return pattern({ x: points.map(([x]) => x), y: points.map(([, y]) => y) }, region.window);
  }
}
