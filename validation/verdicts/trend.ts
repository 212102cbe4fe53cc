// The size and power of the default stationarity test, and of the diagnosis's answer to the same question.
import { readFileSync } from "node:fs";
import { rectangle, stationarityTest, type Model, type Pattern, type StationarityResult } from "ppstat";
import { readPattern, readWindow } from "ppstat/io";
import { claim, printTable } from "../support.js";
import {
  cox,
  GORDON,
  HOLES,
  jitteredLattice,
  SQUARE,
  stationary,
  thomas,
  TRIANGLE,
  twoScale,
  UNTUNED,
  URKIOLA,
  type Case,
} from "./models.js";
import { rateInStudy, claimOfEach, claimWarnings, PATTERNS, ratesOf } from "./tally.js";

const TRANSECT = rectangle(0, 0, 10, 0.1);

/** The variance estimate's constants were chosen on these. */
const TUNED: readonly Case[] = [
  stationary("Poisson, 50", { model: "poisson", meanCount: 50 }),
  stationary("Poisson, 400", { model: "poisson", meanCount: 400 }),
  stationary("Thomas 2%, 400", thomas(400, 0.02)),
  stationary("Thomas 2%, 10,000", thomas(10_000, 0.02)),
  stationary("Thomas 5%, 400", thomas(400, 0.05)),
  stationary("Thomas 5%, 2,000", thomas(2000, 0.05)),
  stationary("Thomas 10%, 400", thomas(400, 0.1), SQUARE, 12),
  stationary("Thomas 10%, 2,000", thomas(2000, 0.1), SQUARE, 12),
  stationary("Cox 5%, 2,000", cox(2000, 0.05)),
  stationary("Cox 10%, 2,000", cox(2000, 0.1), SQUARE, 12),
  stationary("Two scales, 2,000", twoScale(2000)),
  stationary("Thomas 5%, 400, in 5 × 1", thomas(400, 0.05), rectangle(0, 0, 2.236, 0.447)),
  stationary("Thomas 5%, 400, with holes", thomas(400, 0.05), HOLES),
  stationary("Thomas 2%, 400, in 100 × 1", thomas(400, 0.02), TRANSECT),
  stationary("Thomas 4%, 1,500, in a triangle", thomas(1500, 0.04, 70), TRIANGLE),
  stationary("Thomas 4%, 800, in Urkiola", thomas(800, 0.04, 60, URKIOLA), URKIOLA),
  stationary("Inhibition covering 40%, 400", { model: "ssi", n: 400, radius: 0.0357 }),
  stationary("Jittered lattice, 400", jitteredLattice(20, 0.3)),
];

const slope = (model: object, beta: number): Model => ({ ...model, trend: { type: "exponential", beta } }) as Model;
const random = (meanCount: number) => ({ model: "poisson", meanCount }) as const;

const TRENDS: readonly Case[] = [
  stationary("Poisson, 100, β = 1", slope(random(100), 1)),
  stationary("Poisson, 400, β = ½", slope(random(400), 0.5)),
  stationary("Thomas 2%, 400, β = 2", slope(thomas(400, 0.02), 2)),
  stationary("Thomas 2%, 2,000, β = 2", slope(thomas(2000, 0.02), 2)),
  stationary("Thomas 5%, 400, β = 2", slope(thomas(400, 0.05), 2)),
  stationary("Poisson, 400, Gaussian peak", { ...random(400), trend: { type: "gaussian", beta: 1.5 } }),
];
const FURTHER_TRENDS: readonly Case[] = [
  stationary("Matérn II, 400, β = ½", slope({ model: "matern-ii", radius: 0.02, meanCount: 400 }, 0.5)),
  stationary("Matérn I, 200, β = 1", slope({ model: "matern-i", radius: 0.015, meanCount: 200 }, 1)),
  stationary("Poisson, 400, β = 0.7, in Urkiola", slope(random(400), 0.7), URKIOLA),
  stationary("Thomas 2%, 400, β = 2, in Gordon Square", slope(thomas(400, 0.02, 50, GORDON), 2), GORDON),
  stationary("Thomas 2%, 400, β = 2, in 100 × 1", slope(thomas(400, 0.02), 2), TRANSECT),
];

/** A difference of two powers needs more patterns than a size does. */
const FOR_POWER = 4000;

// One seed, so that all patterns on a window share their sheets.
const byDefault = (pattern: Pattern): StationarityResult => stationarityTest(pattern, { seed: 1 });
const byPairs = (pattern: Pattern): StationarityResult =>
  stationarityTest(pattern, { seed: 1, varianceEstimator: "pairs" });

function diagnosed(each: Case): number {
  const tests = [{ test: "diagnose", headline: "stationarity", simulations: 19 }] as const;
  return rateInStudy(each, { seed: 2, replicates: PATTERNS, tests });
}

export function runSizes(): void {
  for (const [label, cases] of [
    ["tuned", TUNED],
    ["untuned", UNTUNED],
  ] as const) {
    const rows = cases.map((each) => ({ ...each, ...ratesOf(each, byDefault), diagnosis: diagnosed(each) }));
    printTable(
      [`Stationary model, ${label}`, "Test", "Diagnosis", "Warned", "False alarms warned"],
      rows.map(({ name, rejected, diagnosis, warned, warnedAlarms }) => [
        name,
        rejected,
        diagnosis,
        warned,
        warnedAlarms,
      ]),
    );
    claimOfEach(
      "the test and the diagnosis reject at most 7%, or 12% of the widest clusters",
      rows,
      ({ rejected, diagnosis, most }) => Math.max(rejected, diagnosis) <= most,
    );
    claimOfEach("every pattern gets an answer", rows, ({ unanswered }) => unanswered === 0);
    claimWarnings(rows);
  }
}

export async function runPowers(): Promise<void> {
  const rows = [...TRENDS, ...FURTHER_TRENDS].map((each) => ({
    name: each.name,
    now: ratesOf(each, byDefault, FOR_POWER).rejected,
    pairs: ratesOf(each, byPairs, FOR_POWER).rejected,
  }));
  printTable(
    ["Trend", "Default", "Pairs"],
    rows.map(({ name, now, pairs }) => [name, now, pairs]),
  );
  claimOfEach(
    "on the square's random and clustered trends, power is at most 12 points below that of pairs",
    rows.slice(0, TRENDS.length),
    ({ now, pairs }) => now >= pairs - 12,
  );
  const file = (name: string): Buffer => readFileSync(new URL(`../../examples/data/${name}`, import.meta.url));
  const { pValue } = byDefault(
    await readPattern(file("longleaf.csv"), { window: await readWindow(file("longleaf.window.geojson")) }),
  );
  claim(`longleaf is rejected, with p = ${pValue.toFixed(4)}`, pValue <= 0.05);
}
