// The size and power of the default zonal test, and the size of the comparison of two patterns.
import { compareSpectra, rectangle, simulate, zonalTest, type Model, type Pattern, type ZonalResult } from "ppstat";
import { exampleStudy, printTable } from "../support.js";
import { cox, SQUARE, stationary, thomas, twoScale, UNTUNED, type Case } from "./models.js";
import { claimOfEach, claimWarnings, ratesOf } from "./tally.js";

/** The allowance's constants were chosen on these. */
const TUNED: readonly Case[] = [
  stationary("Poisson, 400", { model: "poisson", meanCount: 400 }, SQUARE, 8),
  stationary("Thomas 2%, 400", thomas(400, 0.02), SQUARE, 8),
  stationary("Thomas 5%, 400", thomas(400, 0.05), SQUARE, 8),
  stationary("Thomas 5%, 2,000", thomas(2000, 0.05), SQUARE, 8),
  stationary("Thomas 10%, 400", thomas(400, 0.1), SQUARE, 12),
  stationary("Thomas 10%, 2,000", thomas(2000, 0.1), SQUARE, 12),
  stationary("Cox 10%, 400", cox(400, 0.1), SQUARE, 12),
  stationary("Cox 10%, 2,000", cox(2000, 0.1), SQUARE, 12),
  stationary("Two scales, 400", twoScale(400), SQUARE, 12),
];

const simulations = 199;
const byDefault = (pattern: Pattern, seed: number): ZonalResult => zonalTest(pattern, { seed, simulations });
const unallowed = (pattern: Pattern, seed: number): ZonalResult =>
  zonalTest(pattern, { seed, simulations, calibration: "permutation" });

function measureSizes(label: string, cases: readonly Case[]): void {
  const rows = cases.map((each) => ({
    ...each,
    ...ratesOf(each, byDefault),
    plain: ratesOf(each, unallowed).rejected,
  }));
  printTable(
    [`Stationary model, ${label}`, "Default", "Permutation", "Warned", "False alarms warned"],
    rows.map(({ name, rejected, plain, warned, warnedAlarms }) => [name, rejected, plain, warned, warnedAlarms]),
  );
  claimOfEach(
    "the zonal test rejects at most 8%, or 12% of the widest and two-scale clusters",
    rows,
    ({ rejected, most }) => rejected <= Math.max(8, most),
  );
  claimWarnings(rows);
}

export function runSizes(): void {
  measureSizes("tuned", TUNED);
  // The periodograms of the largest model would take most of the time.
  measureSizes(
    "untuned",
    UNTUNED.filter(({ name }) => !name.includes("100,000")),
  );
}

export function runPowers(): void {
  const halves = (width: number, parents: number): Model => ({
    model: "patchwork",
    zones: [2, 1],
    models: [thomas(200, width, parents), { model: "poisson", meanCount: 200 }],
  });
  const published = exampleStudy("zonal").models.filter(({ name }) => /^(ZS|y)/.test(name ?? ""));
  const cases = [
    { name: "Half clustered, σ = 1%", model: halves(0.01, 100), window: SQUARE, least: 75 },
    { name: "Half clustered, σ = 1.5%", model: halves(0.015, 70), window: SQUARE, least: 75 },
    { name: "Half clustered, σ = 2%", model: halves(0.02, 50), window: SQUARE, least: 0 },
    ...published.map(({ name = "", ...model }) => ({
      name,
      model: model as Model,
      window: rectangle(0, 0, 70, 70),
      least: name === "y" ? 0 : 85,
    })),
  ];
  const rows = cases.map((each) => ({
    ...each,
    now: ratesOf(each, byDefault).rejected,
    plain: ratesOf(each, unallowed).rejected,
  }));
  printTable(
    ["Model", "Default", "Permutation"],
    rows.map(({ name, now, plain }) => [name, now, plain]),
  );
  claimOfEach(
    "power is at least 75% where half is clustered with σ up to 1.5%, and 85% on ZSI and ZSII",
    rows,
    ({ now, least }) => now >= least,
  );
}

export function runComparisons(): void {
  const rows = [...TUNED.filter((_, k) => k % 2 === 0), ...UNTUNED.slice(0, 3)].map((each) => {
    const rateBy = (calibration: "fitted" | "permutation"): number =>
      ratesOf(each, (first, seed) => {
        const second = simulate(each.model as Model, each.window, { seed: seed + 1e6 });
        return compareSpectra(first, second, { seed, simulations, calibration });
      }).rejected;
    return { ...each, now: rateBy("fitted"), plain: rateBy("permutation") };
  });
  printTable(
    ["Both patterns from", "Default", "Permutation"],
    rows.map(({ name, now, plain }) => [name, now, plain]),
  );
  claimOfEach(
    "the comparison rejects at most 8%, or 12% of the widest and two-scale clusters",
    rows,
    ({ now, most }) => now <= Math.max(8, most),
  );
}
