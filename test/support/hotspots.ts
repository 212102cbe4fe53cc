import { pattern, simulate } from "../../src/index.js";
import { pairsOf } from "./data.js";
import { uniformPoints, unitSquare } from "./draws.js";

/** Independent Gaussian points, by Box and Muller. */
export function blob(n, [x, y], sigma, seed) {
  return pairsOf(uniformPoints(n, seed)).map(([u, v]) => {
    const radius = sigma * Math.sqrt(-2 * Math.log(1 - u));
    return [x + radius * Math.cos(2 * Math.PI * v), y + radius * Math.sin(2 * Math.PI * v)];
  });
}

export const inSquare = (...parts) => pattern(parts.flat(), unitSquare(), { outside: "drop" });
export const scatter = (n, seed) => pairsOf(uniformPoints(n, seed));

export const towns = (seed) =>
  inSquare(
    blob(120, [0.3, 0.3], 0.07, 4 * seed),
    blob(75, [0.72, 0.62], 0.05, 4 * seed + 1),
    blob(45, [0.3, 0.8], 0.03, 4 * seed + 2),
    scatter(60, 4 * seed + 3),
  );

export const fiveTowns = (seed, n = 300) =>
  inSquare(
    ...[
      [0.2, 0.2],
      [0.8, 0.3],
      [0.5, 0.55],
      [0.2, 0.8],
      [0.75, 0.8],
    ].map((centre, k) => blob(0.15 * n, centre, 0.05, 6 * seed + k)),
    scatter(0.25 * n, 6 * seed + 5),
  );

export const eightTowns = (seed) =>
  inSquare(
    ...[15, 50, 85, 30, 68, 12, 48, 85].map((x, k) =>
      blob(28, [x / 100, [15, 12, 22, 45, 48, 75, 82, 80][k] / 100], 0.035, 9 * seed + k),
    ),
    scatter(76, 9 * seed + 8),
  );

export const clusters = (parentIntensity, sigma, seed) =>
  simulate({ model: "thomas", parentIntensity, sigma, meanCount: 300 }, unitSquare(), { seed });
