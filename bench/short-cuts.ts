// Studies against the release, which must give the same rows.
import assert from "node:assert/strict";
import * as ppstat from "ppstat";
import { reportSpeedup, timesInTurn } from "./harness.js";
import { findRelease, type Library } from "./release.js";

type Design = Omit<ppstat.Study, "version">;

const FIXED: Design["models"] = [{ model: "binomial", n: 100 }];

const CASES: [label: string, design: Design, rounds: number, target: number][] = [
  [
    "Fresh null, Clark–Evans, 999 simulations",
    { models: FIXED, tests: [{ test: "clark-evans" }], replicates: 500 },
    3,
    4,
  ],
  [
    "Fresh null, uniformity, Poisson, 199 simulations",
    {
      models: [{ model: "poisson", intensity: 100 }],
      tests: [{ test: "uniformity" }],
      replicates: 2000,
      simulations: 199,
    },
    3,
    4,
  ],
  [
    "Fresh null, inter-event, 99 simulations",
    { models: FIXED, tests: [{ test: "inter-event" }], replicates: 400, simulations: 99 },
    3,
    4,
  ],
  ["Fresh null, quadrat, 999 simulations", { models: FIXED, tests: [{ test: "quadrat" }], replicates: 2000 }, 3, 4],
  [
    "Shared null, rank envelope of L, 1,000 replicates",
    { models: FIXED, tests: [{ test: "summary" }], replicates: 1000, nullDistribution: "shared" },
    1,
    30,
  ],
];

export async function run(): Promise<void> {
  const release = await findRelease("0.1.0");
  for (const [label, design, rounds, target] of CASES) {
    const libraries: Library[] = release ? [ppstat, release] : [ppstat];
    const found = libraries.map((): (readonly ppstat.StudyRow[])[] => []);
    // Each round has a seed of its own, so that no table is found in a cache.
    const works = libraries.map(({ powerStudy }, k) => () => {
      const { rows } = powerStudy({ ...design, version: 1, seed: 1 + found[k].length });
      found[k].push(rows);
    });
    const [ours, theirs] = timesInTurn(works, rounds);
    if (release) assert.deepEqual(found[0], found[1], label);
    reportSpeedup(label, ours, theirs, target);
  }
}
