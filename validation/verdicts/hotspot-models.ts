// Independent points whose intensity is concentrated. Lengths are shares of the unit square's side.
import { pattern, type Pattern, type UserModel, type Window } from "ppstat";
import { cauchy, gaussian, HOLES, ring, SQUARE, TRIANGLE, type Offset } from "./models.js";

/** Proposes a place, which may be outside the window. */
type Place = Offset;

export interface Ground {
  readonly name: string;
  readonly place: Place;
  readonly window: Window;
  /** The most that the interaction question may reject at the 5% level, in percent. */
  readonly most: number;
}

/** `n` independent points from those proposals that fall in the window. */
export function independent({ place }: Pick<Ground, "place">, n: number): UserModel {
  return (window, _parameters, random) => {
    const kept: [number, number][] = [];
    while (kept.length < n) {
      const proposed = Array.from({ length: 2 * n }, () => place(random));
      const { x, y } = pattern(proposed, window, { outside: "drop" });
      kept.push(...Array.from(x, (each, k): [number, number] => [each, y[k]]));
    }
    return kept.slice(0, n);
  };
}

const uniform: Place = (random) => [random(), random()];
const exponential = (scale: number, random: () => number): number => -scale * Math.log(1 - random());
const at = (x: number, y: number, offset: Offset): Place => sum(() => [x, y], offset);

function sum(first: Place, second: Offset): Place {
  return (random) => {
    const [[x, y], [dx, dy]] = [first(random), second(random)];
    return [x + dx, y + dy];
  };
}

/** The shares add up to 1. */
function mixture(...parts: [share: number, place: Place][]): Place {
  return (random) => {
    let left = random();
    return (parts.find(([share]) => (left -= share) < 0) ?? parts[0])[1](random);
  };
}

/** Its intensity falls as exp(−distance / scale). */
function decay(scale: number): Offset {
  return (random) => ring(exponential(scale, random) + exponential(scale, random))(random);
}

function river(width: number): Place {
  const course: Place = (random) => {
    const x = random();
    return [x, 0.5 + 0.2 * Math.sin(2 * Math.PI * x)];
  };
  return sum(course, gaussian(0, width));
}

function turned(offset: Offset, angle: number): Offset {
  return (random) => {
    const [u, v] = offset(random);
    return [u * Math.cos(angle) - v * Math.sin(angle), u * Math.sin(angle) + v * Math.cos(angle)];
  };
}

const ground = (name: string, place: Place, most = 10, window = SQUARE): Ground => ({ name, place, window, most });

/** The cells' constants were chosen on shapes like these. */
export const TUNED: readonly Ground[] = [
  ground("Flat", uniform),
  ground(
    "Edge, 10 : 1",
    mixture([0.82, (random) => [0.45 * random(), random()]], [0.18, (random) => [random(), random()]]),
  ),
  ground("Blob, σ 10%", at(0.5, 0.5, gaussian(0.1))),
  ground("Blob, σ 5%", at(0.43, 0.56, gaussian(0.05))),
  ground("Decay from a source, 10%", at(0.35, 0.6, decay(0.1))),
  ground("Decay from a shore, 8%", (random) => [exponential(0.08, random), random()]),
  ground(
    "Three towns",
    mixture(
      [0.4, at(0.3, 0.3, gaussian(0.07))],
      [0.25, at(0.72, 0.62, gaussian(0.05))],
      [0.15, at(0.3, 0.8, gaussian(0.03))],
      [0.2, uniform],
    ),
    20,
  ),
];

/** Equal towns of this σ hold three quarters of the points. Their centres' coordinates are in hundredths, x then y. */
function alikeTowns(sigma: number, ...centres: number[]): Place {
  const count = centres.length / 2;
  const towns = Array.from({ length: count }, (_, k) =>
    at(centres[2 * k] / 100, centres[2 * k + 1] / 100, gaussian(sigma)),
  );
  return mixture([0.25, uniform], ...towns.map((town): [number, Place] => [0.75 / count, town]));
}

/** A narrow river is finer than the finest trend, and a small blob or one of many is a cluster, so no size is promised. */
export const UNPROMISED: readonly Ground[] = [
  ground("River, σ 5%", river(0.05), 100),
  ground("River, σ 2%", river(0.02), 100),
  ground("A tenth in a blob of σ 3%", mixture([0.1, at(0.37, 0.61, gaussian(0.03))], [0.9, uniform]), 100),
  ground("Five equal towns, σ 5%", alikeTowns(0.05, 20, 20, 80, 30, 50, 55, 20, 80, 75, 80), 100),
  ground(
    "Eight equal towns, σ 3.5%",
    alikeTowns(0.035, 15, 15, 50, 12, 85, 22, 30, 45, 68, 48, 12, 75, 48, 82, 85, 80),
    100,
  ),
];

export const UNTUNED: readonly Ground[] = [
  // A river that is closed. 100 points are too few to show its width.
  ground("Ring of radius 25%, σ 5%", at(0.5, 0.5, sum(ring(0.25), gaussian(0.05))), 100),
  ground("Tilted ellipse, σ 15% × 4%", at(0.5, 0.45, turned(gaussian(0.15, 0.04), 0.6))),
  ground("Blob in a corner, σ 10%", at(0, 0, gaussian(0.1))),
  ground("Heavy tails, Cauchy 4%", at(0.6, 0.4, cauchy(0.04))),
  ground("A third in a blob of σ 3%", mixture([1 / 3, at(0.7, 0.3, gaussian(0.03))], [2 / 3, uniform])),
  ground(
    "Four equal towns, σ 4%",
    mixture(
      ...[
        [0.2, 0.25],
        [0.7, 0.2],
        [0.45, 0.6],
        [0.8, 0.8],
      ].map(([x, y]): [number, Place] => [0.25, at(x, y, gaussian(0.04))]),
    ),
    20,
  ),
  ground(
    "A city, σ 12%, and a town, σ 4%",
    mixture([0.65, at(0.35, 0.4, gaussian(0.12))], [0.25, at(0.8, 0.75, gaussian(0.04))], [0.1, uniform]),
    20,
  ),
  ground("Blob beside a hole, σ 8%", at(0.5, 0.45, gaussian(0.08)), 10, HOLES),
  ground("Source in a triangle, 8%", at(1.3, 0.3, decay(0.08)), 10, TRIANGLE),
];

/** Villages whose sizes fall with their rank, each with exponential outskirts. They lie on a sunflower's spiral. */
function villages(count: number, scale: number): Place {
  const ranks = Array.from({ length: count }, (_, k) => k + 1);
  const total = ranks.reduce((sum, rank) => sum + rank ** -0.5, 0);
  const parts = ranks.map((rank): [number, Place] => {
    const [radius, angle] = [0.46 * Math.sqrt(rank / count), 2.4 * rank];
    const centre = [0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle)] as const;
    return [(0.85 * rank ** -0.5) / total, at(...centre, decay(scale))];
  });
  return mixture([0.15, uniform], ...parts);
}

const street = (x: number, y: number, dx: number, dy: number): Place =>
  sum((random) => {
    const along = random();
    return [x + along * dx, y + along * dy];
  }, gaussian(0.015));

/** Too many or too narrow for the default cells. They played no part in the choice of the fine ones, or of the warning. */
export const CLUMPED: readonly Ground[] = [
  ground("Twelve unequal villages", villages(12, 0.02), 100),
  ground("Twenty, with holes", villages(20, 0.015), 100, HOLES),
  ground(
    "Two streets that cross, σ 1.5%",
    mixture([0.4, street(0, 0.2, 1, 0.5)], [0.4, street(0.3, 1, 0.3, -1)], [0.2, uniform]),
    100,
  ),
];

/**
 * Points drawn from the data's kernel estimate, of σ `width` times √area. Its many small bumps are what clusters of that
 * σ would make, so no size is promised.
 */
export function smoothed(name: string, { x, y, n, window }: Pattern, width: number): Ground {
  const anyPoint: Place = (random) => {
    const k = Math.floor(n * random());
    return [x[k], y[k]];
  };
  return ground(name, sum(anyPoint, gaussian(width * Math.sqrt(window.area))), 100, window);
}
