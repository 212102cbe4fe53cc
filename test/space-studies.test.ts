import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { box, polygon, powerStudy, prism } from "../src/index.js";
import { createPool } from "../src/pool.js";
import { windowText } from "../src/report/studies/settings.js";
import { answerOf } from "../src/report/studies/solutions.js";
import { fingerprintOf, planStudy } from "../src/study/planning/plan.js";
import { expectAbsolute, expectRelative } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";

const file = scratchFolder();
const path = file(
  "plugin.mjs",
  `export const models = {
    sinking: ({ xmax, ymax, zmax }, { n, bend }, random) =>
      Array.from({ length: n }, () => [xmax * random(), ymax * random(), zmax * random() ** bend]),
  };
  export const statistics = {
    height: ({ z, n }) => z.reduce((sum, each) => sum + each, 0) / n,
    many: ({ n }) => (n >= 20 ? 0 : 1),
  };`,
);
const plugin = await import(pathToFileURL(path).href);

const CUBE = [0, 0, 0, 1, 1, 1];
const TRIANGLE = {
  type: "Polygon",
  coordinates: [
    [
      [0, 0],
      [2, 0],
      [0, 1],
    ],
  ],
};
const RANDOM = { model: "binomial", n: 40 };
const studyOf = (parts) => ({
  version: 2,
  seed: 1,
  replicates: 40,
  simulations: 39,
  window: CUBE,
  models: [RANDOM],
  tests: [{ test: "clark-evans" }],
  ...parts,
});
const cellsOf = (parts) => planStudy(studyOf(parts)).cells;

describe("a study's window", () => {
  test("is a box or a prism in any form, and stays one in the stored study", () => {
    const solid = prism(polygon(TRIANGLE), 0, 3);
    const window = [[1, 2, 3, 4, 5, 6], { ...TRIANGLE, depth: 3 }, { ...TRIANGLE, depth: [0, 3] }, solid];
    const plan = planStudy(studyOf({ window }));
    for (const { cells } of [plan, planStudy(plan.study)])
      expect(cells.map((cell) => cell.window)).toEqual([box([1, 2, 3], [4, 5, 6]), solid, solid, solid]);
    expect(plan.cells.slice(0, 2).map((cell) => windowText(cell.window))).toEqual([
      "[1, 4] × [2, 5] × [3, 6]",
      "a prism of volume 3 in [0, 2] × [0, 1] × [0, 3]",
    ]);
  });

  test("has streams and stored work of its own for each depth", () => {
    const windows = [[0, 0, 1, 1], CUBE, [0, 0, 0, 1, 1, 2]];
    expect(new Set(cellsOf({ window: windows }).map(({ key }) => key)).size).toBe(3);
    expect(new Set(windows.map((window) => fingerprintOf(planStudy(studyOf({ version: 1, window }))))).size).toBe(3);
  });

  test("is scaled along all three sides, and counts with its volume", () => {
    const [{ window, recipe }] = cellsOf({ window: [1, 1, 1, 2, 3, 4], windowScale: 2 });
    expect([window, recipe.meanCount]).toEqual([box([1, 1, 1], [3, 5, 7]), 320]);
  });

  test("may be a file with a depth", () => {
    file("section.geojson", JSON.stringify(TRIANGLE));
    const study = file("study.json", JSON.stringify(studyOf({ window: { file: "section.geojson", depth: 3 } })));
    const { rows } = JSON.parse(ppstat(["study", study, "--json", "--threads", "1"]).stdout);
    expect(rows).toEqual(powerStudy(studyOf({ window: { ...TRIANGLE, depth: 3 } })).rows);
  });
});

test.each([
  [{ tests: [{ test: "quadrat" }] }, /tests.0.*only for the plane/],
  [{ tests: [{ test: "compare" }] }, /tests.0.*only for the plane/],
  [{ tests: [{ test: "summary", nullModel: "trend" }] }, /tests.0.*plane/],
  [{ tests: [{ test: "summary", nullModel: { fit: "ssi" } }] }, /tests.0.nullModel.*cannot fit ssi/],
  [{ tests: [{ test: "groups", against: { model: "cell", intensity: 9 } }] }, /against.model.*cannot be "cell"/],
  [{ tests: [{ test: "groups", intensity: "kernel" }] }, /tests.0.*intensity is only for the plane/],
  [{ models: [{ model: "cell", intensity: 9 }] }, /models.0.model.*cannot be "cell"/],
  [{ estimators: [{ fit: "matern-ii" }] }, /estimators.0.fit.*cannot fit matern-ii/],
  [{ window: [0, 0, 1, 1, 1, 1] }, /window.*no depth/],
  [{ window: { ...TRIANGLE, depth: "deep" } }, /window.depth/],
])("planning refuses %j", (parts, message) => {
  expect(() => planStudy(studyOf(parts))).toThrow(message);
});

test("a plug-in's model and statistic have a z, on threads too", async () => {
  const study = studyOf({
    window: [0, 0, 0, 1, 2, 3],
    models: [{ model: "sinking", n: 40, bend: [1, 3] }],
    tests: [{ test: "height" }, { test: "height", name: "own null", nullModel: { model: "sinking", n: 40, bend: 3 } }],
  });
  const { rows } = powerStudy(study, { plugin });
  expect(rows.map(({ rate }) => (rate < 0.2 ? "kept" : rate > 0.8 && "rejected"))).toEqual([
    "kept",
    "rejected",
    "rejected",
    "kept",
  ]);
  const pool = createPool({ threads: 2, plugin: path });
  try {
    expect((await pool.study(study)).rows).toEqual(rows);
  } finally {
    await pool.close();
  }
});

test("solving for the scale finds the volume that a closed form gives", () => {
  const parts = { models: [{ model: "poisson", meanCount: 8 }], tests: [{ test: "many", gives: "p-value" }] };
  const [solution] = powerStudy(studyOf({ ...parts, replicates: 1000, solve: { for: "scale" } }), { plugin }).solutions;
  const { value, lower, upper, meanCount } = solution;
  // A Poisson count with a mean of 23.634 is 20 or more with the chance 0.8.
  expectAbsolute(value, Math.cbrt(23.634 / 8), upper - lower);
  expectRelative(meanCount, 8 * value ** 3, 1e-9);
  expect(answerOf(solution)).toContain(`to ${Number((8 * upper ** 3).toPrecision(3))})`);
});

test("precision, sizeFrom, estimators and experiments work in space", () => {
  const clusters = { model: "thomas", parentIntensity: 10, sigma: 0.04, meanCount: 100 };
  const window = [0, 0, 0, 1, 1, 2];
  const models = [
    { name: "random", model: "poisson", meanCount: 100 },
    { ...clusters, sizeFrom: "random" },
  ];
  const { rows, estimates } = powerStudy(
    studyOf({ window, models, simulations: 199, estimators: [{ fit: "thomas", simulations: 0 }] }),
  );
  expect(rows[1].adjustedRate).toBe(1);
  const truths = estimates.filter(({ cell }) => cell === 1).map(({ parameter, truth }) => [parameter, truth]);
  expect(Object.fromEntries(truths)).toEqual({ parentIntensity: 10, sigma: 0.04, clusterSize: 5, intensity: 50 });
  const [stopped] = powerStudy(studyOf({ models: [clusters], replicates: 500, precision: 0.1 })).rows;
  expect([stopped.replicates, stopped.rate]).toEqual([50, 1]);
  const tests = [{ test: "groups", against: clusters, subjects: 5, samples: 1, sparsest: 0.5 }];
  expect(powerStudy(studyOf({ tests, replicates: 5 })).rows[0].rate).toBe(1);
});
