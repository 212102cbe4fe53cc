// The four simulations of Collins, Pluzhnikov and Stein (1994), section 4, and the findings of its text.
import { claim, exampleStudy, mean, modelLabel, points, printTable, runStudy, testLabel } from "./support.js";

export async function run(): Promise<void> {
  const cells = await runStudy(exampleStudy("inter-event"), 0.1);
  const longest = cells.reduce((a, b) => (b.length > a.length ? b : a));
  printTable(
    ["Model", ...longest.map(testLabel)],
    cells.map((rows) => [modelLabel(rows[0]), ...longest.map((_, k) => (rows[k] ? points(rows[k]) : ""))]),
  );
  const power = (model: string, test: string): number =>
    mean(
      cells
        .flat()
        .filter((row) => row.model === model && testLabel(row) === test)
        .map(points),
    );
  for (const model of ["trend", "cluster", "pairs"]) {
    claim(
      `projection helps against the ${model} model`,
      power(model, "inter-event true none") > power(model, "inter-event false none"),
    );
  }
  claim(
    "nearest neighbours win against the soft core",
    power("soft core", "nearest") > power("soft core", "inter-event true h0"),
  );
  claim(
    "a stronger weight helps there",
    power("soft core", "inter-event h0-1.5") > power("soft core", "inter-event true h0"),
  );
  claim("they lose against the pairs", power("pairs", "nearest") < power("pairs", "inter-event true h0"));
}
