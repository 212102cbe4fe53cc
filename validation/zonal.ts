// The zonal study, and rows of Table 1 of Saadatjouy, Taheriyoun and Vahidi-Asl (2018).
import type { Study, StudyRow } from "ppstat";
import { claim, exampleStudy, points, printByTest, printTable, runStudy, some, testLabel } from "./support.js";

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
const ZONAL_ROWS = [
  ["y", "3,3", 99.9],
  ["ZSI", "3,3", 100],
  ["ZSI", "2,2", 99.4],
  ["ZSII", "3,3", 99.9],
  ["ZSII", "2,2", 97.9],
] as const;
const DENSE_REPLICATES = 250;

export async function run(): Promise<void> {
  const study = exampleStudy("zonal");
  const cells = await runStudy(study);
  printByTest(cells);
  const rates = (model: string, test: RegExp): number[] =>
    some(cells.flat().filter((row) => row.model.startsWith(model) && test.test(testLabel(row)))).map(points);
  claim(
    "the zonal test by permutation rejects at most 8% of each stationary model",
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
  const zonalRow = (model: string, zones: string): StudyRow =>
    cells.flat().filter((row) => row.model === model && testLabel(row) === `zonal ${zones} asymptotic`)[0];
  const compared: [string, StudyRow, number][] = [
    ...dense.flatMap(([all, fewer], k): [string, StudyRow, number][] => [
      [all.model, all, TABLE_1[k][1]],
      [`${all.model}, without ω₉`, fewer, TABLE_1[k][2]],
    ]),
    ...ZONAL_ROWS.map(([model, zones, printed]): [string, StudyRow, number] => [
      `${model}, ${zones.replace(",", " × ")}`,
      zonalRow(model, zones),
      printed,
    ]),
  ];
  const agrees = ([, { rejections, replicates }, printed]: (typeof compared)[number]): boolean => {
    const pooled = (rejections + 10 * printed) / (replicates + 1000);
    return (
      Math.abs(rejections / replicates - printed / 100) <=
      3 * Math.sqrt(pooled * (1 - pooled) * (1 / replicates + 1 / 1000))
    );
  };
  printTable(
    ["Model", "ppstat", "Printed", "Within 3 standard errors"],
    compared.map((each) => [each[0], points(each[1]), each[2], agrees(each) ? "yes" : "no"]),
  );
  const agreeing = compared.filter((each) => !each[0].includes("without") && agrees(each)).map(([name]) => name);
  claim(
    `${agreeing.length} rows of Table 1 agree, at least six and P(20) among them`,
    agreeing.length >= 6 && agreeing.includes("P(20)"),
  );
}
