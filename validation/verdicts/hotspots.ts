// Verdicts among hotspots: the interaction question's size and power, and whether they are called concentrated.
import {
  polygon,
  rectangle,
  simulate,
  stationarityTest,
  summaryTest,
  type Model,
  type Pattern,
  type PolygonGeometry,
  type UserModel,
  type Window,
} from "ppstat";
import { readPattern } from "ppstat/io";
import { claim, exampleWindow, printTable, rateOf, readProjectFile } from "../support.js";
import { CLUMPED, independent, UNPROMISED, smoothed, TUNED, UNTUNED, type Ground } from "./hotspot-models.js";
import { cox, jitteredLattice, SQUARE, thomas } from "./models.js";
import { claimOfEach, rateInStudy, ratesOf, type Rates } from "./tally.js";

const PATTERNS = 500;
const SIZES = [100, 300, 2000];

function rejected(model: Model | UserModel, window: Window, trendCells: "split" | "fine" | "even"): number {
  const tests = [{ test: "diagnose", headline: "interaction", trendCells, simulations: 39 }] as const;
  return rateInStudy({ model, window }, { seed: 22, replicates: PATTERNS, tests });
}

function sizesOn(label: string, grounds: readonly Ground[]): (Ground & { worst: number })[] {
  const rows = grounds.map((ground) => ({
    ...ground,
    rates: SIZES.map((n) => rejected(independent(ground, n), ground.window, "split")),
    even: rejected(independent(ground, 300), ground.window, "even"),
  }));
  printTable(
    [label, ...SIZES.map(String), "300, even cells"],
    rows.map(({ name, rates, even }) => [name, ...rates, even]),
  );
  return rows.map((row) => ({ ...row, worst: Math.max(...row.rates) }));
}

function example(name: string, window = polygon(exampleWindow(name) as PolygonGeometry)): Promise<Pattern> {
  return readPattern(Buffer.from(readProjectFile(`examples/data/${name}.csv`)), { window });
}

export function runSizes(): void {
  const rows = sizesOn("Independent points", [...TUNED, ...UNPROMISED]);
  claimOfEach("interaction is found in at most 10%, or 20% for the towns", rows, ({ worst, most }) => worst <= most);
}

async function smoothedData(): Promise<Ground[]> {
  return [
    smoothed("Gordon Square, smoothed by 5%", await example("gordon"), 0.05),
    smoothed("Longleaf, smoothed by 5%", await example("longleaf"), 0.05),
    smoothed("Bei, smoothed by 5%", await example("bei", rectangle(0, 0, 1000, 500)), 0.05),
  ];
}

/** Of the test that answers the interaction question, with its warnings, which a study does not work out. */
function ratesWithWarnings(model: Model | UserModel, window: Window): Rates {
  const options = { nullModel: "trend", correction: "none", steps: 32, simulations: 39 } as const;
  return ratesOf({ model, window }, (data, seed) => summaryTest(data, { ...options, seed }), PATTERNS);
}

export async function runClumps(): Promise<void> {
  const rowsOf = (grounds: readonly Ground[]) =>
    grounds.flatMap((ground) =>
      SIZES.map((n) => {
        const { rejected: split, warnedAlarms } = ratesWithWarnings(independent(ground, n), ground.window);
        const fine = rejected(independent(ground, n), ground.window, "fine");
        return { name: `${ground.name}, ${n}`, split, unwarned: split * (1 - warnedAlarms / 100), fine };
      }),
    );
  const [clumps, real] = [rowsOf([...UNPROMISED, ...CLUMPED]), rowsOf(await smoothedData())];
  printTable(
    ["Independent points", "Rejected", "With no warning", "By fine cells"],
    [...clumps, ...real].map(({ name, split, unwarned, fine }) => [name, split, unwarned, fine]),
  );
  claimOfEach("at most 10% of clumped ground is rejected with no warning", clumps, ({ unwarned }) => unwarned <= 10);
  claimOfEach(
    "fine cells reject at most 20% of towns and rivers; the streets are only reported",
    clumps.filter(({ name }) => !name.includes("streets")),
    ({ fine }) => fine <= 20,
  );
}

export async function runUntuned(): Promise<void> {
  const rows = sizesOn("Independent points, not used in tuning", [...UNTUNED, ...(await smoothedData())]);
  claimOfEach(
    "interaction is found in at most 10% of hotspots, or 20% of towns; the ring and smoothed data are only reported",
    rows,
    ({ worst, most }) => worst <= most,
  );
}

export function runPowers(): void {
  const cases: [name: string, model: Model][] = [
    ["Thomas, 300 parents, σ 2%, 300", thomas(300, 0.02, 300)],
    ["Thomas, 25 parents, σ 4%, 300", thomas(300, 0.04, 25)],
    ["Thomas, 100 parents, σ 2%, 100", thomas(100, 0.02, 100)],
    ["Thomas, 3,000 parents, σ 1.5%, 2,000", thomas(2000, 0.015, 3000)],
    [
      "Thomas, 1,000 parents, σ 2%, 400, on a slope",
      { ...thomas(400, 0.02, 1000), trend: { type: "exponential", beta: 2 } },
    ],
  ];
  const rows = cases.map(([name, model]) => ({
    name,
    split: rejected(model, SQUARE, "split"),
    even: rejected(model, SQUARE, "even"),
    fine: rejected(model, SQUARE, "fine"),
    doubted: ratesWithWarnings(model, SQUARE).warnedAlarms,
  }));
  printTable(
    ["Faint clusters", "Split cells", "Even cells", "Fine cells", "Rejections with a warning"],
    rows.map(({ name, split, even, fine, doubted }) => [name, split, even, fine, doubted]),
  );
  claimOfEach("splitting costs at most 8 points of power", rows, ({ split, even }) => split >= even - 8);
}

export function runConcentration(): void {
  const rateOfVerdict = (model: Model | UserModel, words: RegExp): number =>
    rateOf(PATTERNS, (seed) =>
      words.test(stationarityTest(simulate(model as Model, SQUARE, { seed }), { seed: 1 }).conclusion),
    );
  const rowsOf = (cases: [name: string, model: Model | UserModel][]) =>
    cases.map(([name, model]) => ({ name, rate: rateOfVerdict(model, /are concentrated/) }));
  const peaks = rowsOf(TUNED.slice(2).map((ground) => [ground.name, independent(ground, 300)]));
  const stationary = rowsOf([
    ["Poisson, 30", { model: "poisson", meanCount: 30 }],
    ["Poisson, 300", { model: "poisson", meanCount: 300 }],
    ["Thomas, 50 parents, σ 2%", thomas(300, 0.02)],
    ["Thomas, 25 parents, σ 4%", thomas(300, 0.04, 25)],
    ["Cox 5%", cox(300, 0.05)],
  ]);
  const few = rowsOf([["Thomas, 10 parents, σ 2%", thomas(300, 0.02, 10)]]);
  printTable(
    ["Model", "Called concentrated"],
    [...peaks, ...stationary, ...few].map(({ name, rate }) => [name, rate]),
  );
  claimOfEach("at least 90% of hotspots are called concentrated", peaks, ({ rate }) => rate >= 90);
  claimOfEach("at most 10% of random points and of many clusters are", stationary, ({ rate }) => rate <= 10);
  const regular = [
    jitteredLattice(7, 0.2),
    { model: "ssi", n: 40, radius: 0.08 },
    { model: "matern-i", radius: 0.05, meanCount: 40 },
  ] as const;
  claim(
    "no regular pattern is told of its clusters or clumps",
    regular.every((model) => rateOfVerdict(model, /the clusters|clumps/) === 0),
  );
}
