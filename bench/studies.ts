import { clarkEvansTest, monteCarloTest, powerStudy, rectangle, simulate, type Pattern, type Study } from "ppstat";
import { checkAgreement, duration, inFreshProcess, median, report, reportSpeedup, timeOf } from "./harness.js";
import { findScipy, findSpatstat } from "./peers.js";
import { timesOnPools } from "./pools.js";

export const STUDY: Study = {
  version: 1,
  seed: 1,
  replicates: 400,
  simulations: 99,
  models: [{ model: "matern-cluster-torus", n: 100, parents: 20, radius: 0.2 }],
  tests: [
    { test: "uniformity", scheme: "star", projections: false },
    { test: "uniformity", scheme: ["centred", "wraparound"] },
  ],
};

/** What the trip to JavaScript costs: the statistic itself does next to nothing. */
function timeOwnStatistic(): void {
  const plugin = { statistics: { trivial: ({ x }: Pattern) => x[0] } };
  const points = simulate({ model: "binomial", n: 100 }, rectangle(0, 0, 1, 1), { seed: 1 });
  // Keeping the p-values makes every simulation run, whichever statistic it is.
  const study = {
    version: 1,
    seed: 1,
    pValues: true,
    replicates: 20,
    models: [{ model: "binomial", n: 100 }],
  } as const;
  const options = { simulations: 19_980, seed: 1 };
  const cases = {
    "in a study": (test: string) => () => powerStudy({ ...study, tests: [{ test }] }, { plugin }),
    "in one test": (test: string) => () =>
      test === "trivial"
        ? monteCarloTest(points, { ...options, statistic: plugin.statistics.trivial })
        : clarkEvansTest(points, options),
  };
  for (const [where, workFor] of Object.entries(cases)) {
    const [own, builtIn] = ["trivial", "clark-evans"].map((test) => timeOf(workFor(test)) / options.simulations);
    report(
      `Trivial plug-in against Clark–Evans, ${where}`,
      `${duration(own)} against ${duration(builtIn)}`,
      own / builtIn,
      { atMost: 2 },
    );
  }
}

export async function run(): Promise<void> {
  const scripted = findScipy()?.<{ seconds: number; rates: number[] }>("study.py", 400);
  const inR = findSpatstat()?.<{ seconds: number; meanCount: number }>("thomas.R");

  const { rows } = powerStudy(STUDY);
  scripted?.rates.forEach((rate, k) => checkAgreement("power", rows[k].rate ?? NaN, rate, 4 * Math.sqrt(0.5 / 400)));
  reportSpeedup(
    "Discrepancy study, n = 100, 400 × 99 patterns",
    timeOf(() => powerStudy(STUDY)),
    scripted?.seconds,
    8,
  );

  const window = rectangle(0, 0, 20, 20);
  let seed = 0;
  const thomas = () =>
    simulate({ model: "thomas", parentIntensity: 0.25, sigma: 0.4, clusterSize: 4 }, window, { seed: seed++ });
  if (inR) checkAgreement("Thomas count", median(Array.from({ length: 999 }, () => thomas().n)), inR.meanCount, 12);
  reportSpeedup("Thomas pattern of 400 points", timeOf(thomas), inR?.seconds, 20);

  timeOwnStatistic();

  const { one, two, apart } = await timesOnPools((pool, pools) => pool.study(STUDY, { replicates: 16_000 / pools }));
  report("Two threads against one", `${duration(two)} against ${duration(one)}`, one / two, { atLeast: 1.8 });
  report("  Ceiling: two unrelated one-thread studies at once", `${duration(apart)} for both`, one / apart);

  const [small, large] = [1e4, 1e6].map((replicates) => inFreshProcess<number>("fresh/study-memory.js", replicates));
  report(
    "Peak memory, 10⁶ replicates against 10⁴",
    `${large.toFixed(0)} MB against ${small.toFixed(0)} MB`,
    large / small,
    { atMost: 1.25 },
  );
}
