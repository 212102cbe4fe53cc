// Plain point processes, from which the sweep draws data for which a null hypothesis is true.
import { normal, poisson, type Random } from "./random.js";
import type { Point, Region } from "./regions.js";

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < count; index++) items.push(make(index));
  return items;
}

function mapped(point: Point, change: (value: number, axis: number) => number): Point {
  return point.map(change) as unknown as Point;
}

function inBox({ sides }: Region, random: Random, margin = 0): Point {
  return mapped(sides, (side) => random() * (side + 2 * margin) - margin);
}

function firstInside(region: Region, propose: () => Point): Point {
  for (;;) {
    const point = propose();
    if (region.contains(point)) return point;
  }
}

export function uniform(region: Region, n: number, random: Random): Point[] {
  return times(n, () => firstInside(region, () => inBox(region, random)));
}

/** Independent points, three times as dense at the right as at the left. */
export function sloping(region: Region, n: number, random: Random): Point[] {
  const propose = (): Point =>
    mapped(region.sides, (side, axis) =>
      axis === 0 ? (side * (Math.sqrt(1 + 8 * random()) - 1)) / 2 : side * random(),
    );
  return times(n, () => firstInside(region, propose));
}

export interface Clusters {
  readonly parentIntensity: number;
  readonly clusterSize: number;
  readonly sigma: number;
}

export function thomas(region: Region, { parentIntensity, clusterSize, sigma }: Clusters, random: Random): Point[] {
  const margin = 5 * sigma;
  const points: Point[] = [];
  const parents = poisson(
    random,
    region.sides.reduce((mean, side) => mean * (side + 2 * margin), parentIntensity),
  );
  for (let parent = 0; parent < parents; parent++) {
    const centre = inBox(region, random, margin);
    for (let left = poisson(random, clusterSize); left > 0; left--) {
      const child = mapped(centre, (value) => value + sigma * normal(random));
      if (region.contains(child)) points.push(child);
    }
  }
  return points;
}

/** Clusters wrapped round the bounding box, so that on a rectangle a shift leaves their distribution as it is. */
export function wrappedClusters(region: Region, n: number, { clusterSize, sigma }: Clusters, random: Random): Point[] {
  const parents = uniform(region, Math.ceil(n / clusterSize), random);
  const near = (centre: number, length: number): number =>
    (((centre + sigma * normal(random)) % length) + length) % length;
  const propose = (): Point =>
    mapped(parents[Math.floor(random() * parents.length)], (value, axis) => near(value, region.sides[axis]));
  return times(n, () => firstInside(region, propose));
}

function isClear({ sides }: Region, point: Point, others: readonly Point[], radius: number): boolean {
  for (const other of others) {
    let square = 0;
    for (let axis = 0; axis < sides.length; axis++) {
      const apart = Math.abs(point[axis] - other[axis]);
      square += Math.min(apart, sides[axis] - apart) ** 2;
    }
    if (square < radius * radius) return false;
  }
  return true;
}

/** Simple sequential inhibition on the bounding box as a torus, until n points are in the region. */
export function inhibited(region: Region, n: number, radius: number, random: Random): Point[] {
  const [placed, inside]: Point[][] = [[], []];
  while (inside.length < n) {
    const point = inBox(region, random);
    if (!isClear(region, point, placed, radius)) continue;
    placed.push(point);
    if (region.contains(point)) inside.push(point);
  }
  return inside;
}

const SWEEPS = 5;

/** Uniform points given that none are within the radius, by Metropolis moves from a start that is already close to that. */
export function hardCore(region: Region, n: number, radius: number, random: Random): Point[] {
  const points = inhibited(region, n, radius, random);
  for (const proposal of uniform(region, SWEEPS * n, random)) {
    const moving = points.shift()!;
    points.push(isClear(region, proposal, points, radius) ? proposal : moving);
  }
  return points;
}
