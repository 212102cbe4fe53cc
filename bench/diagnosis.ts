import * as ppstat from "ppstat";
import { createPool } from "ppstat/pool";
import { example } from "./examples.js";
import {
  checkAgreement,
  duration,
  inFreshProcess,
  median,
  report,
  reportSpeedup,
  secondsOf,
  timeOf,
} from "./harness.js";
import { findSpatstat } from "./peers.js";
import { findRelease, type Library } from "./release.js";

const KINDS = ["random", "clustered"] as const;

function patternOf(
  { simulate, rectangle }: Library,
  kind: (typeof KINDS)[number],
  n: number,
  seed: number,
): ppstat.Pattern {
  const clusters = { model: "thomas", parentIntensity: n / 10, clusterSize: 10, sigma: 0.6 / Math.sqrt(n) } as const;
  return simulate(kind === "random" ? { model: "binomial", n } : clusters, rectangle(0, 0, 1, 1), { seed });
}

/** Where a diagnosis stops is a matter of chance, so this is the mean over several patterns. */
function meanSeconds(library: Library, kind: (typeof KINDS)[number], n: number, patterns: number): number {
  let total = 0;
  for (let seed = 1; seed <= patterns; seed++) {
    const points = patternOf(library, kind, n, seed);
    total += secondsOf(() => library.diagnose(points, { seed }));
  }
  return total / patterns;
}

/** The factor by which the time left, judged from progress, is wrong at each hundredth from the first tenth to the last. */
async function forecastErrors(points: ppstat.Pattern, seed: number): Promise<number[]> {
  const pool = createPool({ threads: 1 });
  const start = performance.now();
  const seen: { share: number; elapsed: number }[] = [];
  const onProgress = ({ done, total }: { done: number; total: number }): unknown =>
    seen.push({ share: done / total, elapsed: performance.now() - start });
  await pool.test("diagnose", points, { seed }, { onProgress });
  const whole = performance.now() - start;
  await pool.close();
  return Array.from({ length: 80 }, (_, k) => {
    const { share, elapsed } = seen.findLast((each) => each.elapsed <= ((10 + k) / 100) * whole) ?? seen[0];
    const factor = (elapsed * (1 - share)) / share / (whole - elapsed);
    return Math.max(factor, 1 / factor);
  });
}

/** What a diagnosis finds in the data themselves, whatever it simulates. */
function valuesOf({ randomness, stationarity, zonal }: ppstat.Diagnosis): number[] {
  return [randomness, stationarity, zonal]
    .flatMap(({ parts }) => parts as (ppstat.TestResult & Partial<ppstat.SummaryTestResult>)[])
    .flatMap(({ curve, statistic }) => (curve ? [...curve.observed] : [statistic]));
}

/** Returns our seconds for each kind. */
async function againstLastRelease(): Promise<Record<string, number>> {
  const release = await findRelease("0.2.0");
  release?.diagnose(patternOf(release, "random", 3000, 0));
  const seconds: Record<string, number> = {};
  for (const kind of KINDS) {
    // Random patterns differ in where they stop, and clustered ones do not.
    const seeds = kind === "random" ? [1, 2, 3] : [1];
    const totals = [0, 0];
    for (const seed of seeds) {
      const [ours, theirs] = [ppstat, ...(release ? [release] : [])].map((library, k) => {
        const points = patternOf(library, kind, 1e6, seed);
        let result: ppstat.Diagnosis | undefined;
        totals[k] += secondsOf(() => (result = library.diagnose(points, { seed }))) / seeds.length;
        return valuesOf(result!);
      });
      theirs?.forEach((value, k) => checkAgreement(`A million ${kind} points`, ours[k], value, 1e-9 * Math.abs(value)));
    }
    seconds[kind] = totals[0];
    reportSpeedup(`Diagnosis of a million ${kind} points, against 0.2.0`, totals[0], release && totals[1], 4);
  }
  return seconds;
}

export async function run(): Promise<void> {
  const theirs = findSpatstat()?.<{ seconds: number }>("distances.R", "L", 50);
  const longleaf = example("longleaf");
  // A new seed each time keeps the sheets out of the cache.
  let seed = 0;
  reportSpeedup(
    "Whole diagnosis of longleaf against one L test",
    timeOf(() => ppstat.diagnose(longleaf, { seed: seed++ })),
    theirs?.seconds,
    4,
  );

  const release = await findRelease("0.1.0");
  release?.diagnose(patternOf(release, "random", 300, 0));
  let lastSeconds = 0;
  for (const [n, patterns] of [
    [1000, 30],
    [10_000, 20],
    [100_000, 12],
  ]) {
    for (const kind of KINDS) {
      lastSeconds = meanSeconds(ppstat, kind, n, kind === "random" ? patterns : Math.ceil(patterns / 4));
      // The release never stops early, so its time varies little.
      const before = release && meanSeconds(release, kind, n, n > 10_000 ? 1 : 3);
      reportSpeedup(`Diagnosis of ${n.toLocaleString("en")} ${kind} points, against 0.1.0`, lastSeconds, before, 4);
    }
  }
  const million = (await againstLastRelease()).clustered;
  report("A million clustered points against 100,000", duration(million), million / lastSeconds, { atMost: 12 });

  const { seconds, megabytes } = inFreshProcess<{ seconds: number; megabytes: number }>("fresh/large-diagnosis.js");
  report("Peak memory, diagnosis of 100,000 points", `in ${duration(seconds)}`, megabytes, { atMost: 500 }, " MB");
}

export async function runProgress(): Promise<void> {
  for (const kind of KINDS) {
    const runs: number[][] = [];
    for (let own = 1; own <= (kind === "random" ? 15 : 5); own++)
      runs.push(await forecastErrors(patternOf(ppstat, kind, 100_000, own), own));
    const worst = runs.map((errors) => Math.max(...errors));
    const within = runs.flat().filter((error) => error <= 2).length / runs.flat().length;
    console.log(`  ${runs.length} ${kind} patterns of 100,000 points`);
    report("Share of the time with the time left within a factor of 2", "", 100 * within, undefined, "%");
    report(`A run's greatest error, median of ${kind} patterns`, "", median(worst), { atMost: 2 });
    report(`A run's greatest error, worst of ${kind} patterns`, "", Math.max(...worst), { atMost: 2 });
  }
}
