// Checks the findings of Chiu and Liu (2013), section 6.
import type { StudyRow } from "ppstat";
import { claim, exampleStudy, mean, modelLabel, points, printTable, runStudy } from "./support.js";

const isMoving = (row: StudyRow): boolean => /unanchored|wraparound/.test(String(row.options.scheme));
const power = (rows: StudyRow[], moving: boolean, axes: string): number =>
  mean(rows.filter((row) => isMoving(row) === moving && row.options.axes === axes).map(points));

export async function run(): Promise<void> {
  const cells = await runStudy(exampleStudy("stationarity"));
  const columns = [false, true].flatMap((moving) => ["none", "x", "both"].map((axes) => [moving, axes] as const));
  printTable(
    ["Model", ...columns.map(([moving, axes]) => `${moving ? "moving" : "fixed"}, ${axes}`)],
    cells.map((rows) => [modelLabel(rows[0]), ...columns.map(([moving, axes]) => power(rows, moving, axes))]),
  );
  const trend = (type: string): StudyRow[] =>
    cells.flat().filter(({ parameters }) => parameters["trend.type"] === type && parameters["trend.beta"] !== 0);
  const [sloped, peaked] = [trend("exponential"), trend("gaussian")];
  for (const axes of ["none", "x"]) {
    claim(
      `fixed anchors win on exponential trends (axes ${axes})`,
      power(sloped, false, axes) > power(sloped, true, axes),
    );
    claim(
      `moving anchors win on Gaussian trends (axes ${axes})`,
      power(peaked, true, axes) > power(peaked, false, axes),
    );
  }
  const helps = [sloped, peaked].every((rows) =>
    [false, true].every((moving) => power(rows, moving, "x") > power(rows, moving, "none")),
  );
  claim("the x-axis statistic helps, for both kinds of trend and of anchor", helps);
}
