// All pairs of types in a cohort of tissue images.
import { join } from "node:path";
import { groupTest, summaryFunction, type Sample } from "ppstat";
import { sampleOf, SIDE, TYPES } from "./cohort-data.js";
import { REPORT_MEMORY, timeNode } from "./commands.js";
import { checkAgreement, duration, inBench, report, reportSpeedup, timesInTurn } from "./harness.js";
import { findSpatstat, withDoublesFile } from "./peers.js";
import { withFolder, writeCohort } from "./reading.js";

const [IMAGES, CELLS, PEER_IMAGES] = [120, 2084, 4];

/** Each pair's K in the first of four images, which are taken as four subjects. */
function curvesOfFirst(images: readonly Sample[], r: number[]): number[] {
  const alone = images.map(({ pattern }, subject) => ({ pattern, subject, group: subject >> 1 }));
  const found = r.map((effectAt) => groupTest(alone, { mark: "type", r, effectAt, simulations: 1 }).pairs!);
  const key = ({ from, to }: { from: string; to: string }): string => `${from} ${to}`;
  return TYPES.flatMap((from, a) => TYPES.slice(a).map((to) => key({ from, to }))).flatMap((pair) =>
    r.map((distance, k) => {
      const own = found[k].find((each) => key(each) === pair);
      // A distance at which too few pairs are expected is not tested, and so not reported.
      if (own?.effectAt !== distance) return NaN;
      return (Math.PI * distance * distance * own.window!.observed[0]) / own.window!.expected[0];
    }),
  );
}

function spatstatSeconds(samples: readonly Sample[], r: number[]): number | undefined {
  const images = samples.slice(0, PEER_IMAGES);
  const rows = images.flatMap(({ pattern: { x, y, marks } }, image) =>
    Array.from(x, (each, i) => [image, each, y[i], TYPES.indexOf(marks!.type[i] as string)]).flat(),
  );
  const theirs = withDoublesFile(Float64Array.from(rows), (file) =>
    findSpatstat()?.<{ seconds: number; values: number[] }>("cohort.R", file, SIDE, r.at(-1)!, r.length),
  );
  if (!theirs) return undefined;
  const compared = curvesOfFirst(images, r).flatMap((ours, k) =>
    Number.isNaN(ours) ? [] : { ours, peer: theirs.values[k] },
  );
  checkAgreement("The share of values that are compared", compared.length / theirs.values.length, 1, 0.4);
  for (const { ours, peer } of compared) checkAgreement("A pair's K", ours, peer, 1e-5 * peer + 1e-9);
  return (theirs.seconds * IMAGES) / PEER_IMAGES;
}

function reportMemory(path: string): void {
  const command = `groups ${path} --group stage --subject donor --sample image --mark type --simulations 999`;
  const { seconds, lastNote } = timeNode(
    "--import",
    REPORT_MEMORY,
    inBench("../build/cli/main.js"),
    ...command.split(" "),
  );
  const megabytes = Number(lastNote);
  report(
    "Ten million cells in 1,000 images, from CSV, all threads",
    `in ${duration(seconds)}`,
    megabytes,
    { atMost: 1500 },
    " MB",
  );
}

export async function run(): Promise<void> {
  const samples = Array.from({ length: IMAGES }, (_, image) => sampleOf(image, CELLS));
  const allPairs = () => groupTest(samples, { mark: "type", simulations: 999, seed: 1 });
  const { r } = allPairs();
  const plainKs = (options: { r?: number[] }) => () =>
    samples.map(({ pattern }) => summaryFunction(pattern, { summary: "K", ...options }));
  const [ours, ...plain] = timesInTurn([allPairs, plainKs({ r }), plainKs({})], 9);
  ["at the same distances", "at its own"].forEach((which, k) =>
    report(
      `All pairs of 16 types, in plain Ks ${which}`,
      `${duration(ours)} against ${duration(plain[k])}`,
      ours / plain[k],
      { atMost: 10 },
    ),
  );
  reportSpeedup("The same, against Kcross over pairs and images", ours, spatstatSeconds(samples, r), 200);
  await withFolder((folder) => reportMemory(writeCohort(join(folder, "cohort.csv"))));
}
