import { diagnose } from "ppstat";
import { example } from "./examples.js";
import { duration, inFreshProcess, report, reportSpeedup, timeOf } from "./harness.js";
import { findSpatstat } from "./peers.js";

export function run(): void {
  const theirs = findSpatstat()?.<{ seconds: number }>("distances.R", "L", 50);
  const longleaf = example("longleaf");
  // A new seed each time keeps the sheets out of the cache.
  let seed = 0;
  reportSpeedup(
    "Whole diagnosis of longleaf against one L test",
    timeOf(() => diagnose(longleaf, { seed: seed++ })),
    theirs?.seconds,
    4,
  );
  const { seconds, megabytes } = inFreshProcess<{ seconds: number; megabytes: number }>("fresh/large-diagnosis.js");
  report("Peak memory, diagnosis of 100,000 points", `in ${duration(seconds)}`, megabytes, { atMost: 500 }, " MB");
}
