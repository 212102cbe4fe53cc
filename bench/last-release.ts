// Every kind of work against the last release. Small patterns show the cost of a call, and large ones that of the kernels.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Model, Pattern, Study } from "ppstat";
import type * as Pools from "ppstat/pool";
import { duration, inBench, median, report } from "./harness.js";
import { BUILDS, importFrom, type Library } from "./release.js";

interface Build {
  readonly folder: string;
  readonly library: Library;
  readonly pool: Pools.Pool;
}

/** Makes the data, which is not timed, and gives the work. Each call has a new seed, so no table is found in a cache. */
type Task = (build: Build, seed: number) => () => unknown;

const HOLED = {
  type: "Polygon" as const,
  coordinates: [
    [
      [0, 0],
      [1, 0],
      [1, 0.6],
      [0.6, 1],
      [0, 1],
    ],
    [
      [0.3, 0.3],
      [0.5, 0.3],
      [0.4, 0.5],
    ],
  ],
};
const random = (n: number): Model => ({ model: "binomial", n });
const typed = (n: number, types: number): Model => ({ model: "binomial", n, marks: "random", types });
const sloped = (n: number): Model => ({ model: "binomial", n, trend: { type: "exponential", beta: 1 } });
const CLUSTERED: Model = { model: "thomas", parentIntensity: 25, clusterSize: 8, sigma: 0.03 };
const UNEVEN_RADII = Array.from({ length: 4096 }, (_, k) => 0.02 * Math.sqrt((k + 1) / 4096));

const on =
  (model: Model, work: (library: Library, points: Pattern, seed: number) => unknown, isHoled = false): Task =>
  ({ library }, seed) => {
    const window = isHoled ? library.polygon(HOLED) : library.rectangle(0, 0, 1, 1);
    const points = library.simulate(model, window, { seed });
    return () => work(library, points, seed);
  };

const studyOf = (design: Partial<Study>, seed: number): Study => ({
  version: 1,
  models: [random(100)],
  tests: [{ test: "clark-evans" }, { test: "summary" }, { test: "uniformity" }],
  simulations: 99,
  replicates: 100,
  seed,
  ...design,
});
const study =
  (design: Partial<Study>): Task =>
  ({ library }, seed) =>
  () =>
    library.powerStudy(studyOf(design, seed));

const groups: Task = ({ library }, seed) => {
  const samples = Array.from({ length: 24 }, (_, k) => ({
    group: k % 2 ? "treated" : "control",
    pattern: library.simulate(random(1000), library.rectangle(0, 0, 1, 1), { seed: 100 * seed + k }),
  }));
  return () => library.groupTest(samples, { seed });
};

const discrepancy =
  (n: number, dimensions = 2): Task =>
  ({ library }, seed) => {
    const { x } = library.simulate(random(dimensions * n), library.rectangle(0, 0, 1, 1), { seed });
    return () => library.squaredDiscrepancy({ data: x, dimensions });
  };

const command: Task =
  ({ folder }) =>
  () =>
    execFileSync(
      process.execPath,
      [join(folder, "cli/main.js"), "uniformity", inBench("../src/web/examples/cells.dat")],
      {
        stdio: "ignore",
      },
    );

const TASKS: Record<string, Task> = {
  "L test, 500 points": on(random(500), (pp, points, seed) => pp.summaryTest(points, { seed })),
  "L test in a polygon, 200": on(random(200), (pp, points, seed) => pp.summaryTest(points, { seed }), true),
  "G test, 500": on(random(500), (pp, points, seed) => pp.summaryTest(points, { summary: "G", seed })),
  "L against a trend, 400": on(sloped(400), (pp, points, seed) => pp.summaryTest(points, { nullModel: "trend", seed })),
  "Clark–Evans, 30, 19 simulations": on(random(30), (pp, points, seed) =>
    pp.clarkEvansTest(points, { simulations: 19, seed }),
  ),
  "Uniformity, 500": on(random(500), (pp, points, seed) => pp.uniformityTest(points, { seed })),
  "Inter-event, 200": on(random(200), (pp, points, seed) => pp.interEventTest(points, { seed })),
  "Quadrat, 500": on(random(500), (pp, points, seed) => pp.quadratTest(points, { seed })),
  "Stationarity, 200": on(CLUSTERED, (pp, points, seed) => pp.stationarityTest(points, { seed })),
  "Zonal, 200": on(CLUSTERED, (pp, points, seed) => pp.zonalTest(points, { seed })),
  "Diagnosis, 200": on(CLUSTERED, (pp, points, seed) => pp.diagnose(points, { seed })),
  "Diagnosis, 5,000": on(random(5000), (pp, points, seed) => pp.diagnose(points, { seed })),
  "A user's statistic, 100": on(random(100), (pp, points, seed) =>
    pp.monteCarloTest(points, { statistic: ({ x }) => x[0], seed }),
  ),
  "Association of 6 types, 2,000": on(typed(2000, 6), (pp, points, seed) =>
    pp.associationTest(points, { simulations: 199, seed }),
  ),
  "The same by shifts": on(typed(2000, 6), (pp, points, seed) =>
    pp.associationTest(points, { nullModel: "shift", simulations: 199, seed }),
  ),
  "Cross-type L, 500": on(typed(500, 2), (pp, points, seed) => pp.summaryTest(points, { from: "A", to: "B", seed })),
  "Relative risk, 300": on(typed(300, 2), (pp, points, seed) =>
    pp.relativeRisk(points, { from: "A", simulations: 99, seed }),
  ),
  "Covariate, 500": on(sloped(500), (pp, points, seed) => pp.covariateTest(points, { covariate: "y", seed })),
  "Intensity, 2,000": on(sloped(2000), (pp, points) => pp.estimateIntensity(points)),
  "Thomas fit, 200": on(CLUSTERED, (pp, points) => pp.fitModel(points, { simulations: 0 })),
  "The same with intervals": on(CLUSTERED, (pp, points, seed) => pp.fitModel(points, { seed })),
  "Two-stage test, 19 × 19": on(CLUSTERED, (pp, points, seed) =>
    pp.summaryTest(points, { nullModel: { fit: "thomas" }, simulations: 19, seed }),
  ),
  "Groups, 24 samples of 1,000": groups,
  "K, 50": on(random(50), (pp, points) => pp.summaryFunction(points)),
  "K, 100,000": on(random(1e5), (pp, points) => pp.summaryFunction(points, { r: [0.0025, 0.005, 0.01] })),
  "Inhomogeneous K, 100,000": on(sloped(1e5), (pp, points) =>
    pp.summaryFunction(points, { intensity: "kernel", intensityBandwidth: 0.02, r: [0.005, 0.01] }),
  ),
  "Discrepancy, 50": discrepancy(50),
  "Discrepancy, 100,000": discrepancy(1e5),
  "The same in three dimensions": discrepancy(1e5, 3),
  "K at 4,096 uneven radii, 100,000": on(random(1e5), (pp, points) => pp.summaryFunction(points, { r: UNEVEN_RADII })),
  "Nearest neighbours, 1,000,000": on(random(1e6), (pp, points) => pp.nearestNeighbourDistances(points)),
  "Drawing a Thomas pattern, 200": on(random(1), (pp, { window }, seed) => pp.simulate(CLUSTERED, window, { seed })),
  "Study with fresh nulls": study({}),
  "Study with a shared null": study({ replicates: 2000, nullDistribution: "shared" }),
  "Study on two threads":
    ({ pool }, seed) =>
    () =>
      pool.study(studyOf({ replicates: 200 }, seed)),
  "L test on two threads, 1,000": ({ library, pool }, seed) => {
    const points = library.simulate(random(1000), library.rectangle(0, 0, 1, 1), { seed });
    return () => pool.test("summary", points, { seed });
  },
  "A small test from the command": command,
};

const [WARMING_SECONDS, TIMED_SECONDS, LEAST_ROUNDS] = [1, 3, 9];

/** The times of each round, whose builds take turns to go first. */
async function roundsOf(
  task: Task,
  builds: Build[],
  seconds: number,
  least: number,
  firstSeed: number,
): Promise<number[][]> {
  const rounds: number[][] = [];
  for (const end = performance.now() + 1000 * seconds; rounds.length < least || performance.now() < end;) {
    const times = [0, 0];
    for (const k of rounds.length % 2 ? [0, 1] : [1, 0]) {
      const work = task(builds[k], firstSeed + rounds.length);
      const start = performance.now();
      await work();
      times[k] = (performance.now() - start) / 1000;
    }
    rounds.push(times);
  }
  return rounds;
}

async function open(folder: string): Promise<Build> {
  const { createPool } = await importFrom<typeof Pools>(folder, "pool.js");
  return { folder, library: await importFrom<Library>(folder, "index.js"), pool: createPool({ threads: 2 }) };
}

export async function run(): Promise<void> {
  const released = BUILDS["0.2.0"]();
  if (released === undefined) return;
  const builds = [await open(inBench("../build")), await open(released)];
  for (const [label, task] of Object.entries(TASKS)) {
    await roundsOf(task, builds, WARMING_SECONDS, 1, 1e6);
    const rounds = await roundsOf(task, builds, TIMED_SECONDS, LEAST_ROUNDS, 1);
    const [ours, theirs] = [0, 1].map((k) => median(rounds.map((times) => times[k])));
    // The allowance is for the machine's noise.
    report(label, `${duration(ours)} against ${duration(theirs)}`, median(rounds.map(([a, b]) => a / b)), {
      atMost: 1.1,
    });
  }
  await Promise.all(builds.map(({ pool }) => pool.close()));
}
