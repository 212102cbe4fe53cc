// The size and power of the covariate test.
import { covariateTest, powerStudy, type CovariateOptions, type CovariateResult } from "ppstat";
import { claim, points, printTable } from "../support.js";
import { normal, randomNamed, type Random } from "../sweep/random.js";
import type { Point, Region } from "../sweep/regions.js";
import {
  clusters,
  DIAGONAL,
  drawn,
  edge,
  families,
  following,
  gradient,
  HOLED,
  independent,
  patches,
  randomField,
  regular,
  RIBBON,
  rising,
  road,
  sampled,
  source,
  SQUARE,
  type Field,
  type Layout,
  type Sampled,
  type Process,
} from "./ground.js";

const PATTERNS = 500;
const MOST_FALSE = 8;

const LAYOUTS: Record<string, Layout> = {
  Road: road,
  Edge: edge,
  Point: source,
  Gradient: gradient,
  Field: randomField("field", 0.05),
};
const PROCESSES: Record<string, Process> = {
  Poisson: independent,
  "Thomas 3%": clusters(0.03),
  "Thomas 6%": clusters(0.06),
  Regular: regular,
};
const GROUNDS: [name: string, region: Region, n: number][] = [
  ["50", SQUARE, 50],
  ["300", SQUARE, 300],
  ["5,000", SQUARE, 5000],
  ["300, diagonal strip", DIAGONAL, 300],
  ["2,000, diagonal strip", DIAGONAL, 2000],
  ["300, with holes", HOLED, 300],
];

const within =
  (radius: number) =>
  (random: Random): Point => {
    const [distance, angle] = [radius * Math.sqrt(random()), 2 * Math.PI * random()];
    return [distance * Math.cos(angle), distance * Math.sin(angle)];
  };
const gaussian =
  (across: number, up = across) =>
  (random: Random): Point => [across * normal(random), up * normal(random)];

/** None of these played a part in choosing the test's constants. */
const UNTUNED: [name: string, process: Process, region: Region, n: number][] = [
  ["Discs 8%, 800", families(independent, 40, within(0.08)), SQUARE, 800],
  ["Uneven clusters 2%, 1,000", families(independent, 60, gaussian(0.02), true), SQUARE, 1000],
  ["Clusters of clusters, 1,500", families(clusters(0.05, 30), 150, gaussian(0.008)), SQUARE, 1500],
  ["Twelve tight clusters, 200", clusters(0.015, 12), SQUARE, 200],
  ["Clusters 5% × 1%, 600", families(independent, 60, gaussian(0.05, 0.01)), SQUARE, 600],
  ["Thomas 4%, 600, in 25 × 1", clusters(0.04, 70), RIBBON, 600],
  ["Thomas 2%, 20,000, with holes", clusters(0.02, 200), HOLED, 20_000],
  ["Poisson, 20", independent, SQUARE, 20],
];

let seed = 0;

/** In percent, for each of some tests on the same patterns. */
function ratesOf(process: Process, region: Region, n: number, tests: readonly CovariateOptions[]): number[] {
  const plugin = {
    models: { own: (_window: unknown, _parameters: unknown, random: Random) => drawn(process, region, n, random) },
  };
  const study = {
    version: 1,
    seed: ++seed,
    replicates: PATTERNS,
    window: { type: "MultiPolygon", coordinates: region.window.parts },
    models: [{ model: "own" }],
    tests: tests.map((options, k) => ({ test: "covariate", name: `test ${k}`, ...options })),
  } as const;
  return powerStudy(study, { plugin }).rows.map(points);
}

type Row = readonly [name: string, ...rates: number[]];

function claimSizes(what: string, header: readonly string[], rows: readonly Row[]): void {
  printTable(header, rows);
  const rates = rows.flatMap(([, ...own]) => own);
  const [mean, most] = [rates.reduce((sum, rate) => sum + rate) / rates.length, Math.max(...rates)];
  claim(
    `at most ${MOST_FALSE}% are rejected ${what} (mean ${mean.toFixed(1)}, most ${most.toFixed(1)})`,
    most <= MOST_FALSE,
  );
}

function irrelevantOn(region: Region): CovariateOptions[] {
  return [
    ...Object.values(LAYOUTS).map((layout) => ({ covariate: sampled(region, layout).raster })),
    { covariate: sampled(region, patches(24, [11, 21, 42, 90]), true).raster },
    { covariate: sampled(region, source).raster, shape: "any" },
  ];
}

const IRRELEVANT = ["Points", ...Object.keys(LAYOUTS), "Classes", "Any shape"];

export function runSizes(): void {
  const rows = GROUNDS.flatMap(([ground, region, n]) =>
    Object.entries(PROCESSES).map(([name, process]): Row => [
      `${name}, ${ground}`,
      ...ratesOf(process, region, n, irrelevantOn(region)),
    ]),
  );
  claimSizes("for an irrelevant covariate", IRRELEVANT, rows);
}

export function runUntuned(): void {
  const rows = UNTUNED.map(([name, process, region, n]): Row => [
    name,
    ...ratesOf(process, region, n, irrelevantOn(region)),
  ]);
  claimSizes("on other models", IRRELEVANT, rows);
}

/** Three towns on open ground. */
const population: Layout =
  () =>
  ([x, y]) =>
    [
      [0.25, 0.7, 0.07, 50],
      [0.7, 0.3, 0.04, 40],
      [0.8, 0.8, 0.05, 10],
    ].reduce((sum, [u, v, sigma, peak]) => sum + peak * Math.exp(-((x - u) ** 2 + (y - v) ** 2) / (2 * sigma ** 2)), 1);

/** The points follow one covariate, and the tested one only mirrors it. */
export function runMirrors(): void {
  const own = randomField("own", 0.08)(SQUARE);
  const [slope, point, field, people] = [gradient, source, LAYOUTS.Field, population].map((layout) =>
    sampled(SQUARE, layout),
  );
  const mirrors: Record<string, [cause: Sampled, weight: Field, mirror: Field]> = {
    "Gradient; it and a field": [slope, rising(slope, 5), (place) => slope.at(place) + 0.15 * own(place)],
    "Point; the edge": [point, rising(point, 5), edge(SQUARE)],
    "Field; it and another": [field, rising(field, 5), (place) => field.at(place) + 0.6 * own(place)],
    "Population; its logarithm and a field": [
      people,
      (place) => people.at(place) / people.range[1],
      (place) => Math.log(people.at(place)) + 0.3 * own(place),
    ],
  };
  const rows = [50, 300, 5000].flatMap((n) =>
    ["Poisson", "Thomas 6%"].map((name): Row => [
      `${name}, ${n}`,
      ...Object.values(mirrors).flatMap(([cause, weight, mirror]) =>
        ratesOf(following(PROCESSES[name], SQUARE, weight), SQUARE, n, [
          { covariate: sampled(SQUARE, () => mirror).raster, given: cause.raster },
        ]),
      ),
    ]),
  );
  claimSizes("for a mirror of a given covariate", ["Points", ...Object.keys(mirrors)], rows);
}

/** The points follow the distance to a source, steeply, and the tested covariate is that distance cut into ranges. */
export function runCutoffs(): void {
  const distance = sampled(SQUARE, source);
  const responses: Record<string, (at: number) => number> = {
    "A bell": (at) => 0.03 + 0.97 * Math.exp(-((at / 0.12) ** 2)),
    "A power": (at) => 1 / (1 + (at / 0.1) ** 3),
  };
  const ranges = [[0.1], [0.08, 0.25]].map((cutoffs) => ({
    covariate: sampled(SQUARE, () => (place) => cutoffs.filter((each) => distance.at(place) > each).length, true)
      .raster,
    given: distance.raster,
  }));
  const rows = Object.entries(responses).flatMap(([name, response]) =>
    [80, 1000].map((n): Row => [
      `${name}, ${n}`,
      ...ratesOf(
        following(independent, SQUARE, (place) => response(distance.at(place))),
        SQUARE,
        n,
        ranges,
      ),
    ]),
  );
  claimSizes("for ranges of a given covariate", ["Response and points", "Two ranges", "Three"], rows);
}

/** Fewer, as each interval takes some dozens of fits. */
const STEP_PATTERNS = 200;

/** The same ground, with a true step at the cutoff, which runs through the raster's cells. */
export function runSteps(): void {
  const distance = sampled(SQUARE, source);
  const isNear: Field = (place) => Number(source(SQUARE)(place) < 0.2);
  const options = { covariate: sampled(SQUARE, () => isNear).raster, given: distance.raster };
  const rows = ["Poisson", "Thomas 3%"].flatMap((name) =>
    [1, 2].flatMap((height) =>
      [300, 3000].map((n): Row => {
        const weight: Field = (place) => Math.exp(-2 * distance.at(place)) / (isNear(place) ? 1 : height);
        const [process, random] = [
          following(PROCESSES[name], SQUARE, weight),
          randomNamed(`step ${name} ${height} ${n}`),
        ];
        const results = Array.from({ length: STEP_PATTERNS }, () =>
          covariateTest(drawn(process, SQUARE, n, random), options),
        );
        const rate = (holds: (result: CovariateResult) => boolean): number =>
          (100 * results.filter(holds).length) / STEP_PATTERNS;
        return [
          `${name}, ${height}, ${n}`,
          rate(({ reject }) => reject),
          rate(({ step }) => step!.lower <= height && height <= step!.upper),
          rate(({ reject, step }) => reject !== (step!.lower > 1 || step!.upper < 1)),
        ];
      }),
    ),
  );
  printTable(["Points, step and n", "Found", "Covered", "Interval and verdict differ"], rows);
  claim(
    "at least 90% of intervals cover the step",
    rows.every((row) => row[2] >= 90),
  );
}

/** Clusters that lie along five parallel roads, whose spacing is near the least that the blocks can show. */
export function runGrain(): void {
  const roads = [
    {
      covariate: sampled(
        SQUARE,
        () =>
          ([x]) =>
            Math.abs(((5 * x) % 1) - 0.5),
      ).raster,
    },
  ];
  const rows = [
    [3.5, 3.5],
    [2, 6],
    [1, 5],
    [0.5, 8],
  ].map(([across, up]): Row => [
    `${across}% × ${up}%`,
    ...ratesOf(families(independent, 30, gaussian(across / 100, up / 100)), SQUARE, 450, roads),
  ]);
  printTable(["30 clusters, 450 points", "Parallel roads"], rows);
  claim(
    "at most 10% are rejected",
    rows.every(([, rate]) => rate <= 10),
  );
}

export function runPowers(): void {
  const powersOf = (process: Process, fold: number): number[] =>
    Object.values(LAYOUTS).flatMap((layout) => {
      const covariate = sampled(SQUARE, layout);
      return ratesOf(following(process, SQUARE, rising(covariate, fold)), SQUARE, 300, [
        { covariate: covariate.raster },
      ]);
    });
  const threefold = powersOf(independent, 3);
  printTable(
    ["300 points", ...Object.keys(LAYOUTS)],
    [
      ["Threefold, independent", ...threefold],
      ["Tenfold, among Thomas 3%", ...powersOf(clusters(0.03), 10)],
    ],
  );
  claim(
    "power is at least 75% for threefold effects",
    threefold.every((power) => power >= 75),
  );
  const { raster: covariate, at } = sampled(SQUARE, gradient);
  const hump = following(independent, SQUARE, (point) => 3 ** -(((at(point) - 0.65) / 0.5) ** 2));
  const cover = sampled(SQUARE, patches(24, [11, 21, 42, 90]), true);
  const favoured = following(independent, SQUARE, (point) => (cover.at(point) === 42 ? 1 : 0.5));
  printTable(
    ["300 independent points", "As a line", "As any shape, or as classes"],
    [
      ["A hump", ...ratesOf(hump, SQUARE, 300, [{ covariate }, { covariate, shape: "any" }])],
      [
        "One class of four twice as dense",
        ...ratesOf(favoured, SQUARE, 300, [
          { covariate: cover.raster, categorical: false },
          { covariate: cover.raster },
        ]),
      ],
    ],
  );
}
