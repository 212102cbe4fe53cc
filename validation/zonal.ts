// The zonal study, and rows of Table 1 of Saadatjouy, Taheriyoun and Vahidi-Asl (2018).
import type { Study } from "ppstat";
import { claim, exampleStudy, points, printByTest, printTable, runStudy, testLabel } from "./support.js";

const thomas = (parentIntensity: number, sigma: number, clusterSize: number): Study["models"][number] => ({
  name: `T(${parentIntensity}, ${sigma}, ${clusterSize})`,
  model: "thomas",
  parentIntensity,
  sigma,
  clusterSize,
});

/** With the printed rates in percent, for nine frequencies and without the ninth. */
const TABLE_1: [Study["models"][number], number, number][] = [
  [thomas(2, 1, 6), 12.8, 8.5],
  [thomas(2, 1, 8), 10.5, 6],
  [thomas(5, 0.25, 4), 8.4, 3.9],
  [thomas(5, 0.5, 4), 4, 1.4],
  [thomas(5, 1, 4), 1.6, 0.6],
  [{ name: "P(20)", model: "poisson", intensity: 20 }, 0.3, 0.1],
];
const DENSE_REPLICATES = 250;

export async function run(): Promise<void> {
  const study = exampleStudy("zonal");
  const cells = await runStudy(study);
  printByTest(cells);
  const rates = (model: string, test: RegExp): number[] =>
    cells
      .flat()
      .filter((row) => row.model.startsWith(model) && test.test(testLabel(row)))
      .map(points);
  claim(
    "the default zonal test rejects at most 8% of each stationary model",
    Math.max(...rates("stationary", /zonal.*permutation/)) <= 8,
  );
  claim("it rejects at least 90% of ZSI and ZSII with 2 × 2 zones", Math.min(...rates("ZS", /2,2 permutation/)) >= 90);
  claim("it rejects at least 65% of y with 3 × 3 zones", rates("y", /3,3 permutation/)[0] >= 65);
  claim(
    "the comparison rejects at most 8% of pairs from one model",
    Math.max(...rates("", /compare permutation/)) <= 8,
  );

  const frequencies = [9, 8].map((count) => Array.from({ length: count }, (_, k) => k + 1));
  const tests: Study["tests"] = [{ test: "zonal", calibration: "asymptotic", zones: [3, 3], frequencies }];
  const dense = await runStudy({
    ...study,
    replicates: DENSE_REPLICATES,
    models: TABLE_1.map(([model]) => model),
    tests,
  });
  printTable(
    ["Model", "Nine frequencies", "printed", "Without the ninth", "printed"],
    dense.map(([all, fewer], k) => [all.model, points(all), TABLE_1[k][1], points(fewer), TABLE_1[k][2]]),
  );
  const agree = dense.flatMap((rows, k) =>
    rows.map((row, column) => {
      const printed = (TABLE_1[k][1 + column] as number) / 100;
      const pooled = (row.rejections + 1000 * printed) / (DENSE_REPLICATES + 1000);
      return (
        Math.abs(points(row) / 100 - printed) <=
        3 * Math.sqrt(pooled * (1 - pooled) * (1 / DENSE_REPLICATES + 1 / 1000))
      );
    }),
  );
  claim("each is within 3 standard errors of the printed rate", agree.every(Boolean));
}
