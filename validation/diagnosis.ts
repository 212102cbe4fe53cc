// The size of the diagnosis, and its power beside the best single test for each alternative.
import type { Study } from "ppstat";
import { claim, exampleStudy, mean, modelLabel, points, runStudy, testLabel } from "./support.js";

const SINGLE_TESTS: Study["tests"] = [
  { test: "uniformity", scheme: ["star", "centred", "unanchored", "wraparound"] },
  { test: "summary", summary: ["L", "G", "F"], deviation: ["rank", "max"], steps: 64, lattice: [50, 50] },
  { test: "inter-event", weight: ["none", "h0"] },
  { test: "clark-evans" },
];

export async function run(): Promise<void> {
  const diagnose = { test: "diagnose" } as const;
  const [[size]] = await runStudy({
    version: 1,
    seed: 1,
    replicates: 2000,
    simulations: 99,
    models: [{ model: "binomial", n: 100 }],
    tests: [diagnose],
  });
  claim(
    `randomness is rejected for ${points(size).toFixed(1)}% of 2,000 random patterns, within 3.5–6.5%`,
    Math.abs(points(size) - 5) <= 1.5,
  );

  const models = ["uniformity-square", "inter-event", "stationarity"]
    .map(exampleStudy)
    .flatMap(({ models, window }) => models.map(({ tests, ...model }) => ({ ...model, window })));
  const study = { version: 1, seed: 1, replicates: 100, tests: [diagnose, ...(SINGLE_TESTS ?? [])] } as const;
  // A shared null pays only where the number of points is fixed.
  const cells = [
    ...(await runStudy({
      ...study,
      nullDistribution: "shared",
      simulations: 399,
      models: models.filter((model) => "n" in model),
    })),
    ...(await runStudy({
      ...study,
      replicates: 50,
      simulations: 79,
      models: models.filter((model) => !("n" in model)),
    })),
  ];
  const gaps = cells.map(([combined, ...singles]) => {
    const best = singles.reduce((a, b) => (points(b) > points(a) ? b : a));
    return { combined, best, gap: points(best) - points(combined) };
  });
  const average = mean(gaps.map(({ gap }) => gap));
  claim(
    `over ${gaps.length} alternatives its power is ${average.toFixed(1)} points below the best single test's on average, within 10`,
    average <= 10,
  );
  for (const { combined, best } of gaps.sort((a, b) => b.gap - a.gap).slice(0, 3)) {
    console.log(
      `    ${modelLabel(combined)}: ${points(combined).toFixed(0)} against ${points(best).toFixed(0)} for ${testLabel(best)}`,
    );
  }
}
