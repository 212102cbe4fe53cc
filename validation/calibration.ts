import { claim, exampleStudy, points, printByTest, runStudy, sizeLimit, some, testLabel } from "./support.js";

const REPLICATES = 400;

export async function run(): Promise<void> {
  const cells = await runStudy({ ...exampleStudy("calibration"), replicates: REPLICATES });
  printByTest(cells);
  const isNull = (model: string, test: string): boolean =>
    model === "random" || (/clustered|regular/.test(model) && /stationarity|zonal/.test(test));
  // The published χ² references are in the table to show that they fail.
  const nulls = cells.flat().filter((row) => isNull(row.model, testLabel(row)) && !/asymptotic/.test(testLabel(row)));
  const highest = Math.max(...some(nulls).map(points));
  claim(
    `under its own null no simulated test rejects over ${sizeLimit(REPLICATES).toFixed(1)}% (the highest is ${highest.toFixed(1)})`,
    highest <= sizeLimit(REPLICATES),
  );
}
