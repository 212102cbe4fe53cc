// The models on which the default verdicts are measured. Windows have an area of about 1 unless they are real ones.
import { disc, polygon, rectangle, type Model, type PolygonGeometry, type UserModel, type Window } from "ppstat";
import { exampleWindow } from "../support.js";

export interface Case {
  readonly name: string;
  readonly model: Model | UserModel;
  readonly window: Window;
  /** The most that may be rejected at the 5% level, in percent. */
  readonly most: number;
}

type Random = () => number;
export type Offset = (random: Random) => [number, number];

export const SQUARE = rectangle(0, 0, 1, 1);

function fromRings(...rings: number[][]): Window {
  const coordinates = rings.map((flat) => flat.flatMap((x, k) => (k % 2 === 0 ? [[x, flat[k + 1]]] : [])));
  return polygon({ type: "Polygon", coordinates });
}

export const HOLES = fromRings(
  [0, 0, 1, 0, 1, 1, 0, 1],
  [0.2, 0.2, 0.4, 0.2, 0.4, 0.45, 0.2, 0.45],
  [0.55, 0.5, 0.85, 0.5, 0.85, 0.8, 0.55, 0.8],
);
export const TRIANGLE = fromRings([0, 0, 2, 0, 0.5, 1]);
const U_SHAPE = fromRings([0, 0, 1.2, 0, 1.2, 1.1, 0.8, 1.1, 0.8, 0.4, 0.4, 0.4, 0.4, 1.1, 0, 1.1]);
const TWO_PLOTS = polygon({
  type: "MultiPolygon",
  coordinates: [rectangle(0, 0, 0.8, 0.8), rectangle(1.2, 0.3, 1.8, 0.9)].flatMap(({ parts }) => parts),
});
export const URKIOLA = polygon(exampleWindow("urkiola") as PolygonGeometry);
export const GORDON = polygon(exampleWindow("gordon") as PolygonGeometry);

export function stationary(name: string, model: Case["model"], window = SQUARE, most = 7): Case {
  return { name, model, window, most };
}

/** `width` is σ as a share of the side of a square with the window's area. */
export function thomas(meanCount: number, width: number, parents = 50, window = SQUARE) {
  return {
    model: "thomas",
    parentIntensity: parents / window.area,
    sigma: width * Math.sqrt(window.area),
    meanCount,
  } as const;
}

export function cox(meanCount: number, scale: number, variance = 1): Model {
  return { model: "log-gaussian-cox", variance, scale, meanCount };
}

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function poisson(mean: number, random: Random): number {
  let count = 0;
  for (let time = -Math.log(1 - random()); time < mean; time -= Math.log(1 - random())) count++;
  return count;
}

export const gaussian =
  (sigmaX: number, sigmaY = sigmaX): Offset =>
  (random) => [sigmaX * normal(random), sigmaY * normal(random)];

/** The bivariate Cauchy distribution, whose tails are heavy. */
export const cauchy =
  (scale: number): Offset =>
  (random) => {
    const spread = scale / Math.abs(normal(random));
    return [spread * normal(random), spread * normal(random)];
  };

export const ring =
  (radius: number): Offset =>
  (random) => {
    const angle = 2 * Math.PI * random();
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  };

interface Generation {
  readonly offspring: number;
  readonly offset: Offset;
  /** Each family's mean size is multiplied by an exponential number. */
  readonly isUneven?: boolean;
}

/** The last generation of a cascade of clusters, wrapped round the unit square so that it is exactly stationary. */
export function cascade(parents: number, ...generations: Generation[]): UserModel {
  return (_window, _parameters, random) => {
    let points = Array.from({ length: poisson(parents, random) }, () => [random(), random()]);
    for (const { offspring, offset, isUneven } of generations) {
      points = points.flatMap(([x, y]) => {
        const count = poisson(isUneven ? -offspring * Math.log(1 - random()) : offspring, random);
        return Array.from({ length: count }, () => offset(random)).map(([dx, dy]) => [x + dx, y + dy]);
      });
    }
    return points.map((point) => point.map((value) => value - Math.floor(value)));
  };
}

export function twoScale(count: number): UserModel {
  return cascade(25, { offspring: 4, offset: gaussian(0.06) }, { offspring: count / 100, offset: gaussian(0.01) });
}

/** `jitter` is the standard deviation, in spacings. */
export function jitteredLattice(side: number, jitter: number): UserModel {
  return (_window, _parameters, random) => {
    const shift = [random(), random()];
    return Array.from({ length: side * side }, (_, k) =>
      [k % side, Math.floor(k / side)].map(
        (place, axis) => ((((place + shift[axis] + jitter * normal(random)) / side) % 1) + 1) % 1,
      ),
    );
  };
}

/** Stationary models that played no part in choosing any constant of either test. */
export const UNTUNED: readonly Case[] = [
  stationary("Matérn cluster 8%, 800", { model: "matern-cluster", parentIntensity: 40, radius: 0.08, meanCount: 800 }),
  stationary("Cauchy clusters 1.5%, 1,000", cascade(60, { offspring: 1000 / 60, offset: cauchy(0.015) })),
  stationary("Clusters 6% × 1%, 600", cascade(60, { offspring: 10, offset: gaussian(0.06, 0.01) })),
  stationary("Rings 5%, 600", cascade(40, { offspring: 15, offset: ring(0.05) })),
  stationary("Uneven clusters 3%, 1,000", cascade(80, { offspring: 12.5, offset: gaussian(0.03), isUneven: true })),
  stationary("Strauss, 200", { model: "strauss", n: 200, radius: 0.05, gamma: 0.2, sweeps: 20 }),
  stationary("Matérn II, 1,000", { model: "matern-ii", radius: 0.015, meanCount: 1000 }),
  stationary("Poisson, 30", { model: "poisson", meanCount: 30 }),
  stationary("Thomas 3%, 30", thomas(30, 0.03, 12)),
  stationary("Thomas 3%, 100,000", thomas(100_000, 0.03, 200)),
  stationary("Thomas 7%, 3,000", thomas(3000, 0.07, 120), SQUARE, 12),
  stationary("Thomas 3%, 600, in 25 × 1", thomas(600, 0.03, 80), rectangle(0, 0, 5, 0.2)),
  stationary("Thomas 4%, 1,200, in a U", thomas(1200, 0.04, 70), U_SHAPE),
  stationary(
    "Matérn cluster 6%, 500, in two plots",
    { model: "matern-cluster", parentIntensity: 60, radius: 0.06, meanCount: 500 },
    TWO_PLOTS,
  ),
  stationary("Thomas 5%, 2,500, in a disc", thomas(2500, 0.05, 80), disc(0, 0, 0.564)),
];
