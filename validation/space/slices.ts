// Tests of points in space whose coordinates come in slices or voxels.
import { clarkEvansTest, summaryTest, uniformityTest, type Pattern, type TestResult } from "../../src/index.js";
import { claim, mean, printTable } from "../support.js";
import { pValueAlone } from "../sweep/library.js";
import { thomas } from "../sweep/processes.js";
import { poisson, randomNamed, type Random } from "../sweep/random.js";
import { box, solid, type Point } from "../sweep/regions.js";
import { recordedAs, RECORDINGS, uniformIn, type Recording } from "./recordings.js";

type Run = (data: Pattern, options: object) => Pick<TestResult, "pValue">;

const TESTS: Readonly<Record<string, Run>> = {
  L: (data, options) => summaryTest(data, options),
  G: (data, options) => summaryTest(data, { ...options, summary: "G" }),
  "Clark–Evans": clarkEvansTest,
  Uniformity: uniformityTest,
};
const DIAGNOSIS: Run = (data, options) => ({ pValue: pValueAlone("diagnose", data, options) });

/** As in the sweep, the fewest simulations with which a two-sided test can attain the level. */
const [LEVEL, SIMULATIONS] = [0.1, 19];
const MOST_ERRORS = 3.5;

/** In percent, for each test, on the same patterns. */
function rates(
  tests: readonly Run[],
  name: string,
  count: number,
  draw: (random: Random) => Pattern,
  options: object,
): number[] {
  const random = randomNamed(name);
  const rejections = tests.map(() => 0);
  for (let seed = 1; seed <= count; seed++) {
    const data = draw(random);
    tests.forEach((run, k) => {
      if (run(data, { simulations: SIMULATIONS, level: LEVEL, seed, ...options }).pValue <= LEVEL + 1e-9)
        rejections[k]++;
    });
  }
  return rejections.map((rejected) => (100 * rejected) / count);
}

const limitFor = (count: number): number => 100 * (LEVEL + MOST_ERRORS * Math.sqrt((LEVEL * (1 - LEVEL)) / count));

/** The same for a true null. As in the sweep, an outlier is settled on five times as many fresh patterns. */
function sizesOf(...[tests, name, count, draw, options]: Parameters<typeof rates>): number[] {
  const sizes = rates(tests, name, count, draw, options);
  sizes.forEach((size, k) => {
    if (size < limitFor(count)) return;
    const [again] = rates([tests[k]], `${name}, again`, 5 * count, draw, options);
    claim(
      `the rate of ${size} for "${name}" is not confirmed on fresh patterns (${again})`,
      again < limitFor(5 * count),
    );
  });
  return sizes;
}

function claimSizes(sizes: readonly number[], count: number): void {
  const average = mean(sizes);
  claim(
    `the ${sizes.length} rates, ${Math.min(...sizes)} to ${Math.max(...sizes)}, have mean ${average.toFixed(1)}, which is not above the level`,
    // The tests of one recording share their patterns.
    average < limitFor(count * Object.keys(RECORDINGS).length),
  );
}

const uniform = (recording: Recording, n: number) => (random: Random) => recordedAs(recording, n, uniformIn(random));

export function runSizes(): void {
  const count = 400;
  const sizes = [20, 200];
  // Only the diagnosis takes a few repeats for slips. To the other tests they are clusters.
  const rows = Object.entries(RECORDINGS).map(([name, recording]) => ({
    name,
    sizes: sizes.flatMap((n) =>
      sizesOf(recording.slips ? [DIAGNOSIS] : Object.values(TESTS), name, count, uniform(recording, n), {}),
    ),
  }));
  const ofSlips = ({ name }: { name: string }): boolean => RECORDINGS[name].slips !== undefined;
  const print = (tests: string[], own: typeof rows): void =>
    printTable(
      ["Recording", ...sizes.flatMap((n) => tests.map((test) => `${test}, ${n}`))],
      own.map((row) => [row.name, ...row.sizes]),
    );
  print(
    Object.keys(TESTS),
    rows.filter((row) => !ofSlips(row)),
  );
  print(["Diagnosis"], rows.filter(ofSlips));
  claimSizes(
    rows.flatMap((row) => row.sizes),
    count,
  );
}

const CLUSTERS = { parentIntensity: 30, clusterSize: 4, sigma: 0.06 };
const FADING = -2;

const MODELS: Readonly<Record<string, { nullModel: object; draw(random: Random): readonly (readonly number[])[] }>> = {
  "20 points": {
    nullModel: { model: "binomial", n: 20 },
    draw: (random) => Array.from({ length: 20 }, uniformIn(random)),
  },
  Thomas: {
    nullModel: { model: "thomas", ...CLUSTERS },
    draw: (random): Point[] => thomas(solid(box(1, 1), 1), CLUSTERS, random),
  },
  Fading: {
    nullModel: { model: "poisson", meanCount: 120, trend: { type: "exponential", beta: FADING, axis: "z" } },
    draw: (random) =>
      Array.from({ length: poisson(random, 120) }, () => [
        random(),
        random(),
        Math.log1p(random() * Math.expm1(FADING)) / FADING,
      ]),
  },
};

/** Against a model, whose points are put in slices by a rule that is chosen from the data. */
export function runModels(): void {
  const count = 200;
  const names = ["L", "Clark–Evans", "Uniformity"];
  const chosen = Object.entries(RECORDINGS).filter(([, { slips, window }]) => !slips && !window);
  const rows = chosen.map(([name, recording]) =>
    Object.values(MODELS).flatMap(({ nullModel, draw }) => {
      const drawn = (random: Random): Pattern => {
        const points = [...draw(random)];
        return recordedAs(recording, points.length, () => points.pop()!);
      };
      return sizesOf(
        names.map((test) => TESTS[test]),
        name,
        count,
        drawn,
        { nullModel },
      );
    }),
  );
  printTable(
    ["Recording", ...Object.keys(MODELS).flatMap((model) => names.map((test) => `${model}: ${test}`))],
    rows.map((row, k) => [chosen[k][0], ...row]),
  );
  claimSizes(rows.flat(), count);
}

/** What keeping the outer slices' total costs. */
export function runPowers(): void {
  const departures: Record<string, (value: number) => number> = {
    "Twice as dense at the top": (value) => Math.sqrt(1 + 3 * value) - 1,
    "Rising from 0": Math.sqrt,
    "Crowded inside": (value) => 0.5 + Math.asin(2 * value - 1) / Math.PI,
  };
  const names = Object.keys(RECORDINGS).filter((name) => /^(5|40) slices(?!.*decimals)/.test(name));
  const rows = ["exact", ...names].map((name) => [
    name,
    ...Object.values(departures).flatMap((z) => {
      const draw = (random: Random): Pattern =>
        recordedAs(RECORDINGS[name] ?? {}, 200, () => [random(), random(), z(random())]);
      return rates([TESTS.Uniformity], name, 200, draw, {});
    }),
  ]);
  printTable(["Uniformity test, 200 points", ...Object.keys(departures)], rows);
}
