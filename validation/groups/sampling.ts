// Groups that are alike, and are sampled differently: by more images, or by larger ones.
import { disc, pattern, PpstatError, rectangle, type GroupOptions, type Pattern, type Window } from "ppstat";
import { printTable } from "../support.js";
import { normal, poisson, type Random } from "../sweep/random.js";
import { ratesOf, reportSizes, type Case, type Draw } from "./rates.js";
import { times, tissue, type Point } from "./tissue.js";

/** Points of a stationary process, in a box with its corner at the origin. */
type Process = (random: Random, width: number, height: number) => Point[];

const scattered = (random: Random, intensity: number, width: number, height: number): Point[] =>
  times(poisson(random, intensity * width * height), () => [width * random(), height * random()]);

const matern =
  (intensity: number, parents: number, radius: number): Process =>
  (random, width, height) =>
    scattered(random, parents, width + 2 * radius, height + 2 * radius).flatMap(([x, y]) =>
      scattered(random, intensity / parents / Math.PI, 2, 2)
        .filter(([u, v]) => Math.hypot(u - 1, v - 1) < 1)
        .map(([u, v]): Point => [x + radius * (u - 2), y + radius * (v - 2)]),
    );

const [WAVES, CELL] = [12, 0.05];

/** The intensity is constant in small cells, and its logarithm is a sum of random waves of about this scale. */
const logGaussian =
  (intensity: number, spread: number, scale: number): Process =>
  (random, width, height) => {
    const waves = times(WAVES, () => [normal(random) / scale, normal(random) / scale, 2 * Math.PI * random()]);
    const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
    return times(columns * rows, (cell) => {
      const [x, y] = [CELL * (cell % columns), CELL * Math.floor(cell / columns)];
      const field =
        Math.sqrt(2 / WAVES) * waves.reduce((sum, [u, v, phase]) => sum + Math.cos(u * x + v * y + phase), 0);
      const own = intensity * Math.exp(spread * field - (spread * spread) / 2);
      return scattered(random, own, CELL, CELL).map(([u, v]): Point => [x + u, y + v]);
    }).flat();
  };

/** One process gives points with no types, and several give a type each. */
const seenIn =
  (window: Window, ...processes: Process[]) =>
  (random: Random): Pattern => {
    const types = processes.map((process) => process(random, window.xmax, window.ymax));
    const [x, y] = [0, 1].map((axis) => types.flat().map((point) => point[axis]));
    const type = types.flatMap((points, k) => points.map(() => `type ${k}`));
    try {
      return pattern({ x, y, ...(types.length > 1 && { marks: { type } }) }, window, { outside: "drop" });
    } catch (error) {
      // A small window may miss every cluster.
      if (error instanceof PpstatError) return pattern([[window.xmax / 2, window.ymax / 2]], window);
      throw error;
    }
  };

type Arm = [subjects: number, images: number, draw: (random: Random) => Pattern];

const arms =
  (...both: Arm[]): Draw =>
  (random) =>
    both.flatMap(([subjects, images, draw], group) =>
      times(subjects * images, (k) => ({ group, subject: `${group} ${k % subjects}`, pattern: draw(random) })),
    );

const square = (side: number): Window => rectangle(0, 0, side, side);
const round = (radius: number): Window => disc(1.001 * radius, 1.001 * radius, radius);

export function run(): void {
  const [patchy, clustered, rolling] = [logGaussian(70, 1.1, 0.08), matern(200, 15, 0.07), logGaussian(150, 0.7, 0.5)];
  const images = (sizes: number[], counts: number[], draw: Arm[2]): Draw =>
    arms([sizes[0], counts[0], draw], [sizes[1], counts[1], draw]);
  const windows = (sizes: number[], shapes: Window[], ...processes: Process[]): Draw =>
    arms(...sizes.map((size, k): Arm => [size, 1, seenIn(shapes[k], ...processes)]));
  const allPairs: GroupOptions = { mark: "type" };
  const ofImages: Case[] = [
    ["log-Gaussian, 8 subjects of one image against 8 of five", images([8, 8], [1, 5], seenIn(square(1), patchy))],
    ["6 of one against 7 of eight", images([6, 7], [1, 8], seenIn(square(1), patchy))],
    ["4 of one against 12 of eight", images([4, 12], [1, 8], seenIn(square(1), patchy))],
    ["Matérn, 30 of one against 30 of six", images([30, 30], [1, 6], seenIn(square(1), clustered))],
    [
      "all pairs, 5 of one against 15 of three",
      images([5, 15], [1, 3], (random) => tissue(random, { density: 0.4 })),
      allPairs,
    ],
  ];
  const reach = { rmax: 0.15, steps: 6 };
  reportSizes(ofImages, [reach], ["Unequal numbers of images", "Rejected"]);

  const sides = [square(0.6), square(2)];
  const ofWindows: Case[] = [
    ["Matérn, sides of 0.6 against 2, 5 + 20 subjects", windows([5, 20], sides, clustered)],
    ["6 + 6", windows([6, 6], sides, clustered)],
    [
      "eight small images against one large, 8 + 8",
      arms([8, 8, seenIn(sides[0], clustered)], [8, 1, seenIn(sides[1], clustered)]),
    ],
    ["log-Gaussian, 20 + 20", windows([20, 20], sides, patchy)],
    ["wide trends, 10 + 10", windows([10, 10], sides, rolling)],
    ["wide trends, discs of radius 0.35 against 1.1", windows([10, 10], [round(0.35), round(1.1)], rolling)],
    [
      "wide trends, a strip of 0.3 by 1.5 against a side of 2",
      windows([10, 10], [rectangle(0, 0, 1.5, 0.3), sides[1]], rolling),
    ],
    ["wide trends, sides of 1 against 1.18", windows([10, 10], [square(1), square(1.18)], rolling)],
    ["wide trends, sides of 1 against 1.4", windows([10, 10], [square(1), square(1.4)], rolling)],
    ["wide trends, sides of 1 against 1.11, which are not cut", windows([10, 10], [square(1), square(1.11)], rolling)],
    [
      "wide trends, a strip against a square of its area",
      windows([10, 10], [rectangle(0, 0, 3, 1 / 3), square(1)], rolling),
    ],
    ["all pairs of four types, 8 + 8", windows([8, 8], sides, rolling, rolling, patchy, clustered), allPairs],
    ["G, 10 + 10", windows([10, 10], sides, matern(200, 60, 0.07)), { summary: "G" }],
  ];
  reportSizes(ofWindows, [reach, { ...reach, tiles: "none" }], ["Unequal windows", "Rejected", "With no tiles"]);

  const looser = seenIn(sides[1], matern(200, 15, 0.1));
  const change: Case = [
    "clusters 40% wider in the large windows",
    arms([10, 1, seenIn(sides[0], clustered)], [10, 1, looser]),
  ];
  printTable(
    ["Power", "Rejected", "With no tiles"],
    [[change[0], ...ratesOf(change, [reach, { ...reach, tiles: "none" }])]],
  );
}
