import { claim, exampleStudy, points, printByTest, runStudy, sizeLimit, some, testLabel } from "./support.js";

const REPLICATES = 400;

export async function run(): Promise<void> {
  const cells = await runStudy({ ...exampleStudy("calibration"), replicates: REPLICATES });
  printByTest(cells);
  const isNull = (model: string, test: string): boolean =>
    model === "random" || (/clustered|regular/.test(model) && /stationarity|zonal/.test(test));
  // The published χ² references are in the table to show that they fail.
  const nulls = cells.flat().filter((row) => isNull(row.model, testLabel(row)) && !/asymptotic/.test(testLabel(row)));
  // The tests of stationarity rest on a large-sample limit, and the others rank the data among simulations.
  for (const [kind, most] of [
    ["ranking", sizeLimit(REPLICATES)],
    ["approximate", 10],
  ] as const) {
    const own = nulls.filter((row) => /stationarity/.test(testLabel(row)) === (kind === "approximate"));
    const highest = Math.max(...some(own).map(points));
    claim(
      `under its own null no ${kind} test rejects over ${most.toFixed(1)}% (the highest is ${highest.toFixed(1)})`,
      highest <= most,
    );
  }
}
